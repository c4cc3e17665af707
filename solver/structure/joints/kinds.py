"""From a joint's description to its mechanics."""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Any

from solver.project.joints import AnyJoint
from solver.structure import joints
from solver.structure.joints.mechanics import MECHANICS, JointSite, Mechanics
from solver.structure.joints.notices import refusal


@cache
def _by_kind() -> dict[str, type[Mechanics[Any]]]:
    """A kind's mechanics may stand in any module of this package."""
    for module in pkgutil.iter_modules(joints.__path__):
        if module.name != "replay":  # which would load numba
            import_module(f"{joints.__name__}.{module.name}")
    return MECHANICS


def mechanics_of(joint: AnyJoint, site: JointSite, name: str = "") -> Mechanics[Any]:
    """Refuses a joint that cannot be built."""
    mechanics = _by_kind()[joint.kind](joint, site)
    if reason := next(mechanics.refusals(), None):
        raise refusal(name, reason)
    return mechanics

"""The design reactions of the supports, their uplift, and the forces on purlins' and rafters' fixings."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.errors import Item, Notice, Outstanding, Unchecked
from solver.language import N_, _, listed, ngettext
from solver.probability.distributions import Array
from solver.project.layout import ONE_TRUSS, Layout
from solver.questions.code_check.combinations import Combination
from solver.questions.code_check.loading import Loader, Loads
from solver.questions.code_check.naming import with_their_worst
from solver.structure.arithmetic import Value
from solver.structure.bearings import Bearings
from solver.structure.solution import Solved

FRICTION = 0.4  # of timber on masonry; an assumption, which only decides what is pointed out

_LEAST_UPLIFT = 0.05  # kN
_LEAST_HANGING = 0.5  # kN
_DIGITS = 9  # of a kN; less is noise, and the first of equal combinations is named
# By JSON key: the force, the sign that makes the extreme a maximum, and its title.
_EXTREMES = {
    "fy_max": (1, 1, N_("most pressed")),
    "fy_min": (1, -1, N_("least pressed")),
    "fx_max": (0, 1, N_("most to the right")),
    "fx_min": (0, -1, N_("most to the left")),
    "m_max": (2, 1, N_("most anticlockwise")),
    "m_min": (2, -1, N_("most clockwise")),
}


class Forces(NamedTuple):
    """What a support gives the frame under one combination: kN in global axes, and kNm anticlockwise."""

    fx: float
    fy: float
    m: float
    combination: Combination


@dataclass(frozen=True)
class Reaction:
    """Each extreme comes with the forces that act beside it."""

    extremes: dict[str, Forces]  # by fx_max, fx_min, fy_max, fy_min, m_max and m_min
    lifting: Forces | None  # where the support has to hold the frame down
    anchored: bool
    sliding: Forces | None = None  # where friction on a level bed cannot hold the push sideways
    hanging: Forces | None = None  # the most uplift without wind

    @property
    def uplift(self) -> float:
        """In kN; 0 where the frame always presses on the support."""
        return -self.lifting.fy if self.lifting else 0.0

    def rows(self) -> Iterator[tuple[str, Forces]]:
        """With their titles, but for a force that is always 0."""
        for key, (force, _sign, title) in _EXTREMES.items():
            if any(forces[force] for forces in self.extremes.values()):
                is_lifted = key == "fy_min" and self.extremes[key] == self.lifting
                yield _("uplift") if is_lifted else _(title), self.extremes[key]
        if self.lifting and self.lifting != self.extremes["fy_min"]:
            yield _("uplift"), self.lifting
        if self.sliding:
            yield _("nearest to sliding"), self.sliding

    def as_json(self) -> dict[str, Any]:
        return {
            **{key: forces[_EXTREMES[key][0]] for key, forces in self.extremes.items()},
            "uplift": self.uplift,
            "anchored": self.anchored,
            "extremes": {
                key: forces._asdict() | {"combination": forces.combination.name}
                for key, forces in self.extremes.items()
            },
        }


class Reactions(NamedTuple):
    """By node. A fixing's fy presses square to the purlin's underside, and its fx acts sideways."""

    walls: dict[str, Reaction]
    fixings: dict[str, Reaction]


def fixing_json(fixing: Reaction) -> dict[str, Any]:
    """In kN, each the most in any combination."""
    sideways = max(abs(fixing.extremes[key].fx) for key in ("fx_max", "fx_min"))
    pull = {"pull": fixing.uplift, "combination": fixing.lifting and fixing.lifting.combination.name}
    return pull | {"pressure": fixing.extremes["fy_max"].fy, "sideways": sideways}


def walls_and_fixings(loader: Loader, strength: Loads, equilibrium: Loads, year: int) -> Reactions:
    """A support that stays down under the factors of strength may still lift under those of equilibrium."""
    frame, bearings, count = loader.frame, Bearings(loader.frame.rows), len(strength.combinations)
    combinations, columns = Loads.of_all(strength, equilibrium)
    winds = {name for name, action in frame.actions.items() if action.kind == "wind"}
    is_calm = np.array([all(term.action not in winds for term in one.terms) for one in combinations])
    is_strength = np.arange(len(combinations)) < count

    def extreme(forces: Array, values: Array, among: NDArray[np.bool_]) -> Forces:
        number = np.flatnonzero(among)[np.nan_to_num(values[among], nan=-np.inf).argmax()]
        return Forces._make((*forces[:, number].tolist(), combinations[number]))

    found, nodes = Reactions({}, {}), [*bearings.walls, *bearings.fixings]
    for number, exact in enumerate(standing_forces(loader, bearings.forces, columns, year)):
        support, forces = frame.project.supports[nodes[number]], exact.round(_DIGITS) + 0.0
        if np.isnan(forces[:, :count]).all():
            return Reactions({}, {})
        fx, fy, _m = forces
        extremes = {
            key: extreme(forces, sign * forces[force], is_strength)
            for key, (force, sign, _title) in _EXTREMES.items()
        }
        lightest = extremes["fy_min"], extreme(forces, -fy, ~is_strength)
        lifting = next((one for one in lightest if one.fy < -_LEAST_UPLIFT), None)
        pushed, calm = extreme(forces, _excess(fx, fy), is_strength), extreme(forces, -fy, is_calm)
        is_loose = support.holds("y") and not (support.angle or support.friction)
        sliding = pushed if is_loose and _excess(pushed.fx, pushed.fy) > _LEAST_UPLIFT else None
        hanging = calm if calm.fy < -_LEAST_HANGING else None
        reaction = Reaction(extremes, lifting, support.anchored, sliding, hanging)
        (found.walls if number < len(bearings.walls) else found.fixings)[nodes[number]] = reaction
    return found


def _excess(fx: Value, fy: Value) -> Value:
    """The push sideways that friction does not hold."""
    return abs(fx) - FRICTION * np.maximum(fy, 0)


def uplift_notices(
    reactions: dict[str, Reaction], dated: str = "", layout: Layout = ONE_TRUSS
) -> Iterator[Notice]:
    """`dated` follows the word 'uplift', such as ' from 2030'."""
    for anchored in (False, True):
        lifting = {
            node: one.lifting for node, one in reactions.items() if one.lifting and one.anchored == anchored
        }
        if not lifting:
            continue
        nodes = sorted(lifting, key=lambda node: round(lifting[node].fy, 3))
        places = _most(layout, {node: -lifting[node].fy for node in nodes})
        where = ngettext("at support {places}", "at supports {places}", len(nodes), places=places)
        if anchored:
            message = _("Design uplift{dated} {where} is left to anchors, whose strength is not checked.")
        else:
            message = _(
                "Design uplift{dated} {where}, most under {combination}. The results take the frame to be "
                "held down there. Anchor it for that force, and mark the support as anchored."
            )
        message = message.format(dated=dated, where=where, combination=lifting[nodes[0]].combination.name)
        yield Notice(
            "assumption" if anchored else "warning", message, tuple(("supports", at) for at in nodes)
        )


def sliding_notices(reactions: dict[str, Reaction], layout: Layout = ONE_TRUSS) -> Iterator[Notice]:
    detail = _("{push:.1f} kN sideways with {weight:.1f} kN of weight on it")
    if found := {
        node: (_excess(one.fx, one.fy), detail.format(push=abs(one.fx), weight=max(one.fy, 0)))
        for node in sorted(reactions)
        if (one := reactions[node].sliding)
    }:
        message = _(
            "Friction alone, taken as {friction:g}, does not hold the timber at {places}. The fixing there, "
            "and the wall under that push, are not checked."
        ).format(friction=FRICTION, places=with_their_worst(layout, found))
        yield Outstanding("assumption", message, tuple(("supports", node) for node in found))


def fixing_notices(fixings: dict[str, Reaction], layout: Layout) -> Iterator[Notice]:
    hanging = {node: -one.hanging.fy for node, one in fixings.items() if one.hanging}
    if hanging:
        message = _(
            "Even without wind the fixings of {places} are pulled. The results count on them: if they cannot "
            "hold that, switch the sharing off."
        )
        yield Notice("warning", message.format(places=_most(layout, hanging)), _parts(layout, hanging))
    if pulls := {node: one.uplift for node, one in fixings.items() if one.lifting and not one.hanging}:
        message = _("Wind lifts {places}. Those fixings are taken to hold, and are not checked.")
        yield Unchecked("assumption", message.format(places=_most(layout, pulls)), _parts(layout, pulls))


def _parts(layout: Layout, nodes: Iterable[str]) -> tuple[Item, ...]:
    parts = dict.fromkeys(layout.part_of["nodes", node] for node in nodes)
    return tuple(("rafters" if part in layout.stands_for else "purlins", part) for part in parts)


def _most(layout: Layout, forces: dict[str, float]) -> str:
    """Places with their forces in kN, the largest first."""
    alike = layout.alike(sorted(forces, key=lambda node: -round(forces[node], 3)))
    places = (
        (_("{0} (up to {1:.1f} kN)") if own[1:] else "{0} ({1:.1f} kN)").format(words, forces[own[0]])
        for words, own in alike.items()
    )
    return listed(places, quoted=False)


def standing_forces(
    loader: Loader, of: Callable[[Solved], Array], loads: Array, year: int
) -> Iterator[Array]:
    """What `of` reads, as (force, load) for each of its nodes; NaN where the frame does not stand."""
    if loader.frame.is_linear:
        return (unit @ loads for unit in loader.of_units(of, year))
    blocks = (solved for _block, solved in loader.at_means(loads, year))
    return iter(np.concatenate([np.where(loader.has_fallen(one), np.nan, of(one)) for one in blocks], axis=2))

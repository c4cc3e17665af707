"""Which trusses of a roof are alike: they differ at most in their place, and so in their loads."""

from collections.abc import Hashable, Mapping
from typing import Any

from solver.project.by_part import trusses_of
from solver.project.model import Project
from solver.project.parts.pruning import names_any
from solver.project.references import renamed
from solver.project.remembering import remembered
from solver.project.trusses import LIST_COLLECTIONS
from solver.structure.whole_roof.handed import items_of
from solver.structure.whole_roof.unfolding import unfolded


@remembered
def kinds_of(project: Project) -> dict[str, str]:
    """For each truss along the ridge, the first that is like it. The roof may be unfolded already."""
    whole = unfolded(project)

    def described(truss: str) -> Any:
        own = items_of(whole, truss)

        def short(_collection: str, name: str) -> str:
            return name.removeprefix(f"{truss}/")

        items = {(key, short(key, name)): getattr(whole, key).get(name) for key, name in own}
        readings = tuple(
            one for key in LIST_COLLECTIONS for one in getattr(whole, key) if names_any(one, own)
        )
        return renamed((items, readings), short), project.trusses[truss].actions if project.trusses else {}

    names = trusses_of(project)
    found = [described(name) for name in names]
    return {name: names[found.index(own)] for name, own in zip(names, found, strict=True)}


def stand_ins(kinds: Mapping[str, Hashable], used: Mapping[str, float]) -> dict[str, str]:
    """For each, the most `used` of its kind; of equals, the first."""
    ranked = sorted(kinds, key=lambda name: -round(used[name], 6))
    worst = {kinds[name]: name for name in reversed(ranked)}
    return {name: worst[kind] for name, kind in kinds.items()}

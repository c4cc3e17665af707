"""Notices from a message that is marked with `N_`, the items that it is about, and its fields.

What several trusses of a roof have to say is said once.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from solver.errors import InputError, Item, Notice, Unchecked
from solver.language import _, listed


def _notice(kind: type[Notice], level: Any, message: str, /, *items: Item, **fields: object) -> Notice:
    return kind(level, _(message, **fields), items)


fault, warning, assumption = (partial(_notice, Notice, level) for level in ("error", "warning", "assumption"))
unchecked = partial(_notice, Unchecked, "assumption")


def warnings_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Each once, with the assumptions last, and otherwise in their order."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: notice.level == "assumption"))


def refusal(error: InputError) -> Notice:
    return Notice("error", str(error), error.items)


def holders(named: Iterable[tuple[str, Iterable[Notice]]]) -> dict[Notice, list[str]]:
    """From the notices under each name, the names that have each notice."""
    names: dict[Notice, list[str]] = {}
    for name, notices in named:
        for notice in notices:
            names.setdefault(notice, []).append(name)
    return names


def merged_notices(
    by_truss: Mapping[str, Iterable[Notice]], name_in: Callable[[str, str, str], str], count: int = 0
) -> Iterator[Notice]:
    """What is said of only some trusses names them. `name_in(truss, collection, name)` names an item.

    `count` is the roof's number of trusses, if `by_truss` may lack some. What is of no truss goes under "".
    """
    owners = holders((truss, dict.fromkeys(notices)) for truss, notices in by_truss.items())
    for notice, trusses in owners.items():
        items = [(key, name and name_in(truss, key, name)) for truss in trusses for key, name in notice.items]
        if any(trusses) and len(trusses) < (count or len(by_truss)):
            notice = replace(notice, message=f"{listed(trusses, quoted=False)}: {notice.message}")
            items = items or [("trusses", trusses[0])]
        yield replace(notice, items=tuple(dict.fromkeys(items)))

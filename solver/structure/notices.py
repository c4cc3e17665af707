"""Notices from a message that is marked with `N_`, the items that it is about, and its fields."""

from functools import partial
from typing import Any

from solver.errors import InputError, Item, Notice, Unchecked
from solver.language import _


def _notice(kind: type[Notice], level: Any, message: str, /, *items: Item, **fields: object) -> Notice:
    return kind(level, _(message, **fields), items)


fault, warning, assumption = (partial(_notice, Notice, level) for level in ("error", "warning", "assumption"))
unchecked = partial(_notice, Unchecked, "assumption")


def refusal(error: InputError) -> Notice:
    return Notice("error", str(error), error.items)

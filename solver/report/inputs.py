"""Any part of the project as rows, each input with its unit, its distribution and its origin."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, Literal, get_origin

from solver.formats import NONE, Cell, join_nonempty, number, percent, yes_no
from solver.language import _
from solver.project.fields import Model, Sourced, about
from solver.project.quantity import Uncertain, distribution_of
from solver.views.model import Table, table

_SHOWN_AS_ORIGIN = ("origin", "note")


def quantities(caption: str, leading: Sequence[str], rows: Iterable[list[Cell]]) -> Table:
    """Each row has its cells under the `leading` headers, and then its `quantity_cells`."""
    rows = list(rows)
    value = _("Value or mean") if any(family for *_cells, family, _cov, _origin in rows) else _("Value")
    return table(caption, (*leading, value, _("Unit"), _("Distribution"), _("CoV"), _("Origin")), rows)


def inputs_table(caption: str, model: Model, without: Collection[str] = ()) -> Table:
    return quantities(caption, [_("Input")], input_rows(model, without))


def origin_of(source: object) -> str:
    return (
        join_nonempty(_(source.origin or ""), source.note.strip(), by=": ")
        if isinstance(source, Sourced)
        else ""
    )


def quantity_cells(quantity: float | Uncertain, unit: str, origin: str = "") -> list[Cell]:
    """`origin` stands in where the quantity gives none of its own."""
    law, source = distribution_of(quantity), origin_of(quantity) or origin
    if not isinstance(quantity, Uncertain) or not law.sd:
        return [number(law.mean), _(unit), "", NONE, source]
    family = _(quantity.dist)
    if quantity.dist == "uniform":
        family += _(", {low:g} to {high:g}", low=quantity.min, high=quantity.max)
    elif not law.mean:
        family += _(", sd {sd:g}", sd=law.sd)
    return [number(law.mean), _(unit), family, percent(law.sd / abs(law.mean) if law.mean else None), source]


def input_rows(model: Model, without: Collection[str] = (), within: str = "") -> Iterator[list[Cell]]:
    """Defaults are listed too, since they are inputs like any other."""
    for name, field in type(model).model_fields.items():
        if name not in without and name not in _SHOWN_AS_ORIGIN:
            shown = about(field)
            label = shown.label if shown else name.capitalize()
            value = getattr(model, name)
            if isinstance(value, str) and get_origin(field.annotation) is Literal:
                value = _(value)
            yield from _rows(f"{within}{label}", value, shown.unit if shown else "")


def _rows(label: str, value: Any, unit: str) -> Iterator[list[Cell]]:
    if isinstance(value, bool):
        value = yes_no(value)
    if isinstance(value, str | int):
        yield [label, value if isinstance(value, str) else number(value, 0), _(unit), "", NONE, ""]
    elif isinstance(value, float | Uncertain):
        yield [label, *quantity_cells(value, unit)]
    elif isinstance(value, Model):
        for row in input_rows(value, within=f"{label}: "):
            yield [*row[:-1], row[-1] or origin_of(value)]
    elif isinstance(value, dict | tuple):
        for key, entry in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from _rows(f"{label}: {key}", entry, unit)

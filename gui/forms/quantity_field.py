"""The one widget for any uncertain quantity, with a small plot of its density."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, get_args

import numpy as np
from pydantic_core import to_jsonable_python
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QPen, QPolygonF
from PySide6.QtWidgets import QToolButton, QWidget

from gui.forms.controls import MIXED, MIXED_TEXT, Choice, Entry, common, group, row
from gui.forms.field import Change, Field, number_text
from gui.text import plain_tip
from solver.errors import InputError
from solver.language import N_, _, joined
from solver.probability.distributions import Distribution
from solver.project import quantity_edits as edits
from solver.project.fields import Origin
from solver.project.numbers import format_number, parse_number
from solver.project.quantity import Family

_FAMILIES = [
    ("fixed", _("a number")),
    *((family, _(family)) for family in get_args(Family) if family != "fixed"),
]
_ORIGINS = [(None, "–"), *((origin, _(origin)) for origin in get_args(Origin))]
_FRACTILES = {
    "lower": (0.05, N_("5 % value"), N_("The characteristic value of a strength.")),
    "upper": (0.98, N_("98 % value"), N_("The characteristic value of a variable action.")),
}
_POINTS = 64


def _paint_density(painter: QPainter, box: QRectF, known: Distribution, palette: QPalette) -> float:
    """Returns where the mean lies in the box."""
    colour = palette.color(QPalette.ColorRole.Highlight)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(colour, 1.3))
    low, high = known.fractile(0.002), known.fractile(0.99 if known.cov > 0.5 else 0.998)
    if not high > low:
        painter.drawLine(box.bottomLeft(), box.bottomRight())
        painter.drawLine(QPointF(box.center().x(), box.bottom()), QPointF(box.center().x(), box.top()))
        return box.center().x()
    shares = (np.arange(_POINTS) + 0.5) / _POINTS
    density = np.nan_to_num(known.pdf(low + shares * (high - low)), posinf=0.0)
    heights = density / (density.max() or 1.0) * box.height()
    curve = [
        QPointF(box.left() + s * box.width(), box.bottom() - h) for s, h in zip(shares, heights, strict=True)
    ]
    colour.setAlpha(70)
    painter.setBrush(colour)
    painter.drawPolygon(QPolygonF([box.bottomLeft(), *curve, box.bottomRight()]))
    return box.left() + (known.mean - low) / (high - low) * box.width()


class DensityButton(QToolButton):
    """Shows the shape at a glance, and opens the details."""

    known: Distribution | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            if self.known and self.known.sd:
                _paint_density(
                    painter, QRectF(self.rect()).adjusted(4, 5, -4, -5), self.known, self.palette()
                )
            else:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, "±")


class DensityPlot(QWidget):
    known: Distribution | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.known is None:
            return
        line = self.fontMetrics().height()
        box = QRectF(self.rect()).adjusted(4, 2, -4, -line)
        with QPainter(self) as painter:
            x = _paint_density(painter, box, self.known, self.palette())
            painter.setPen(QPen(self.palette().color(QPalette.ColorRole.WindowText), 1, Qt.PenStyle.DashLine))
            painter.drawLine(QPointF(x, box.top()), QPointF(x, box.bottom()))
            mean, sd = format_number(self.known.mean, 4), format_number(self.known.sd, 3)
            below = QRectF(0, box.bottom(), self.width(), line)
            painter.drawText(below, Qt.AlignmentFlag.AlignCenter, _("mean {mean}, sd {sd}", mean=mean, sd=sd))


def _parse_share(text: str) -> float:
    text = text.strip()
    return parse_number(text[:-1]) / 100 if text.endswith("%") else parse_number(text)


class QuantityField(Field):
    """The first line is always the mean. A typed characteristic value is held while the scatter changes."""

    def build(self) -> None:
        self._inherited: Any = None
        self._held: tuple[float, float] | None = None
        self.mean = self._entry("", edits.with_mean)
        self.more = DensityButton()
        self.more.setObjectName(f"{self.name}.details")
        self.more.setCheckable(True)
        self.more.setFixedSize(32, self.mean.sizeHint().height())
        self.more.setToolTip(plain_tip(_("Distribution, characteristic value, origin and note")))
        self.more.setAccessibleName(_("Distribution"))
        self.more.toggled.connect(self.refresh)
        self.add_row(self.mean, self.more)
        self.details: QWidget | None = None

    def _build_details(self) -> QWidget:
        """Only when first opened: they are most of a form's widgets."""
        self.family = Choice(
            f"{self.name}.dist", lambda new: self._reshape(lambda old: edits.with_family(old, new))
        )
        self.measure = Choice(
            f"{self.name}.measure", lambda new: self._change(lambda old: edits.with_measure(old, new))
        )
        self.scatter = Entry(f"{self.name}.cov", act=self._enter_scatter)
        self.bounds = {key: self._entry(key, partial(_with_part, key)) for key in ("min", "max")}
        self.fractiles = {key: self._entry(key, partial(self._with_fractile, key)) for key in _FRACTILES}
        self.plot = DensityPlot()
        self.plot.setFixedHeight(62)
        self.origin = Choice(f"{self.name}.origin", partial(self._set_part, "origin"))
        self.note = Entry(f"{self.name}.note", act=partial(self._set_part, "note"))
        self._scatter_row = row(
            _("Scatter"), self.measure, self.scatter, hint=_("A CoV is typed as 0.25 or 25 %.")
        )
        self._bound_rows = [row(_("From"), self.bounds["min"]), row(_("To"), self.bounds["max"])]
        self._spread_rows = [
            row(_(label), self.fractiles[key], hint=joined(_(hint), _("Typing it sets the mean.")))
            for key, (_share, label, hint) in _FRACTILES.items()
        ] + [self.plot]
        shape = row(_("Distribution"), self.family), self._scatter_row, *self._bound_rows, *self._spread_rows
        details = group(*shape, row(_("Origin"), self.origin), row(_("Note"), self.note), indent=10)
        self.add(details)
        return details

    def inherit(self, quantities: list[Any]) -> None:
        """What holds for each item while the field is empty. If all agree, an override starts from it."""
        quantity = (
            None if not quantities or common(quantities) is MIXED else to_jsonable_python(quantities[0])
        )
        if quantity != self._inherited:
            self._inherited = quantity
            self.refresh()

    def forget(self) -> None:
        self._held = None

    def refresh(self) -> None:
        quantities = [self._inherited if value is None else value for value in self.values]
        full = [edits.in_full(quantity) for quantity in quantities]
        known = [edits.distribution_in(quantity) for quantity in quantities]
        mean = common([each.mean if each else parts["mean"] for each, parts in zip(known, full, strict=True)])
        family = common([parts["dist"] for parts in full])
        if None in self.values:
            mixed = common(self.values) is MIXED or mean is MIXED
            self.mean.display("", MIXED_TEXT if mixed else number_text(mean, 4) or self.placeholder)
        else:
            _show(self.mean, mean)
        self.mean.setToolTip(plain_tip(self.hint if family == "fixed" else _("The mean.")))
        shared = common(known)
        self.more.known = None if shared is MIXED else shared
        self.more.update()
        if self.more.isChecked():
            self.details = self.details or self._build_details()
            self._refresh_details(full, family)
        if self.details:
            self.details.setVisible(self.more.isChecked())

    def _refresh_details(self, full: list[dict[str, Any]], family: Any) -> None:
        def part(key: str) -> Any:
            return common([parts[key] for parts in full])

        self.family.display(_FAMILIES, family)
        self._measure = "sd" if all(parts["sd"] is not None for parts in full) else "cov"
        self.measure.display([("cov", _("CoV")), ("sd", _("sd"))], self._measure)
        self.scatter.set_unit(self.spec.about.unit if self._measure == "sd" else "")
        _show(self.scatter, part(self._measure), 4)
        self._scatter_row.setVisible(family not in ("fixed", "uniform", "exponential"))
        for (key, entry), line in zip(self.bounds.items(), self._bound_rows, strict=True):
            _show(entry, part(key))
            line.setVisible(family == "uniform")
        known = self.plot.known = self.more.known
        self.plot.update()
        for key, entry in self.fractiles.items():
            _show(entry, known.fractile(_FRACTILES[key][0]) if known else MIXED, 4)
        for widget in self._spread_rows:
            widget.setVisible(family != "fixed" and (known is not None or widget is not self.plot))
        self.origin.display(_ORIGINS, part("origin"))
        note = part("note")
        self.note.display("" if note is MIXED else note, MIXED_TEXT if note is MIXED else "")

    def _entry(self, key: str, change: Callable[[Any, float], Any]) -> Entry:
        def enter(text: str) -> None:
            self._held = None
            if not key and not text.strip():
                self.clear()
            else:
                self._change(lambda old: change(old, parse_number(text)))

        return Entry(f"{self.name}.{key}" if key else self.name, self.spec.about.unit, enter)

    def _set_part(self, key: str, value: Any) -> None:
        self._change(lambda old: _with_part(key, old, value))

    def _with_fractile(self, key: str, old: Any, value: float) -> Any:
        self._held = (_FRACTILES[key][0], value)
        return edits.with_fractile(old, *self._held)

    def _enter_scatter(self, text: str) -> None:
        read = _parse_share if self._measure == "cov" else parse_number
        self._reshape(lambda old: edits.with_scatter(old, self._measure, read(text)))

    def _reshape(self, change: Change) -> None:
        def keeping_fractile(old: Any) -> Any:
            new, before = change(old), edits.distribution_in(old)
            held = self._held and before and math.isclose(before.fractile(self._held[0]), self._held[1])
            if self._held and held and edits.distribution_in(new):
                return edits.with_fractile(new, *self._held)
            return new

        self._change(keeping_fractile)

    def _change(self, change: Change) -> None:
        def changed(old: Any) -> Any:
            new = change(self._inherited if old is None else old)
            return new if float in self.spec.options else edits.in_full(new)

        self.edit(changed)


def _with_part(key: str, old: Any, value: Any) -> Any:
    if old is None:
        raise InputError(_("type the value first"))
    return edits.with_parts(old, **{key: value})


def _show(entry: Entry, value: Any, digits: int = 7) -> None:
    entry.display(number_text(value, digits), MIXED_TEXT if value is MIXED else "")

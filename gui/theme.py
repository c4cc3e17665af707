"""Colours and icons, light and dark. Draw with `theme`, and draw again on `theme.changed`."""

import math
from itertools import pairwise
from string import Template
from typing import Literal

import qtawesome
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from solver.resources import RESOURCES

Mode = Literal["system", "light", "dark"]

# Role: (light, dark).
_COLOURS = {
    "window": ("#f3f2ef", "#202327"),
    "base": ("#ffffff", "#16181b"),  # behind drawings, plots, lists and fields
    "raised": ("#fbfaf8", "#2b2f35"),
    "border": ("#d8d5cf", "#3b4047"),
    "grid": ("#ebe9e4", "#272b30"),
    "text": ("#22262b", "#e5e7ea"),
    "muted": ("#666c74", "#9aa1aa"),
    "stale": ("#a6aab0", "#646a72"),
    "accent": ("#0b66a8", "#62b0ec"),
    "on_accent": ("#ffffff", "#0d1720"),
    "selection": ("#d9e9f6", "#24415a"),
    "good": ("#00765a", "#47c7a1"),
    "warning": ("#9a6200", "#efb13e"),
    "error": ("#bf3413", "#ff8562"),
    "timber": ("#e3c79a", "#9b7f54"),
    "timber_edge": ("#7d5f35", "#d8bd8f"),
    "steel": ("#9aa5b1", "#7e8995"),
    "decay": ("#5c2d63", "#d9a0e0"),
    "load": ("#3d4f66", "#a9bdd6"),
    "support": ("#4a5058", "#b3bac3"),
}
# After Okabe and Ito, whose colours stay apart under every common colour blindness.
_SERIES = (
    ("#0072b2", "#56b4e9"),
    ("#d55e00", "#f58b3c"),
    ("#009e73", "#2fc79c"),
    ("#b8558c", "#e394bf"),
    ("#b98300", "#f0e442"),
    ("#56a4d9", "#8f9cf5"),
    ("#555555", "#c8c8c8"),
)
# Blue through yellow to red, with no green. Past the limit the colour jumps, so that 1.01 is not 0.99.
_WITHIN_LIMIT = ((0.0, "#4f8fc4"), (0.35, "#9cc8e2"), (0.7, "#f3dc8a"), (1.0, "#f0a03c"))
_PAST_LIMIT = ((1.0, "#d13c1e"), (1.5, "#9c1236"))
BETA_SPAN = 2.5  # β this far above the target has the calmest colour


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.mode: Mode = "system"
        self.is_dark = False
        self._follows_system = False
        # Icons keep these very objects, so changing them in place recolours every icon.
        self._colours = {role: QColor(light) for role, (light, _) in _COLOURS.items()}

    def colour(self, role: str, opacity: float = 1.0) -> QColor:
        """The colour of a `role`, at an `opacity` from 0 to 1."""
        colour = QColor(self._colours[role])
        colour.setAlphaF(opacity)
        return colour

    def series(self, index: int) -> QColor:
        return QColor(_SERIES[index % len(_SERIES)][self.is_dark])

    def utilisation(self, value: float) -> QColor:
        """The colour of a utilisation, whose limit is 1. NaN looks stale."""
        if math.isnan(value):
            return self.colour("stale")
        return _along(_WITHIN_LIMIT if value <= 1 else _PAST_LIMIT, value)

    def beta(self, value: float, target: float) -> QColor:
        """The same scale: β at the target looks like a utilisation of 1."""
        return self.utilisation(1 - (value - target) / BETA_SPAN)

    def icon(self, name: str, role: str = "text") -> QIcon:
        """A qtawesome icon, such as "mdi6.play", that follows the theme by itself."""
        icon: QIcon = qtawesome.icon(name, color=self._colours[role], color_disabled=self._colours["stale"])
        return icon

    def set_mode(self, mode: Mode) -> None:
        self.mode = mode
        if not self._follows_system:
            self._follows_system = True
            QApplication.setStyle("Fusion")
            QApplication.styleHints().colorSchemeChanged.connect(self._restyle)
            self._restyle()
        elif self._wants_dark() != self.is_dark:
            self._restyle()

    def _wants_dark(self) -> bool:
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        return system_is_dark if self.mode == "system" else self.mode == "dark"

    def _restyle(self) -> None:
        self.is_dark = self._wants_dark()
        for role, pair in _COLOURS.items():
            self._colours[role].setRgba(QColor(pair[self.is_dark]).rgba())
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.setPalette(self._palette())
        sheet = Template((RESOURCES / "window.qss").read_text(encoding="utf-8"))
        application.setStyleSheet(sheet.substitute({role: c.name() for role, c in self._colours.items()}))
        self.changed.emit()

    def _palette(self) -> QPalette:
        role = QPalette.ColorRole
        palette = QPalette(self.colour("raised"), self.colour("window"))
        for name, roles in {
            "base": (role.Base,),
            "raised": (role.AlternateBase, role.ToolTipBase, role.Button),
            "text": (role.Text, role.WindowText, role.ButtonText, role.ToolTipText),
            "muted": (role.PlaceholderText,),
            "border": (role.Mid,),
            "accent": (role.Highlight, role.Link, role.LinkVisited, role.Accent),
            "on_accent": (role.HighlightedText,),
        }.items():
            for each in roles:
                palette.setColor(each, self.colour(name))
        for each in (role.Text, role.WindowText, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, self.colour("stale"))
        return palette


def set_role(widget: QWidget, role: str) -> None:
    """Styles a label as "muted", "stale", "good", "warning", "error" or "heading", a button as "primary"."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def _along(stops: tuple[tuple[float, str], ...], value: float) -> QColor:
    value = min(max(value, stops[0][0]), stops[-1][0])
    (low, first), (high, second) = next(pair for pair in pairwise(stops) if value <= pair[1][0])
    share, start, end = (value - low) / (high - low), QColor(first), QColor(second)
    ends = ((start.red(), end.red()), (start.green(), end.green()), (start.blue(), end.blue()))
    red, green, blue = (round(a + share * (b - a)) for a, b in ends)
    return QColor(red, green, blue)


theme = Theme()

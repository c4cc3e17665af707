"""Laying widgets out in one expression, and the buttons and labels that every page has."""

from collections.abc import Callable, Iterable, Mapping
from types import EllipsisType
from typing import TypeVar

from PySide6.QtCore import Qt, SignalInstance
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QWidget,
)

from gui.text import plain_label
from gui.theme import set_role
from solver.errors import Notice
from solver.language import sentence

# A widget or a layout; one of them with its stretch; empty room in pixels; or `...` for room that stretches.
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | int | EllipsisType
Margins = tuple[int, int, int, int]  # px: left, top, right, bottom

Widget = TypeVar("Widget", bound=QWidget)

FLUSH = (0, 0, 0, 0)


def vbox(
    *parts: Part, on: QWidget | None = None, margins: Margins | None = None, gap: int = -1
) -> QBoxLayout:
    """`parts` one under the other, as the layout of the widget `on` if that is given.

    `gap` is in pixels; by default it is the style's.
    """
    layout = hbox(*parts, on=on, margins=margins, gap=gap)
    layout.setDirection(QBoxLayout.Direction.TopToBottom)
    return layout


def hbox(
    *parts: Part, on: QWidget | None = None, margins: Margins | None = None, gap: int = -1
) -> QBoxLayout:
    """As `vbox`, but side by side."""
    layout = QBoxLayout(QBoxLayout.Direction.LeftToRight, on)
    layout.setSpacing(gap)
    if margins:
        layout.setContentsMargins(*margins)
    for entry in parts:
        part, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if isinstance(part, QWidget):
            layout.addWidget(part, stretch)
        elif isinstance(part, QLayout):
            layout.addLayout(part, stretch)
        elif isinstance(part, int):
            layout.addSpacing(part)
        else:
            layout.addStretch()
    return layout


def panel(*parts: Part, margins: Margins | None = None) -> QWidget:
    """A widget that holds `parts` one under the other."""
    vbox(*parts, on=(made := QWidget()), margins=margins)
    return made


def scrolled(widget: QWidget) -> QScrollArea:
    """A frameless scroll area that `widget` fills."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(widget)
    return area


def fixed_width(width: int, widget: Widget) -> Widget:
    widget.setFixedWidth(width)
    return widget


def sidebar(width: int, *parts: Part) -> QScrollArea:
    """The scrolling column of inputs beside a page's results."""
    return fixed_width(width, scrolled(panel(*parts, ...)))


def split(shares: Mapping[QWidget, int], upright: bool = False, collapsible: bool = True) -> QSplitter:
    """Widgets side by side, or else `upright`, which at first divide the room by their `shares`."""
    way = Qt.Orientation.Vertical if upright else Qt.Orientation.Horizontal
    splitter = QSplitter(way, childrenCollapsible=collapsible)
    for widget in shares:
        splitter.addWidget(widget)
    splitter.setSizes(list(shares.values()))
    return splitter


def tabbed(pages: Mapping[str, QWidget], flat: bool = False) -> QTabWidget:
    """`pages` go by their titles. `flat` tabs have no frame."""
    tabs = QTabWidget(documentMode=flat)
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def stacked(*widgets: QWidget) -> QStackedWidget:
    """One of the `widgets` at a time."""
    stack = QStackedWidget()
    for widget in widgets:
        stack.addWidget(widget)
    return stack


def call_now_and_on(draw: Callable[[], None], *signals: SignalInstance) -> None:
    """Calls `draw` now, and on each of the `signals`."""
    for signal in signals:
        signal.connect(draw)
    draw()


def prose(role: str = "") -> QLabel:
    """An empty label that wraps, in one of the theme's roles."""
    return plain_label(role=role, wrap=True)


def push_button(text: str, act: Callable[[], object], role: str = "", name: str = "") -> QPushButton:
    """Calls `act` without arguments. `role` is the theme's, and `name` its object name."""
    made = QPushButton(text)
    made.setObjectName(name)
    made.clicked.connect(act)
    set_role(made, role)
    return made


def say(label: QLabel, text: str, role: str | None = None) -> None:
    """Shows `text`, in another of the theme's roles if one is given. An empty label takes no room."""
    label.setText(text)
    label.setVisible(bool(text))
    if role is not None:
        set_role(label, role)


def messages(notices: Iterable[Notice], level: str) -> str:
    """Those of one `level` as sentences, a line each."""
    return "\n".join(sentence(notice.message) for notice in notices if notice.level == level)

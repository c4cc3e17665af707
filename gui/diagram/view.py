"""A block diagram: where its blocks and wires go, and its view, whose selection is the document's."""

from dataclasses import dataclass, field
from pathlib import Path

from PySide6.QtCore import QLineF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QGraphicsItem,
    QGraphicsRectItem,
    QGraphicsScene,
    QGraphicsView,
    QStyleOptionGraphicsItem,
    QWidget,
)

from gui.document import Document
from gui.plots import export
from gui.text import plain_tip
from gui.theme import theme
from solver.language import _
from solver.project.diagram import Kind, Place
from solver.views.diagram import Group, Leaf

_MARGIN = 12.0
_CENTRED = Qt.AlignmentFlag.AlignCenter
WIDTH, HEIGHT, GAP, LEAD, CAPTION = 122.0, 36.0, 6.0, 9.0, 17.0  # pixels


@dataclass
class Plan:
    """The outermost series runs on in further rows, as text does."""

    blocks: list[tuple[Leaf, QRectF]] = field(default_factory=list)
    wires: list[QLineF] = field(default_factory=list)
    captions: list[tuple[str, QRectF]] = field(default_factory=list)
    frames: list[QRectF] = field(default_factory=list)  # around a group within one of its own kind

    @classmethod
    def of(cls, shape: Group, width: float) -> "Plan":
        plan, rows = cls(), list[list[Leaf | Group]]([[]])
        for part in shape.parts if shape.kind == "series" else (shape,):
            if rows[-1] and sum(_size(one, "series")[0] for one in (*rows[-1], part)) > width - 2 * LEAD:
                rows.append([])
            rows[-1].append(part)
        top, end = 0.0, None
        for row in filter(None, rows):
            series = Group("series", tuple(row))
            length, height = _size(series, None)
            middle = top + height / 2
            if end is not None:
                plan._wire(end, (end[0], top - GAP), (0, top - GAP), (0, middle))
            plan._wire((0, middle), (LEAD, middle))
            plan._place(series, None, LEAD, middle)
            end = length + 2 * LEAD, middle
            plan._wire((length + LEAD, middle), end)
            top += height + 2 * GAP
        return plan

    def _wire(self, *points: tuple[float, float]) -> None:
        self.wires += [QLineF(*points[at], *points[at + 1]) for at in range(len(points) - 1)]

    def _place(self, part: Leaf | Group, within: Kind | None, left: float, middle: float) -> None:
        width, height = _size(part, within)
        if isinstance(part, Leaf):
            self._wire((left, middle), (left + width, middle))
            self.blocks.append((part, QRectF(left + LEAD, middle - HEIGHT / 2, WIDTH, HEIGHT)))
            return
        if part.caption:
            self.captions.append(
                (part.caption, QRectF(left, middle + height / 2 - CAPTION - 2, width, CAPTION))
            )
        if part.kind == within:
            self.frames.append(QRectF(left + 3, middle - height / 2 + 2, width - 6, height - 4))
        sizes = [_size(one, part.kind) for one in part.parts]
        inner = (sum if part.kind == "series" else max)([own for own, _ in sizes])
        begin, end = left + (width - inner) / 2, left + (width + inner) / 2
        self._wire((left, middle), (begin, middle))
        self._wire((end, middle), (left + width, middle))
        x, y = begin, middle - sum(own for _, own in sizes) / 2
        for one, (own_width, own_height) in zip(part.parts, sizes, strict=True):
            if part.kind == "series":
                self._place(one, part.kind, x, middle)
                x += own_width
                continue
            level, inset = y + own_height / 2, (inner - own_width) / 2
            self._wire((begin, middle), (begin, level), (begin + inset, level))
            self._wire((end, middle), (end, level), (end - inset, level))
            self._place(one, part.kind, begin + inset, level)
            y += own_height


def _size(part: Leaf | Group, within: Kind | None) -> tuple[float, float]:
    """With its leads and margins. A caption takes room on both sides, so the wire stays in the middle."""
    if isinstance(part, Leaf):
        return WIDTH + 2 * LEAD, HEIGHT + GAP
    widths, heights = zip(*(_size(one, part.kind) for one in part.parts), strict=True)
    margin = (2 * CAPTION if part.caption else 0) + (2 * GAP if part.kind == within else 0)
    if part.kind == "series":
        return sum(widths), max(heights) + margin
    return max(widths) + 2 * LEAD, sum(heights) + margin


class BlockItem(QGraphicsRectItem):
    def __init__(self, leaf: Leaf, area: QRectF, fill: QColor) -> None:
        super().__init__(area)
        self.leaf, self._fill = leaf, fill
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable, leaf.item is not None)
        self.setPen(QPen(fill, 8))  # only sets the room that `paint` may use
        self.setToolTip(plain_tip(f"{leaf.title}\n{leaf.note}" if leaf.item else _("Click to show them all")))

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        area = self.rect()
        if self.isSelected():
            painter.setPen(QPen(theme.colour("text"), 2))
            painter.setBrush(theme.colour("base"))
            painter.drawRoundedRect(area.adjusted(-2.5, -2.5, 2.5, 2.5), 6, 6)
        painter.setPen(QPen(theme.colour("stale") if self.leaf.beta is None else self._fill.darker(125), 1))
        painter.setBrush(self._fill)
        painter.drawRoundedRect(area, 4, 4)
        painter.setPen(QColor("#ffffff" if self._fill.lightnessF() < 0.5 else "#11161b"))
        title = painter.fontMetrics().elidedText(
            self.leaf.title, Qt.TextElideMode.ElideMiddle, int(area.width()) - 6
        )
        painter.drawText(area, _CENTRED, "\n".join(filter(None, (title, self.leaf.note))))


class DiagramView(QGraphicsView):
    unfold_requested = Signal()
    opened = Signal(str)  # a truss of the roof
    chosen = Signal()  # other blocks are selected

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._is_busy, self._is_stale = document, False, False
        self._shape, self._message = Group("series", ()), ""
        self.blocks: list[BlockItem] = []
        self.setScene(QGraphicsScene(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.RubberBandDrag)
        self.setMinimumHeight(120)
        self.scene().selectionChanged.connect(self._tell_selection)
        document.selection_changed.connect(self._follow_selection)
        theme.changed.connect(self._redraw)

    @property
    def places(self) -> list[Place]:
        return [block.leaf.place for block in self.blocks if block.isSelected()]

    def show_shape(self, shape: Group | None, message: str = "", is_stale: bool = False) -> None:
        """`message` stands in an empty view."""
        shown = shape or Group("series", ()), message, is_stale
        if shown != (self._shape, self._message, self._is_stale):
            self._shape, self._message, self._is_stale = shown
            self._redraw()

    def export(self, path: Path) -> None:
        rows = [(block.leaf.title, block.leaf.beta) for block in self.blocks if block.leaf.item]
        export.write(self, [("block", "beta"), *rows], path)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self._is_busy:
            self._redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        block = self.itemAt(event.position().toPoint())
        if isinstance(block, BlockItem) and block.leaf.item is None:
            self.unfold_requested.emit()
        elif isinstance(block, BlockItem) and block.leaf.item and block.leaf.item[0] == "trusses":
            self.opened.emit(block.leaf.item[1])
        else:
            super().mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        export.show_menu(self, event.globalPos(), self.export, "diagram")

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:  # type: ignore[override]
        if not self.blocks:
            painter.setPen(theme.colour("muted"))
            area = self.mapToScene(self.viewport().rect()).boundingRect().adjusted(30, 0, -30, 0)
            painter.drawText(area, _CENTRED | Qt.TextFlag.TextWordWrap, self._message)

    def _redraw(self) -> None:
        scene = self.scene()
        kept = {(one.leaf.place, one.leaf.item) for one in self.blocks if one.isSelected()}
        self._is_busy, self.blocks = True, []
        scene.clear()
        self.setBackgroundBrush(theme.colour("base"))
        # The width of a scroll bar is set aside, so that its coming and going changes nothing.
        plan = Plan.of(self._shape, self.width() - 2 * _MARGIN - self.verticalScrollBar().sizeHint().width())
        for frame in plan.frames:
            scene.addRect(frame, QPen(theme.colour("stale"), 1, Qt.PenStyle.DashLine))
        for wire in plan.wires:
            scene.addLine(wire, QPen(theme.colour("muted"), 1.3))
        for text, area in plan.captions:
            caption = scene.addSimpleText(text)
            caption.setBrush(theme.colour("stale" if self._is_stale else "text"))
            caption.setToolTip(_("Of all sequences in which these fail, in any order and among others."))
            caption.setPos(area.center() - caption.boundingRect().center())
        for leaf, area in plan.blocks:
            self.blocks.append(BlockItem(leaf, area, self._fill(leaf)))
            scene.addItem(self.blocks[-1])
        scene.setSceneRect(scene.itemsBoundingRect().adjusted(-_MARGIN, -2, _MARGIN, 2))
        same = [one for one in self.blocks if (one.leaf.place, one.leaf.item) in kept]
        is_kept = {one.leaf.item for one in same} == set(self._document.selection) and len(same) == len(kept)
        for block in same if is_kept else self._selected_in_document():
            block.setSelected(True)
        self._is_busy = False
        self.viewport().update()
        self.chosen.emit()

    def _fill(self, leaf: Leaf) -> QColor:
        if leaf.beta is None or self._is_stale:
            return theme.colour("grid" if leaf.item else "raised")
        return theme.beta(leaf.beta, self._document.project.analysis.target)

    def _selected_in_document(self) -> list[BlockItem]:
        return [block for block in self.blocks if block.leaf.item in self._document.selection]

    def _tell_selection(self) -> None:
        if not self._is_busy:
            self._is_busy = True
            items = (block.leaf.item for block in self.blocks if block.isSelected())
            self._document.select(item for item in items if item and item[1])
            self._is_busy = False
            self.chosen.emit()

    def _follow_selection(self) -> None:
        if not self._is_busy:
            self._is_busy, selected = True, self._selected_in_document()
            for block in self.blocks:
                block.setSelected(block in selected)
            if selected:
                self.ensureVisible(selected[0], 10, 10)
            self._is_busy = False
            self.chosen.emit()

"""A block diagram, whose selection is the document's."""

from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QRectF, Qt, Signal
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
from solver.project.diagram import Place
from solver.views.diagram import BlockGroup, Leaf
from solver.views.wiring import Wiring

_MARGIN = 12.0
_CENTRED = Qt.AlignmentFlag.AlignCenter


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
        self._shape, self._message = BlockGroup("series", ()), ""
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

    def show_shape(self, shape: BlockGroup | None, message: str = "", is_stale: bool = False) -> None:
        """`message` stands in an empty view."""
        shown = shape or BlockGroup("series", ()), message, is_stale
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
        wiring = Wiring.of(
            self._shape, self.width() - 2 * _MARGIN - self.verticalScrollBar().sizeHint().width()
        )
        for frame in wiring.frames:
            scene.addRect(QRectF(*frame), QPen(theme.colour("stale"), 1, Qt.PenStyle.DashLine))
        for near, far in (pair for wire in wiring.wires for pair in pairwise(wire)):
            scene.addLine(*near, *far, QPen(theme.colour("muted"), 1.3))
        for text, area in wiring.captions:
            caption = scene.addSimpleText(text)
            caption.setBrush(theme.colour("stale" if self._is_stale else "text"))
            caption.setToolTip(_("Of all sequences in which these fail, in any order and among others."))
            caption.setPos(QRectF(*area).center() - caption.boundingRect().center())
        for leaf, area in wiring.blocks:
            self.blocks.append(BlockItem(leaf, QRectF(*area), self._fill(leaf)))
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

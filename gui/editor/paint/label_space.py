"""The room that is still free for labels, kept on a coarse grid."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from solver.project.geometry import Floats
from solver.project.model import Point

CELL = 4  # pixels
_TIMBER, _TAKEN = 1, 2


class LabelSpace:
    def __init__(self, area: QRectF) -> None:
        self._columns, self._rows = int(area.width()) // CELL + 1, int(area.height()) // CELL + 1
        # The same memory twice: single cells are quickest to read from the bytes, many to set in the array.
        self._bytes = bytearray(self._columns * self._rows)
        self._cells = np.frombuffer(self._bytes, dtype=np.uint8).reshape(self._columns, self._rows)

    def take_box(self, box: QRectF) -> None:
        columns = slice(max(int(box.left()) // CELL, 0), max(int(box.right()) // CELL + 1, 0))
        rows = slice(max(int(box.top()) // CELL, 0), max(int(box.bottom()) // CELL + 1, 0))
        self._cells[columns, rows] = _TAKEN

    def take_timbers(self, ends: Floats, halves: list[float]) -> None:
        """Segments by their two ends and half their depth, in pixels."""
        runs = ends[:, 1] - ends[:, 0]
        shares = np.linspace(0, 1, min(int(np.abs(runs).max()) // CELL + 2, 200, 2 + 50_000 // len(ends)))
        widths = np.maximum(np.array(halves) - CELL, 0) / np.hypot(*runs.T)
        across = runs[:, ::-1] * (1, -1) * widths[:, None]
        for side in (-1, 0, 1) if across.any() else (0,):
            cells = ((ends[:, 0] + side * across + shares[:, None, None] * runs) / CELL).reshape(-1, 2)
            columns, rows = cells[((cells >= 0) & (cells < self._cells.shape)).all(axis=1)].astype(int).T
            self._cells[columns, rows] |= _TIMBER

    def book(self, centre: QPointF, direction: Point, width: float, height: float, over: bool) -> bool:
        """Takes the room for a text if all of it is free, or with `over` just on timber.

        `width` and `height` are in pixels, along and across the unit vector `direction`.
        """
        x, y, (dx, dy), limit = centre.x() / CELL, centre.y() / CELL, direction, _TIMBER if over else 0
        cells = []
        for along, across in _test_points(round(width), round(height)):
            column, row = x + along * dx - across * dy, y - along * dy - across * dx
            if not (0 <= column < self._columns and 0 <= row < self._rows):
                return False
            cells.append(int(column) * self._rows + int(row))
            if self._bytes[cells[-1]] > limit:
                return False
        for cell in cells:
            self._bytes[cell] = _TAKEN
        return True


@lru_cache(maxsize=512)
def _test_points(width: int, height: int) -> list[Point]:
    """Points all over a text, in cells from its centre."""
    along = np.linspace(-width / 2 / CELL, width / 2 / CELL, width // CELL + 2).tolist()
    return [(place, side * 0.3 * height / CELL) for side in (1, -1, 0) for place in along]

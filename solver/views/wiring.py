"""Where the blocks and wires of a diagram go, in the window and on paper. In pixels, with y downwards."""

from dataclasses import dataclass, field
from typing import NamedTuple

from solver.project.diagram import Kind
from solver.project.model import Point
from solver.views.diagram import BlockGroup, Leaf

WIDTH, HEIGHT, GAP, LEAD, CAPTION = 122.0, 36.0, 6.0, 9.0, 17.0


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def centre(self) -> Point:
        return self.left + self.width / 2, self.top + self.height / 2


@dataclass
class Wiring:
    """The outermost series runs on in further rows, as text does. The first and last wires are its ends."""

    blocks: list[tuple[Leaf, Box]] = field(default_factory=list)
    wires: list[tuple[Point, ...]] = field(default_factory=list)
    captions: list[tuple[str, Box]] = field(default_factory=list)
    frames: list[Box] = field(default_factory=list)  # around a group within one of its own kind
    size: Point = (0.0, 0.0)

    @classmethod
    def of(cls, shape: BlockGroup, width: float) -> "Wiring":
        wiring, rows = cls(), list[list[Leaf | BlockGroup]]([[]])
        for part in shape.parts if shape.kind == "series" or not shape.parts else (shape,):
            if rows[-1] and sum(_size(one, "series")[0] for one in (*rows[-1], part)) > width - 2 * LEAD:
                rows.append([])
            rows[-1].append(part)
        top, end = 0.0, None
        for row in filter(None, rows):
            series = BlockGroup("series", tuple(row))
            length, height = _size(series, None)
            middle = top + height / 2
            if end is not None:
                wiring._wire(end, (end[0], top - GAP), (0, top - GAP), (0, middle))
            wiring._wire((0, middle), (LEAD, middle))
            wiring._place(series, None, LEAD, middle)
            end = length + 2 * LEAD, middle
            wiring._wire((length + LEAD, middle), end)
            wiring.size = max(wiring.size[0], end[0]), top + height
            top += height + 2 * GAP
        return wiring

    def _wire(self, *points: Point) -> None:
        self.wires.append(points)

    def _place(self, part: Leaf | BlockGroup, within: Kind | None, left: float, middle: float) -> None:
        width, height = _size(part, within)
        if isinstance(part, Leaf):
            self._wire((left, middle), (left + width, middle))
            self.blocks.append((part, Box(left + LEAD, middle - HEIGHT / 2, WIDTH, HEIGHT)))
            return
        if part.caption:
            self.captions.append((part.caption, Box(left, middle + height / 2 - CAPTION - 2, width, CAPTION)))
        if part.kind == within:
            self.frames.append(Box(left + 3, middle - height / 2 + 2, width - 6, height - 4))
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


def _size(part: Leaf | BlockGroup, within: Kind | None) -> tuple[float, float]:
    """With its leads and margins. A caption takes room on both sides, so the wire stays in the middle."""
    if isinstance(part, Leaf):
        return WIDTH + 2 * LEAD, HEIGHT + GAP
    widths, heights = zip(*(_size(one, part.kind) for one in part.parts), strict=True)
    margin = (2 * CAPTION if part.caption else 0) + (2 * GAP if part.kind == within else 0)
    if part.kind == "series":
        return sum(widths), max(heights) + margin
    return max(widths) + 2 * LEAD, sum(heights) + margin

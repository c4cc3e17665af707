"""The straight segments of a DXF file's model space, with blocks expanded and clipped."""

import codecs
import io
import logging
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.math import Matrix44, Vec2, Vec3, is_point_in_polygon_2d
from ezdxf.xclip import XClip

from solver.errors import InputError
from solver.language import N_, _
from solver.project.geometry import Floats
from solver.project.reading import FilePath, read_bytes

LARGEST_DRAWING = 30_000_000  # bytes
MOST_ENTITIES = 200_000  # with blocks expanded, and each side of a polyline counted
DEEPEST_BLOCK = 32
NO_LOOP = -1

_HEADER_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm"}
_WORDS = {
    **dict.fromkeys(("MTEXT", "ATTDEF", "ATTRIB"), N_("text")),
    **{word.upper(): word for word in (N_("circle"), N_("ellipse"), N_("spline"), N_("point"), N_("hatch"))},
    **{word.upper(): word for word in (N_("dimension"), N_("leader"), N_("image"), N_("solid"), N_("arc"))},
    "3DFACE": N_("3D face"),
    "3DSOLID": N_("3D solid"),
    "MLINE": N_("multiline"),
    "XLINE": N_("construction line"),
    "POLYLINE": N_("mesh or smoothed polyline"),
}

logging.getLogger("ezdxf").addHandler(logging.NullHandler())

Segment = tuple[tuple[float, ...], ...]

_SLIVER = 1e-9  # of a segment's length


@dataclass(frozen=True, eq=False)
class DxfDrawing:
    """`segments` is (n, 2, 3), in drawing units. `loops` numbers the closed polyline that each is a side of.

    `hidden` layers are off or frozen. `skipped` counts what is no straight line, by kind.
    """

    name: str
    segments: Floats
    layers: tuple[str, ...]
    loops: tuple[int, ...]
    hidden: frozenset[str]
    skipped: dict[str, int]
    header_unit: str | None
    cut: int = 0  # lines that end at a block's clipping boundary

    @property
    def layer_counts(self) -> dict[str, int]:
        return dict(sorted(Counter(self.layers).items()))


def read_drawing(path: FilePath) -> DxfDrawing:
    content = read_bytes(path, LARGEST_DRAWING)
    try:
        document = _document(content, path)
        walk = _Walk(document, path)
        walk.visit(document.modelspace(), Matrix44(), "0", ())
        hidden = frozenset(_name(one.dxf.name) for one in document.layers if one.is_off() or one.is_frozen())
    except InputError:
        raise
    except Exception as error:  # ezdxf lets every kind of exception out of a damaged file
        reason = f" ({str(error)[:100]})" if isinstance(error, ezdxf.DXFError) else ""
        message = _("'{path}' is damaged{reason}: export it again from the CAD program")
        raise InputError(message.format(path=path, reason=reason)) from None
    if not walk.lines:
        found = _(" (only {kinds})", kinds=counted(walk.skipped)) if walk.skipped else ""
        message = _(
            "'{path}' has no straight line in its model space{found}: draw the truss with lines or polylines"
        )
        raise InputError(message.format(path=path, found=found))
    ends, layers, loops = zip(*walk.lines, strict=True)
    segments = np.array(ends, dtype=float)
    if not (np.abs(segments) < 1e13).all():
        message = _("'{path}' has a coordinate that is endless or no number: export it again")
        raise InputError(message.format(path=path))
    # Before R2000 there is no unit in the header, and ezdxf fills in its own default.
    unit = _HEADER_UNITS.get(document.header.get("$INSUNITS", 0)) if b"$INSUNITS" in _plain(content) else None
    return DxfDrawing(Path(path).stem, segments, layers, loops, hidden, dict(walk.skipped), unit, walk.cut)


def counted(kinds: dict[str, int]) -> str:
    return ", ".join(f"{count} × {_(kind)}" for kind, count in sorted(kinds.items()))


def _name(stored: str) -> str:
    """Old files spell letters beyond their code page as \\U+0119."""
    return ezdxf.decode_dxf_unicode(stored).encode(errors="replace").decode()


def _plain(content: bytes) -> bytes:
    """Undoes what a text editor may have done to the file."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        content = content.decode("utf-16", errors="replace").encode()
    content = content.removeprefix(codecs.BOM_UTF8).strip()
    return b"\n".join(line.rstrip() for line in content.splitlines()) + b"\n"


def _document(content: bytes, path: FilePath) -> Document:
    if content.startswith(b"AutoCAD Binary DXF"):
        return ezdxf.readfile(Path(path))
    if content.startswith(b"AC10"):
        raise InputError(_("'{path}' is a DWG file: save it as DXF in the CAD program", path=path))
    content = _plain(content)
    if b"SECTION" not in content:
        message = _("'{path}' is not a DXF drawing: choose a file that was exported as DXF")
        raise InputError(message.format(path=path))
    if b"EOF" not in (line.strip() for line in content[-2000:].splitlines()):
        message = _("'{path}' is cut short, so lines may be missing: copy or export it again")
        raise InputError(message.format(path=path))
    try:
        text = content.decode()
    except UnicodeDecodeError:
        encoding = dxf_stream_info(io.StringIO(content.decode("latin-1"), newline=None)).encoding
        text = content.decode("cp1252" if encoding == "utf-8" else encoding, errors="replace")
    # Not ezdxf.recover, which reads 9000,5 as 9000 and drops damaged lines without a word.
    return ezdxf.read(io.StringIO(text, newline=None))


class _Walk:
    def __init__(self, document: Document, path: FilePath) -> None:
        self._document, self._path, self._seen = document, path, 0
        self.lines: list[tuple[Segment, str, int]] = []  # each with its layer and its loop
        self.skipped: Counter[str] = Counter()
        self.cut = 0
        self._frozen = {_name(layer.dxf.name) for layer in document.layers if layer.is_frozen()}
        self._spelling = {(name := _name(layer.dxf.name)).casefold(): name for layer in document.layers}

    def visit(
        self, entities: Iterable[Any], matrix: Matrix44, outer_layer: str, blocks: tuple[str, ...]
    ) -> None:
        for entity in entities:
            self._count(1)
            kind = entity.dxftype()
            if kind not in ("INSERT", "LINE", "LWPOLYLINE") and not _is_plain_polyline(entity):
                self.skipped[_WORDS.get(kind, kind.lower())] += 1
                continue
            # Within a block, layer 0 stands for the layer of the block's reference. A frozen reference hides
            # all that it holds, so that counts as lying on its layer too.
            own = _name(entity.dxf.layer)
            is_inherited = own == "0" or (bool(blocks) and outer_layer in self._frozen)
            layer = outer_layer if is_inherited else self._spelling.setdefault(own.casefold(), own)
            if entity.dxf.invisible:
                self.skipped[N_("invisible entity")] += 1
            elif kind == "INSERT":
                self._insert(entity, matrix, layer, blocks)
            else:
                self._lines(entity, matrix, layer)

    def _insert(self, insert: Any, matrix: Matrix44, layer: str, blocks: tuple[str, ...]) -> None:
        name = insert.dxf.name
        block = self._document.blocks.get(name)
        if block is None or (block.block is not None and block.block.is_xref):
            self.skipped[N_("block that lies in another file")] += 1
            return
        if name in blocks or len(blocks) >= DEEPEST_BLOCK:
            message = _("block '{name}' of '{path}' contains itself: explode it, and export again")
            raise InputError(message.format(name=name, path=self._path))
        self._count(insert.mcount)
        clip = XClip(insert)
        for each in insert.multi_insert() if insert.mcount > 1 else (insert,):
            first, placed = len(self.lines), each.matrix44() @ matrix
            self.visit(block, placed, layer, (*blocks, name))
            if clip.has_clipping_path and clip.is_clipping_enabled:
                self._clip(first, _Boundary(clip, placed))

    def _clip(self, first: int, boundary: "_Boundary") -> None:
        """Keeps what shows of the segments from `first` on. A polyline that is cut is closed no more."""
        drawn = self.lines[first:]
        self._count(len(drawn) * boundary.sides // 10)
        del self.lines[first:]
        shown = [boundary.shown(segment) for segment, _layer, _loop in drawn]
        opened = {loop for (line, _layer, loop), parts in zip(drawn, shown, strict=True) if parts != [line]}
        for (segment, layer, loop), parts in zip(drawn, shown, strict=True):
            if not parts:
                self.skipped[N_("line clipped from its block")] += 1
            self.cut += parts not in ([], [segment])
            self.lines += [(part, layer, NO_LOOP if loop in opened else loop) for part in parts]

    def _lines(self, entity: Any, matrix: Matrix44, layer: str) -> None:
        corners, bulges, closed = _corners(entity)
        self._count(max(len(corners) - 2, 0))
        points = [point.xyz for point in matrix.transform_vertices(corners)]
        closed = closed or (len(points) > 3 and math.dist(points[0], points[-1]) < 1e-9)
        loop = self._seen if closed else NO_LOOP
        sides = pairwise(points + points[:1] if closed and len(points) > 1 else points)
        for side, bulge in zip(sides, bulges, strict=False):
            if side[0] == side[1]:
                continue
            if abs(bulge) > 1e-9:
                self.skipped[N_("arc")] += 1
            else:
                self.lines.append((side, layer, loop))

    def _count(self, more: int) -> None:
        self._seen += more
        if self._seen > MOST_ENTITIES:
            message = _("'{path}' has over {limit} entities: export the truss alone")
            raise InputError(message.format(path=self._path, limit=MOST_ENTITIES))


def _is_plain_polyline(entity: Any) -> bool:
    if entity.dxftype() != "POLYLINE" or not (entity.is_2d_polyline or entity.is_3d_polyline):
        return False
    return not entity.dxf.flags & (entity.CURVE_FIT_VERTICES_ADDED | entity.SPLINE_FIT_VERTICES_ADDED)


def _corners(entity: Any) -> tuple[list[Vec3], list[float], bool]:
    """The corners in the block's axes, the bulge after each, and whether the last leads to the first."""
    if entity.dxftype() == "LINE":
        return [entity.dxf.start, entity.dxf.end], [0.0], False
    if entity.dxftype() == "LWPOLYLINE":
        return list(entity.vertices_in_wcs()), [bulge for (bulge,) in entity.get_points("b")], entity.closed
    return list(entity.points_in_wcs()), [vertex.dxf.bulge for vertex in entity.vertices], entity.is_closed


class _Boundary:
    """The clipping boundary of a reference; `matrix` takes the block's axes to the drawing's."""

    def __init__(self, clip: XClip, matrix: Matrix44) -> None:
        path = clip.get_block_clipping_path()
        self._is_inverted = path.is_inverted_clip
        self._corners = list(path.inner_polygon() if self._is_inverted else path.vertices)
        self.sides = len(self._corners)
        self._starts = np.array([(corner.x, corner.y) for corner in self._corners])
        self._runs = np.roll(self._starts, -1, axis=0) - self._starts
        self._to_block = matrix.copy()
        self._to_block.inverse()

    def shown(self, segment: Segment) -> list[Segment]:
        """The segment itself if all of it shows. What lies on the boundary shows."""
        first, last = (Vec2(point) for point in self._to_block.transform_vertices(segment))
        stretches: list[list[float]] = []
        for begin, end in pairwise([0.0, *self._crossings(first, last), 1.0]):
            side = is_point_in_polygon_2d(first.lerp(last, (begin + end) / 2), self._corners, abs_tol=1e-7)
            if end - begin > _SLIVER and side != (1 if self._is_inverted else -1):
                if stretches and begin - stretches[-1][1] <= 2 * _SLIVER:
                    stretches[-1][1] = end
                else:
                    stretches.append([begin, end])
        if stretches == [[0.0, 1.0]]:
            return [segment]
        near, far = map(Vec3, segment)
        return [tuple(near.lerp(far, share).xyz for share in stretch) for stretch in stretches]

    def _crossings(self, first: Vec2, last: Vec2) -> list[float]:
        """As shares of the way from first to last, with the line of each side."""
        (x, y), gaps, runs = last - first, self._starts - (first.x, first.y), self._runs
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = (gaps[:, 0] * runs[:, 1] - gaps[:, 1] * runs[:, 0]) / (x * runs[:, 1] - y * runs[:, 0])
        return sorted(shares[(shares > _SLIVER) & (shares < 1 - _SLIVER)].tolist())

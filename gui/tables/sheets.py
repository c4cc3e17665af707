"""The tables of nodes, members, decay and defects."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar

from gui.forms.spec import specs_of
from gui.tables.sheet import CellError, Column, Entry, Row, Sheet, known_name, name_column
from solver.errors import InputError
from solver.language import N_, _
from solver.project import quantity_edits
from solver.project.building import member_name, node_name
from solver.project.decay import SIDES, Zone
from solver.project.defects import CORNERS, KINDS, SCARF_BENDING, AnyDefect
from solver.project.edits import put
from solver.project.frame import Member
from solver.project.leicester import RATE_COV, Exposure
from solver.project.materials import strength_classes
from solver.project.messages import parse
from solver.project.model import Point, Project
from solver.project.new import active_rate
from solver.project.numbers import format_number, parse_number, parse_size
from solver.project.references import Path
from solver.project.reshaping import move_nodes

LARGEST_TRUSS = 300.0  # m; anything larger was measured in millimetres

_TOO_LARGE = N_(
    "the truss would measure {size:g} m: type coordinates in m, or paste them under the "
    "headings 'x (mm)' and 'y (mm)'"
)
_ASSUMED = "assumed"  # stands for a rate until the member is known


class NodeSheet(Sheet):
    title, collection = N_("Nodes"), "nodes"
    hint = _("Paste name, x and y, or x and y alone. A heading such as 'x (mm)' converts the unit.")
    columns = (
        name_column("node", "point"),
        Column("x", ("x",), "m", is_required=True),
        Column("y", ("y",), "m", is_required=True),
    )

    def entry(self, project: Project, name: str) -> Entry:
        return dict(zip("xy", project.nodes[name], strict=True))

    def new_name(self, taken: set[str]) -> str:
        return node_name(taken)

    def item(self, project: Project, name: str, entry: Entry) -> Point:
        return entry["x"], entry["y"]

    def stored(self, project: Project, items: dict[str, Point]) -> Project:
        for values in zip(*(project.nodes | items).values(), strict=True):
            if (size := max(values) - min(values)) > LARGEST_TRUSS:
                raise InputError(_(_TOO_LARGE, size=size))
        known = {name: point for name, point in items.items() if name in project.nodes}
        if any(point != project.nodes[name] for name, point in known.items()):
            project = move_nodes(project, known)
        return super().stored(project, items)


def _node_column(title: str, index: int, aliases: tuple[str, ...]) -> Column:
    return Column(title, ("nodes", index), "", aliases, is_required=True, options=lambda p: list(p.nodes))


def _end_column(title: str, index: int) -> Column:
    def shown(end: Any) -> str:
        return format_number(end["rotation"]) if isinstance(end, dict) else str(end)

    def stored(_old: Any, text: str | None) -> Any:
        word = (text or "pinned").lower()
        try:
            return word if word in ("pinned", "rigid") else {"rotation": parse_number(word)}
        except InputError:
            reason = _("'{text}' is no end: type pinned, rigid, or a stiffness in kNm/rad", text=text)
            raise InputError(reason) from None

    return Column(title, ("ends", index), "", (f"end {index + 1}",), shown=shown, stored=stored)


def _nodes_in(project: Project, text: str) -> list[str]:
    separator = r"\s*[,;]\s*" if re.search("[,;]", text) else r"\s+"
    names = [text] if text in project.nodes else re.split(separator, text)
    return [known_name(name, list(project.nodes), _("node")) for name in names if name]


_VIA = Column(
    N_("Via"),
    ("nodes",),
    aliases=("through",),
    parsed=_nodes_in,
    shown=lambda nodes: ", ".join(nodes[1:-1]),
    stored=lambda nodes, via: [nodes[0], *(via or ()), nodes[-1]],
)


def _stations_text(stations: list[Entry] | None) -> str:
    return "; ".join("{}: {}x{}".format(*map(format_number, one.values())) for one in stations or ())


def _stations_in(_old: Any, text: str | None) -> list[Entry]:
    stations = []
    for part in filter(str.strip, (text or "").split(";")):
        at, _colon, sides = part.partition(":")
        if (size := parse_size(sides)) is None:
            raise InputError(_("'{text}' is no size at a place: type '0: 220x300; 4.2: 200x260'", text=part))
        stations.append({"at": parse_number(at)} | size)
    return stations


_SECTION = Column(N_("Section"), ("section",), options=lambda project: list(project.sections))
_MATERIAL = Column(
    N_("Material"), ("material",), aliases=("class", "grade"), options=lambda p: list(p.materials)
)


class MemberSheet(Sheet):
    title, collection, model = N_("Members"), "members", Member
    hint = _(
        "A new section such as 120x180 or a class such as C24 is added. An end is pinned, rigid or kNm/rad."
    )
    columns = (
        name_column("member", "bar", "element"),
        _node_column(N_("First node"), 0, ("from", "start", "start node", "node 1", "i", "node i")),
        _node_column(N_("Last node"), -1, ("to", "end", "end node", "node 2", "j", "node j")),
        _SECTION,
        _MATERIAL,
        _VIA,
        _end_column(N_("First end"), 0),
        _end_column(N_("Last end"), 1),
        Column(N_("Buckling in plane"), ("buckling", "in_plane"), "m", ("in_plane",)),
        Column(N_("Buckling out of plane"), ("buckling", "out_of_plane"), "m", ("out_of_plane",)),
        Column(N_("Carries"), ("carries",), stored=lambda _old, word: (word or "both").lower()),
        Column(
            N_("Sizes along it"), ("stations",), "", ("stations",), shown=_stations_text, stored=_stations_in
        ),
    )
    blank: ClassVar[Entry] = {"nodes": ["", ""], "ends": ["pinned", "pinned"], "buckling": {}}

    def new_name(self, taken: set[str]) -> str:
        return member_name(taken)

    def prepared(self, project: Project, rows: Sequence[Row]) -> Project:
        for row in rows:
            for index in row.cells.keys() & {self.columns.index(_SECTION), self.columns.index(_MATERIAL)}:
                try:
                    project = _with_part(project, self.columns[index], row.cells[index].text)
                except InputError as error:
                    raise CellError(str(error), row.line, index) from None
        return project


def _with_part(project: Project, column: Column, name: str) -> Project:
    known = project.sections if column is _SECTION else project.materials
    if name.casefold() in map(str.casefold, known):
        return project
    if column is _SECTION:
        size = parse_size(name)
        return put(project, "sections", name, size) if size else project
    with suppress(InputError):
        grade = known_name(name, list(strength_classes()), "class")
        return put(project, "materials", grade, {"class": grade})
    return project


def _with_mean(old: Any, mean: float | None) -> Any:
    return None if mean is None else quantity_edits.with_mean(old, mean)


def _read_loss(key: str, loss: Entry | None) -> float | None:
    if not loss or (key == "rate" and loss.get("rate") == _ASSUMED):
        return None
    if key == "rate" and loss.get("leicester"):
        return parse(Exposure, loss["leicester"]).rate().mean
    known = quantity_edits.distribution_in(loss.get(key))
    return known.mean if known else 0.0 if key == "rate" else None


def _written(key: str, loss: Entry | None, mean: float | None) -> Entry:
    """Rot is active until the user says that it is dry, by a rate of 0."""
    loss = dict(loss or {"rate": _ASSUMED})
    if key != "rate":
        typed = {"origin": None} if loss.get("origin") == "assumed" else {}
        return loss | typed | {key: _with_mean(loss.get(key) if mean else None, mean)}
    old = loss.get("rate") if loss.get("rate") != _ASSUMED else None
    cov = (loss.pop("leicester", None) or {}).get("cov", RATE_COV)
    rate = _with_mean(old or {"dist": "lognormal", "cov": cov}, mean or None)
    return loss | {"rate": _ASSUMED if mean is None else rate}


def _settled(project: Project, member: str, side: str, loss: Entry | None) -> Entry | None:
    """None if nothing is left of it in the table."""
    given = {key for key, value in (loss or {}).items() if value not in (None, _ASSUMED)}
    if not loss or not given & {"width", "depth", "rate", "leicester"}:
        return None
    if side == "core" and not given & {"width", "depth"}:
        return None
    if side == "core" and not given >= {"width", "depth"}:
        raise InputError(_("a hollow core needs its width and its depth: fill in both, or clear both"))
    if loss.get("rate") != _ASSUMED:
        return loss
    return loss | {"rate": active_rate(project, member, side) if member in project.members else None}


def _whole_year(_old: int | None, year: float | None) -> int | None:
    if year is not None and not year.is_integer():
        raise InputError(_("{year:g} is not a year: type a whole number", year=year))
    return None if year is None else int(year)


def _loss_column(title: str, path: Path, key: str, *aliases: str) -> Column:
    """The depth, width or rate, by `key`, of the face or the core at `path`."""
    unit = N_("mm/year") if key == "rate" else "mm"
    return Column(title, path, unit, aliases, shown=partial(_read_loss, key), stored=partial(_written, key))


_MEMBER = Column(N_("Member"), ("member",), is_required=True, options=lambda project: list(project.members))
_DEPTHS = N_("Top"), N_("Bottom"), N_("Front"), N_("Back")  # as in SIDES
_RATES = N_("Top rate"), N_("Bottom rate"), N_("Front rate"), N_("Back rate")


class ZoneSheet(Sheet):
    title, collection, stem = N_("Decay"), "decay", "decay"
    hint = _(
        "Values are means. An empty rate is assumed; type 0 if it is dry. A new rate has CoV {cov}.",
        cov=RATE_COV,
    )
    columns = (
        name_column("zone"),
        _MEMBER,
        Column(N_("From"), ("from",), "m", stored=lambda _old, position: position or 0.0),
        Column(N_("To"), ("to",), "m"),
        Column(N_("Start"), ("start",), "year", ("year", "measured"), stored=_whole_year),
        *(
            _loss_column(title, ("faces", side), key, f"{side} {key}", f"{key} {side}")
            for key, titles in (("depth", _DEPTHS), ("rate", _RATES))
            for side, title in zip(SIDES, titles, strict=True)
        ),
        _loss_column(N_("Core width"), ("core",), "width", "hollow width"),
        _loss_column(N_("Core depth"), ("core",), "depth", "hollow depth"),
        Column(N_("Dry from"), ("stop",), "year", ("stop",), stored=_whole_year),
        _loss_column(N_("Core rate"), ("core",), "rate"),
    )
    blank: ClassVar[Entry] = {"faces": {}, "core": None}

    def item(self, project: Project, name: str, entry: Entry) -> Zone:
        settle = partial(_settled, project, entry.get("member", ""))
        faces = {side: loss for side, face in entry["faces"].items() if (loss := settle(side, face))}
        zone = parse(Zone, entry | {"faces": faces, "core": settle("core", entry["core"])})
        project.check_stretch(("decay", name), zone.member, zone.begin, zone.end)
        return zone


def _word_column(title: str, key: str, words: Sequence[str], is_required: bool = False) -> Column:
    return Column(title, (key,), "", (key,), is_required, lambda _project: words)


_SIZES = N_("Width"), N_("Depth"), N_("Offset"), N_("Front"), N_("Back")
_CORNERS = Column(
    N_("Corners"),
    ("corners",),
    shown=lambda corners: corners and ("all" if len(corners) == len(CORNERS) else ", ".join(corners)),
    stored=lambda _old, text: None if not text or text == "all" else re.split(r"\s*[,;]\s*", text.lower()),
)
_THROUGH = Column(
    N_("Through"),
    ("through",),
    options=lambda _project: ("yes", "no"),
    shown=lambda through: "yes" if through else None,
    stored=lambda _old, word: word == "yes" or None,
)


class DefectSheet(Sheet):
    title, collection, stem = N_("Defects"), "defects", "defect"
    hint = _("Fill in only what its kind has. A scarf's own strengths are in its form.")
    columns = (
        name_column("defect"),
        _MEMBER,
        _word_column(N_("Kind"), "kind", list(KINDS), is_required=True),
        Column(N_("From"), ("from",), "m"),
        Column(N_("To"), ("to",), "m"),
        Column(N_("Wane"), ("size",), "mm", ("size",)),
        _CORNERS,
        _word_column(N_("Cut from"), "face", SIDES),
        *(Column(title, (title.lower(),), "mm") for title in _SIZES),
        _THROUGH,
        Column(N_("Level"), ("level",), N_("× depth")),
        Column(N_("Slope"), ("slope",), N_("run/depth")),
        _word_column(N_("Scarf"), "type", list(SCARF_BENDING)),
        Column(N_("Rust"), ("loss",), "mm", ("loss",)),
        Column(
            N_("Service class"),
            ("service_class",),
            options=lambda _p: "23",
            stored=lambda _old, n: n and int(n),
        ),
    )

    def item(self, project: Project, name: str, entry: Entry) -> AnyDefect:
        """A defect that is given another kind leaves the old one's sizes behind."""
        old = self.entry(project, name) if name in project.defects else entry
        model = KINDS[entry["kind"]][0]
        stale = {key for key in old.keys() - specs_of(model) if old["kind"] != entry["kind"]}
        given = {key: value for key, value in entry.items() if value is not None and key not in stale}
        defect: AnyDefect = parse(model, given)
        project.check_stretch(("defects", name), defect.member, defect.begin, defect.end)
        return defect


SHEETS = (NodeSheet(), MemberSheet(), ZoneSheet(), DefectSheet())

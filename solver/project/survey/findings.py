"""All of a survey table but its decay: sizes, defects, the shape, grading, readings and notes."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple, get_args

from solver.errors import InputError
from solver.language import N_, _
from solver.project import defects
from solver.project.edits import revised, unused_name
from solver.project.evidence import Grading, Measurement, Movement, Rule, Shake, Species
from solver.project.fields import Model
from solver.project.frame import Station
from solver.project.job import PLACES, Photograph
from solver.project.messages import parse
from solver.project.model import Project
from solver.project.new import stretch_about
from solver.project.numbers import is_number
from solver.project.survey.decay import SurveyOptions
from solver.project.survey.rows import Entry
from solver.project.tables.times import year_in
from solver.project.tables.units import plain

SLIPS = ("lifted", "slid", "sideways", "sheared")

_SIZED_FEATURES = ("knot group", "wane", "crack", "rings", "faces seen")  # that may be left out
_SLOPES = ("slope", "tangential slope")
_NAMED = ("members", "supports", "defects", "joints", "movements")
_WETTEST = {1: 12.0, 2: 20.0}  # % of moisture in each service class, EN 1995-1-1 2.3.1.3
_MOISTURE = (4.0, 200.0)  # %


class Taken(NamedTuple):
    """What has become of a row."""

    line: int
    item: str
    what: str


class Findings:
    """Gathers the rows of one truss, which is named `truss` in a whole roof. `repeated` are known already."""

    def __init__(self, project: Project, options: SurveyOptions, truss: str | None = None) -> None:
        self._project, self._options, self._truss = project, options, truss
        self._named = {key: dict(getattr(project, key)) for key in _NAMED}
        self._added: dict[str, list[Any]] = {"gradings": [], "measurements": [], "photographs": []}
        self._known = {*project.gradings, *project.measurements, *project.job.photographs}
        self._defects = set(project.defects.values())
        self.taken: list[Taken] = []
        self.repeated: set[int] = set()

    def take(self, entry: Entry, kind: str) -> None:
        """What the row's `kind` says, and then the columns that speak for themselves."""
        if read := KINDS[kind].read:
            read(self, entry, kind)
        if kind == "grading" or entry.has("knot", "shake", *_SIZED_FEATURES, *_SLOPES):
            self._grading(entry)
        for key, measured, what in (("density", "core", _("core")), ("speed", "wave", _("stress wave"))):
            if kind == measured or entry.has(key):
                content = {"kind": measured, "value": entry.needed(key), "moisture": entry.number("moisture")}
                reading = parse(Measurement, content | {"member": (member := self._member(entry))})
                self._add(entry, member, "measurements", reading, what)
        if kind == "moisture" or entry.has("moisture"):
            self._moisture(entry)
        if entry.has("note"):
            self._note(entry, entry.text("note"), _("note"))

    def finish(self) -> Project:
        project, added = self._project, self._added
        job = revised(project.job, photographs=(*project.job.photographs, *added["photographs"]))
        lists = {key: (*getattr(project, key), *added[key]) for key in ("gradings", "measurements")}
        return revised(project, **self._named, **lists, job=job)

    def _member(self, entry: Entry) -> str:
        return entry.name(self._project.members)

    def _tell(self, entry: Entry, item: str, what: str, is_new: bool) -> bool:
        if is_new:
            self.taken.append(Taken(entry.line, f"{self._truss}/{item}" if self._truss else item, what))
        else:
            self.repeated.add(entry.line)
        return is_new

    def _add(self, entry: Entry, item: str, key: str, record: Any, what: str) -> None:
        if self._tell(entry, item, what, record not in self._known):
            self._added[key].append(record)

    def _change(self, entry: Entry, key: str, name: str, what: str, **changes: Any) -> None:
        old = self._named[key][name]
        self._named[key][name] = new = revised(old, **changes)
        self._tell(entry, name, what, new != old)

    def _size(self, entry: Entry, _kind: str) -> None:
        name = self._member(entry)
        at, member = entry.position(self._project, name), self._named["members"][name]
        station = parse(Station, {"at": at, "width": entry.needed("width"), "depth": entry.needed("depth")})
        old = next((one for one in member.stations if round(one.at, 3) == at), station)
        if old not in (station, *self._project.members[name].stations):
            raise InputError(_("an earlier row gives another size there: for a step, put them 1 cm apart"))
        what = _("size at {at:g} m") if old == station else _("size at {at:g} m, replacing the old one")
        others = (one for one in member.stations if one != old)
        self._change(entry, "members", name, what.format(at=at), stations=(*others, station))

    def _of_member(self, entry: Entry, kind: str) -> None:
        self._change(entry, "members", self._member(entry), _(kind), **{kind: entry.needed("amount")})

    def _of_support(self, entry: Entry, kind: str) -> None:
        node = entry.name(self._project.supports, "supports")
        self._change(entry, "supports", node, _(kind), **{kind: entry.needed("amount")})

    def _movement(self, entry: Entry, kind: str) -> None:
        node, movements = entry.name(self._project.nodes, "nodes"), self._named["movements"]
        found = {kind: entry.needed("amount"), "origin": "measured"}
        found |= {"error": entry.number("error")} if entry.has("error") else {}
        old = movements.get(node)
        movements[node] = parse(Movement, dict(old or {}) | found)
        self._tell(entry, node, _(kind), movements[node] != old)

    def _slip(self, entry: Entry, _kind: str) -> None:
        name = entry.name(self._project.joints, "joints")
        joint = self._named["joints"][name]
        if joint.kind == "step":
            way = entry.word("type", SLIPS)
            slipped = dict(joint.slipped or {}) | {way: way == "sheared" or entry.needed("amount")}
            self._change(entry, "joints", name, _("slip"), slipped=slipped)
        elif joint.kind == "peg":
            self._change(entry, "joints", name, _("slip"), drawn=entry.needed("amount"))
        else:
            raise InputError(_("only a step or a pegged joint takes a slip: give its member a misfit"))

    def _rust(self, entry: Entry, kind: str) -> None:
        """Of an iron member, or of all the steel in a joint."""
        if entry.find(self._project.members) or not (name := entry.find(self._project.joints)):
            self._defect(entry, kind)
            return
        joint = self._named["joints"][name]
        if not (changes := _rusted(joint, entry.needed("amount", "depth"))):
            raise InputError(_("joint '{name}' has no steel: describe its strap or bolts first", name=name))
        self._change(entry, "joints", name, _("rust"), **changes)

    def _defect(self, entry: Entry, kind: str) -> None:
        member, is_local = self._member(entry), kind in ("mortise", "notch", "scarf")
        if is_local and not (entry.has("position") and entry.has("to")):
            raise InputError(_("a {kind} needs both 'position' and 'to': give its two ends", kind=_(kind)))
        content = {"kind": kind} | _defect_fields(entry, kind)
        self._put_defect(entry, member, content | self._stretch(entry, member))

    def _stretch(self, entry: Entry, member: str) -> dict[str, float]:
        ends = {"from": "position", "to": "to"}.items()
        return {end: entry.position(self._project, member, key) for end, key in ends if entry.has(key)}

    def _put_defect(self, entry: Entry, member: str, content: dict[str, Any]) -> None:
        model, title = defects.KINDS[content["kind"]]
        defect = parse(model, content | {"member": member, "origin": "measured"})
        self._project.check_stretch(("defects", defect.kind), member, defect.begin, defect.end)
        if self._tell(entry, member, _(title).lower(), defect not in self._defects):
            name = f"{member[:150]} {defect.kind}"
            name += f" at {defect.begin:g} m" if defect.begin or defect.end else ""
            self._named["defects"][unused_name(name, self._named["defects"])] = defect
            self._defects.add(defect)

    def _grading(self, entry: Entry) -> None:
        member = self._member(entry)
        rule = next((one for one in get_args(Rule) if plain(entry.text("rule"))[:3] == plain(one)[:3]), None)
        content: dict[str, Any] = {"member": member, "species": entry.word("species", get_args(Species))}
        content |= {"rule": rule or entry.word("rule", get_args(Rule)), "knot": entry.needed("knot")}
        for key in _SIZED_FEATURES:
            if entry.has(key):
                content[key.replace(" ", "_")] = entry.number(key)
        if entry.has("shake"):
            content["shake"] = entry.word("shake", get_args(Shake))
        # Beside a defect or a depth the face is theirs, and the knots are taken to lie on the narrower one.
        if "face" in entry.unread and not entry.has("depth") and len(faces := entry.faces()) == 1:
            content["face"] = faces[0]
        for key in [key for key in _SLOPES if entry.has(key)] or ["slope"]:
            one_in = re.fullmatch(r"1\s*(?::|/|in)\s*([1-9]\d*)", entry.text(key))
            slope = 100 / int(one_in[1]) if one_in else entry.needed(key)
            sheet = parse(Grading, content | {"slope": slope, "tangential": key != "slope"})
            self._add(entry, member, "gradings", sheet, _("grading"))

    def _moisture(self, entry: Entry) -> None:
        """A meter's reading is kept as a note, and makes a damp stretch if the service class is too dry."""
        moisture, member = entry.needed("moisture"), self._member(entry)
        if not _MOISTURE[0] <= moisture <= _MOISTURE[1]:
            raise InputError(
                _("a moisture of {value:g} % cannot be right: for 18 %, write 18", value=moisture)
            )
        date = entry.text("date").removesuffix("T00:00:00")
        date = str(year_in(date) or date) if is_number(date) else date  # a spreadsheet's count of days
        words = _("Moisture content {value:g} %", value=moisture), date
        self._note(entry, ", ".join(filter(None, words)), _("moisture reading"))
        needed = 1 + sum(moisture > limit for limit in _WETTEST.values())
        if needed > self._project.analysis.service_class:
            stretch = self._stretch(entry, member)
            if list(stretch) == ["from"]:
                stretch = stretch_about(stretch["from"], self._options.length, self._project.length(member))
            self._put_defect(entry, member, {"kind": "damp", "service_class": needed} | stretch)

    def _note(self, entry: Entry, text: str, what: str) -> None:
        found = ((key, entry.find(getattr(self._project, items))) for key, items in PLACES.items())
        key, name = next((pair for pair in found if pair[1]), ("member", None))
        place: dict[str, Any] = {key: (name := name or self._member(entry)), "truss": self._truss}
        if key == "member":
            stretch, length = self._stretch(entry, name), self._project.length(name)
            place["at"] = round(sum(stretch.values()) / len(stretch) if stretch else length / 2, 3)
        if "face" in entry.unread and not entry.has("depth"):
            text += f" ({entry.text('face')})"
        self._add(entry, name, "photographs", parse(Photograph, {"caption": text, "place": place}), what)


def _defect_fields(entry: Entry, kind: str) -> dict[str, Any]:
    match kind:
        case "wane":
            words = set(re.findall("[a-z]+", entry.text("face").lower())) - {"all", "face", "corner"}
            corners = [corner for corner in defects.CORNERS if words <= set(corner.split())]
            if not corners:
                raise InputError(
                    _("wane lies at corners: as its face, write one like 'top front', 'top' or 'all'")
                )
            return {"size": entry.needed("amount", "depth"), "corners": corners}
        case "split":
            return {"kind": "fissure", "through": True} | _level(entry)
        case "fissure":
            faces = [face for face in entry.faces() if face in ("front", "back")]
            if not faces:
                raise InputError(_("a fissure counts from the front or the back: enter any other as a note"))
            return dict.fromkeys(faces, entry.needed("depth", "amount")) | _level(entry)
        case "mortise":
            depth = None if plain(entry.text("depth")) == "through" else entry.number("depth")
            sizes = {"width": entry.needed("width"), "depth": depth}
            return {"face": _one_face(entry), "offset": entry.number("mortise offset") or 0.0} | sizes
        case "notch":
            depth, run = entry.needed("depth", "amount"), entry.number("notch run") or 0.0
            return {"face": _one_face(entry), "depth": depth, "slope": depth and round(run / depth, 3)}
        case "scarf":
            return {"type": entry.word("type", defects.SCARF_BENDING)} if entry.has("type") else {}
        case "rust":
            return {"loss": entry.needed("amount", "depth")}
    return {}


def _level(entry: Entry) -> dict[str, float]:
    if (level := entry.number("fissure level")) is None:
        return {}
    if not 5 <= level <= 95:
        raise InputError(_("a fissure's level is 5 to 95 % of the depth: at mid-depth, write 50"))
    return {"level": level / 100}


def _rusted(part: Model, loss: float) -> dict[str, Any]:
    """The changes that give each piece of steel in a joint its measured `loss`, in mm."""
    changes: dict[str, Any] = {}
    for key, value in part:
        if key == "corrosion":
            changes[key] = dict(value or {}) | {"measured": loss}
        elif isinstance(value, Model) and (inner := _rusted(value, loss)):
            changes[key] = revised(value, **inner)
    return changes


def _one_face(entry: Entry) -> str:
    face, *others = entry.faces()
    if others:
        raise InputError(_("it is cut from one face: write top, bottom, front or back"))
    return face


class Kind(NamedTuple):
    """`fill` tells the surveyor which cells it takes."""

    fill: str
    read: Callable[[Findings, Entry, str], None] | None = None


_DEFECTS = {
    "wane": N_("amount missing along both faces of a corner; face, like 'top front', 'top' or 'all'."),
    "fissure": N_("face (front, back, or all for both) and depth; perhaps fissure level, from the bottom."),
    "split": N_("a fissure that goes right through; perhaps fissure level, from the bottom."),
    "mortise": N_("position, to, face and width; depth, unless it goes through; perhaps mortise offset."),
    "notch": N_("position, to, face and depth; notch run, the length of its slope, unless it is square."),
    "scarf": N_("position, to and type: halved, side-halved, face-halved, splayed or lapped."),
    "damp": N_("nothing more: a stretch in service class 3."),
}
KINDS = {
    "decay": Kind(
        N_("position, face, depth (or 'sound') and date; perhaps error. The kind may be left out.")
    ),
    "size": Kind(
        N_("position, width and depth. Straight between such rows; constant beyond."), Findings._size
    ),
    **{kind: Kind(fill, Findings._defect) for kind, fill in _DEFECTS.items()},
    "rust": Kind(N_("an iron member, or a joint as the member; amount lost from each face."), Findings._rust),
    "slip": Kind(
        N_("a joint as the member; amount; of a step, type: lifted, slid, sideways or sheared."),
        Findings._slip,
    ),
    N_("sag"): Kind(N_("a node as the member; amount, downwards; perhaps error."), Findings._movement),
    N_("spread"): Kind(N_("a node as the member; amount, outwards; perhaps error."), Findings._movement),
    N_("bow"): Kind(N_("amount at the member's middle, towards its bottom face."), Findings._of_member),
    N_("misfit"): Kind(
        N_("amount by which the member is too long, such as a rod's slack."), Findings._of_member
    ),
    N_("settlement"): Kind(N_("the support's node as the member; amount, downwards."), Findings._of_support),
    N_("shift"): Kind(N_("the support's node as the member; amount, to the right."), Findings._of_support),
    "grading": Kind(
        N_("species, rule, knot (0 for none), and slope or tangential slope; the rest as found.")
    ),
    "wave": Kind(N_("speed along the grain; moisture, if it is not 12 %.")),
    "core": Kind(N_("density; moisture, if it is not 12 %.")),
    "moisture": Kind(N_("moisture by the meter, and position. Over 20 % makes a damp stretch.")),
    "note": Kind(N_("note. In place of the member it may name a node, a joint, a zone or a defect.")),
}

"""A whole roof: trusses along the ridge, each with its own differences, purlins and common rafters."""

from collections import defaultdict
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Strict, Tag, model_validator

from solver.language import _
from solver.project.actions import Action, Load
from solver.project.decay import Zone
from solver.project.defects import Defect
from solver.project.evidence import Grading, Inspection, Measurement, Movement
from solver.project.fields import About, Model, Name, Note, Number, Positive, Sourced
from solver.project.frame import Member, Section, Support
from solver.project.instruments.records import Drilling, Logger
from solver.project.joints import Joint
from solver.project.materials import Material

MOST_TRUSSES = 60
MOST_PURLINS = 24
MOST_RAFTERS = 12  # kinds of them
CLOSEST = 0.2  # m, from truss to truss


class OwnLoads(Model):
    """What one truss makes of a typical action."""

    loads: Annotated[tuple[Load, ...], About("Loads")] = ()
    arrangements: Annotated[dict[Name, tuple[Load, ...]], About("Arrangements")] = {}


def _has_kind(value: Any) -> bool:
    return isinstance(value, Action) or (isinstance(value, dict) and "kind" in value)


_OwnAction = Annotated[
    Annotated[Action, Tag("(kind)")] | Annotated[OwnLoads, Tag("(loads)")],
    Discriminator(lambda value: "(kind)" if _has_kind(value) else "(loads)"),
]


class Truss(Model):
    """A named item replaces the typical truss's of that name, and None removes it. Readings add to its."""

    at: Annotated[Number, About("Along the ridge", "m")]
    nodes: Annotated[dict[Name, tuple[Number, Number] | None], About("Nodes", "m")] = {}
    supports: Annotated[dict[Name, Support | None], About("Supports")] = {}
    materials: Annotated[dict[Name, Material | None], About("Materials")] = {}
    sections: Annotated[dict[Name, Section | None], About("Sections")] = {}
    members: Annotated[dict[Name, Member | None], About("Members")] = {}
    actions: Annotated[dict[Name, _OwnAction | None], About("Actions")] = {}
    decay: Annotated[dict[Name, Zone | None], About("Decay")] = {}
    defects: Annotated[dict[Name, Defect | None], About("Defects")] = {}
    movements: Annotated[dict[Name, Movement | None], About("Measured movements")] = {}
    joints: Annotated[dict[Name, Joint | None], About("Joints")] = {}
    drillings: Annotated[dict[Name, Drilling | None], About("Drillings")] = {}
    loggers: Annotated[dict[Name, Logger | None], About("Loggers")] = {}
    inspections: Annotated[tuple[Inspection, ...], About("Inspections")] = ()
    measurements: Annotated[tuple[Measurement, ...], About("Measurements")] = ()
    gradings: Annotated[tuple[Grading, ...], About("Grading")] = ()
    note: Note = ""


# What a truss can have of its own: named items, and lists of readings.
DICT_COLLECTIONS = tuple(name for name, field in Truss.model_fields.items() if field.default == {})
LIST_COLLECTIONS = tuple(name for name, field in Truss.model_fields.items() if field.default == ())


_Bearing = Annotated[Number, Field(ge=10, le=1000)]
_Notch = Annotated[
    Number, Field(ge=0, le=500), About("Notch", "mm", "Cut from its underside at every bearing; 0 for none.")
]


class Purlin(Sourced):
    """Each bay is a timber of its own. Its zones and defects name it, and run along it from its beginning."""

    node: Annotated[Name, About("On node", refers="nodes")]
    section: Annotated[Name, About("Section", refers="sections")]
    material: Annotated[Name, About("Material", refers="materials")]
    continuous: Annotated[bool, About("Continuous", help="Else it is jointed on every truss.")] = False
    tilt: Annotated[
        Number,
        Field(ge=-90, le=90),
        About("Tilt", "°", "0 is upright. It leans the way that its slope falls."),
    ] = 0.0
    bearing: Annotated[_Bearing, About("Length on a gable", "mm", "On a truss it has the truss's width.")] = (
        100.0
    )
    notch: _Notch = 0.0
    on_wall: Annotated[
        bool, About("A wall plate", help="It lies on the wall, under the trusses, and spans only sideways.")
    ] = False
    anchored: Annotated[bool, About("Anchored to the walls", help="If not, uplift there is a warning.")] = (
        False
    )
    decay: Annotated[dict[Name, Zone], About("Decay")] = {}
    defects: Annotated[dict[Name, Defect], About("Defects")] = {}
    inspections: Annotated[tuple[Inspection, ...], About("Inspections")] = ()

    @model_validator(mode="after")
    def _lies_flat_on_a_wall(self) -> Self:
        if self.on_wall and (self.tilt or self.notch):
            raise ValueError(_("a wall plate lies flat on its wall: set its tilt and its notch to 0"))
        return self


class Rafters(Sourced):
    """Common rafters that are alike. Their zones and defects name them, and run up from the eaves."""

    section: Annotated[Name, About("Section", refers="sections")]
    material: Annotated[Name, About("Material", refers="materials")]
    spacing: Annotated[Number, Field(ge=0.1, le=3), About("Spacing", "m", "From centre to centre.")] = 0.6
    slope: Annotated[Literal["both", "left", "right"], About("On the slope")] = "both"
    continuous: Annotated[
        bool, About("Continuous", help="They run on over the purlins, and so load the inner ones more.")
    ] = True
    count: Annotated[
        Annotated[int, Strict(), Field(ge=1, le=3000)] | None,
        About("How many", help="On each slope; β takes the weakest. If empty, all along the roof."),
    ] = None
    distance: Annotated[
        Number,
        Field(ge=0),
        About("From a gable", "m", "Of the nearest of them, for drifts and corner winds."),
    ] = 0.0
    bearing: Annotated[_Bearing, About("Seat length", "mm", "On each purlin and wall plate.")] = 40.0
    notch: _Notch = 0.0
    battens: Annotated[
        Positive | None, About("Held sideways every", "m", "By battens or boards. If empty, at the purlins.")
    ] = None
    decay: Annotated[dict[Name, Zone], About("Decay")] = {}
    defects: Annotated[dict[Name, Defect], About("Defects")] = {}
    inspections: Annotated[tuple[Inspection, ...], About("Inspections")] = ()


class Ridge(Model):
    first_gable: Annotated[
        Number | None,
        About("First gable", "m", "Along the ridge. If empty, the roof ends at its first truss."),
    ] = None
    last_gable: Annotated[Number | None, About("Last gable", "m", "If empty, it ends at its last truss.")] = (
        None
    )
    sharing: Annotated[
        bool, About("Purlins share the load", help="Else each truss takes half of each of its bays.")
    ] = True
    batch: Annotated[
        Number,
        Field(ge=0, le=0.95),
        About("Common to the batch", help="The correlation of the timbers of one material. 0: independent."),
    ] = 0.0


def completed(data: dict[str, Any]) -> dict[str, Any]:
    """A file's short forms: a truss's action needs only loads; a part's findings may be at the top."""
    typical, trusses = _entries(data, "actions"), _entries(data, "trusses")
    for name, truss in trusses.items():
        own = {
            key: _differing(typical[key], action)
            for key, action in _entries(truss, "actions").items()
            if isinstance(action, dict) and isinstance(typical.get(key), dict)
        }
        if own:
            data = data | {"trusses": data["trusses"] | {name: truss | {"actions": truss["actions"] | own}}}
    return _with_readings(_with_findings(_with_findings(data, "purlins"), "rafters"))


def _with_readings(data: dict[str, Any]) -> dict[str, Any]:
    """A reading of a zone that the typical truss lacks goes to the part that has it: "rot", or "T2/rot"."""
    readings, typical = data.get("inspections"), _entries(data, "decay")
    if not _entries(data, "trusses") or not isinstance(readings, list):
        return data
    owners = defaultdict(list)
    for key in ("trusses", "purlins", "rafters"):
        for name, part in _entries(data, key).items():
            zones = (typical if key == "trusses" else {}) | _entries(part, "decay")
            if isinstance(part, dict) and isinstance(part.get("inspections", []), list):
                for zone in (zone for zone, entry in zones.items() if entry is not None):
                    for alias in {zone, f"{name}/{zone}"} - typical.keys():
                        owners[alias].append((key, name, zone))
    kept = []
    for reading in readings:
        named = reading.get("zone") if isinstance(reading, dict) else None
        if not isinstance(named, str) or named not in owners:
            kept.append(reading)
            continue
        (key, name, zone), *others = owners[named]
        if others:
            message = _("a reading names zone '{zone}', which several parts have: write it as '{example}'")
            raise ValueError(message.format(zone=named, example=f"{name}/{zone}"))
        part = data[key][name]
        own = [*part.get("inspections", []), reading | {"zone": zone}]
        data = data | {key: data[key] | {name: part | {"inspections": own}}}
    return data | {"inspections": kept}


def _with_findings(data: dict[str, Any], collection: str) -> dict[str, Any]:
    members = _entries(data, "members")  # one of the same name keeps its own
    for name, purlin in _entries(data, collection).items():
        for key in ("decay", "defects") if isinstance(purlin, dict) and name not in members else ():
            found = _entries(data, key)
            if own := {
                at: one for at, one in found.items() if isinstance(one, dict) and one.get("member") == name
            }:
                purlin = purlin | {key: _entries(purlin, key) | own}
                others = {at: one for at, one in found.items() if at not in own}
                data = data | {key: others, collection: data[collection] | {name: purlin}}
    return data


def _entries(data: Any, key: str) -> dict[str, Any]:
    return data[key] if isinstance(data, dict) and isinstance(data.get(key), dict) else {}


def _differing(typical: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Its loads alone, if all else is as typical: it then follows any change of that."""
    loads = {key: value for key, value in own.items() if key in OwnLoads.model_fields}
    typical = {key: value for key, value in typical.items() if key not in OwnLoads.model_fields}
    return loads if typical | own == typical | loads else typical | own

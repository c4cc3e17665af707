"""A whole roof in one step: from one truss, or from a project for each."""

import math
from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from typing import Annotated, Any

from pydantic import Field

from solver.errors import InputError
from solver.language import _, joined, listed
from solver.project.each_truss import truss_project, with_truss
from solver.project.edits import put, revised, unused_name
from solver.project.fields import About, Model, Name, Number
from solver.project.file import FilePath
from solver.project.frame import Section
from solver.project.messages import parse_attributes
from solver.project.model import TOLERANCE, Project
from solver.project.parts.arranging import USUAL_SPACING, add_purlin, arranged, names_taken
from solver.project.parts.gathering import NO_FINDINGS, gathered, load_trusses, with_work
from solver.project.parts.typical import with_typical
from solver.project.trusses import CLOSEST, MOST_TRUSSES, Purlin, Rafters, Ridge, Truss
from solver.structure.roof_loads.outline import between_purlins, roof_outline

BATCH = 0.3  # an assumption: no measured value is known for the timbers of one old roof
_PLATE, _RAFTER = (160.0, 120.0), (80.0, 100.0)  # mm, until they are measured

_Size = Annotated[Number, Field(ge=20, le=2000)]
_Count = Annotated[int, Field(ge=1, le=MOST_TRUSSES)]


class NewRoof(Model):
    trusses: Annotated[_Count, About("Trusses", help="How many there are.")] = 5
    spacing: Annotated[
        Number | None, Field(ge=CLOSEST, le=30), About("Spacing", "m", "If empty, that of the roof loads.")
    ] = None
    gables: Annotated[
        Number | None,
        Field(ge=0, le=30),
        About("End bays", "m", "To each gable wall. If empty, the spacing. 0: the roof ends at a truss."),
    ] = None
    surveyed: Annotated[
        _Count | None,
        About(
            "This truss is no.",
            help="Its rot, defects, readings and repairs stay with that truss. If empty, all have them.",
        ),
    ] = None
    purlins: Annotated[tuple[Name, ...] | None, About("Purlins on nodes")] = None  # None: `purlin_nodes`
    width: Annotated[_Size, About("Width", "mm")] = 160.0
    depth: Annotated[_Size, About("Depth", "mm")] = 220.0
    continuous: Annotated[bool, About("Continuous", help="Else they are jointed on every truss.")] = False
    tilted: Annotated[bool, About("Square to the slope", help="Else they stand upright.")] = False
    first_rules: Annotated[
        bool,
        About("The first file's settings stand for all", help="Its years, target, snow, wind and covering."),
    ] = False


def make_roof(source: Project | Iterable[FilePath], **choices: Any) -> Project:
    """A whole roof from one truss, or from the files of its trusses in their order along the ridge.

    `choices` are the fields of `NewRoof`.
    """
    wanted = parse_attributes(NewRoof, choices)
    return new_roof(source if isinstance(source, Project) else load_trusses(source), wanted)


def new_roof(source: Project | Mapping[str, Project], wanted: NewRoof) -> Project:
    """`source` is the typical truss, or each truss by its name."""
    trusses = [source] * wanted.trusses if isinstance(source, Project) else list(source.values())
    if any(one.trusses or not one.members for one in trusses):
        raise InputError(_("a roof is made from single trusses: draw one, or start from a template"))
    # The wider of two, so that no truss carries less than it did by itself.
    widths = [wanted.spacing or (one.roof.spacing if one.roof else USUAL_SPACING) for one in trusses]
    first, last = (widths[end] if wanted.gables is None else wanted.gables for end in (0, -1))
    places = [round(at, 6) for at in accumulate(map(max, pairwise(widths)), initial=first)]
    if isinstance(source, Project):
        roof = _repeated(source, places, wanted.surveyed)
    else:
        roof = gathered(source, places, wanted.first_rules)
    gables = {"first_gable": 0.0, "last_gable": round(places[-1] + last, 6)} if first else {}
    roof = arranged(roof.model_copy(update={"ridge": (ridge := Ridge(batch=BATCH, **gables))}), ridge=ridge)
    nodes = list(purlin_nodes(roof)) if wanted.purlins is None else wanted.purlins
    if not nodes or (len(places) == 1 and not gables):
        return roof
    roof, section = _with_section(roof, "purlins", wanted.width, wanted.depth)
    for node in dict.fromkeys(nodes):
        roof = add_purlin(roof, _purlin(roof, node, section, wanted))
    return held_by_purlins(roof)


def purlin_nodes(truss: Project) -> dict[str, float]:
    """The nodes under the covering but for the eaves, from left to right, each with the pitch there."""
    try:
        outline = roof_outline(truss)
    except InputError:
        return {}
    found = {}
    for node, (x, y) in sorted(truss.nodes.items(), key=lambda entry: entry[1]):
        on = [one for one in outline.slopes if one.passes(x, y)]
        is_eaves = any(abs(x - one.eaves) <= TOLERANCE for one in on) and len(on) == 1
        if on and not is_eaves and node not in truss.supports:
            found[node] = round(on[0].pitch, 1) if len(on) == 1 else 0.0
    return found


def another_purlin(roof: Project) -> Project:
    """Like the last one, on the next node that has none."""
    nodes, taken = purlin_nodes(roof), [purlin.node for purlin in roof.purlins.values()]
    node = next((node for node in (*nodes, *roof.nodes) if node not in taken), None)
    if node is None:
        raise InputError(_("every node has a purlin: add a node to the trusses first"))
    if last := next((one for one in reversed(roof.purlins.values()) if not one.on_wall), None):
        wanted = NewRoof(continuous=last.continuous, tilted=any(one.tilt for one in roof.purlins.values()))
        return add_purlin(roof, revised(_purlin(roof, node, last.section, wanted), material=last.material))
    wanted = NewRoof()
    roof, section = _with_section(roof, "purlins", wanted.width, wanted.depth)
    return add_purlin(roof, _purlin(roof, node, section, wanted))


def with_wall_plates(roof: Project) -> Project:
    """One under each of the eaves that has none."""
    ends = roof_outline(roof).left, roof_outline(roof).right
    near = {min(roof.supports, key=lambda node: abs(roof.nodes[node][0] - x), default="") for x in ends}
    if not (nodes := sorted(near - {"", *(purlin.node for purlin in roof.purlins.values())})):
        raise InputError(_("no support at the eaves lacks a wall plate"))
    roof, section = _with_section(roof, "wall plates", *_PLATE)
    for node in nodes:
        roof = add_purlin(roof, revised(_purlin(roof, node, section, NewRoof()), on_wall=True))
    return roof


def with_rafters(roof: Project) -> Project:
    """Common rafters on both slopes, of an assumed size and the principal rafters' material."""
    if not (material := roof.members[roof_outline(roof).members[0]].material):
        raise InputError(_("the principal rafters have no material: give them one first"))
    roof, section = _with_section(roof, "common rafters", *_RAFTER)
    rafters = Rafters(section=section, material=material, origin="assumed")
    return put(roof, "rafters", unused_name("common rafters", names_taken(roof)), rafters)


def assumed(source: Project, roof: Project) -> str:
    """What `new_roof` has taken for granted, in sentences. `source` is a truss that it was made from."""
    text = _("The timbers of one material are taken to be correlated by {batch:g}.", batch=roof.ridge.batch)
    members = {name: one for name, one in roof.members.items() if name in source.members}
    if longer := [name for name, one in members.items() if one.buckling != source.members[name].buckling]:
        message = _("Out of the plane, {names} now buckle from purlin to purlin.")
        return joined(text, message.format(names=listed(longer)))
    return text


def _with_section(roof: Project, stem: str, width: float, depth: float) -> tuple[Project, str]:
    name, size = unused_name(stem, roof.sections), Section(width=width, depth=depth, origin="assumed")
    return with_typical(roof, put(roof, "sections", name, size)), name


def _repeated(truss: Project, places: list[float], surveyed: int | None) -> Project:
    roof = revised(truss, trusses={f"T{number}": Truss(at=at) for number, at in enumerate(places, 1)})
    if surveyed is None:
        return roof
    if (name := f"T{surveyed}") not in roof.trusses:
        raise InputError(
            _("there is no truss no. {number}: give 1 to {count}", number=surveyed, count=len(places))
        )
    roof = with_truss(revised(roof, **NO_FINDINGS, proof_loads=()), name, truss)
    return with_work(roof, {name: truss})


def _purlin(roof: Project, node: str, section: str, wanted: NewRoof) -> Purlin:
    materials = [one.material for one in roof.members.values() if node in one.nodes and one.material]
    if not materials:
        message = _(
            "no member with a material reaches node '{node}': choose another for the purlin", node=node
        )
        raise InputError(message, [("nodes", node)])
    timber = next((name for name in materials if roof.materials[name].product != "steel"), materials[0])
    tilt = purlin_nodes(roof).get(node, 0.0) if wanted.tilted else 0.0
    return Purlin(node=node, section=section, material=timber, continuous=wanted.continuous, tilt=tilt)


def held_by_purlins(roof: Project) -> Project:
    """A rafter that was taken to be held more closely than its purlins lie would be flattered."""
    held = {purlin.node for purlin in roof.purlins.values()}

    def lengthened(truss: Project) -> Project:
        members = dict(truss.members)
        for name, (given, length) in between_purlins(truss, held).items() if purlin_nodes(truss) else ():
            if given < (free := math.ceil(1000 * length - 1e-6) / 1000) - TOLERANCE:
                buckling = revised(members[name].buckling, out_of_plane=free)
                members[name] = revised(members[name], buckling=buckling)
        return revised(truss, members=members)

    roof = with_typical(roof, lengthened(roof))
    for name in (name for name, truss in roof.trusses.items() if truss.members or truss.nodes):
        roof = with_truss(roof, name, lengthened(truss_project(roof, name)))
    return roof

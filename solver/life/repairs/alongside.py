"""A sister or a flitch plate, bolted to the old timber at intervals so that the two share its load."""

import math
from itertools import pairwise

from solver.errors import InputError
from solver.language import _
from solver.life.repairs import timber
from solver.life.repairs.bolting import SLOT_PLAY, Overlap, Ply
from solver.life.repairs.details import Stitching, Stretch
from solver.life.repairs.site import PLANES, RepairDraft
from solver.project.defects import Mortise
from solver.project.frame import Member, Section
from solver.project.quantity import mean_of
from solver.project.repairs import Flitch, Sister
from solver.structure.mesh import Mesh

_NEAR = 0.1  # m; bolts that close to a node are at it
_HELD = 0.05  # m: the buckling length of a plate between the cheeks of its slot


def add_sister(site: RepairDraft, name: str, work: Sister) -> str:
    """Adds the repair `name` to `site`, and returns the assumptions to tell the user."""
    old = timber.ply_of(site, work.member, site.stretch(work))
    material = site.project.materials[work.material] if work.material else old.material
    overlap = Overlap("sister", old, Ply(work.width, work.depth or old.depth, material))
    return _bolt_alongside(site, name, work, overlap)[2] + _(
        ". The twist from lying on one side is not checked"
    )


def add_flitch(site: RepairDraft, name: str, work: Flitch) -> str:
    """Adds the repair `name` to `site`, and returns the assumptions to tell the user."""
    if any(timber.bridged(site, work)):
        return timber.plates(site, name, work)
    if work.bolts:
        raise InputError(_("in sound timber its bolts are sized from the forces: leave 'bolts' out"))
    overlap = timber.overlap_of(site, work)
    plate, (begin, end), text = _bolt_alongside(site, name, work, overlap)
    slot = Mortise(kind="mortise", member=work.member, begin=begin, end=end, width=work.thickness + SLOT_PLAY)
    site.add("defects", f"{name}: slot", slot)
    # The timber keeps the plate straight, and so buckles sideways under the thrust of both.
    old, new = (mean_of(ply.material.properties()["E"]) * ply.thickness * ply.depth for ply in overlap[1:])
    lengths = vars(site.project.members[work.member].buckling)
    longer = lengths["out_of_plane"] * math.sqrt(1 + new / old)
    site.revise("members", work.member, buckling=lengths | {"out_of_plane": longer})
    site.revise("members", plate, buckling=lengths | {"out_of_plane": _HELD})
    return text + _(". The timber loses the slot, and keeps the plate from buckling sideways")


def _bolt_alongside(
    site: RepairDraft, name: str, work: Sister | Flitch, overlap: Overlap
) -> tuple[str, Stretch, str]:
    """The new piece stops a depth short of the member's ends, so that no load passes by their joints.

    Returns the new member's name, its extent along the old one in m, and the assumptions.
    """
    member, (begin, end), project = work.member, site.stretch(work), site.project
    clear = max(1e-3 * overlap.old.depth, 2 * _NEAR)
    begin, end = max(begin, clear), min(end, project.length(member) - clear)
    if end - begin < 4 * _NEAR or overlap.old.is_steel:
        message = _("it needs 0.4 m of timber at least, clear of the member's ends: correct 'from' and 'to'")
        raise InputError(message)
    zones = {zone: project.extent(one) for zone, one in project.decay.items() if one.member == member}
    covered = [zone for zone, (near, far) in zones.items() if near < end and far > begin]
    timber.require_dry(site, covered, work.year)
    site.fix_buckling_lengths(Mesh(project), member, PLANES)
    fixed = [begin, *(at for at in project.stations(member) if begin + _NEAR < at < end - _NEAR), end]
    places = [begin]
    for near, far in pairwise(fixed):
        count = math.ceil((far - near) / work.pitch - 1e-9)
        places += [near + (far - near) * step / count for step in range(1, count + 1)]
    nodes = tuple(dict.fromkeys(site.node_on(member, at, f"{name}: bolts", _NEAR) for at in places))
    new = Member(
        nodes=nodes,
        section=site.add("sections", name, Section(width=overlap.new.thickness, depth=overlap.new.depth)),
        material=site.add("materials", name, overlap.new.material),
        buckling=site.project.members[member].buckling,
    )
    piece = site.add("members", name, new)
    site.details.append(Stitching(name, piece, overlap, member, tuple(site.project.stations(piece))))
    text = _(
        "from {begin:.2f} to {end:.2f} m, '{member}' must be jacked until the new piece takes its share of "
        "the weight already there. Its bolts are taken not to slip; they are not in β. A failure of the "
        "old timber still counts as failure"
    )
    return piece, (begin, end), text.format(begin=begin, end=end, member=member)

"""Work on decayed timber. Each function changes the site, and returns what it has assumed."""

import dataclasses
import math

from solver.errors import InputError
from solver.language import _, listed, ngettext
from solver.life.repairs.bolting import SLOT_PLAY, BoltGroup, Overlap, Ply
from solver.life.repairs.details import Bridge, Stretch
from solver.life.repairs.site import RepairDraft, seats
from solver.project.actions import LineLoad
from solver.project.decay import Face, Side, Zone
from solver.project.defects import Scarf
from solver.project.edits import revised
from solver.project.frame import Member
from solver.project.geometry import size_at
from solver.project.model import TOLERANCE, Project
from solver.project.quantity import mean_of
from solver.project.repairs import Dry, Flitch, Plates, Replace, Splice
from solver.structure import checks
from solver.structure.at_means.analysis import analyse_frame
from solver.structure.decay import fronts
from solver.structure.frame import Frame
from solver.structure.loading import GRAVITY

SCARF_DEPTHS = 2.0  # a scarf's length, in depths of the member, unless its bolts are given
_CLAMPED = 0.5  # a plate's buckling length over the decayed stretch: bolts hold both its ends
_SLIGHT = 0.01  # kN
_LEAST_SHARE = 0.05
_FAULTS = ("wane", "fissure", "scarf", "rust")  # these go with the old timber; cuts and damp come again
_BRIDGED = ("fissure", "scarf", "notch", "mortise")


def dry(site: RepairDraft, _name: str, work: Dry) -> str:
    if not site.before.decay:
        raise InputError(_("there is no decay zone to dry: remove the repair"))
    stop = work.year + work.drying
    for name, zone in site.project.decay.items():
        is_meant = work.zone in (None, name) and site.holds(("decay", name))
        if is_meant and (zone.stop is None or zone.stop > stop):
            site.revise("decay", name, stop=stop)
    where = _("in zone '{zone}'", zone=work.zone) if work.zone else _("in every zone")
    message = _("the rot {where} goes on until {stop} and never starts again; what is lost stays lost")
    return message.format(where=where, stop=stop)


def replace(site: RepairDraft, _name: str, work: Replace) -> str:
    name, project = work.member, site.project
    for one in (name, *(twin for twin, timber in project.layout.sideways.items() if timber == name)):
        old = project.members[one]
        kept = {key: getattr(old, key) for key in ("nodes", "ends", "buckling", "carries")}
        new = Member(section=work.section or old.section, material=work.material or old.material, **kept)
        site.put("members", one, new)
        site.renewed["members", one] = work.year
    for key in ("measurements", "gradings"):
        site.change(**{key: tuple(one for one in getattr(project, key) if one.member != name)})
    site.details = [one for one in site.details if one.member != name]
    rot = _renew(site, [zone for zone, one in project.decay.items() if one.member == name], work.year)
    message = _(
        "'{member}' is a new piece of '{material}', with no credit for the old one's tests or service. Its "
        "joints are made as before, with the old steel"
    ).format(member=name, material=new.material)
    if old.stations:
        message += _(". It has the size of section '{section}' throughout", section=new.section)
    return message + _cut_out(site, name, (0.0, project.length(name))) + rot


def splice(site: RepairDraft, name: str, work: Splice) -> str:
    member, (begin, end), length = work.member, site.stretch(work), site.project.length(work.member)
    if begin <= TOLERANCE and end >= length - TOLERANCE:
        raise InputError(_("it takes in the whole member: give 'from' and 'to', or use the kind 'replace'"))
    whole = ply_of(site, member, (begin, end))
    half = whole._replace(thickness=whole.thickness / 2)
    scarf = Overlap("scarf", half, half)
    bridge = Bridge(name, member, scarf, (begin, end), length, (0.0, length), work.bolts, work.efficiency)
    if work.fish and work.bolts:
        bridge = dataclasses.replace(bridge, overlap=scarf.fished(work.fish))
        for place in _clipped(bridge, 1e-3 * _group(bridge).length):
            _weigh(site, member, bridge.overlap.new, place)
    elif work.fish:
        raise InputError(_("fish plates need their 'bolts': give both, or neither"))
    depth = size_at(site.project, member, end)[1]
    lap = 1e-3 * (_group(bridge).length if work.bolts else SCARF_DEPTHS * depth)
    rot = _renew(site, zones_within(site.project, member, begin, end, lap), work.year)
    text = _("{begin:g} to {end:.4g} m of '{member}' is new timber as large and as strong as the old")
    text = text.format(begin=begin, end=end, member=member) + _cut_out(site, member, (begin, end))
    site.details.append(bridge)
    if work.bolts:
        return f"{text}. {_bolted(site, bridge)}{rot}"
    for place in _clipped(bridge, lap):
        _narrow(site, f"{name}: scarf", member, place, work.efficiency, work.year)
    message = _(
        "The scarf, {lap:.2f} m long, must be designed for {share:.0f} % of the sound member's resistance"
    )
    return f"{text}. {message.format(lap=lap, share=100 * work.efficiency)}{rot}"


def plates(site: RepairDraft, name: str, work: Plates | Flitch) -> str:
    member, (begin, end), project = work.member, site.stretch(work), site.project
    zones, defects = bridged(site, work)
    _require_bridgeable(site, zones, defects, work.year)
    faults = [*(project.decay[zone] for zone in zones), *(project.defects[defect] for defect in defects)]
    edges = [edge for fault in faults for edge in project.extent(fault)]
    gap, overlap = (min(edges), max(edges)), overlap_of(site, work)
    own = _share_of_plates(site, member, overlap, gap)
    if own < _LEAST_SHARE:
        message = _("the plates have only {share:.1f} % of the member's resistance: thicken them")
        raise InputError(message.format(share=100 * own))
    site.drop("decay", *zones)
    site.drop("defects", *defects)
    bridge = Bridge(
        name, member, overlap, gap, project.length(member), (begin, end), work.bolts, work.efficiency
    )
    site.details.append(bridge)
    _weigh(site, member, overlap.new, (begin, end))
    text = _(
        "the plates alone carry all load from {begin:g} to {end:.4g} m of '{member}', without composite "
        "action. They have {share:.0f} % of the sound member's resistance"
    ).format(begin=begin, end=end, member=member, share=100 * own)
    if work.bolts:
        _narrow(site, name, member, gap, own, work.year)
        return f"{text}. {_bolted(site, bridge)}"
    _narrow(site, name, member, (begin, end), min(own, work.efficiency), work.year)
    bolts = _(", and their bolts must be designed for {share:.0f} %; the smaller counts")
    return text + bolts.format(share=100 * work.efficiency)


def bridged(site: RepairDraft, work: Plates | Flitch) -> tuple[list[str], list[str]]:
    """The zones and the defects that lie within the plates."""
    project, (begin, end) = site.project, site.stretch(work)
    defects = [
        name
        for name, one in project.defects.items()
        if one.member == work.member and one.kind in _BRIDGED and ("defects", name) not in site.made
        if begin - TOLERANCE <= one.begin and project.extent(one)[1] <= end + TOLERANCE
    ]
    return zones_within(project, work.member, begin, end, 0.0), defects


def ply_of(site: RepairDraft, member: str, stretch: Stretch) -> Ply:
    """Its least sizes along that stretch. A round timber counts as the square within it."""
    project = site.project
    places = [one.at for one in project.members[member].stations if stretch[0] < one.at < stretch[1]]
    width, depth = map(min, zip(*(size_at(project, member, at) for at in (*stretch, *places)), strict=True))
    fill = math.sqrt(0.5) if project.sections[project.members[member].section or ""].is_round else 1.0
    return Ply(fill * width, fill * depth, site.material_of(member))


def overlap_of(site: RepairDraft, work: Plates | Flitch) -> Overlap:
    old = ply_of(site, work.member, stretch := site.stretch(work))
    depth = work.depth or size_at(site.project, work.member, sum(stretch) / 2)[1]
    if isinstance(work, Plates):
        material = site.project.materials[work.material] if work.material else old.material
        return Overlap("plates", old, Ply(2 * work.thickness, depth, material))
    if 3 * (slot := work.thickness + SLOT_PLAY) > old.thickness or depth > 1.5 * old.depth:
        message = _("the plate is too large for a slot in '{member}': make it smaller, or use side plates")
        raise InputError(message.format(member=work.member))
    cheeks = old._replace(thickness=old.thickness - slot)
    return Overlap("flitch", cheeks, Ply(work.thickness, depth, site.steel(work.material)))


def is_growing(zone: Zone, year: int) -> bool:
    has_rate = any(mean_of(front.progress.effective_rate) > 0 for front in fronts(zone))
    return has_rate and (zone.stop is None or zone.stop > year)


def zones_within(project: Project, member: str, begin: float, end: float, lap: float) -> list[str]:
    """Work must end in sound timber: part of a zone cannot be mended."""
    inside = []
    for name, zone in project.decay.items():
        near, far = project.extent(zone)
        if zone.member == member and near < end + lap - TOLERANCE and far > begin - lap + TOLERANCE:
            if near < begin - TOLERANCE or far > end + TOLERANCE:
                message = _(
                    "it ends in or at zone '{name}', which runs from {near:g} to {far:.4g} m: carry it past "
                    "the zone, into sound timber"
                )
                raise InputError(message.format(name=name, near=near, far=far))
            inside.append(name)
    return inside


def require_dry(site: RepairDraft, zones: list[str], year: int) -> None:
    for name in zones:
        if is_growing(site.project.decay[name], year) and site.project.decay[name].stop is None:
            message = _(
                "zone '{name}' is still wet, and would rot the new work and loosen its bolts: add a repair "
                "that stops the water, in the same year or sooner"
            )
            raise InputError(message.format(name=name))


def _renew(site: RepairDraft, zones: list[str], year: int) -> str:
    """New timber in a wet place rots at once, as fast as the old: a zone keeps its name and its draws."""
    wet = []
    for name in zones:
        zone = site.project.decay[name]
        if site.project.start_of(zone) > year:
            continue
        if not is_growing(zone, year):
            site.drop("decay", name)
            continue
        faces = {side: revised(face, depth=None, lag=0.0) for side, face in zone.faces.items()}
        core = zone.core and revised(zone.core, width=0.0, depth=0.0, lag=0.0)
        site.revise("decay", name, start=year, faces=faces, core=core)
        if zone.stop is None:
            wet.append(name)
    text = _(". The water still gets in at {zones}, so the new timber rots too", zones=listed(wet))
    return text if wet else ""


def _cut_out(site: RepairDraft, member: str, stretch: Stretch) -> str:
    """What lies outside the stretch is left of each fault."""
    gone, kept = [], []
    for name, defect in site.project.defects.items():
        near, far = site.project.extent(defect)
        if defect.member != member or min(far, stretch[1]) - max(near, stretch[0]) < TOLERANCE:
            continue
        if defect.kind not in _FAULTS:
            kept.append(name)
            continue
        site.drop("defects", name)
        if ("defects", name) not in site.made:
            gone.append(name)
        for begin, end in ((near, stretch[0]), (stretch[1], far)):
            if end - begin > TOLERANCE:
                rest = revised(defect, begin=begin, end=end)
                site.add("defects", f"{name.removeprefix(f'{site.part}/')} (rest)", rest)
    text = _(". The new timber is free of {names}", names=listed(gone)) if gone else ""
    return text + _(". It has {names} as before", names=listed(kept)) if kept else text


def _narrow(site: RepairDraft, name: str, member: str, place: Stretch, share: float, year: int) -> None:
    """Taking width from both sides lowers every resistance alike, and leaves the axis where it is."""
    if share < 1:
        width = max(size_at(site.project, member, at)[0] for at in place)
        faces: dict[Side, Face] = dict.fromkeys(("front", "back"), Face(depth=width * (1 - share) / 2))
        site.add("decay", name, Zone(member=member, begin=place[0], end=place[1], start=year, faces=faces))


def _weigh(site: RepairDraft, member: str, ply: Ply, place: Stretch) -> None:
    weight = 1e-9 * GRAVITY * ply.thickness * ply.depth * mean_of(ply.material.properties()["density"])
    site.weigh(LineLoad(member=member, q=weight, begin=place[0], end=place[1]))


def _clipped(bridge: Bridge, length: float) -> list[Stretch]:
    """What lies on the member of its groups, which are so many m long."""
    return [(max(near, 0.0), min(far, bridge.length)) for near, far in bridge.groups(length)]


def _group(bridge: Bridge) -> BoltGroup:
    assert bridge.bolts
    group = BoltGroup(bridge.overlap, bridge.bolts)
    if bridge.overlap.old.is_steel:
        message = _("'{member}' is steel, and these bolts are for timber: leave them out")
        raise InputError(message.format(member=bridge.member))
    if not group.fits:
        message = ngettext(
            "{count} row of {d:g} mm bolts comes too near the edges: use thinner ones",
            "{count} rows of {d:g} mm bolts come too near each other or the edges: use fewer, or thinner",
            bridge.bolts.rows,
            d=bridge.bolts.d,
        )
        raise InputError(message)
    return group


def _bolted(site: RepairDraft, bridge: Bridge) -> str:
    """Each group becomes a scarf, with the share of the timber's resistance that its weakest mode has."""
    group, project = _group(bridge), site.project
    length, shares = 1e-3 * group.length, dict.fromkeys(("bending", "tension"), 1.0)
    if not bridge.has_room(length, bridge.room):
        message = _(
            "its bolts need {length:.2f} m of sound timber beside each cut: correct 'from' and 'to', or set "
            "them closer"
        )
        raise InputError(message.format(length=length))
    for near, far in bridge.groups(length):
        shares = group.shares(*size_at(project, bridge.member, (near + far) / 2))
        if min(shares.values()) < 0.01:
            raise InputError(_("its bolts have less than 1 % of the member's resistance: add more"))
        place = {"member": bridge.member, "begin": max(near, 0.0), "end": min(far, bridge.length)}
        scarf = Scarf.model_validate({"kind": "scarf"} | place | shares)
        site.add("defects", f"{bridge.repair}: bolts", scarf)
    message = _(
        "Each group of bolts, {length:.2f} m long, has {bending:.0f} % of the sound member's resistance in "
        "bending and {tension:.0f} % in tension. In β they scatter as the timber does"
    )
    return message.format(length=length, bending=100 * shares["bending"], tension=100 * shares["tension"])


def _require_bridgeable(site: RepairDraft, zones: list[str], defects: list[str], year: int) -> None:
    if not zones and not defects:
        message = _("plates bridge decay or a defect, and no zone lies within them: correct 'from' and 'to'")
        raise InputError(message)
    require_dry(site, zones, year)
    for joint, seat in seats(site.project).items():
        if reached := [zone for part in seat.parts.values() for zone in part.zones if zone in zones]:
            message = _("zone '{zone}' reaches joint '{joint}', which plates do not mend: replace the end")
            raise InputError(message.format(zone=reached[0], joint=joint))


def _share_of_plates(site: RepairDraft, member: str, overlap: Overlap, gap: Stretch) -> float:
    """The least ratio of the plates' resistance to the sound member's, at 5 % fractiles."""
    old, plate, new = overlap.old.values, overlap.new, overlap.new.values
    width, height = size_at(site.project, member, sum(gap) / 2)
    area, lever = plate.thickness * plate.depth / (width * height), plate.depth / height
    ratio = {key: area * new[key] / old[key] for key in old}
    shares = [ratio["ft0"], ratio["fv"], ratio["fm"] * lever, ratio["E"] * lever**2, ratio["fc0"]]
    if analyse_frame(Frame(site.project)).members[member].n_min < -_SLIGHT:
        thickness = plate.thickness / (2 if overlap.kind == "plates" else 1)
        length = 1e3 * _CLAMPED * (gap[1] - gap[0])
        slenderness = checks.relative_slenderness(length, thickness**2 / 12, new["fc0"], new["E"])
        shares[-1] *= checks.buckling_factor(slenderness, *checks.BUCKLING_CURVES[plate.material.product])
    return float(min(shares))

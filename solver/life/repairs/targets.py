"""Where a repair is done in a whole roof: in which trusses and purlins, and on which of their items."""

import math
import re
from collections.abc import Iterator

from solver.errors import InputError
from solver.language import _, suggestion
from solver.project.by_part import members_in
from solver.project.messages import singular
from solver.project.model import TOLERANCE, Project
from solver.project.references import references, renamed
from solver.project.repairs import Along, AnyRepair, Dry, NewMember, Replace

_OWNED = ("members", "nodes", "decay", "joints")


def targets(asked: Project, frame: Project, repair: AnyRepair) -> list[tuple[str, AnyRepair]]:
    """Each truss or purlin, with the repair by the names of the unfolded `frame`; "" is all at once."""
    if not asked.trusses:
        return [("", repair)]
    named = [(use.collection, use.name) for use in references(repair)]
    owned, part_of = [item for item in named if item[0] in _OWNED], frame.layout.part_of
    if isinstance(repair, Replace | Along) and repair.member in asked.purlins | asked.rafters:
        found = list(_in_bays(frame, repair))
    elif isinstance(repair, Dry) and repair.zone:
        # A purlin's zone has a piece in each bay.
        pattern = re.compile(rf"(.+/)?{re.escape(repair.zone)}( \(\d+\))?")
        zones = [zone for zone in frame.decay if pattern.fullmatch(zone)]
        found = [(part_of["decay", zone], repair.model_copy(update={"zone": zone})) for zone in zones]
    elif owned or isinstance(repair, NewMember):
        parts = {part_of[item] for item in owned if item in part_of} or asked.trusses
        found = [(part, _within(frame, part, repair)) for part in sorted(parts)]
    else:
        found = [(repair.truss or "", repair)]
    found = [(part, one) for part, one in found if repair.truss in (None, part) and not _lacking(frame, one)]
    if not found:
        collection, name = (_lacking(asked, repair) or owned or named)[0]
        message = _("the roof has no {kind} '{name}' there{hint}: correct the name, or the truss")
        hint = suggestion(name, getattr(asked, collection) | getattr(frame, collection))
        raise InputError(message.format(kind=_(singular(collection)), name=name, hint=hint))
    return found


def _within(frame: Project, part: str, repair: AnyRepair) -> AnyRepair:
    def name_in(collection: str, name: str) -> str:
        return f"{part}/{name}" if f"{part}/{name}" in getattr(frame, collection) else name

    own: AnyRepair = renamed(repair, name_in)
    return own


def _lacking(project: Project, repair: AnyRepair) -> list[tuple[str, str]]:
    uses = (use for use in references(repair) if use.collection != "trusses")
    return [(use.collection, use.name) for use in uses if use.name not in getattr(project, use.collection)]


def _in_bays(frame: Project, repair: Replace | Along) -> Iterator[tuple[str, AnyRepair]]:
    """A purlin or rafter is replaced in every bay. A stretch counts from its beginning, within one bay."""
    layout, purlin = frame.layout, repair.member
    bays = [one for one in members_in(frame, purlin) if one not in layout.sideways]
    firsts, lasts = ({frame.members[bay].nodes[end] for bay in bays} for end in (0, -1))
    far, is_found = 0.0, False
    for bay in bays:
        first, last = frame.members[bay].nodes
        near = far if first in lasts else 0.0  # rafters begin again on each slope
        far, changes = near + frame.length(bay), dict[str, object](member=bay)
        if isinstance(repair, Along):
            end = (math.inf if last in firsts else far) if repair.end is None else repair.end
            if repair.begin < near - TOLERANCE or end > far + TOLERANCE:
                continue
            changes |= {"begin": max(repair.begin - near, 0.0), "end": end - near}
        is_found = True
        yield purlin, repair.model_copy(update=changes)  # type: ignore[misc]
    if not is_found:
        raise InputError(_("work on '{name}' must lie within one bay: correct 'from' and 'to'", name=purlin))

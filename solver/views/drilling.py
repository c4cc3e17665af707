"""A drill's profile with its marks, and what the model takes from it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.formats import NONE, Cell, number, numbers
from solver.language import _, listed
from solver.project.instruments.marks import SOFT, friction
from solver.project.instruments.records import STEP, Drilling, values_of
from solver.project.model import Project
from solver.structure.instruments.adoption import zones_at
from solver.structure.instruments.doubts import unmodelled
from solver.structure.instruments.losses import Losses, losses_of, year_of
from solver.studies.instruments import DrillResult, drill_notices
from solver.views.model import Block, Bullets, Callout, Chart, Facts, Series, View

DIP_COLOURS = {"soft": 4, "voids": 1}
END_COLOUR = 2


def drill_view(result: DrillResult) -> View:
    view, curves = drilling_view(result.drilling, result.project, result.name), result.curves
    stored: list[tuple[str, Cell]] = [
        (_("Points"), number(len(curves.drill), 0)),
        (_("Length, mm"), number(curves.length, 1)),
        (_("Largest resistance, {unit}", unit=_(curves.unit)), number(curves.drill.max())),
        (_("Mean resistance, {unit}", unit=_(curves.unit)), number(curves.drill.mean())),
    ]
    return replace(
        view, blocks=[Facts(stored), *view.blocks, Bullets(result.adopted)], notices=result.notices
    )


def drilling_view(drilling: Drilling, project: Project | None = None, name: str = "") -> View:
    """Of a `drilling` by itself, or of the one of this `name` in a `project`."""
    losses = losses_of(project, drilling) if project else None
    blocks: list[Block] = [profile_chart(drilling), Facts(list(_facts(drilling, project, losses)))]
    return View(_verdict(drilling, project, losses), blocks, drill_notices(drilling, project, name), name)


def profile_chart(drilling: Drilling, with_marks: bool = True) -> Chart:
    curve, feed = values_of(drilling.curve), values_of(drilling.feed)
    path = STEP * (np.arange(len(curve) + len(feed)) + 0.5)
    series = [Series(_("Feed"), path[: len(feed)], feed, 5)] * bool(feed.any())
    series.append(Series(_("Drilling"), path[: len(curve)], curve))
    if drilling.entry is not None:
        ends, line = np.array([drilling.entry, drilling.end]), friction(drilling)[[0, -1]]
        series.append(Series(_("Friction"), ends, line, 6, "dashed"))
        if drilling.sound:
            series.append(Series(_("Soft below"), ends, line + SOFT * drilling.sound, 3, "dashed"))
    caption = _("Drilling resistance along the needle's path")
    caption += _(", from {source}", source=drilling.source) if drilling.source else ""
    marks = _marks(drilling, float(curve.max())) if with_marks else ()
    y_label = _("Resistance ({unit})", unit=_(drilling.unit))
    return Chart(_("Profile"), caption, _("Path (mm)"), y_label, [*marks, *series])


def _marks(drilling: Drilling, top: float) -> Iterator[Series]:
    for key, name in (("soft", _("Soft wood")), ("voids", _("Void"))):
        if dips := getattr(drilling, key):
            x = np.array([(dip.begin, dip.end, np.nan) for dip in dips]).ravel()
            yield Series(name, x, 0 * x, DIP_COLOURS[key], shaded_to=0 * x + top)
    if ends := [at for at in (drilling.entry, drilling.exit) if at is not None]:
        heights = np.tile([0, top, np.nan], len(ends))
        yield Series(_("Entry and exit"), np.repeat(ends, 3), heights, END_COLOUR)


def _facts(drilling: Drilling, project: Project | None, losses: Losses | None) -> Iterator[tuple[str, Cell]]:
    if drilling.source:
        yield _("File"), f"{drilling.source} ({drilling.instrument})"
    if project and drilling.member:
        place = _("{member}, at {at:g} m, from the {face} face, in {year}")
        year, face = year_of(project, drilling), _(drilling.face)
        yield _("Drilled"), place.format(member=drilling.member, at=drilling.at, face=face, year=year)
    yield _("Entry and exit, mm"), ", ".join(map(str, numbers((drilling.entry, drilling.exit), 1)))
    for label, dips in ((_("Soft wood, mm"), drilling.soft), (_("Voids, mm"), drilling.voids)):
        yield label, ", ".join(_("{a:g} to {b:g}", a=dip.begin, b=dip.end) for dip in dips) or _("none")
    yield _("Sound level, {unit}", unit=_(drilling.unit)), number(drilling.sound)
    if losses and losses.missing:
        text = _("{missing:.0f} of the section's {size:.0f}, counted as lost")
        yield _("Timber not met, mm"), text.format(missing=losses.missing, size=losses.size)
    if project and drilling.member:
        yield _("Zones here"), ", ".join(zones_at(project, drilling)) or NONE
    if drilling.note:
        yield _("Note"), drilling.note


def _verdict(drilling: Drilling, project: Project | None, losses: Losses | None) -> Callout:
    if drilling.entry is None:
        return Callout("warning", _("The needle met no timber."), _("If it did, give the entry."))
    if project is None or losses is None:
        soft, void = (sum(dip.end - dip.begin for dip in dips) for dips in (drilling.soft, drilling.voids))
        text = _("Of {path:.0f} mm of timber, {soft:.0f} mm are soft and {void:.0f} mm void.")
        return Callout("plain", text.format(path=drilling.end - drilling.entry, soft=soft, void=void))
    text = _("{depth:.0f} mm lost on the {side} face")
    found = [text.format(depth=depth, side=_(side)) for side, depth in losses.faces.items() if depth]
    found += [_("a hollow of {size:.0f} mm", size=size) for size in list(losses.hollow.values())[:1]]
    title = _("Found: {losses}.", losses=listed(found, quoted=False)) if found else _("Found: sound timber.")
    if drilling.use == "record":
        return Callout("plain", title, _("It is kept as a record only, and the model need not hold it."))
    if unmodelled(project, drilling):
        return Callout("warning", title)
    return Callout("plain", title, _("The model holds at least this, within the error.") if found else "")

"""A whole roof: its plan, its parts ranked, what each has of its own, and what load sharing gives."""

from collections.abc import Iterator, Mapping
from functools import partial

import matplotlib.figure

from solver.formats import NONE, Cell, number, numbers
from solver.language import _, joined, listed, ngettext
from solver.project.by_part import trusses_of
from solver.project.each_truss import purlin_supports, strip, truss_project
from solver.project.model import Project
from solver.project.parts.arranging import differences
from solver.project.quantity import mean_of
from solver.questions.code_check.result import CodeCheck
from solver.report.figures import truss
from solver.report.figures.roof import plan_figure
from solver.report.findings import Findings
from solver.report.model import TEXT_WIDTH, Block, Figure
from solver.structure.decay import fronts, loss_at
from solver.structure.like_trusses import kinds_of
from solver.structure.whole_roof.unfolding import unfolded
from solver.views import defects
from solver.views.model import Paragraph, table
from solver.views.roof import ranked
from solver.views.roof_ranking import Measure, Standings
from solver.years import when

_ACROSS, _MOST_DRAWN = 3, 12  # drawings of trusses
_MOST_CUTS = 6


def blocks(findings: Findings) -> Iterator[Block]:
    project, check = findings.project, findings.check
    if not project.trusses:
        return
    standings = Standings(
        project, findings.built[1], check if isinstance(check, CodeCheck) else None, findings.firm
    )
    by: Measure = "years" if findings.firm else "utilisation"
    yield Paragraph(_summary(project))
    yield plan_figure(standings, "utilisation")
    if findings.firm:
        yield plan_figure(standings, "beta")
    yield from ranked(standings, by)
    kinds = kinds_of(project)
    groups = {
        name: own for name in trusses_of(project) if (own := [one for one in kinds if kinds[one] == name])
    }
    headers = [
        _("Truss"),
        _("Along the ridge, m"),
        _("Strip of roof, m"),
        _("What it has of its own"),
        _("Note"),
    ]
    yield table(_("The trusses, and how they differ from the typical one"), headers, _trusses(project, kinds))
    if differing := [name for name in groups if differences(project.trusses[name])][:_MOST_DRAWN]:
        trusses = {
            listed(groups[name], quoted=False, most=4): truss_project(project, name) for name in differing
        }
        height = -(-len(trusses) // _ACROSS) * (truss.height_for(project, TEXT_WIDTH / _ACROSS, 40.0) + 6)
        yield Figure(_("The trusses that differ. Decay is hatched"), partial(_draw, trusses), height)
    yield from _own_findings(project, groups, findings.years)
    headers = [_("Purlin"), _("On node"), _("Width, mm"), _("Depth, mm"), _("Material"), _("Tilt, °")]
    yield table(_("The purlins"), [*headers, _("Spans"), _("Decay and defects")], _purlins(project))


def _summary(project: Project) -> str:
    places, count = [at for _name, at in purlin_supports(project)], len(project.trusses)
    differing = [name for name in trusses_of(project) if differences(project.trusses[name])]
    shares = project.ridge.sharing and any(one.continuous for one in project.purlins.values())
    return joined(
        ngettext("The roof has {count} truss", "The roof has {count} trusses", count),
        ngettext("and {count} purlin,", "and {count} purlins,", len(project.purlins)),
        _("and is {length:g} m long.", length=round(places[-1] - places[0], 2)),
        _("All are the typical truss, but for {names}.", names=listed(differing, quoted=False, most=12))
        if differing
        else _("All its trusses are alike."),
        _("The purlins share load between the trusses.") if shares else _("No truss helps another."),
        _(
            "In this report, ‘{name}’ is a part of truss {truss}.",
            truss=(first := trusses_of(project)[0]),
            name=f"{first}/{next(iter(project.members))}",
        ),
    )


def _trusses(project: Project, kinds: Mapping[str, str]) -> Iterator[list[Cell]]:
    for name in trusses_of(project):
        own, (begin, end), like = project.trusses[name], strip(project, name), kinds[name]
        words = "; ".join(one.text for one in differences(own))
        words = _("as {name}", name=like) if words and like != name else words
        yield [name, number(own.at, 2), number(end - begin or None, 2), words or NONE, own.note]


def _own_findings(project: Project, groups: dict[str, list[str]], years: list[int]) -> Iterator[Block]:
    """The rot and the sizes that are not the typical truss's, which the survey's section has."""
    whole, rows = unfolded(project), list[list[Cell]]()
    for name, zone in whole.decay.items():
        owner, own = whole.layout.truss_of(name), whole.layout.plain(name)
        if not owner or (owner in groups and own in project.trusses[owner].decay):
            losses = [loss_at(whole, zone, at) for at in years]
            for front in fronts(zone):
                depths = numbers((getattr(loss, front.name) for loss in losses), 1)
                rate = number(mean_of(front.progress.effective_rate), 2)
                rows.append(
                    [
                        name,
                        zone.member,
                        *numbers(whole.extent(zone), 2),
                        _(front.name.replace("_", " ")),
                        *depths,
                        rate,
                    ]
                )
    headers = [_("Zone"), _("Member"), _("From, m"), _("To, m"), _("Face")]
    headers += [*(_("Lost in {year}, mm", year=when(at)) for at in years), _("Rate, mm/year")]
    yield table(_("Their own decay, at mean values, before any inspection is counted"), headers, rows)
    rows = [
        [f"{name}/{key}", *numbers(own.sections[one.section or ""].mean_size, 0), one.material or NONE]
        for name in groups
        for own, its in [(truss_project(project, name), project.trusses[name])]
        for key, one in own.members.items()
        if key in its.members or one.section in its.sections or one.material in its.materials
    ]
    yield table(_("Their own timbers"), (_("Member"), _("Width, mm"), _("Depth, mm"), _("Material")), rows)
    rows = [
        [name, one.member, *numbers(whole.extent(one), 2), defects.as_found(one)]
        for name, one in whole.defects.items()
        if project.defects.get(whole.layout.plain(name)) is None
        or whole.layout.plain(name) in project.trusses[whole.layout.truss_of(name)].defects
    ]
    headers = [_("Defect"), _("Member"), _("From, m"), _("To, m"), _("As found")]
    yield table(_("Their own defects"), headers, rows)


def _purlins(project: Project) -> Iterator[list[Cell]]:
    for name, one in project.purlins.items():
        sizes = numbers(project.sections[one.section].mean_size, 0)
        spans = _("continuous") if one.continuous else _("jointed on every truss")
        flaws = ", ".join(one.decay | one.defects)
        yield [name, one.node, *sizes, one.material, number(one.tilt, 0), spans, flaws]


def _draw(trusses: dict[str, Project], sheet: matplotlib.figure.Figure) -> None:
    for at, (title, project) in enumerate(trusses.items(), 1):
        axes = sheet.add_subplot(-(-len(trusses) // _ACROSS), min(len(trusses), _ACROSS), at, title=title)
        for layer in (truss.draw_truss, truss.draw_defects, truss.draw_joints):
            layer(axes, project)

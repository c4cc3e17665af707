"""What a country's annex gives a site and a check."""

from dataclasses import dataclass, replace
from typing import Any

from solver.errors import InputError, Notice
from solver.language import _
from solver.project.annexes import climate
from solver.project.annexes.annex import Annex
from solver.project.annexes.climate import MAPPED, Line
from solver.project.design import Design, Site
from solver.project.edits import revised
from solver.project.file import FilePath, read_json
from solver.project.messages import parse
from solver.project.model import Project
from solver.project.roof import Roof
from solver.questions.code_check.basis import Choice, basis_notices, choices
from solver.questions.editions import Editions, compare_editions
from solver.results import Result, json_of

USUAL_HEIGHT = 10.0  # m, where there is no roof


@dataclass(frozen=True)
class SiteValues(Result):
    """`lines` go by "ground_snow", "accidental_snow", "wind_speed" and "peak_pressure", if given."""

    project: Project
    roof: Roof  # the project's, or one that stands for it
    lines: dict[str, Line]
    pressure: tuple[Line, ...]  # the steps to the peak pressure, and that itself
    choices: tuple[Choice, ...]
    notices: tuple[Notice, ...]
    editions: Editions | None = None

    @property
    def ground_snow(self) -> float | None:
        """kN/m²."""
        return self._value("ground_snow")

    @property
    def wind_speed(self) -> float | None:
        """m/s."""
        return self._value("wind_speed")

    @property
    def peak_pressure(self) -> float | None:
        """kN/m², at the roof's height."""
        return self._value("peak_pressure")

    def as_json(self) -> dict[str, Any]:
        design = self.project.design
        return {
            "country": design.country and design.country.code,
            **{key: self._value(key) for key in (*MAPPED, "accidental_snow", "peak_pressure")},
            "height": self.roof.height,
            "marks": {key: line.mark for key, line in self.lines.items()},
            "working": {key: line.working for key, line in self.lines.items()},
            "values": {one.key: json_of(one, "value", "mark", "note") for one in self.choices},
            **json_of(self, "notices"),
        }

    def _value(self, key: str) -> float | None:
        return self.lines[key].value if key in self.lines else None


def site_values(project: Project, height: float | None = None) -> SiteValues:
    """The values in force: the roof's, or without a roof the annex's. qp is at the ridge, or `height` m."""
    design, lines = project.design, {}
    for key in MAPPED:
        if project.roof and getattr(project.roof, key):
            lines[key] = climate.in_force(design, project.roof, key)
        elif line := climate.if_mapped(design, key):
            lines[key] = line
    loads = {key: lines[key].value if key in lines else 0.0 for key in MAPPED}
    roof = project.roof or Roof(spacing=1.0, covering=0.0, height=USUAL_HEIGHT, **loads)
    roof = revised(roof, height=height or roof.height)
    housed = project.model_copy(update={"roof": roof})
    if accidental := climate.accidental_snow(housed):
        lines["accidental_snow"] = accidental
    pressure = []
    if roof.wind_speed:
        pressure = climate.pressure_lines(housed) or climate.pressure_at(design, roof, roof.height)
        lines["peak_pressure"] = pressure[-1]
    notices = [*climate.site_notices(housed), *basis_notices(design)]
    notices += [Notice("assumption", _(note)) for note in (design.country.notes if design.country else ())]
    return SiteValues(project, roof, lines, tuple(pressure), tuple(choices(design)), tuple(notices))


def site_and_edition(project: Project) -> SiteValues:
    """For the report: under the 2025 edition, with what that changes."""
    is_new = project.design.edition == "2025"
    return replace(site_values(project), editions=compare_editions(project) if is_new else None)


def load_annex(path: FilePath) -> Annex:
    """An office's annex file. Its values are tried at every altitude at which one changes."""
    content = read_json(path)
    try:
        if not isinstance(content, dict) or "code" not in content:
            raise InputError(_("this is not an annex file: it lacks the key 'code'"))
        annex = parse(Annex, content)
        edges = {edge for group in annex.values for edge in (group.above, group.up_to) if edge is not None}
        for altitude in {0.0, *edges, *(edge + 1 for edge in edges)}:
            parse(Design, {"annex": annex, "site": {"altitude": min(max(altitude, -500.0), 5000.0)}})
    except InputError as error:
        raise InputError(f"'{path}': {error}") from None
    return annex


def at_site(project: Project, annex_file: FilePath | None = None, **given: Any) -> Project:
    """With other keys of `design` and of `design.site`; None changes nothing. Refuses where a rule ends."""
    given = {key: value for key, value in given.items() if value is not None}
    if annex_file is not None:
        if "annex" in given:
            raise InputError(_("give a country or an annex file, not both"))
        given["annex"] = load_annex(annex_file)
    design = project.design
    site = dict(design.site)
    if "annex" in given and revised(Design(), annex=given["annex"]).annex != design.annex:
        site = without_zones(site)
    site |= {key: given.pop(key) for key in Site.model_fields if key in given}
    design = revised(design, site=site, **given)
    if design.site != project.design.site:
        climate.roof_values(design)
    return climate.with_design(project, design)


def without_zones(site: dict[str, Any]) -> dict[str, Any]:
    """What stays of a site when its country changes: the next country's zone 2 is another one."""
    return dict(Site()) | {"altitude": site["altitude"]}

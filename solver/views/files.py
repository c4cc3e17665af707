"""What came of reading a survey or a drawing, or of starting from a template."""

from collections.abc import Mapping
from itertools import groupby
from operator import attrgetter
from typing import TYPE_CHECKING

from solver.formats import Cell, number, numbers, yes_no
from solver.language import _
from solver.project.model import Project
from solver.project.quantity import mean_of
from solver.project.survey import Survey
from solver.project.templates.shapes import SHAPES
from solver.studies.service_life.targets import conversion, target_of
from solver.views.model import Bullets, Callout, Paragraph, Table, View

if TYPE_CHECKING:  # ezdxf is slow to import
    from solver.project.dxf.importing import Imported


def survey_view(survey: Survey) -> View:
    rows: list[list[Cell]] = [
        [name, _(side), _("new zone"), number(zone.start, 0), number(mean_of(face.depth or 0.0))]
        for name, zone in survey.new_zones.items()
        for side, face in zone.faces.items()
    ]
    for (name, year, is_sound, depth), alike in groupby(
        survey.new_inspections, attrgetter("zone", "year", "sound", "depth")
    ):
        faces = ", ".join(_(one.face) for one in alike)
        rows.append(
            [name, faces, _("inspection"), number(year, 0), _("sound") if is_sound else number(depth)]
        )
    headers = _("zone"), _("face"), _("taken as"), _("year"), _("depth (mm)")
    others = [(number(one.line, 0), one.item, one.what) for one in survey.findings]
    findings = Table(_("Other findings"), (_("row"), _("item"), _("taken as")), others)
    blocks = Table(_("The survey"), headers, rows), findings, Bullets(_left_out(survey))
    return View(Callout("plain", survey.summary), blocks, survey.notices)


def survey_text(survey: Survey) -> str:
    """In paragraphs, where there is no room for a table."""
    taken = "\n".join(_("Row {line}, {item}: {what}", **one._asdict()) for one in survey.findings)
    parts = survey.summary, *(notice.message for notice in survey.notices), *_left_out(survey), taken
    return "\n\n".join(filter(None, parts))


def _left_out(survey: Survey) -> list[str]:
    return [_("Row {row} is left out ({reason}).", row=one.line, reason=one.reason) for one in survey.skipped]


def drawing_view(imported: "Imported", layers: Mapping[str, int]) -> View:
    """`layers` holds the count of lines on each layer of the drawing."""
    used = imported.options
    rows = [
        (layer, yes_no(layer in (used.layers or ())), number(count, 0)) for layer, count in layers.items()
    ]
    title = _(
        "{size}, read in {units} in plane {plane}.", size=imported.summary, units=used.units, plane=used.plane
    )
    return View(
        None, [Table(_("Layers"), (_("Layer"), _("Read"), _("Lines")), rows)], imported.notices, title
    )


def template_view(project: Project) -> View:
    """Of a project that a template has just made."""
    rows = [(role, *numbers(section.mean_size)) for role, section in project.sections.items()]
    sizes = Table(project.title, (_("Section"), _("Width mm"), _("Depth mm")), rows)
    return View(None, (sizes, Paragraph(_("The target is {target}", target=conversion(target_of(project))))))


def templates_table() -> Table:
    span = _("{0:g} to {2:g}").format  # of the lowest, the usual and the highest
    rows = [
        (name, _(shape.title), span(*shape.spans), span(*shape.pitches)) for name, shape in SHAPES.items()
    ]
    return Table(_("Templates"), (_("Name"), _("Truss"), _("Span m"), _("Pitch °")), rows)

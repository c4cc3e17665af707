"""The commands that start a project, or exchange it with drawings and tables."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

import click

from solver.cli.options import NOT_NEGATIVE, POSITIVE, FiniteRange, command, given, output_option, wants_json
from solver.cli.output import (
    print_json,
    print_view,
    remark,
    save_and_show,
    save_output,
    say_written,
    show_plain,
)
from solver.errors import InputError
from solver.language import _, ngettext
from solver.project.dxf.options import METRES, PLANES, Options
from solver.project.each_truss import truss_project
from solver.project.file import load_project, save_project
from solver.project.messages import parse
from solver.project.new import BUILDINGS, USUAL_BUILDING, USUAL_WORK, WORKS
from solver.project.numbers import parse_number, parse_size
from solver.project.roof import Terrain
from solver.project.survey import SurveyOptions, import_survey
from solver.project.survey.blank import export_survey
from solver.project.tables import read_table
from solver.project.templates import from_template
from solver.project.templates.shapes import SHAPES
from solver.resources import example_paths
from solver.studies.service_life.targets import target_json, target_of
from solver.views.files import drawing_view, survey_view, template_view, templates_table

_DRAWN_AS: dict[bool | None, Any] = {None: None, True: "outlines", False: "centre lines"}


@command
def examples_command() -> None:
    """List the example projects, and where they lie."""
    found = {path.stem: {"title": load_project(path).title, "path": str(path)} for path in example_paths()}
    show_plain(found)
    for entry in found.values():
        remark(f"{entry['title']}\n  {entry['path']}")


def _number(context: click.Context, option: click.Parameter, text: str | None) -> float | None:
    try:
        return None if text is None else parse_number(text)
    except InputError as error:
        raise click.BadParameter(str(error), param=option) from None


def _timber(context: click.Context, option: click.Parameter, text: str | None) -> dict[str, float] | None:
    if text is not None and not parse_size(text):
        raise click.BadParameter(_("give the width and the depth in mm, like 120x180"), param=option)
    return parse_size(text or "")


def _answers(answers: Mapping[Any, str], usual: str) -> str:
    listed = "; ".join(f"{key}: {_(words).partition(':')[0].lower()}" for key, words in answers.items())
    return _("Sets the target. {answers}.  [default: {usual}]", answers=listed, usual=usual)


@command
@click.argument("truss", required=False)
@click.option("--output", "-o", type=click.Path(path_type=Path), help="The project to write.")
@click.option("--span", callback=_number, metavar="M")
@click.option("--pitch", callback=_number, metavar="DEGREES", help="Of a flat truss, its diagonals' angle.")
@click.option("--panels", type=int, help="4 to 12, even; for howe, pratt, warren and parallel-chord.")
@click.option("--spacing", callback=_number, metavar="M", help="From one truss to the next.")
@click.option("--purlins", callback=_number, metavar="M", help="Their spacing.  [default: 1.5]")
@click.option("--roof", callback=_number, metavar="KN/M2", help="Weight per area of slope.  [default: 0.8]")
@click.option(
    "--snow", callback=_number, metavar="KN/M2", help="Characteristic, on the ground.  [default: 1]"
)
@click.option(
    "--wind", callback=_number, metavar="M/S", help="The basic velocity; 0 for none.  [default: 24]"
)
@click.option("--terrain", type=click.Choice(get_args(Terrain)), help="0 sea to IV city.  [default: III]")
@click.option("--height", callback=_number, metavar="M", help="Of the ridge.  [default: on walls of 5 m]")
@click.option("--building", type=click.Choice(list(BUILDINGS)), help=_answers(BUILDINGS, USUAL_BUILDING))
@click.option("--work", type=click.Choice(list(WORKS)), help=_answers(WORKS, USUAL_WORK))
@click.option("--class", "strength_class", help="The strength class.  [default: C24]")
@click.option("--built", type=int, metavar="YEAR", help="[default: this year]")
@click.option("--rafters", callback=_timber, metavar="WxD", help="In mm, like 120x180.  [default: proposed]")
@click.option("--ties", callback=_timber, metavar="WxD")
@click.option("--webs", callback=_timber, metavar="WxD", help="Posts, struts and collars.")
@click.option("--force", is_flag=True, help="Replace the output if it exists.")
def template_command(truss: str | None, output: Path | None, force: bool, **choices: Any) -> None:
    """Write a project that is ready to run. Without TRUSS, list the templates."""
    if truss is None:
        ranges = {name: {"span": one.spans[::2], "pitch": one.pitches[::2]} for name, one in SHAPES.items()}
        show_plain({"templates": ranges}, templates_table())
        return
    name = "-".join(truss.lower().replace("_", " ").split())
    project = from_template(name, **given(choices))
    if output is None:
        raise InputError(_("name the project to write, with --output roof.kingpost"))
    if output.exists() and not force:
        raise InputError(
            _("'{path}' exists already: choose another name, or add --force to replace it", path=output)
        )
    save_project(project, output)
    if wants_json():
        sizes = {role: section.mean_size for role, section in project.sections.items()}
        target = target_json(target_of(project))
        print_json({"output": str(output), "title": project.title, "sections": sizes, "target": target})
        return
    print_view(template_view(project))
    if not (choices["building"] and choices["work"]):
        click.echo(_("Choose it with --building and --work."))
    click.echo(
        _("Wrote {path}. Its sections and loads are assumed: replace them with the roof's own.", path=output)
    )


@command
@click.argument("drawing")
@output_option(help="The project to write.", required=True)
@click.option("--units", type=click.Choice(list(METRES), case_sensitive=False), help="[default: proposed]")
@click.option("--layer", "layers", multiple=True, help="Repeat it for several.  [default: those shown]")
@click.option("--plane", type=click.Choice(PLANES, case_sensitive=False), help="[default: proposed]")
@click.option("--gap", type=FiniteRange(1, 1000), help="Ends within so many mm are merged.")
@click.option("--outlines/--centre-lines", default=None, help="What the lines show.  [default: proposed]")
@click.option("--width", type=FiniteRange(2, 2000), help="Of timbers drawn in outline, in mm.")
@click.option("--join-crossings", is_flag=True, help="Give members that cross a node in common.")
@click.option("--main-part", is_flag=True, help="Leave out lines that do not touch the truss.")
def import_command(
    drawing: str, output: str, layers: tuple[str, ...], outlines: bool | None, **options: Any
) -> None:
    """Make a project from a DXF drawing."""
    from solver.project.dxf.importing import convert
    from solver.project.dxf.reading import read_drawing

    if Path(output).suffix.lower() == ".dxf":
        raise InputError(
            _("'{path}' is a drawing's name: give --output a name that ends in .kingpost", path=output)
        )
    read = read_drawing(drawing)
    imported = convert(read, Options(layers=layers or None, drawn_as=_DRAWN_AS[outlines], **options))
    save_output(imported.project, output)
    if wants_json():
        print_json({"output": output} | imported.as_json())
    else:
        print_view(drawing_view(imported, read.layer_counts))
    say_written(output)
    remark(_("Next, give it supports, sections, materials and loads."))


@command
@click.argument("project")
@click.option("--output", required=True, type=click.Path(), help="The DXF file to write.")
@click.option("--units", type=click.Choice(["mm", "cm", "m", "in", "ft"]), default="mm", show_default=True)
def export_command(project: str, output: str, units: str) -> None:
    """Write the truss as a DXF drawing."""
    from solver.project.dxf.export import export_dxf

    if Path(output).suffix.lower() != ".dxf":
        raise InputError(
            _("'{path}' is not a drawing's name: give --output a name that ends in .dxf", path=output)
        )
    loaded = load_project(project)
    export_dxf(loaded, output, units)
    count = sum(len(truss_project(loaded, name).members) for name in loaded.trusses) or len(loaded.members)
    show_plain({"output": output, "units": units, "members": count})
    members = ngettext("{count} member", "{count} members", count)
    remark(_("{members} written to {path}, in {units}.", members=members, path=output, units=units))


def _survey_option(flag: str, kind: FiniteRange, help: str) -> Any:
    usual = getattr(SurveyOptions(), flag.removeprefix("--"))
    return click.option(flag, type=kind, default=usual, show_default=True, help=help)


@command
@click.argument("project")
@click.argument("table")
@click.option(
    "--blank", is_flag=True, help="Write TABLE (.xlsx or .csv), with a row for each member, to fill in."
)
@output_option(help="Write the project with the survey to this file. Without it, nothing is written.")
@_survey_option("--error", POSITIVE, help="Of a reading that gives none, in mm.")
@_survey_option("--length", POSITIVE, help="Of a new zone, in m.")
@_survey_option("--rate", NOT_NEGATIVE, help="Of a new zone, in mm a year.")
@click.option("--sheet", help="Of a workbook.")
@click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark, where it is in doubt.")
def survey_command(project: str, table: str, blank: bool, output: str | None, **options: Any) -> None:
    """Take a survey table into the project: decay, sizes, defects, grading, readings and notes."""
    if blank:
        if output:
            raise InputError(_("--blank writes the table and no project: leave out --output"))
        show_plain({"output": table, "rows": export_survey(load_project(project), table)})
        say_written(table)
        return
    loaded, read = load_project(project), read_table(table, options.pop("sheet"), options.pop("decimal"))
    save_and_show(import_survey(loaded, read, parse(SurveyOptions, options)), survey_view, output)

"""`kingpost fit`."""

import click

from solver.cli.options import POSITIVE, command, output_option, wants_json
from solver.cli.output import print_view, save_output, say_written, show
from solver.errors import InputError
from solver.language import _
from solver.project.file import load_project
from solver.project.tables import Table, read_table
from solver.studies.samples.adoption import adopt
from solver.studies.samples.summary import fit_column
from solver.studies.samples.uses import find_use
from solver.views.fitting import adoption_view, fit_view

_MARKS = {"point": ".", "comma": ","}


@command
@click.argument("path", metavar="TABLE")
@click.option("--column", help="Its heading, or its number from 1.")
@click.option("--with", "paired_with", help="A second column, for the copula.")
@click.option("--maxima", is_flag=True, help="Fit each year's largest value, and forecast return levels.")
@click.option("--sheet", help="Of a workbook.  [default: the first with numbers]")
@click.option("--decimal", type=click.Choice(list(_MARKS)), help="Where 1,234 could be read both ways.")
@click.option("--project", help="A project to put the result in.")
@click.option("--into", help="Its input: materials.NAME.fm, actions.NAME.value, roof.ground_snow, ...")
@click.option("--unit", help="The column's unit, for --into.  [default: the table's]")
@click.option("--per", type=POSITIVE, help="The reading at which an action's loads arise.")
@click.option("--prior/--no-prior", default=True, help="Update the material's value, or replace it.")
@output_option(help="Write the changed project here.")
def fit_command(
    path: str,
    column: str | None,
    paired_with: str | None,
    maxima: bool,
    sheet: str | None,
    decimal: str | None,
    project: str | None,
    into: str | None,
    unit: str | None,
    per: float | None,
    prior: bool,
    output: str | None,
) -> None:
    """Distributions fitted to a column of test results or annual maxima, in CSV or XLSX."""
    if not project and (into or output or unit or per or not prior):
        raise InputError(_("--into, --unit, --per, --no-prior and --output change a project: add --project"))
    table = read_table(path, sheet, _MARKS.get(decimal or ""))
    loaded = load_project(project) if project else None
    use = find_use(loaded, into or "") if loaded else None
    chosen = _only_column(table) if column is None else column
    result = fit_column(table, chosen, paired_with=paired_with, maxima=maxima or bool(use and use.is_maxima))
    adoption = adopt(loaded, result, use, unit=unit, per=per, prior=prior) if loaded and use else None
    if adoption and output:
        save_output(adoption.project, output)
    show(result, fit_view, adoption=adoption and adoption.as_json())
    if adoption and not wants_json():
        print_view(adoption_view(adoption))
        say_written(output)


def _only_column(table: Table) -> int:
    numeric = table.numeric_columns()
    if len(numeric) != 1:
        raise InputError(_("name the column to fit with --column: {names}", names=", ".join(table.headings)))
    return numeric[0]

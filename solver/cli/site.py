"""`kingpost site`: what a national annex gives a place."""

from pathlib import Path
from typing import Any

import click

from solver.cli.options import FILE, FiniteRange, command, project_or_empty
from solver.cli.output import show
from solver.errors import InputError
from solver.language import _
from solver.project.annexes.annex import allowances
from solver.project.file import save_file, save_project
from solver.questions.site import at_site, site_values
from solver.views.site import site_view

_ALLOWANCES = _("For an existing structure: {names}.", names=", ".join(allowances()))


@command
@click.option("--country", "annex", help="CZ, DE, ES, FR, GB, IT, PL or PT.")
@click.option("--annex-file", type=FILE, help="In place of a country: an office's own annex.")
@click.option("--snow-zone", help="From the annex's map.")
@click.option("--wind-zone", help="From the annex's map; for GB, the map's speed in m/s.")
@click.option("--altitude", type=FiniteRange(-500, 5000), help="Of the ground, in m above sea level.")
@click.option("--snow-region/--no-snow-region", default=None, help="In the region of accidental snow.")
@click.option("--terrain", help="The annex's own category.  [default: the nearest to the roof's, or to II]")
@click.option(
    "--height", type=FiniteRange(1, 200), help="For the peak pressure.  [default: the ridge, or 10 m]"
)
@click.option("--allowance", type=click.Choice(list(allowances())), metavar="NAME", help=_ALLOWANCES)
@click.option("--edition", type=click.Choice(["2004", "2025"]), help="Of EN 1995-1-1.")
@click.option("--project", "path", type=FILE, help="Start from this project's site and roof.")
@click.option("--output", type=FILE, help="Write that project here, with the site applied.")
@click.option("--save-annex", type=FILE, help="Write the annex here, to start an office's own from.")
def site_command(
    path: Path | None, output: Path | None, save_annex: Path | None, height: float | None, **site: Any
) -> None:
    """Ground snow, wind and the factors of a national annex, each with how sure it is."""
    project = project_or_empty(path, output)
    if output and height:
        raise InputError(_("a project keeps its own ridge height: remove --height or --output"))
    project = at_site(project, **site)
    annex, result = project.design.country, site_values(project, height)
    if annex is None and (save_annex or not path):
        raise InputError(_("the country is missing: give it with --country, such as --country DE"))
    if annex and save_annex:
        save_file(annex, save_annex)
    if output:
        save_project(project, output)
    show(result, site_view)

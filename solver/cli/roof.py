"""The command that makes a whole roof."""

from typing import Any

import click

from solver.cli.options import (
    command,
    given,
    output_option,
)
from solver.cli.output import (
    save_output,
    say_written,
    show_plain,
)
from solver.errors import InputError
from solver.formats import number
from solver.language import _
from solver.project.messages import parse
from solver.project.numbers import parse_size
from solver.project.parts.arranging import summary
from solver.project.parts.gathering import load_trusses
from solver.structure.new_roof import NewRoof, assumed, new_roof
from solver.views.model import Paragraph, Table


@command
@click.argument("projects", nargs=-1, required=True)
@output_option(help="The roof to write. Without it, nothing is written.")
@click.option("--trusses", type=int, help="How many, from one project.")
@click.option("--spacing", type=float, metavar="M", help="[default: that of the roof loads, or 3]")
@click.option("--gables", type=float, metavar="M", help="The end bays; 0 for none.  [default: the spacing]")
@click.option(
    "--surveyed", type=int, metavar="NUMBER", help="The truss that has the project's rot.  [default: all]"
)
@click.option("--purlins", metavar="NODES", help="Like D,E,F, or none.  [default: all above the eaves]")
@click.option("--size", metavar="WxD", help="Of the purlins, in mm.  [default: 160x220]")
@click.option("--continuous", is_flag=True, help="The purlins run on over the trusses.")
@click.option("--tilted", is_flag=True, help="The purlins lie square to the slope.")
@click.option("--first-rules", is_flag=True, help="The first file's years, target and loads stand for all.")
def roof_command(projects: tuple[str, ...], output: str | None, size: str | None, **options: Any) -> None:
    """Make a whole roof from one truss, or gather several, in their order along the ridge."""
    trusses = load_trusses(projects)
    first, choices = next(iter(trusses.values())), given(options)
    if len(trusses) == 1 and "trusses" not in choices:
        raise InputError(_("give the number of trusses with --trusses, or a project for each"))
    if len(trusses) > 1 and choices.keys() & {"trusses", "surveyed"}:
        raise InputError(_("each project is one truss: leave out --trusses and --surveyed"))
    if size is not None and not parse_size(size):
        raise InputError(_("give the width and the depth in mm, like 120x180"))
    if (purlins := options["purlins"]) is not None:
        choices["purlins"] = [] if purlins == "none" else [node.strip() for node in purlins.split(",")]
    wanted = parse(NewRoof, choices | (parse_size(size or "") or {}))
    roof = new_roof(trusses if len(trusses) > 1 else first, wanted)
    if output:
        save_output(roof, output)
    places = {name: {"at": truss.at, "differs": summary(truss)} for name, truss in roof.trusses.items()}
    note = assumed(first, roof)
    content = {"output": output, "trusses": places, "purlins": list(roof.purlins), "assumed": note}
    rows = [[name, number(truss.at, 2), summary(truss)] for name, truss in roof.trusses.items()]
    purlins = _("Purlins: {names}.", names=", ".join(roof.purlins) or _("none"))
    table = Table(_("Trusses"), (_("Truss"), _("At, m"), _("Differs in")), rows)
    show_plain(content, table, Paragraph(purlins), Paragraph(note, "note"))
    say_written(output)

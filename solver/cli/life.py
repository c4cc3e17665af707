"""`kingpost life`: the target, the climatic actions and the partial factors for a service life."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from solver.cli.options import FILE, FRACTION, FiniteRange, command, given, project_or_empty
from solver.cli.output import show, show_plain
from solver.errors import InputError
from solver.language import _
from solver.project.design import LONGEST_LIFE, Life, Target
from solver.project.file import save_project
from solver.project.messages import parse
from solver.studies.service_life import targets
from solver.studies.service_life.factors import service_life, with_life
from solver.views.life import life_view, targets_table

_YEARS = FiniteRange(1, LONGEST_LIFE)


@command
@click.option("--years", type=_YEARS, help="The design life, or what remains of it.")
@click.option("--class", "class_", type=click.Choice(["RC1", "RC2", "RC3"], case_sensitive=False))
@click.option("--target", "key", help="In place of a class: a published target, by its key.")
@click.option("--beta", type=FiniteRange(0, 8), help="In place of a class: a target of your own.")
@click.option("--period", type=_YEARS, help="The reference period of --beta, in years.  [default: 1]")
@click.option("--targets", "list_targets", is_flag=True, help="List the published targets.")
@click.option("--snow-cov", type=FiniteRange(0, 2, min_open=True), help="Of yearly maxima.  [default: 0.6]")
@click.option("--strength-cov", type=FRACTION, help="As measured; γM then follows from it.")
@click.option("--permanent-cov", type=FRACTION, help="As measured; with a target.  [default: 0.1]")
@click.option("--k-r/--no-k-r", default=None, help="Put K_R on γM.  [default: yes]")
@click.option("--k-fi-on-permanent", is_flag=True, help="Put K_FI on γG too, as EN 1990 does.")
@click.option("--rounded", is_flag=True, help="Round η to 0.01 and K_R to 0.1, as the paper does.")
@click.option("--sk", type=FiniteRange(0, 100), help="A 50-year ground snow load to convert, in kN/m².")
@click.option("--vb", type=FiniteRange(0, 150), help="A 50-year wind speed to convert, in m/s.")
@click.option("--project", "path", type=FILE, help="Start from this project's national factors.")
@click.option("--output", type=FILE, help="Write that project here, with the life and any target applied.")
def life_command(list_targets: bool, path: Path | None, output: Path | None, **choices: Any) -> None:
    """The target β, climatic actions and partial factors for a service life."""
    if list_targets:
        known = {key: one.over(choices["years"] or 50.0) for key, one in targets.published_targets().items()}
        content = {key: targets.target_json(target) for key, target in known.items()}
        show_plain({"targets": content}, targets_table(known))
        return
    class_, key, beta, period, sk, vb = map(choices.pop, ("class_", "key", "beta", "period", "sk", "vb"))
    life = _life(class_, key, beta, period, choices)
    project = project_or_empty(path, output)
    if life.basis == "target":
        project = targets.with_target(project, _target(key, beta, period, life.years))
    result = service_life(life, project)
    if output:
        save_project(with_life(project, life), output)
    stated = targets.target_of(project) if life.basis == "target" else None
    view = partial(life_view, target=stated, sk=sk, vb=vb)
    show(result, view, **result.factors.climate(sk, vb), target=stated and targets.target_json(stated))


def _life(
    class_: str | None, key: str | None, beta: float | None, period: float | None, choices: dict[str, Any]
) -> Life:
    if choices["years"] is None:
        raise InputError(_("the life is missing: give it with --years, such as --years 50"))
    if sum(choice is not None for choice in (class_, key, beta)) != 1:
        raise InputError(_("give one of --class (RC1, RC2 or RC3), --target and --beta"))
    if period is not None and beta is None:
        raise InputError(_("--period is the reference period of --beta: give both, or neither"))
    if class_ and choices["permanent_cov"] is not None:
        raise InputError(_("--permanent-cov has no effect on a class: remove it, or give --target or --beta"))
    if not class_ and (choices["k_r"] is not None or choices["k_fi_on_permanent"]):
        raise InputError(_("K_R and K_FI belong to a class: remove their options, or give --class"))
    return parse(Life, given(choices) | ({"class": class_} if class_ else {"basis": "target"}))


def _target(key: str | None, beta: float | None, period: float | None, life: float) -> Target:
    if key is None:
        return parse(Target, {"beta": beta, "years": period or 1.0})
    published = targets.published_target(key)
    if published.serviceability:
        raise InputError(
            _("'{key}' is a target for deflection: partial factors need one for collapse", key=key)
        )
    return published.over(life)

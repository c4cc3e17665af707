"""The reliability of typed limit states."""

import math

import numpy as np

from solver.formats import NONE, beta, numbers, percent, pf, pf_error, probability_cells, probability_headers
from solver.language import _, joined
from solver.probability.estimate import beta_of
from solver.probability.reliability import UNKNOWN
from solver.project.quantity import mean_of
from solver.studies.limit_states import ProblemResult
from solver.views.model import Bar, Callout, Chart, Series, Table, View

_MOST_VARIABLES, _MOST_POINTS = 15, 6


def problem_view(result: ProblemResult) -> View:
    blocks = components_table(result), points_table(result), importance_chart(result), history_chart(result)
    return View(problem_verdict(result), blocks, result.notices, result.problem.title)


def problem_verdict(result: ProblemResult) -> Callout:
    chance = result.probability
    if chance == UNKNOWN:
        title = _("Looking for the ways to fail…")
    elif chance.bound is not None:
        title = _("No failure found: β {beta}, pf {pf}.", beta=beta(chance), pf=pf(chance))
    elif not math.isfinite(chance.beta):
        title = _("Failure is certain.") if chance.pf else _("Failure is impossible.")
    else:
        error = f" ± {pf_error(chance)}" if chance.cov else ""
        title = f"β = {beta(chance)}, pf = {pf(chance)}{error}."
    text = _("By {method}, in {count} evaluations, with seed {seed}.")
    effort = text.format(method=result.method, count=result.evaluations, seed=result.seed)
    is_final = result.finished or result.converged
    return Callout("plain", title, joined("" if is_final else _("Provisional."), effort))


def components_table(result: ProblemResult) -> Table:
    rows = [
        [name, *(probability_cells(chance) if chance else (_("no result"), NONE, NONE))]
        for name, chance in result.components.items()
    ]
    return Table(_("Each limit state by itself"), (_("Limit state"), *probability_headers()), rows)


def points_table(result: ProblemResult) -> Table:
    count, points, rows = len(result.design_points), result.design_points[:_MOST_POINTS], []
    for name, share in result.importance.items():
        values = mean_of(result.problem.variables[name]), *(point.values[name] for point in points)
        rows.append([name, percent(share, 1), *numbers(values)])
    caption = _("Likeliest values at failure (design points)")
    if len(points) < count:
        caption = _("The likeliest {count} of {all} design points", count=len(points), all=count)
    names = (f"{' & '.join(point.limit_states)[:40]}, β {beta(point.beta)}" for point in points)
    return Table(caption, (_("Variable"), "α²", _("Mean"), *names), rows).top(_MOST_VARIABLES)


def importance_chart(result: ProblemResult) -> Chart:
    bars = [Bar(name, share, str(percent(share, 1))) for name, share in result.importance.items()]
    return Chart(_("Importance (α²)"), "", bars=bars)


def history_chart(result: ProblemResult) -> Chart:
    """β within two standard errors, against the evaluations spent."""
    steps = [
        (count, one.beta, *map(beta_of, one.interval()))
        for count, one in result.history
        if (one.cov or 0) < 0.5
    ]
    counts, betas, high, low = np.array([row for row in steps if np.isfinite(row).all()]).reshape(-1, 4).T
    series = (
        Series("", counts / 1000, betas),
        Series("", counts / 1000, betas, style="cloud"),
        Series("", counts / 1000, high, style="dashed", shaded_to=low),
        Series("", counts / 1000, low, style="dashed"),
    )
    return Chart(_("Convergence, within two errors"), "", _("Evaluations, in thousands"), "β", series)

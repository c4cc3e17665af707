"""A sample beside what was fitted to it."""

import math
from dataclasses import astuple

import numpy as np
from scipy import special

from solver.formats import Cell, number, numbers
from solver.language import _
from solver.probability.distributions import Array
from solver.probability.extremes import CONFIDENCE, GumbelForecast, reduced_variate
from solver.probability.fitting import Fit
from solver.project.tables import Column
from solver.project.tables.units import title_and_unit
from solver.studies.samples.adoption import Adoption
from solver.studies.samples.summary import CLOSE_AIC, Pairs, SampleFit
from solver.views.model import Block, Chart, Facts, Heading, Series, Table, View

_POOR_AIC = 10.0
_MOST_SKIPPED, _MOST_POINTS = 30, 2000
_PERIODS_MARKED = (2, 10, 50, 300)
_PERCENTAGES = (0.1, 1, 5, 20, 50, 80, 95, 99, 99.9)


def fit_view(result: SampleFit) -> View:
    source = _("{source}, column '{name}'", source=result.source, name=result.column.heading)
    blocks: list[Block] = [fits_table(result), *detail_tables(result).values()]
    blocks += fit_charts(result, result.fits[0])
    return View(None, blocks, result.notices, f"{source}: {result.summary}")


def adoption_view(adoption: Adoption) -> View:
    change = Facts([(_("Before"), adoption.before), (_("After"), adoption.after)])
    return View(None, (Heading(adoption.use.label), change), adoption.notices)


def fits_table(result: SampleFit) -> Table:
    rows: list[list[Cell]] = []
    for fit in result.fits:
        law, behind = fit.law, fit.aic - result.fits[0].aic
        rank = _("as good") if behind < CLOSE_AIC else _("worse") if behind < _POOR_AIC else _("poor")
        figures = numbers((law.mean, law.cov, law.fractile(0.05), law.fractile(0.98)))
        rows.append([_(fit.family).capitalize(), rank if rows else _("best"), *figures, number(fit.aic, 1)])
    headers = _("Distribution"), _("Fit"), _in_unit(_("Mean"), result), _("CoV"), "5 %", "98 %", "AIC"
    return Table(_("Fits by maximum likelihood"), headers, rows, keys=result.fits)


def detail_tables(result: SampleFit) -> dict[str, Table]:
    """Those that this sample has, each under a short title."""
    if result.forecast:
        tables = {_("Return levels"): _return_levels(result, result.forecast)}
    else:
        tables = {"EN 14358": _characteristic(result)}
    if result.pairs:
        tables[_("Copula")] = _copulas(result.pairs)
    if rows := [[number(row.line, 0), row.reason] for row in result.column.skipped]:
        caption = _("Rows skipped: {count}", count=len(rows))
        tables[_("Skipped rows")] = Table(caption, (_("Row"), _("Reason")), rows).top(_MOST_SKIPPED)
    return tables


def fit_charts(result: SampleFit, fit: Fit) -> list[Chart]:
    """`fit` is the one of the result's fits to draw."""
    charts = [_histogram(result, fit), _normal_paper(result, fit)]
    if result.forecast:
        charts.append(_gumbel_paper(result, result.forecast))
    if pairs := result.pairs:
        cloud = _points("", np.array(pairs.first), np.array(pairs.second))
        charts.append(Chart(_("Pairs"), "", _label(result.column), _label(pairs), [cloud]))
    return charts


def _characteristic(result: SampleFit) -> Table:
    values = result.characteristic
    kinds = (
        (_("Strength"), _("lognormal, 5 %"), values.strength),
        (_("Density"), _("normal, 5 %"), values.density),
        (_("Stiffness"), _("mean"), values.stiffness),
    )
    return Table(
        _("Characteristic value by EN 14358 (ks = {ks})", ks=number(values.ks, 3)),
        (_("If it is a"), _("Rule"), _in_unit(_("Value"), result)),
        [[kind, rule, number(value)] for kind, rule, value in kinds if value is not None],
    )


def _return_levels(result: SampleFit, forecast: GumbelForecast) -> Table:
    return Table(
        _("Gumbel forecast with its {share:g} % band", share=100 * CONFIDENCE),
        (_("Return period (years)"), _in_unit(_("Level"), result), _("From"), _("To")),
        [numbers(astuple(at)) for at in forecast.levels],
    )


def _copulas(pairs: Pairs) -> Table:
    found = pairs.dependence
    rows = [
        [_(copula.family).capitalize(), f"{copula.rotation}°", number(copula.parameter), number(fit.aic, 1)]
        for fit in found.fits
        for copula in [fit.copula]
    ]
    tau, pearson = numbers((found.tau, found.pearson), 3)
    caption = _("{n} pairs: Kendall's τ {tau}, correlation {pearson}", n=found.n, tau=tau, pearson=pearson)
    if found.best.aic > 0:
        caption = _("{figures}; independence fits better than any copula", figures=caption)
    return Table(caption, (_("Copula"), _("Rotation"), _("Parameter"), "AIC"), rows)


def _histogram(result: SampleFit, fit: Fit) -> Chart:
    counts, edges = np.histogram(result.values, min(math.ceil(2 * result.n ** (1 / 3)), 60))
    width, outline = edges[1] - edges[0], np.r_[0, np.repeat(counts, 2), 0]
    x = np.linspace(edges[0] - width, edges[-1] + width, 200)
    series = (
        Series(_("Sample"), np.repeat(edges, 2), outline, shaded_to=0 * outline),
        Series(_(fit.family).capitalize(), x, result.n * width * fit.law.pdf(x), 1),
    )
    return Chart(_("Histogram"), "", _label(result.column), _("Count"), series)


def _normal_paper(result: SampleFit, fit: Fit) -> Chart:
    scores = special.ndtri((np.arange(result.n) + 0.625) / (result.n + 0.25))  # Blom's positions
    reach = np.linspace(scores[0] - 0.3, scores[-1] + 0.3, 100)
    series = (
        _points(_("Sample"), np.sort(result.values), scores),
        Series(_(fit.family).capitalize(), fit.law.from_normal(reach), reach, 1),
    )
    ticks = [(float(special.ndtri(share / 100)), f"{share:g}") for share in _PERCENTAGES]
    return Chart(_("Normal paper"), "", _label(result.column), _("Share below (%)"), series, y_ticks=ticks)


def _gumbel_paper(result: SampleFit, forecast: GumbelForecast) -> Chart:
    periods, level, low, high = np.array([astuple(at) for at in forecast.levels]).T
    variates = reduced_variate(1 / periods)
    exceedances = 1 - (np.arange(result.n) + 0.56) / (result.n + 0.12)  # Gringorten's positions
    series = (
        _points(_("Maxima"), reduced_variate(exceedances), np.sort(result.values)),
        Series("Gumbel", variates, level, 1),
        Series(f"{100 * CONFIDENCE:g} %", variates, high, 1, "dashed", shaded_to=low),
        Series("", variates, low, 1, "dashed"),
    )
    ticks = [(float(reduced_variate(1 / period)), str(period)) for period in _PERIODS_MARKED]
    return Chart(
        _("Gumbel paper"), "", _("Return period (years)"), _label(result.column), series, x_ticks=ticks
    )


def _points(name: str, x: Array, y: Array) -> Series:
    kept = np.linspace(0, x.size - 1, min(x.size, _MOST_POINTS)).round().astype(int)
    return Series(name, x[kept], y[kept], 0, "points" if x.size < 100 else "cloud")


def _in_unit(header: str, result: SampleFit) -> str:
    return f"{header} ({result.column.unit})" if result.column.unit else header


def _label(column: Column | Pairs) -> str:
    return f"{title_and_unit(column.heading)[0]} ({column.unit})" if column.unit else column.heading

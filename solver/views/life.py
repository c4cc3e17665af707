"""Targets, the partial factors for a service life, and Gwóźdź's curves with that life marked."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from solver.formats import Cell, beta, number, numbers, target_beta
from solver.language import N_, _, joined, ngettext
from solver.probability.distributions import Array
from solver.probability.estimate import pf_of
from solver.project.design import Target
from solver.project.model import Project
from solver.studies.service_life import classes, periods
from solver.studies.service_life.factors import ServiceLife
from solver.studies.service_life.targets import PublishedTarget, annual_beta, conversion, target_of
from solver.views.model import Callout, Chart, Paragraph, Series, Table, View

_UNITS = {"sk": "kN/m²", "vb": "m/s", "qb": "kN/m²"}
_YEAR_TICKS = [(years, str(years)) for years in (1, 2, 5, 10, 25, 50, 100, 300, 1000, 3000, 10_000)]
_chart = partial(Chart, "", "")  # its tab has the title


def life_view(result: ServiceLife, target: Target | None, sk: float | None, vb: float | None) -> View:
    """`target` is the one that it rests on, if not a class. `sk` and `vb` are those of `factors_table`."""
    stated = [Paragraph(conversion(target))] if target else []
    return View(Callout("plain", result.summary), [*stated, factors_table(result, sk, vb)], result.notices)


def factors_table(result: ServiceLife, sk: float | None = None, vb: float | None = None) -> Table:
    """With what becomes of a 50-year ground snow load `sk` in kN/m² and wind speed `vb` in m/s, if given."""
    code, adjusted = (
        one.rows() | {f"{key}, {_UNITS[key]}": value for key, value in one.climate(sk, vb).items()}
        for one in (result.national, result.factors)
    )
    rows: list[list[Cell]] = [[name, *numbers((code[name], value), 3)] for name, value in adjusted.items()]
    for key, value in result.derivation.items():
        symbol, *of = key.split()
        rows.append([joined(symbol, *map(_, of)), "", number(value, 3)])
    headers = _("Factor"), _("RC2, 50 years"), _("Adjusted")
    return Table(_("Factors for the service life, and their derivation"), headers, rows)


def targets_table(targets: Mapping[str, Target]) -> Table:
    """`targets` are by the key that the command takes."""
    rows: list[list[Cell]] = [
        [key, one.source, *numbers((one.beta, one.years)), beta(annual_beta(one))]
        for key, one in targets.items()
    ]
    return Table(_("Targets"), (_("Key"), _("Source"), "β", _("over years"), _("β per year")), rows)


def targets_in_use(project: Project) -> str:
    limits = project.design.deflection
    sag = _("For deflection, β = {beta} per year.", beta=target_beta(limits.target))
    return joined(
        _("In use: {target}", target=conversion(target_of(project))), sag if limits.failure_mode else ""
    )


def source_title(target: PublishedTarget) -> str:
    """Of the table that it stands in."""
    years = target.years
    period = ngettext("{count} year", "{count} years", round(years)) if years else _("remaining life")
    return f"{_(target.source)}, {period}" + (_(", deflection") if target.serviceability else "")


def _over_years(
    x_label: str, y_label: str, series: list[Series], life: float, corner: tuple[int, int]
) -> Chart:
    return _chart(x_label, y_label, series, mark=life, corner=corner, logarithmic="x", x_ticks=_YEAR_TICKS)


def _series(name: str, x: Array, y: Callable[[float], float], colour: int, dashed: bool = False) -> Series:
    return Series(name, x, np.array([y(float(each)) for each in x]), colour, "dashed" if dashed else "line")


def _climate(result: ServiceLife) -> Chart:
    life, shortest = result.life, periods.SHORTEST_RETURN_PERIOD
    years = np.geomspace(shortest, max(500.0, life.years), 60)
    etas = [periods.eta(n, life.snow_cov) for n in years]
    names = {
        "snow": _("Snow load"),
        "wind": _("Wind speed"),
        "t_max": _("Highest temperature"),
        "t_min": _("Lowest temperature"),
    }
    series = [
        Series(name, years, np.array([getattr(eta, key) for eta in etas]), at, "dashed" if at > 1 else "line")
        for at, (key, name) in enumerate(names.items())
    ]
    return _over_years(_("Return period, years"), "η", series, max(life.years, shortest), (0, 0))


def _periods(result: ServiceLife) -> Chart:
    years = np.geomspace(1.0, max(500.0, result.life.years), 60)
    own = {_("The project's target"): result.annual_beta} if result.life.basis == "target" else {}
    series = [
        _series(name, years, partial(periods.beta_over, annual), at)
        for at, (name, annual) in enumerate([*classes.ANNUAL_BETA.items(), *own.items()])
    ]
    return _over_years(
        _("Reference period, years"), _("β over the period"), series, result.life.years, (1, 0)
    )


def _conversion(result: ServiceLife) -> Chart:
    series = [
        _series(f"n = {years:g}", np.linspace(2.5, 5.5, 61), partial(periods.beta_over, years=years), at)
        for at, years in enumerate(sorted({1, 10, 50, 100, 500, result.life.years}))
    ]
    return _chart(_("β per year"), _("β over n years"), series, mark=result.annual_beta, corner=(1, 1))


def _class_factors(result: ServiceLife) -> Chart:
    normal_end, of_class = classes.LARGEST_NORMAL_COV, partial(classes.class_beta, years=result.life.years)
    curves = (
        ("K_F", classes.k_f, np.linspace(0, 1, 41)),
        (_("K_R, normal"), classes.k_r_normal, np.linspace(0, normal_end, 41)),
        (_("K_R, lognormal"), classes.k_r_lognormal, np.linspace(normal_end, 0.5, 41)),
    )
    series = [
        _series(
            f"{symbol}, {name}", covs, partial(formula, of_class(name), of_class("RC2")), at, name == "RC1"
        )
        for at, (symbol, formula, covs) in enumerate(curves)
        for name in ("RC3", "RC1")
    ]
    labels = _("CoV of the action or the strength"), _("Factor against RC2")
    return _chart(*labels, series, mark=result.life.strength_cov, corner=(1, 0))


def _gamma_m(result: ServiceLife) -> Chart:
    cov = result.life.strength_cov
    normal, lognormal = (np.linspace(0, end, 41) for end in (classes.LARGEST_NORMAL_COV, max(0.5, cov or 0)))
    series = [
        _series(_("Normal strength"), normal, classes.gamma_m_normal, 0),
        _series(_("Lognormal strength"), lognormal, classes.gamma_m_lognormal, 1),
    ]
    return _chart(_("CoV of the strength"), _("γM for RC2"), series, mark=cov, corner=(0, 0))


def _probability(result: ServiceLife) -> Chart:
    series = [_series("Φ(−β)", np.linspace(0, 6, 61), pf_of, 0)]
    return _chart("β", _("Probability of failure"), series, mark=result.beta, corner=(1, 0), logarithmic="y")


LIFE_CHARTS = {
    N_("Climate"): _climate,
    N_("β and period"): _periods,
    N_("β1 to βn"): _conversion,
    "K_F, K_R": _class_factors,
    "γM": _gamma_m,
    "pf": _probability,
}

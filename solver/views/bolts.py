"""The life of a bolt or a tie rod that rusts."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from solver.formats import Cell, beta, number, numbers, percent, pf, pf_error
from solver.language import N_, _, duration, joined
from solver.project.fastener_studies import BoltStudy
from solver.studies.bolts import markov, sn_curve
from solver.studies.bolts.mechanics import Bolt
from solver.studies.bolts.result import FAILURE, LONGEST_LIFE, BoltResult, Chain, Histories, Life
from solver.views.model import Bar, Block, Callout, Chart, Series, Table, View

_LARGEST_BETA = 8.0  # that is drawn


def bolt_view(result: BoltResult) -> View:
    """Of a finished study."""
    study, found, estimate = result.study, result.histories, result.estimate
    assert found is not None
    assert estimate is not None
    last = estimate.probability
    words = _("The chance of failure within {years} from new is {pf} (β {beta}).")
    share = percent(last.pf, 1) if last.pf >= 0.01 else pf(last)
    chance = words.format(years=duration(study.years), pf=share, beta=beta(last))
    blocks: list[Block] = [
        _states_table(result, found),
        _life_table(result, found),
        _sensitivity_table(result),
        *(_matrix_table(chain, min(math.floor(study.age), study.years - 1)) for chain in found.chains),
        *_over_time(result, found),
        _failure_times(found),
        *_deterioration(study, found),
        *map(_chain_chart, found.chains),
        *_influences(result),
    ]
    verdict = Callout("plain", "", joined(chance, _remaining(study, found.life)))
    return View(verdict, blocks, result.notices, study.title)


def _remaining(study: BoltStudy, life: Life) -> str:
    if life.critical is None or life.remaining is None:
        return ""
    if life.critical >= LONGEST_LIFE:
        text, years = N_("It stays below the accepted {share:g} % for over {years} years."), LONGEST_LIFE
    elif life.remaining and life.critical > study.years:
        text = N_(
            "It reaches the accepted {share:g} % in another {years} years, if no larger load comes after the "
            "period."
        )
        years = life.remaining
    elif life.remaining:
        text, years = N_("It reaches the accepted {share:g} % in another {years} years."), life.remaining
    elif years := life.critical:
        text = N_("It passed the accepted {share:g} % at an age of {years} years: no life remains.")
    else:
        text = N_("It passed the accepted {share:g} % when new: no life remains.")
    return _(text, share=100 * study.accepted, years=_years(years))


def _years(value: float | None) -> Cell:
    return number(value, 1 if value is not None and value < 100 else 0)


def _states_table(result: BoltResult, found: Histories) -> Table:
    end, rows = result.study.years, []
    for state in found.reached:
        form, sampled = result.form.get(state, {}).get(end), found.probability(state, end)
        chances = beta(form), beta(sampled), pf(sampled), pf_error(sampled)
        rows.append([_(state), *chances, _years(found.mean_times[state])])
    headers = [_("limit state"), _("β, FORM"), _("β, Monte Carlo"), "pf", _("error"), _("mean time, years")]
    return Table(_("Within {years} from new", years=duration(end)), headers, rows)


def _life_table(result: BoltResult, found: Histories) -> Table:
    life, accepted = found.life, 100 * result.study.accepted

    def mean(years: float | None) -> Cell:
        return _("at least {years}", years=_years(years)) if life.unfinished else _years(years)

    rows = [
        (_("area as new, mm²"), number(result.area, 1)),
        (_("mean time to failure (MTTF), years"), mean(life.mttf)),
        (_("its standard error, years"), number(life.error, 2)),
        (_("median life, years"), _years(life.median)),
        (_("age at a chance of {share:g} %, years", share=accepted), _years(life.critical)),
        (_("remaining life until then, years"), _years(life.remaining)),
        (_("mean remaining life if it stands now, years"), mean(life.mean_remaining)),
    ]
    if fit := life.weibull:
        rows += [
            (_("Weibull shape"), number(fit.shape, 2)),
            (_("Weibull scale, years"), _years(fit.scale)),
            (_("MTTF of the Weibull fit, years"), _years(fit.mean)),
        ]
    if last := result.estimate:
        rows += [
            (_("pf at the end, by {method}", method=last.method), pf(last.probability)),
            (_("its error"), pf_error(last.probability)),
        ]
    caption = _("Life, from {count:,} histories with seed {seed}", count=found.count, seed=result.seed)
    return Table(caption, (_("figure"), _("value")), rows)


def _sensitivity_table(result: BoltResult) -> Table:
    headers = _("input"), _("of R({years})", years=result.study.years), _("its error"), _("of the MTTF")
    rows = [[_(s.variable), *numbers((s.reliability, s.error, s.mttf), 3)] for s in result.sensitivities]
    return Table(_("Normalised sensitivities"), headers, rows)


def _matrix_table(chain: Chain, year: int) -> Table:
    rows = [
        [_(state), *numbers(row, 4)] for state, row in zip(chain.states, chain.matrices[year], strict=True)
    ]
    caption = _("{chain}, from year {year} to {next}", chain=_chain_title(chain), year=year, next=year + 1)
    return Table(caption, (_("from"), *(_("to {state}", state=_(state)) for state in chain.states)), rows)


def _chain_title(chain: Chain) -> str:
    return _("Markov chain: {pathway}, {basis}", pathway=_(chain.pathway), basis=_(chain.basis))


def _by_age(title: str, caption: str, y_label: str, series: list[Series]) -> Chart:
    return Chart(title, caption, _("years from new"), y_label, series)


def _over_time(result: BoltResult, found: Histories) -> Iterator[Chart]:
    years = np.arange(result.study.years + 1.0)
    curves = [Series(_("Monte Carlo"), years, found.reliability)]
    if fit := found.life.weibull:
        curves.append(Series(_("Weibull fit"), years, fit.reliability(years), 1, "dashed"))
    if form := result.form.get(FAILURE):
        survival = np.array([1 - chance.pf for chance in form.values()])
        curves.append(Series("FORM", np.array(list(form), float), survival, 2, "points"))
    yield _by_age(_("Reliability R(t)"), _("The chance that the bolt has not failed yet."), "R", curves)
    states = list(enumerate(state for state in found.reached if state != FAILURE))
    curves = [Series(_(state), years, found.reached[state], colour) for colour, state in states]
    caption = _("The chance that each limit state has been reached, by Monte Carlo.")
    yield _by_age(_("Limit states"), caption, _("chance"), curves)
    curves = []
    for colour, state in states:
        chances, form = found.reached[state], result.form.get(state, {})
        is_known = np.minimum(chances, 1 - chances) * found.count >= 10
        curves.append(Series(_(state), years, np.where(is_known, -special.ndtri(chances), np.nan), colour))
        betas = np.array([each.beta if abs(each.beta) < _LARGEST_BETA else np.nan for each in form.values()])
        curves.append(Series("", np.array(list(form), float), betas, colour, "points"))
    caption = _("Lines are Monte Carlo, where it has 10 failures or more; points are FORM, an approximation.")
    yield _by_age(_("β by FORM and Monte Carlo"), caption, _("β since new"), curves)


def _failure_times(found: Histories) -> Chart:
    years, density = found.density
    curves = [Series(_("simulated"), years, density, 0, "points")]
    if (fit := found.life.weibull) and len(years):
        fitted = fit.reliability(years - years[0]) - fit.reliability(years + years[0])
        curves.append(Series(_("Weibull fit"), years, fitted / (2 * years[0]), 1, "dashed"))
    caption = _("When the bolts fail, without those that fail at once. Its mean is the MTTF.")
    return _by_age(_("Failure times"), caption, _("chance per year"), curves)


def _deterioration(study: BoltStudy, found: Histories) -> Iterator[Chart]:
    years, (low, mean, high) = np.arange(study.years + 1.0), found.loss
    curves = [
        Series(_("mean"), years, mean),
        Series(_("5 and 95 %"), years, low, 0, "dashed"),
        Series("", years, high, 0, "dashed"),
    ]
    category = study.corrosion.category
    caption = _("By ISO 9224 in category {name}. The steel rusts once its zinc is gone.", name=category)
    yield _by_age(_("Loss of steel"), caption, _("loss of radius, mm"), curves)
    if study.fatigue is None:
        return
    bolt = Bolt(study)
    means, cycles = bolt.means(), np.array([1e4, sn_curve.AT_KNEE, sn_curve.AT_CUT_OFF, 1e9])
    shape = np.array([(sn_curve.AT_CATEGORY / cycles[0]) ** (1 / 3), sn_curve.KNEE, *[sn_curve.CUT_OFF] * 2])
    new, left = bolt.category(means) * shape, bolt.fatigue_share(means, study.years)
    curves = [
        Series(_("new"), cycles, new),
        Series(_("after {years}", years=duration(study.years)), cycles, new * left, 1),
        Series(_("cycles of the period"), means["cycles"] * study.years, means["stress range"], 2, "points"),
    ]
    caption = _("EN 1993-1-9 at mean values, for stress ranges on the area as new.")
    yield Chart(_("S-N curve"), caption, _("cycles"), _("stress range, MPa"), curves, logarithmic="xy")


def _chain_chart(chain: Chain) -> Chart:
    years = np.arange(float(len(chain.occupancy)))
    caption = _("Each year's transitions are counted from the simulated histories.")
    if chain.basis != markov.COUNTED:
        caption = _(
            "The paper's ratios at mean values, held within 0 and 1 and applied once a year. They are no "
            "rates, so this is no forecast: use the counted chain."
        )
    curves = [Series(_(state), years, chain.occupancy[:, at], at) for at, state in enumerate(chain.states)]
    title = _chain_title(chain)
    return _by_age(title, f"{title}. {caption}", _("chance"), curves)


def _influences(result: BoltResult) -> Iterator[Chart]:
    for name, key in ((f"R({result.study.years})", "reliability"), (_("the MTTF"), "mttf")):
        bars = [
            Bar(_(one.variable), value, str(number(value, 3)), int(value < 0))
            for one in result.sensitivities
            if (value := getattr(one, key))
        ]
        bars.sort(key=lambda bar: -abs(bar.value))
        caption = _("The change in {name}, in %, when an input is 1 % larger.", name=name)
        if bars:
            yield Chart(
                _("Sensitivity of {name}", name=name), caption, _("normalised sensitivity"), bars=bars
            )
    if result.sweep:
        rates = np.array(list(result.sweep))
        curves = [
            Series(_(state), rates, np.array([times[state] for times in result.sweep.values()]), colour)
            for colour, state in enumerate(Bolt(result.study).states)
        ]
        caption = _("The mean time to each limit state, if the steel rusted more slowly or faster.")
        yield Chart(
            _("Life against rust rate"), caption, _("mean loss in the first year, µm"), _("years"), curves
        )

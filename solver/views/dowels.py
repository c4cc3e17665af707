"""How the dependence of embedment strength and yield moment moves a dowel joint's β."""

import math
from collections.abc import Iterator

from solver.formats import beta, beta_words, number, percent, probability_cells, probability_headers
from solver.language import _, joined
from solver.probability.copula_fit import normal_scores
from solver.probability.copulas import Copula
from solver.probability.streams import standard_normals
from solver.project.fastener_studies import HINGES
from solver.studies.dowel_study.model import INDEPENDENCE
from solver.studies.dowel_study.result import DowelResult, Scatter
from solver.views.model import Bar, Block, Callout, Chart, Series, Table, View

_MOST_POINTS = 1500  # that are drawn


def dowel_view(result: DowelResult) -> View:
    """Of a finished study."""
    rows = [
        [_(one.model), one.sampled.method, *probability_cells(one.sampled.probability), beta(one.form)]
        for one in result.comparisons
    ]
    caption = _("β by model of dependence, with seed {seed}", seed=result.seed)
    blocks: list[Block] = [
        Table(caption, (_("model"), _("method"), *probability_headers(), _("β, FORM")), rows),
        _design_table(result),
        *map(_copula_table, result.scatters),
        *map(_scatter_chart, result.scatters),
        *(_copula_chart(one, result.seed) for one in result.scatters),
        *_bar_charts(result),
    ]
    return View(Callout("plain", "", joined(*_summary(result))), blocks, result.notices, result.study.title)


def _summary(result: DowelResult) -> Iterator[str]:
    direct, *others = (one.sampled.probability for one in result.comparisons)
    mode = result.design.mode
    yield _("Designed to the partial factors, mode {mode} has β {beta}.", mode=mode, beta=beta_words(direct))
    if all(math.isfinite(one.beta) for one in (direct, *others)):
        gap = max(0.01, *(abs(one.beta - direct.beta) for one in others))
        yield _("The models of dependence are within {gap} of that.", gap=number(gap, 2))
    if result.importance:
        name, share = max(result.importance.items(), key=lambda entry: entry[1])
        yield _("The {variable} matters most ({share}).", variable=_(name), share=percent(share))


def _bar_charts(result: DowelResult) -> Iterator[Chart]:
    betas = {}
    for one in result.comparisons:
        method = _("sampled") if one.sampled.method not in ("FORM", "SORM") else one.sampled.method
        for name, chance in (("FORM", one.form), (method, one.sampled.probability)):
            if chance and math.isfinite(chance.beta):
                betas[f"{_(one.model)}, {name}"] = chance.beta
    if bars := [Bar(name, value, str(beta(value, decimals=3))) for name, value in betas.items()]:
        caption = _("β by each model. The direct one finds My,eff from the densities and fu, with no copula.")
        yield Chart(_("β by model of dependence"), caption, "β", bars=bars)
    shares = sorted(result.importance.items(), key=lambda entry: -entry[1])
    if bars := [Bar(_(name), share, str(percent(share, 1))) for name, share in shares]:
        yield Chart(_("What matters"), _("FORM's importance factors in the direct model."), "α²", bars=bars)


def _copula_text(copula: Copula) -> str:
    if copula == INDEPENDENCE:
        return _("independence")
    name = f"{_(copula.family).capitalize()} {number(copula.parameter, 3)}"
    return _("{copula}, rotated {angle}°", copula=name, angle=copula.rotation) if copula.rotation else name


def _design_table(result: DowelResult) -> Table:
    design = result.design
    rows = [
        (_("bending angle, °"), number(design.angle, 2)),
        (_("yield moment My,eff, N·mm"), number(design.moment, 0)),
        (_("R of a fastener and plane, kN"), number(design.resistance, 3)),
        (_("Rk of a fastener and plane, kN"), number(design.characteristic, 3)),
        (_("design variable zd"), number(design.zd, 4)),
    ]
    if design.fasteners > 1:
        label = _("effective number of the {count} fasteners", count=design.fasteners)
        rows.append((label, number(design.effective_fasteners, 2)))
    if law := result.moment:
        label = _("CoV of My,eff, fitted as {family}", family=_(type(law).__name__.lower()))
        rows.append((label, number(law.cov, 3)))
    caption = _("Mode {mode}, {hinges}, at mean values", mode=design.mode, hinges=_(HINGES[design.hinges]))
    return Table(caption, (_("figure"), _("value")), rows)


def _copula_table(scatter: Scatter) -> Table:
    fits = [(fit.aic, fit.copula) for fit in scatter.dependence.fits] + [(0.0, INDEPENDENCE)]
    rows = [[_copula_text(copula), number(aic, 1)] for aic, copula in sorted(fits, key=lambda fit: fit[0])]
    caption = _(
        "Copulas of the {timber} timber's fh and My,eff, the best first (Kendall's τ {tau})",
        timber=_(scatter.timber),
        tau=number(scatter.dependence.tau, 2),
    )
    return Table(caption, (_("copula"), "AIC"), rows)


def _scatter_chart(scatter: Scatter) -> Chart:
    found = scatter.dependence
    tau, pearson = number(found.tau, 2), number(found.pearson, 2)
    return Chart(
        _("Scatter: {timber} timber", timber=_(scatter.timber)),
        _("{n:,} simulated tests: Kendall's τ {tau}, Pearson's r {r}.", n=found.n, tau=tau, r=pearson),
        _("embedment strength fh, MPa"),
        "My,eff, N·m",
        [Series("", scatter.embedment[:_MOST_POINTS], 1e-3 * scatter.moment[:_MOST_POINTS], 0, "cloud")],
    )


def _copula_chart(scatter: Scatter, seed: int) -> Chart:
    tests = [normal_scores(values)[:_MOST_POINTS] for values in (scatter.embedment, scatter.moment)]
    first, other = standard_normals(seed, ["drawn fh", "drawn My"], 0, len(tests[0]))
    second, name = scatter.inferred.second_score(first, other), _copula_text(scatter.inferred)
    series = [
        Series(_("simulated tests"), tests[0], tests[1], 0, "cloud"),
        Series(_("drawn from the copula"), first, second, 1, "cloud"),
    ]
    title = _("Copula: {timber} timber", timber=_(scatter.timber))
    caption = _("Inferred: {name}. If it fits, the two clouds have one shape.", name=name)
    return Chart(title, caption, _("normal score of fh"), _("normal score of My,eff"), series)

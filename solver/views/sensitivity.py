"""Which uncertainties matter, what to measure next, and how much each input moves β."""

from solver.formats import beta, number, numbers, percent
from solver.language import N_, _
from solver.questions.sensitivity import Sensitivity
from solver.questions.sources import Remedy
from solver.views.model import Bar, Callout, Chart, Table, View, part
from solver.years import when

# The words and the place in the palette.
REMEDIES: dict[Remedy, tuple[str, int]] = {
    "measure": (N_("Can be measured now"), 0),
    "monitor": (N_("Shows over the years"), 1),
    "none": (N_("Cannot be measured"), 6),
}

_RAISES, _LOWERS = 2, 3  # in the palette
_ROWS, _POINTS = 12, 3
_LEAST = 0.001  # share, or change of β, that is shown


def sensitivity_view(result: Sensitivity) -> View:
    """Of a finished result."""
    sources = [
        [source.title, percent(share, 1), _(REMEDIES[source.remedy][0]), source.advice]
        for source, share in result.sources
        if share >= _LEAST
    ]
    inputs = []
    for one in result.elasticities:
        given, changes = one.parameter, numbers((one.elasticity, one.per_tenth), 3)
        inputs.append([given.label, number(given.value), _(given.unit), *changes])
    source_headers = _("Source"), _("Share"), _("Survey"), _("What would help")
    input_headers = _("Input"), _("Value"), _("Unit"), _("Elasticity"), _("β for +10 %")
    blocks = (
        sources_chart(result, _ROWS),
        Table(sources_caption(result), source_headers, sources).top(_ROWS),
        Table(_("What moves β"), input_headers, inputs).top(_ROWS),
        failures_table(result),
        values_table(result),
    )
    return View(Callout("plain", _("What to measure next."), result.advice), blocks, result.notices)


def sources_chart(result: Sensitivity, most: int | None = None) -> Chart:
    """A bar for each of the first `most` of the result's `sources`, in their order."""
    bars = [
        Bar(source.title, 100 * share, str(percent(share, 1)), colour, f"{_(words)}. {source.advice}")
        for source, share in result.sources[:most]
        for words, colour in [REMEDIES[source.remedy]]
        if share >= _LEAST
    ]
    return Chart(
        _("Sources of uncertainty"), sources_caption(result), _("Share of the uncertainty (%)"), bars=bars
    )


def changes_chart(result: Sensitivity) -> Chart:
    """A bar for each of the result's first `elasticities`, in their order."""
    bars, words = [], _("Now {value} {unit}\nElasticity {elasticity}")
    for one in (each for each in result.elasticities if abs(each.per_tenth) >= _LEAST):
        given, change = one.parameter, one.per_tenth
        sign, colour = ("+", _RAISES) if change > 0 else ("", _LOWERS)
        tip = words.format(
            value=number(given.value), unit=_(given.unit), elasticity=number(one.elasticity, 3)
        )
        bars.append(Bar(given.label, change, f"{sign}{number(change, 3)}", colour, tip))
    return Chart(_("What moves β"), _("If an input were 10 % larger."), _("Change of β"), bars=bars)


def failures_table(result: Sensitivity) -> Table:
    points = result.points[:_POINTS]
    return Table(
        _("The likeliest failures (design points)"),
        (_("Failure"), _("Member or joint"), _("Mode"), "β", _("Weight")),
        [
            [str(at), part(one.item), _(one.mode), beta(one.beta), percent(one.share)]
            for at, one in enumerate(points, 1)
        ],
        keys=[one.item for one in points],
    )


def values_table(result: Sensitivity) -> Table:
    failures = [_("Failure {number}", number=at + 1) for at in range(len(result.points[:_POINTS]))]
    rows = []
    for one in (each for each in result.factors if each.share >= _LEAST):
        values = numbers((one.mean, *one.at_points[:_POINTS]))
        rows.append([one.variable.label, percent(one.share, 1), *values, _(one.variable.unit)])
    headers = _("Likeliest value of"), _("Share"), _("Mean"), *failures, _("Unit")
    return Table(_("The values at those failures"), headers, rows).top(_ROWS)


def sources_caption(result: Sensitivity) -> str:
    index = beta(result.beta, result.project.analysis.target)
    text = (
        _("Where the uncertainty lies in {year} (annual β {beta} by FORM, without credit for having stood)")
        if result.project.analysis.survival
        else _("Where the uncertainty lies in {year} (annual β {beta} by FORM)")
    )
    return text.format(year=when(result.year), beta=index)

"""What a report may claim of the truss. It is confident only where nothing speaks against that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver.errors import KingpostError, NoResultError, Notice, Outstanding
from solver.formats import Cell, beta_words, target_beta, utilisation
from solver.language import N_, _, joined, ngettext, sentence
from solver.questions.code_check.result import CodeCheck, History
from solver.questions.compliance import compliance_in
from solver.questions.over_time.result import Assessment
from solver.questions.verdict import credit
from solver.views.check import basis, history_outcome, verdict, worst_first
from solver.views.model import Callout, Tone, part
from solver.years import when

_MOST_NAMED = 8
_OBJECTIONS = {  # today, and from a later year
    "passes": ("", ""),
    "deflection": (
        N_("It sags more than the Eurocodes allow."),
        N_("It sags more than the Eurocodes allow from {year}."),
    ),
    "uplift": (
        N_("A support needs an anchor against uplift."),
        N_("A support needs an anchor against uplift from {year}."),
    ),
    "doubtful": (
        N_("The Eurocode check is not proven."),
        N_("The Eurocode check is not proven from {year}."),
    ),
    "fails": (N_("It fails the Eurocode check."), N_("It fails the Eurocode check from {year}.")),
    "unchecked": (
        N_("The Eurocode check could not be made."),
        N_("The Eurocode check could not be made from {year}."),
    ),
}


@dataclass(frozen=True)
class Standing:
    """What may be claimed. `refusal` says why there is no firm verdict."""

    tone: Tone
    headline: str
    detail: str
    refusal: KingpostError | None = None

    @property
    def callout(self) -> Callout:
        return Callout(self.tone, self.headline, self.detail)


def standing(result: Assessment | KingpostError, warnings: int) -> Standing:
    """`warnings` counts those that bear on the verdict."""
    if isinstance(result, KingpostError):
        why = joined(_("Its reliability could not be computed."), sentence(result))
        return Standing("error", _("No verdict can be given on this truss."), why, result)
    if not result.converged or result.standing == "unknown":
        return _unsettled(result)
    doubts, method = [], result.request.method
    if any(0 < each.pf < 1 for each in result.annual) and method in ("form", "sorm"):
        doubts.append(_("This is an approximation, by {method}.", method=method.upper()))
    if warnings:
        doubts.append(
            ngettext(
                "A warning bears on this: see ‘Limits’.",
                "See ‘Limits’ for {count} warnings that bear on this.",
                warnings,
            )
        )
    detail = joined(_betas(result), credit(result), result.compliance.sentence, *doubts)
    heading = _("With ‘{name}’ carried out:", name=result.project.scenario) if result.project.scenario else ""
    tone = "warning" if result.tone == "good" and doubts else result.tone
    return Standing(tone, joined(heading, _answer(result)), detail)


def standing_by_check(result: CodeCheck | KingpostError, warnings: int) -> Standing:
    """The same for a Eurocode calculation, which has no assessment."""
    if isinstance(result, KingpostError):
        return Standing("error", _("No verdict can be given."), sentence(result), result)
    said, code = verdict(result), compliance_in(result)
    if code.standing == "unchecked":
        return Standing("warning", code.sentence, said.title)
    return Standing("warning" if said.tone == "good" and warnings else said.tone, said.title, "")


def check_facts(
    result: CodeCheck, history: History | KingpostError | None, notices: Sequence[Notice]
) -> Iterator[tuple[str, Cell]]:
    """What stands under `standing_by_check`. `notices` are those that bear on the verdict."""
    yield _("Basis"), basis(result)
    if result.project.design.country is None:
        yield _("National annex"), _("None is chosen: the recommended values stand in.")
    ranked = worst_first(result.strength)
    failing = [f"{part(one.item)} ({utilisation(one.utilisation)})" for one in ranked if not one.passes]
    if len(failing) > _MOST_NAMED:
        failing[_MOST_NAMED:] = [_("{count} more", count=len(failing) - _MOST_NAMED)]
    yield _("Fails in strength"), "; ".join(failing) or _("No part that is checked.")
    if result.under_weights:
        item, value = next(iter(result.under_weights.items()))
        others = len(result.under_weights) - 1
        rest = _("; {count} more", count=others) if others else ""
        yield (
            _("Permanent load alone"),
            _("Fails: {parts}", parts=f"{part(item)} ({utilisation(value)}){rest}"),
        )
    for sag in worst_first(result.deflection)[:1]:
        words = _("{used} of its limit: {part}, {check}.")
        yield (
            _("Deflection"),
            words.format(used=utilisation(sag.utilisation), part=part(sag.item), check=_(sag.title)),
        )
    if isinstance(history, History) and len(history.years) > 1 and result.governing.passes:
        yield _("As decay advances"), history_outcome(history)
    if count := sum(one.level != "assumption" for one in notices):
        yield _("Warnings"), ngettext("{count}, under ‘Limits’.", "{count}, under ‘Limits’.", count)
    if any(isinstance(one, Outstanding) for one in notices):
        words = _("Connections and bearings that carry a known force but are not checked: see ‘Limits’.")
        yield _("To settle before signing"), words
    yield _("Not checked"), _("All that is listed under ‘Limits’. The result does not cover it.")


def _answer(result: Assessment) -> str:
    first, last, code = result.years[0], result.years[-1], result.compliance
    what = _("The roof") if result.project.trusses else _("The truss")
    if result.standing == "now":
        return _("{what} does not meet the safety target in {year}.", what=what, year=when(first))
    if result.standing == "later":
        answer = _("{what} meets the safety target in {first}, but not from {year} on.")
    elif result.is_close:
        answer = _("{what} is at the safety target, with no margin to rely on.")
    elif last > first:
        answer = _("{what} meets the safety target until {year}.")
    else:
        answer = _("{what} meets the safety target in {year}.")
    return joined(
        answer.format(what=what, first=when(first), year=when(result.critical_year)),
        _("That rests on its having stood so long.") if result.rests_on_credit else "",
        _(_OBJECTIONS[code.standing][code.year > first], year=when(code.year)),
    )


def _betas(result: Assessment) -> str:
    """The figures behind `_answer`: today's β, and the lowest if that comes later."""
    today, lowest = (
        _("{beta} in {year}", beta=beta_words(result.annual[at], result.target), year=when(result.years[at]))
        for at in (0, result.worst)
    )
    text = (
        _("The reliability index β is {today} and {lowest}, against a target of {target}.")
        if result.worst
        else _("The reliability index β is {today}, against a target of {target}.")
    )
    return text.format(today=today, lowest=lowest, target=target_beta(result.target))


def _unsettled(result: Assessment) -> Standing:
    refusal = NoResultError(
        _(
            "the reliability analysis did not reach a firm result: "
            "ask for a larger --cov, or for more --samples"
        )
    )
    detail = _("The figures must not be relied on until the analysis has been run with more samples.")
    if result.standing == "now":
        return Standing("error", _("No firm result, but the truss may be unsafe today."), detail, refusal)
    return Standing("warning", _("No firm result: the calculation is not precise enough."), detail, refusal)

"""The sentences that are part of an assessment, in Python and in its JSON too."""

from solver.errors import Notice
from solver.formats import beta_words, odds, target_beta
from solver.language import N_, _
from solver.life.forecast import Forecast
from solver.probability.estimate import Probability
from solver.project.messages import part_name
from solver.years import when

FIRST_FAILURE = N_("β is for the first failure of any member or joint, not for collapse.")
UNCREDITED = N_("Without the credit for having stood")

_GOVERNING_SHARE = 0.4


class RestsOnCredit(Notice):
    """Says that the target is met only with the credit for having stood."""


def headline(result: Forecast) -> str:
    """β against the target."""
    reached, today = result.target_reached, result.annual[0]
    words = {
        "target": target_beta(result.target),
        "first": when(result.years[0]),
        "last": when(result.years[-1]),
        "year": when(result.critical_year),
    }
    if not result.cumulative:
        now, then = (beta_words(each, result.target, 1) for each in (today, result.annual[-1]))
        words["now"] = _("about {beta}", beta=now) if 0 < today.pf < 0.5 else now
        if len(result.years) == 1:
            return _("β is {now} in {first}, against a target of {target}.", **words)
        words["then"] = then
        return _("β is {now} in {first} and {then} in {last}, against a target of {target}.", **words)
    if result.standing == "unknown":
        if reached is None:
            return _("Too few samples to compare with the target of {target}.", **words)
        return _("Below the target of {target} by {year}; too few samples to tell from when.", **words)
    if reached is None and not result.is_close:
        words["beta"] = beta_words(result.annual[result.worst], result.target, 1)
        return _("Above the target of {target} until {last}; the lowest β is {beta}.", **words)
    words["governing"] = _governing(result, result.decisive_year)
    if reached is None:
        return _("At the target of {target} within the sampling error; {governing}.", **words)
    if result.standing == "now":
        words["beta"] = beta_words(today, result.target)
        return _("Below the target of {target} already in {first}, at β {beta}; {governing}.", **words)
    return _("Below the target of {target} from {year}; {governing}.", **words)


def credit(result: Forecast) -> str:
    """β without the credit for having stood, beside β with it; empty where there is no credit."""
    if (bare := result.without_credit) is None:
        return ""
    own, other = (
        beta_words(one.annual[0], one.target, 2 if result.cumulative else 1) for one in (result, bare)
    )
    both = _("Without the credit for having stood, β in {year} is {other} (with it, {own})")
    both = both.format(year=when(result.years[0]), other=other, own=own)
    if not result.rests_on_credit:
        aged = _("{betas}: counting its past also counts what age under load takes from the timber.")
        is_worse = result.annual[0].interval()[0] > bare.annual[0].interval()[1]
        return aged.format(betas=both) if is_worse else f"{both}."
    if bare.standing == "now":
        return _("{betas}: below the target.", betas=both)
    return _("{betas}, and {outcome}.", betas=both, outcome=_outcome(bare))


def credit_warning(result: Forecast) -> RestsOnCredit:
    assert result.without_credit is not None
    message = _(
        "The verdict rests on the credit for having stood: without it {outcome}. Keep the credit only if the "
        "timbers, joints, supports and loads are known to have been as they are now.",
        outcome=_outcome(result.without_credit),
    )
    return RestsOnCredit("warning", message, (("analysis", ""),))


def beside_collapse(first_failure: Probability, collapse: Probability, year: int) -> str:
    """The two annual chances in one year, each by its name."""
    return _(
        "In {year} the chance of a first failure, of any one member or joint, is {first}; "
        "that of a collapse is {collapse}.",
        year=when(year),
        first=odds(first_failure),
        collapse=odds(collapse),
    )


def _outcome(result: Forecast) -> str:
    if result.standing == "unknown" or result.target_reached is None:
        return _("the samples are too few to tell")
    if result.standing == "now":
        return _("the target is missed already in {year}", year=when(result.target_reached))
    return _("the target is missed from {year}", year=when(result.target_reached))


def _governing(result: Forecast, year: int) -> str:
    item, share = next(iter(result.shares(year).items()))
    if not item[1]:
        return _("the frame becomes a mechanism")
    mode = _(next(one.mode for one in result.modes(year) if one.item == item))
    if share < _GOVERNING_SHARE:
        return _("several parts share the risk, led by {part} ({mode})", part=part_name(item), mode=mode)
    return _("{part} governs ({mode})", part=part_name(item), mode=mode)

"""What a finished run of sampling has to say about its own trustworthiness."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from solver.errors import Item, NoResultError, Notice
from solver.language import _, joined
from solver.life.forecast import NEGLIGIBLE
from solver.life.sampling.scan import Scan
from solver.probability.distributions import Array
from solver.probability.estimate import pf_of
from solver.probability.settings import Settings
from solver.project.by_part import item_in
from solver.questions.over_time.result import Assessment
from solver.years import when

UNLIKELY_SURVIVAL, IMPOSSIBLE_SURVIVAL = 0.8, 1e-12
_MISSED = 1.0  # in β: by so much the sampled value may lie above the scan's rough one
_ALIKE = 0.3  # in β: parts so near to the weakest are named with it


class OfSampling(Notice):
    """Doubts the sampled numbers, and not the model."""


class UnlikelySurvival(OfSampling):
    """The model gives the roof little chance to be standing."""


def unconverged(request: Settings) -> str:
    message = _("The error of {percent:g} % was not reached in every year: mind the error band.")
    return message.format(percent=100 * request.error)


def unseen_years(result: Assessment) -> int:
    """How many have only a bound, and one that matters."""
    return sum(year.bound is not None and year.bound > NEGLIGIBLE for year in result.annual)


def of_truss(name: str, notice: Notice) -> Notice:
    """One truss's notice as the roof's. That of the purlins, which have no name, stays as it is."""
    message = _("Truss '{name}': {message}", name=name, message=notice.message) if name else notice.message
    return Notice(notice.level, message, tuple(item_in(name, item) for item in notice.items))


@contextmanager
def naming_truss(name: str) -> Iterator[None]:
    """A refusal within it names that truss."""
    try:
        yield
    except NoResultError as error:
        if not name:
            raise
        message = _("truss '{name}': {reason}", name=name, reason=error)
        raise NoResultError(message, [("trusses", name)]) from None


def sampling_warnings(result: Assessment, scan: Scan | None) -> Iterator[Notice]:
    if not result.converged:
        yield OfSampling("warning", unconverged(result.request))
    if unseen := unseen_years(result):
        message = _("No sample failed in {count} of the years: only a bound is known there.", count=unseen)
        advice = "" if scan else _("The automatic method can see rarer failures.")
        yield OfSampling("warning", joined(message, advice))
    if scan:
        yield from _missed(result, scan)
    yield from survival_warnings(result, scan.past_betas if scan else None)


def survival_warnings(result: Assessment, past_betas: Array | None = None) -> Iterator[Notice]:
    """Refuses a model under which the roof could not be standing.

    `past_betas` tell which modes would have failed; without them, the likeliest of the first year stand in.
    """
    survival = result.survival
    if survival is None or survival >= UNLIKELY_SURVIVAL:
        return
    betas = -np.log(np.maximum(result.breakdown.shares[0], 1e-9)) if past_betas is None else past_betas
    weakest: dict[Item, str] = {}
    for column in np.argsort(betas, kind="stable"):
        item, way = result.breakdown.modes[column]
        if betas[column] < min(betas.min() + _ALIKE, 9) and item[1] and len(weakest) < 3:
            weakest.setdefault(item, way)
    names = _(" or ").join(
        _("joint '{name}' ({way})" if kind == "joints" else "member '{name}' ({way})", name=name, way=_(way))
        for (kind, name), way in weakest.items()
    )
    where = _("; the likeliest place is {names}", names=names) if names else ""
    items = (*weakest, ("analysis", ""))
    if survival < IMPOSSIBLE_SURVIVAL:
        message = _(
            "By this model the roof would not have stood until the year assessed{where}. So the model is "
            "wrong: check the loads, the sections and the start of the decay, or switch survival off."
        )
        raise NoResultError(message.format(where=where), items)
    message = _(
        "By this model the roof had a chance of only {percent:.2g} % to stand until now without a "
        "failure{where}. The model or the survey is suspect there: check the sizes, the timber and the "
        "loads, and look on site for a part that has given way or been mended."
    ).format(percent=100 * survival, where=where)
    yield UnlikelySurvival("warning", message, items)


def _missed(result: Assessment, scan: Scan) -> Iterator[Notice]:
    for year, betas in zip(scan.anchors, scan.betas, strict=True):
        sampled = (result.uncredited or result.annual)[result.years.index(year)]
        if sampled.interval(3)[1] < pf_of(betas.min() + _MISSED) > NEGLIGIBLE and betas.min() > 0:
            message = _(
                "In {year} a rough search finds a failure at β {beta:.1f}, which the samples do not bear "
                "out. Compare with the method 'subset' before relying on this curve."
            )
            yield OfSampling("warning", message.format(year=when(year), beta=betas.min()))
            return

"""A roof from the assessments of its parts, as if they failed independently."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.errors import Notice
from solver.language import _, listed
from solver.life.forecast import NEGLIGIBLE, Breakdown, as_shares
from solver.life.sampling.tally import as_probabilities
from solver.probability.distributions import Array
from solver.probability.estimate import Probability
from solver.project.by_part import item_in
from solver.questions.over_time.cautions import UNLIKELY_SURVIVAL, OfSampling, UnlikelySurvival, of_truss
from solver.questions.over_time.result import Assessment

_MATTERS = 0.1  # of the variance that a year may have


class Series(NamedTuple):
    roof: Assessment
    rough: list[str]  # the parts that keep it from the requested error


def in_series(blank: Assessment, parts: Mapping[str, Assessment]) -> Series:
    """`blank` is the roof's, before any result. Parts are trusses, by name, and "" for all the rest."""
    results = list(parts.values())
    # Parts that share one result err together.
    together = np.array([[one is other for other in results] for one in results])
    curves, rough = {}, np.zeros(len(results), dtype=bool)
    for key in ("annual", "cumulative", "uncredited"):
        curves[key], variances = _joined([getattr(one, key) for one in results], together)
        allowed = blank.request.error**2 or np.inf
        is_loose = variances.sum(axis=0) > allowed
        rough |= (variances[:, is_loose] > _MATTERS * allowed / len(results)).any(axis=1)

    roof = replace(
        blank,
        annual=curves["annual"],
        cumulative=curves["cumulative"],
        uncredited=curves["uncredited"],
        trusses={name: own for name, own in parts.items() if name},
        samples=sum(own.samples for own in {id(own): own for own in results}.values()),
        progress=1.0,
        finished=True,
        converged=all(own.converged for own in results),
        survival=min((own.survival for own in results if own.survival is not None), default=None),
        breakdown=_breakdown(blank.breakdown, parts),
        notices=(*_warnings(parts), *blank.notices),
    )
    return Series(roof, [name for name, is_rough in zip(parts, rough, strict=True) if is_rough])


def _joined(
    curves: Sequence[Sequence[Probability]], together: Array
) -> tuple[tuple[Probability, ...], Array]:
    """Also each part's share of the squared CoV, by (part, year)."""
    pf, cov, bound = (
        np.array([[getattr(at, key) or 0.0 for at in curve] for curve in curves])
        for key in ("pf", "cov", "bound")
    )
    logs = np.log1p(-np.minimum(pf, 1 - 1e-15))
    whole = -np.expm1(logs.sum(axis=0))
    errors = cov * pf * np.exp(logs.sum(axis=0) - logs) / np.maximum(whole, 1e-300)
    variances = errors * (together @ errors)
    joined = as_probabilities((whole, np.sqrt(variances.sum(axis=0))), bound.sum(axis=0))
    return tuple(joined), variances * (whole > NEGLIGIBLE)


def _breakdown(blank: Breakdown, parts: Mapping[str, Assessment]) -> Breakdown:
    column = blank.columns
    pf, cov, shares = np.zeros(blank.pf.shape), np.zeros(blank.pf.shape), np.zeros(blank.shares.shape)
    for name, own in parts.items():
        table, weights = own.breakdown, np.array([at.pf for at in own.annual])
        modes = [(item_in(name, item), way) for item, way in table.modes]
        for at, key in enumerate([*modes, *(item_in(name, item) for item in table.items)]):
            if (target := column.get(key)) is not None:
                is_worse = table.pf[:, at] > pf[:, target]
                pf[is_worse, target], cov[is_worse, target] = table.pf[is_worse, at], table.cov[is_worse, at]
                if at < len(table.modes):
                    shares[:, target] += weights * table.shares[:, at]
    bounds = np.max([own.breakdown.bounds for own in parts.values()], axis=0)

    return replace(blank, pf=pf, cov=cov, bounds=bounds, shares=as_shares(shares))


def _warnings(parts: Mapping[str, Assessment]) -> list[Notice]:
    """What sampling had to say of each part. Of those that had little chance to stand, the worst speaks."""
    survival = {name: 1.0 if own.survival is None else own.survival for name, own in parts.items()}
    doubted = sorted((name for name in parts if survival[name] < UNLIKELY_SURVIVAL), key=survival.__getitem__)
    notices = [
        of_truss(name, one)
        for name, own in parts.items()
        for one in own.notices
        if isinstance(one, OfSampling) and (not isinstance(one, UnlikelySurvival) or name == doubted[0])
    ]
    if len(doubted) > 1:
        names = listed(name or _("the purlins") for name in doubted[1:])
        message = _("The model also gives {names} less than an 80 % chance to have stood.", names=names)
        notices.append(Notice("warning", message))
    return notices

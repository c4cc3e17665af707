"""A run of sampling as a stream of assessments: when it is done, and what its sums mean."""

import math
import time
from dataclasses import replace

import numpy as np

from solver.life.forecast import NEGLIGIBLE, Breakdown, as_shares
from solver.life.model import Lifetime
from solver.life.sampling.proposal import ImportanceDensity
from solver.life.sampling.scan import Scan
from solver.life.sampling.tally import Tally, as_probabilities
from solver.probability.distributions import Array
from solver.probability.estimate import beta_of, pf_of
from solver.probability.settings import Settings
from solver.questions.over_time.cautions import IMPOSSIBLE_SURVIVAL, sampling_warnings
from solver.questions.over_time.reporting import Reporter
from solver.questions.over_time.result import Assessment

BUDGET = 240.0  # seconds of one core, by the rough cost; past it a run ends unconverged

_NO_FAILURE = 50_000  # samples after which a year without a failure is left at its bound
_NO_SURVIVOR = 3000  # samples after which a roof is taken not to have stood
RELIABLE_COV = 0.25  # a mode sampled less well than this gets its first-order value
_REPORT_EVERY = 0.08  # s

# pf and its CoV by (year, each mode and then each item), and the modes' shares.
ModeSums = tuple[Array, Array, Array]


class SamplingRun(Reporter):
    """Without a `scan` it is crude Monte Carlo. `least_error` is a CoV that no number of samples removes."""

    def __init__(self, model: Lifetime, request: Settings, method: str, least_error: float = 0.0) -> None:
        super().__init__(model, request, method)
        self.scan: Scan | None = None
        self.proposal = ImportanceDensity.crude(model.inputs.dimension)
        self.solves, self._least_error, self._reported = 0, least_error, -math.inf
        self.horizon = len(model.years)  # only so many years of the forecast are still sampled
        self._settled = np.zeros((3, 2, self.horizon)), np.zeros(self.horizon)

    def is_due(self) -> bool:
        """Whether the last assessment is old enough for another."""
        is_due = time.monotonic() - self._reported > _REPORT_EVERY
        self._reported = time.monotonic() if is_due else self._reported
        return is_due

    def cannot_have_stood(self, tally: Tally) -> bool:
        enough = _NO_SURVIVOR if self._least_error else _NO_FAILURE  # a yes or a no tells less than a chance
        return tally.survival < IMPOSSIBLE_SURVIVAL and tally.samples >= enough

    def show(self, tally: Tally, progress: float, modes: ModeSums | None = None) -> Assessment:
        """Without `modes`, the breakdown is the scan's."""
        (annual, cumulative, uncredited), bounds = self.estimates(tally), self._bounds(tally)
        total_bounds = np.minimum(np.cumsum(bounds), tally.bound(self.proposal.shares[0]))
        return self.show_curves(
            as_probabilities(annual, bounds),
            as_probabilities(cumulative, total_bounds) if self.model.is_complete else (),
            as_probabilities(uncredited, bounds) if self.model.past else (),
            tally.survival,
            samples=tally.samples,
            solves=self.solves,
            progress=max(min(progress, 0.99), self.shown.progress),
            breakdown=self._breakdown(annual[0], bounds, modes),
        )

    def conclude(self, tally: Tally, modes: ModeSums) -> Assessment:
        converged = not self.request.error or bool(self.shares_done(tally).min() >= 1)
        result = replace(self.show(tally, 1.0, modes), converged=converged)
        return self.finish(sampling_warnings(result, self.scan), converged)

    def shares_done(self, tally: Tally) -> Array:
        """By year: the samples drawn over those that it needs."""
        target, bounds, shares = pf_of(self.model.project.analysis.target), self._bounds(tally), []
        # Crude Monte Carlo cannot see the rare years; it is enough that they are clearly on the safe side.
        negligible = max(NEGLIGIBLE, self.model.remote) if self.scan else target / 2
        allowed = self.request.error**2 - self._least_error**2
        unseen = np.where(
            bounds <= negligible, np.inf, np.minimum(tally.samples / _NO_FAILURE, target / bounds)
        )
        for pf, cov in self.estimates(tally):
            precise = allowed / np.maximum(cov**2 - self._least_error**2, 1e-18)
            sampled = np.where(pf * np.exp(2 * np.minimum(cov, 10)) < negligible, np.inf, precise)
            shares.append(np.where(pf > 0, sampled, unseen))
        rows = np.arange(len(bounds))
        is_open = (rows >= self.model.known_years) & (rows < self.horizon)
        return np.where(is_open, np.min(shares, axis=0), np.inf)

    def settle(self, tally: Tally, horizon: int) -> None:
        """The years after the first `horizon` keep what they have now: later sums leave them out."""
        self._settled, self.horizon = (self.estimates(tally), self._bounds(tally)), horizon

    def estimates(self, tally: Tally) -> Array:
        """By (annual, cumulative, and annual without credit for the past; pf and its CoV; year)."""
        annual = tally.ratio(tally.annual)
        found = np.array(
            [annual, tally.ratio(tally.cumulative), tally.uncredited() if self.model.past else annual]
        )
        found[:, 1] = np.hypot(np.nan_to_num(found[:, 1], nan=1.0), self._least_error)  # NaN: none survived
        found[..., self.horizon :] = self._settled[0][..., self.horizon :]
        return found

    def _breakdown(self, annual: Array, bounds: Array, modes: ModeSums | None) -> Breakdown:
        blank, ceiling = self.shown.breakdown, np.minimum(np.where(annual > 0, annual, bounds), 1)[:, None]
        pf, cov, shares = modes or (np.zeros_like(blank.pf), blank.cov, np.zeros_like(blank.shares))
        if self.scan:
            rough = self.scan.probabilities(self.model.years)
            shares = np.where(shares.any(axis=1, keepdims=True), shares, rough)
            rough = self.with_items(rough)
            is_rough = ((pf == 0) | (cov > RELIABLE_COV)) & (rough > 0)
            # A mode that was seldom seen can be no likelier than its few sightings allow.
            most = np.where(pf > 0, pf * np.exp(2 * np.minimum(cov, 1)), ceiling * (0.05 if modes else 1))
            least = np.minimum(pf, self.with_items(as_shares(shares)) * ceiling)
            pf, cov = np.where(is_rough, np.clip(rough, least, most), pf), np.where(is_rough, np.nan, cov)
            # A part is no safer than its likeliest mode, even one that only the samples have seen.
            least = self.with_items(pf[:, : len(blank.modes)])
            pf, cov = np.maximum(pf, least), np.where(pf < least, np.nan, cov)
            bounds = np.full(len(bounds), NEGLIGIBLE)
        return replace(blank, pf=np.minimum(pf, ceiling), cov=cov, bounds=bounds, shares=as_shares(shares))

    def _bounds(self, tally: Tally) -> Array:
        """For years without a failure. The scan, or the failures that survival rules out, may say more."""
        bounds = np.full(len(self.model.years), tally.bound(self.proposal.shares[0]))
        regardless, cov = tally.ratio(tally.regardless)
        is_known = (regardless > 0) & (cov < 0.3)
        bounds = np.where(is_known, np.minimum(bounds, regardless * (1 + 2 * cov)), bounds)
        if self.scan is None:
            return bounds
        bounds[self.horizon :] = self._settled[1][self.horizon :]
        nearest = self.scan.probabilities(self.model.years).max(axis=1)
        return np.where(nearest < pf_of(beta_of(NEGLIGIBLE) + 0.5), NEGLIGIBLE, bounds)

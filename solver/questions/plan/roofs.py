"""One set of weighted sampled roofs, on which all plans are tried, so that their differences are clear."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, special

from solver.errors import InputError, NoResultError
from solver.language import _
from solver.life.evidence.updating import face_model
from solver.life.model import Lifetime
from solver.life.repairs.timber import is_growing
from solver.life.sampling.bisection import epoch_chances
from solver.life.sampling.breaking import BreakingLoads
from solver.life.sampling.lives import LifeIntegrator, Scale, log_bearing
from solver.life.sampling.proposal import ImportanceDensity
from solver.life.sampling.scan import scan
from solver.life.sampling.screening import screened
from solver.life.sampling.year_chance import MOST_COMPANIONS, YearChance
from solver.life.sampling.year_loads import YearLoads, loads_by_epoch
from solver.probability.distributions import Array
from solver.probability.estimate import pf_of
from solver.probability.settings import Settings
from solver.probability.streams import ordered_map, stream
from solver.probability.working import Working
from solver.project.model import Project
from solver.questions.plan.dates import Dates, proposals, stages_of
from solver.structure.timber import add_zone
from solver.structure.whole_roof.unfolding import unfolded

_MOST_GUIDES = 8  # groups of zones, and of joints
_PILOT = 1024  # samples, at least
_BLOCK = 512  # samples to a thread
_SCREENED, _SCREENED_WEIGHT = 48, 0.03  # samples, and their weight in all: a combination must add 2 %
_TOLERANCE = 0.1  # of the lines between years
_UNSHIFTED = 0.15  # more than in an assessment, since the chance of a reading rests on these


@dataclass(frozen=True, eq=False)
class RepairedRoof:
    """The roof after some work, if no more followed: ln of its chances to stand, by (year, sample).

    The years before the work repeat its first, as a guess for doing it sooner.
    """

    stands: NDArray[np.float32]  # under the variable actions, which are new each year
    bears: NDArray[np.float32]  # under the permanent ones, with one long-term strength for life
    weights: Array
    renews: bool = False  # new timber starts to rot, so later work shifts the whole curve

    def chances(self) -> Array:
        return -np.expm1(self.stands + self.bears)

    @cached_property
    def annual(self) -> tuple[Array, Array]:
        """By year: pf and its CoV."""
        parts = self.chances() * self.weights
        pf = parts.sum(axis=1)
        return pf, np.sqrt((parts**2).sum(axis=1)) / np.maximum(pf, 1e-100)


def model_after(project: Project, done: Dates) -> Lifetime:
    """The roof from the year of the last of these repairs."""
    if not done:
        return Lifetime(project)
    assert project.timeline
    year = done[-1][0]
    stage = stages_of(project, done)[year]
    return Lifetime(project, range(year, project.timeline.until + 1), later={year: stage})


def sampled_roofs(project: Project, count: int, request: Settings) -> Working["Roofs"]:
    """Any repair may lay bare another failure. So these are drawn about those of the roof as it is, of each
    new joint, of each zone alone, and of the roof without rot. `count` is a power of two.
    """
    # Creep is left to the assessments, which correct the estimates.
    project = project.with_analysis(creep=None)
    bare = Lifetime(project)
    loaded = unfolded([project, *stages_of(project, proposals(project)).values()][-1])
    zones = list(loaded.decay.items())
    groups = [zones[at::_MOST_GUIDES] for at in range(min(len(zones), _MOST_GUIDES)) if len(zones) > 1]
    guides = [bare, *_with_new_joints(project, bare.years[0])] + [
        Lifetime(project, later={bare.years[0]: loaded.model_copy(update={"decay": dict(group)})})
        for group in (*groups, [])
    ]
    pilot, states = Roofs(bare, *(yield from _mixture(guides)), max(count // 2, _PILOT), request), []
    for guide in guides:
        states.append((yield from pilot.state(guide)))
    return pilot.refined(states[:-1], states[-1], count)


def _with_new_joints(project: Project, year: int) -> Iterator[Lifetime]:
    """New pegs and steel draw anew, so no failure of the old roof leads to theirs."""
    names = [name for name, work in project.repairs.items() if work.kind == "joint"]
    for at in range(min(len(names), _MOST_GUIDES)):
        with suppress(InputError):  # the search tells why
            yield model_after(project, tuple((year, name) for name in sorted(names[at::_MOST_GUIDES])))


def _mixture(models: Sequence[Lifetime]) -> Working[tuple[list[str], ImportanceDensity]]:
    """A proposal about the failures of all these roofs, and the keys of its dimensions."""
    keys = list(dict.fromkeys(key for model in models for key in _keys(model)))
    column = {key: at for at, key in enumerate(keys)}
    centres, shares = [sparse.csr_array((1, len(keys)))], [np.array([_UNSHIFTED])]
    for model in models:
        own = ImportanceDensity.from_scan((yield from scan(model, _epochs(model))), with_loads=False)
        places = sparse.eye_array(len(keys), format="csr")[[column[key] for key in _keys(model)]]
        centres.append(own.centres @ places)
        shares.append(own.shares * (1 - _UNSHIFTED) / len(models))
    return keys, ImportanceDensity(sparse.vstack(centres, format="csr"), np.hstack(shares), np.hstack(shares))


class Roofs:
    """`weights` add up to 1, and hold each roof's chance of having stood."""

    def __init__(
        self, model: Lifetime, keys: list[str], proposal: ImportanceDensity, count: int, request: Settings
    ) -> None:
        from scipy.stats import qmc  # slow to import

        self.model, self._request, self._row = model, request, {key: at for at, key in enumerate(keys)}
        self._keys, self._proposal = keys, proposal
        # Sobol' points are most even in their first dimensions, so those go to what decides failure.
        even = qmc.Sobol(1 + len(keys), seed=stream(request.seed, "plan", count)).random(count).T + 2.0**-31
        self._points = np.empty((len(keys), count))
        order = np.argsort(-(proposal.shares @ abs(proposal.centres)), kind="stable")
        self._points[order] = special.ndtri(even[1:])
        self._drawn = proposal.shift(self._points, even[0])
        self._values, epochs = self._values_for(model), _epochs(model)
        past = {epoch: loads for epoch, loads in epochs.items() if epoch.start in model.stood}
        tools = {loads: self._tools(loads, self._values, epoch) for epoch, loads in past.items()}
        scale = Scale(*np.ones((2, len(model.years))))
        lives = LifeIntegrator(model, past).lives(self._values, self._drawn, tools, scale, _TOLERANCE, 0)
        if not (kept := self._drawn * lives.stood).any():
            raise NoResultError(_("none of the sampled roofs has stood until now: check the model first"))
        self.weights, self._proven = kept / kept.sum(), lives.proven

    def state(self, model: Lifetime) -> Working[RepairedRoof]:
        """Of a model from `model_after`."""
        values, epochs = self._values_for(model), _epochs(model)
        integrator, first = LifeIntegrator(model, epochs), self.model.years[0]
        worth = 3 * len(self.weights) * self.weights / pf_of(model.project.analysis.target)
        logs = np.zeros((2, len(self.model.years), len(worth)), dtype=np.float32)

        def follow(job: tuple[range, tuple[BreakingLoads, YearChance], slice]) -> None:
            epoch, tools, part = job
            years = epoch[-1:] if model.is_steady(epoch) else epoch
            own = np.broadcast_to(worth[part], (len(epoch), len(worth[part])))
            found = epoch_chances(*tools, values[:, part], years, None, own, _TOLERANCE)
            needed = integrator.needed_strength(found.permanent, integrator.log_ratios(epoch)[:, :, None])
            rows = slice(epoch.start - first, epoch.stop - first)
            with np.errstate(divide="ignore"):
                logs[0, rows, part] = np.log1p(-found.chances)
            logs[1, rows, part] = log_bearing(self._proven[part], needed)

        tools, jobs = {}, []
        for epoch, loads in epochs.items():
            if not integrator.is_past(epoch):
                if loads not in tools:
                    tools[loads] = self._tools(loads, values, range(epoch.start, model.years[-1] + 1))
                jobs += [(epoch, tools[loads], slice(at, at + _BLOCK)) for at in range(0, len(worth), _BLOCK)]
        yield from ordered_map(follow, jobs, self._request.threads)
        start = model.years[0] - first
        logs[:, :start] = logs[:, start, None]
        zones, before = model.frames[-1].project.decay, model.original.project.decay
        fresh = (
            zone for name, zone in zones.items() if zone.start == model.years[0] and before.get(name) != zone
        )
        return RepairedRoof(
            logs[0], logs[1], self.weights, any(is_growing(zone, model.years[-1]) for zone in fresh)
        )

    def refined(self, rotting: Iterable[RepairedRoof], sound: RepairedRoof, count: int) -> "Roofs":
        """A fresh set, drawn where the sound roof fails, and where rot adds to that."""
        years, least = np.linspace(0, len(self.model.years) - 1, 9).astype(int), sound.chances()
        added = [np.maximum(state.chances() - least, 0)[years] for state in rotting]
        chances = np.vstack([least[[0, -1]], *added]) * (self.weights / self._drawn)
        matters = chances @ self._drawn > 0.05 * pf_of(self.model.project.analysis.target)
        proposal = self._proposal.adapted(self._points, self._drawn, chances[matters])
        return Roofs(self.model, self._keys, proposal, count, self._request)

    def depths(self, zone: str, face: str, year: int) -> Array:
        """Each roof's depth of decay in mm, if the zone is left alone."""
        project = self.model.original.project
        found, rate, lag = next(
            self._values[list(rows)]
            for front, rows in add_zone(self.model.inputs, project, zone)
            if front.name == face
        )
        return face_model(project, zone, face).depth([rate, lag, found], year)

    def _values_for(self, model: Lifetime) -> Array:
        count, seed = self._points.shape[1], self._request.seed
        normals = [
            self._points[self._row[key]] if key in self._row else stream(seed, key, 0).standard_normal(count)
            for key in _keys(model)
        ]
        return model.inputs.values(np.reshape(normals, (-1, count)))

    def _tools(self, loads: YearLoads, values: Array, years: range) -> tuple[BreakingLoads, YearChance]:
        chance = YearChance(loads, stream(self._request.seed, "plan loads", 0))
        when = np.linspace(years[0], years[-1], _SCREENED).round()
        weights = np.full(_SCREENED, _SCREENED_WEIGHT / _SCREENED)
        some = np.ascontiguousarray(values[:, :_SCREENED])
        return screened(BreakingLoads(loads, {}), chance, some, when, weights)[0], chance


def _keys(model: Lifetime) -> list[str]:
    """A new piece is named after its year, but is the same timber whenever it comes."""
    return [re.sub(r"\(new in -?\d+\)", "(new)", key) for key in model.inputs.dimensions]


def _epochs(model: Lifetime) -> dict[range, YearLoads]:
    epochs = loads_by_epoch(model)
    if any(len(loads.companions) > MOST_COMPANIONS for loads in epochs.values()):
        message = _(
            "a plan takes {most} uncertain variable actions at most: merge some, or compare scenarios with "
            "`repairs`"
        )
        raise NoResultError(message.format(most=MOST_COMPANIONS), [("actions", "")])
    return epochs

"""The Monte Carlo simulation: each sample is one bolt, followed from new until it fails."""

import math

import numpy as np

from solver.probability.distributions import Array
from solver.probability.streams import standard_normals
from solver.studies.bolts import markov
from solver.studies.bolts.mechanics import LIMIT, MINER, RUPTURE, YIELD, Bolt, Values
from solver.studies.bolts.result import FAILURE, LONGEST_LIFE, Histories, Life, WeibullFit

BLOCK = 2000
CRACK = "crack"
FEWEST = 20  # samples, on which any figure may rest

_SHAPES = (0.02, 500.0)
_MOST_FITTED = 50_000

Times = dict[str, Array]


def sample_inputs(bolt: Bolt, seed: int, block: int, count: int = BLOCK) -> Values:
    """`count` bolts: the `block`th of the run with this `seed`."""
    return bolt.values(standard_normals(seed, bolt.random, block, count))


def times_of(bolt: Bolt, values: Values) -> Times:
    """The years from new until each bolt reaches each limit state, LONGEST_LIFE at most."""
    times = {state: np.minimum(bolt.time_to(state, values), LONGEST_LIFE) for state in bolt.states}
    return times | {FAILURE: np.min([times[state] for state in bolt.failures], axis=0)}


def failure_times(bolt: Bolt, values: Values) -> Times:
    """With the time at which a crack starts."""
    times, fatigue = times_of(bolt, values), bolt.study.fatigue
    if fatigue:
        times[CRACK] = bolt.time_to_damage(values, fatigue.initiation * values["Miner's sum"])
    return times


def summarise(bolt: Bolt, blocks: list[Times], seed: int) -> Histories:
    """The curves and lives of all these `blocks` of times, which were drawn with this `seed`."""
    study, states = bolt.study, (*bolt.states, FAILURE)
    times = {state: np.concatenate([block[state] for block in blocks]) for state in blocks[0]}
    years, count = np.arange(study.years + 1.0), len(times[FAILURE])
    chains = [markov.counted_chain("tension", times[YIELD], times[RUPTURE], study.years)]
    chains.append(markov.tension_ratios(bolt))
    if study.fatigue:
        broken = np.minimum(times[LIMIT], times[MINER])
        chains.append(markov.counted_chain("fatigue", times[CRACK], broken, study.years))
        chains.append(markov.fatigue_ratios(bolt, study.fatigue))
    losses = bolt.loss(sample_inputs(bolt, seed, 0), years[:, None])
    low, high = np.quantile(losses, [0.05, 0.95], axis=1)
    return Histories(
        count=count,
        reached={state: np.searchsorted(np.sort(times[state]), years, "right") / count for state in states},
        mean_times={state: float(times[state].mean()) for state in states},
        life=life_of(times[FAILURE], study.age, study.accepted),
        density=density_of(times[FAILURE]),
        loss=np.array([low, losses.mean(axis=1), high]),
        chains=tuple(chains),
    )


def life_of(times: Array, age: float, accepted: float) -> Life:
    """From the `times` of failure, which end at LONGEST_LIFE, and the bolt's `age`, both in years.

    The critical time, when the chance of failure is the `accepted` one, takes no credit for having survived.
    """
    standing = times[times > age]
    median, critical = np.quantile(times, [0.5, accepted]).tolist()
    is_known = accepted * len(times) >= FEWEST
    return Life(
        mttf=float(times.mean()),
        error=float(times.std() / math.sqrt(len(times))),
        unfinished=float(np.mean(times >= LONGEST_LIFE)),
        median=median,
        critical=critical if is_known else None,
        remaining=max(critical - age, 0.0) if is_known else None,
        mean_remaining=float(standing.mean() - age) if len(standing) >= FEWEST else None,
        weibull=fit_weibull(times[:_MOST_FITTED]),
    )


def fit_weibull(times: Array) -> WeibullFit | None:
    """By maximum likelihood, with the unfinished lives censored. None if the times have no scatter."""
    from scipy.optimize import brentq  # slow to import

    lives = np.sort(times[times > 0])
    ended = lives < LONGEST_LIFE
    if ended.sum() < FEWEST:
        return None
    logs = np.log(lives / lives[-1])
    mean_log = logs[ended].mean()

    def slope(shape: float) -> float:
        powers = np.exp(shape * logs)
        return float(1 / shape + mean_log - (powers * logs).sum() / powers.sum())

    if not slope(_SHAPES[0]) > 0 > slope(_SHAPES[1]):
        return None
    shape = brentq(slope, *_SHAPES, xtol=1e-9)
    scale = float(lives[-1] * (np.exp(shape * logs).sum() / ended.sum()) ** (1 / shape))
    lasting = len(lives) / len(times)
    gaps = np.exp(-((lives / scale) ** shape)) - np.linspace(1, 0, len(lives), endpoint=False)
    mean = lasting * scale * math.gamma(1 + 1 / shape)
    return WeibullFit(shape, scale, 1 - lasting, mean, lasting * float(np.abs(gaps[ended]).max()))


def density_of(times: Array) -> tuple[Array, Array]:
    """A histogram up to the 99 % fractile, without the failures at once and the unfinished lives."""
    ended = times[(times > 0) & (times < LONGEST_LIFE)]
    if len(ended) < FEWEST:
        return np.empty(0), np.empty(0)
    counts, edges = np.histogram(ended, bins=50, range=(0.0, float(np.quantile(ended, 0.99))))
    return (edges[1:] + edges[:-1]) / 2, counts / (len(times) * np.diff(edges))

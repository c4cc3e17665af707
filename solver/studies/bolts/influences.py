"""What the bolt's life depends on: the same histories again, with one input scaled."""

import math
from dataclasses import replace

import numpy as np

from solver.language import N_
from solver.probability.distributions import Array
from solver.project.edits import revised
from solver.studies.bolts.histories import FEWEST, sample_inputs, times_of
from solver.studies.bolts.mechanics import Bolt, Values
from solver.studies.bolts.result import FAILURE, BoltResult, Sensitivity, Stage

RUST_FACTORS = (0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0)
DIAMETER, ZINC = N_("diameter"), N_("zinc thickness")

_STEP = 0.02  # up and down, of each input
_MOST_BLOCKS = {True: 5, False: 50}  # with fatigue and without: Miner's sum is what takes time


def influences(bolt: Bolt, result: BoltResult, blocks: int) -> Stage:
    """Adds the sensitivities, from so many `blocks` at most, and the mean times at other rates of rust."""
    given = [name for name, law in bolt.laws.items() if law.mean]
    names, found = [*given, DIAMETER, *([ZINC] if bolt.study.corrosion.zinc else [])], []
    for number, name in enumerate(names):
        pairs = []
        for block in range(min(blocks, _MOST_BLOCKS[bolt.study.fatigue is not None])):
            values = sample_inputs(bolt, result.seed, block)
            pairs.append([_failure_times(bolt, values, name, 1 + step) for step in (-_STEP, _STEP)])
            yield replace(result, progress=0.6 + 0.38 * number / len(names))
        found.append(_sensitivity(bolt, name, np.concatenate(pairs, axis=1)))
    found.sort(key=lambda each: (-abs(each.reliability or 0.0), -abs(each.mttf or 0.0)))
    rate, values, sweep = bolt.laws["rust rate"].mean, sample_inputs(bolt, result.seed, 0), {}
    for factor in RUST_FACTORS if rate else ():
        times = times_of(bolt, values | {"rust rate": factor * values["rust rate"]})
        sweep[factor * rate] = {state: float(times[state].mean()) for state in times}
        yield replace(result, progress=0.98)
    return replace(result, sensitivities=tuple(found), sweep=sweep)


def _sensitivity(bolt: Bolt, name: str, times: Array) -> Sensitivity:
    """The paper's Eq. 8 by central differences, from the failure `times` a step down and a step up."""
    lower, upper = times.mean(axis=1).tolist()
    mttf = (upper - lower) / (_STEP * (upper + lower)) if upper + lower else None
    stands = (times > bolt.study.years).astype(float)
    if min(stands.sum(), (1 - stands).sum()) < 2 * FEWEST:
        return Sensitivity(name, None, None, mttf)
    change = (stands[1] - stands[0]) / (2 * _STEP * stands.mean())
    return Sensitivity(name, float(change.mean()), float(change.std() / math.sqrt(len(change))), mttf)


def _failure_times(bolt: Bolt, values: Values, name: str, factor: float) -> Array:
    study = bolt.study
    if name == DIAMETER:
        bolt = Bolt(study.model_copy(update={"d": factor * study.d, "area": factor**2 * bolt.area}))
        if study.fatigue:  # the force's range stays as it is
            values = values | {"stress range": values["stress range"] / factor**2}
    elif name == ZINC:
        bolt = Bolt(revised(study, corrosion=revised(study.corrosion, zinc=factor * study.corrosion.zinc)))
    else:
        values = values | {name: factor * values[name]}
    return times_of(bolt, values)[FAILURE]

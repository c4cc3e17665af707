"""The king post's updated curves beside its prior one, and beside likelihood weighting."""

import statistics
import time

import numpy as np

from solver.life.evidence.posterior import face_posterior, member_posterior
from solver.life.model import Lifetime
from solver.life.simulation import Simulation
from solver.probability.settings import DEFAULT_COV
from solver.project.edits import revised
from solver.project.file import load_project
from solver.project.model import Project
from solver.questions.over_time.assess import assess
from solver.questions.updating.comparison import without_evidence
from solver.resources import RESOURCES

SEEDS = range(3)
MOST_SAMPLES = 100_000
WEIGHTED_SAMPLES = 1_000_000


def curve(project: Project, seed: int) -> tuple[float, int]:
    """CPU seconds, with every posterior built afresh, and samples."""
    face_posterior.cache_clear()
    member_posterior.cache_clear()
    began = time.process_time()
    *_, result = assess(project, seed=seed, threads=1, cov=DEFAULT_COV, samples=MOST_SAMPLES)
    return time.process_time() - began, result.samples


def weighted(project: Project, year: int) -> tuple[float, float]:
    """The textbook way, for one year alone: its pf, and the CPU seconds it would need for the same error."""
    model, random, count = Lifetime(without_evidence(project), [year]), np.random.default_rng(0), 4000
    rows = {variable.name: row for row, variable in enumerate(model.inputs.variables)}
    began, blocks = time.process_time(), []
    for _ in range(WEIGHTED_SAMPLES // count):
        normals = random.standard_normal((model.inputs.dimension, count))
        values = model.values(normals, random.standard_normal((1, count, model.slots)))
        misfit = np.zeros(count)
        for one in project.inspections:
            growing = np.maximum(one.year - values[rows[f"{one.face} lag"]], 0)
            misfit += ((values[rows[f"{one.face} rate"]] * growing - (one.depth or 0)) / one.error) ** 2
        blocks.append([np.exp(-misfit / 2), Simulation(model, shared=False).outcome(values).fails[0]])
    seconds, (weights, fails) = time.process_time() - began, np.hstack(blocks)
    pf = weights @ fails / weights.sum()
    cov = np.linalg.norm(weights * (fails - pf)) / weights.sum() / pf
    return float(pf), float(seconds * (cov / DEFAULT_COV) ** 2)


def main() -> None:
    inspected = load_project(RESOURCES / "examples" / "inspected.kingpost")
    prior = without_evidence(inspected)
    stiffness = [{"member": name, "kind": "E", "value": 14000, "error": 1000} for name in prior.members]
    cases = {
        "prior": prior,
        "two inspections": inspected,
        "two inspections, errors of 0.1 mm": revised(
            inspected, inspections=[revised(one, error=0.1) for one in inspected.inspections]
        ),
        "E of all six members": revised(prior, measurements=stiffness),
        "proof load in the year assessed": revised(
            prior, proof_loads=[{"year": 20, "action": "snow", "value": 6}]
        ),
        "survival": revised(prior, analysis=revised(prior.analysis, survival=True)),
        "creep in place of kmod": revised(prior, analysis=revised(prior.analysis, kmod=None, creep={})),
    }
    curve(inspected, 0)  # loads the kernel
    print("| king post, 31 years to an error of 5 % | CPU s | × prior | samples |\n|---|--:|--:|--:|")
    first = 0.0
    for name, project in cases.items():
        seconds, samples = map(statistics.median, zip(*(curve(project, seed) for seed in SEEDS), strict=True))
        first = first or seconds
        cap = " (cap)" * (samples >= MOST_SAMPLES)
        print(f"| {name} | {seconds:.2f} | {seconds / first:.1f} | {samples:,}{cap} |")
    pf, seconds = weighted(inspected, 35)
    print(f"| likelihood weighting, year 35 alone (pf {pf:.2e}) | {seconds:.2f} | {seconds / first:.1f} | |")


if __name__ == "__main__":
    main()

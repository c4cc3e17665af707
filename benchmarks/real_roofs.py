"""`assess` on old roofs with snow, wind, rot and joints: its speed, and whether it is right.

    release [COMMIT]   the barn and the church on one core, beside an earlier commit (3179a72)
    seeded [COUNT]     so many seeded roofs, through all templates in turn (200)
    crude [COUNT]      those roofs, the barn and the church against crude Monte Carlo (20)
    rare [COUNT]       their first year, too rare for that, against the design points of FORM (20)
    bands [SEEDS]      how often the stated 95 % band covers the truth (200)
    sizes              time and memory against members and samples, under a cap of 2 GB

Times are CPU seconds on one thread.
"""

import json
import math
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path[0] = str(ROOT)

import numpy as np  # noqa: E402
from scipy import stats  # noqa: E402

from benchmarks.measuring import example, final, table  # noqa: E402
from benchmarks.trusses import girder  # noqa: E402
from solver.life.design_points.year_problem import YearProblem, design_points  # noqa: E402
from solver.life.model import Lifetime, as_outputs  # noqa: E402
from solver.life.simulation import Simulation  # noqa: E402
from solver.probability.estimate import beta_of  # noqa: E402
from solver.probability.working import finish  # noqa: E402
from solver.project.edits import revised  # noqa: E402
from solver.project.file import save_project  # noqa: E402
from solver.project.templates import from_template  # noqa: E402
from solver.questions.over_time.sampling import CONDITIONAL  # noqa: E402
from solver.structure.frame import warm_up  # noqa: E402
from tests.assessment.test_history import U, capacities, gumbel  # noqa: E402
from tests.assessment.test_integrated_loads import two_ties  # noqa: E402
from tests.roofs import random_roof  # noqa: E402

# Runs in the tree that is measured, with the project's file and `assess`'s options as arguments.
TIMED = """
import json, resource, sys, time, kingpost
kingpost.final(kingpost.assess(kingpost.example("king-post"), samples=8, method="mc"))
project, begun = kingpost.load_project(sys.argv[1]), time.process_time()
result = kingpost.final(kingpost.assess(project, threads=1, **json.loads(sys.argv[2])))
error = max(one.cov or 0 for one in (*result.annual, *result.cumulative))
memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
seconds = time.process_time() - begun
print(json.dumps([seconds, memory, result.converged, error, result.samples, result.solves]))
"""


def in_process(tree, project_file, cap=resource.RLIM_INFINITY, **options):
    done = subprocess.run(
        [sys.executable, "-c", TIMED, project_file, json.dumps(options)],
        cwd=tree,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)),
    )
    assert done.returncode == 0, done.stderr[-2000:]
    return json.loads(done.stdout)


def release(commit="3179a72"):
    def rows(earlier):
        for name in ("barn", "church"):
            file = ROOT / "resources" / "examples" / f"{name}.kingpost"
            then = in_process(earlier, file)
            now = sorted(in_process(ROOT, file, seed=seed) for seed in range(5))[2]
            for label, (seconds, memory, converged, error, samples, solves) in ((commit, then), ("now", now)):
                ratio = f"{then[0] / seconds:.0f}"
                yield (
                    name,
                    label,
                    f"{seconds:.1f}",
                    ratio,
                    converged,
                    f"{error:.1%}",
                    solves // samples,
                    round(memory),
                )

    with tempfile.TemporaryDirectory() as earlier:
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive.stdout, check=True)
        headers = (
            "roof",
            "commit",
            "s",
            "times as fast",
            "converged",
            "worst error",
            "solutions a sample",
            "MB",
        )
        table(headers, rows(earlier))


def seeded(count=200, first=0):
    runs = []
    for seed in range(int(first), int(count)):
        project, begun = random_roof(seed), time.process_time()
        result = final(project, threads=1)
        runs.append((time.process_time() - begun, seed, project.title, result))
        print(
            f"{seed} {runs[-1][0]:.1f} s, {result.samples} samples",
            result.converged,
            result.method,
            file=sys.stderr,
        )
    slowest = max(runs, key=lambda run: run[0])
    row = (
        len(runs),
        sum(run[3].converged for run in runs),
        sum(run[3].method != CONDITIONAL for run in runs),
        f"{statistics.median(run[0] for run in runs):.1f}",
        f"{slowest[0]:.1f} (seed {slowest[1]}, {slowest[2]})",
        round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024),
    )
    table(("roofs", "converged", "on the slower path", "median s", "slowest s", "MB"), [row])


def crude_values(project, years, seconds):
    """Annual pf and its CoV in these years under all combinations, with the credit and without.

    To save time, the past is lived through by at most 600 failures of each year, and by 600 samples at large.
    """
    model, random = Lifetime(project, years, whole_past=True), np.random.default_rng(1)
    fresh = Lifetime(revised(project, analysis=revised(project.analysis, survival=False)), years)
    simulation = Simulation(model)
    frame, count, failures = model.original, 0, [[] for _ in years]

    def schedule(source, leaders):
        cases = ([case for name in leaders for case in source.cases(year, leader=name)] for year in years)
        return frame.schedule(as_outputs(cases))

    plans = schedule(model, model.leaders(years[0])[1:]), schedule(model, [""]), schedule(fresh, [""])
    totals, begun = np.zeros((2, len(years))), time.process_time()
    while time.process_time() - begun < seconds:
        normals = random.standard_normal((model.inputs.dimension, 2000))
        values = model.inputs.values(normals)
        loaded, aged, plain = (frame.utilisations(values, plan) > 1 for plan in plans)
        totals += np.array([loaded | aged, loaded | plain]).sum(axis=2)
        count += 2000
        for own, fails in zip(failures, loaded | aged, strict=True):
            own += list(normals[:, fails].T[: 600 - len(own)])

    def stood(points):
        history = random.standard_normal((len(model.yearly_keys), len(points), model.slots))
        share = simulation.has_stood(model.values(np.ascontiguousarray(np.transpose(points)), history)).mean()
        return share, (1 - share) / max(share * len(points), 1e-9)

    survival, of_survival = stood(random.standard_normal((600, model.inputs.dimension)))
    for year, own, (credited, plain) in zip(years, failures, totals.T, strict=True):
        if plain >= 100:
            yield "uncredited", year, plain / count, math.sqrt(1 / plain - 1 / count)
        share, variance = stood(own) if credited >= 100 else (0, 0)
        if share * credited >= 100:
            error = math.sqrt(1 / credited - 1 / count + variance + of_survival)
            yield "annual", year, credited * share / count / survival, error


def crude(count=20, seconds=6):
    """The forecast's years in part by `crude_values`, and the cumulative pf by the method `mc`."""
    gaps = []

    def rows():
        roofs = {name: example(name) for name in ("barn", "church")}
        for name, project in (
            roofs | {f"seed {seed}": random_roof(seed) for seed in range(int(count))}
        ).items():
            result = final(project, threads=1)
            references = list(
                crude_values(project, [result.years[at] for at in (0, 5, 15, 30, 50)], float(seconds))
            )
            whole = Simulation(Lifetime(project, whole_past=True), shared=False)
            counted = final(project, method="mc", threads=1, samples=int(float(seconds) / whole.cost))
            references += [
                ("cumulative", counted.years[at], one.pf, one.cov)
                for at in (15, 30, 50)
                if (one := counted.cumulative[at]).pf * counted.samples * counted.survival >= 100
            ]
            own = []
            for kind, year, pf, cov in references:
                ours = getattr(result, kind)[result.years.index(year)]
                own.append((math.log(ours.pf / pf), math.hypot(ours.cov, cov)))
            gaps.extend(own)
            worst = max((gap / error for gap, error in own), key=abs, default=0.0)
            yield (
                name,
                project.title,
                len(own),
                f"{min((one[2] for one in references), default=0):.1e}",
                f"{worst:+.1f}",
            )

    table(("roof", "", "values compared", "least pf", "largest gap, in errors"), rows())
    scores, ratio = (
        np.array([gap / error for gap, error in gaps]),
        math.exp(np.mean([gap for gap, _ in gaps])),
    )
    within = f"{(abs(scores) < 2).mean():.0%} within two errors"
    print(f"\n{len(scores)} values: {within}; pf over crude pf {ratio:.3f}")


def rare(count=20):
    """FORM's search shares nothing with the sampler's scan, so a failure that the scan misses would show."""

    def rows():
        for seed in range(int(count)):
            project = random_roof(seed)
            analysis, timeline = (
                revised(project.analysis, survival=False),
                revised(project.timeline, until=2026),
            )
            project = revised(project, analysis=analysis, timeline=timeline)
            sampled = final(project, threads=1).annual[0].beta
            planes = beta_of(finish(design_points(YearProblem(Lifetime(project), 2026))).pf)
            yield seed, project.title, f"{sampled:.2f}", f"{planes:.2f}", f"{sampled - planes:+.2f}"

    table(("seed", "", "β sampled", "β by FORM", "gap"), rows())


def bands(seeds=200, *names):
    """The truth is a quadrature for the ties, and for the roofs a run to 1 % with a seed of its own."""
    density = stats.norm.pdf(U) / stats.norm.pdf(U).sum()
    one, other = (density @ gumbel(mean, 0.4).sf(capacities(150)) for mean in (30, 24))
    short = {"built": 1800, "assessed": 2026, "until": 2036}
    howe = from_template("howe")
    cases = {
        "ties": (two_ties(2.4), {("annual", 0): one + other - one * other}),
        "howe": (revised(howe, timeline=short, analysis=revised(howe.analysis, survival=True)), None),
        "barn": (revised(example("barn"), timeline=short), None),
        "church": (revised(example("church"), timeline=short | {"built": 1650}), None),
    }

    def rows():
        for name in names or cases:
            project, truth = cases[name]
            if truth is None:
                close = final(project, cov=0.01, seed=10**6, threads=1)
                places = ("annual", 0), ("annual", 10), ("cumulative", 10), ("uncredited", 0)
                truth = {(kind, at): getattr(close, kind)[at].pf for kind, at in places}
            results = [final(project, seed=seed, threads=1) for seed in range(int(seeds))]
            for (kind, at), pf in truth.items():
                found = [getattr(result, kind)[at] for result in results]
                covered = sum(low <= pf <= high for low, high in (one.interval() for one in found))
                mean = statistics.mean(one.pf for one in found) / pf
                yield (
                    name,
                    f"{kind} {results[0].years[at]}",
                    f"{pf:.2e}",
                    f"{covered} of {len(found)}",
                    f"{mean:.3f}",
                )

    table(("roof", "value", "true pf", "covered", "mean over truth"), rows())


def sizes(*counts):
    def rows(file):
        for members in map(int, counts or (50, 150, 400, 1500, 3990)):
            save_project(project := girder(members, survival=True), file)
            seconds, memory, converged, _, samples, _ = in_process(ROOT, file, 2 * 1024**3)
            each = f"{1e6 * seconds / samples / len(project.members):.1f}"
            yield f"{len(project.members)} members", samples, converged, f"{seconds:.1f}", each, round(memory)
        for samples in () if counts else (3000, 100_000):
            seconds, memory, *_ = in_process(ROOT, ROOT / "resources/examples/barn.kingpost", samples=samples)
            yield "barn", samples, "", f"{seconds:.1f}", "", round(memory)

    with tempfile.TemporaryDirectory() as folder:
        headers = "roof", "samples", "converged", "s", "µs a sample and member", "MB"
        table(headers, rows(Path(folder) / "girder.kingpost"))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    warm_up()
    {part.__name__: part for part in (release, seeded, crude, rare, bands, sizes)}[sys.argv[1]](*sys.argv[2:])

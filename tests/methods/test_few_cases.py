"""A roof with 54 combinations: what is found under few of them holds under all."""

import numpy as np
import pytest

from solver.life.design_points.search import search_year
from solver.life.design_points.year_problem import YearProblem, design_points
from solver.life.few_cases import Screened
from solver.life.model import Lifetime
from solver.probability.working import finish
from solver.project.file import load_project
from solver.questions.robustness.damage import Damage
from solver.resources import RESOURCES

YEAR = 2040


@pytest.fixture(scope="module")
def barn():
    return load_project(RESOURCES / "examples" / "barn.kingpost")


def columns(frame, cases, values):
    return frame.evaluate(values, frame.schedule(cases), columns=True).columns[0]


def test_every_design_point_lies_on_its_limit_under_all_combinations(barn):
    model = Lifetime(barn, [YEAR])
    frame, points = model.original, finish(design_points(YearProblem(model, YEAR))).points
    assert len(points) > 3
    for one in points:
        leader, column = divmod(one.target, len(frame.places))
        cases = model.cases(YEAR, leader=model.leaders(YEAR)[leader])
        used = columns(frame, cases, model.inputs.values(one.point[:, None]))
        assert used[column, 0] == pytest.approx(1, abs=2e-3)


def test_few_cases_find_the_failures_that_all_find(barn):
    model = Lifetime(barn, [YEAR])
    search, screened = finish(search_year(model, YEAR)), Screened(model)
    finish(screened.verify([search]))
    centres = np.resize([one.point for one in search.points], (2000, model.inputs.dimension)).T
    values = model.inputs.values(np.random.default_rng(1).standard_normal(centres.shape) + centres)
    few, every = (columns(model.original, one.cases(YEAR), values).max(0) > 1 for one in (screened, model))
    assert len(screened.cases(YEAR)) < len(model.cases(YEAR))
    assert every.sum() > 500
    assert few.sum() >= 0.995 * every.sum()


def test_a_damaged_frame_fails_in_the_samples_in_which_it_does_under_all_combinations(barn):
    damage = Damage(barn, YEAR)
    inputs, cases = damage.model.inputs, damage.model.cases(YEAR)
    values = inputs.values(1.5 * np.random.default_rng(2).standard_normal((inputs.dimension, 600)))
    for span in damage.components.spans:
        if state := damage.after(damage.intact, span.span):
            screened = damage.checks.utilisations(state.frame, values)[0].max(axis=0) > 1
            assert (screened == (columns(state.frame, cases, values).max(axis=0) > 1)).all(), span.label

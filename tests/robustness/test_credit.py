"""Collapse of a roof that has stood, against a double integral."""

import numpy as np
import pytest
from scipy import stats

from solver.probability.settings import Settings
from solver.project.quantity import distribution_of
from solver.questions.over_time import sampling
from solver.questions.over_time.assess import assess_model
from solver.questions.robustness.damage import Damage
from tests.robustness.conftest import PIN, ROLLER, lognormal

PAST = 80


def two_bars(frame, **others):
    snow = {"kind": "snow", "value": lognormal(70, 0.3), "loads": [{"node": "B", "fx": 1}]}
    return frame(
        {"A": [0, 0], "B": [2, 0]},
        {"A": PIN, "B": ROLLER},
        {name: {"nodes": ["A", "B"]} for name in "12"},
        [],
        actions={"snow": snow} | others,
        timeline={"built": 0, "assessed": PAST, "until": PAST},
        analysis={"kmod": 1.0, "self_weight": False, "survival": True},
    )


def exact(project, past):
    """The bars share the load until the weaker breaks; then the stronger has it all."""
    u = np.linspace(-7, 7, 701)
    bears = 10 * distribution_of(project.materials["m"].ft0).from_normal(u)  # kN
    weaker, stronger = np.minimum.outer(bears, bears), np.maximum.outer(bears, bears)
    load = distribution_of(project.actions["snow"].value)
    first, collapse = load.exceedance(2 * weaker), load.exceedance(np.maximum(2 * weaker, stronger))
    survivors = np.outer(stats.norm.pdf(u), stats.norm.pdf(u)) * (1 - first) ** past
    return [np.average(one, weights=survivors) for one in (first, collapse)]


def test_first_failure_and_collapse_with_and_without_the_credit(frame, study):
    project = two_bars(frame)
    result = study(project, removals=False)
    system = result.system
    found = system.first_failure, system.collapse, *system.uncredited
    for one, expected in zip(found, exact(project, PAST) + exact(project, 0), strict=True):
        assert one.pf == pytest.approx(expected, rel=3 * one.cov)
        assert one.cov < 0.16
    assert "Without the credit" in result.verdict


def test_a_loss_stays_lost_where_every_year_s_loads_are_drawn(frame, monkeypatch):
    """A second event, which the support takes, makes the slower path draw the whole past."""
    wind = {"kind": "wind", "value": lognormal(1, 0.3), "loads": [{"node": "A", "fx": 1}]}
    project = two_bars(frame, wind=wind)
    damage = Damage(project, PAST)
    monkeypatch.setattr(sampling, "MOST_COMPANIONS", -1)
    *_, result = assess_model(damage.model_of(damage.without([0])), Settings(samples=4000))

    u = np.linspace(-7, 7, 701)
    bears = 10 * distribution_of(project.materials["m"].ft0).from_normal(u)  # kN
    load = distribution_of(project.actions["snow"].value)
    stood = (1 - load.exceedance(2 * np.minimum.outer(bears, bears))) ** PAST
    survivors = stats.norm.pdf(u) @ stood * stats.norm.pdf(u)
    assert result.method == sampling.DRAWN
    assert result.annual[0].cov < 0.2
    expected = np.average(load.exceedance(bears), weights=survivors)
    assert result.annual[0].pf == pytest.approx(expected, rel=3 * result.annual[0].cov)

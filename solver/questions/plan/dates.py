"""A plan as the years of its repairs: what it costs, and the scenario that carries it out."""

from collections.abc import Mapping

import numpy as np

from solver.life.repairs.works import stages, with_scenario
from solver.probability.distributions import Array
from solver.project.model import Project
from solver.project.repairs import Scenario

Dates = tuple[tuple[int, str], ...]  # each repair's year and name, in order

SCENARIO = "Best plan"


def dated(years: Mapping[str, int]) -> Dates:
    return tuple(sorted((year, name) for name, year in years.items()))


def years_of(dates: Dates) -> dict[str, int]:
    return {name: year for year, name in dates}


def steps(dates: Dates) -> list[Dates]:
    """What has been done: at first nothing, and then after each year with work."""
    ends = {year: at for at, (year, _name) in enumerate(dates, 1)}
    return [dates[:end] for end in (0, *ends.values())]


def proposals(project: Project) -> Dates:
    """A proposed load is the client's wish. Every plan has it, in its own year."""
    return dated({name: work.year for name, work in project.repairs.items() if work.is_proposed_load})


def discounts(project: Project) -> Array:
    """What a cost counts today, by year of the forecast."""
    assert project.timeline
    return (1 + project.costs.discount) ** -np.arange(float(len(project.timeline.years)))


def outlay(project: Project, dates: Dates) -> float:
    """The discounted cost of the work, with one scaffold for each of its years."""
    assert project.timeline
    costs, today = project.costs, project.timeline.assessed
    by_year = {year: costs.scaffold for year, _name in dates}
    for year, name in dates:
        by_year[year] += project.repairs[name].cost or 0.0
    return sum((cost * (1 + costs.discount) ** (today - year) for year, cost in by_year.items()), 0.0)


def adopted(project: Project, dates: Dates) -> Project:
    """With these repairs moved to their years, and gathered in the scenario `SCENARIO`."""
    moved = {name: project.repairs[name].model_copy(update={"year": year}) for year, name in dates}
    scenarios = project.scenarios | {SCENARIO: Scenario(repairs=tuple(moved))}
    return project.model_copy(update={"repairs": project.repairs | moved, "scenarios": scenarios})


def carried_out(project: Project, dates: Dates) -> Project:
    """What `assess` takes to follow the plan."""
    return with_scenario(adopted(project, dates), SCENARIO) if dates else project


def stages_of(project: Project, dates: Dates) -> dict[int, Project]:
    """What the structure becomes under the plan, by the year from which it is so."""
    return stages(carried_out(project, dates))

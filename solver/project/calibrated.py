"""Recording a calibration of the decay rates, for the report."""

from solver.project.job import MOST_RECORDS, AdoptedCalibration, CalibratedRate
from solver.project.model import Project
from solver.project.quantity import mean_of


def mean_rates(project: Project) -> dict[tuple[str, str], float]:
    """In mm/year, by zone and by face or "core"."""
    return {
        (name, side): mean_of(part.effective_rate)
        for name, zone in project.decay.items()
        for side, part in (*zone.faces.items(), ("core", zone.core))
        if part
    }


def with_calibration(before: Project, after: Project, factor: float, goal: str) -> Project:
    """`after` with the record that its decay rates are those `before` times the `factor`."""
    found = mean_rates(before).items()
    rates = tuple(CalibratedRate(zone=zone, face=face, before=rate) for (zone, face), rate in found if rate)
    records = (*after.job.calibrations, AdoptedCalibration(factor=factor, goal=goal, rates=rates))
    job = after.job.model_copy(update={"calibrations": records[-MOST_RECORDS:]})
    return after.model_copy(update={"job": job})

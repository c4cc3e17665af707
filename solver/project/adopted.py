"""Now in `job`."""

from solver.project.job import MOST_RECORDS, MOST_VALUES, AdoptedCalibration, AdoptedSample, CalibratedRate

__all__ = ["MOST_RECORDS", "MOST_VALUES", "AdoptedCalibration", "AdoptedSample", "CalibratedRate"]

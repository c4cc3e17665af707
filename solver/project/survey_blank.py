"""Now in `survey.blank`."""

from solver.project.survey.blank import export_survey

__all__ = ["export_survey"]

"""Now in `tables.times`."""

from solver.project.tables.times import SPREADSHEET_DAYS, is_about_time, year_in, years_of_rows

__all__ = ["SPREADSHEET_DAYS", "is_about_time", "year_in", "years_of_rows"]

"""The timetable workbook: a problem as sheets that a person fills in."""

from relay_planner.storage.timetable_workbook.reader import read_timetable, with_cells
from relay_planner.storage.timetable_workbook.writer import write_template, write_timetable

__all__ = ["read_timetable", "with_cells", "write_template", "write_timetable"]

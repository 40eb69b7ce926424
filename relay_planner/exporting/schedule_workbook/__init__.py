"""The schedule workbook: a plan as sheets that are ready to print."""

from relay_planner.exporting.schedule_workbook.writer import write_schedule

__all__ = ["write_schedule"]

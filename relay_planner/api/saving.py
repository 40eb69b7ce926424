"""`save`, which stands above the window's layer because only Qt can draw a picture."""

from os import PathLike
from pathlib import Path

from relay_planner.exporting.formats import PICTURE_SUFFIXES, RESULT_SUFFIXES, write_problem, write_result
from relay_planner.fileio.disk import require_suffix
from relay_planner.model.problem import Problem
from relay_planner.planning.week.result import WeekResult
from relay_planner.solver.result import Result


def save(item: Problem | Result | WeekResult, path: str | PathLike[str]) -> None:
    """Writes a problem (.json, .xlsx), a result (.json, .xlsx, .png, .svg, .pdf) or a week (.xlsx)."""
    if isinstance(item, Problem):
        write_problem(item.without_other_date(), Path(path))
    elif isinstance(item, WeekResult):
        from relay_planner.exporting.roster.workbook import write_roster_workbook

        require_suffix(Path(path), (".xlsx",))
        write_roster_workbook(item.report, Path(path))
    elif not isinstance(item, Result):
        raise TypeError(f"save(item, path) takes a Problem or a Result first, not {type(item).__name__}")
    elif require_suffix(Path(path), RESULT_SUFFIXES) in PICTURE_SUFFIXES:
        from relay_planner.ui.charts.picture import write_picture

        write_picture(item, Path(path))
    else:
        write_result(item, Path(path))

"""`save`, which stands above the window's layer because only Qt can draw a picture."""

from os import PathLike
from pathlib import Path

from relay_planner.exporting.formats import PICTURE_SUFFIXES, RESULT_SUFFIXES, write_problem, write_result
from relay_planner.fileio.disk import require_suffix
from relay_planner.model.problem import Problem
from relay_planner.solver.result import Result


def save(item: Problem | Result, path: str | PathLike[str]) -> None:
    """Writes a problem as .json or .xlsx, or a result as .json, .xlsx, .png, .svg or .pdf."""
    if isinstance(item, Problem):
        write_problem(item, Path(path))
    elif not isinstance(item, Result):
        raise TypeError(f"save(item, path) takes a Problem or a Result first, not {type(item).__name__}")
    elif require_suffix(Path(path), RESULT_SUFFIXES) in PICTURE_SUFFIXES:
        from relay_planner.ui.charts.picture import write_picture

        write_picture(item, Path(path))
    else:
        write_result(item, Path(path))

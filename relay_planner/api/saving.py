"""`save`, which stands above the window's layer because only Qt can draw a picture."""

from os import PathLike
from pathlib import Path

from relay_planner.exporting.formats import (
    DATA_SUFFIXES,
    PICTURE_SUFFIXES,
    RESULT_SUFFIXES,
    write_problem,
    write_result,
)
from relay_planner.exporting.rotations.formats import write_rotations
from relay_planner.fileio.disk import require_suffix
from relay_planner.fileio.json_text import write_json
from relay_planner.model.problem import Problem
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.week.result import WeekResult
from relay_planner.solver.result import Result
from relay_planner.storage.dated_json import dated_roster_to_json

ROTATION_SUFFIXES = (".json", ".xlsx", ".pdf")


def save(item: Problem | Result | WeekResult | RotationResult, path: str | PathLike[str]) -> None:
    """Writes .json or .xlsx. Rotations also go into a .pdf, and a day's result into a .png, .svg or .pdf."""
    if isinstance(item, Problem):
        write_problem(item.without_other_date(), Path(path))
    elif isinstance(item, WeekResult):
        _save_roster(item, Path(path))
    elif isinstance(item, RotationResult):
        _save_rotations(item, Path(path))
    elif not isinstance(item, Result):
        raise TypeError(f"save(item, path) takes a Problem or a Result first, not {type(item).__name__}")
    elif require_suffix(Path(path), RESULT_SUFFIXES) in PICTURE_SUFFIXES:
        from relay_planner.ui.charts.picture import write_picture

        write_picture(item, Path(path))
    else:
        write_result(item, Path(path))


def _save_roster(result: WeekResult, path: Path) -> None:
    if require_suffix(path, DATA_SUFFIXES) == ".json":
        write_json(path, dated_roster_to_json(result))
    else:
        from relay_planner.exporting.roster.workbook import write_roster_workbook

        write_roster_workbook(result.report, path)


def _save_rotations(result: RotationResult, path: Path) -> None:
    if require_suffix(path, ROTATION_SUFFIXES) != ".pdf":
        write_rotations(result, path)
    else:
        from relay_planner.ui.handouts.rotation_sheets import write_rotations_pdf

        write_rotations_pdf(result, path)

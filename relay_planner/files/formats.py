"""Picks the reader or writer for a file. Heavy libraries load only for the format that needs them."""

import logging
from os import PathLike
from pathlib import Path

from relay_planner.files.disk import Notify
from relay_planner.files.json_text import read_json, write_json
from relay_planner.files.plan_json import plan_from_json, result_to_json
from relay_planner.files.project import Project, read_project, write_project
from relay_planner.model.faults import InputError
from relay_planner.model.plan import Plan
from relay_planner.model.problem import Problem
from relay_planner.model.validation import find_faults
from relay_planner.solver.result import Result

PROBLEM_SUFFIXES = (".json", ".xlsx")
RESULT_SUFFIXES = (".json", ".xlsx", ".png", ".svg", ".pdf")

_log = logging.getLogger("relay_planner")


def open_project(path: Path, notify: Notify) -> Project:
    """Whatever the file holds, faults and all."""
    if path.suffix.lower() == ".xlsx":
        from relay_planner.files.timetable_workbook import read_timetable

        return Project(read_timetable(path, notify))
    return read_project(path, notify)


def load(path: str | PathLike[str]) -> Problem:
    """Reads a problem file, a project or a timetable workbook.

    Raises InputError, naming each place and cause, if it has faults. Travel times may still be missing:
    only `solve` and `check` need them. Assumptions are logged as warnings to `relay_planner`.
    """
    problem = open_project(Path(path), _log.warning).problem
    validate_opened(problem, Path(path), need_times=False)
    return problem


def validate_opened(problem: Problem, path: Path, *, need_times: bool) -> None:
    """`validate` for a problem opened from `path`, so that a workbook's faults name their sheet and cell."""
    if faults := find_faults(problem, need_times=need_times):
        if path.suffix.lower() == ".xlsx":
            from relay_planner.files.timetable_workbook import with_cells

            faults = with_cells(faults, problem, path)
        raise InputError(faults, path)


def load_plan(path: str | PathLike[str]) -> Plan:
    """Reads the duties of a plan file, or of the plan in a project file."""
    data = read_json(Path(path), _log.warning)
    return plan_from_json(data["plan"] if isinstance(data.get("plan"), dict) else data, path)


def require_suffix(path: Path, allowed: tuple[str, ...]) -> str:
    if path.suffix.lower() not in allowed:
        raise InputError(f"cannot write this kind of file; end its name in {', '.join(allowed)}", path)
    return path.suffix.lower()


def save(item: Problem | Result, path: str | PathLike[str]) -> None:
    """Writes a problem as .json or .xlsx, or a result as .json, .xlsx, .png, .svg or .pdf."""
    if isinstance(item, Problem):
        _save_problem(item, Path(path))
    elif isinstance(item, Result):
        _save_result(item, Path(path))
    else:
        raise TypeError(f"save(item, path) takes a Problem or a Result first, not {type(item).__name__}")


def _save_problem(problem: Problem, path: Path) -> None:
    if require_suffix(path, PROBLEM_SUFFIXES) == ".json":
        write_project(Project(problem), path)
    else:
        from relay_planner.files.timetable_workbook import write_timetable

        write_timetable(problem, path)


def _save_result(result: Result, path: Path) -> None:
    suffix = require_suffix(path, RESULT_SUFFIXES)
    if suffix == ".json":
        write_json(path, result_to_json(result))
    elif suffix == ".xlsx":
        from relay_planner.files.schedule_workbook import write_schedule

        write_schedule(result, path)
    else:
        from relay_planner.ui.charts.picture import write_picture

        write_picture(result, path)

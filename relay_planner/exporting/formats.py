"""Picks the writer for a file. Heavy libraries load only for the format that needs them."""

from pathlib import Path

from relay_planner.fileio.disk import require_suffix
from relay_planner.fileio.json_text import write_json
from relay_planner.model.problem import Problem
from relay_planner.solver.result import Result
from relay_planner.storage.plan_json import result_to_json
from relay_planner.storage.project import Project, write_project

DATA_SUFFIXES = (".json", ".xlsx")
#: Only Qt can draw these, so `ui` writes them.
PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
RESULT_SUFFIXES = (*DATA_SUFFIXES, *PICTURE_SUFFIXES)


def write_problem(problem: Problem, path: Path) -> None:
    if require_suffix(path, DATA_SUFFIXES) == ".json":
        write_project(Project(problem), path)
    else:
        from relay_planner.storage.timetable_workbook import write_timetable

        write_timetable(problem, path)


def write_result(result: Result, path: Path) -> None:
    if require_suffix(path, DATA_SUFFIXES) == ".json":
        write_json(path, result_to_json(result))
    else:
        from relay_planner.exporting.schedule_workbook import write_schedule

        write_schedule(result, path)

"""The exported functions for several days and for a day under way, which the others should not wait for."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from relay_planner.api.planning import exported
from relay_planner.checking.roster import check_roster
from relay_planner.checking.rotations import check_rotations
from relay_planner.fileio.json_text import read_json
from relay_planner.fileio.schema import is_any_version
from relay_planner.model.problem import Problem
from relay_planner.planning.replanning import replan as replanning
from relay_planner.planning.rotations import planner as rotation_planner
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.week import planner
from relay_planner.planning.week.result import WeekResult
from relay_planner.storage.dated_json import ROTATIONS_FORMAT, dated_roster_from_json, rotations_from_json

replan = exported(replanning.replan)
plan_week = exported(planner.plan_week, is_for_one_day=False)
plan_rotations = exported(rotation_planner.plan_rotations, is_for_one_day=False)


def check_file(problem: Problem, path: str | PathLike[str]) -> WeekResult | RotationResult:
    """Reads a `roster.json` or a rotations file, and judges it by the whole timetable. Raises InputError.

    The result has no bounds, since the file may have been made for another timetable.
    """
    return judged(problem, read_json(Path(path), lambda _: None), path)


def judged(problem: Problem, data: Mapping[str, Any], source: object) -> WeekResult | RotationResult:
    if is_any_version(data, ROTATIONS_FORMAT):
        rotations, pattern, allowance = rotations_from_json(data, source)
        return RotationResult(
            report=check_rotations(problem, rotations), pattern=pattern, allowance=allowance
        )
    return WeekResult(check_roster(dated_roster_from_json(data, problem, source)), None, 0.0)

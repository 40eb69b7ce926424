"""Rotations as part of a project: the rotations file, with a seal on its bounds."""

from collections.abc import Mapping
from typing import Any

from relay_planner.checking.rotations import check_rotations
from relay_planner.fileio.schema import conform
from relay_planner.model.problem import Problem
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.storage.dated_json import rotations_from_json, rotations_to_json
from relay_planner.storage.seal import StoredPlan, digest


def _seal(problem: object, data: Mapping[str, Any]) -> str:
    return digest(
        [problem, [data.get(key) for key in ("rotations", "lower_bound", "uncovered_bound", "stopped_by")]]
    )


def sealed_rotations(result: RotationResult, problem: object) -> dict[str, Any]:
    """`problem` is the JSON that stands for their timetable in the file."""
    data = rotations_to_json(result) | {"solver": result.solver}
    return data | {"seal": _seal(problem, data)}


def restored_rotations(data: Mapping[str, Any], problem: Problem, content: object) -> RotationResult:
    """Through the checker. `content` is the JSON that now stands for their timetable. Raises InputError."""
    (rotations, pattern, allowance), stored = rotations_from_json(data), conform(StoredPlan, data, "")
    is_sealed = stored.seal == _seal(content, data)
    return RotationResult(
        report=check_rotations(problem, rotations),
        lower_bound=stored.lower_bound if is_sealed else None,
        uncovered_bound=stored.uncovered_bound * is_sealed,
        stopped_by=stored.stopped_by if is_sealed else None,
        seconds=stored.seconds,
        solver=stored.solver,
        pattern=pattern,
        allowance=allowance,
    )

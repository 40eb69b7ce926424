"""The project file: a problem file that also holds a plan."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from relay_planner.checking.checker import check
from relay_planner.files.disk import Notify
from relay_planner.files.json_text import read_json, write_json
from relay_planner.files.plan_json import plan_from_json, result_to_json
from relay_planner.files.problem_json import problem_from_json, problem_to_json
from relay_planner.files.schema import Entry, Number, Whole, conform
from relay_planner.model.faults import InputError
from relay_planner.model.problem import Problem
from relay_planner.planning.scenarios.scenario import Scenario
from relay_planner.solver.result import Result, StoppedBy

_PROVEN = ("lower_bound", "uncovered_bound", "stopped_by", "model_objective", "model_bound")


@dataclass(frozen=True, slots=True)
class Project:
    """The problem may have faults. The plan is out of date when `result.problem` is another problem."""

    problem: Problem
    result: Result | None = None
    scenarios: tuple[Scenario, ...] = ()


class _StoredPlan(Entry):
    lower_bound: Number | None = None
    uncovered_bound: Whole = 0
    stopped_by: StoppedBy | None = None
    model_objective: Number | None = None
    model_bound: Number | None = None
    seconds: Number = 0.0
    engine: str = ""
    solver: str = ""
    #: The problem that was solved, where it has been edited since.
    problem: dict[str, Any] | None = None
    seal: str = ""


def _seal(problem: Mapping[str, Any], plan: Mapping[str, Any]) -> str:
    """A bound is a proof about one problem, so it must not outlive an edit of the file by other means."""
    content = [problem, plan.get("duties"), [plan.get(key) for key in _PROVEN]]
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _stored_result(data: Any, problem_data: Mapping[str, Any], problem: Problem) -> Result:
    stored = conform(_StoredPlan, data, "")
    plan = plan_from_json(data)
    if stored.problem is not None:
        problem_data, problem = stored.problem, problem_from_json(stored.problem)
    sealed = stored.seal == _seal(problem_data, data)
    return Result(
        problem=problem,
        plan=plan,
        report=check(problem, plan),
        seconds=stored.seconds,
        engine=stored.engine,
        solver=stored.solver,
        **{key: getattr(stored, key) for key in _PROVEN if sealed},
    )


def read_project(path: Path, notify: Notify) -> Project:
    """Opens a problem or project file, faults and all, so that an editor can show them."""
    data = read_json(path, notify)
    plan_data = data.pop("plan", None)
    problem = problem_from_json(data, path, notify)
    if plan_data is None:
        return Project(problem)
    try:
        return Project(problem, _stored_result(plan_data, data, problem))
    except InputError as error:
        notify(f"{path}: its saved plan cannot be shown ({error.faults[0]}).")
        return Project(problem)


def write_project(project: Project, path: Path) -> None:
    data = problem_to_json(project.problem)
    if result := project.result:
        solved = problem_to_json(result.problem)
        plan = result_to_json(result)
        plan["seal"] = _seal(solved, plan)
        data["plan"] = plan if solved == data else plan | {"problem": solved}
    write_json(path, data)

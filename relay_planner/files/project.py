"""The project file: a problem file that also holds a plan, and whatever else the window keeps."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from relay_planner.files.disk import Notify
from relay_planner.files.json_text import read_json, write_json
from relay_planner.files.plan_json import plan_from_json, result_to_json
from relay_planner.files.problem_json import problem_from_json, problem_to_json
from relay_planner.files.scenario_json import scenarios_from_json, scenarios_to_json
from relay_planner.files.schema import conform
from relay_planner.files.seal import StoredPlan, seal_of
from relay_planner.model.faults import InputError
from relay_planner.model.problem import Problem
from relay_planner.planning.scenarios.scenario import Scenario
from relay_planner.solver.result import Result

#: The keys that a project has beyond a problem file's. They are outside the plan's seal.
_SECTIONS = ("plan", "what_if")


@dataclass(frozen=True, slots=True)
class Project:
    """The problem may have faults. The plan is out of date when `result.problem` is another problem."""

    problem: Problem
    result: Result | None = None
    scenarios: tuple[Scenario, ...] = ()


def _split(path: Path, notify: Notify) -> tuple[dict[str, Any], dict[str, Any]]:
    """The problem's JSON, and the sections that the file has."""
    data = read_json(path, notify)
    return data, {key: section for key in _SECTIONS if (section := data.pop(key, None)) is not None}


def read_timetable_only(path: Path, notify: Notify) -> Problem:
    """A project's problem, without the work of checking each plan that it holds."""
    return problem_from_json(_split(path, notify)[0], path, notify)


def read_project(path: Path, notify: Notify) -> Project:
    """Opens a problem or project file, faults and all, so that an editor can show them."""
    data, sections = _split(path, notify)
    problem, result = problem_from_json(data, path, notify), None
    if "plan" in sections:
        try:
            result = _stored_result(sections["plan"], data, problem)
        except InputError as error:
            notify(f"{path}: its saved plan cannot be shown ({error.faults[0]}).")
    scenarios = tuple(scenarios_from_json(sections["what_if"])) if "what_if" in sections else ()
    for scenario in scenarios:
        if unreadable := scenario.unreadable:
            notify(f"{path}: “{scenario.name}” cannot be read ({unreadable.cause}). It stays in the file.")
    return Project(problem, result, scenarios)


def _stored_result(data: Any, problem_data: Mapping[str, Any], problem: Problem) -> Result:
    stored = conform(StoredPlan, data, "")
    plan = plan_from_json(data)
    if stored.problem is not None:
        problem_data, problem = stored.problem, problem_from_json(stored.problem)
    return stored.restore(problem, plan, seal_of(problem_data, data))


def write_project(project: Project, path: Path) -> None:
    data, sections = problem_to_json(project.problem), {}
    if result := project.result:
        solved = problem_to_json(result.problem)
        plan = result_to_json(result)
        plan["seal"] = seal_of(solved, plan)
        sections["plan"] = plan if solved == data else plan | {"problem": solved}
    if project.scenarios:
        sections["what_if"] = scenarios_to_json(project.scenarios)
    write_json(path, data | sections)

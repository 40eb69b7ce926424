"""The project file: a problem file that also holds a plan, and whatever else the window keeps."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Any

from relay_planner.fileio.disk import Notify
from relay_planner.fileio.json_text import read_json, write_json
from relay_planner.fileio.schema import conform, is_any_version
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.planning.replanning.calls import Calls
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.scenarios.scenario import Scenario
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.earlier import EarlierRoster
from relay_planner.solver.result import Result
from relay_planner.storage.dated_json import ROTATIONS_FORMAT
from relay_planner.storage.plan_json import plan_from_json, result_to_json
from relay_planner.storage.problem_json import problem_from_json, problem_to_json, with_notes
from relay_planner.storage.replan_json import FORMAT as REPLAN_FORMAT
from relay_planner.storage.replan_json import calls_from_json, calls_to_json
from relay_planner.storage.roster_json import (
    EARLIER_FORMAT,
    draft_from_json,
    draft_to_json,
    earlier_from_json,
    earlier_to_json,
)
from relay_planner.storage.roster_json import FORMAT as ROSTER_FORMAT
from relay_planner.storage.rotations_json import restored_rotations, sealed_rotations
from relay_planner.storage.scenario_json import scenarios_from_json, scenarios_to_json
from relay_planner.storage.seal import StoredPlan, seal_of
from relay_planner.storage.unknown_keys import UnknownKey, find_unknown_keys, put_back
from relay_planner.values.faults import InputError


@dataclass(frozen=True, slots=True)
class Unused:
    """What the file held beyond the timetable that this version could not use. A save puts it back."""

    keys: tuple[UnknownKey, ...] = ()
    #: Whole sections that are damaged, or from a newer version.
    sections: Mapping[str, Any] = field(default_factory=dict, hash=False)


@dataclass(frozen=True, slots=True)
class Project:
    """The problem may have faults. The plan is out of date when `result.problem` is another problem."""

    problem: Problem
    result: Result | None = None
    scenarios: tuple[Scenario, ...] = ()
    roster: Draft | None = None
    #: The roster's day that is on screen, from 0.
    open_day: int | None = None
    #: Of the last re-plan.
    calls: Calls | None = None
    unused: Unused = field(default=Unused(), compare=False, repr=False)
    _: KW_ONLY
    #: They are out of date when they no longer fit the problem.
    rotations: RotationResult | None = None
    earlier_rosters: tuple[EarlierRoster, ...] = ()


def _split(whole: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The problem's JSON, and the sections beyond it, which are outside the plan's seal."""
    data = dict(whole)
    # Under the later keys, an older project may hold a note of its own.
    later = {
        "roster": ROSTER_FORMAT,
        "replan": REPLAN_FORMAT,
        "rotations": ROTATIONS_FORMAT,
        "earlier_rosters": EARLIER_FORMAT,
    }
    keys = (
        "plan",
        "what_if",
        *(key for key, format in later.items() if is_any_version(data.get(key), format)),
    )
    return data, {key: section for key in keys if (section := data.pop(key, None)) is not None}


def read_timetable_only(path: Path, notify: Notify) -> Problem:
    """A project's problem, without the work of checking each plan that it holds."""
    return problem_from_json(_split(read_json(path, notify))[0], path, notify)


def read_calls_only(path: Path) -> Calls | None:
    """A project's last re-plan. Raises InputError if that cannot be read, since the past would be at risk."""
    section = _split(read_json(path, lambda _: None))[1].get("replan")
    return calls_from_json(section, f"{path}, replan") if section else None  # untranslated


def read_project(path: Path, notify: Notify) -> Project:
    """Opens a problem or project file, faults and all, so that an editor can show them."""
    return project_from_json(read_json(path, notify), path, notify)


def project_from_json(whole: Mapping[str, Any], source: object, notify: Notify) -> Project:
    data, sections = _split(whole)
    problem = problem_from_json(data, source, notify)
    result, roster, open_day, calls, unread = None, None, None, None, {}
    if "plan" in sections:
        try:
            result = _stored_result(sections["plan"], data, problem)
        except InputError as error:
            unread["plan"], cause = sections.pop("plan"), error.faults[0]
            notify(tr("{file}: its saved plan cannot be shown ({cause}).", file=source, cause=cause))
    if "roster" in sections:
        try:
            roster, open_day = draft_from_json(sections["roster"], problem)
        except InputError as error:
            unread["roster"], cause = sections.pop("roster"), error.faults[0]
            notify(tr("{file}: its saved roster cannot be shown ({cause}).", file=source, cause=cause))
    rotations, earlier = None, tuple[EarlierRoster, ...]()
    if "rotations" in sections:
        try:
            rotations = _stored_rotations(sections["rotations"], data, problem)
        except InputError as error:
            unread["rotations"], cause = sections.pop("rotations"), error.faults[0]
            notify(tr("{file}: its saved rotations cannot be shown ({cause}).", file=source, cause=cause))
    if "earlier_rosters" in sections:
        try:
            earlier = earlier_from_json(sections["earlier_rosters"], problem)
        except InputError as error:
            unread["earlier_rosters"], cause = sections.pop("earlier_rosters"), error.faults[0]
            notify(tr("{file}: its earlier rosters cannot be shown ({cause}).", file=source, cause=cause))
    # It carries its own unknown keys, so that they go with their messages.
    if section := sections.pop("replan", None):
        try:
            calls = calls_from_json(section)
        except InputError as error:
            unread["replan"], cause = section, error.faults[0]
            notify(tr("{file}: its saved re-plan cannot be shown ({cause}).", file=source, cause=cause))
    scenarios = tuple(scenarios_from_json(sections["what_if"])) if "what_if" in sections else ()
    for scenario in scenarios:
        if scenario.unreadable:
            notify(
                tr(
                    "{file}: “{name}” cannot be read ({cause}). It stays in the file.",
                    file=source,
                    name=scenario.name,
                    cause=scenario.unreadable.cause,
                )
            )
    unused = Unused(find_unknown_keys(sections), unread)
    return Project(
        problem,
        result,
        scenarios,
        roster,
        open_day,
        calls,
        unused,
        rotations=rotations,
        earlier_rosters=earlier,
    )


def _stored_rotations(data: Any, problem_data: Mapping[str, Any], problem: Problem) -> RotationResult:
    if (own := conform(StoredPlan, data, "").problem) is not None:
        problem_data, problem = own, problem_from_json(own)
    return restored_rotations(data, problem, problem_data)


def read_rosters_only(path: Path, notify: Notify) -> Project:
    """A project without its day's plan and its scenarios, which would take time to check."""
    whole = read_json(path, lambda _: None)
    data, sections = _split(whole)
    wanted = {key: sections[key] for key in ("roster", "rotations", "earlier_rosters") if key in sections}
    if not wanted:
        return Project(Problem())
    told: list[str] = []
    problem_from_json(data, path, told.append)
    return project_from_json(data | wanted, path, lambda text: None if text in told else notify(text))


def _stored_result(data: Any, problem_data: Mapping[str, Any], problem: Problem) -> Result:
    stored = conform(StoredPlan, data, "")
    plan = plan_from_json(data)
    if stored.problem is not None:
        problem_data, problem = stored.problem, problem_from_json(stored.problem)
    return stored.restore(problem, plan, seal_of(problem_data, data))


def write_project(project: Project, path: Path) -> None:
    write_json(path, project_to_json(project))


def project_to_json(project: Project) -> dict[str, Any]:
    sections: dict[str, Any] = {"plan": result_to_json(project.result)} if project.result else {}
    if project.scenarios:
        sections["what_if"] = scenarios_to_json(project.scenarios)
    if project.roster:
        sections["roster"] = draft_to_json(project.roster, project.open_day, project.problem)
    if project.calls:
        sections["replan"] = calls_to_json(project.calls)
    if project.earlier_rosters:
        sections["earlier_rosters"] = earlier_to_json(project.earlier_rosters)
    if project.rotations:
        sections["rotations"] = {}
    put_back(project.unused.keys, sections)
    unread = project.unused.sections
    sections |= {key: section for key, section in unread.items() if key not in sections}
    displaced = {key: section for key, section in unread.items() if sections[key] is not section}

    def beside_sections(problem: Problem) -> dict[str, Any]:
        """A note or an unread section whose key is taken moves aside, and is then sealed with the rest."""
        both = with_notes(with_notes(sections, problem_to_json(problem)), displaced)
        return {key: value for key, value in both.items() if key not in sections}

    data = beside_sections(project.problem)
    if project.result:
        plan, solved = sections["plan"], beside_sections(project.result.problem)
        plan["seal"] = seal_of(solved, plan)
        if solved != data:
            plan["problem"] = solved
    if rotations := project.rotations:
        own = data if rotations.fits(project.problem) else problem_to_json(rotations.problem)
        sections["rotations"] = sealed_rotations(rotations, own) | ({} if own is data else {"problem": own})
        put_back(project.unused.keys, sections)
    return data | sections

"""A roster as part of the project file."""

import datetime
from collections.abc import Mapping
from typing import Any

from relay_planner.files.plan_json import plan_from_json
from relay_planner.files.problem_json import problem_from_json, problem_to_json
from relay_planner.files.schema import Date, Entry, conform, require_format
from relay_planner.model.faults import Fault, InputError
from relay_planner.model.plan import Plan
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster

FORMAT = "relay-planner-roster/1"


class _Roster(Entry):
    start: Date
    plans: list[dict[str, Any]]
    problem: dict[str, Any] | None = None


def roster_to_json(roster: Roster, beside: Problem | None = None) -> dict[str, Any]:
    """The roster's problem is left out if it is the one that the roster is stored `beside`."""
    plans = [_plan_to_json(plan) for plan in roster.plans]
    data = {"format": FORMAT, "start": roster.start.isoformat(), "plans": plans}
    return data if roster.problem == beside else data | {"problem": problem_to_json(roster.problem)}


def roster_from_json(data: Mapping[str, Any], beside: Problem | None = None, source: object = "") -> Roster:
    """Raises InputError if the data has not the shape of a roster. `check_roster` judges what it says."""
    entry = conform(_Roster, data, source)
    require_format(data, FORMAT, "roster", source)
    problem = beside if entry.problem is None else problem_from_json(entry.problem, source)
    if problem is None:
        raise InputError("the roster's “problem” is missing", source)
    if len(entry.plans) > (datetime.date.max - entry.start).days:
        raise InputError(f"a roster cannot start as late as {entry.start}", source)
    plans = []
    for number, plan in enumerate(entry.plans, 1):
        try:
            plans.append(plan_from_json(plan))
        except InputError as error:
            faults = (Fault(f"day {number}, {f.where}".removesuffix(", "), f.cause) for f in error.faults)
            raise InputError(faults, source) from None
    return Roster(problem, entry.start, tuple(plans))


def _plan_to_json(plan: Plan) -> dict[str, Any]:
    duties = [
        {"driver": duty.driver, "legs": [{"trip": i.trip, "leg": i.leg, "role": i.role} for i in duty.legs]}
        for duty in plan.duties
    ]
    return {"duties": duties}

"""A roster as part of the project file."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from relay_planner.checking.roster import check_roster
from relay_planner.fileio.schema import Date, Entry, Whole, conform, require_format
from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS, Roster
from relay_planner.planning.week.draft import Draft
from relay_planner.storage.plan_json import duties_to_json, plan_from_json
from relay_planner.storage.problem_json import problem_from_json, problem_to_json
from relay_planner.values.faults import Fault, InputError

FORMAT = "relay-planner-roster/1"


class _Roster(Entry):
    start: Date
    plans: list[dict[str, Any]]
    problem: dict[str, Any] | None = None


class _DayPins(Entry):
    day: Whole
    pins: list[Any]


class _Draft(Entry):
    pins: list[_DayPins] | None = None
    open_day: Whole | None = None


def draft_to_json(draft: Draft, open_day: int | None, beside: Problem) -> dict[str, Any]:
    """Days count from 1 in the file."""
    data = roster_to_json(draft.report.roster, draft.timetable if draft.fits(beside) else None)
    if draft.pins:
        data["pins"] = [
            {"day": day + 1, "pins": problem_to_json(Problem(pins=pins))["pins"]}
            for day, pins in sorted(draft.pins.items())
        ]
    return data if open_day is None else data | {"open_day": open_day + 1}


def draft_from_json(data: Mapping[str, Any], beside: Problem) -> tuple[Draft, int | None]:
    """Through the checker, and with the day that was open. Raises InputError."""
    roster, entry = roster_from_json(data, beside), conform(_Draft, data, "")
    if not 1 <= len(roster.plans) <= MOST_DAYS:
        raise InputError(
            tr("a roster has from 1 to {most} days, not {days}", most=MOST_DAYS, days=len(roster.plans))
        )
    days, pins = range(1, len(roster.plans) + 1), {}
    for each in entry.pins or ():
        pins[each.day - 1] = problem_from_json({"trips": [], "pins": each.pins}).pins
        if each.day not in days or not pins[each.day - 1]:
            raise InputError(tr("the pins of day {day} cannot be read", day=each.day))
    draft = Draft(check_roster(replace(roster, problem=replace(roster.problem, pins=()))), pins)
    for day in pins:
        # A pin that names no driver must be refused now, not when its day is opened.
        draft.result(day)
    return draft, entry.open_day - 1 if entry.open_day and entry.open_day in days else None


def roster_to_json(roster: Roster, beside: Problem | None = None) -> dict[str, Any]:
    """The roster's problem is left out if it is the one that the roster is stored `beside`."""
    plans = [{"duties": duties_to_json(plan)} for plan in roster.plans]
    data = {"format": FORMAT, "start": roster.start.isoformat(), "plans": plans}
    return data if roster.problem == beside else data | {"problem": problem_to_json(roster.problem)}


def roster_from_json(data: Mapping[str, Any], beside: Problem) -> Roster:
    """Raises InputError if the data has not the shape of a roster. `check_roster` judges what it says."""
    require_format(data, FORMAT, marked("roster"), "")
    entry = conform(_Roster, data, "")
    problem = beside if entry.problem is None else problem_from_json(entry.problem)
    if len(entry.plans) > (datetime.date.max - entry.start).days:
        raise InputError(tr("a roster cannot start as late as {date}", date=entry.start))
    plans = []
    for number, plan in enumerate(entry.plans, 1):
        try:
            plans.append(plan_from_json(plan))
        except InputError as error:
            day = tr("day {day}", day=number)
            faults = (Fault(f"{day}, {f.where}".removesuffix(", "), f.cause) for f in error.faults)
            raise InputError(faults) from None
    return Roster(problem, entry.start, tuple(plans))

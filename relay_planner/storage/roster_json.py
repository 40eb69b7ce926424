"""Rosters as part of the project file.

Each duty is filed under the day of its first leg, and a leg of another day has `days_later`. A file from
before duties had dates has no such legs, so it reads as it stands. Only its pins may move to another date.
"""

import datetime
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from relay_planner.fileio.schema import Date, Entry, Number, Text, Whole, conform, require_format
from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS, Roster
from relay_planner.planning.manual_edits.pinning import Pins
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.earlier import EarlierRoster
from relay_planner.solver.result import Proof
from relay_planner.storage.dated_json import Day, StandbyEntry, standby_to_json
from relay_planner.storage.plan_json import ending_of, plan_from_json
from relay_planner.storage.problem_json import problem_from_json, problem_to_json
from relay_planner.storage.seal import digest
from relay_planner.values.faults import Fault, InputError
from relay_planner.values.plan import Duty, DutyLeg, Pin

FORMAT = "relay-planner-roster/1"
EARLIER_FORMAT = "relay-planner-earlier-rosters/1"


class _Roster(Entry):
    start: Date
    plans: list[dict[str, Any]]
    problem: dict[str, Any] | None = None
    standby_hours: list[StandbyEntry] | None = None


class _DatedLeg(Entry):
    days_later: Day = 0


class _DatedDuty(Entry):
    legs: list[_DatedLeg]
    duty_code: Text = ""


class _DatedPlan(Entry):
    duties: list[_DatedDuty]


class _DayPins(Entry):
    day: Whole
    pins: list[Any]


class _Proof(Entry):
    lower_bound: Number
    uncovered: Whole
    uncovered_bound: Whole
    seal: str = ""


class _Draft(Entry):
    pins: list[_DayPins] | None = None
    open_day: Whole | None = None
    sealed_bounds: _Proof | None = None


class _Earlier(Entry):
    rosters: list[dict[str, Any]]


def draft_to_json(draft: Draft, open_day: int | None, beside: Problem) -> dict[str, Any]:
    """Days count from 1 in the file."""
    data = _kept_to_json(EarlierRoster.of(draft), draft.timetable if draft.fits(beside) else None)
    return data if open_day is None else data | {"open_day": open_day + 1}


def draft_from_json(data: Mapping[str, Any], beside: Problem) -> tuple[Draft, int | None]:
    """Through the checker, and with the day that was open. Raises InputError."""
    draft, open_day = _kept_from_json(data, beside).opened(), conform(_Draft, data, "").open_day
    for day in draft.pins:
        # A pin that names no driver must be refused now, not when its day is opened.
        draft.result(day)
    return draft, open_day - 1 if open_day and 1 <= open_day <= len(draft.report.days) else None


def earlier_to_json(earlier: Sequence[EarlierRoster]) -> dict[str, Any]:
    return {"format": EARLIER_FORMAT, "rosters": [_kept_to_json(each, None) for each in earlier]}


def earlier_from_json(data: Mapping[str, Any], beside: Problem) -> tuple[EarlierRoster, ...]:
    require_format(data, EARLIER_FORMAT, marked("roster"), "")
    return tuple(_kept_from_json(each, beside) for each in conform(_Earlier, data, "").rosters)


def _seal(roster: Roster, proof: Proof) -> str:
    """The bounds speak of the timetable and the dates, whatever the duties are."""
    problem = problem_to_json(replace(roster.problem, name="", pins=()))
    figures = [float(proof.lower_bound), proof.uncovered, proof.uncovered_bound]
    return digest([problem, roster.start.isoformat(), roster.days, figures])


def _kept_to_json(kept: EarlierRoster, beside: Problem | None) -> dict[str, Any]:
    data = roster_to_json(kept.roster, beside)
    if kept.pins:
        data["pins"] = [
            {"day": day + 1, "pins": problem_to_json(Problem(pins=pins))["pins"]}
            for day, pins in sorted(kept.pins.items())
        ]
    if kept.proof:
        data["sealed_bounds"] = asdict(kept.proof) | {"seal": _seal(kept.roster, kept.proof)}
    return data


def _kept_from_json(data: Mapping[str, Any], beside: Problem) -> EarlierRoster:
    roster, entry = roster_from_json(data, beside), conform(_Draft, data, "")
    if not 1 <= roster.days <= MOST_DAYS:
        raise InputError(
            tr("a roster has from 1 to {most} days, not {days}", most=MOST_DAYS, days=roster.days)
        )
    roster, pins = replace(roster, problem=replace(roster.problem, pins=())), {}
    for each in entry.pins or ():
        pins[each.day - 1] = problem_from_json({"trips": [], "pins": each.pins}).pins
        if not 1 <= each.day <= roster.days or not pins[each.day - 1]:
            raise InputError(tr("the pins of day {day} cannot be read", day=each.day))
    sealed = entry.sealed_bounds
    proof = Proof(sealed.lower_bound, sealed.uncovered, sealed.uncovered_bound) if sealed else None
    is_sealed = sealed and proof and sealed.seal == _seal(roster, proof)
    return EarlierRoster(roster, _on_their_dates(roster, pins), proof if is_sealed else None)


def _on_their_dates(roster: Roster, pins: Mapping[int, Pins]) -> dict[int, Pins]:
    """A pin goes with its duty, where that leaves after its trip's midnight."""
    moved: dict[int, list[Pin]] = defaultdict(list)
    for day, own in pins.items():
        dating = roster.dating
        later = {
            (duty.driver, item.trip, item.leg): (date, turn)
            for date in range(day + 1, roster.days)
            for duty, turn in dating.turns(date)
            for item in duty.legs
            if item.day == day
        }
        for pin in own:
            date, turn = next(
                (later[k] for i in pin.legs if (k := (pin.driver, i.trip, i.leg)) in later), (day, 1)
            )
            legs = tuple(replace(item, trip=dating.trip_name(item.trip, day - date)) for item in pin.legs)
            moved[date].append(replace(pin, driver=dating.driver_name(pin.driver, turn), legs=legs))
    return {day: tuple(own) for day, own in moved.items()}


def roster_to_json(roster: Roster, beside: Problem | None = None) -> dict[str, Any]:
    """The roster's problem is left out if it is the one that the roster is stored `beside`."""

    def leg(item: DutyLeg, day: int) -> dict[str, Any]:
        later = {"days_later": item.day - day} if item.day != day else {}
        return {"trip": item.trip, "leg": item.leg, "role": item.role} | later

    plans: list[dict[str, Any]] = [{"duties": []} for _ in range(roster.days)]
    for duty in roster.duties:
        day = min(max(0, duty.legs[0].day), roster.days - 1) if duty.legs else 0
        entry = {"driver": duty.driver, "legs": [leg(item, day) for item in duty.legs]} | ending_of(duty)
        plans[day]["duties"].append(entry | ({"duty_code": duty.code} if duty.code else {}))
    data = {"format": FORMAT, "start": roster.start.isoformat(), "plans": plans}
    if roster.standby:
        data["standby_hours"] = standby_to_json(roster.standby)
    return data if roster.problem == beside else data | {"problem": problem_to_json(roster.problem)}


def roster_from_json(data: Mapping[str, Any], beside: Problem) -> Roster:
    """Raises InputError if the data has not the shape of a roster. `check_roster` judges what it says."""
    require_format(data, FORMAT, marked("roster"), "")
    entry = conform(_Roster, data, "")
    problem = beside if entry.problem is None else problem_from_json(entry.problem)
    if len(entry.plans) + MOST_DAYS > (datetime.date.max - entry.start).days:
        raise InputError(tr("a roster cannot start as late as {date}", date=entry.start))
    duties: list[Duty] = []
    for day, plan in enumerate(entry.plans):
        try:
            pairs = zip(plan_from_json(plan).duties, conform(_DatedPlan, plan, "").duties, strict=True)
        except InputError as error:
            where = tr("day {day}", day=day + 1)
            faults = (Fault(f"{where}, {f.where}".removesuffix(", "), f.cause) for f in error.faults)
            raise InputError(faults) from None
        for duty, dated in pairs:
            legs = (
                replace(i, day=day + each.days_later) for i, each in zip(duty.legs, dated.legs, strict=True)
            )
            duties.append(replace(duty, legs=tuple(legs), code=dated.duty_code))
    standby = tuple(each.standby for each in entry.standby_hours or ())
    return Roster(problem, entry.start, days=len(entry.plans), duties=tuple(duties), standby=standby)

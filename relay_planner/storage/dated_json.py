"""The files whose legs have days: `roster.json`, and the rotations file."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Annotated, Any

from pydantic import Field

from relay_planner.checking.report import Uncovered
from relay_planner.fileio.schema import Date, Entry, Number, Text, Whole, conform, require_format
from relay_planner.language import marked, tr
from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS, Roster, Standby, with_away
from relay_planner.model.rotation import Rotation
from relay_planner.planning.rotations.result import USUAL_ALLOWANCE, RotationResult, require_allowance
from relay_planner.planning.week.result import WeekResult
from relay_planner.planning.week.starting import require_room
from relay_planner.rules.violations import Violation
from relay_planner.storage.plan_json import city_in, ending_of
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Duty, DutyLeg, Role
from relay_planner.values.records import Driver

ROSTER_FORMAT = "relay-planner-dated-roster/1"
ROTATIONS_FORMAT = "relay-planner-rotations/1"
_MOST_WEEKS = 10_000
Day = Annotated[Whole, Field(ge=-8 * _MOST_WEEKS, le=8 * _MOST_WEEKS)]


class _Leg(Entry):
    trip: Text
    day: Day
    leg: Whole
    role: Role


class _Duty(Entry):
    legs: list[_Leg]
    ends_at: Any = None
    code: Text = ""

    def duty(self, driver: str) -> Duty:
        legs = tuple(DutyLeg(leg.trip, leg.leg, leg.role, day=leg.day) for leg in self.legs)
        return Duty(driver, legs, ends_at=city_in(self.ends_at), code=self.code)


class _NamedDuty(_Duty):
    driver: Text


class StandbyEntry(Entry):
    driver: Text
    day: Day
    start: Whole
    end: Whole

    @property
    def standby(self) -> Standby:
        return Standby(self.driver, self.day, self.start, self.end)


class _Away(Entry):
    driver: Text
    city: Text
    nights_away: Whole = 1


class _Roster(Entry):
    start: Date
    days: Annotated[Whole, Field(ge=1, le=MOST_DAYS)]
    duties: list[_NamedDuty]
    standby: list[StandbyEntry] | None = None
    starts_away: list[_Away] | None = None


class _Rotation(Entry):
    home: Text
    weeks: Annotated[Whole, Field(ge=1, le=_MOST_WEEKS)]
    duties: list[_Duty]
    contract: Text | None = None
    skills: list[Text] | None = None


class PatternEntry(Entry):
    days_on: Whole = 6
    days_off: Whole = 1
    together: bool = False
    sunday_in: Whole | None = None

    @property
    def pattern(self) -> RestPattern:
        """Raises InputError."""
        return RestPattern(
            days_on=self.days_on, days_off=self.days_off, together=self.together, sunday_in=self.sunday_in
        )


class _Rotations(Entry):
    rotations: list[_Rotation]
    pattern: PatternEntry = PatternEntry()
    allowance: Number = USUAL_ALLOWANCE


def _duty_to_json(duty: Duty) -> dict[str, Any]:
    legs = [{"trip": i.trip, "day": i.day, "leg": i.leg, "role": i.role} for i in duty.legs]
    return ({"code": duty.code} if duty.code else {}) | {"legs": legs} | ending_of(duty)


def standby_to_json(standby: Iterable[Standby]) -> list[dict[str, Any]]:
    return [
        {"driver": each.driver, "day": each.day, "start": each.start, "end": each.end} for each in standby
    ]


def _findings(
    result: WeekResult | RotationResult,
    uncovered: Iterable[tuple[int, Uncovered]],
    violations: Iterable[tuple[int | None, Violation]],
) -> dict[str, Any]:
    return {
        "status": result.status,
        "stopped_by": result.stopped_by,
        "cost": result.cost,
        "lower_bound": result.lower_bound,
        "uncovered_bound": result.uncovered_bound,
        "seconds": round(result.seconds, 2),
        "uncovered": [
            {"trip": u.leg.trip, "day": day, "leg": u.leg.index, "reason": u.reason} for day, u in uncovered
        ],
        "violations": [
            {"rule": v.rule, "message": v.message, "driver": v.driver, "day": day} for day, v in violations
        ],
    }


def dated_roster_to_json(result: WeekResult) -> dict[str, Any]:
    report = result.report
    roster, starts = report.roster, {driver.id: driver.start_city for driver in report.roster.problem.drivers}

    def day(date: datetime.date) -> int:
        return (date - roster.start).days

    data = {"format": ROSTER_FORMAT, "start": roster.start.isoformat(), "days": roster.days}
    data |= _findings(
        result, ((day(d), u) for d, u in report.uncovered), ((day(d), v) for d, v in report.violations)
    )
    if placed := [driver for driver in result.away if starts.get(driver.id) == driver.start_city]:
        data["starts_away"] = [
            {"driver": d.id, "city": d.start_city, "nights_away": d.nights_away} for d in placed
        ]
    data["duties"] = [{"driver": duty.driver} | _duty_to_json(duty) for duty in roster.duties]
    return data | {"standby": standby_to_json(roster.standby)}


def start_in(data: Mapping[str, Any], source: object) -> datetime.date:
    require_format(data, ROSTER_FORMAT, marked("roster"), source)
    return conform(_Roster, data, source).start


def dated_roster_from_json(data: Mapping[str, Any], problem: Problem, source: object = "") -> Roster:
    """Reads the duties, the standby and who starts away. The rest of the file is derived from them."""
    require_format(data, ROSTER_FORMAT, marked("roster"), source)
    entry = conform(_Roster, data, source)
    require_room(entry.start)
    away = (
        Driver(e.driver, "", starts_at=e.city, nights_away=e.nights_away) for e in entry.starts_away or ()
    )
    return Roster(
        with_away(problem, away),
        entry.start,
        days=entry.days,
        duties=tuple(duty.duty(duty.driver) for duty in entry.duties),
        standby=tuple(each.standby for each in entry.standby or ()),
    )


def rotations_to_json(result: RotationResult) -> dict[str, Any]:
    return {
        "format": ROTATIONS_FORMAT,
        **_findings(result, result.report.uncovered, result.report.violations),
        "pattern": asdict(result.pattern),
        "allowance": result.allowance,
        "rotations": [
            {"home": rotation.home, "weeks": rotation.weeks}
            | ({"contract": rotation.contract} if rotation.contract else {})
            | ({"skills": list(rotation.skills)} if rotation.skills else {})
            | {"floor": count.floor, "with_allowance": count.total}
            | {"duties": list(map(_duty_to_json, rotation.duties))}
            for rotation, count in zip(result.rotations, result.head_counts, strict=True)
        ],
    }


def rotations_from_json(
    data: Mapping[str, Any], source: object = ""
) -> tuple[tuple[Rotation, ...], RestPattern, float]:
    """Also the pattern and the allowance that they were made with."""
    require_format(data, ROTATIONS_FORMAT, marked("rotations file"), source)
    entry = conform(_Rotations, data, source)
    try:
        pattern = entry.pattern.pattern
        require_allowance(entry.allowance)
        if sum(each.weeks for each in entry.rotations) > _MOST_WEEKS:
            raise InputError(tr("the rotations have more than {most:,} weeks in all", most=_MOST_WEEKS))
    except InputError as error:
        raise InputError(error.faults, source) from None
    rotations = tuple(
        Rotation(
            each.home,
            each.weeks,
            tuple(duty.duty("") for duty in each.duties),
            contract=each.contract or "",
            skills=tuple(each.skills or ()),
        )
        for each in entry.rotations
    )
    return rotations, pattern, entry.allowance

"""What the checker derives from a roster."""

import datetime
from dataclasses import dataclass, field

from relay_planner.checking.report import Report, Timeline, Uncovered
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster
from relay_planner.rules.violations import Violation
from relay_planner.values.plan import Plan
from relay_planner.values.records import Driver

#: Work past this in a calendar week is reported under any rules. It is no violation and costs nothing.
FULL_WEEK = 44 * 60


@dataclass(frozen=True, slots=True)
class RosterDay:
    date: datetime.date
    #: The whole timetable, with the drivers as they are that morning.
    timetable: Problem = field(repr=False)
    #: That day's trips only.
    problem: Problem = field(repr=False)
    plan: Plan = field(repr=False)
    report: Report


@dataclass(frozen=True, slots=True)
class DriverDay:
    """One driver on one date. He spends the night in `city`."""

    date: datetime.date
    duty: Timeline | None
    city: str
    away: bool
    #: A day off or leave, rather than a day on which he is not needed.
    off: bool
    on_leave: bool


@dataclass(frozen=True, slots=True)
class WeeklyRest:
    """In minutes from the roster's first midnight. One that is still running ends with the roster."""

    start: int
    end: int
    city: str
    at_home: bool


@dataclass(frozen=True, slots=True)
class DriverRoster:
    """One driver's days, and their sums in minutes."""

    driver: Driver
    days: tuple[DriverDay, ...]
    weekly_rests: tuple[WeeklyRest, ...]
    #: Work past FULL_WEEK from a Monday to a Sunday, counting the earlier duties of the first week.
    past_full_week: int

    @property
    def duties(self) -> list[Timeline]:
        return [day.duty for day in self.days if day.duty]

    @property
    def work(self) -> int:
        return sum(duty.work for duty in self.duties)

    @property
    def driving(self) -> int:
        return sum(duty.driving for duty in self.duties)

    @property
    def overtime(self) -> int:
        return sum(duty.overtime for duty in self.duties)

    @property
    def days_worked(self) -> int:
        return len(self.duties)

    @property
    def nights_away(self) -> int:
        return sum(day.away for day in self.days)


@dataclass(frozen=True, slots=True)
class Spread:
    """Minutes of work, over the drivers who are not off throughout. `deviation` is the standard one."""

    least: int = 0
    most: int = 0
    mean: float = 0.0
    deviation: float = 0.0


@dataclass(frozen=True, slots=True)
class RosterReport:
    """The verdict on a roster, and all that follows from its plans."""

    roster: Roster
    days: tuple[RosterDay, ...]
    #: In the order of the problem's drivers.
    drivers: tuple[DriverRoster, ...] = field(repr=False)
    spread: Spread
    #: The whole timetable, with the drivers as they are on the day after the last.
    following: Problem = field(repr=False)

    @property
    def violations(self) -> list[tuple[datetime.date, Violation]]:
        return [(day.date, violation) for day in self.days for violation in day.report.violations]

    @property
    def uncovered(self) -> list[tuple[datetime.date, Uncovered]]:
        return [(day.date, uncovered) for day in self.days for uncovered in day.report.uncovered]

    @property
    def cost(self) -> float:
        return round(sum(day.report.cost for day in self.days), 6)

    @property
    def nights_away(self) -> int:
        return sum(len(day.report.overnights) for day in self.days)

    @property
    def legal(self) -> bool:
        return all(day.report.legal for day in self.days)

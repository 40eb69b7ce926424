"""What the checker derives from a roster."""

import datetime
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field

from relay_planner.checking.report import Report, Timeline, Uncovered
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster, Standby
from relay_planner.rules.violations import Violation
from relay_planner.values.plan import Plan
from relay_planner.values.records import Driver


@dataclass(frozen=True, slots=True)
class RosterDay:
    """The duties of one date, as a problem and a plan of one day, named as `model/dating.py` says."""

    date: datetime.date
    #: The whole timetable, with the drivers as they are that morning.
    timetable: Problem = field(repr=False)
    #: That day's trips, and those of other days that its duties are on.
    problem: Problem = field(repr=False)
    plan: Plan = field(repr=False)
    report: Report
    _: KW_ONLY
    #: The same, without the violations that only the roster can see.
    own_report: Report = field(repr=False, compare=False)
    #: By his name in the plan, the id of each driver who has a duty.
    drivers: Mapping[str, str] = field(repr=False, compare=False)
    #: The timetable's drivers, once their duties are over.
    evening: tuple[Driver, ...] = field(repr=False, compare=False)

    @property
    def trip_count(self) -> int:
        return sum(not trip.other_day for trip in self.problem.trips)

    @property
    def working(self) -> int:
        return len(set(self.drivers.values()))


@dataclass(frozen=True, slots=True)
class DriverDay:
    """One driver on one date. He spends the night in `city`."""

    date: datetime.date
    #: The first of `duties`.
    duty: Timeline | None
    city: str
    away: bool
    #: A day off or leave, rather than a day on which he is not needed.
    off: bool
    on_leave: bool
    _: KW_ONLY
    duties: tuple[Timeline, ...] = ()
    codes: tuple[str, ...] = ()
    #: His overnights: one for each duty that ends away, or one for being away with no duty.
    nights: int = 0
    standby: Standby | None = None

    @property
    def work(self) -> int:
        return sum(duty.work for duty in self.duties)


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
    #: Work past the regular week, from a Monday to a Sunday, counting the earlier duties of the first week.
    past_full_week: int
    #: The dates after the last, on which the last night's trips are still worked.
    later: tuple[DriverDay, ...] = field(default=(), kw_only=True)

    @property
    def all_days(self) -> tuple[DriverDay, ...]:
        return self.days + self.later

    @property
    def duties(self) -> list[Timeline]:
        return [duty for day in self.all_days for duty in day.duties]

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
        return sum(day.duty is not None for day in self.all_days)

    @property
    def nights_away(self) -> int:
        return sum(day.nights for day in self.all_days)


@dataclass(frozen=True, slots=True)
class Spread:
    """Minutes of work, over the drivers who are not off throughout. `deviation` is the standard one."""

    least: int = 0
    most: int = 0
    mean: float = 0.0
    deviation: float = 0.0


@dataclass(frozen=True, slots=True)
class RosterReport:
    """The verdict on a roster, and all that follows from its duties."""

    roster: Roster
    days: tuple[RosterDay, ...]
    #: In the order of the problem's drivers.
    drivers: tuple[DriverRoster, ...] = field(repr=False)
    spread: Spread
    #: The whole timetable, with the drivers as they are on the day after the last.
    following: Problem = field(repr=False)
    #: The dates after the last, on which the last night's trips are still worked.
    later: tuple[RosterDay, ...] = field(default=(), kw_only=True)

    @property
    def all_days(self) -> tuple[RosterDay, ...]:
        return self.days + self.later

    @property
    def violations(self) -> list[tuple[datetime.date, Violation]]:
        return [(day.date, violation) for day in self.all_days for violation in day.report.violations]

    @property
    def uncovered(self) -> list[tuple[datetime.date, Uncovered]]:
        return [(day.date, uncovered) for day in self.days for uncovered in day.report.uncovered]

    @property
    def cost(self) -> float:
        return round(sum(day.report.cost for day in self.all_days), 6)

    @property
    def nights_away(self) -> int:
        return sum(len(day.report.overnights) for day in self.all_days)

    @property
    def legal(self) -> bool:
        return all(day.report.legal for day in self.all_days)

"""A roster: named drivers' duties, on real time, for the trips of several days running."""

import calendar
import datetime
from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

from relay_planner.model.dating import Dating
from relay_planner.model.problem import Problem
from relay_planner.values.plan import Duty, Plan
from relay_planner.values.records import Driver

MOST_DAYS = 62


@dataclass(frozen=True, slots=True)
class Standby:
    """A spare driver is on call at home, between these minutes of that day. It costs nothing."""

    driver: str
    day: int
    start: int
    end: int


@dataclass(frozen=True)
class Roster:
    """`problem` is the whole timetable, with the drivers as they are on `start`. Its pins are that day's."""

    problem: Problem = field(repr=False)
    start: datetime.date
    _: KW_ONLY
    days: int
    #: Each leg has its `day`, which counts from 0.
    duties: tuple[Duty, ...] = field(default=(), repr=False)
    standby: tuple[Standby, ...] = field(default=(), repr=False)

    @classmethod
    def of_plans(cls, problem: Problem, start: datetime.date, plans: Iterable[Plan]) -> "Roster":
        """From a plan for each day's own trips."""
        plans = list(plans)
        duties = (later(duty, day) for day, plan in enumerate(plans) for duty in plan.duties)
        return cls(problem, start, days=len(plans), duties=tuple(duties))

    @property
    def dates(self) -> tuple[datetime.date, ...]:
        return tuple(self.start + datetime.timedelta(day) for day in range(self.days))

    @cached_property
    def dating(self) -> Dating:
        return Dating(self.problem, [self.problem.trips_on(date) for date in self.dates], self.duties)

    @property
    def plans(self) -> tuple[Plan, ...]:
        """The duties of each date, as a plan of that date's own problem."""
        return tuple(map(self.dating.plan, range(self.days)))

    def with_plan(self, day: int, plan: Plan) -> "Roster":
        """With this plan in place of one of `plans`. `day` counts from 0."""
        return replace(self, duties=self.dating.with_plan(day % self.days if day < 0 else day, plan))


def later(duty: Duty, days: int) -> Duty:
    """The same duty, so many days later."""
    return replace(duty, legs=tuple(replace(i, day=i.day + days) for i in duty.legs)) if days else duty


def month_days(start: datetime.date) -> int:
    """From `start` to the end of its calendar month."""
    return calendar.monthrange(start.year, start.month)[1] - start.day + 1


def whole_timetable(problem: Problem) -> Problem:
    """One date of a roster, without what it says of that roster's other dates. Any other problem as it is."""
    if not problem.roster_day:
        return problem
    trips = tuple(replace(trip, shared=()) for trip in problem.trips if not trip.other_day)
    return replace(problem, trips=trips, roster_day=False)


def with_away(problem: Problem, away: Iterable[Driver]) -> Problem:
    """With those drivers starting where they do."""
    placed = {driver.id: driver for driver in away}
    drivers = (
        replace(d, starts_at=there.starts_at, nights_away=there.nights_away)
        if (there := placed.get(d.id))
        else d
        for d in problem.drivers
    )
    return replace(problem, drivers=tuple(drivers))

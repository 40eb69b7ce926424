"""A tour, with the figures of its duties that the kernels ask for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np

from relay_planner.checking.duty import driving_later, duty_violations, measure_duty
from relay_planner.model.conditions import Conditions
from relay_planner.model.dating import moved_leg
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.model.roster import later
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.connections import hold_for
from relay_planner.rules.costs import duty_costs
from relay_planner.solver.arrays import Ints
from relay_planner.solver.kernels import rests
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.rests import RestLimits
from relay_planner.values.clock import DAY
from relay_planner.values.plan import Duty, DutyLeg, Role
from relay_planner.values.records import Driver, EarlierDuty
from relay_planner.values.zones import Clock


@cache
def rest_limits(rules: Rules) -> RestLimits:
    values = ((kind, getattr(rules, name)) for name, kind in RestLimits.__annotations__.items())
    limits: list[Any] = [kind(UNLIMITED if value is None else value) for kind, value in values]
    return RestLimits(*limits)


def duty_rows(duties: Iterable[EarlierDuty]) -> Ints:
    """As the kernels take them, on a clock that does not change."""
    rows = []
    for duty in duties:
        start, end = (time - duty.days_ago * DAY for time in (duty.start, duty.end))
        driving = (
            duty.driving - sum(duty.driving_later),
            sum(duty.driving_later[:1]),
            sum(duty.driving_later[1:]),
        )
        rows.append((start, end, start, end, -duty.days_ago, duty.work, *driving, duty.away, 0))
    return np.array(rows, np.int64).reshape(-1, rests.DUTY_COLUMNS)


def on_clock(rows: Ints, clock: Clock) -> Ints:
    if clock.changes:
        rows = rows.copy()
        for real, column in ((rests.REAL_START, rests.START), (rests.REAL_END, rests.END)):
            rows[:, real] = [clock.real(minute) for minute in rows[:, column].tolist()]
    return rows


class Measured(NamedTuple):
    """One duty. Its figures count from the midnight that begins its date."""

    figures: EarlierDuty
    end_city: str
    #: Without its overnight.
    cost: float
    needs: frozenset[str]
    is_legal: bool


@dataclass(frozen=True, eq=False)
class Tour:
    """It starts and ends at its kind's home, but for a roster's first and last."""

    #: A driver with only a home, a contract and skills.
    kind: Driver
    start: str
    duties: tuple[Duty, ...]
    dates: tuple[int, ...]
    measured: tuple[Measured, ...]

    @property
    def end(self) -> str:
        return self.measured[-1].end_city

    @cached_property
    def needs(self) -> frozenset[str]:
        return frozenset[str]().union(*(each.needs for each in self.measured))

    @property
    def start_time(self) -> int:
        return self.dates[0] * DAY + self.measured[0].figures.start

    @property
    def end_time(self) -> int:
        return self.dates[-1] * DAY + self.measured[-1].figures.end

    @cached_property
    def rows(self) -> Ints:
        rows = duty_rows(each.figures for each in self.measured)
        rows[:, rests.DATE] = self.dates
        rows[:, : rests.DATE] += rows[:, [rests.DATE]] * DAY
        rows[0, rests.FROM_HOME] = self.start == self.kind.home
        rows[-1, rests.ENDS_AWAY] *= rests.LEFT_AWAY
        return rows

    def later(self, days: int) -> "Tour":
        duties, dates = tuple(later(duty, days) for duty in self.duties), tuple(d + days for d in self.dates)
        return replace(self, duties=duties, dates=dates)

    def part(self, first: int, stop: int) -> "Tour":
        start = self.measured[first - 1].end_city if first else self.start
        return Tour(
            self.kind, start, self.duties[first:stop], self.dates[first:stop], self.measured[first:stop]
        )


class Measurer:
    """Makes tours of duties, through the checker. A duty that recurs is measured once."""

    def __init__(self, problem: Problem, has_roles: bool) -> None:
        """Without `has_roles`, everybody aboard is taken to drive, as the master does."""
        self._conditions = Conditions(replace(problem, date=None, picked_day=None, roster_day=True))
        self._legs, self._has_roles = {leg.key: leg for leg in legs_of(problem)}, has_roles
        self._known: dict[tuple[Driver, str, tuple[DutyLeg, ...], str | None], Measured] = {}

    def knows(self, duty: Duty) -> bool:
        return bool(duty.legs) and all((item.trip, item.leg) in self._legs for item in duty.legs)

    def origin_of(self, duty: Duty) -> str:
        return self._legs[duty.legs[0].trip, duty.legs[0].leg].origin

    def end_of(self, duty: Duty) -> str:
        return duty.ends_at or self._legs[duty.legs[-1].trip, duty.legs[-1].leg].destination

    def tour(self, kind: Driver, start: str, duties: Sequence[Duty]) -> Tour:
        dates, measured, city = [], [], start
        for duty in duties:
            first = duty.legs[0]
            dates.append(date := first.day + self._legs[first.trip, first.leg].departure // DAY)
            if (key := (kind, city, later(duty, -date).legs, duty.ends_at)) not in self._known:
                self._known[key] = self._measure(*key)
            measured.append(self._known[key])
            city = measured[-1].end_city
        return Tour(kind, start, tuple(duties), tuple(dates), tuple(measured))

    def _measure(self, kind: Driver, city: str, items: tuple[DutyLeg, ...], ends_at: str | None) -> Measured:
        conditions, driver = self._conditions, replace(kind, starts_at=city)
        legs = (
            (moved_leg(self._legs[i.trip, i.leg], i.day, f"{i.trip}\0{i.day}"),
             i.role if self._has_roles else Role.DRIVE)
            for i in items
        )  # fmt: skip
        steps, rules = conditions.extended(driver, (), legs), conditions.rules_of(driver)
        facts = measure_duty(conditions, driver, steps, defaultdict(int), ends_at)
        costs, later_driving = duty_costs(rules, facts), driving_later(steps, facts.delays)
        is_away = facts.end_city != kind.home
        return Measured(
            EarlierDuty(
                0,
                facts.start,
                facts.end,
                facts.driving,
                facts.work,
                away=is_away,
                driving_later=later_driving,
            ),
            facts.end_city,
            costs.total - costs.overnights,
            frozenset[str]().union(*(step.leg.needs for step in steps if step.role is not Role.RIDE)),
            not any(duty_violations(rules, facts)) and not any(hold_for(rules, step) for step in steps),
        )

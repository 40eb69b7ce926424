"""Prices what a day's plan does to the days after it."""

import datetime
import math
from collections.abc import Collection, Sequence
from functools import cache

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from relay_planner.checking.history import rested_at
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import EarlierDuty, Problem
from relay_planner.planning.week.rests import Run, rest_days, run_of
from relay_planner.solver.steering import Outlook, Steering

#: The part of a duty's span that is spent moving towards home, on the whole.
_DIRECT = 0.7
#: In nights: the price of being away at all, and what each night already spent away adds, up to so many.
_AWAY, _EACH_NIGHT, _MOST_NIGHTS = 0.25, 0.5, 4
#: In duties: working on the day meant for rest, being too far to get home for it, and only just near enough.
_NO_REST, _REST_AWAY, _JUST_IN_TIME = 0.75, 3.0, 0.2
#: Staying away when only going home now can keep the limit on nights.
_STRANDED = 20.0
#: A run this near its end is worth the wait for a weekly rest that is nearly complete.
_WORTH_RESTING = 4
#: Drivers who are rested within the same so many minutes are pooled, which keeps the solve quick.
_POOLED_MINUTES = 90


def duty_worth(problem: Problem) -> float:
    return problem.rules.cost_driver + problem.rules.cost_overnight or 1.0


class Foresight:
    """What is known of the whole timetable before any day is planned."""

    def __init__(self, timetable: Problem) -> None:
        self._rules, self._worth = timetable.rules, duty_worth(timetable)
        self._cities = {city.name: number for number, city in enumerate(timetable.cities)}
        legs = legs_of(timetable)
        self.first_start = min((leg.departure for leg in legs), default=0) - self._rules.sign_on
        self.last_end = max((leg.arrival for leg in legs), default=0) + self._rules.sign_off
        minutes = np.full((len(self._cities),) * 2, math.inf)
        for leg in legs:
            ends = self._cities[leg.origin], self._cities[leg.destination]
            minutes[ends] = min(minutes[ends], leg.minutes)
        span = max(1, self._rules.regular_minutes + self._rules.max_overtime + self._rules.meal_minutes)
        #: The fewest duties that lead from one city to another, as a fraction.
        self._duties = shortest_path(csgraph_from_dense(minutes, math.inf)) / span if legs else minutes
        self._endings = cache(self._find_endings)

    def steering(
        self, timetable: Problem, date: datetime.date, recalled: Collection[str], is_pressed: bool
    ) -> Steering:
        """The `recalled` must end at home. A day that `is_pressed` calls on anybody whom the rules allow."""
        rules, drivers = self._rules, timetable.drivers
        runs = [run_of(rules, driver, self.first_start) for driver in drivers]
        pinned = {pin.driver for pin in timetable.pins}
        outlooks, not_before = {}, {}
        for driver, run, rest_day in zip(drivers, runs, rest_days(timetable, date, runs), strict=True):
            if driver.id in pinned:
                continue
            is_home, is_resting = driver.start_city == driver.home, _is_resting(driver.earlier, run)
            nights = math.inf if rules.max_nights_away is None else rules.max_nights_away - driver.nights_away
            if is_resting and run.rested < self.last_end:
                rest_day = max(rest_day, 3) if run.last_day <= rest_day else rest_day
            endings = self._endings(
                driver.home,
                min(rest_day, 3),
                min(driver.nights_away, _MOST_NIGHTS),
                0 if driver.id in recalled else min(nights, 3),
            )
            should_rest = is_home and (rest_day == 0 or (is_resting and run.rested >= self.last_end))
            outlooks[driver.id] = Outlook(
                duty=_NO_REST * self._worth * should_rest,
                endings=endings,
                idle=0.0 if is_home else min(dict(endings)[driver.start_city], _STRANDED * self._worth),
            )
            ready = run.rested if is_resting and not should_rest else rested_at(rules, driver.earlier)
            if not is_pressed and ready is not None and ready > self.first_start:
                not_before[driver.id] = (
                    _POOLED_MINUTES * math.ceil(ready / _POOLED_MINUTES) if is_home else int(ready)
                )
        return Steering(outlooks=outlooks, not_before=not_before)

    def _find_endings(
        self, home: str, rest_day: int, nights: int, nights_left: float
    ) -> tuple[tuple[str, float], ...]:
        night, prices = self._rules.cost_overnight, []
        for city, number in self._cities.items():
            fewest = min(self._duties[number, self._cities[home]], 9)
            days = max(1, math.ceil(fewest / _DIRECT))
            price = night * (_AWAY + _EACH_NIGHT * nights + days - 1)
            if rest_day < 3 and days >= rest_day - 1:
                price += self._worth * (_REST_AWAY if days >= rest_day else _JUST_IN_TIME)
            if days > nights_left:
                price += self._worth * _REST_AWAY
            if city != home:
                prices.append((city, math.inf if nights_left < 3 and fewest > nights_left - 1e-9 else price))
        return tuple(prices)


def _is_resting(earlier: Sequence[EarlierDuty], run: Run) -> bool:
    return bool(earlier) and earlier[-1].days_ago > 1 and run.last_day <= _WORTH_RESTING

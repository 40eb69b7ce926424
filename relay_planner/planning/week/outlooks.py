"""Prices what a day's plan does to the days after it."""

import datetime
import math
from functools import cache

import numpy as np

from relay_planner.model.conditions import Conditions
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.planning.week.homeward import fewest_duties
from relay_planner.planning.week.rests import WorkPeriod, is_off_after, rest_days, work_period_of
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_rest import rested_at
from relay_planner.rules.nights_away import nights_left
from relay_planner.rules.span import duty_end, duty_start
from relay_planner.solver.steering import Outlook, Steering
from relay_planner.values.clock import DAY
from relay_planner.values.records import Driver

#: In nights: the price of being away at all, and what each night already spent away adds, up to so many.
_AWAY, _EACH_NIGHT, _MOST_NIGHTS = 0.25, 0.5, 4
#: In duties: working on the day meant for rest, being too far to get home for it, and only just near enough.
_NO_REST, _REST_AWAY, _JUST_IN_TIME = 0.75, 3.0, 0.1
#: In duties: a whole day away with no work, which would be a weekly rest away from home.
_IDLE_AWAY = 1.0
#: In duties: each day further from home than the limit on nights allows.
_STRANDED = 10.0
#: A rest or a home that is more days off than this counts as this far.
_FAR = 3
#: A work period this near its end is worth the wait for a weekly rest that is nearly complete.
_WORTH_RESTING = 4
#: Drivers who are rested within the same so many minutes are pooled, which keeps the solve quick.
_POOLED_MINUTES = 90

Endings = tuple[tuple[str, float], ...]


def duty_worth(problem: Problem) -> float:
    return problem.rules.cost_driver + problem.rules.cost_overnight or 1.0


class LookAhead:
    """What is known of the whole timetable, whatever the day."""

    def __init__(self, timetable: Problem) -> None:
        self._rules, self._worth = timetable.rules, duty_worth(timetable)
        self._cities = {city.name: number for number, city in enumerate(timetable.cities)}
        legs = legs_of(timetable)
        self.first_start = duty_start(self._rules, min((leg.departure for leg in legs), default=0))
        self.last_end = duty_end(self._rules, max((leg.arrival for leg in legs), default=0))
        self._driving = sum(leg.minutes for leg in legs)
        nights = max(nights_left(rules) for rules in Conditions(timetable).all_rules)
        self._duties = np.minimum(
            fewest_duties(timetable), 1 + max(_FAR, 0 if math.isinf(nights) else nights)
        )
        self._endings = cache(self._find_endings)

    def learn(self, city: str, home: str, duties: int) -> bool:
        """Takes in that getting home from there can take so many. Says whether that is news."""
        place = self._cities[city], self._cities[home]
        if city == home or self._duties[place] >= duties:
            return False
        self._duties[place] = duties
        self._endings.cache_clear()
        return True

    def steering(self, timetable: Problem, date: datetime.date, is_pressed: bool) -> Steering:
        """A day that `is_pressed` calls on anybody whom the rules allow."""
        drivers = timetable.drivers
        periods = [work_period_of(timetable.rules_of(driver), driver, self.first_start) for driver in drivers]
        due = rest_days(timetable, date, periods, self._driving)
        pinned = {pin.driver for pin in timetable.pins}
        outlooks, not_before, not_after = {}, {}, {}
        for driver, period, rest_day in zip(drivers, periods, due, strict=True):
            if driver.id in pinned:
                continue
            rules = timetable.rules_of(driver)
            ready, is_home = rested_at(rules, driver.earlier), driver.start_city == driver.home
            if _is_resting(driver, period):
                is_in_time = period.rested < self.last_end
                ready, rest_day = (int(period.rested), _FAR) if is_in_time else (ready, 0)
            outlooks[driver.id] = self._outlook(rules, driver, min(rest_day, _FAR))
            if not is_pressed and ready is not None and ready > self.first_start:
                step = _POOLED_MINUTES if is_home else 1
                not_before[driver.id] = step * math.ceil(ready / step)
            # Whoever is away may need a late coach to get home.
            if not is_pressed and is_home and is_off_after(driver, date):
                not_after[driver.id] = DAY
        return Steering(outlooks=outlooks, not_before=not_before, not_after=not_after)

    def _outlook(self, rules: Rules, driver: Driver, rest_day: int) -> Outlook:
        place = self._cities[driver.start_city], self._cities[driver.home]
        allowed = max(0, nights_left(rules, driver.nights_away))
        # Whoever cannot be home in time anyway must still be free to come nearer.
        is_strict = bool(self._duties[place] <= allowed + 1)
        asked = driver.home, rest_day, min(driver.nights_away, _MOST_NIGHTS), allowed
        if driver.start_city == driver.home:
            return Outlook(_NO_REST * self._worth * (rest_day == 0), self._endings(*asked, is_strict))
        idle = _IDLE_AWAY * self._worth + dict(self._endings(*asked, False))[driver.start_city]
        return Outlook(0.0, self._endings(*asked, is_strict), idle)

    def _find_endings(
        self, home: str, rest_day: int, nights: int, allowed: float, is_strict: bool
    ) -> Endings:
        prices = []
        for city, number in self._cities.items():
            days = float(self._duties[number, self._cities[home]])
            price = self._rules.cost_overnight * (_AWAY + _EACH_NIGHT * nights + min(days, _FAR) - 1)
            if rest_day < _FAR and days >= rest_day - 1:
                price += self._worth * (_REST_AWAY if days >= rest_day else _JUST_IN_TIME)
            if days > allowed:
                price += math.inf if is_strict else self._worth * _STRANDED * (days - allowed)
            if city != home:
                prices.append((city, price))
        return tuple(prices)


def _is_resting(driver: Driver, period: WorkPeriod) -> bool:
    """Whether he had no duty yesterday, and a weekly rest that he will soon need is nearly complete."""
    return bool(driver.earlier) and driver.earlier[-1].days_ago > 1 and period.last_day <= _WORTH_RESTING

"""Evens out a finished roster. Two drivers of one city trade some days that both begin and end at home."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from relay_planner.checking.carrying import carry_driver
from relay_planner.checking.duty import may_take
from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import RosterDay
from relay_planner.model.conditions import Conditions
from relay_planner.planning.week.loads import credits, daily_loads
from relay_planner.planning.week.rests import is_off, is_off_after, work_period_of
from relay_planner.values.clock import DAY
from relay_planner.values.plan import Plan

#: The most days in one trade, and the most passes over the roster.
_LONGEST, _PASSES = 4, 3
#: A smaller fall in the sum of squares is not worth checking: about a quarter of an hour, evened out.
_LEAST_GAIN = 0.002


def trade_days(days: Sequence[RosterDay], first_start: int, may_go_on: Callable[[], bool]) -> list[Plan]:
    """Plans that cover the same legs at the same cost. `first_start` is that of a day's earliest duty."""
    trades = _DutySwaps(days, first_start)
    for _ in range(_PASSES):
        spans = [(i, i + n) for n in range(1, _LONGEST + 1) for i in range(len(days) - n + 1)]
        if not sum(trades.trade(first, stop) for first, stop in spans if may_go_on()):
            break
    return trades.plans()


class _DutySwaps:
    def __init__(self, days: Sequence[RosterDay], first_start: int) -> None:
        self._days, self._first_start, problem = days, first_start, days[0].timetable
        self._problem, self._drivers = problem, problem.drivers
        self._conditions = [Conditions(day.problem) for day in days]
        held = [{duty.driver.id: duty for duty in day.report.timelines} for day in days]
        self._duties = [[duties.get(driver.id) for duties in held] for driver in self._drivers]
        self._loads, self._credits = daily_loads(days, len(self._drivers)), credits(problem, days)
        self._pinned = {pin.driver for pin in problem.pins}
        self._leeway = [self._days_left(row, duties) for row, duties in enumerate(self._duties)]

    def trade(self, first: int, stop: int) -> int:
        """Trades the days from `first` up to `stop` wherever that helps, and says how often."""
        groups: dict[tuple[str, str], list[int]] = defaultdict(list)
        for row, driver in enumerate(self._drivers):
            starts_away = self._loads[row, first - 1, 2] if first else driver.start_city != driver.home
            is_bound = self._leeway[row] is None or (first == 0 and driver.id in self._pinned)
            if not (starts_away or self._loads[row, stop - 1, 2] or is_bound):
                groups[driver.home, driver.contract].append(row)
        return sum(self._trade_among(rows, first, stop) for rows in groups.values())

    def _trade_among(self, rows: list[int], first: int, stop: int) -> int:
        block = self._loads[rows, first:stop].sum(axis=1)
        products = (self._credits[rows] + self._loads[rows].sum(axis=1) - block) @ block.T
        gains = np.triu(products.diagonal() + products.diagonal()[:, None] - products - products.T)
        trades = 0
        for _ in rows:
            one, other = np.unravel_index(np.argmax(gains), gains.shape)
            if gains[one, other] < _LEAST_GAIN:
                break
            gains[one, other] = 0
            if self._swap(rows[one], rows[other], slice(first, stop)):
                gains[[one, other]] = gains[:, [one, other]] = 0
                trades += 1
        return trades

    def _swap(self, one: int, other: int, span: slice) -> bool:
        """Only if both stay legal, and neither ends nearer his weekly rest than one of them did."""
        least = min(self._leeway[one] or 0, self._leeway[other] or 0)
        traded = []
        for row, giver in ((one, other), (other, one)):
            duties = list(self._duties[row])
            duties[span] = self._duties[giver][span]
            if (left := self._days_left(row, duties)) is None or left < least:
                return False
            if self._spills(row, duties) > self._spills(row, self._duties[row]):
                return False
            traded.append((row, duties, left))
        for row, duties, left in traded:
            self._duties[row], self._leeway[row] = duties, left
        self._loads[[one, other], span] = self._loads[[other, one], span]
        return True

    def _spills(self, row: int, duties: Sequence[Timeline | None]) -> int:
        """How many of these duties would run into his days off."""
        late = (day.date for day, duty in zip(self._days, duties, strict=True) if duty and duty.end > DAY)
        return sum(is_off_after(self._drivers[row], date) for date in late)

    def _days_left(self, row: int, duties: Sequence[Timeline | None]) -> int | None:
        """Until his weekly rest is due, after these days. None if they break a rule."""
        driver = self._drivers[row]
        rules = self._problem.rules_of(driver)
        for day, conditions, duty in zip(self._days, self._conditions, duties, strict=True):
            is_free = not (driver.off or is_off(driver, day.date))
            if not may_take(conditions, driver, duty) or (duty and not is_free):
                return None
            driver = carry_driver(rules, driver, duty, 1)
        return work_period_of(rules, driver, self._first_start).last_day

    def plans(self) -> list[Plan]:
        plans = []
        for index, day in enumerate(self._days):
            held = zip(self._drivers, (duties[index] for duties in self._duties), strict=True)
            takers = {duty.driver.id: driver.id for driver, duty in held if duty}
            plans.append(Plan(tuple(replace(duty, driver=takers[duty.driver]) for duty in day.plan.duties)))
        return plans

"""When each driver should next be at home and resting, so that the weekly rests do not all fall together."""

import datetime
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_rest import rested_after
from relay_planner.rules.weekly_limits import WEEK_DAYS
from relay_planner.rules.weekly_rest import (
    LONGEST_PERIOD,
    next_weekly_rest,
    weekly_rest_length,
)
from relay_planner.rules.work import in_regular_days
from relay_planner.values.clock import DAY
from relay_planner.values.records import Driver, weekday_of

#: Too far off to matter today.
NOT_SOON = WEEK_DAYS
#: About the part of a regular day that a duty drives, and how many more drivers than usual a day may want.
_AT_THE_WHEEL, _MARGIN = 0.7, 1.3


@dataclass(frozen=True, slots=True)
class WorkPeriod:
    """A driver's duties since his last weekly rest, in today's minutes."""

    #: When that rest would be complete, if he did not work until then.
    rested: float
    #: The day on which he must rest if he works today. Today is 0.
    last_day: int


def work_period_of(rules: Rules, driver: Driver, first_start: int) -> WorkPeriod:
    """`first_start` is that of the day's earliest duty."""
    if coming := next_weekly_rest(rules, driver.earlier, first_start):
        return WorkPeriod(coming[0], max(0, coming[1] // DAY))
    return WorkPeriod(-math.inf, NOT_SOON if math.isinf(weekly_rest_length(rules)) else LONGEST_PERIOD // DAY)


def is_off(driver: Driver, date: datetime.date) -> bool:
    return weekday_of(date) in driver.days_off or driver.on_leave(date)


def is_off_after(driver: Driver, date: datetime.date) -> bool:
    """Whether a duty of that date that ends after midnight would run into his day off or leave."""
    return is_off(driver, date + datetime.timedelta(1))


def _spare_drivers(timetable: Problem, driving: int) -> dict[str, float]:
    """By home: how many could start a weekly rest each day, going by yesterday or by a day's driving."""
    rules, drivers = timetable.rules, timetable.drivers
    staff = Counter(driver.home for driver in drivers)
    busy: Mapping[str, float] = Counter(d.home for d in drivers if d.earlier and d.earlier[-1].days_ago == 1)
    if not busy:
        duties = in_regular_days(rules, driving / _AT_THE_WHEEL)
        busy = {home: duties * count / len(drivers) for home, count in staff.items()}
    days = max(1.0, (weekly_rest_length(rules) - rested_after(rules, 0)) / DAY)
    return {home: (count - _MARGIN * busy[home]) / days for home, count in staff.items()}


def rest_days(
    timetable: Problem, date: datetime.date, periods: Sequence[WorkPeriod], driving: int
) -> list[int]:
    """For each driver, the days until his next day off or weekly rest.

    Each city's rests are put as late as they can be, with no more on a day than it can spare or, if that
    is more, than the day's share. Quiet days get larger shares. `driving` is a day's, in minutes.
    """
    dates = [date + datetime.timedelta(day) for day in range(WEEK_DAYS)]
    days = [next((n for n, day in enumerate(dates) if is_off(d, day)), NOT_SOON) for d in timetable.drivers]
    trips = [sum(t.days is None or weekday_of(day) in t.days for t in timetable.trips) for day in dates]
    slack = [max(trips) * WEEK_DAYS / (WEEK_DAYS - 1) - count or 1.0 for count in trips]
    waiting: dict[str, list[int]] = defaultdict(list)
    for row, (driver, period) in enumerate(zip(timetable.drivers, periods, strict=True)):
        if period.last_day < days[row]:
            waiting[driver.home].append(row)
    spare = _spare_drivers(timetable, driving)
    for number, (home, rows) in enumerate(waiting.items()):
        # Those who are away rest later, since they have to get home first.
        rows.sort(key=lambda row: (periods[row].last_day, timetable.drivers[row].nights_away))
        # Small cities do not all round their shares the same way.
        staff, room = len(rows), number * 0.618 % 1
        for day in reversed(range(WEEK_DAYS)):
            room += max(spare[home], staff * slack[day] / sum(slack))
            while rows and periods[rows[-1]].last_day >= day and (room >= 1 or day == 0):
                days[rows.pop()] = day
                room -= 1
            room = min(room, 1.0)
    return days

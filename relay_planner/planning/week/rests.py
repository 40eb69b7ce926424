"""When each driver should next be at home and resting, so that the weekly rests do not all fall together."""

import datetime
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from relay_planner.checking.history import LONGEST_RUN, WEEK_DAYS, last_end, since_weekly_rest
from relay_planner.model.clock import DAY
from relay_planner.model.problem import Driver, Problem, weekday_of
from relay_planner.model.rules import Rules

#: Too far off to matter today.
NOT_SOON = WEEK_DAYS


@dataclass(frozen=True, slots=True)
class Run:
    """A driver's duties since his last weekly rest, in today's minutes."""

    #: When that rest would be complete, if he did not work until then.
    rested: float
    #: The day on which he must rest if he works today. Today is 0.
    last_day: int


def run_of(rules: Rules, driver: Driver, first_start: int) -> Run:
    """`first_start` is that of the day's earliest duty."""
    if rules.weekly_rest is None:
        return Run(-math.inf, NOT_SOON)
    duties, end = since_weekly_rest(rules, driver.earlier, first_start), last_end(driver.earlier)
    if not duties or end is None:
        return Run(-math.inf, LONGEST_RUN // DAY)
    began = duties[0].start - duties[0].days_ago * DAY
    return Run(end + rules.weekly_rest, max(0, (began + LONGEST_RUN) // DAY))


def is_off(driver: Driver, date: datetime.date) -> bool:
    return weekday_of(date) in driver.days_off or driver.on_leave(date)


def rest_days(timetable: Problem, date: datetime.date, runs: Sequence[Run]) -> list[int]:
    """For each driver, the days until his next day off or weekly rest.

    Each city's rests are put as late as they can be, with no more on a day than its share. Quiet days get
    larger shares. Whoever has had a day without work is due later, so with staff to spare none falls due.
    """
    dates = [date + datetime.timedelta(day) for day in range(WEEK_DAYS)]
    days = [next((n for n, day in enumerate(dates) if is_off(d, day)), NOT_SOON) for d in timetable.drivers]
    trips = [sum(t.days is None or weekday_of(day) in t.days for t in timetable.trips) for day in dates]
    spare = [max(trips) * WEEK_DAYS / (WEEK_DAYS - 1) - count or 1.0 for count in trips]
    waiting: dict[str, list[int]] = defaultdict(list)
    for row, (driver, run) in enumerate(zip(timetable.drivers, runs, strict=True)):
        if run.last_day < days[row]:
            waiting[driver.home].append(row)
    for number, rows in enumerate(waiting.values()):
        # Those who are away rest later, since they have to get home first.
        rows.sort(key=lambda row: (runs[row].last_day, timetable.drivers[row].nights_away))
        # Small cities do not all round their shares the same way.
        staff, room = len(rows), number * 0.618 % 1
        for day in reversed(range(WEEK_DAYS)):
            room += staff * spare[day] / sum(spare)
            while rows and runs[rows[-1]].last_day >= day and (room >= 1 or day == 0):
                days[rows.pop()] = day
                room -= 1
            room = min(room, 1.0)
    return days

"""The rules between duties as the search knows them. This shares no code with the checker, which tests it."""

from typing import NamedTuple

import numpy as np

from relay_planner.solver.arrays import Ints
from relay_planner.solver.kernels.records import UNLIMITED

DAY = 1440
#: The columns of a table of duties in order of time. Times are on the clock, but for the two real ones.
#: The driving has a column for the duty's date and for each of the two days after it.
START, END, REAL_START, REAL_END, DATE, WORK, DRIVING = range(7)
#: Whether it ends away, and whether it begins a tour at home, which the duty before must have reached.
ENDS_AWAY, FROM_HOME, DUTY_COLUMNS = range(DRIVING + 3, DRIVING + 6)
#: In ENDS_AWAY, where he stays away for good.
LEFT_AWAY = 2
#: What a breach counts as where it has no length of its own.
WHOLE_BREACH = 600


class RestLimits(NamedTuple):
    """Each field gets the value of the rule of its name. No limit is UNLIMITED."""

    min_rest: int
    weekly_rest: int
    weekly_rest_at_home: bool
    max_days_running: int
    max_weekly_driving: int
    max_weekly_work: int
    weekly_limit_days: int
    max_fortnight_driving: int


def driving_within(duties: Ints, duty: int, first: int, last: int) -> int:
    total = 0
    for later in range(3):
        if first <= duties[duty, DATE] + later <= last:
            total += duties[duty, DRIVING + later]
    return total


def window_excess(limits: RestLimits, duties: Ints, duty: int, last: int) -> int:
    """In the windows that end with the day `last`, of the duties up to this one."""
    first = last + 1 - limits.weekly_limit_days
    earliest = min(first, last - 13) if limits.max_fortnight_driving < UNLIMITED else first
    low, high, driving, fortnight, work = first * DAY, (last + 1) * DAY, 0, 0, 0
    while duty >= 0 and duties[duty, END] > earliest * DAY:
        start, end = duties[duty, START], duties[duty, END]
        if low <= start and end <= high:
            work += duties[duty, WORK]
        else:
            work += max(0, min(duties[duty, WORK], min(end, high) - max(start, low)))
        driving += driving_within(duties, duty, first, last)
        fortnight += driving_within(duties, duty, last - 13, last)
        duty -= 1
    excess = max(0, work - limits.max_weekly_work) + max(0, driving - limits.max_weekly_driving)
    return excess + max(0, fortnight - limits.max_fortnight_driving)


def find_excess(limits: RestLimits, duties: Ints, judged: int, count: int, excess: Ints) -> int:
    """By how many minutes each duty from `judged` on passes its limits, after the others. Also the sum."""
    has_windows = (
        min(limits.max_weekly_work, limits.max_weekly_driving, limits.max_fortnight_driving) < UNLIMITED
    )
    began, running, total, overrun = 0, 0, 0, 0
    for duty in range(count):
        over, start = 0, duties[duty, REAL_START]
        if duty == 0:
            began, running = start, 1
        else:
            gap, was_away = start - duties[duty - 1, REAL_END], duties[duty - 1, ENDS_AWAY]
            if gap < limits.min_rest:
                over = min(limits.min_rest - gap, 2 * WHOLE_BREACH)
            if was_away == LEFT_AWAY and duties[duty, FROM_HOME]:
                over += WHOLE_BREACH
            if gap >= limits.weekly_rest and not (was_away and limits.weekly_rest_at_home):
                began, overrun = start, 0
            apart = duties[duty, DATE] - duties[duty - 1, DATE]
            running = 1 if apart > 1 else running + max(0, apart)
        late = duties[duty, REAL_END] - began - 6 * DAY
        if late > 0 and limits.weekly_rest < UNLIMITED:
            over += min(late - overrun, WHOLE_BREACH) if late > overrun else 1
            overrun = late
        if duty < judged:
            continue
        if running > limits.max_days_running:
            over += WHOLE_BREACH
        if has_windows:
            most = 0
            for last in range(duties[duty, START] // DAY, (duties[duty, END] - 1) // DAY + 1):
                most = max(most, window_excess(limits, duties, duty, last))
            over += min(most, WHOLE_BREACH)
        excess[duty] = over
        total += over
    return total


def total_excess(limits: RestLimits, flat_duties: Ints, judged: int) -> int:
    duties = flat_duties.reshape(-1, DUTY_COLUMNS)
    return find_excess(limits, duties, judged, len(duties), np.empty(len(duties), np.int64))

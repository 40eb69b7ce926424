"""A floor under the drivers who can work some tours week after week, however those are chained."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_rest import rested_after
from relay_planner.rules.weekly_limits import FORTNIGHT_DAYS, WEEK_DAYS
from relay_planner.rules.weekly_rest import LONGEST_PERIOD, may_rest_weekly
from relay_planner.values.clock import DAY

_WEEK = WEEK_DAYS * DAY


class Worked(NamedTuple):
    """One duty, in minutes."""

    start: int
    end: int
    work: int
    driving: int


def head_count_floor(rules: Rules, tours: Sequence[Sequence[Worked]], weekly_duties: int) -> int:
    """The tours are one week's. `weekly_duties` is the most that a driver has from Monday to Sunday."""
    duties = [duty for tour in tours for duty in tour]
    driving, weeks = sum(duty.driving for duty in duties), rules.weekly_limit_days / WEEK_DAYS
    shares = [
        (sum(min(len(tour), weekly_duties) for tour in tours), weekly_duties),
        (weeks * sum(min(duty.work, duty.end - duty.start) for duty in duties), rules.max_weekly_work),
        (weeks * driving, rules.max_weekly_driving),
        (driving * FORTNIGHT_DAYS / WEEK_DAYS, rules.max_fortnight_driving),
        (_occupied(rules, tours), _WEEK),
        (_most_at_once(rules, tours), 1),
    ]
    return max(math.ceil(total / most - 1e-9) for total, most in shares if most)


def _occupied(rules: Rules, tours: Sequence[Sequence[Worked]]) -> int:
    """By the tours, the daily rest after each, and the fewest weekly rests at home that they need."""
    busy = sum(rested_after(rules, tour[-1].end) - tour[0].start for tour in tours)
    if (rest := rules.weekly_rest) is None or rest <= rules.min_rest:
        return busy
    gaps = (later.start - duty.end for tour in tours for duty, later in pairwise(tour))
    away = [gap for gap in gaps if gap >= rest and may_rest_weekly(rules, is_away=True)]
    runs = math.ceil((busy - sum(away)) / rested_after(rules, LONGEST_PERIOD))
    return busy + max(0, runs - len(away)) * (rest - rules.min_rest)


def _most_at_once(rules: Rules, tours: Sequence[Sequence[Worked]]) -> int:
    changes, under_way = [], 0
    for tour in tours:
        start, end = tour[0].start, rested_after(rules, tour[-1].end)
        under_way += end // _WEEK - start // _WEEK
        changes += [(start % _WEEK, 1), (end % _WEEK, -1)]
    return max(accumulate((change for _, change in sorted(changes)), initial=under_way))

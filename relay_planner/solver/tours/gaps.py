"""The free time between two of a driver's tours, as a pool that pricing can make one more tour for."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relay_planner.rules.weekly_rest import LONGEST_PERIOD
from relay_planner.solver.arrays import Ints
from relay_planner.solver.kernels import rests
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.tours.network import TourPool
from relay_planner.solver.tours.staff import Member, open_pool
from relay_planner.solver.tours.tour import Tour, on_clock
from relay_planner.values.clock import DAY

#: A shorter gap is not worth pricing. No rule looks at duties that are further off than the second.
_SHORTEST, _FURTHEST = 30, 32 * DAY


def gap_pool(
    member: Member, tours: Sequence[Tour], focus: tuple[int, int], most: int, random: np.random.Generator
) -> TourPool | None:
    """For the gap between his `tours` that overlaps the minutes of `focus` most, if he has one."""
    net = member.net
    is_opening = member.starts_away and not (tours and tours[0].start != member.driver.home)
    places = [0] if is_opening else range(member.starts_away, len(tours) + 1)
    boxes = [
        (place, *box)
        for place in places
        if not place or (tours[place - 1].end == member.driver.home and tours[place - 1].end_time < focus[1])
        if place == len(tours) or tours[place].start_time > focus[0]
        for box in _boxes(member, tours, place)
    ]
    overlaps = np.array([min(until, focus[1]) - max(since, focus[0]) for _, since, until in boxes], float)
    if not len(boxes) or overlaps.max() < _SHORTEST:
        return None
    place, since, until = boxes[int(np.argmax(overlaps * random.uniform(0.6, 1, len(boxes))))]
    midnights, own = np.arange(net.dates) * DAY, member.hours[0]
    if len(member.hours) > 1:
        # Of a night driver's two ways to fit a date, one is tried for each.
        is_second = (member.hours[1, 1] > 0) & (random.random(net.dates) < 0.5)
        own = np.where(is_second, member.hours[1], member.hours[0])
    hours = np.array([np.maximum(own[0], since - midnights), np.minimum(own[1], until - midnights)])
    hours[:, (hours[0] >= DAY) | (hours[1] <= 0)] = [[UNLIMITED], [-UNLIMITED]]
    if (hours[0] >= hours[1]).all():
        return None
    before, after = member.rows_with(tours[:place]), _rows(member, tours[place:])
    pool = member.away_pool(most) if is_opening else open_pool(net, member.kind, most)
    return replace(
        pool,
        size=1,
        may_stay=place == len(tours),
        hours=hours,
        before=before[before[:, rests.END] > focus[0] - _FURTHEST],
        after=after[after[:, rests.START] < focus[1] + _FURTHEST],
    )


def _rows(member: Member, tours: Sequence[Tour]) -> Ints:
    return np.concatenate([member.history[:0], *(on_clock(tour.rows, member.net.clock) for tour in tours)])


def _boxes(member: Member, tours: Sequence[Tour], place: int) -> list[tuple[int, int]]:
    """The earliest start and the latest end of a tour at that place, for each way to take weekly rests."""
    rules, before, after = member.rules, member.rows_with(tours[:place]), _rows(member, tours[place:])
    ended, starts = (
        int(before[:, rests.END].max(initial=-UNLIMITED)),
        int(after[:, rests.START].min(initial=UNLIMITED)),
    )
    since, until = ended + rules.min_rest, starts - rules.min_rest
    if (rest := rules.weekly_rest) is None:
        return [(since, until)]
    run_began, run_ends = ended, starts
    for start, end in before[::-1, [rests.START, rests.END]].tolist():
        if run_began - end >= rest:
            break
        run_began = start
    for start, end in after[:, [rests.START, rests.END]].tolist():
        if start - run_ends >= rest:
            break
        run_ends = end
    rested, resting = max(since, ended + rest), min(until, starts - rest)
    if run_ends - run_began <= LONGEST_PERIOD:
        return [(since, until)]
    joins_later = [(max(rested, run_ends - LONGEST_PERIOD), until)] if len(after) else []
    joins_earlier = [(since, min(resting, run_began + LONGEST_PERIOD))] if len(before) else []
    return [(rested, resting), *joins_later, *joins_earlier]

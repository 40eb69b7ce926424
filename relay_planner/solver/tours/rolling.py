"""Rolls rotations out over a roster's dates. Each week of a rotation begins one driver's line of tours."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from relay_planner.model.roster import later
from relay_planner.model.rotation import WEEK_DAYS, Rotation
from relay_planner.solver.tours.columns import nights_of, runs
from relay_planner.solver.tours.network import TourNetwork
from relay_planner.solver.tours.tour import Tour
from relay_planner.values.clock import DAY
from relay_planner.values.plan import Duty


@dataclass(frozen=True, slots=True)
class Line:
    """One driver's part of a rotation, as far as its trips run."""

    #: From home, in order.
    tours: list[Tour]
    #: The rest of a tour that is under way as the days begin, and the nights that it has been away.
    opening: Tour | None
    nights: int
    #: When the last duty before the days ended.
    last_end: int | None


def tours_of(net: TourNetwork, rotation: Rotation) -> list[Tour]:
    """Those that are still legal in the net's timetable. The last may run round the end of the cycle."""
    kind, measurer = rotation.kind, net.measurer
    own = (each for each in net.kinds if (each.home, each.contract) == (kind.home, kind.contract))
    duties = [duty for duty in rotation.duties if measurer.knows(duty)]
    if (able := max(own, key=lambda each: len(each.skills), default=None)) is None or not duties:
        return []
    # Skills are judged when a driver is chosen.
    able = replace(able, skills=tuple(sorted({*able.skills, *kind.skills})))
    homes = [n for n, duty in enumerate(duties, 1) if measurer.end_of(duty) == kind.home]
    duties += [later(duty, rotation.weeks * WEEK_DAYS) for duty in duties]
    bounds = zip(homes, [*homes[1:], homes[0] + len(duties) // 2], strict=True) if homes else ()
    tours = (measurer.tour(able, kind.home, duties[low:high]) for low, high in bounds)
    return [tour for tour in tours if all(each.is_legal for each in tour.measured)]


def lines_of(net: TourNetwork, rotation: Rotation, weekday: int, first_day: int) -> Iterator[Line]:
    """Day 0 is that weekday. No duty is dated before `first_day`."""
    tours, length = tours_of(net, rotation), rotation.weeks * WEEK_DAYS
    for week in range(rotation.weeks if tours else 0):
        whole, opening, nights, last_end = [], None, 0, None
        shift = -weekday - week * WEEK_DAYS
        for turn in range(-2 - 2 * WEEK_DAYS // length, 2 + net.dates // length):
            for tour in tours:
                days = shift + turn * length
                if tour.dates[0] + days >= net.dates or tour.dates[-1] + days < -WEEK_DAYS:
                    continue
                tour = tour.later(days)
                for date, each in zip(tour.dates, tour.measured, strict=True):
                    last_end = date * DAY + each.figures.end if date < first_day else last_end
                if (kept := _within(net, tour, first_day)) is None:
                    continue
                if kept.start == kept.kind.home:
                    whole.append(kept)
                else:
                    opening, nights = kept, max(0, first_day - tour.dates[0])
        yield Line(whole, opening, nights, last_end)


def _within(net: TourNetwork, tour: Tour, first_day: int) -> Tour | None:
    """Cut to the roster's days. None if nothing is left, or if a trip of it does not run."""
    duties = [
        d for d, date in zip(tour.duties, tour.dates, strict=True) if date >= first_day or not first_day
    ]
    steps = [(number, item) for number, duty in enumerate(duties) for item in duty.legs]
    low = max((place + 1 for place, (_, item) in enumerate(steps) if item.day < 0), default=0)
    high = next((place for place in range(low, len(steps)) if steps[place][1].day >= net.days), len(steps))
    if low == high:
        return None
    if (low, high, len(duties)) != (0, len(steps), len(tour.duties)):
        kept = []
        for number, duty in enumerate(duties):
            if legs := tuple(item for own, item in steps[low:high] if own == number):
                kept.append(Duty("", legs, ends_at=duty.ends_at if legs[-1] == duty.legs[-1] else None))
        first = len(tour.duties) - len(duties) + steps[low][0]
        is_whole = kept[0].legs[0] == tour.duties[first].legs[0]
        start = tour.part(first, first + 1).start if is_whole else net.measurer.origin_of(kept[0])
        tour = net.measurer.tour(tour.kind, start, kept)
    limit = net.timetable.rules_of(tour.kind).max_nights_away
    is_legal = all(each.is_legal for each in tour.measured) and (
        limit is None or sum(nights_of(net, tour)) <= limit
    )
    is_one_tour = all(each.figures.away for each in tour.measured[:-1])
    return tour if is_legal and is_one_tour and all(runs(net, duty) for duty in tour.duties) else None

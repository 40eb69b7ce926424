"""Gives tours to named drivers: by the lines of their rotations where it can, and by annealing otherwise."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from relay_planner.model.patterns import RestPattern
from relay_planner.rules.daily_rest import last_end
from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.kernels import rests
from relay_planner.solver.kernels.annealing import HOURS_SQUARED, Rows, anneal
from relay_planner.solver.tours.allocation import Allocation, Placed
from relay_planner.solver.tours.chaining import STEPS_A_SECOND, tour_arrays, wishes_of
from relay_planner.solver.tours.rolling import Line
from relay_planner.solver.tours.search import Session
from relay_planner.solver.tours.staff import Member
from relay_planner.solver.tours.tour import on_clock, rest_limits

_STEPS_A_TOUR = 1200
#: As minutes of breach: a tour that nobody has, each of its duties, and a day against the rest pattern.
_UNASSIGNED, _EACH_DUTY, _PATTERN = 900.0, 300.0, 150.0


def _groups(allocation: Allocation, members: Sequence[Member]) -> list[tuple[list[Member], list[Placed]]]:
    """By home and contract: the drivers who are there or get there, and the tours that start there."""
    groups: dict[tuple[str, str], tuple[list[Member], list[Placed]]] = defaultdict(lambda: ([], []))
    for member in members:
        if not member.starts_away or allocation.by_owner.get(member):
            groups[member.driver.home, member.driver.contract][0].append(member)
    for each in allocation.placed:
        if not each.is_fixed and each.tour.start == each.tour.kind.home:
            groups[each.tour.kind.home, each.tour.kind.contract][1].append(each)
    return [(own, placed) for own, placed in groups.values() if own and placed]


def _opening(allocation: Allocation, member: Member) -> list[Placed]:
    return allocation.by_owner.get(member, [])[:1] if member.starts_away else []


def follow_lines(
    session: Session, allocation: Allocation, members: Sequence[Member], lines: Sequence[Line]
) -> Allocation:
    """Each line goes to the driver who can work most of it, and to the one who worked it before if he can."""
    old, new = list[Placed](), list[Placed]()
    for own, placed in _groups(allocation, members):
        placed = [each for each in placed if each.line >= 0]
        numbers, line_of = np.unique([each.line for each in placed], return_inverse=True)
        may_take = np.array([member.may_take([each.tour for each in placed]) for member in own])
        sizes = np.array([len(each.tour.dates) for each in placed])
        worth = np.array([np.bincount(line_of, row * sizes, len(numbers)) for row in may_take], float)
        for row, member in enumerate(own if placed else ()):
            opening, ended = _opening(allocation, member), last_end(member.driver.earlier)
            is_his = [
                opening[0].line == number
                if opening
                else ended is not None and ended == lines[number].last_end
                for number in numbers.tolist()
            ]
            # Of equals, the first in the list is used, so that the last are the spare ones.
            worth[row] += 2.5 * np.array(is_his) + 0.5 * bool(opening) + 1e-3 * worth[row] / (1 + row)
        for row, column in (
            np.transpose(linear_sum_assignment(worth, maximize=True)).tolist() if placed else ()
        ):
            member = own[row]
            tours = [each.tour for each in _opening(allocation, member)]
            for number in np.flatnonzero((line_of == column) & may_take[row]).tolist():
                if member.can_work(session.kernels, [*tours, placed[number].tour]):
                    tours.append(placed[number].tour)
                    old.append(placed[number])
                    new.append(replace(placed[number], owner=member))
    return allocation.changed(old, new)


def share_out(
    session: Session,
    allocation: Allocation,
    members: Sequence[Member],
    pattern: RestPattern,
    weekday: int,
    loyalty: float,
    seconds: float,
) -> Allocation:
    """Finds drivers for the tours that have none, and evens the weeks of as few drivers as are needed.

    A tour of a line leaves its driver only for a gain of `loyalty`. Day 0 is that weekday.
    """
    net, groups = allocation.net, _groups(allocation, members)
    total, seeds = (
        sum(len(placed) for _, placed in groups),
        session.random.integers(1 << 30, size=len(groups)),
    )
    steps = min(_STEPS_A_TOUR, max(60.0, seconds * session.options.threads * STEPS_A_SECOND / max(1, total)))
    week_parts = Counter((day + weekday) // 7 for day in range(net.days)).values()

    def shared(group: tuple[list[Member], list[Placed]], seed: int) -> list[Placed]:
        (own, placed), rules = group, group[0][0].rules
        tours, row_of = [each.tour for each in placed], {member: row for row, member in enumerate(own)}
        earlier = [member.rows_with([each.tour for each in _opening(allocation, member)]) for member in own]
        may_take = np.array([member.may_take(tours) for member in own])
        for row, rows in enumerate(earlier):
            may_take[row] &= np.array([tour.start_time for tour in tours]) > rows[:, rests.END].max(
                initial=-(1 << 40)
            )
        rows_of = np.array([row_of[each.owner] if each.owner else len(own) for each in placed], np.int64)
        arrays = tour_arrays([on_clock(tour.rows, net.clock) for tour in tours])._replace(
            worth=np.array([_UNASSIGNED + _EACH_DUTY * len(tour.dates) for tour in tours]),
            usual=np.where([each.line >= 0 and each.owner is not None for each in placed], rows_of, -1),
            loyalty=float(loyalty),
        )
        # At this price of a driver, the squares of the hours are least where each works a regular week.
        fair = sum((rules.regular_weekly_minutes / 60 * days / 7) ** 2 for days in week_parts)
        wishes = wishes_of(pattern)._replace(
            pattern_price=_PATTERN,
            is_binding=False,
            comfort=1.0,
            driver_price=min(HOURS_SQUARED * fair, _UNASSIGNED),
        )
        first = np.cumsum([0, *map(len, earlier)])
        count, limits = int(steps * len(tours) / 3), rest_limits(rules)

        def annealed(rows_of: Ints, allowed: Flags) -> Ints:
            drivers = Rows(len(own), 0, weekday, first, np.concatenate(earlier).ravel(), allowed.ravel())
            # Heat finds room for tours that are left over, but also scatters work among the spare drivers.
            for hottest, coldest in ((30.0, 3.0), (200.0, 10.0), (15.0, 0.5)):
                if hottest < 100 or (rows_of == len(own)).any():
                    session.kernels.run(
                        anneal, drivers, arrays, limits, wishes, rows_of, seed, count, hottest, coldest, 2.0
                    )
            return rows_of

        rows_of = annealed(rows_of, may_take)
        # Even where the rules allow it, a duty reaches into a day off only if others cannot take it.
        is_kind = may_take & [member.keeps_days_off(tours) for member in own]
        is_unkind = ~np.vstack([is_kind, np.ones(len(tours), bool)])[rows_of, np.arange(len(tours))]
        if is_unkind.any():
            kinder = annealed(np.where(is_unkind, len(own), rows_of), is_kind)
            kinder = (
                annealed(kinder, may_take)
                if (kinder == len(own)).sum() > (rows_of == len(own)).sum()
                else kinder
            )
            rows_of = kinder if (kinder == len(own)).sum() <= (rows_of == len(own)).sum() else rows_of
        owners = [*own, None]
        return [replace(each, owner=owners[row]) for each, row in zip(placed, rows_of.tolist(), strict=True)]

    with ThreadPoolExecutor(session.options.threads) as pool:
        new = [each for placed in pool.map(shared, groups, seeds.tolist()) for each in placed]
    return allocation.changed([each for _, placed in groups for each in placed], new)

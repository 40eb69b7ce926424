"""Shares tours among rows by simulated annealing. A row is a week of a cycle, or a named driver.

A move gives one tour to another row, or lets two rows trade all their tours within a span of time. Breaches
are allowed on the way, at a price for each minute.
"""

import math
from typing import NamedTuple

import numpy as np

from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.kernels.rests import (
    DATE,
    DAY,
    DUTY_COLUMNS,
    END,
    ENDS_AWAY,
    FROM_HOME,
    REAL_END,
    REAL_START,
    START,
    WHOLE_BREACH,
    WORK,
    RestLimits,
    find_excess,
)

WEEK = 7 * DAY
_MODULUS = 2_147_483_647
#: What any breach costs besides its minutes, so that the last of them is worth mending.
_ANY_BREACH = 60
#: The prices of the preferences, as minutes of breach: a start a minute earlier than the day before's,
#: one that is a minute later, and the squares of a week's hours of work and of its nights away.
_EARLIER, _LATER, HOURS_SQUARED, _NIGHTS_SQUARED = 0.06, 0.015, 0.12, 1.0
#: That of a Sunday at work or away, for each such Sunday that it makes in a row.
_SUNDAYS_RUNNING = 4.0
#: The weeks before the first of a cycle in which such a run is counted.
_LOOK_BACK = 12


class Rows(NamedTuple):
    """With a `reach`, the rows are the weeks of a cycle, and a tour bears on so many after its own.

    Otherwise they are drivers, and the row after the last holds the tours that nobody has.
    """

    size: int
    reach: int
    #: The days by which day 0 follows a Monday.
    weekday: int
    #: By row, its first duty in `earlier`, which are the duties before its tours.
    first_earlier: Ints
    earlier: Ints
    #: By row and tour.
    may_take: Flags


class Tours(NamedTuple):
    """In order of their start."""

    first_duty: Ints
    duties: Ints
    #: The price of leaving it to nobody, and of giving it to another row than `usual`.
    worth: Floats
    usual: Ints
    loyalty: float


class Wishes(NamedTuple):
    #: The most dates from a rest of `days_off` dates at home to the next, and the most duties in a week.
    days_on: int
    days_off: int
    weekly_duties: int
    #: One Sunday in so many is free at home. 0 asks for none.
    sunday_in: int
    #: What a breach of those counts as. With `is_binding` it counts as a breach of the rules.
    pattern_price: float
    is_binding: bool
    #: The weight of the preferences, and the price of giving a driver any work.
    comfort: float
    driver_price: float


def gather(rows: Rows, tours: Tours, held: Ints, row: int, duties: Ints, owner: Ints) -> tuple[int, int]:
    """Lists the duties around a row, each with its week or tour. Gives the first to judge, and how many."""
    listed, earlier = tours.duties.reshape(-1, DUTY_COLUMNS), rows.earlier.reshape(-1, DUTY_COLUMNS)
    count = judged = 0
    if not rows.reach:
        for duty in range(rows.first_earlier[row], rows.first_earlier[row + 1]):
            for column in range(DUTY_COLUMNS):
                duties[count, column] = earlier[duty, column]
            count += 1
    for weeks in range(-rows.reach, min(rows.reach, rows.size - 1) + 1):
        own = (row + weeks) % rows.size
        judged = count if weeks == 0 else judged
        for place in range(1, held[own, 0] + 1):
            tour = held[own, place]
            for duty in range(tours.first_duty[tour], tours.first_duty[tour + 1]):
                for column in range(DUTY_COLUMNS):
                    duties[count, column] = listed[duty, column] + (weeks * WEEK if column <= REAL_END else 0)
                duties[count, DATE] += 7 * weeks
                owner[count], count = weeks, count + 1
    return judged, count


def judge(
    rows: Rows,
    tours: Tours,
    limits: RestLimits,
    wishes: Wishes,
    held: Ints,
    row: int,
    duties: Ints,
    owner: Ints,
    excess: Ints,
    weeks: Ints,
    scores: Floats,
) -> None:
    """Sets the breaches, discomfort and worked Sunday of each row that a change of this one reaches."""
    if row == rows.size:
        scores[row, 1] = 0.0
        for place in range(1, held[row, 0] + 1):
            scores[row, 1] += tours.worth[held[row, place]]
        return
    judged, count = gather(rows, tours, held, row, duties, owner)
    find_excess(limits, duties, judged, count, excess)
    reached, pattern = min(rows.reach, rows.size - 1) + 1, 0 if wishes.is_binding else 1
    for later in range(reached):
        scores[(row + later) % rows.size, 0] = scores[(row + later) % rows.size, 1] = 0.0
    # By week: its duties, the tours that they are of, its work, its nights, and whether its Sunday is taken.
    weeks[:] = 0
    began = tours_on = 0
    for duty in range(count):
        date, start = duties[duty, DATE], duties[duty, START]
        apart = date - duties[duty - 1, DATE] if duty else 7
        was_away = duty > 0 and duties[duty - 1, ENDS_AWAY] > 0
        if apart > wishes.days_off and not was_away:
            began, tours_on = date, 0
        tours_on += duties[duty, FROM_HOME]
        week = (date + rows.weekday) // 7
        if 0 <= week < len(weeks):
            weeks[week, 1] += 1 if not weeks[week, 0] else duties[duty, FROM_HOME]
            weeks[week, 0] += 1
            weeks[week, 2] += duties[duty, WORK]
            weeks[week, 3] += min(1, duties[duty, ENDS_AWAY])
        since = duties[duty - 1, END] if was_away else start
        for sunday in range(max(0, (since // DAY + rows.weekday) // 7), len(weeks)):
            if (7 * sunday + 6 - rows.weekday) * DAY >= duties[duty, END]:
                break
            weeks[sunday, 4] = 1
        if duty < judged:
            continue
        own = (row + owner[duty]) % rows.size
        if excess[duty]:
            scores[own, 0] += _ANY_BREACH + excess[duty]
        # A tour that is longer than the pattern allows is not held against it.
        if date - began >= wishes.days_on and tours_on > 1:
            scores[own, pattern] += wishes.pattern_price
        if apart <= 1:
            moved = max(-6 * 60, min(start - duties[duty - 1, START] - DAY, 6 * 60))
            scores[own, 1] += wishes.comfort * (_LATER * moved if moved > 0 else -_EARLIER * moved)
    for week in range(reached if rows.reach else len(weeks)):
        own = (row + week) % rows.size if rows.reach else row
        if weeks[week, 0] > wishes.weekly_duties and weeks[week, 1] > 1:
            scores[own, pattern] += wishes.pattern_price * (weeks[week, 0] - wishes.weekly_duties)
        hours = weeks[week, 2] / 60
        scores[own, 1] += wishes.comfort * (HOURS_SQUARED * hours**2 + _NIGHTS_SQUARED * weeks[week, 3] ** 2)
        scores[own, 2] = weeks[week, 4]
    if not rows.reach:
        scores[row, 1] += wishes.driver_price if held[row, 0] else 0.0
        sundays = 0
        for week in range(len(weeks)):
            sundays = sundays + 1 if weeks[week, 4] else 0
            scores[row, 1] += wishes.pattern_price if 0 < wishes.sunday_in <= sundays else 0.0
            scores[row, 1] += wishes.comfort * _SUNDAYS_RUNNING * sundays
        for place in range(1, held[row, 0] + 1):
            usual = tours.usual[held[row, place]]
            scores[row, 1] += tours.loyalty if 0 <= usual != row else 0.0


def totals_of(rows: Rows, wishes: Wishes, scores: Floats) -> tuple[float, float]:
    """The breaches and the discomfort."""
    breaches = discomfort = 0.0
    for row in range(rows.size + 1):
        breaches, discomfort = breaches + scores[row, 0], discomfort + scores[row, 1]
    sundays = 0
    counts = rows.reach and (wishes.sunday_in or wishes.comfort)
    for week in range(-_LOOK_BACK, rows.size if counts else -_LOOK_BACK):
        sundays = sundays + 1 if scores[week % rows.size, 2] else 0
        if week >= 0:
            breaches += WHOLE_BREACH / 2 if 0 < wishes.sunday_in <= sundays else 0.0
            discomfort += wishes.comfort * _SUNDAYS_RUNNING * sundays
    return breaches, discomfort


def give(held: Ints, row_of: Ints, tour: int, row: int) -> None:
    """Each row of `held` has how many tours it holds, and then those in order."""
    if row_of[tour] >= 0:
        old, shift = row_of[tour], 0
        for place in range(1, held[old, 0]):
            shift |= held[old, place] == tour
            held[old, place] = held[old, place + shift]
        held[old, 0] -= 1
    place = held[row, 0] = held[row, 0] + 1
    while place > 1 and held[row, place - 1] > tour:
        held[row, place] = held[row, place - 1]
        place -= 1
    held[row, place], row_of[tour] = tour, row


def anneal(
    rows: Rows,
    tours: Tours,
    limits: RestLimits,
    wishes: Wishes,
    best: Ints,
    seed: int,
    steps: int,
    hottest: float,
    coldest: float,
    breach_price: float,
) -> tuple[float, float]:
    """Improves `best`, the row of each tour, and returns its breaches and its discomfort.

    Fewer breaches come first. With no weight on comfort, a cycle's search ends once it has none.
    """
    count, listed = len(best), tours.duties.reshape(-1, DUTY_COLUMNS)
    choices, last_date = rows.size + (0 if rows.reach else 1), 0
    held, row_of = np.zeros((rows.size + 1, count + 1), np.int64), np.full(count, -1)
    starts = np.empty(count, np.int64)
    for tour in range(count):
        give(held, row_of, tour, best[tour])
        starts[tour] = listed[tours.first_duty[tour], REAL_START]
        last_date = max(last_date, listed[tours.first_duty[tour + 1] - 1, DATE])
    room = (2 * rows.reach + 1) * len(listed) + len(rows.earlier) // DUTY_COLUMNS
    duties, owner, excess = (
        np.empty((room, DUTY_COLUMNS), np.int64),
        np.empty(room, np.int64),
        np.empty(room, np.int64),
    )
    weeks = np.zeros((rows.reach + 1 if rows.reach else (last_date + rows.weekday) // 7 + 1, 5), np.int64)
    scores, kept = np.zeros((rows.size + 1, 3)), np.zeros((rows.size + 1, 3))
    moves, touched = np.empty((2 * count, 3), np.int64), np.empty(4, np.int64)
    for row in range(choices):
        judge(rows, tours, limits, wishes, held, row, duties, owner, excess, weeks, scores)
    breaches, discomfort = least = totals_of(rows, wishes, scores)
    state = seed % (_MODULUS - 1) + 1
    draws = np.empty(8, np.int64)
    for step in range(steps if choices > 1 and count else 0):
        if rows.reach and not wishes.comfort and not breaches:
            break
        for draw in range(len(draws)):
            state = state * 48271 % _MODULUS
            draws[draw] = state
        # Tours that are in trouble are tried more often.
        tour = draws[0] % count
        for tried in range(1, 4):
            if scores[row_of[tour], 0] or row_of[tour] == rows.size or draws[1] % 2:
                break
            tour = draws[0] // (7 * tried) % count
        one = row_of[tour]
        other = (one + 1 + draws[2] % (choices - 1)) % choices
        low, high, kind = starts[tour] - draws[3] % DAY, starts[tour], draws[4] % 8
        if kind > 4 and max(one, other) < rows.size:
            high += draws[5] % (6 * DAY)
        elif kind:
            high = listed[tours.first_duty[tour + 1] - 1, REAL_END] + draws[5] % (DAY // 2)
            high = min(high, low + WEEK - 1) if rows.reach else high
        moved, rows_touched, is_possible = 0, 0, True
        for weeks_on in range(-1 if rows.reach and low < 0 else 0, 2 if rows.reach and high >= WEEK else 1):
            before = moved
            for side in range(2):
                giver, taker = (other, one) if side else (one, other)
                if rows.reach:
                    giver, taker = (giver + weeks_on) % rows.size, (taker + weeks_on) % rows.size
                for place in range(1, held[giver, 0] + 1):
                    each = held[giver, place]
                    if each == tour or (
                        kind and low <= starts[each] + weeks_on * WEEK <= high and (side or one < rows.size)
                        and (giver < rows.size)
                    ):  # fmt: skip
                        if each == tour and (weeks_on or side):
                            continue
                        moves[moved, 0], moves[moved, 1], moves[moved, 2] = each, giver, taker
                        is_possible &= (
                            rows.reach > 0 or taker == rows.size or rows.may_take[taker * count + each]
                        )
                        moved += 1
            if moved > before and rows_touched < 4:
                touched[rows_touched] = (one + weeks_on) % rows.size if rows.reach else one
                touched[rows_touched + 1] = (other + weeks_on) % rows.size if rows.reach else other
                rows_touched += 2
            elif moved > before:
                is_possible = False
        if not is_possible:
            continue
        for row in range(rows.size + 1):
            for column in range(3):
                kept[row, column] = scores[row, column]
        for move in range(moved):
            give(held, row_of, moves[move, 0], moves[move, 2])
        for row in touched[:rows_touched]:
            judge(rows, tours, limits, wishes, held, row, duties, owner, excess, weeks, scores)
        now = totals_of(rows, wishes, scores)
        rise = breach_price * (now[0] - breaches) + now[1] - discomfort
        heat = hottest * (coldest / hottest) ** (step / steps)
        if rise <= 0 or rise < -heat * math.log(draws[7] / _MODULUS):
            breaches, discomfort = now
            if now < least:
                least = now
                for each in range(count):
                    best[each] = row_of[each]
        else:
            scores, kept = kept, scores
            for move in range(moved - 1, -1, -1):
                give(held, row_of, moves[move, 0], moves[move, 1])
    return least

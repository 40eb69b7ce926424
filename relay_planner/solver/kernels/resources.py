"""The rules of a duty as pricing knows them: limits, resources, dominance and the closing cost.

This shares no code with the checker, which tests it.
"""

import math
from typing import NamedTuple

from relay_planner.solver.arrays import Ints
from relay_planner.solver.kernels.records import UNLIMITED


class Limits(NamedTuple):
    """A field that is named after a rule gets that rule's value. A limit out of reach is UNLIMITED."""

    #: Whether it matters who drives. If not, everybody aboard counts as driving.
    roles: bool
    max_span: int
    sign_on: int
    sign_off: int
    regular_minutes: int
    max_work: int
    max_driving: int
    max_continuous_driving: int
    break_minutes: int
    break_min_part: int
    break_min_last_part: int
    riding_is_break: bool
    meal_minutes: int
    meal_required_over: int
    unpaid_minutes: int
    #: A pause this long is a break and a meal, so a longer one does no more.
    full_pause: int
    night_from: int
    night_until: int
    cost_night_minute: float
    cost_overtime_minute: float
    cost_step_down: float


class Resources(NamedTuple):
    """What a label has used so far, in minutes. `driving` is UNLIMITED once a limit is passed."""

    driving: int
    #: Since the last break.
    continuous_driving: int
    #: The pauses that count towards the next break.
    break_tally: int
    #: The pause that a deadhead has left open.
    pause: int
    #: 1 once the meal is had.
    had_meal: int


RESOURCES = len(Resources._fields)


def resources_of(labels: Ints, label: int) -> Resources:
    """They are the first columns of the table of labels."""
    return Resources(labels[label, 0], labels[label, 1], labels[label, 2], labels[label, 3], labels[label, 4])


def at_sign_on(limits: Limits) -> Resources:
    return Resources(0, 0, 0, 0, int(limits.meal_minutes == 0))


def after_pause(limits: Limits, used: Resources, minutes: int) -> Resources:
    """Ends the open pause, which is `minutes` longer than `used` knows."""
    pause, continuous, tally = used.pause + minutes, used.continuous_driving, used.break_tally
    if continuous > 0 and pause >= limits.break_min_part:
        tally = min(tally + pause, limits.break_minutes)
        if tally == limits.break_minutes and pause >= limits.break_min_last_part:
            continuous, tally = 0, 0
    return Resources(used.driving, continuous, tally, 0, 1 if pause >= limits.meal_minutes else used.had_meal)


def after_deadhead(limits: Limits, used: Resources, gap: int, minutes: int) -> Resources:
    if not limits.riding_is_break:
        return after_pause(limits, used, gap)
    pause = used.pause + gap + minutes
    if pause >= limits.full_pause:
        return after_pause(limits, used, pause)
    had_meal = 1 if pause >= limits.meal_minutes else used.had_meal
    if used.continuous_driving == 0 and had_meal:
        pause = 0
    return Resources(used.driving, used.continuous_driving, used.break_tally, pause, had_meal)


def after_drive(limits: Limits, used: Resources, gap: int, minutes: int, left: int) -> Resources:
    """A resource that cannot reach its limit in the `left` minutes is reset, so that more labels dominate."""
    used = after_pause(limits, used, gap)
    driving, continuous, tally = used.driving + minutes, used.continuous_driving + minutes, used.break_tally
    if driving > limits.max_driving or continuous > limits.max_continuous_driving:
        return Resources(UNLIMITED, 0, 0, 0, 0)
    if driving + left <= limits.max_driving:
        driving = 0
    if continuous + left <= limits.max_continuous_driving:
        continuous, tally = 0, 0
    return Resources(driving, continuous, tally, 0, used.had_meal)


def dominates(one: Resources, other: Resources) -> bool:
    """Whether all that may follow `other` may follow `one`.

    A larger tally is not better, since an early break can waste a later pause. Nor is having driven nothing,
    since only pauses after driving count.
    """
    return (
        one.driving <= other.driving
        and one.continuous_driving <= other.continuous_driving
        and (one.continuous_driving == 0) == (other.continuous_driving == 0)
        and one.break_tally == other.break_tally
        and one.pause == other.pause
        and one.had_meal >= other.had_meal
    )


def night_before(limits: Limits, minute: int) -> int:
    """The minutes of night from the first day's midnight on."""
    days, clock = minute // 1440, minute % 1440
    begin, end = limits.night_from, limits.night_until
    if begin <= end:
        return days * (end - begin) + max(0, min(clock, end) - begin)
    return days * (1440 - begin + end) + min(clock, end) + max(0, clock - begin)


def closing_cost(limits: Limits, start: int, end: int, had_meal: int) -> float:
    """The costs that depend on a duty's whole span. Infinite if it may not end so."""
    work = end - start
    if work > limits.meal_required_over:
        if had_meal == 0:
            return math.inf
        work -= limits.unpaid_minutes
    if work > limits.max_work:
        return math.inf
    cost = limits.cost_overtime_minute * max(0, work - limits.regular_minutes)
    if limits.cost_night_minute > 0:
        cost += limits.cost_night_minute * min(work, night_before(limits, end) - night_before(limits, start))
    return cost


def least_closing_cost(limits: Limits, start: int, end: int) -> float:
    """The least for this start or any earlier one, which an unpaid meal can make cheaper."""
    earlier = min(start, end - limits.meal_required_over - 1)
    return min(closing_cost(limits, start, end, 1), closing_cost(limits, earlier, end, 1))

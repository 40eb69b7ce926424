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
    second_is_break: bool
    meal_minutes: int
    meal_required_over: int
    short_meal_minutes: int
    short_meal_over: int
    meal_min_part: int
    #: Of the meal, where it is required.
    unpaid_minutes: int
    #: A pause this long is a break and both meals, so a longer one does no more.
    full_pause: int
    split_min_wait: int
    split_max_unpaid: int
    night_from: int
    night_until: int
    night_hour: float
    max_work_with_night: int
    #: A duty that is wholly in a crew of two may be no longer, where that is less than `max_span`.
    max_span_two_drivers: int
    min_paid_minutes: int
    cost_work_minute: float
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
    #: The pauses that count towards each meal, up to its length.
    meal_tally: int
    short_meal_tally: int
    #: The wait in the change that is under way, and the unpaid part of the longest before it.
    wait: int
    unpaid_wait: int
    #: 1 once he has been on a leg other than as one of a crew of two.
    was_alone: int


RESOURCES = len(Resources._fields)
#: The sweep tells apart so many lengths of an unpaid wait.
SPLIT_LEVELS = 3


def resources_of(labels: Ints, label: int) -> Resources:
    """They are the first columns of the table of labels."""
    return Resources(
        labels[label, 0], labels[label, 1], labels[label, 2], labels[label, 3], labels[label, 4],
        labels[label, 5], labels[label, 6], labels[label, 7], labels[label, 8],
    )  # fmt: skip


def at_sign_on(limits: Limits) -> Resources:
    return Resources(0, 0, 0, 0, 0, 0, 0, 0, int(limits.max_span_two_drivers >= limits.max_span))


def _with(
    used: Resources, driving: int, continuous: int, tally: int, pause: int, meal: int, short: int
) -> Resources:
    return Resources(
        driving, continuous, tally, pause, meal, short, used.wait, used.unpaid_wait, used.was_alone
    )


def _meal_tally(limits: Limits, meal: int, tally: int, pause: int) -> int:
    return min(meal, tally + pause) if pause >= min(meal, limits.meal_min_part) else tally


def after_pause(limits: Limits, used: Resources, minutes: int) -> Resources:
    """Ends the open pause, which is `minutes` longer than `used` knows."""
    pause, continuous, tally = used.pause + minutes, used.continuous_driving, used.break_tally
    if continuous > 0 and pause >= limits.break_min_part:
        tally = min(tally + pause, limits.break_minutes)
        if tally == limits.break_minutes and pause >= limits.break_min_last_part:
            continuous, tally = 0, 0
    meal = _meal_tally(limits, limits.meal_minutes, used.meal_tally, pause)
    short = _meal_tally(limits, limits.short_meal_minutes, used.short_meal_tally, pause)
    return _with(used, used.driving, continuous, tally, 0, meal, short)


def after_deadhead(limits: Limits, used: Resources, gap: int, minutes: int, is_pause: bool) -> Resources:
    """For a leg as a rider, or as the second driver."""
    if not is_pause:
        return after_pause(limits, used, gap)
    pause = used.pause + gap + minutes
    if pause >= limits.full_pause:
        return after_pause(limits, used, pause)
    meal = limits.meal_minutes if pause >= limits.meal_minutes else used.meal_tally
    short = limits.short_meal_minutes if pause >= limits.short_meal_minutes else used.short_meal_tally
    if used.continuous_driving == 0 and meal == limits.meal_minutes and short == limits.short_meal_minutes:
        pause = 0
    return _with(used, used.driving, used.continuous_driving, used.break_tally, pause, meal, short)


def after_drive(limits: Limits, used: Resources, gap: int, minutes: int, left: int) -> Resources:
    """A resource that cannot reach its limit in the `left` minutes is reset, so that more labels dominate."""
    used = after_pause(limits, used, gap)
    driving, continuous, tally = used.driving + minutes, used.continuous_driving + minutes, used.break_tally
    if driving > limits.max_driving or continuous > limits.max_continuous_driving:
        return _with(used, UNLIMITED, 0, 0, 0, 0, 0)
    if driving + left <= limits.max_driving:
        driving = 0
    if continuous + left <= limits.max_continuous_driving:
        continuous, tally = 0, 0
    return _with(used, driving, continuous, tally, 0, used.meal_tally, used.short_meal_tally)


def after_wait(limits: Limits, used: Resources, minutes: int, boards: bool, is_alone: bool) -> Resources:
    """Adds to the wait in a change, and ends it if he `boards`. Only a wait where he may rest has minutes."""
    wait = min(used.wait + minutes, max(limits.split_min_wait, limits.split_max_unpaid))
    unpaid = used.unpaid_wait
    if boards and wait >= limits.split_min_wait:
        unpaid = max(unpaid, min(wait, limits.split_max_unpaid))
    if boards or limits.split_max_unpaid == unpaid:
        wait = 0
    return Resources(
        used.driving, used.continuous_driving, used.break_tally, used.pause, used.meal_tally,
        used.short_meal_tally, wait, unpaid, 1 if is_alone else used.was_alone,
    )  # fmt: skip


def unpaid_at_level(limits: Limits, level: int) -> int:
    """The most that is unpaid at each level of a split, from 1 to SPLIT_LEVELS."""
    least = min(limits.split_min_wait, limits.split_max_unpaid)
    return least + (limits.split_max_unpaid - least) * level // SPLIT_LEVELS


def split_level(limits: Limits, unpaid: int) -> int:
    """The lowest level that allows for so much."""
    level = 1
    while level < SPLIT_LEVELS and unpaid_at_level(limits, level) < unpaid:
        level += 1
    return level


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
        and one.meal_tally >= other.meal_tally
        and one.short_meal_tally >= other.short_meal_tally
        and one.wait >= other.wait
        and one.unpaid_wait >= other.unpaid_wait
        and one.was_alone >= other.was_alone
    )


def night_before(limits: Limits, minute: int) -> int:
    """The minutes of night from the first day's midnight on."""
    days, clock = minute // 1440, minute % 1440
    begin, end = limits.night_from, limits.night_until
    if begin <= end:
        return days * (end - begin) + max(0, min(clock, end) - begin)
    return days * (1440 - begin + end) + min(clock, end) + max(0, clock - begin)


def work_and_night(limits: Limits, start: int, end: int, unpaid_wait: int) -> tuple[int, int]:
    span = end - start
    work = max(0, span - max(unpaid_wait, limits.unpaid_minutes if span > limits.meal_required_over else 0))
    night = 0
    if limits.night_from != limits.night_until:
        night = min(work, night_before(limits, end) - night_before(limits, start))
        work += int(night * 60 / limits.night_hour + 1e-9) - night
    return work, night


def span_cost(limits: Limits, start: int, end: int, unpaid_wait: int) -> float:
    """The costs that depend on a duty's whole span. Infinite if it is too long."""
    if end - start > limits.max_span:
        return math.inf
    work, night = work_and_night(limits, start, end, unpaid_wait)
    if work > limits.max_work or (night > 0 and work > limits.max_work_with_night):
        return math.inf
    cost = limits.cost_overtime_minute * max(0, work - limits.regular_minutes)
    return (
        cost + limits.cost_night_minute * night + limits.cost_work_minute * max(work, limits.min_paid_minutes)
    )


def closing_cost(limits: Limits, start: int, end: int, used: Resources) -> float:
    """The `span_cost` of a duty that ends now. Infinite if it may not end so."""
    span = end - start
    if used.pause:
        used = after_pause(limits, used, 0)
    if (
        (span > limits.meal_required_over and used.meal_tally < limits.meal_minutes)
        or (span > limits.short_meal_over and used.short_meal_tally < limits.short_meal_minutes)
        or (span > limits.max_span_two_drivers and not used.was_alone)
    ):
        return math.inf
    return span_cost(limits, start, end, used.unpaid_wait)


def least_closing_cost(limits: Limits, start: int, end: int, unpaid_wait: int) -> float:
    """The least for this start or any earlier one, which an unpaid meal can make cheaper."""
    cost = span_cost(limits, start, end, unpaid_wait)
    if limits.unpaid_minutes > unpaid_wait and end - start <= limits.meal_required_over:
        return min(cost, span_cost(limits, end - limits.meal_required_over - 1, end, unpaid_wait))
    return cost

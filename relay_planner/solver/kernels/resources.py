"""The rules of a duty, applied one step at a time. This shares no code with the checker, which tests it."""

import math

from relay_planner.solver.kernels.records import UNLIMITED, Limits

#: Driving in all, driving since the last break, the break tally, the pause under way, and 1 after a meal.
State = tuple[int, int, int, int, int]


def after_pause(limits: Limits, state: State, minutes: int) -> State:
    """Ends the pause under way, which is `minutes` longer than the state knows."""
    driving, continuous_driving, tally, pause, had_meal = state
    pause += minutes
    if pause >= limits.meal_minutes:
        had_meal = 1
    if continuous_driving > 0 and pause >= limits.break_min_part:
        tally = min(tally + pause, limits.break_minutes)
        if tally == limits.break_minutes and pause >= limits.break_min_last_part:
            continuous_driving, tally = 0, 0
    return driving, continuous_driving, tally, 0, had_meal


def after_deadhead(limits: Limits, state: State, gap: int, minutes: int) -> State:
    if not limits.riding_is_break:
        return after_pause(limits, state, gap)
    driving, continuous_driving, tally, pause, had_meal = state
    pause += gap + minutes
    if pause >= limits.full_pause:
        return after_pause(limits, state, pause)
    if pause >= limits.meal_minutes:
        had_meal = 1
    return (
        driving,
        continuous_driving,
        tally,
        pause if continuous_driving > 0 or had_meal == 0 else 0,
        had_meal,
    )


def after_drive(limits: Limits, state: State, gap: int, minutes: int, left: int) -> State:
    """Driving is UNLIMITED if a limit is passed. A count that cannot reach its own in `left` is dropped."""
    driving, continuous_driving, tally, _, had_meal = after_pause(limits, state, gap)
    driving += minutes
    continuous_driving += minutes
    if driving > limits.max_driving or continuous_driving > limits.max_continuous_driving:
        return UNLIMITED, 0, 0, 0, 0
    if driving + left <= limits.max_driving:
        driving = 0
    if continuous_driving + left <= limits.max_continuous_driving:
        continuous_driving, tally = 0, 0
    return driving, continuous_driving, tally, 0, had_meal


def dominates(one: State, other: State) -> bool:
    """Whether all that may follow `other` may follow `one`.

    A larger tally is not better, since an early break can waste a later pause. Nor is having driven nothing,
    since only pauses after driving count.
    """
    return (
        one[0] <= other[0]
        and one[1] <= other[1]
        and (one[1] == 0) == (other[1] == 0)
        and one[2] == other[2]
        and one[3] == other[3]
        and one[4] >= other[4]
    )


def overtime_cost(limits: Limits, span: int, had_meal: int) -> float:
    """Infinite if a duty may not end with this span."""
    work = span
    if span > limits.meal_required_over:
        if had_meal == 0:
            return math.inf
        work -= limits.unpaid_minutes
    if work > limits.max_work:
        return math.inf
    return limits.cost_overtime_minute * max(0, work - limits.regular_minutes)


def least_overtime_cost(limits: Limits, span: int) -> float:
    """The least for this span or any longer one, which an unpaid meal can make cheaper."""
    longer = max(span, limits.meal_required_over + 1)
    return min(overtime_cost(limits, span, 1), overtime_cost(limits, longer, 1))

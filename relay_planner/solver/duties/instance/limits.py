"""Fills the kernel's limits from the rules."""

from typing import Any

from relay_planner.rules.catalogue import Rules, has_effect
from relay_planner.rules.meal import most_unpaid, needs_meal
from relay_planner.rules.split_duties import most_unpaid_wait
from relay_planner.rules.work import longest_span
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.resources import Limits


def limits_of(rules: Rules, has_seconds: bool = False, *, for_two: bool = False) -> Limits:
    """Rules that no duty could meet with are switched off, which makes pricing faster.

    `for_two` gives those of the duties that are wholly in a crew of two, under `max_span_two_drivers`.
    """
    max_span = (rules.max_span_two_drivers or 0) if for_two else longest_span(rules)
    meal = rules.meal_minutes * needs_meal(rules, max_span)
    short_meal = rules.short_meal_minutes * (max_span > rules.short_meal_over)
    max_driving, max_continuous = (
        UNLIMITED if limit is None or limit >= max_span else limit
        for limit in (rules.max_driving, rules.max_continuous_driving)
    )
    pauses = [meal, short_meal]
    if max_continuous < UNLIMITED:
        pauses += [rules.break_minutes, rules.break_min_part, rules.break_min_last_part]
    values: dict[str, Any] = {name: getattr(rules, name, None) for name in Limits._fields} | {
        "roles": min(max_driving, max_continuous) < UNLIMITED
        or (meal + short_meal and rules.riding_is_break),
        "max_span": max_span,
        "max_driving": max_driving,
        "max_continuous_driving": max_continuous,
        "second_is_break": rules.second_is_break and has_seconds,
        "meal_minutes": meal,
        "meal_required_over": rules.meal_required_over if meal else UNLIMITED,
        "short_meal_minutes": short_meal,
        "unpaid_minutes": most_unpaid(rules) if meal else 0,
        "full_pause": max(pauses),
        "split_max_unpaid": most_unpaid_wait(rules),
    }
    if not has_effect(rules, "night_from"):
        values["night_until"] = rules.night_from
    if not has_seconds:
        values["max_span_two_drivers"] = None
    if for_two:
        values["max_work"] = values["max_work_with_night"] = None
    kinds = Limits.__annotations__.items()
    return Limits(*(kind(UNLIMITED if values[name] is None else values[name]) for name, kind in kinds))

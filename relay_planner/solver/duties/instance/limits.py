"""Fills the kernel's limits from the rules."""

from typing import Any

from relay_planner.rules.catalogue import Rules
from relay_planner.rules.meal import needs_meal, unpaid_in
from relay_planner.rules.work import longest_span
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.resources import Limits


def limits_of(rules: Rules) -> Limits:
    """Rules that no duty could meet with are switched off, which makes pricing faster."""
    max_span = longest_span(rules)
    has_meal = needs_meal(rules, max_span)
    max_driving, max_continuous = (
        UNLIMITED if limit is None or limit >= max_span else limit
        for limit in (rules.max_driving, rules.max_continuous_driving)
    )
    pauses = [rules.meal_minutes * has_meal]
    if max_continuous < UNLIMITED:
        pauses += [rules.break_minutes, rules.break_min_part, rules.break_min_last_part]
    derived: dict[str, Any] = {
        "roles": min(max_driving, max_continuous) < UNLIMITED or (has_meal and rules.riding_is_break),
        "max_span": max_span,
        "max_driving": max_driving,
        "max_continuous_driving": max_continuous,
        "meal_minutes": rules.meal_minutes * has_meal,
        "meal_required_over": rules.meal_required_over if has_meal else UNLIMITED,
        "unpaid_minutes": unpaid_in(rules, max_span),
        "full_pause": max(pauses),
    }
    kinds = Limits.__annotations__.items()
    return Limits(*(kind(derived[name] if name in derived else getattr(rules, name)) for name, kind in kinds))

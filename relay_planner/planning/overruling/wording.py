"""An edit and its outcome in plain words."""

from collections.abc import Sequence

from relay_planner.model.clock import format_clock
from relay_planner.model.legs import Leg
from relay_planner.planning.overruling.options import Option
from relay_planner.solver.result import Result
from relay_planner.summary import count, format_cost


def format_change(cost: float) -> str:
    if round(cost, 2) == 0:
        return "same cost"
    return f"{'+' if cost > 0 else '−'}{format_cost(abs(cost))}"


def describe_legs(legs: Sequence[Leg]) -> str:
    first, last = legs[0], legs[-1]
    trips = list(dict.fromkeys(leg.trip for leg in legs))
    name = f"Trips {', '.join(trips)}" if len(trips) > 1 else f"Trip {first.trip}"
    start, end = format_clock(first.departure), format_clock(last.arrival)
    return f"{name}: {first.origin} {start} → {last.destination} {end}"


def consequence(option: Option) -> str:
    """The worst that comes of it, apart from its cost."""
    if option.obstacles:
        return f"Breaks a rule: {option.obstacles[0].message}"
    if option.left_broken:
        return f"Breaks the duty that it leaves: {option.left_broken[0].message}"
    if option.outcome.uncovered > 0:
        return f"Leaves {count(option.outcome.uncovered, 'leg')} with no driver."
    return "Within the rules."


def describe_edit(before: Result, after: Result) -> str:
    sentences = [f"Cost {format_cost(after.cost)} ({format_change(after.cost - before.cost)})."]
    if (more := len(after.report.uncovered) - len(before.report.uncovered)) > 0:
        sentences.append(f"This leaves {count(more, 'leg')} with no driver.")
    known = set(before.report.violations)
    if new := [violation for violation in after.report.violations if violation not in known]:
        sentences.append(f"This breaks a rule: {new[0].message}")
    return " ".join(sentences)

"""An edit and its outcome in plain words."""

from collections.abc import Sequence

from relay_planner.language import tr, tr_count
from relay_planner.planning.manual_edits.options import Option
from relay_planner.reporting.summary import format_cost, signed_cost
from relay_planner.solver.result import Result
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import Leg


def format_change(cost: float) -> str:
    return signed_cost(cost) if round(cost, 2) else tr("same cost")


def describe_legs(legs: Sequence[Leg]) -> str:
    first, last = legs[0], legs[-1]
    trips = list(dict.fromkeys(leg.trip for leg in legs))
    name = (
        tr("Trips {trips}", trips=", ".join(trips)) if len(trips) > 1 else tr("Trip {trip}", trip=first.trip)
    )
    start, end = format_clock(first.departure), format_clock(last.arrival)
    return f"{name}: {first.origin} {start} → {last.destination} {end}"


def consequence(option: Option) -> str:
    """The worst that comes of it, apart from its cost."""
    if option.obstacles:
        return tr("Breaks a rule: {violation}", violation=option.obstacles[0].message)
    if option.left_broken:
        return tr("Breaks the duty that it leaves: {violation}", violation=option.left_broken[0].message)
    if option.outcome.uncovered > 0:
        return tr_count(
            "Leaves {count:,} leg with no driver.",
            "Leaves {count:,} legs with no driver.",
            option.outcome.uncovered,
        )
    return tr("Within the rules.")


def describe_edit(before: Result, after: Result) -> str:
    sentences = [
        tr(
            "Cost {cost} ({change}).",
            cost=format_cost(after.cost),
            change=format_change(after.cost - before.cost),
        )
    ]
    if (more := len(after.report.uncovered) - len(before.report.uncovered)) > 0:
        sentences.append(
            tr_count(
                "This leaves {count:,} leg with no driver.",
                "This leaves {count:,} legs with no driver.",
                more,
            )
        )
    known = set(before.report.violations)
    if new := [violation for violation in after.report.violations if violation not in known]:
        sentences.append(tr("This breaks a rule: {violation}", violation=new[0].message))
    return " ".join(sentences)

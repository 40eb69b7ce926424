"""A result in plain words, shared by the command line, the window and the workbook."""

import math

from relay_planner.checking.report import Report
from relay_planner.model.clock import format_duration
from relay_planner.solver.result import Result, Status

#: Stands for the engine in the result of a plan that was edited by hand.
BY_HAND = "hand"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def format_cost(cost: float) -> str:
    return f"{cost:,.2f}"


def format_gap(gap: float) -> str:
    """Rounded up, because the figure is a guarantee."""
    return f"{math.ceil(gap * 10_000 - 1e-9) / 100:g}%"


def has_bound(result: Result) -> bool:
    """Whether the bound says anything: every plan is within 100% of the best."""
    return result.gap is not None and format_gap(result.gap) != "100%"


def verdict(result: Result) -> str:
    """How good the plan is, as one sentence without its full stop."""
    return f"Edited by hand. {_quality(result)}" if result.engine == BY_HAND else _quality(result)


def _quality(result: Result) -> str:
    pinned = bool(result.problem.pins)
    if result.status is Status.ILLEGAL:
        return f"The plan breaks the rules in {count(len(result.report.violations), 'place')}"
    if result.status is Status.OPTIMAL:
        return "Proven the best plan that keeps the pins" if pinned else "Proven the best possible plan"
    if result.gap is None:
        return "A legal plan, not proven the best"
    if not has_bound(result):
        return "A legal plan; how close it is to the best is not proven yet"
    gap = format_gap(result.gap)
    if result.covers_most:
        if pinned:
            return f"Within {gap} of the best cost that keeps the pins"
        return f"Within {gap} of the best possible cost"
    if pinned:
        return f"Within {gap} of the best cost for these legs and pins; more legs may be coverable"
    return f"Within {gap} of the best cost for these legs; more legs may be coverable"


def headline(report: Report) -> str:
    """The totals on one line."""
    totals = report.totals
    parts = [
        f"{totals.drivers:,} of {count(totals.drivers_available, 'driver')}",
        f"{totals.end_at_home:,} home",
        count(len(report.overnights), "overnight"),
        f"{format_duration(totals.overtime)} overtime",
        f"cost {format_cost(report.cost)}",
    ]
    if report.uncovered:
        parts.insert(0, f"{count(len(report.uncovered), 'leg')} uncovered")
    return " · ".join(parts)


def cost_lines(report: Report) -> list[tuple[str, float]]:
    """The terms of the cost, each with its name."""
    costs = report.costs
    return [
        ("Drivers", costs.drivers),
        ("Overtime", costs.overtime),
        ("Overnights", costs.overnights),
        ("Rides", costs.rides),
        ("Changes mid-trip", costs.changes),
        ("Step-downs", costs.step_downs),
        ("Late trips", costs.holds),
    ]

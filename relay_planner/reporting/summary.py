"""A result in plain words, shared by the command line, the window and the workbook."""

import math

from relay_planner.checking.report import Report
from relay_planner.language import format_number, tr, tr_count
from relay_planner.solver.result import Proven, Result, Status
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.leg import Leg

#: Stands for the engine in the result of a plan that was edited by hand.
BY_HAND = "hand"


def format_cost(cost: float) -> str:
    return format_number(cost, ",.2f")


def signed_cost(cost: float) -> str:
    return format_number(cost, "+,.2f").replace("-", "−") if round(cost, 2) else format_cost(0)


def _percent(gap: float) -> float:
    """Rounded up, because the figure is a guarantee."""
    return math.ceil(gap * 10_000 - 1e-9) / 100


def format_gap(gap: float) -> str:
    return format_number(_percent(gap), "g") + "%"


def has_bound(result: Proven) -> bool:
    """Whether the bound says anything: every plan is within 100% of the best."""
    return result.gap is not None and _percent(result.gap) < 100


def verdict(result: Result) -> str:
    """How good the plan is, as one sentence without its full stop."""
    words = _quality(result)
    return tr("Edited by hand. {verdict}", verdict=words) if result.engine == BY_HAND else words


def _quality(result: Result) -> str:
    if result.status is Status.ILLEGAL:
        return tr_count(
            "The plan breaks the rules in {count:,} place",
            "The plan breaks the rules in {count:,} places",
            len(result.report.violations),
        )
    return quality(result, bool(result.problem.pins))


def quality(result: Proven, pinned: bool = False) -> str:
    """Of a legal plan, roster or set of rotations."""
    if result.status is Status.OPTIMAL:
        return (
            tr("Proven the best plan that keeps the pins") if pinned else tr("Proven the best possible plan")
        )
    if result.gap is None:
        return tr("A legal plan, not proven the best")
    if not has_bound(result):
        return tr("A legal plan; how close it is to the best is not proven yet")
    gap = format_gap(result.gap)
    if result.covers_most:
        if pinned:
            return tr("Within {gap} of the best cost that keeps the pins", gap=gap)
        return tr("Within {gap} of the best possible cost", gap=gap)
    if pinned:
        return tr(
            "Within {gap} of the best cost for these legs and pins; more legs may be coverable", gap=gap
        )
    return tr("Within {gap} of the best cost for these legs; more legs may be coverable", gap=gap)


def headline(report: Report) -> str:
    """The totals on one line."""
    totals = report.totals
    parts = [
        tr_count(
            "{used:,} of {count:,} driver",
            "{used:,} of {count:,} drivers",
            totals.drivers_available,
            used=totals.drivers,
        ),
        tr("{drivers:,} home", drivers=totals.end_at_home),
        tr_count("{count:,} overnight", "{count:,} overnights", len(report.overnights)),
        tr("{duration} overtime", duration=format_duration(totals.overtime)),
        tr("cost {cost}", cost=format_cost(report.cost)),
    ]
    if report.uncovered:
        parts.insert(
            0, tr_count("{count:,} leg uncovered", "{count:,} legs uncovered", len(report.uncovered))
        )
    return " · ".join(parts)


def describe_uncovered(leg: Leg, reason: str) -> str:
    return tr(
        "Trip {trip}, {origin} {departure} to {destination} {arrival}. {reason}",
        trip=leg.trip,
        origin=leg.origin,
        departure=format_clock(leg.departure),
        destination=leg.destination,
        arrival=format_clock(leg.arrival),
        reason=reason,
    )

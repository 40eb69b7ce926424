"""What a re-plan does, in the words that the window and the command share."""

from relay_planner.checking.report import Report
from relay_planner.model.clock import format_clock
from relay_planner.planning.replanning.replan import Replanned
from relay_planner.summary import count, format_cost


def effect(before: Report, outcome: Replanned) -> str:
    after = outcome.result.report
    uncovered = f"{count(len(after.uncovered), 'leg')} uncovered" if after.uncovered else "every leg covered"
    if before.uncovered:
        uncovered += f" ({len(before.uncovered):,} before)"
    parts = [
        f"{count(len(outcome.changed), 'duty', 'duties')} changed",
        f"cost {format_cost(after.cost)}, was {format_cost(before.cost)}",
        uncovered,
        count(len(after.violations), "violation") if after.violations else "no rule broken",
    ]
    return " · ".join(parts)


def solve_warning(now: int) -> str:
    return (
        f"Solve and Suggest changes plan the whole day afresh, even the part before {format_clock(now)}. "
        "For the rest of today, use Re-plan."
    )

"""What a re-plan does, in the words that the window and the command share."""

from relay_planner.checking.report import Report
from relay_planner.language import tr, tr_count
from relay_planner.planning.replanning.replan import Replanned
from relay_planner.reporting.summary import format_cost


def effect(before: Report, outcome: Replanned) -> str:
    after = outcome.result.report
    uncovered = (
        tr_count("{count:,} leg uncovered", "{count:,} legs uncovered", len(after.uncovered))
        if after.uncovered
        else tr("every leg covered")
    )
    if before.uncovered:
        uncovered += " " + tr("({legs:,} before)", legs=len(before.uncovered))
    parts = [
        tr_count("{count:,} duty changed", "{count:,} duties changed", len(outcome.changed)),
        tr("cost {cost}, was {old}", cost=format_cost(after.cost), old=format_cost(before.cost)),
        uncovered,
        tr_count("{count:,} violation", "{count:,} violations", len(after.violations))
        if after.violations
        else tr("no rule broken"),
    ]
    return " · ".join(parts)

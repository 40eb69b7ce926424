"""The terms of a cost as lines of a report."""

from relay_planner.checking.report import Report
from relay_planner.language import tr
from relay_planner.reporting.summary import format_cost
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.costs import TERMS, Costs


def cost_lines(report: Report) -> list[tuple[str, float]]:
    """The terms of a plan's cost, each with its name."""
    paid = ((term, getattr(report.costs, name)) for name, term in TERMS.items())
    return [(tr(term.label_key), cost) for term, cost in paid if cost or not term.is_optional]


def driver_cost_lines(rules: Rules, costs: Costs) -> list[tuple[str, float]]:
    """The terms of one driver's cost that are not nothing, each saying what is paid for."""
    return [
        (term.line(round(cost / term.price_in(rules)), format_cost(term.price_in(rules))), cost)
        for name, term in TERMS.items()
        if term.line and (cost := getattr(costs, name))
    ]

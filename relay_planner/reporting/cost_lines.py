"""The terms of a cost as lines of a report."""

from relay_planner.checking.report import Report
from relay_planner.language import tr
from relay_planner.model.conditions import Conditions
from relay_planner.reporting.summary import format_cost
from relay_planner.rules.costs import TERMS


def cost_lines(report: Report) -> list[tuple[str, float]]:
    """The terms of a plan's cost, each with its name."""
    paid = ((term, getattr(report.costs, name)) for name, term in TERMS.items())
    return [(tr(term.label_key), cost) for term, cost in paid if cost or not term.is_optional]


def driver_cost_lines(report: Report, driver: str | None) -> list[tuple[str, float]]:
    """The terms of one driver's cost that are not nothing, each saying what is paid for."""
    if duty := next((t for t in report.timelines if t.driver.id == driver), None):
        return [
            (term.line(term.in_duty(duty.rules, duty.facts), format_cost(term.price_in(duty.rules))), cost)
            for name, term in TERMS.items()
            if term.line and (cost := getattr(duty.costs, name))
        ]
    idle = (night.driver for night in report.overnights if night.driver.id == driver)
    costs = (Conditions(report.problem).idle_costs(each).total for each in idle)
    return [(tr("Overnight"), cost) for cost in costs if cost]

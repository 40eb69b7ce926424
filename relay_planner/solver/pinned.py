"""The day whose pins leave nothing to decide."""

from relay_planner.checking.checker import Checker
from relay_planner.rules.meal import most_unpaid
from relay_planner.rules.split_duties import most_unpaid_wait
from relay_planner.solver.result import Result, StoppedBy
from relay_planner.values.plan import Duty, Plan


def pinned_result(checker: Checker) -> Result | None:
    """The pinned duties, where they are a legal plan that no other can beat."""
    problem, rules = checker.problem, checker.problem.rules
    duties = {pin.driver: Duty(pin.driver, pin.legs) for pin in problem.pins if pin.whole}
    # A pin leaves the closing transfer open.
    if not duties or checker.conditions.has_transfers:
        return None
    plan = Plan(tuple(duty for duty in duties.values() if duty.legs))
    report = checker.check(plan)
    free = [driver for driver in problem.drivers if driver.id not in duties and not driver.off]
    # A free driver could cover a leg or ride home. His hold could even earn another an unpaid meal.
    could_help = (
        report.uncovered
        or any(driver.start_city != driver.home for driver in free)
        or (
            rules.max_hold
            and any(most_unpaid(each) or most_unpaid_wait(each) for each in checker.conditions.all_rules)
        )
    )
    if not report.legal or (free and could_help):
        return None
    return Result(
        problem=problem,
        plan=plan,
        report=report,
        lower_bound=report.cost,
        uncovered_bound=len(report.uncovered),
        stopped_by=StoppedBy.PROOF,
        engine="auto",
    )

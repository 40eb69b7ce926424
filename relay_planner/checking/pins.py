"""Whether a plan keeps the problem's pins."""

from collections.abc import Iterator, Mapping

from relay_planner.checking.report import Breach, Violation
from relay_planner.checking.steps import LegKey, describe
from relay_planner.model.legs import Leg
from relay_planner.model.plan import Plan
from relay_planner.model.problem import Problem


def broken_pins(problem: Problem, plan: Plan, legs: Mapping[LegKey, Leg]) -> Iterator[Violation]:
    duties = {duty.driver: duty.legs for duty in plan.duties if duty.legs}
    for pin in problem.pins:
        duty = duties.get(pin.driver, ())
        if missing := next((item for item in pin.legs if item not in duty), None):
            leg = legs.get((missing.trip, missing.leg))
            what = describe(leg) if leg else f"leg {missing.leg} of trip {missing.trip}, which does not run"
            message = f"Driver {pin.driver} is pinned to {missing.role} {what}."
            yield Violation(Breach.PIN, message, pin.driver, missing.trip, missing.leg)
        elif pin.whole and duty != pin.legs:
            what = "has another duty than the one pinned" if pin.legs else "is pinned to have no duty"
            yield Violation(Breach.PIN, f"Driver {pin.driver} {what}.", pin.driver)

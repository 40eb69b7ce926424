"""Judges and prices a whole plan."""

from relay_planner.checking.carrying import is_idle_away
from relay_planner.checking.connections import find_relays, find_rides
from relay_planner.checking.crews import find_crews, find_holds
from relay_planner.checking.duty import duty_violations, measure_duty, overnight_violations, timeline_of
from relay_planner.checking.reasons import explain_uncovered
from relay_planner.checking.report import Overnight, Report, Totals
from relay_planner.checking.steps import resolve
from relay_planner.model.conditions import Conditions
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.model.validation import validate
from relay_planner.rules.costs import added, late_costs
from relay_planner.rules.pins import broken_pins
from relay_planner.rules.violations import Violation
from relay_planner.values.plan import Plan


class Checker:
    """Checks any number of plans against one problem. Raises InputError if the problem has faults."""

    def __init__(self, problem: Problem, *, is_valid: bool = False) -> None:
        if not is_valid:
            validate(problem)
        self.problem = problem
        self._legs = legs_of(problem)
        self.legs_by_key = {leg.key: leg for leg in self._legs}
        self.conditions = Conditions(problem)

    def check(self, plan: Plan) -> Report:
        problem, rules, legs = self.problem, self.problem.rules, self._legs
        conditions = self.conditions
        violations: list[Violation] = []
        duties = resolve(conditions, plan, self.legs_by_key, violations)
        holds, delays = find_holds(rules, legs, duties)
        crews = find_crews(rules, legs, duties, delays, violations)
        timelines = []
        for driver, steps, ends_at in duties:
            duty = measure_duty(conditions, driver, steps, delays, ends_at)
            violations += duty_violations(conditions.rules_of(driver), duty)
            timelines.append(timeline_of(conditions.rules_of(driver), duty))
        rides = find_rides(rules, duties, delays)
        violations += broken_pins(problem.pins, plan, self.legs_by_key)

        working = {timeline.driver.id for timeline in timelines}
        idle = [driver for driver in problem.drivers if driver.id not in working]
        overnights = [Overnight(t.driver, t.end_city, t.end) for t in timelines if t.overnight]
        overnights += [Overnight(d, d.start_city, None) for d in idle if is_idle_away(problem, d)]
        for night in overnights:
            # Only the roster knows whether an idle night comes before his first duty, and so breaks nothing.
            if night.since is not None or not problem.roster_day:
                rules_of = conditions.rules_of(night.driver)
                violations += overnight_violations(rules_of, night.driver, night.city)
        stranded = [conditions.idle_costs(night.driver) for night in overnights if night.since is None]
        late = [delays[leg.key] for leg in legs if leg.is_last and not leg.other_day]
        return Report(
            violations=tuple(violations),
            costs=added([*(t.costs for t in timelines), *stranded, late_costs(rules, late)]),
            totals=Totals(
                legs=sum(not (leg.ride_only or leg.other_day) for leg in legs),
                drivers=len(working),
                drivers_available=len(problem.drivers),
                end_at_home=sum(not t.overnight for t in timelines),
                overtime=sum(t.overtime for t in timelines),
                undertime=sum(t.undertime for t in timelines),
                driving=sum(t.driving for t in timelines),
                riding=sum(t.riding for t in timelines),
                legs_ridden=sum(len(ride.legs) for ride in rides),
                transfers=sum(len(t.facts.transfers) for t in timelines),
            ),
            timelines=tuple(timelines),
            crews=crews,
            relays=tuple(find_relays(rules, duties, crews, delays)),
            rides=tuple(rides),
            holds=tuple(holds),
            overnights=tuple(overnights),
            uncovered=tuple(explain_uncovered(conditions, crews, timelines)),
            problem=problem,
        )


def check(problem: Problem, plan: Plan) -> Report:
    """The plan's `violations` and `cost`, with its timelines, relays, rides, holds and totals."""
    return Checker(problem).check(plan)

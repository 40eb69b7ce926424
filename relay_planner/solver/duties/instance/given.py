"""The duties that come with the problem: pinned whole, begun already, or worth keeping."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relay_planner.checking.checker import Checker
from relay_planner.checking.report import Report
from relay_planner.rules.connections import hold_for
from relay_planner.rules.work import longest_span
from relay_planner.solver.arrays import Flags
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.items import Items
from relay_planner.solver.duties.instance.pricing_problems import ROLES, PricingProblem
from relay_planner.values.plan import Duty, Plan

#: The penalty, in expensive duties, for a past that ends against the rules. Any legal way on is cheaper.
_STRANDED = 20.0


@dataclass(frozen=True, slots=True)
class Given:
    #: Pricing offers these as they are, beside what it generates.
    duties: Duties
    #: Those of them that a search starts from, which may not make a legal plan.
    start: Duties
    #: For each driver who has begun, a duty that ends there. It fits into any plan.
    fallbacks: Duties
    #: By pool: whether it can have no other duties than these.
    is_complete: Flags


def find_given(net: Items, pricing_problems: Sequence[PricingProblem], is_reserved: Flags) -> Given:
    problem, steering = net.problem, net.steering
    is_complete = np.zeros(len(net.pool_size), bool)
    pinned = {pin.driver: Duty(pin.driver, pin.legs) for pin in problem.pins if pin.whole and pin.legs}
    if not (pinned or steering.past.duties or steering.kept.duties):
        return Given(Duties(), Duties(), Duties(), is_complete)

    checker = Checker(problem)
    past = {duty.driver: duty for duty in steering.past.duties}
    report = checker.check(steering.past)
    prices = dict.fromkeys(_at_fault(report), _STRANDED * net.cost_scale)
    fallbacks = _as_duties(net, report, steering.past.duties, prices)
    _fix_delays(net, report)

    kept = {duty.driver: duty for duty in steering.kept.duties}
    wanted = past | kept | pinned
    report = checker.check(Plan(tuple(wanted.values())))
    at_fault = _at_fault(report)
    chosen = [duty for name, duty in (kept | pinned).items() if name not in at_fault]
    prices = {name: -steering.change_price for name, duty in kept.items() if wanted[name] == duty}
    start = _as_duties(net, report, chosen, prices)

    for pricing_problem in pricing_problems:
        if len(pricing_problem.prefix) and not pricing_problem.for_two:
            begun = past.get(net.pool_classes[pricing_problem.pools[0]].name)
            over = _is_over(net, is_reserved, begun, longest_span(pricing_problem.rules, net.roles - 1))
            is_complete[pricing_problem.pools] = over or (
                pricing_problem.is_whole and not (net.has_holds or net.transfers.exist)
            )
    # A duty that is over is both kept and a fallback, and has one cost.
    duties = (start + fallbacks).distinct()
    return Given(duties, start, duties[np.isin(duties.keys, fallbacks.keys)], is_complete)


def _at_fault(report: Report) -> set[str]:
    return {violation.driver for violation in report.violations if violation.driver}


def _is_over(net: Items, is_reserved: Flags, begun: Duty | None, max_span: int) -> bool:
    """Whether he has signed off, or no leg that is still open leaves from where he is in time for him."""
    if begun is None:
        return False
    if begun.driver in net.steering.finished:
        return True
    if net.transfers.exist:
        return False
    first, last = (net.leg_number[item.trip, item.leg] for item in (begun.legs[0], begun.legs[-1]))
    is_open = ~is_reserved[: net.first_pool_slot].reshape(net.roles, -1).all(axis=0)
    is_open &= (net.origin == net.destination[last]) & (net.arrival <= net.departure[first] + max_span)
    has_pins = any(pin.driver == begun.driver for pin in net.problem.pins)
    return not has_pins and not (is_open & (net.departure + net.rules.max_hold >= net.arrival[last])).any()


def _fix_delays(net: Items, past: Report) -> None:
    """A frozen leg runs as late as it did."""
    for key in net.steering.frozen if net.has_holds else ():
        leg = net.leg_number[key]
        copies = np.arange(net.first_copy_of_leg[leg], net.first_copy_of_leg[leg + 1])
        others = copies[net.copy_delay[copies] != past.crews[key].delay]
        for role in range(net.roles):
            net.is_possible[role * net.copies + others] = False


def _as_duties(net: Items, report: Report, duties: Sequence[Duty], prices: dict[str, float]) -> Duties:
    """At the delays of the report. A duty that is later than any hold could make it is left out."""
    timelines = {timeline.driver.id: timeline for timeline in report.timelines}
    pool_of = {driver.id: pool for pool, drivers in enumerate(net.pool_drivers) for driver in drivers}
    items, lengths, costs = [], [], []
    for duty in duties:
        legs = np.array([net.leg_number[item.trip, item.leg] for item in duty.legs])
        delays = np.array([report.crews[item.trip, item.leg].delay for item in duty.legs])
        if delays.max() > net.rules.max_hold:
            continue
        timeline = timelines[duty.driver]
        late = np.array([hold_for(net.rules, step) for step in timeline.facts.steps])
        copies, holds = net.copy_of(legs, delays), net.copy_of(legs, late)
        aboard = copies + net.copies * np.array([ROLES.index(item.role) for item in duty.legs])
        own = [net.end_item(pool_of[duty.driver], net.cities[timeline.end_city])]
        for step in reversed(range(len(legs))):
            own.append(aboard[step])
            own += [net.first_hold + holds[step]] if late[step] > 0 else []
        # Its items carry the driver, the overnight and the usual price of its rides.
        paid = timeline.costs
        items += own
        lengths.append(len(own))
        rest = paid.total - paid.drivers - paid.overnights - net.item_cost[aboard].sum()
        costs.append(rest + prices.get(duty.driver, 0.0))
    return Duties.of(net, np.array(items, np.int64), np.array(lengths, np.int64), np.array(costs, float))

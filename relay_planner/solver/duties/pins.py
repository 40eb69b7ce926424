"""Names the pins that no plan could keep."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from relay_planner.checking.checker import check
from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.rules.violations import describe
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.pricing_problems import ROLES, slots_of
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.cuts import Cuts
from relay_planner.solver.duties.relaxation.duals import PricingDuals
from relay_planner.solver.duties.relaxation.pricing import Pricer
from relay_planner.values.faults import Fault, InputError
from relay_planner.values.plan import Duty, Plan, Role

_LEGS_NAMED = 3
_ROLES = {
    Role.DRIVE: marked("drive {leg}", "pin"),
    Role.RIDE: marked("ride {leg}", "pin"),
    Role.SECOND: marked("be the second driver of {leg}", "pin"),
}


def refuse_wrong_roles(problem: Problem) -> None:
    """Nobody drives another operator's trip, and only a crew of two has a second driver."""
    crews = {trip.id: 0 if trip.ride_only else trip.crew for trip in problem.trips}
    faults = [
        _fault(pin.driver, tr("trip {trip} has no place for him in that role", trip=item.trip))
        for pin in problem.pins
        for item in pin.legs
        if crews[item.trip] < {Role.RIDE: 0, Role.DRIVE: 1, Role.SECOND: 2}[item.role]
    ]
    if faults:
        raise InputError(faults)


def refuse_clashing_pins(net: Network) -> None:
    """Refuses pins that put too many drivers or riders on a leg, or ask two different duties of a driver."""
    takers: dict[int, dict[str, None]] = defaultdict(dict)
    wholes = {pin.driver: pin for pin in net.problem.pins if pin.whole}
    faults = []
    for pin in net.problem.pins:
        for slot in slots_of(net, pin.legs).tolist():
            takers[slot][pin.driver] = None
        whole = wholes.get(pin.driver, pin)
        if pin.legs != whole.legs and (pin.whole or not set(pin.legs) <= set(whole.legs)):
            faults.append(
                _fault(pin.driver, tr("his whole duty is pinned, and another pin asks for other legs"))
            )
    for slot, drivers in takers.items():
        role, leg = divmod(slot, len(net.legs))
        is_seat = ROLES[role] is Role.RIDE
        if net.is_own[leg] and len(drivers) > (net.rules.max_riders if is_seat else 1):
            what = describe(net.legs[leg])
            text = marked("{leg} takes {most} riding") if is_seat else marked("only one can drive {leg}")
            names = ", ".join(tr("driver {name}", name=name) for name in drivers)
            cause = tr(text, leg=what, most=net.rules.max_riders)
            faults.append(Fault(tr("the pins of {drivers}", drivers=names), cause))
    if faults:
        raise InputError(faults)


def waive_or_refuse_impossible(context: Context) -> None:
    """A driver who must work, and has no duty even with every leg to himself, is no longer asked to."""
    net = context.net
    is_doubtful = net.must_work.copy()
    is_doubtful[net.given.duties.pools(net)] = False
    reward = np.append(np.zeros(net.first_end), np.ones(len(net.end_pool)))
    pricing_duals = PricingDuals(net, 0.0, reward, Cuts.none(net), np.zeros(0))
    while is_doubtful.any():
        is_open = np.append(np.ones(net.first_end, bool), is_doubtful[net.end_pool])
        priced = Pricer(context, is_open).best(pricing_duals, threshold=-0.5)
        is_doubtful[priced.duties.pools(net)] = False
        if not len(priced.duties):
            # A lower bound here means that pricing ran out of labels, which proves nothing.
            is_doubtful &= priced.lower_bounds.min(initial=0) > -0.75
            break
    net.waive_return_home(is_doubtful)
    pinned = {pin.driver for pin in net.problem.pins if pin.legs}
    names = [net.pool_classes[pool].name for pool in np.flatnonzero(is_doubtful)]
    if faults := [fault for name in names if name in pinned for fault in _impossible(net, name)]:
        raise InputError(faults)


def unmet_pins(solution: Solution) -> list[str]:
    """The pinned drivers who lack their duty."""
    net = solution.net
    unmet = {net.pool_classes[pool].name for pool in np.flatnonzero(net.must_work & (solution.pool_room > 0))}
    return list(dict.fromkeys(pin.driver for pin in net.problem.pins if pin.legs and pin.driver in unmet))


def refuse_unmet_pins(best: Solution) -> None:
    """For when it is proven that no plan meets more drivers than this one."""
    cause = marked(
        "no plan has him {legs} together with the other pins and a driver for each leg that he rides"
    )
    if faults := [_fault(name, tr(cause, legs=_pinned(best.net, name))) for name in unmet_pins(best)]:
        raise InputError(faults)


def _impossible(net: Network, driver: str) -> Iterator[Fault]:
    whole = next((pin for pin in net.problem.pins if pin.driver == driver and pin.whole), None)
    violations = check(net.problem, Plan((Duty(driver, whole.legs),))).violations if whole else ()
    causes = [v.message for v in violations if v.driver == driver]
    for cause in causes or [tr("no legal duty has him {legs}", legs=_pinned(net, driver))]:
        yield _fault(driver, cause)


def _pinned(net: Network, driver: str) -> str:
    items = dict.fromkeys(item for pin in net.problem.pins if pin.driver == driver for item in pin.legs)
    words = [
        tr(_ROLES[item.role], leg=describe(net.legs[net.leg_number[item.trip, item.leg]])) for item in items
    ]
    return tr(" and ").join(words[:_LEGS_NAMED]) + (" …" if len(words) > _LEGS_NAMED else "")


def _fault(driver: str, cause: str) -> Fault:
    return Fault(tr("the pin of driver {name}", name=driver), cause)

"""Names the pins that no plan could keep."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from relay_planner.checking.checker import check
from relay_planner.language import marked, tr
from relay_planner.rules.violations import describe
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.cuts import Cuts
from relay_planner.solver.duties.network import Network
from relay_planner.solver.duties.pricer import Pricer
from relay_planner.solver.duties.squads import slots_of
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.valuation import Valuation
from relay_planner.values.faults import Fault, InputError
from relay_planner.values.plan import Duty, Plan, Role

_LEGS_NAMED = 3
_ROLES = {Role.DRIVE: marked("drive {leg}", "pin"), Role.RIDE: marked("ride {leg}", "pin")}


def refuse_clashing_pins(net: Network) -> None:
    """Those that want more wheels or seats than a leg has, or two different things of one driver."""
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
        is_seat, leg = divmod(slot, len(net.legs))
        if len(drivers) > (net.rules.max_riders if is_seat else 1):
            what = describe(net.legs[leg])
            text = marked("{leg} takes {most} riding") if is_seat else marked("only one can drive {leg}")
            names = ", ".join(tr("driver {name}", name=name) for name in drivers)
            cause = tr(text, leg=what, most=net.rules.max_riders)
            faults.append(Fault(tr("the pins of {drivers}", drivers=names), cause))
    if faults:
        raise InputError(faults)


def excuse_or_refuse_impossible(tools: Tools) -> None:
    """A driver who must work, and has no duty even with every leg to himself, is no longer asked to."""
    net = tools.net
    is_doubtful = net.must_work.copy()
    is_doubtful[net.given.duties.pools(net)] = False
    reward = np.append(np.zeros(net.first_end), np.ones(len(net.end_pool)))
    valuation = Valuation(net, 0.0, reward, Cuts.none(net), np.zeros(0))
    while is_doubtful.any():
        is_open = np.append(np.ones(net.first_end, bool), is_doubtful[net.end_pool])
        priced = Pricer(tools, is_open).best(valuation, below=-0.5)
        is_doubtful[priced.duties.pools(net)] = False
        if not len(priced.duties):
            # A lower floor means that the search gave up, which proves nothing.
            is_doubtful &= priced.floors.min(initial=0) > -0.75
            break
    net.excuse(is_doubtful)
    pinned = {pin.driver for pin in net.problem.pins if pin.legs}
    names = [net.pool_terms[pool].name for pool in np.flatnonzero(is_doubtful)]
    if faults := [fault for name in names if name in pinned for fault in _impossible(net, name)]:
        raise InputError(faults)


def unmet_pins(crewing: Crewing) -> list[str]:
    """The pinned drivers who lack their duty."""
    net = crewing.net
    unmet = {net.pool_terms[pool].name for pool in np.flatnonzero(net.must_work & (crewing.pool_room > 0))}
    return list(dict.fromkeys(pin.driver for pin in net.problem.pins if pin.legs and pin.driver in unmet))


def refuse_unmet_pins(best: Crewing) -> None:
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

"""Groups the pools into pricing problems: those with the same limits and the same required legs."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.items import Items
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.resources import Limits
from relay_planner.values.plan import DutyLeg, Role


@dataclass(frozen=True, slots=True)
class PricingProblem:
    pools: Ints
    limits: Limits
    #: Slots that each duty must take, and those that it must take first and in this order.
    required: Ints
    prefix: Ints
    #: Whether it may take no others.
    is_whole: bool = False

    def allowed(self, net: Items, is_reserved: Flags) -> Flags:
        slots = np.zeros(len(net.slot_size), bool)
        slots[: 2 * len(net.legs)] = not self.is_whole
        slots &= ~is_reserved
        slots[self.required] = slots[2 * len(net.legs) + self.pools] = slots[-1] = True
        allowed: Flags = slots[net.item_slot] & net.is_possible
        return allowed

    def is_valid(self, net: Items, duties: Duties) -> Flags:
        """Whether each duty takes what it must."""
        is_valid = np.ones(len(duties), bool)
        required, prefix = set(self.required.tolist()), self.prefix.tolist()
        slots, starts = net.item_slot[duties.items].tolist(), duties.starts.tolist()
        for duty in range(len(duties)):
            route = [slot for slot in slots[starts[duty + 1] - 1 : starts[duty] : -1] if slot >= 0]
            is_valid[duty] = route[: len(prefix)] == prefix and required.issubset(route)
        return is_valid


def slots_of(net: Items, items: Iterable[DutyLeg]) -> Ints:
    count = len(net.legs)
    return np.array([net.leg_number[i.trip, i.leg] + count * (i.role == Role.RIDE) for i in items], np.int64)


def form_pricing_problems(net: Items) -> list[PricingProblem]:
    """A driver who is pinned to have no duty is in none."""
    none = np.zeros(0, np.int64)
    pins = defaultdict(list)
    for pin in net.problem.pins:
        pins[pin.driver].append(pin)
    past = {duty.driver: duty.legs for duty in net.steering.past.duties}
    plain: dict[Limits, list[int]] = defaultdict(list)
    pricing_problems = []
    for pool, driver_class in enumerate(net.pool_classes):
        limits = net.limits
        if min(driver_class.max_driving, driver_class.max_work) < UNLIMITED:
            work = min(limits.max_work, driver_class.max_work)
            limits = limits._replace(
                max_driving=min(limits.max_driving, driver_class.max_driving),
                max_work=work,
                max_span=max(0, work + limits.unpaid_minutes),
            )
        if not driver_class.name:
            plain[limits].append(pool)
            continue
        whole = next((pin.legs for pin in pins[driver_class.name] if pin.whole), None)
        begun = past.get(driver_class.name, ())
        required = np.unique(
            slots_of(net, [*begun, *(leg for pin in pins[driver_class.name] for leg in pin.legs)])
        )
        if len(required) or whole is None:
            pricing_problems.append(
                PricingProblem(np.array([pool]), limits, required, slots_of(net, whole or begun), bool(whole))
            )
    return [
        PricingProblem(np.array(pools), limits, none, none) for limits, pools in plain.items()
    ] + pricing_problems


def reserved_slots(net: Items, pricing_problems: Iterable[PricingProblem]) -> Flags:
    """Those that the past and the pins leave no room on."""
    taken = np.zeros(len(net.slot_size), np.int64)
    for pricing_problem in pricing_problems:
        taken[pricing_problem.required] += 1
    is_reserved: Flags = taken >= np.maximum(1, net.slot_size)
    frozen = np.array([net.leg_number[key] for key in net.steering.frozen], np.int64)
    is_reserved[frozen] = is_reserved[len(net.legs) + frozen] = True
    return is_reserved

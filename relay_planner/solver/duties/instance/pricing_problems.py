"""Groups the pools into pricing problems: those with the same limits and the same required legs."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from relay_planner.rules.catalogue import Rules
from relay_planner.rules.split_duties import most_unpaid_wait
from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.items import Items
from relay_planner.solver.duties.instance.limits import limits_of
from relay_planner.solver.duties.instance.pools import DriverClass
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.resources import Limits
from relay_planner.values.plan import DutyLeg, Role

#: In the order of their items and slots.
ROLES = (Role.DRIVE, Role.RIDE, Role.SECOND)
#: One search tells apart so many sets of skills, by a bit for each.
_MOST_SKILL_SETS = 62


@dataclass(frozen=True, slots=True)
class PricingProblem:
    pools: Ints
    limits: Limits
    #: Its drivers' rules, and a home of theirs that has no lodging, if that matters to a split duty.
    rules: Rules
    home: int
    #: Slots that each duty must take, and those that it must take first and in this order.
    required: Ints
    prefix: Ints
    #: Whether it may take no others.
    is_whole: bool = False
    #: Whether it is for the duties that are wholly in a crew of two.
    for_two: bool = False

    def allowed(self, net: Items, is_reserved: Flags) -> Flags:
        slots = np.zeros(len(net.slot_size), bool)
        slots[: net.first_pool_slot] = not self.is_whole
        slots &= ~is_reserved
        slots[self.required] = slots[net.first_pool_slot + self.pools] = slots[-1] = True
        allowed: Flags = slots[net.item_slot] & net.is_possible
        if self.for_two:
            allowed[: net.first_hold] &= net.for_each_role((net.crew == 2)[net.copy_leg])
            allowed[net.first_deadhead : net.first_second] = False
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
    return np.array([net.leg_number[i.trip, i.leg] + count * ROLES.index(i.role) for i in items], np.int64)


def form_pricing_problems(net: Items) -> list[PricingProblem]:
    """A driver who is pinned to have no duty is in none."""
    none = np.zeros(0, np.int64)
    pins = defaultdict(list)
    for pin in net.problem.pins:
        pins[pin.driver].append(pin)
    past = {duty.driver: duty.legs for duty in net.steering.past.duties}
    skill_sets = {skills: n for n, skills in enumerate(dict.fromkeys(c.skills for c in net.pool_classes))}
    plain: dict[tuple[Limits, Rules, int, bool, int], list[int]] = defaultdict(list)
    named = []
    for pool, (driver_class, rules) in enumerate(zip(net.pool_classes, net.pool_rules, strict=True)):
        is_own_bed = most_unpaid_wait(rules) and not net.problem.cities[driver_class.home].lodging
        home = driver_class.home if is_own_bed else -1
        whole = next((pin.legs for pin in pins[driver_class.name] if pin.whole), None)
        begun = past.get(driver_class.name, ())
        required = np.unique(
            slots_of(net, [*begun, *(leg for pin in pins[driver_class.name] for leg in pin.legs)])
        )
        for for_two in (False, True)[: 1 + (net.roles == 3 and rules.max_span_two_drivers is not None)]:
            limits = _limits(net, driver_class, rules, for_two)
            if not driver_class.name:
                plain[
                    limits, rules, home, for_two, skill_sets[driver_class.skills] // _MOST_SKILL_SETS
                ].append(pool)
            elif len(required) or whole is None:
                prefix = slots_of(net, whole or begun)
                named.append(
                    PricingProblem(
                        np.array([pool]), limits, rules, home, required, prefix, bool(whole), for_two
                    )
                )
    return [
        PricingProblem(np.array(pools), limits, rules, home, none, none, for_two=for_two)
        for (limits, rules, home, for_two, _), pools in plain.items()
    ] + named


_limits_of = lru_cache(64)(limits_of)


def _limits(net: Items, driver_class: DriverClass, rules: Rules, for_two: bool) -> Limits:
    limits = _limits_of(rules, net.roles == 3, for_two=for_two)._replace(roles=net.limits.roles)
    if min(driver_class.max_driving, driver_class.max_work) == UNLIMITED:
        return limits
    work = min(limits.max_work, driver_class.max_work)
    return limits._replace(
        max_driving=min(limits.max_driving, driver_class.max_driving),
        max_work=work,
        max_span=min(limits.max_span, max(0, work + max(limits.unpaid_minutes, limits.split_max_unpaid))),
    )


def reserved_slots(net: Items, pricing_problems: Iterable[PricingProblem]) -> Flags:
    """Those that the past and the pins leave no room on."""
    taken = np.zeros(len(net.slot_size), np.int64)
    for pricing_problem in pricing_problems:
        taken[pricing_problem.required] += 1
    is_reserved: Flags = taken >= np.maximum(1, net.slot_size)
    frozen = np.array([net.leg_number[key] for key in net.steering.frozen], np.int64)
    for role in range(net.roles):
        is_reserved[role * len(net.legs) + frozen] = True
    return is_reserved

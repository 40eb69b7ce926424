"""Pools whose duties one search can generate: the same limits, and the same legs to be on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.kernels.records import UNLIMITED, Limits
from relay_planner.values.plan import DutyLeg, Role

if TYPE_CHECKING:
    from relay_planner.solver.duties.columns import Duties
    from relay_planner.solver.duties.network import Network


@dataclass(frozen=True, slots=True)
class Squad:
    pools: Ints
    limits: Limits
    #: Slots that each duty must take, and those that it must take first and in this order.
    required: Ints
    opening: Ints
    #: Whether it may take no others.
    is_whole: bool = False

    def allowed(self, net: Network) -> Flags:
        slots = np.zeros(len(net.slot_size), bool)
        slots[: 2 * len(net.legs)] = not self.is_whole
        slots &= ~net.is_reserved
        slots[self.required] = slots[2 * len(net.legs) + self.pools] = slots[-1] = True
        allowed: Flags = slots[net.item_slot] & net.is_possible
        return allowed

    def suits(self, net: Network, duties: Duties) -> Flags:
        """Whether each duty takes what it must."""
        suits = np.ones(len(duties), bool)
        required, opening = set(self.required.tolist()), self.opening.tolist()
        slots, starts = net.item_slot[duties.items].tolist(), duties.starts.tolist()
        for duty in range(len(duties)):
            route = [slot for slot in slots[starts[duty + 1] - 1 : starts[duty] : -1] if slot >= 0]
            suits[duty] = route[: len(opening)] == opening and required.issubset(route)
        return suits


def slots_of(net: Network, items: Iterable[DutyLeg]) -> Ints:
    count = len(net.legs)
    return np.array([net.leg_number[i.trip, i.leg] + count * (i.role == Role.RIDE) for i in items], np.int64)


def form_squads(net: Network) -> list[Squad]:
    """A driver who is pinned to have no duty is in none."""
    none = np.zeros(0, np.int64)
    pins = defaultdict(list)
    for pin in net.problem.pins:
        pins[pin.driver].append(pin)
    past = {duty.driver: duty.legs for duty in net.steering.past.duties}
    plain: dict[Limits, list[int]] = defaultdict(list)
    squads = []
    for pool, terms in enumerate(net.pool_terms):
        limits = net.limits
        if min(terms.max_driving, terms.max_work) < UNLIMITED:
            work = min(limits.max_work, terms.max_work)
            limits = limits._replace(
                max_driving=min(limits.max_driving, terms.max_driving),
                max_work=work,
                max_span=max(0, work + limits.unpaid_minutes),
            )
        if not terms.name:
            plain[limits].append(pool)
            continue
        whole = next((pin.legs for pin in pins[terms.name] if pin.whole), None)
        begun = past.get(terms.name, ())
        required = np.unique(slots_of(net, [*begun, *(leg for pin in pins[terms.name] for leg in pin.legs)]))
        if len(required) or whole is None:
            squads.append(
                Squad(np.array([pool]), limits, required, slots_of(net, whole or begun), bool(whole))
            )
    return [Squad(np.array(pools), limits, none, none) for limits, pools in plain.items()] + squads


def reserved_slots(net: Network) -> Flags:
    """Those that the past and the pins leave no room on."""
    taken = np.zeros(len(net.slot_size), np.int64)
    for squad in net.squads:
        taken[squad.required] += 1
    is_reserved: Flags = taken >= np.maximum(1, net.slot_size)
    frozen = np.array([net.leg_number[key] for key in net.steering.frozen], np.int64)
    is_reserved[frozen] = is_reserved[len(net.legs) + frozen] = True
    return is_reserved

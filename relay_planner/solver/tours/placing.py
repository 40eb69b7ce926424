"""Puts spare drivers away from home before the first morning, where its uncovered legs begin."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from relay_planner.solver.tours.allocation import Allocation
from relay_planner.solver.tours.staff import Member
from relay_planner.values.clock import DAY

#: A driver could be sent from home in time for a leg of a later date.
_FIRST_DATES = 3
_FEW_TOURS = 3


def placed_for_uncovered(
    allocation: Allocation, free: Sequence[Member], random: np.random.Generator
) -> dict[Member, Member]:
    """Each of the `free` who is wanted, and the same driver as he would start. The least used go first."""
    net, is_lacking = allocation.net, ~allocation.solution.is_complete
    follows = np.append(False, is_lacking[:-1] & (net.trip[1:] == net.trip[:-1]))
    names, moves = list(net.cities), dict[Member, Member]()
    noise = dict(zip(free, random.random(len(free)).tolist(), strict=True))
    for leg in np.flatnonzero(is_lacking & ~follows & (net.departure < _FIRST_DATES * DAY)).tolist():
        city, on_the_way = names[net.origin[leg]], net.destination[leg:][net.trip[leg:] == net.trip[leg]]
        able = [m for m in free if m not in moves and m.driver.home != city and m.rules.max_nights_away != 0]
        if able and net.has_lodging[net.origin[leg]]:
            # A busy driver's tours would need others. Of the rest, one whom the trip takes home is best.
            member = min(
                able,
                key=lambda m: (
                    len(allocation.by_owner.get(m, ())) // _FEW_TOURS,
                    net.cities[m.driver.home] not in on_the_way,
                    noise[m],
                ),
            )
            moves[member] = replace(member, driver=replace(member.driver, starts_at=city, nights_away=1))
    return moves

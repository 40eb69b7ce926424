"""The linking rows that make everybody on a trip agree on its delay. They are added lazily.

A duty is priced with delays of its own choosing. Linking a trip's delay adds, for each leg, a variable that
says whether the leg is at least that late. Any set of linked delays gives a valid bound, and a plan whose
every delay is linked is legal.
"""

import numpy as np

from relay_planner.solver.arrays import Ints, spread
from relay_planner.solver.duties.instance.items import BY_CITY
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.relaxation.rows import Kind, Rows


def delays_to_link(net: Network, items: Ints) -> Ints:
    """The delays that these items assume or cause, as `trip * BY_CITY + delay`."""
    copies = items[items < net.first_marker] % max(1, net.copies)
    copies = copies[net.copy_delay[copies] > 0]
    return np.unique(net.trip[net.copy_leg[copies]] * BY_CITY + net.copy_delay[copies])


def linked_legs(net: Network, linked_delays: Ints) -> tuple[Ints, Ints]:
    """Every leg of each linked delay's trip: the delay's position, and the leg."""
    trips = linked_delays // BY_CITY
    return spread(net.first_leg_of_trip[trips], net.first_leg_of_trip[trips + 1])


def add_hold_rows(rows: Rows, net: Network, linked_delays: Ints, uncovered: Ints, weight: float) -> None:
    """`uncovered` is by leg: the variable that leaves it without a driver, or -1."""
    trips, delays = np.divmod(linked_delays, BY_CITY)
    link, leg = linked_legs(net, linked_delays)
    split = net.copy_of(leg, delays[link])
    can_be_late = split < net.first_copy_of_leg[leg + 1]
    link, leg, split = link[can_be_late], leg[can_be_late], split[can_be_late]
    numbers = leg * BY_CITY + delays[link]
    late_of, late_copies = spread(split, net.first_copy_of_leg[leg + 1])
    early_of, early_copies = spread(net.first_copy_of_leg[leg], split)

    extra_minutes = np.where(np.diff(trips, prepend=-1) == 0, np.diff(delays, prepend=0), delays)
    cost = weight * net.rules.cost_hold_minute * extra_minutes[link] * net.is_last[leg]
    is_late = rows.variables(Kind.IS_LATE, numbers, cost, integer=True)

    may_lack = uncovered[leg] >= 0
    seats, first_seat = (net.max_riders, net.first_deadhead) if net.limits.roles else (1 + net.max_riders, 0)
    for driver_kind, crew_kind, of, copies, sign, base in (
        (Kind.LATE_DRIVER, Kind.LATE_CREW, late_of, late_copies, 1.0, 0),
        (Kind.EARLY_DRIVER, Kind.EARLY_CREW, early_of, early_copies, -1.0, 1),
    ):
        # `base + sign * is_late` is 1 if the leg is this late (or this early). It then has a driver on such a
        # copy, or is uncovered.
        driver = rows.add(driver_kind, numbers, lower=base)
        rows.items.add(driver[of], copies)
        rows.terms.add(driver[may_lack], uncovered[leg[may_lack]])
        rows.terms.add(driver, is_late, -sign)
        # Otherwise nobody is aboard such a copy.
        crew = rows.add(crew_kind, numbers, upper=base * seats)
        rows.items.add(crew[of], first_seat + copies)
        rows.terms.add(crew, is_late, -sign * seats)
        if net.roles == 3:
            second = rows.add(Kind.EARLY_SECOND if base else Kind.LATE_SECOND, numbers, upper=base)
            rows.items.add(second[of], net.first_second + copies)
            rows.terms.add(second, is_late, -sign)

    follows = np.flatnonzero(np.diff(link, prepend=-1) == 0)
    stays_late = rows.add(Kind.STAYS_LATE, numbers[follows], lower=0)
    rows.terms.add(stays_late, is_late[follows])
    rows.terms.add(stays_late, is_late[follows - 1], -1.0)
    caused = rows.add(Kind.CAUSED, numbers, lower=0)
    rows.items.add(caused[late_of], net.first_hold + late_copies)
    rows.terms.add(caused, is_late, -1.0)
    rows.terms.add(caused[follows], is_late[follows - 1])
    rows.soften(Kind.SHORT, caused, 1.0)

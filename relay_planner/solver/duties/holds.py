"""The rows that make everybody on a trip agree on its delay.

A duty is generated with delays of its own choosing. A *watch* is a trip and a delay: for each leg it adds a
variable that says whether the leg is at least that late. Any set of watches gives a true bound, and a plan
whose every delay is watched is legal.
"""

import numpy as np

from relay_planner.solver.arrays import Ints, spread
from relay_planner.solver.duties.network import BY_CITY, Network
from relay_planner.solver.duties.rows import Kind, Rows


def watches_for(net: Network, items: Ints) -> Ints:
    """The watches, as `trip * BY_CITY + delay`, on the delays that these items reckon with or cause."""
    runs = items[items < net.first_end] % max(1, net.runs)
    runs = runs[net.run_delay[runs] > 0]
    return np.unique(net.trip[net.run_leg[runs]] * BY_CITY + net.run_delay[runs])


def watched_legs(net: Network, watches: Ints) -> tuple[Ints, Ints]:
    """Every leg of each watch's trip: the watch's position, and the leg."""
    trips = watches // BY_CITY
    return spread(net.first_leg_of_trip[trips], net.first_leg_of_trip[trips + 1])


def add_hold_rows(rows: Rows, net: Network, watches: Ints, uncovered: Ints, weight: float) -> None:
    """`uncovered` is by leg: the variable that leaves it without a driver, or -1."""
    trips, delays = np.divmod(watches, BY_CITY)
    watch, leg = watched_legs(net, watches)
    split = net.run_of(leg, delays[watch])
    can_be_late = split < net.first_run_of_leg[leg + 1]
    watch, leg, split = watch[can_be_late], leg[can_be_late], split[can_be_late]
    numbers = leg * BY_CITY + delays[watch]
    late_of, late_runs = spread(split, net.first_run_of_leg[leg + 1])
    early_of, early_runs = spread(net.first_run_of_leg[leg], split)

    extra_minutes = np.where(np.diff(trips, prepend=-1) == 0, np.diff(delays, prepend=0), delays)
    cost = weight * net.rules.cost_hold_minute * extra_minutes[watch] * net.is_last[leg]
    is_late = rows.variables(Kind.IS_LATE, numbers, cost, whole=True)

    may_lack = uncovered[leg] >= 0
    seats, first_seat = (net.max_riders, net.first_ride) if net.limits.roles else (1 + net.max_riders, 0)
    for driver_kind, crew_kind, of, runs, sign, base in (
        (Kind.LATE_DRIVER, Kind.LATE_CREW, late_of, late_runs, 1.0, 0),
        (Kind.EARLY_DRIVER, Kind.EARLY_CREW, early_of, early_runs, -1.0, 1),
    ):
        # With `base + sign * is_late` for "the leg runs so": it then has a driver who knows, or none at all.
        driver = rows.add(driver_kind, numbers, lower=base)
        rows.items.add(driver[of], runs)
        rows.terms.add(driver[may_lack], uncovered[leg[may_lack]])
        rows.terms.add(driver, is_late, -sign)
        # And nobody is aboard a run that does not happen.
        crew = rows.add(crew_kind, numbers, upper=base * seats)
        rows.items.add(crew[of], first_seat + runs)
        rows.terms.add(crew, is_late, -sign * seats)

    follows = np.flatnonzero(np.diff(watch, prepend=-1) == 0)
    stays_late = rows.add(Kind.STAYS_LATE, numbers[follows], lower=0)
    rows.terms.add(stays_late, is_late[follows])
    rows.terms.add(stays_late, is_late[follows - 1], -1.0)
    caused = rows.add(Kind.CAUSED, numbers, lower=0)
    rows.items.add(caused[late_of], net.first_hold + late_runs)
    rows.terms.add(caused, is_late, -1.0)
    rows.terms.add(caused[follows], is_late[follows - 1])
    rows.soften(Kind.SHORT, caused, 1.0)

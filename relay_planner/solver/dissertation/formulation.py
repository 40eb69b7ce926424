"""Equations (1) to (14) of Lopes (UFPR, 2021), section 3.3, under their own letters and numbers.

Nothing is tightened, because this is the baseline. Only (9) is left out: (5) and (6) imply it.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.backends.program import Builder
from relay_planner.solver.dissertation.network import Network
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role


class Formulation:
    """The program, and the way back from its solutions. Arrays of variables have a row for each driver."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._builder = builder = Builder()
        rules, add = network.problem.rules, builder.entries.add
        legs, (before, after) = len(network.legs), network.links
        leaves_home = network.homes[:, None] == network.origins
        reaches_home = network.homes[:, None] == network.destinations
        starter, first_leg = self._starts = np.nonzero(leaves_home)
        changes = network.is_change(before, after)
        stays = np.flatnonzero(network.unfinished)

        # (1) is the costs, and (8) and (14) are the ceilings.
        x = self._x = self._variables(legs, 0)
        y = self._y = self._variables(legs, rules.cost_ride)
        w = self._w = self._variables(len(before), 0)
        i = self._i = builder.variables(len(starter), rules.cost_driver)
        o = self._variables(1, rules.cost_overnight)
        s = self._variables(int(changes.sum()), rules.cost_change)
        p = self._variables(len(stays), rules.cost_step_down)
        h_plus = self._variables(1, rules.cost_overtime_minute, rules.max_overtime)
        aboard = np.stack([x, y])

        add(builder.rows(legs, 1, 1), x)  # (2)
        add(builder.rows(legs, upper=rules.max_riders), y)  # (3)

        work = self._rows(1, upper=0)  # (4), whose slack is H-. A late connection waits 0 minutes.
        add(work, aboard, network.minutes)
        waits = network.departures[after] - network.arrivals[before]
        add(work, w[:, waits > 0], waits[waits > 0])
        add(work[starter, 0], i, -rules.regular_minutes)
        add(work, h_plus, -1)

        leaving = self._rows(legs, upper=0)  # (5)
        add(leaving[:, before], w)
        add(leaving, aboard, -1)

        entering = self._rows(legs, 0, 0)  # (6)
        add(entering[:, after], w)
        add(entering[starter, first_leg], i)
        add(entering, aboard, -1)

        away = self._rows(1, 0, 0)  # (7)
        driver, leg = np.nonzero(leaves_home != reaches_home)
        add(away[driver, 0], aboard[:, driver, leg], np.where(leaves_home[driver, leg], 1, -1))
        add(away, o, -1)

        add(self._rows(1, upper=1)[starter, 0], i)  # (10)
        self._charge(s, x[:, before[changes]], x[:, after[changes]])  # (11)
        self._charge(s, y[:, before[changes]], y[:, after[changes]])  # (12)
        self._charge(p, x[:, stays], y[:, stays + 1])  # (13)
        self.program = builder.program()
        # The builder holds a second copy of the matrix, and memory is what limits this model.
        del self._builder

    def _variables(self, each: int, cost: float, upper: float = 1) -> Ints:
        drivers = len(self._network.homes)
        return self._builder.variables(drivers * each, cost, upper).reshape(drivers, each)

    def _rows(self, each: int, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf) -> Ints:
        drivers = len(self._network.homes)
        return self._builder.rows(drivers * each, lower, upper).reshape(drivers, each)

    def _charge(self, penalty: Ints, one: Ints, other: Ints) -> None:
        """one + other - 1 <= penalty"""
        rows = self._rows(penalty.shape[1], upper=1)
        for variables, sign in ((one, 1), (other, 1), (penalty, -1)):
            self._builder.entries.add(rows, variables, sign)

    def plan(self, values: Floats) -> Plan:
        network, chosen = self._network, values > 0.5
        before, after = network.links
        starter, first_leg = self._starts
        first = dict(zip(starter[chosen[self._i]], first_leg[chosen[self._i]], strict=True))
        duties = []
        for row, driver in enumerate(network.problem.drivers):
            drives, linked = chosen[self._x[row]], chosen[self._w[row]]
            following = dict(zip(before[linked], after[linked], strict=True))
            route, leg = [], first.get(row)
            while leg is not None:
                route.append(leg)
                leg = following.pop(leg, None)
            # Legs shorter than `max_hold` can link in a ring with no start. The checker gets to judge those.
            route += sorted(following, key=lambda leg: network.departures[leg])
            steps = tuple(
                DutyLeg(*network.legs[n].key, Role.DRIVE if drives[n] else Role.RIDE) for n in route
            )
            if steps:
                duties.append(Duty(driver.id, steps))
        return Plan(tuple(duties))

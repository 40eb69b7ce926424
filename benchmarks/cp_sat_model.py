"""The CP-SAT model: pooled drivers flow through the network of duties.

A model with a seat for each driver on a leg, chained by successor literals, is far smaller. Its
relaxation is so weak that CP-SAT left 17 legs of made-up-60 uncovered in four times this one's proof.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from ortools.sat.python import cp_model

from benchmarks.cp_sat_greedy import greedy_duties
from benchmarks.cp_sat_network import END, Arc, Network
from relay_planner.model.problem import Problem
from relay_planner.storage.plan_json import FORMAT
from relay_planner.values.plan import Role

#: CP-SAT wants whole costs, and divides out their common factor by itself.
_SCALE = 10_000

_Flow = tuple[Arc, cp_model.IntVar]
_sum = cp_model.LinearExpr.sum


class Model:
    """Whole flows of pooled drivers through the network. An uncovered leg costs more than any plan."""

    def __init__(self, problem: Problem, network: Network, checkpoint: Callable[[], None]) -> None:
        self.cp = cp_model.CpModel()
        self._network, self._rules = network, problem.rules
        self._costs: list[tuple[cp_model.IntVar, float]] = []
        self._flows: list[_Flow] = []
        self._inflows: dict[int, list[cp_model.IntVar]] = defaultdict(list)
        self._most_inflow: dict[int, int] = defaultdict(int)
        rules, stranded = problem.rules, 0

        self._pools = []
        for drivers, arcs in network.pools:
            # Whoever starts away from home is an overnight, unless he works.
            away = drivers[0].start_city != drivers[0].home
            stranded += away * len(drivers)
            refund = rules.cost_overnight * away
            flows = [self._flow(arc._replace(cost=arc.cost - refund), len(drivers)) for arc in arcs]
            self.cp.add(_sum([flow for _, flow in flows]) <= len(drivers))
            self._pools.append((drivers, flows))
        self._outflows: dict[int, list[_Flow]] = {}
        for node in range(len(network.nodes) - 1, END, -1):
            checkpoint()
            most = min(self._most_inflow[node], len(problem.drivers))
            flows = self._outflows[node] = [self._flow(arc, most) for arc in network.nodes[node]]
            self.cp.add(_sum([flow for _, flow in flows]) == _sum(self._inflows[node]))

        self._uncovered = [self.cp.new_bool_var("") for _ in network.legs]
        self._riders = [self.cp.new_int_var(0, rules.max_riders, "") for _ in network.legs]
        self._add_crews()
        self._add_holds()
        self._penalty = math.ceil(_dearest_plan(problem, len(network.legs))) + 1
        self._costs += [(uncovered, self._penalty) for uncovered in self._uncovered]
        self.cp.minimize(
            cp_model.LinearExpr.weighted_sum(
                [variable for variable, _ in self._costs], [round(cost * _SCALE) for _, cost in self._costs]
            )
            + round(stranded * rules.cost_overnight * _SCALE)
        )
        self._add_hint()

    def _flow(self, arc: Arc, most: int) -> _Flow:
        if arc.leg is not None or arc.leaves:
            riders = self._rules.max_riders
            most = min(most, {Role.DRIVE: 1, Role.RIDE: riders, None: 1 + riders}[arc.role])
        flow = self.cp.new_int_var(0, most, "")
        self._inflows[arc.head].append(flow)
        self._most_inflow[arc.head] += most
        self._flows.append((arc, flow))
        if arc.cost:
            self._costs.append((flow, arc.cost))
        return arc, flow

    def _add_crews(self) -> None:
        aboard = defaultdict(list)
        for arc, flow in self._flows:
            aboard[arc.leg, arc.role].append(flow)
        most = self._rules.max_riders
        for leg, (uncovered, riders) in enumerate(zip(self._uncovered, self._riders, strict=True)):
            self._costs.append((riders, self._rules.cost_ride))
            self.cp.add(riders + most * uncovered <= most)
            if self._network.has_roles:
                self.cp.add(_sum(aboard[leg, Role.DRIVE]) + uncovered == 1)
                self.cp.add(_sum(aboard[leg, Role.RIDE]) == riders)
            else:
                self.cp.add(_sum(aboard[leg, None]) + uncovered == 1 + riders)

    def _add_holds(self) -> None:
        """A leg is at least d late exactly if the leg before it is, or if it waits that long for a driver."""
        holding, leaving = defaultdict(list), defaultdict(list)
        for arc, flow in self._flows:
            if arc.hold:
                holding[arc.leg, arc.hold].append(flow)
            if arc.leaves:
                leaving[arc.leaves].append(flow)
        seats = 1 + self._rules.max_riders
        before: dict[int, cp_model.IntVar] = {}
        for number, (leg, delays) in enumerate(zip(self._network.legs, self._network.delays, strict=True)):
            late = {delay: self.cp.new_bool_var("") for delay in delays[1:]}
            steps: list[cp_model.IntVar | int] = [1, *late.values(), 0]
            for delay, (at_least, longer) in zip(delays, pairwise(steps), strict=True) if late else ():
                self.cp.add(_sum(leaving[number, delay]) <= seats * (at_least - longer))
                if delay:
                    inherited = [before[delay]] if leg.index and delay in before else []
                    for cause in (*inherited, *holding[number, delay]):
                        self.cp.add(cause == 0).only_enforce_if(~late[delay])
                    self.cp.add(_sum(holding[number, delay]) <= seats * at_least)
                    self.cp.add(at_least <= longer + _sum([*inherited, *holding[number, delay]]))
            if leg.is_last:
                price = self._rules.cost_hold_minute
                self._costs += [(late[delay], price * (delay - less)) for less, delay in pairwise(delays)]
            before = late

    def _add_hint(self) -> None:
        """Without a first plan, CP-SAT has none until it has solved the relaxation."""
        values = [0] * len(self.cp.proto.variables)
        aboard: Counter[int | None] = Counter()
        for pool, choices in greedy_duties(self._network):
            flows = self._pools[pool][1]
            for choice in choices:
                arc, flow = flows[choice]
                values[flow.index] += 1
                aboard[arc.leg] += 1
                flows = self._outflows.get(arc.head, [])
        for leg, (uncovered, riders) in enumerate(zip(self._uncovered, self._riders, strict=True)):
            values[uncovered.index], values[riders.index] = int(not aboard[leg]), max(0, aboard[leg] - 1)
        self.cp.proto.solution_hint.vars.extend(range(len(values)))
        self.cp.proto.solution_hint.values.extend(values)

    def objective(self, values: Sequence[int]) -> int:
        """Without its constant, which is enough to compare two solutions."""
        return sum(values[variable.index] * round(cost * _SCALE) for variable, cost in self._costs)

    def cost_bound(self, objective_bound: float, uncovered: int) -> float:
        """What a plan that leaves at most so many legs uncovered must cost."""
        return objective_bound / _SCALE - self._penalty * uncovered

    def read(self, values: Sequence[int]) -> tuple[dict[str, object], int]:
        """A solution as a plan file, and the count of its uncovered legs."""
        used: dict[int, int] = defaultdict(int)

        def follow(flows: list[_Flow]) -> Arc | None:
            for arc, flow in flows:
                if used[flow.index] < values[flow.index]:
                    used[flow.index] += 1
                    return arc
            return None

        routes: dict[str, dict[int, Role | None]] = defaultdict(dict)
        for drivers, starts in self._pools:
            for driver in drivers:
                arc = follow(starts)
                while arc:
                    if arc.leg is not None:
                        routes[driver.id][arc.leg] = arc.role
                    arc = follow(self._outflows.get(arc.head, []))
        if not self._network.has_roles:
            self._deal_roles(routes)
        legs = self._network.legs
        duties = [
            {
                "driver": driver,
                "legs": [{"trip": legs[n].trip, "leg": legs[n].index, "role": r} for n, r in route.items()],
            }
            for driver, route in routes.items()
        ]
        return {"format": FORMAT, "duties": duties}, sum(values[u.index] for u in self._uncovered)

    def _deal_roles(self, routes: dict[str, dict[int, Role | None]]) -> None:
        """Whoever has the wheel keeps it, so that nobody steps down."""
        crews = defaultdict(list)
        for driver, route in routes.items():
            for leg in route:
                crews[leg].append(driver)
        wheel = None
        for leg, crew in sorted(crews.items()):
            wheel = wheel if wheel in crew else crew[0]
            for driver in crew:
                routes[driver][leg] = Role.DRIVE if driver == wheel else Role.RIDE


def _dearest_plan(problem: Problem, legs: int) -> float:
    rules = problem.rules
    duty = rules.cost_driver + rules.cost_overnight + rules.cost_overtime_minute * rules.max_overtime
    seat = rules.cost_ride + rules.cost_change + rules.cost_step_down
    holds = rules.cost_hold_minute * rules.max_hold * len(problem.trips)
    return duty * len(problem.drivers) + seat * legs * (1 + rules.max_riders) + holds

"""The master problem: choose duties so that every leg has a driver and no pool or coach is overfull."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse import csc_array, hstack

from relay_planner.solver.arrays import Flags, Floats, Ints, spread
from relay_planner.solver.backends.program import Program
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.items import BY_CITY
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.cuts import Cuts
from relay_planner.solver.duties.relaxation.duals import PricingDuals
from relay_planner.solver.duties.relaxation.holds import add_hold_rows, delays_to_link, linked_legs
from relay_planner.solver.duties.relaxation.rows import Kind, Rows
from relay_planner.solver.result import COST_TOLERANCE

_LEAST_SAVING = 0.8 * COST_TOLERANCE
#: Well above the rounding errors in a bound.
_MARGIN = 1e-3
#: The first penalty for an uncovered leg, in expensive duties, so that coverage comes before any saving.
PENALTY_FACTOR = 4.0


@dataclass(frozen=True, slots=True)
class Objective:
    """Minimise `weight * cost + penalty * uncovered legs`, counting only the legs beyond the `allowance`.

    Unmet drivers count as uncovered legs, by their weight, and have no allowance.
    """

    weight: float
    penalty: float
    allowance: int | None = None

    def value(self, solution: Solution) -> float:
        return self.weight * solution.cost + self.penalty * (
            solution.shortfall - min(solution.uncovered, self.allowance or 0)
        )

    def unit(self, net: Network) -> float:
        """About what one duty adds to the objective, to scale tolerances by."""
        return self.weight * net.cost_scale or self.penalty

    def cutoff(self, best: Solution) -> float:
        """A plan that is better than `best` has a value below this."""
        step = max(best.net.cost_step, _LEAST_SAVING) if self.weight else self.penalty
        return self.value(best) - step + _MARGIN


COVERAGE = Objective(weight=0.0, penalty=1.0)


@dataclass(frozen=True, slots=True)
class Branch:
    """Limits how many of some items a plan has. `number` names that total."""

    number: int
    items: Ints
    lower: float
    upper: float


@dataclass(frozen=True, slots=True)
class Subproblem:
    """A node's subproblem: the plans that add duties made of `allowed` items to the `fixed` ones."""

    objective: Objective
    fixed: Solution
    allowed: Flags
    linked_delays: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    branches: tuple[Branch, ...] = ()
    cuts: Cuts | None = None

    def linking(self, items: Ints) -> "Subproblem":
        return replace(
            self, linked_delays=np.union1d(self.linked_delays, delays_to_link(self.fixed.net, items))
        )


class Master:
    """If `strict`, the allowance and every row are hard. Otherwise they have penalised slack variables."""

    def __init__(self, subproblem: Subproblem, strict: bool = False) -> None:
        self.subproblem = subproblem
        self.net = net = subproblem.fixed.net
        objective, fixed = subproblem.objective, subproblem.fixed
        self.is_open = subproblem.allowed & fixed.open_items()
        is_kept = np.zeros(len(net.legs), bool)
        is_kept[net.copy_leg[net.copies_among(self.is_open)]] = True
        linked_delays = subproblem.linked_delays
        if net.has_holds:
            is_live = np.bincount(net.trip, is_kept) > 0
            linked_delays = np.union1d(linked_delays, delays_to_link(net, fixed.copies))
            linked_delays = linked_delays[is_live[linked_delays // BY_CITY]]
            is_kept[linked_legs(net, linked_delays)[1]] = True
        if net.has_groups:
            is_kept |= (np.bincount(net.group, is_kept, len(is_kept)) > 0)[net.group] & ~fixed.is_complete
        #: The legs that may stay uncovered. Each group of them has one variable for that.
        self.to_cover = to_cover = np.flatnonzero(is_kept & ~fixed.is_complete)
        lost = fixed.uncovered - len(to_cover)

        rows = Rows(None if strict else 2 * objective.penalty)
        penalty = 0.0 if strict and objective.allowance is not None else objective.penalty
        uncovered = np.full(len(net.legs), -1)
        groups, group_of, sizes = np.unique(net.group[to_cover], return_inverse=True, return_counts=True)
        # Leaving a leg that a fixed duty is aboard would undo that duty too.
        is_begun = np.bincount(group_of, fixed.has_crew[to_cover], len(groups)) > 0
        cost = penalty * sizes * (1 + 2 * is_begun) + objective.weight * net.refund
        uncovered[to_cover] = rows.variables(Kind.UNCOVERED, groups, cost, integer=True)[group_of]
        self._add_legs(rows, np.flatnonzero(is_kept), uncovered, strict)
        self._add_pools(rows)
        if len(linked_delays):
            add_hold_rows(rows, net, linked_delays, uncovered, objective.weight)
        if objective.allowance is not None and (strict or objective.allowance):
            spare = objective.allowance - lost
            row = rows.add(Kind.ALLOWANCE, np.zeros(1, np.int64), spare, spare if strict else math.inf)
            rows.terms.add(row, uncovered[to_cover])
            rows.terms.add(row, rows.variables(Kind.ALLOWANCE, np.zeros(1, np.int64), penalty, max(0, spare)))
        for branch in subproblem.branches:
            row = rows.add(Kind.TOTAL, np.array([branch.number]), branch.lower, branch.upper)
            rows.items.add(row, branch.items)
            for kind, limit in ((Kind.SHORT, branch.lower), (Kind.OVER, branch.upper)):
                if math.isfinite(limit):
                    rows.soften(kind, row, 2 * len(net.legs) * (1 + net.max_riders))

        self._cuts = (subproblem.cuts or Cuts.none(net)).among((uncovered >= 0) & ~fixed.is_covered)
        self._add_cuts(rows, uncovered)

        self.row_keys, self.variable_keys = rows.row_keys, rows.variable_keys
        self._by_item = rows.items.matrix(len(rows.row_keys), net.items)
        offset = objective.weight * (fixed.cost - net.refund * len(to_cover)) + penalty * (
            lost - (objective.allowance or 0)
        )
        offset -= objective.weight * net.excess_price * fixed.excess
        if len(linked_delays):
            last_legs = net.first_leg_of_trip[np.unique(linked_delays // BY_CITY) + 1] - 1
            offset -= objective.weight * net.rules.cost_hold_minute * int(fixed.least_delay[last_legs].sum())
        bare, given = rows.builder.program(), self._by_item @ fixed.used
        #: The program with no duties.
        self.bare = replace(bare, lower=bare.lower - given, upper=bare.upper - given, offset=offset)

    def _add_legs(self, rows: Rows, legs: Ints, uncovered: Ints, strict: bool) -> None:
        net, room = self.net, self.subproblem.fixed.room

        def add(kind: Kind, legs: Ints, first_slot: int, first_item: int, lower: Floats | float) -> Ints:
            added = rows.add(kind, legs, lower, net.slot_size[first_slot + legs])
            of, copies = spread(net.first_copy_of_leg[legs], net.first_copy_of_leg[legs + 1])
            rows.items.add(added[of], first_item + copies)
            to_cover = uncovered[legs] >= 0
            takes = room[first_slot + legs[to_cover]] if kind is Kind.SEATS else 1
            rows.terms.add(added[to_cover], uncovered[legs[to_cover]], takes)
            return added

        wheels, seats = legs[room[legs] > 0], legs[room[len(net.legs) + legs] > 0]
        wheel_rows = add(Kind.COVER, wheels, 0, 0, np.where(uncovered[wheels] >= 0, 1.0, -math.inf))
        seat_rows = add(Kind.SEATS, seats, len(net.legs), net.first_deadhead, -math.inf)
        if net.roles == 3:
            seconds = legs[room[2 * len(net.legs) + legs] > 0]
            add(Kind.SECOND, seconds, 2 * len(net.legs), net.first_second, 1.0)
        if not strict:
            # A spare driver may count as a rider. That hardly weakens the bound, and steadies the duals.
            both, wheel, seat = np.intersect1d(wheels, seats, True, True)
            cost = self.subproblem.objective.weight * (net.ride_cost + net.rules.cost_step_down)
            spare = rows.variables(Kind.SEATS, both, cost, net.max_riders)
            rows.terms.add(wheel_rows[wheel], spare, -1.0)
            rows.terms.add(seat_rows[seat], spare)

    def _add_pools(self, rows: Rows) -> None:
        net, objective, room = self.net, self.subproblem.objective, self.subproblem.fixed.pool_room
        least = np.where(net.must_work & (room > 0), net.pool_size, -math.inf)
        pools = rows.add(Kind.POOL, np.arange(len(room)), least, net.pool_size)
        rows.items.add(pools[net.end_pool], np.arange(net.first_end, net.items))
        if len(due := np.flatnonzero(least > 0)):
            unmet = rows.variables(
                Kind.UNMET, due, objective.penalty * net.unmet_weight, room[due], integer=True
            )
            rows.terms.add(pools[due], unmet)
        if len(net.capacities):
            numbers, use = np.arange(len(net.capacities)), net.capacity_use.tocoo()
            limits = rows.add(Kind.CAPACITY, numbers, upper=net.capacities)
            rows.items.add(limits[use.row], net.first_end + use.col, use.data)
            price, most = objective.weight * net.excess_price, net.endings * net.most_drivers
            rows.terms.add(limits, rows.variables(Kind.CAPACITY, numbers, price, most), -1.0)

    def _add_cuts(self, rows: Rows, uncovered: Ints) -> None:
        """They are the last rows. Each leg driven counts for one here, and `program` takes off the excess."""
        net, weights = self.net, self._cuts.weights
        if len(self._cuts):
            added = np.repeat(rows.add(Kind.CUT, self._cuts.keys, self._cuts.needs), np.diff(weights.indptr))
            of, copies = spread(
                net.first_copy_of_leg[weights.indices], net.first_copy_of_leg[weights.indices + 1]
            )
            rows.items.add(added[of], copies)
            rows.terms.add(added, uncovered[weights.indices])

    def admits(self, duties: Duties) -> Flags:
        return ~duties.sums(~self.is_open)

    def program(self, duties: Duties, integer: bool = False) -> Program:
        """The duties are its last variables."""
        bare, count = self.bare, len(duties)
        assert bare.integer is not None
        most = 1 + self.net.max_riders if integer else math.inf
        if not self.net.is_own.all():
            most = max(most, self.net.most_drivers)
        columns = self._by_item @ duties.matrix(self.net)
        if len(self._cuts):
            over = self._cuts.overcounts(self.net, duties)
            columns -= csc_array(
                (over.data, over.indices + len(bare.lower) - len(self._cuts), over.indptr), columns.shape
            )
        return replace(
            bare,
            matrix=csc_array(hstack([bare.matrix, columns], format="csc")),
            costs=np.concatenate([bare.costs, self.subproblem.objective.weight * duties.costs]),
            variable_upper=np.concatenate([bare.variable_upper, np.full(count, most)]),
            integer=np.concatenate([bare.integer, np.ones(count, bool)]) if integer else None,
        )

    def sign_feasible(self, duals: Floats) -> Floats:
        """The duals, with 0 for any whose sign would make the dual objective infinite."""
        return np.where(np.isfinite(np.where(duals > 0, self.bare.lower, self.bare.upper)), duals, 0.0)

    def pricing_duals(self, duals: Floats) -> PricingDuals:
        cut_duals = duals[len(duals) - len(self._cuts) :]
        return PricingDuals(
            self.net, self.subproblem.objective.weight, duals @ self._by_item, self._cuts, cut_duals
        )

    def dual_objective(self, duals: Floats) -> float:
        """The Lagrangian bound is this less `pricing_gap`, for any sign-feasible duals."""
        bare = self.bare
        sides = np.where(duals > 0, bare.lower, np.where(duals < 0, bare.upper, 0.0))
        reduced = np.minimum(bare.costs - duals @ bare.matrix, 0.0)
        return float(bare.offset + duals @ sides + reduced @ bare.variable_upper)

    def pricing_gap(self, lower_bounds: Floats) -> float:
        """The most that a plan's columns can save, given lower bounds on the reduced costs by first leg."""
        net, fixed = self.net, self.subproblem.fixed
        room = fixed.room[: net.first_pool_slot].reshape(net.roles, -1).sum(axis=0)
        if not net.is_own.all():
            # Any number may start with another operator, but no more duties than there are drivers.
            order = np.argsort(lower_bounds, kind="stable")
            room[order] = np.diff(np.minimum(np.cumsum(room[order]), fixed.pool_room.sum()), prepend=0)
        return -float(room @ lower_bounds)

"""The master program: choose duties so that every leg has a driver and no pool or coach is overfull."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.sparse import csc_array, hstack

from relay_planner.solver.arrays import Flags, Floats, Ints, spread
from relay_planner.solver.backends.program import Program
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.cuts import Cuts
from relay_planner.solver.duties.holds import add_hold_rows, watched_legs, watches_for
from relay_planner.solver.duties.network import BY_CITY, Network
from relay_planner.solver.duties.rows import Kind, Rows
from relay_planner.solver.duties.valuation import Valuation
from relay_planner.solver.result import COST_TOLERANCE

_LEAST_SAVING = 0.8 * COST_TOLERANCE
#: Well above the rounding errors in a bound.
_MARGIN = 1e-3
#: An uncovered leg first costs this many dear duties, so that covering one comes before any saving.
PRICE_FACTOR = 4.0


@dataclass(frozen=True, slots=True)
class Goal:
    """Least `weight * cost + price * uncovered legs`, counting only those beyond the `allowance`.

    Unmet drivers count as uncovered legs, by their weight, and have no allowance.
    """

    weight: float
    price: float
    allowance: int | None = None

    def value(self, crewing: Crewing) -> float:
        return self.weight * crewing.cost + self.price * (
            crewing.shortfall - min(crewing.uncovered, self.allowance or 0)
        )

    def unit(self, net: Network) -> float:
        """About what one duty is worth, to measure tolerances by."""
        return self.weight * net.cost_scale or self.price

    def cutoff(self, best: Crewing) -> float:
        """A plan that is better than `best` is worth less than this."""
        step = max(best.net.cost_step, _LEAST_SAVING) if self.weight else self.price
        return self.value(best) - step + _MARGIN


COVERAGE = Goal(weight=0.0, price=1.0)


@dataclass(frozen=True, slots=True)
class Branch:
    """Limits how many of some items a plan has. `number` names that total."""

    number: int
    items: Ints
    lower: float
    upper: float


@dataclass(frozen=True, slots=True)
class Scope:
    """A part of the search: the plans that add duties made of `allowed` items to the `fixed` ones."""

    goal: Goal
    fixed: Crewing
    allowed: Flags
    watches: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    branches: tuple[Branch, ...] = ()
    cuts: Cuts | None = None

    def watching(self, items: Ints) -> "Scope":
        return replace(self, watches=np.union1d(self.watches, watches_for(self.fixed.net, items)))


class Master:
    """If `strict`, the allowance and every row hold outright. Otherwise they give way at the goal's price."""

    def __init__(self, scope: Scope, strict: bool = False) -> None:
        self.scope = scope
        self.net = net = scope.fixed.net
        goal, fixed = scope.goal, scope.fixed
        self.is_open = scope.allowed & fixed.open_items()
        is_kept = np.zeros(len(net.legs), bool)
        is_kept[net.run_leg[net.runs_among(self.is_open)]] = True
        watches = scope.watches
        if net.has_holds:
            is_live = np.bincount(net.trip, is_kept) > 0
            watches = np.union1d(watches, watches_for(net, fixed.runs))
            watches = watches[is_live[watches // BY_CITY]]
            is_kept[watched_legs(net, watches)[1]] = True
        self.needy = needy = np.flatnonzero(is_kept & ~fixed.is_covered)
        lost = fixed.uncovered - len(needy)

        rows = Rows(None if strict else 2 * goal.price)
        price = 0.0 if strict and goal.allowance is not None else goal.price
        uncovered = np.full(len(net.legs), -1)
        # Leaving a leg that a fixed duty rides would undo that duty too.
        cost = price * (1 + 2 * fixed.has_riders[needy]) + goal.weight * net.refund
        uncovered[needy] = rows.variables(Kind.UNCOVERED, needy, cost, whole=True)
        self._add_legs(rows, np.flatnonzero(is_kept), uncovered, strict)
        self._add_pools(rows)
        if len(watches):
            add_hold_rows(rows, net, watches, uncovered, goal.weight)
        if goal.allowance is not None and (strict or goal.allowance):
            spare = goal.allowance - lost
            row = rows.add(Kind.ALLOWANCE, np.zeros(1, np.int64), spare, spare if strict else math.inf)
            rows.terms.add(row, uncovered[needy])
            rows.terms.add(row, rows.variables(Kind.ALLOWANCE, np.zeros(1, np.int64), price, max(0, spare)))
        for branch in scope.branches:
            row = rows.add(Kind.TOTAL, np.array([branch.number]), branch.lower, branch.upper)
            rows.items.add(row, branch.items)
            for kind, limit in ((Kind.SHORT, branch.lower), (Kind.OVER, branch.upper)):
                if math.isfinite(limit):
                    rows.soften(kind, row, 2 * len(net.legs) * (1 + net.max_riders))

        self._cuts = (scope.cuts or Cuts.none(net)).among(uncovered >= 0)
        self._add_cuts(rows, uncovered)

        self.row_keys, self.variable_keys = rows.row_keys, rows.variable_keys
        self._by_item = rows.items.matrix(len(rows.row_keys), net.items)
        offset = goal.weight * (fixed.cost - net.refund * len(needy)) + price * (lost - (goal.allowance or 0))
        offset -= goal.weight * net.steering.need_price * fixed.lacking
        if len(watches):
            last_legs = net.first_leg_of_trip[np.unique(watches // BY_CITY) + 1] - 1
            offset -= goal.weight * net.rules.cost_hold_minute * int(fixed.least_delay[last_legs].sum())
        bare, given = rows.builder.program(), self._by_item @ fixed.used
        #: The program with no duties.
        self.bare = replace(bare, lower=bare.lower - given, upper=bare.upper - given, offset=offset)

    def _add_legs(self, rows: Rows, legs: Ints, uncovered: Ints, strict: bool) -> None:
        net, room = self.net, self.scope.fixed.room

        def add(kind: Kind, legs: Ints, first_slot: int, first_item: int, lower: Floats | float) -> Ints:
            added = rows.add(kind, legs, lower, net.slot_size[first_slot + legs])
            of, runs = spread(net.first_run_of_leg[legs], net.first_run_of_leg[legs + 1])
            rows.items.add(added[of], first_item + runs)
            needy = uncovered[legs] >= 0
            takes = room[first_slot + legs[needy]] if kind is Kind.SEATS else 1
            rows.terms.add(added[needy], uncovered[legs[needy]], takes)
            return added

        wheels, seats = legs[room[legs] > 0], legs[room[len(net.legs) + legs] > 0]
        wheel_rows = add(Kind.WHEEL, wheels, 0, 0, np.where(uncovered[wheels] >= 0, 1.0, -math.inf))
        seat_rows = add(Kind.SEATS, seats, len(net.legs), net.first_ride, -math.inf)
        if not strict:
            # A second driver may count as a rider. That hardly weakens the bound, and steadies the duals.
            both, wheel, seat = np.intersect1d(wheels, seats, True, True)
            cost = self.scope.goal.weight * (net.rules.cost_ride + net.rules.cost_step_down)
            spare = rows.variables(Kind.SEATS, both, cost, net.max_riders)
            rows.terms.add(wheel_rows[wheel], spare, -1.0)
            rows.terms.add(seat_rows[seat], spare)

    def _add_pools(self, rows: Rows) -> None:
        net, goal, room = self.net, self.scope.goal, self.scope.fixed.pool_room
        least = np.where(net.must_work & (room > 0), net.pool_size, -math.inf)
        pools = rows.add(Kind.POOL, np.arange(len(room)), least, net.pool_size)
        rows.items.add(pools[net.end_pool], np.arange(net.first_end, net.items))
        if len(due := np.flatnonzero(least > 0)):
            unmet = rows.variables(Kind.UNMET, due, goal.price * net.unmet_weight, room[due], whole=True)
            rows.terms.add(pools[due], unmet)
        if len(net.lacks):
            numbers, supply = np.arange(len(net.lacks)), net.supply.tocoo()
            needs = rows.add(Kind.NEED, numbers, net.lacks)
            rows.items.add(needs[supply.row], net.first_end + supply.col, supply.data)
            most = np.maximum(0, net.lacks + net.pool_size.sum())
            rows.terms.add(
                needs, rows.variables(Kind.NEED, numbers, goal.weight * net.steering.need_price, most)
            )

    def _add_cuts(self, rows: Rows, uncovered: Ints) -> None:
        """They are the last rows. Each leg driven counts for one here, and `program` takes off the excess."""
        net, weights = self.net, self._cuts.weights
        if len(self._cuts):
            added = np.repeat(rows.add(Kind.CUT, self._cuts.keys, self._cuts.needs), np.diff(weights.indptr))
            of, runs = spread(
                net.first_run_of_leg[weights.indices], net.first_run_of_leg[weights.indices + 1]
            )
            rows.items.add(added[of], runs)
            rows.terms.add(added, uncovered[weights.indices])

    def admits(self, duties: Duties) -> Flags:
        return ~duties.sums(~self.is_open)

    def program(self, duties: Duties, whole: bool = False) -> Program:
        """The duties are its last variables."""
        bare, count = self.bare, len(duties)
        assert bare.whole is not None
        most = 1 + self.net.max_riders if whole else math.inf
        columns = self._by_item @ duties.matrix(self.net)
        if len(self._cuts):
            over = self._cuts.overcounts(self.net, duties)
            columns -= csc_array(
                (over.data, over.indices + len(bare.lower) - len(self._cuts), over.indptr), columns.shape
            )
        return replace(
            bare,
            matrix=csc_array(hstack([bare.matrix, columns], format="csc")),
            costs=np.concatenate([bare.costs, self.scope.goal.weight * duties.costs]),
            ceilings=np.concatenate([bare.ceilings, np.full(count, most)]),
            whole=np.concatenate([bare.whole, np.ones(count, bool)]) if whole else None,
        )

    def usable(self, duals: Floats) -> Floats:
        """The duals, with 0 for any whose sign has no limit to lean on."""
        return np.where(np.isfinite(np.where(duals > 0, self.bare.lower, self.bare.upper)), duals, 0.0)

    def valuation(self, duals: Floats) -> Valuation:
        cut_duals = duals[len(duals) - len(self._cuts) :]
        return Valuation(self.net, self.scope.goal.weight, duals @ self._by_item, self._cuts, cut_duals)

    def dual_value(self, duals: Floats) -> float:
        """Less what is `missing`, no plan in the scope is worth less. That holds for any usable duals."""
        bare = self.bare
        sides = np.where(duals > 0, bare.lower, np.where(duals < 0, bare.upper, 0.0))
        reduced = np.minimum(bare.costs - duals @ bare.matrix, 0.0)
        return float(bare.offset + duals @ sides + reduced @ bare.ceilings)

    def missing(self, floors: Floats) -> float:
        """The most that a plan's duties can save, given floors under the reduced costs by first leg."""
        count, room = len(self.net.legs), self.scope.fixed.room
        return -float((room[:count] + room[count : 2 * count]) @ floors)

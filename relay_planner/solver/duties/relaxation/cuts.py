"""Rank-1 Chvátal-Gomory cuts on the covering rows of a few legs.

Give some legs integer weights w below a divisor d. With x for the columns and u for the uncovered legs,
sum(ceil(w of the legs that the duty drives / d) * x) + sum(u) >= ceil(sum(w) / d).
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array, csr_array, vstack

from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.kernels.records import CutDuals
from relay_planner.solver.kernels.separation import MOST_LEGS, separate

_NONE = np.zeros(0, np.int64)
_NO_DUALS = CutDuals(_NONE, _NONE, _NONE, _NONE, np.zeros(0), _NONE)
#: Each leg starts one search for each of these divisors.
_DIVISORS = (2, 2, 3, 4, 5)
#: A cut must be violated by this much. One round adds at most so many on a leg, and so many for each leg.
_LEAST_SHORTFALL, _MOST_ON_A_LEG, _MOST_PER_LEG = 0.1, 2, 0.2


@dataclass(frozen=True, slots=True)
class Cuts:
    #: By cut and leg.
    weights: csr_array
    divisors: Ints
    keys: Ints

    @staticmethod
    def none(net: Network) -> "Cuts":
        return Cuts(csr_array((0, len(net.legs)), dtype=np.int64), _NONE, _NONE)

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, chosen: Flags | Ints) -> "Cuts":
        return Cuts(self.weights[chosen], self.divisors[chosen], self.keys[chosen])

    def __add__(self, other: "Cuts") -> "Cuts":
        weights = csr_array(vstack([self.weights, other.weights]))
        return Cuts(weights, np.append(self.divisors, other.divisors), np.append(self.keys, other.keys))

    @property
    def needs(self) -> Ints:
        return -(-self.weights.sum(axis=1) // self.divisors)

    def among(self, is_to_cover: Flags) -> "Cuts":
        """The same cuts on only these legs, less those that then say nothing."""
        if not len(self):
            return self
        weights = self.weights.copy()
        weights.data *= is_to_cover[weights.indices]
        weights.eliminate_zeros()
        says = (np.diff(weights.indptr) > 2) & (weights.sum(axis=1) % self.divisors > 0)
        return Cuts(weights, self.divisors, self.keys)[says]

    def _remainders(self) -> csr_array:
        remainders = self.weights.copy()
        remainders.data = np.repeat(self.divisors, np.diff(remainders.indptr)) - remainders.data
        return remainders

    def overcounts(self, net: Network, duties: Duties) -> csc_array:
        """By cut and duty: how much less the duty counts for than one for each of the legs that it drives."""
        sums = csc_array((duties.legs(net, driven=True) @ self._remainders().T).T)
        sums.data //= self.divisors[sums.indices]
        sums.eliminate_zeros()
        return sums

    def for_pricing(self, net: Network, duals: Floats) -> CutDuals:
        """What the pricing kernel needs to charge each overcount its cut's dual."""
        if not (duals > 0).any():
            return _NO_DUALS
        binding = self[duals > 0]
        by_copy = csr_array(binding._remainders().T)[net.copy_leg]
        until = np.zeros(len(binding), np.int64)
        times = net.departure[net.copy_leg] + net.copy_delay
        np.maximum.at(until, by_copy.indices, np.repeat(times, np.diff(by_copy.indptr)))
        first, cut = by_copy.indptr.astype(np.int64), by_copy.indices.astype(np.int64)
        return CutDuals(first, cut, by_copy.data, binding.divisors, duals[duals > 0], until)


def find_cuts(context: Context, duties: Duties, amounts: Floats, known: Cuts) -> Cuts:
    """Separation: the cuts that these column values violate most, spread over the legs."""
    net, random = context.net, context.random
    is_used = amounts > 1e-3
    by_duty, amounts = duties[is_used].legs(net, driven=True), amounts[is_used]
    covered = amounts @ by_duty
    is_worth = (covered > 0.95) & (covered < 1.5) & ((amounts < 0.95) @ by_duty > 1)
    # Legs that the same duties drive are one leg to a cut.
    likeness = random.random(len(amounts)) @ by_duty
    shuffled = random.permutation(np.flatnonzero(is_worth))
    legs = shuffled[np.unique(likeness[shuffled], return_index=True)[1]]
    if len(legs) < 3:
        return Cuts.none(net)
    by_duty = csr_array(by_duty[:, legs])
    by_leg = csc_array(by_duty)
    divisors = np.repeat(_DIVISORS, len(legs))
    seeds = np.column_stack(
        [np.resize(np.arange(len(legs)), len(divisors)), random.integers(1, divisors), divisors]
    )
    first_duty, leg_duties, first_leg, duty_legs = (
        part.astype(np.int64) for part in (by_leg.indptr, by_leg.indices, by_duty.indptr, by_duty.indices)
    )
    noise = random.uniform(0, 0.1, 10007)
    members, weights, shortfalls = context.kernels.run(
        separate, first_duty, leg_duties, first_leg, duty_legs, amounts, seeds.ravel(), noise
    )
    context.work += 0.005 + 3e-5 * len(seeds)

    members, weights = legs[members].reshape(-1, MOST_LEGS), weights.reshape(-1, MOST_LEGS)
    keys = ((net.item_key[members] * weights).sum(axis=1) + divisors) % (1 << 57)
    taken, load, seen = list[int](), np.zeros(len(net.legs)), set(known.keys.tolist())
    order = np.argsort(-shortfalls / np.sqrt(np.maximum(1, np.count_nonzero(weights, axis=1))), kind="stable")
    for cut in order[shortfalls[order] > _LEAST_SHORTFALL].tolist():
        own = members[cut, weights[cut] > 0]
        if (
            keys[cut] not in seen
            and load[own].max() < _MOST_ON_A_LEG
            and len(taken) < _MOST_PER_LEG * len(net.legs)
        ):
            taken.append(cut)
            seen.add(keys[cut])
            load[own] += 1
    rows = np.repeat(np.arange(len(taken)), MOST_LEGS)
    matrix = csr_array((weights[taken].ravel(), (rows, members[taken].ravel())), (len(taken), len(net.legs)))
    matrix.eliminate_zeros()
    return Cuts(matrix, divisors[taken], keys[taken])

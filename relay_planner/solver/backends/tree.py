"""Branch and bound over HiGHS's simplex, for a program whose variables and rows all take integer values.

It uses reliability branching, plunging and reduced-cost fixing. HiGHS's own search branches on single
variables, and needs many times as long on enumerated columns as one that also branches on rows. This one can
also pause, and go on later with a better cutoff.
"""

import heapq
import math
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np

from relay_planner.language import tr
from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.backends.highs import load
from relay_planner.solver.backends.program import Program

#: A place's pseudocosts are reliable after so many tries of each side. At a node, strong branching tries at
#: most so many places, each with so many pivots, and ends after so many that are no better.
_RELIABLE, _TRIED, _PIVOTS, _PATIENCE = 2, 12, 40, 6
#: Until it has been tried, a row is thought so many times as good to branch on as a variable.
_ROW_FAVOUR = 5
_STATUS = highspy.HighsModelStatus
_WHOLE = 1e-6


@dataclass(frozen=True, slots=True, order=True)
class _Node:
    bound: float
    number: int
    #: Each is a place and its new limits. The places are the variables, then the rows.
    limits: tuple[tuple[int, float, float], ...] = field(compare=False)
    #: The variables that reduced-cost fixing has set to their lower bounds, as packed bits.
    ruled_out: Any = field(compare=False)
    #: For the pseudocosts: the branch's side, how far it moved the value, and the parent's objective.
    last_branch: tuple[int, float, float] | None = field(default=None, compare=False)


class Tree:
    """One thread at a time may use it."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._width = width = len(program.costs)
        self._highs = load(program, {"presolve": "off"})
        self._lower = np.concatenate([np.zeros(width), program.lower])
        self._upper = np.concatenate([program.variable_upper, program.upper])
        self._set = self._lower.copy(), self._upper.copy()
        self._open = [_Node(-math.inf, 0, (), np.packbits(np.zeros(width, bool)))]
        self._pseudocosts, self._tries = np.zeros((2, len(self._lower))), np.zeros((2, len(self._lower)))
        self._made = 0
        #: Roughly the seconds used, counted from the steps taken.
        self.work = 0.0

    @property
    def bound(self) -> float:
        """No solution that is not yet found, and is below the cutoffs given, is lower than this."""
        return self._open[0].bound if self._open else math.inf

    def plunge(self, cutoff: float, seconds: float) -> Floats | None:
        """Takes the lowest node and follows its better children. Returns any solution below `cutoff`."""
        node = heapq.heappop(self._open)
        far = cutoff if node.number == 0 else node.bound + (cutoff - node.bound) / 2
        until = self.work + seconds
        while node.bound < cutoff:
            children, values = self._expand(node, cutoff)
            for child in children[1:]:
                heapq.heappush(self._open, child)
            if not children:
                return values
            node = children[0]
            if node.bound > far or self.work > until:
                heapq.heappush(self._open, node)
                break
        return None

    def _expand(self, node: _Node, cutoff: float) -> tuple[list[_Node], Floats | None]:
        width = self._width
        lower, upper = self._lower.copy(), self._upper.copy()
        ruled_out = np.unpackbits(node.ruled_out, count=width).astype(bool)
        for place, low, high in node.limits:
            lower[place], upper[place] = low, high
        upper[:width][ruled_out] = lower[:width][ruled_out]
        changed = np.flatnonzero((lower != self._set[0]) | (upper != self._set[1]))
        self._limit(changed, lower[changed], upper[changed])
        self._set = lower, upper
        value, _ = self._solve(cutoff, None)
        if node.last_branch:
            side, distance, before = node.last_branch
            self._update_pseudocost(node.limits[-1][0], side, (min(value, cutoff) - before) / distance)
        if value >= cutoff:
            return [], None
        found = self._highs.getSolution()
        values = np.array(found.col_value + found.row_value)
        parts = values - np.floor(values)
        places = np.flatnonzero((parts > _WHOLE) & (parts < 1 - _WHOLE))
        if not len(places) or places[0] >= width:
            return [], values[:width]
        ruled_out |= (np.array(found.col_dual) >= cutoff - value) & (values[:width] < _WHOLE)
        place, bounds = self._choose(places, values, value, cutoff)
        children = []
        for side, limits in enumerate(self._sides(place, values[place])):
            self._made += 1
            last_branch = side, abs(side - parts[place]), value
            bound = max(node.bound, value, bounds[side])
            children.append(
                _Node(
                    bound, -self._made, (*node.limits, (place, *limits)), np.packbits(ruled_out), last_branch
                )
            )
        return sorted(child for child in children if child.bound < cutoff), None

    def _sides(self, place: int, value: float) -> list[tuple[float, float]]:
        return [(self._set[0][place], math.floor(value)), (math.ceil(value), self._set[1][place])]

    def _choose(self, places: Ints, values: Floats, value: float, cutoff: float) -> tuple[int, list[float]]:
        """Reliability branching: the place with the largest product of its two sides' gains."""
        parts = values[places] % 1
        distances = np.array([parts, 1 - parts])
        tries = self._tries[:, places]
        usual = (self._pseudocosts.sum() + 1e-3) / (self._tries.sum() + 1e-3)
        prior = usual * np.where(places < self._width, 1.5 / _ROW_FAVOUR, 1.5)
        guesses = np.where(tries > 0, self._pseudocosts[:, places] / np.maximum(tries, 1), prior) * distances
        scores = np.maximum(guesses, 1e-2).prod(axis=0)
        best, best_score, idle, tried = -1, -1.0, 0, 0
        basis = self._highs.getBasis()
        for index in np.argsort(-scores, kind="stable").tolist():
            place, score, bounds = int(places[index]), scores[index], [-math.inf] * 2
            if tries[:, index].min() < _RELIABLE and tried < _TRIED:
                tried, score = tried + 1, 1.0
                for side, (low, high) in enumerate(self._sides(place, values[place])):
                    self._limit(places[[index]], np.array([low]), np.array([high]))
                    guess, bounds[side] = self._solve(cutoff, _PIVOTS)
                    score *= max(guess - value, 1e-2)
                    self._highs.setBasis(basis)
                    self._update_pseudocost(
                        place, side, (min(guess, cutoff) - value) / distances[side, index]
                    )
                self._limit(places[[index]], self._set[0][[place]], self._set[1][[place]])
                if max(bounds) >= cutoff:
                    return place, bounds
            idle += 1
            if score > best_score:
                best, best_score, idle = place, score, 0
            if idle >= _PATIENCE:
                break
        return best, [-math.inf] * 2

    def _update_pseudocost(self, place: int, side: int, gain: float) -> None:
        self._pseudocosts[side, place] += max(gain, 0.0)
        self._tries[side, place] += 1

    def _limit(self, places: Ints, lower: Floats, upper: Floats) -> None:
        split = int(np.searchsorted(places, self._width))
        if split:
            self._highs.changeColsBounds(split, places[:split].astype(np.int32), lower[:split], upper[:split])
        for place, low, high in zip(places[split:], lower[split:], upper[split:], strict=True):
            self._highs.changeRowBounds(int(place - self._width), low, high)

    def _solve(self, cutoff: float, pivots: int | None) -> tuple[float, float]:
        """The objective reached, and a bound. With no limit on the pivots they are the same."""
        highs, size = self._highs, self._program.matrix.nnz
        highs.setOptionValue("objective_bound", float(cutoff))
        highs.setOptionValue("simplex_iteration_limit", pivots or highspy.kHighsIInf)
        for _ in range(2):
            highs.run()
            status, info = highs.getModelStatus(), highs.getInfo()
            self.work += 3e-4 + 4e-8 * size + info.simplex_iteration_count * (2e-5 + 2e-9 * size)
            if status in (_STATUS.kInfeasible, _STATUS.kObjectiveBound):
                return math.inf, math.inf
            if status == _STATUS.kOptimal:
                return info.objective_function_value, info.objective_function_value
            if pivots:
                return info.objective_function_value, -math.inf
            # A basis that has gone bad is cured by starting afresh.
            highs.clearSolver()
        raise ArithmeticError(tr("HiGHS could not solve a linear program: {status}", status=status.name))

"""A linear or integer program, and what a solver says about it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array

from relay_planner.solver.arrays import Flags, Floats, Ints

#: A search ends when its bound is this close to its best solution.
ABSOLUTE_GAP = 0.002


@dataclass(frozen=True, slots=True)
class Program:
    """Minimise `offset + costs @ x` with `lower <= matrix @ x <= upper` and `0 <= x <= variable_upper`."""

    matrix: csc_array
    costs: Floats
    variable_upper: Floats
    lower: Floats
    upper: Floats
    offset: float = 0.0
    #: Which variables must be integers. None makes it a linear program.
    integer: Flags | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    seed: int = 0
    threads: int = 1
    gap: float = 0.0
    nodes: int | None = None
    #: In an integer program, only a solution below this is of interest. The bound is at most this.
    cutoff: float = math.inf
    #: One of many small programs, which may run to its end after a request to stop.
    uninterruptible: bool = False
    #: Told each new solution, or None, with the bound so far.
    on_progress: Callable[[Floats | None, float], None] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class ProgramResult:
    """`values` is None where nothing was found. `bound` is infinite for a program with no solution."""

    values: Floats | None
    duals: Floats | None = None
    bound: float
    #: Whether the solver ended by itself, before any limit.
    finished: bool
    pivots: int


class Entries:
    """The entries of a sparse matrix, gathered block by block."""

    def __init__(self) -> None:
        none = np.zeros(0, np.int64)
        self._blocks: list[tuple[Ints, Ints, Floats]] = [(none, none, np.zeros(0))]

    def add(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        row, column, value = np.broadcast_arrays(rows, columns, values)
        self._blocks.append((row.ravel(), column.ravel(), value.ravel()))

    def matrix(self, height: int, width: int) -> csc_array:
        rows, columns, values = (np.concatenate(part) for part in zip(*self._blocks, strict=True))
        return csc_array((values, (rows, columns)), shape=(height, width))


class Builder:
    """Numbers a program's rows and variables as they are added."""

    def __init__(self) -> None:
        self.entries = Entries()
        self.height = self.width = 0
        self._rows: list[tuple[Floats, Floats]] = [(np.zeros(0), np.zeros(0))]
        self._variables: list[tuple[Floats, Floats, Flags]] = [(np.zeros(0), np.zeros(0), np.zeros(0, bool))]

    def rows(self, count: int, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf) -> Ints:
        self._rows.append((np.full(count, lower, float), np.full(count, upper, float)))
        self.height += count
        return np.arange(self.height - count, self.height)

    def variables(self, count: int, cost: ArrayLike, upper: ArrayLike = 1.0, integer: bool = True) -> Ints:
        self._variables.append(
            (np.full(count, cost, float), np.full(count, upper, float), np.full(count, integer))
        )
        self.width += count
        return np.arange(self.width - count, self.width)

    def program(self) -> Program:
        lower, upper = (np.concatenate(part) for part in zip(*self._rows, strict=True))
        costs, variable_upper, integer = (np.concatenate(part) for part in zip(*self._variables, strict=True))
        return Program(
            self.entries.matrix(self.height, self.width), costs, variable_upper, lower, upper, integer=integer
        )

"""Builds a program whose rows speak of items, and whose rows and variables keep their keys as it changes."""

import math
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.backends.program import Builder, Entries


class Kind(IntEnum):
    """Of row or variable. A key is a kind and a number."""

    COVER, SEATS, POOL, ALLOWANCE, TOTAL, CUT, UNCOVERED, SHORT, OVER = range(9)
    IS_LATE, LATE_DRIVER, EARLY_DRIVER, LATE_CREW, EARLY_CREW, STAYS_LATE, CAUSED = range(9, 16)
    UNMET, CAPACITY, SECOND, LATE_SECOND, EARLY_SECOND = range(16, 21)


_KINDS = 32


def keys_of(kind: Kind, numbers: Ints) -> Ints:
    return numbers * _KINDS + int(kind)


@dataclass(frozen=True, slots=True)
class Keyed:
    """Values by key, to carry over from one program to the next."""

    keys: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    values: Floats = field(default_factory=lambda: np.zeros(0))

    def at(self, keys: Ints) -> Floats:
        """0 for a key that is not there."""
        if not len(self.keys):
            return np.zeros(len(keys))
        order = np.argsort(self.keys, kind="stable")
        found = order[np.minimum(np.searchsorted(self.keys[order], keys), len(order) - 1)]
        return np.where(self.keys[found] == keys, self.values[found], 0.0)


class Rows:
    """`builder` holds the variables that are not duties, and `items` what each item adds to each row."""

    def __init__(self, slack_penalty: float | None) -> None:
        self.builder, self.items = Builder(), Entries()
        self.terms = self.builder.entries
        self.row_keys, self.variable_keys = np.zeros(0, np.int64), np.zeros(0, np.int64)
        self._slack_penalty = slack_penalty

    def add(
        self, kind: Kind, numbers: Ints, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf
    ) -> Ints:
        self.row_keys = np.concatenate([self.row_keys, keys_of(kind, numbers)])
        return self.builder.rows(len(numbers), lower, upper)

    def variables(
        self, kind: Kind, numbers: Ints, cost: ArrayLike, upper: ArrayLike = 1.0, integer: bool = False
    ) -> Ints:
        self.variable_keys = np.concatenate([self.variable_keys, keys_of(kind, numbers)])
        return self.builder.variables(len(numbers), cost, upper, integer)

    def soften(self, kind: Kind, rows: Ints, most: float) -> None:
        """Adds penalised slacks, SHORT or OVER, so that a restricted master is always feasible."""
        if self._slack_penalty is not None:
            slacks = self.variables(kind, self.row_keys[rows], self._slack_penalty, most)
            self.terms.add(rows, slacks, 1.0 if kind is Kind.SHORT else -1.0)

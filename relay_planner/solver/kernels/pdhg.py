"""Improves the solution of a linear program by a first-order method.

It is the primal-dual hybrid gradient method with diagonal steps, Halpern's anchor, reflection and restarts.
It starts from any point and each step is one pass over the matrix, which suits a program that keeps growing.
"""

import math

import numpy as np
from numpy.typing import NDArray

from relay_planner.solver.arrays import Floats
from relay_planner.solver.kernels.arithmetic import greater, lesser

_CHECK_EVERY = 16
#: Restart when the error has fallen this far, or this far and no further, or after this share of all steps.
_ENOUGH, _STALLED, _LONGEST = 0.2, 0.8, 0.36
#: The smoothing of the primal weight's update at a restart.
_TRUST = 0.3


def pdhg(
    starts: NDArray[np.uint32],
    rows: NDArray[np.uint32],
    entries: Floats,
    costs: Floats,
    variable_upper: Floats,
    lower: Floats,
    upper: Floats,
    values: Floats,
    duals: Floats,
    primal_weight: float,
    steps: int,
) -> float:
    """Updates `values` and `duals`, and returns a better `primal_weight`: the ratio of their sizes."""
    width, height = len(costs), len(lower)
    column_step, row_step = np.empty(width), np.zeros(height)
    for column in range(width):
        total = 0.0
        for entry in range(starts[column], starts[column + 1]):
            total += abs(entries[entry])
            row_step[rows[entry]] += abs(entries[entry])
        column_step[column] = 1 / max(total, 1.0)
    for row in range(height):
        row_step[row] = 1 / max(row_step[row], 1.0)
    x, y, x_anchor, y_anchor = values.copy(), duals.copy(), values.copy(), duals.copy()
    activity = np.zeros(height)
    age, first_error, last_error = 0, math.inf, math.inf
    for step in range(steps):
        pull = 1 / (age + 2)
        x_error = y_error = 0.0
        checking = age % _CHECK_EVERY == 0
        inverse_weight = 1 / primal_weight
        for column in range(width):
            low, high = starts[column], starts[column + 1]
            reduced = costs[column]
            for entry in range(low, high):
                reduced -= entries[entry] * y[rows[entry]]
            moved = lesser(
                greater(x[column] - column_step[column] * inverse_weight * reduced, 0.0),
                variable_upper[column],
            )
            reflected = 2 * moved - x[column]
            if reflected != 0:
                for entry in range(low, high):
                    activity[rows[entry]] += entries[entry] * reflected
            if checking:
                x_error += (moved - x[column]) ** 2 / column_step[column]
            values[column] = moved
            x[column] = reflected + pull * (x_anchor[column] - reflected)
        for row in range(height):
            size = row_step[row] * primal_weight
            moved = greater(y[row] + size * (lower[row] - activity[row]), 0.0)
            moved += lesser(y[row] + size * (upper[row] - activity[row]), 0.0)
            reflected = 2 * moved - y[row]
            if checking:
                y_error += (moved - y[row]) ** 2 / row_step[row]
            duals[row] = moved
            y[row] = reflected + pull * (y_anchor[row] - reflected)
            activity[row] = 0.0
        age += 1
        if not checking:
            continue
        error = math.sqrt(x_error * primal_weight + y_error / primal_weight)
        if error < 1e-9:
            break
        if age == 1:
            first_error = error
        elif (
            error <= _ENOUGH * first_error
            or last_error < error <= _STALLED * first_error
            or age >= max(_LONGEST * step, _LONGEST * steps)
        ):
            x_way = y_way = 0.0
            for column in range(width):
                x_way += (values[column] - x_anchor[column]) ** 2 / column_step[column]
                x[column] = x_anchor[column] = values[column]
            for row in range(height):
                y_way += (duals[row] - y_anchor[row]) ** 2 / row_step[row]
                y[row] = y_anchor[row] = duals[row]
            if x_way > 1e-12 and y_way > 1e-12:
                primal_weight *= min(max(math.sqrt(y_way / x_way) / primal_weight, 0.1), 10.0) ** _TRUST
            age = 0
        last_error = error
    return primal_weight

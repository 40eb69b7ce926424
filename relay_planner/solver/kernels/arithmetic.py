"""Small operations that compile to less than the built-in ones."""

import numpy as np


def signed(index: np.uint32) -> int:
    """For arithmetic. Compiled code keeps `int` of it unsigned, and then mixes it with others as a float."""
    return np.int64(index).item()


def lesser(one: float, other: float) -> float:
    """Compiled, `min` also tests for NaN, which no cost is."""
    return other if other < one else one


def greater(one: float, other: float) -> float:
    return other if other > one else one

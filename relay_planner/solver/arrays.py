"""The array types of the engines, and the one indexing trick that they all use."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.signedinteger[Any]]
#: Unsigned, which spares compiled code a test for negative numbers at each use.
Indexes = NDArray[np.uint32]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def spread(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every member of the ranges `starts[i]` to `stops[i]`: each one's `i`, and the member itself."""
    lengths = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(lengths) + lengths)[owners]

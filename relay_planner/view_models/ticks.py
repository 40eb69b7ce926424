"""The times that are marked along a clock."""

import math

from relay_planner.values.clock import DAY

_STEPS = (5, 10, 15, 30, 60, 120, 180, 240, 360, 720, DAY, 2 * DAY, 7 * DAY, 28 * DAY)


def round_times(first: float, last: float, scale: float, spacing: float) -> range:
    """Those from `first` to `last`, at least `spacing` pixels apart at `scale` pixels a minute."""
    step = next((step for step in _STEPS if step * scale >= spacing), _STEPS[-1])
    return range(math.ceil(first / step) * step, math.floor(last) + 1, step)

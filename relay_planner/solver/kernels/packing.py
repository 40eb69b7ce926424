"""Picks duties that fit together."""

import numpy as np

from relay_planner.solver.arrays import Flags, Ints


def pack(order: Ints, starts: Ints, slots: Ints, room: Ints) -> Flags:
    """Takes each duty in `order` for which there is still `room` in the slot of every one of its items."""
    taken = np.zeros(len(order), np.bool_)
    for rank in range(len(order)):
        low, high = starts[order[rank]], starts[order[rank] + 1]
        fits = True
        for entry in range(low, high):
            room[slots[entry]] -= 1
            fits = fits and room[slots[entry]] >= 0
        taken[rank] = fits
        if not fits:
            for entry in range(low, high):
                room[slots[entry]] += 1
    return taken

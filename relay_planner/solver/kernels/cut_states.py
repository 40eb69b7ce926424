"""A label's state for each cut. `cut_state` holds them by cut, for the label being extended.

Every label's states are also in `stored_states`, as pairs of cut and state that end with -1.
"""

from relay_planner.solver.arrays import Ints
from relay_planner.solver.kernels.records import CutDuals


def cut_penalty(cut_duals: CutDuals, cut_state: Ints, copy: int) -> float:
    penalty = 0.0
    for entry in range(cut_duals.first_of_copy[copy], cut_duals.first_of_copy[copy + 1]):
        cut = cut_duals.cut[entry]
        if cut_state[cut] + cut_duals.increment[entry] >= cut_duals.divisor[cut]:
            penalty += cut_duals.dual[cut]
    return penalty


def extend_cut_state(
    cut_duals: CutDuals, cut_state: Ints, stored_states: Ints, before: int, end: int, copy: int, time: int
) -> int:
    """Adds the increments of `copy`, unless it is -1, to the states at `before`, and stores them at `end`.

    Cuts whose legs have all left by `time` are forgotten. Returns the new end of `stored_states`.
    """
    low, high = (cut_duals.first_of_copy[copy], cut_duals.first_of_copy[copy + 1]) if copy >= 0 else (0, 0)
    for entry in range(low, high):
        cut_state[cut_duals.cut[entry]] = cut_duals.increment[entry]
    start = end
    while stored_states[before] >= 0:
        cut = stored_states[before]
        increment = cut_state[cut] + stored_states[before + 1]
        cut_state[cut] = 0
        if increment != cut_duals.divisor[cut] and cut_duals.until[cut] > time:
            stored_states[end], stored_states[end + 1] = (
                cut,
                increment if increment < cut_duals.divisor[cut] else increment - cut_duals.divisor[cut],
            )
            end += 2
        before += 2
    for cut in cut_duals.cut[low:high]:
        if cut_state[cut] and cut_duals.until[cut] > time:
            stored_states[end], stored_states[end + 1] = cut, cut_state[cut]
            end += 2
        cut_state[cut] = 0
    stored_states[end] = -1
    for entry in range(start, end, 2):
        cut_state[stored_states[entry]] = stored_states[entry + 1]
    return end + 1


def clear_cut_state(cut_state: Ints, stored_states: Ints, entry: int) -> None:
    while stored_states[entry] >= 0:
        cut_state[stored_states[entry]] = 0
        entry += 2


def dominance_penalty(cut_duals: CutDuals, cut_state: Ints, stored_states: Ints, entry: int) -> float:
    """The most that the label stored at `entry` could yet pay in cut duals beyond the one being extended."""
    total = 0.0
    while stored_states[entry] >= 0:
        if stored_states[entry + 1] > cut_state[stored_states[entry]]:
            total += cut_duals.dual[stored_states[entry]]
        entry += 2
    return total

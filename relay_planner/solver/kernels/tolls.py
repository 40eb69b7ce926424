"""Keeps count of a duty's shares of the cuts. `held` has them by cut, for the label in hand.

A label's shares are also written in a `ledger`, as pairs of cut and share that end with -1.
"""

from relay_planner.solver.arrays import Ints
from relay_planner.solver.kernels.records import Tolls


def toll_for(tolls: Tolls, held: Ints, run: int) -> float:
    toll = 0.0
    for entry in range(tolls.first_of_run[run], tolls.first_of_run[run + 1]):
        cut = tolls.cut[entry]
        if held[cut] + tolls.share[entry] >= tolls.divisor[cut]:
            toll += tolls.price[cut]
    return toll


def carry(tolls: Tolls, held: Ints, ledger: Ints, before: int, end: int, run: int, time: int) -> int:
    """Adds the shares of `run`, unless it is -1, to those written at `before`, and writes them at `end`.

    Cuts that are over by `time` are forgotten. Returns the ledger's new end.
    """
    low, high = (tolls.first_of_run[run], tolls.first_of_run[run + 1]) if run >= 0 else (0, 0)
    for entry in range(low, high):
        held[tolls.cut[entry]] = tolls.share[entry]
    start = end
    while ledger[before] >= 0:
        cut = ledger[before]
        share = held[cut] + ledger[before + 1]
        held[cut] = 0
        if share != tolls.divisor[cut] and tolls.until[cut] > time:
            ledger[end], ledger[end + 1] = (
                cut,
                share if share < tolls.divisor[cut] else share - tolls.divisor[cut],
            )
            end += 2
        before += 2
    for cut in tolls.cut[low:high]:
        if held[cut] and tolls.until[cut] > time:
            ledger[end], ledger[end + 1] = cut, held[cut]
            end += 2
        held[cut] = 0
    ledger[end] = -1
    for entry in range(start, end, 2):
        held[ledger[entry]] = ledger[entry + 1]
    return end + 1


def release(held: Ints, ledger: Ints, entry: int) -> None:
    while ledger[entry] >= 0:
        held[ledger[entry]] = 0
        entry += 2


def risk(tolls: Tolls, held: Ints, ledger: Ints, entry: int) -> float:
    """The most that the label written at `entry` could yet pay beyond what the one in hand will."""
    total = 0.0
    while ledger[entry] >= 0:
        if ledger[entry + 1] > held[ledger[entry]]:
            total += tolls.price[ledger[entry]]
        entry += 2
    return total

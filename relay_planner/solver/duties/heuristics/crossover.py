"""Partition crossover: two solutions differ in components that share no leg. It takes the better of each."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from relay_planner.solver.arrays import Flags
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.solution import Solution


def crossover(ours: Solution, theirs: Solution) -> Solution:
    """A plan at least as good as either. Between equals it takes theirs, so that the search keeps moving."""
    net = ours.net
    if not ours.beats(theirs):
        ours, theirs = theirs, ours
    is_shared = _is_among(ours.duties, theirs.duties)
    old, new = ours.duties[~is_shared], theirs.duties[~_is_among(theirs.duties, ours.duties)]
    if not len(old) or not len(new):
        return ours
    legs = (old + new).legs(net)
    duty, leg = legs.nonzero()
    links = csr_array(
        (legs.data, (duty, legs.shape[0] + net.group[leg])), shape=(sum(legs.shape), sum(legs.shape))
    )
    parts, part_of = connected_components(links, directed=False)
    old_part, new_part, leg_part = np.split(part_of, [len(old), len(old) + len(new)])
    covered = np.bincount(leg_part[net.group], theirs.is_complete.astype(float) - ours.is_complete, parts)
    saved = np.bincount(old_part, old.costs, parts) - np.bincount(new_part, new.costs, parts)
    is_taken = np.zeros(parts, bool)
    best, shared = ours, ours.duties[is_shared]
    for part in np.flatnonzero((covered > 0) | ((covered == 0) & (saved > 1e-5))):
        is_taken[part] = True
        # The parts may still compete for a pool's drivers, or disagree on a trip's delay.
        tried = Solution(net, shared + old[~is_taken[old_part]] + new[is_taken[new_part]]).repaired()
        is_taken[part] = tried.beats(best)
        if is_taken[part]:
            best = tried
    return best


def _is_among(duties: Duties, others: Duties) -> Flags:
    """Whether each duty occurs there as often as here."""
    ours, theirs = np.sort(duties.keys), np.sort(others.keys)
    here, there = (
        np.searchsorted(keys, duties.keys, "right") - np.searchsorted(keys, duties.keys)
        for keys in (ours, theirs)
    )
    return np.asarray(here == there)

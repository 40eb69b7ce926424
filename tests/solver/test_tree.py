import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import csc_array

from relay_planner.solver.backends import highs
from relay_planner.solver.backends.program import Program, Settings
from relay_planner.solver.backends.tree import Tree
from relay_planner.solver.channel import Channel


@pytest.mark.parametrize("seed", range(20))
def test_finds_what_highs_own_search_finds_and_its_bound_never_passes_that(seed):
    random = np.random.default_rng(seed)
    matrix = csc_array(1.0 * (random.random((18, 70)) < 0.22))
    costs = 1.0 * random.integers(50, 100, 70)
    program = Program(matrix, costs, np.full(70, 2.0), np.ones(18), 1.0 * random.integers(1, 3, 18), 1000.0)
    solution = highs.solve(replace(program, integer=np.ones(70, bool)), Settings(), Channel())
    optimum = math.inf if solution.values is None else round(1000 + costs @ solution.values)

    tree, best = Tree(program), math.inf
    while tree.bound < min(best - 0.5, 1e5):
        assert min(tree.bound, best) <= optimum + 1e-6
        values = tree.plunge(min(best - 0.5, 1e5), 0.002)
        if values is not None:
            assert np.allclose(values, np.rint(values), atol=1e-5)
            best = round(1000 + costs @ values)
    assert best == optimum

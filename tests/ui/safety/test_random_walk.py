"""Any order of actions raises nothing, saves what is on screen, and can be undone.

WALK_SEEDS=100-200 walks those seeds in place of the usual few. Every fifth has the solver's real process.
"""

import os

import pytest

from relay_planner.solver.result import Progress
from relay_planner.ui.solving import day_solver
from tests.planning.scenarios.days import result
from tests.solver.in_process import run
from tests.ui.safety.walker import Walker

_FIRST, _LAST = map(int, os.getenv("WALK_SEEDS", "2-3").split("-"))


def solve_in_process(day, on_progress, stop, **_):
    """It lingers with its plan on screen, so that other actions meet a running solve."""
    found, _ = run(day)
    best = result(day, found.plan, found.lower_bound, uncovered_bound=found.uncovered_bound)
    on_progress(Progress(0, "", best))
    stop.wait(0.2)
    return best


@pytest.mark.parametrize("seed", range(_FIRST, _LAST + 1))
def test_a_random_walk(user, tmp_path, monkeypatch, seed):
    if seed % 5:
        monkeypatch.setattr(day_solver, "solve", solve_in_process)
    walker = Walker(user, tmp_path, seed)
    try:
        walker.walk(40)
    finally:
        print(*walker.steps, "\nchanged by:", *walker.effective)
    assert walker.effective

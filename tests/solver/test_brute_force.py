"""The engine against a search that knows only the checker, down each of the engine's ways to a proof."""

from functools import cache

import pytest

from relay_planner.solver.duties import context, root_node, search
from relay_planner.solver.duties.proof import branching
from relay_planner.solver.duties.relaxation import pricing
from tests.solver.brute_force import best_report, tiny_day
from tests.solver.in_process import assert_proves


@cache
def optimum(seed):
    report = best_report(tiny_day(seed))
    return len(report.uncovered), report.cost


def without_heuristics(monkeypatch):
    """The proof has to find the best plan by itself."""
    monkeypatch.setattr(root_node, "greedy_cover", lambda *_: None)
    monkeypatch.setattr(root_node, "dive", lambda *_: None)
    monkeypatch.setattr(search, "dive", lambda *_: None)
    monkeypatch.setattr(search, "lns_step", lambda context, *_: setattr(context, "work", 1.0))


@pytest.mark.parametrize(
    "way", ["plain", "gurobi", "first-order", "proof alone", "small enumerations", "few labels"]
)
@pytest.mark.parametrize("seed", range(30))
def test_equals_brute_force(seed, way, monkeypatch):
    if way == "first-order":
        monkeypatch.setattr(context, "SMALL_LEGS", 0)
    if way in ("gurobi", "proof alone", "small enumerations"):
        without_heuristics(monkeypatch)
    if way == "small enumerations":
        monkeypatch.setattr(branching, "_MOST_COLUMNS", 3)
        monkeypatch.setattr(branching, "_MOST_TRIES", 9)
    if way == "few labels":
        monkeypatch.setattr(pricing, "_LABELS", 4)
    assert_proves(tiny_day(seed), *optimum(seed), solver="gurobi" if way == "gurobi" else "highs", seed=seed)

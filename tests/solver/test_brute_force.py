"""The engine against a search that knows only the checker, down each of the engine's ways to a proof."""

from functools import cache

import pytest

from relay_planner.solver.duties import nodes, opening, pricer, search, tools
from tests.solver.brute_force import best_report, tiny_day
from tests.solver.in_process import assert_proves


@cache
def optimum(seed):
    report = best_report(tiny_day(seed))
    return len(report.uncovered), report.cost


def without_heuristics(monkeypatch):
    """The proof has to find the best plan by itself."""
    monkeypatch.setattr(opening, "fill", lambda *_: None)
    monkeypatch.setattr(opening, "dive", lambda *_: None)
    monkeypatch.setattr(search, "dive", lambda *_: None)
    monkeypatch.setattr(search, "replan", lambda tools, *_: setattr(tools, "work", 1.0))


@pytest.mark.parametrize(
    "way", ["plain", "gurobi", "first-order", "proof alone", "short lists", "few labels"]
)
@pytest.mark.parametrize("seed", range(30))
def test_equals_brute_force(seed, way, monkeypatch):
    if way == "first-order":
        monkeypatch.setattr(tools, "SMALL_LEGS", 0)
    if way in ("gurobi", "proof alone", "short lists"):
        without_heuristics(monkeypatch)
    if way == "short lists":
        monkeypatch.setattr(nodes, "_LISTED", 3)
        monkeypatch.setattr(nodes, "_MOST_TRIES", 9)
    if way == "few labels":
        monkeypatch.setattr(pricer, "_LABELS", 4)
    assert_proves(tiny_day(seed), *optimum(seed), solver="gurobi" if way == "gurobi" else "highs", seed=seed)

import pytest

from relay_planner import load
from relay_planner.solver.duties import context
from relay_planner.storage.problem_json import problem_from_json
from tests.solver.in_process import assert_proves
from tests.support import CASES, CLAUSES, expected

KNOWN = [(folder, name) for folder in ("dissertation", "rules") for name in expected(folder)]


@pytest.mark.parametrize("solver", ["highs", "gurobi"])
@pytest.mark.parametrize("clause", CLAUSES, ids=lambda clause: clause["claim"])
def test_clause(clause, solver):
    state = assert_proves(problem_from_json(clause["problem"]), **clause["best"], solver=solver)
    assert state.solver == solver


@pytest.mark.parametrize("way", ["simplex", "first-order"])
@pytest.mark.parametrize(("folder", "name"), KNOWN)
def test_known_optimum(folder, name, way, monkeypatch):
    if way == "first-order":
        monkeypatch.setattr(context, "SMALL_LEGS", 0)
    best = expected(folder)[name]
    assert_proves(load(CASES / folder / f"{name}.json"), best["uncovered"], best["cost"])

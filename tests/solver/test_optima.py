import pytest

from relay_planner import load
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.solver.duties import context, engine
from relay_planner.storage.problem_json import problem_from_json
from relay_planner.values.faults import InputError
from tests.solver.in_process import assert_proves, run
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


def test_the_engine_knows_every_rule_and_refuses_one_that_it_does_not(monkeypatch):
    assert RULES.keys() <= set(engine.KNOWN_RULES)
    monkeypatch.setattr(engine, "KNOWN_RULES", set(engine.KNOWN_RULES) - {"sign_on"})
    with pytest.raises(InputError, match=r"^rule sign_on: the auto engine has no such rule$"):
        run(Problem(rules=Rules(sign_on=5)))

import pytest

from relay_planner.checking.checker import check
from relay_planner.storage.plan_json import plan_from_json
from relay_planner.storage.problem_json import problem_from_json
from tests.support import CLAUSES, CREW_CLAUSES


@pytest.mark.parametrize("clause", CLAUSES + CREW_CLAUSES, ids=lambda clause: clause["claim"])
def test_verdict_and_cost(clause):
    report = check(problem_from_json(clause["problem"]), plan_from_json(clause["plan"]))
    assert report.legal == clause["legal"], report.violations
    if clause["legal"]:
        assert report.cost == pytest.approx(clause["cost"])

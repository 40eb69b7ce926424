import json

import pytest

from relay_planner import InputError, check, load_plan, save
from relay_planner.solver.result import Result, StoppedBy
from relay_planner.storage.plan_json import plan_from_json, result_to_json
from tests.support import plan, problem

DAY = problem(["A 300, B 400, C 500", "C 300, B 415", "D 300, A 400"], "AC", max_hold=15)
PLAN = plan("0.0 0.1r", "1.0 0.1")


def result(duties=PLAN, **known):
    return Result(problem=DAY, plan=duties, report=check(DAY, duties), **known)


def test_the_file_has_the_published_keys(tmp_path):
    save(result(lower_bound=2291, uncovered_bound=1, stopped_by=StoppedBy.PROOF), tmp_path / "plan.json")
    data = json.loads((tmp_path / "plan.json").read_bytes())
    assert (
        data.items()
        >= {
            "format": "relay-planner-plan/1",
            "status": "optimal",
            "stopped_by": "proof",
            "cost": 2291,
            "lower_bound": 2291,
            "uncovered_bound": 1,
            "seconds": 0,
            "holds": [{"trip": "0", "leg": 1, "minutes": 15}],
            "uncovered": [{"trip": "2", "leg": 0, "reason": "No driver can be in D by 05:00."}],
            "violations": [],
        }.items()
    )
    assert data["duties"][0]["legs"][1] == {"trip": "0", "leg": 1, "role": "ride"}
    assert load_plan(tmp_path / "plan.json") == PLAN


@pytest.mark.parametrize(
    ("known", "status"),
    [
        ({}, "feasible"),
        ({"lower_bound": 2291}, "feasible"),
        ({"lower_bound": 2290.9, "uncovered_bound": 1}, "feasible"),
        ({"lower_bound": 2290.995, "uncovered_bound": 1}, "optimal"),
        ({"duties": plan("0.1")}, "illegal"),
    ],
)
def test_optimal_needs_both_bounds(known, status):
    assert result_to_json(result(**known))["status"] == status


def test_only_the_dissertation_engine_writes_its_own_objective():
    assert result_to_json(result(engine="dissertation", model_objective=5.0))["model_objective"] == 5
    assert "model_objective" not in result_to_json(result(engine="auto"))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({}, "“duties” is missing"),
        ({"format": "relay-planner/1"}, "this is not a plan file"),
        (
            {"duties": [{"driver": "0", "legs": [{"trip": "0", "leg": 0, "role": "nap"}]}]},
            "duty 1, entry 1, role",
        ),
    ],
)
def test_a_bad_plan_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        plan_from_json(data)

import pickle
import re

import pytest

import relay_planner
from relay_planner import InputError, check, load, load_plan, save, solve
from tests.support import ROOT, problem


def test_the_problem_in_the_docs_is_loaded_solved_saved_and_checked(tmp_path):
    page = (ROOT / "docs" / "files.md").read_text(encoding="utf-8")
    (tmp_path / "day.json").write_text(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    day = load(str(tmp_path / "day.json"))
    result = solve(day, time_limit=60)
    assert (result.status, result.cost, result.lower_bound) == (
        "optimal",
        1802,
        pytest.approx(1802, abs=0.01),
    )
    save(result, str(tmp_path / "plan.json"))
    report = check(day, load_plan(tmp_path / "plan.json"))
    assert (report.violations, report.cost) == ((), 1802)


def test_every_exported_name_loads_and_no_other():
    assert [getattr(relay_planner, name).__name__ for name in relay_planner.__all__] == relay_planner.__all__
    assert set(relay_planner.__all__) <= set(dir(relay_planner))
    assert not hasattr(relay_planner, "slove")


def test_solve_refuses_a_problem_with_faults():
    with pytest.raises(InputError, match="no travel time from “A” to “B”"):
        solve(problem(["A 300, B"], "A"))


def test_save_says_when_its_arguments_are_swapped():
    with pytest.raises(TypeError, match="takes a Problem or a Result first"):
        save("day.json", problem([], ""))


def test_an_input_error_crosses_between_processes():
    assert str(pickle.loads(pickle.dumps(InputError("no such file", "day.json")))) == "day.json: no such file"

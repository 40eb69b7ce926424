import pickle
import re

import pytest
from openpyxl import load_workbook

import relay_planner
from relay_planner import (
    City,
    Driver,
    Duty,
    DutyLeg,
    InputError,
    Plan,
    Problem,
    Role,
    Stop,
    Trip,
    check,
    load,
    load_plan,
    save,
    solve,
    tables,
)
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


def test_the_examples_of_the_manual_run_and_its_tables_are_as_described(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, names = (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), {}
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example.replace("time_limit=10", "iterations=1"), names)
    assert [name for name in relay_planner.__all__ if not re.search(rf"`{name}[`(]", page)] == []
    rows = re.findall(r"^\| `(\w+)` \| [^|`]+ \| (`.*`) \|$", page, re.MULTILINE)
    day, week = tables(names["outcome"]), tables(names["week"])
    every = tables(names["rotations"]) | week | day
    assert {name: list(table) for name, table in every.items()} == {
        name: re.findall(r"\w+", columns) for name, columns in rows
    }
    assert list(week["drivers"]) == ["date", *day["drivers"]]
    assert week["days"]["cost"].tolist() == [900] * 7
    assert load_workbook("roster.xlsx")["Days"]["J11"].value == 6300


def test_tables_keep_ids_as_text_and_add_up_to_the_report():
    drivers = [Driver("007", "A"), Driver("NA", "A"), Driver("1e3", "A", starts_at="B")]
    day = problem(["A 300, B 600, A 900"], drivers)
    duties = (Duty("007", (DutyLeg("0", 0), DutyLeg("0", 1))), Duty("NA", (DutyLeg("0", 0, Role.RIDE),)))
    found = tables(report := check(day, Plan(duties)))
    assert found["drivers"]["driver"].tolist() == ["007", "NA", "1e3"]
    # 900 and 120 minutes of overtime at 1.8; 900, a ride and a night; a night.
    assert found["drivers"]["cost"].tolist() == [1116, 1390, 480]
    assert found["costs"]["cost"].sum() == found["homes"]["cost"].sum() == report.cost
    assert found["legs"]["riders"].tolist() == [("NA",), ()]
    assert found["holds"].empty and found["holds"]["delay"].dtype == "Int64"


def test_lists_serve_for_tuples_and_a_value_of_the_wrong_type_is_named():
    stops = [Stop("A", depart=300), Stop("B", arrive=400)]
    day = Problem(cities=[City("A"), City("B")], drivers=[Driver("1", "A")], trips=[Trip("t", stops)])
    assert solve(day).cost == 900 + 480
    stops[0] = Stop("A", depart="5:00")
    with pytest.raises(InputError, match="depart"):
        solve(day)


def test_an_exported_function_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(solve)) is solve

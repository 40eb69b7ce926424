import json
from pathlib import Path

import pytest

from relay_planner import load, save
from relay_planner.planning.advice import suggestions
from tests.planning.advice.solving import solved
from tests.support import problem


@pytest.fixture(autouse=True)
def files(folder):
    save(problem(["A 300, B 400", "B 395, A 500"], "A"), "day.json")
    duties = [{"driver": "0", "legs": [{"trip": "0", "leg": 0, "role": "drive"}]}]
    Path("plan.json").write_text(json.dumps({"format": "relay-planner-plan/1", "duties": duties}))


def test_reasons_and_remedies_go_to_standard_output_with_exit_code_1(run):
    done = run("suggest day.json plan.json --remedies-only")
    assert (done.code, done.err) == (1, "")
    assert done.out.splitlines()[-2:] == [
        "  Trip 1, B 06:35 to A 08:20. No driver can be in B by 06:35.",
        "    Remedy: Add a driver in B.",
    ]


def test_the_plan_of_another_timetable_is_refused(run):
    Path("plan.json").write_text(Path("plan.json").read_text().replace('"trip": "0"', '"trip": "9"'))
    done = run("suggest day.json plan.json --remedies-only")
    assert (done.code, done.out) == (2, "")
    assert "plan.json: this is not a plan of day.json." in done.err


def test_following_the_remedies_writes_a_problem_and_a_plan_that_pass_the_check(run):
    assert run("suggest day.json plan.json --apply remedies -o new.json --project both.json").code == 0
    assert [driver.home for driver in load("new.json").drivers] == ["A", "B"]
    assert run("check new.json both.json").code == 0


def test_the_best_suggestion_is_listed_first_and_can_be_written(run, monkeypatch):
    monkeypatch.setattr(suggestions, "solve", solved)
    done = run("suggest day.json --apply 1 -o new.json --threads 1")
    assert done.code == 0
    assert (
        "   1. Run trip 1 later by 5 min, at 06:40 instead of 06:35. Covers 1 more leg and saves" in done.out
    )
    assert "Confirmed:" in done.err
    assert load("new.json").trips[1].stops[0].depart == 400


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-o new.json", "Say which change"),
        ("--apply 0", "a suggestion's number"),
        ("--apply 1 --remedies-only", "no suggestions"),
        ("--apply remedies -o plan.json", "this is the input"),
        ("--time-limit -1", "time limit"),
    ],
)
def test_bad_usage_is_refused_before_any_work(run, flags, cause):
    done = run(f"suggest day.json plan.json {flags}")
    assert (done.code, done.out) == (2, "")
    assert cause in done.err

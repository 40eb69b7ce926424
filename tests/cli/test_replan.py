import json
from pathlib import Path

import openpyxl
import pytest

from relay_planner import check, save
from relay_planner.planning.replanning import replan as replanning
from relay_planner.solver.result import Result
from tests.solver.in_process import solve_with
from tests.support import plan, problem

REPLAN = "replan day.json plan.json --at 10:20 --time-limit 60"


@pytest.fixture(autouse=True)
def files(folder, monkeypatch):
    monkeypatch.setattr(replanning, "solve_with", solve_with)
    day = problem(["A 480, B 560", "B 600, A 680", "A 700, B 780", "B 800, A 880"], "AA")
    old = plan("0.0 1.0 2.0 3.0")
    save(day, "day.json")
    save(Result(problem=day, plan=old, report=check(day, old)), "plan.json")


def test_the_new_plan_is_legal_for_the_changed_timetable_and_can_be_replanned_again(run):
    outputs = "-o new.json --problem changed.json --project both.json --messages calls.txt"
    done = run(f"{REPLAN} --sick 0 --late 3=15 {outputs}")
    assert done.code == 0, done.err
    assert "2 duties changed" in done.out and "Wrote" not in done.out
    assert "Drive trip 3 from B at 13:35 to A at 14:55." in Path("calls.txt").read_text(encoding="utf-8")
    assert run("check changed.json new.json").code == 0
    again = run("replan both.json both.json --at 12:00 --cancel 3@B --time-limit 60")
    assert "Trip 3 at 13:35 is cancelled." in again.out


def test_a_second_re_plan_keeps_what_is_untold_and_cannot_go_back_in_time(run):
    run(f"{REPLAN} --sick 0 --project now.json")
    data = json.loads(Path("now.json").read_bytes())
    data["replan"]["messages"][0]["told"] = True
    Path("now.json").write_text(json.dumps(data))
    early = run("replan now.json now.json --at 10:19")
    assert early.code == 2 and "--at 10:19: the day was re-planned at 10:20" in early.err
    later = run("replan now.json now.json --at 10:30 --time-limit 60 --project later.json")
    assert "Driver 1, by 11:40" in later.out and "Driver 0" not in later.out
    assert json.loads(Path("later.json").read_bytes())["replan"]["at"] == 630


def test_a_re_plan_holds_for_its_own_weekday_alone(run):
    run(f"{REPLAN} --day tue --project now.json")
    early = "replan now.json now.json --at 7:00 --time-limit 60"
    assert [run(f"{early} {day}").code for day in ("", "--date 2027-01-05", "--day wed")] == [2, 2, 0]


def test_suggest_leaves_the_past_of_a_re_planned_project_alone(run):
    run(f"{REPLAN} --sick 0 --warning 90 --project now.json")
    assert "Give it to driver 1. That covers 2 legs." in run("suggest now.json --remedies-only").out
    run("replan now.json now.json --at 11:45 --warning 200 --time-limit 60 --project later.json")
    done = run("suggest later.json --apply remedies --project advised.json")
    assert "re-planned at 11:45" in done.err
    assert done.out.split("Trip 2,")[1].splitlines()[1].strip() == "It is too late for a remedy."
    before, after = (json.loads(Path(name).read_bytes()) for name in ("later.json", "advised.json"))
    assert after["replan"] == before["replan"] and after["plan"]["uncovered"][0]["trip"] == "2"


def test_uncovered_legs_exit_with_1_and_the_files_are_still_written(run):
    done = run(f"{REPLAN} --sick 0 --warning 90 -o new.json --messages calls.xlsx")
    assert done.code == 1 and "Add --project or --problem" in done.err
    rows = [row[2:] for row in openpyxl.load_workbook("calls.xlsx").active.values]
    assert ("Dispatcher in A", "A", "Trip 2 has no driver from A at 11:40 to B.") in rows


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--sick 00", "day.json: --sick 00: unknown driver “00”"),
        ("--late 2", "--late 2: write TRIP=MINUTES"),
        ("--copy 2=9:00", "would leave at 09:00"),
        ("--at noon", "“noon” is not a time"),
        ("--at 9999:00", "within 100,000 minutes"),
        ("--project day.json", "this is the input"),
        ("--change-price nan", "must lie between"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(run, flags, cause):
    done = run(f"{REPLAN} {flags}")
    assert (done.code, done.out) == (2, "") and cause in done.err


@pytest.mark.parametrize(
    ("stops", "code"), [("A 16:00, a 17:00", 2), ("A 16:00, B 17:00, B", 2), ("A 15:00, B 16:00, A 17:00", 0)]
)
def test_an_added_trip_may_come_back_but_not_go_from_a_city_to_itself(run, stops, code):
    done = run(f"{REPLAN} --add", stops)
    assert (done.code, "straight to" in done.err) == (code, code == 2)


def test_a_plan_of_another_timetable_is_refused(run):
    save(problem(["A 480, B 560"], "A"), "day.json")
    assert "plan.json: this is not a plan of day.json" in run(REPLAN).err

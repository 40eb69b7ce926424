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
        ("--project day.json", "this is the input"),
        ("--change-price nan", "must lie between"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(run, flags, cause):
    done = run(f"{REPLAN} {flags}")
    assert (done.code, done.out) == (2, "") and cause in done.err


def test_a_plan_of_another_timetable_is_refused(run):
    save(problem(["A 480, B 560"], "A"), "day.json")
    assert "plan.json: this is not a plan of day.json" in run(REPLAN).err

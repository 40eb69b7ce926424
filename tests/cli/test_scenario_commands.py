from pathlib import Path

import openpyxl
import pytest

from relay_planner import save
from relay_planner.planning.scenarios import solving
from relay_planner.planning.scenarios.scenario import Scenario
from relay_planner.storage.project import Project, write_project
from tests.planning.scenarios.days import MEETING, RELAY, THROUGH, proven, result, solve_in_process


@pytest.fixture(autouse=True)
def day(folder, monkeypatch):
    solve_in_process(monkeypatch)
    save(MEETING, "day.json")


def test_with_nothing_else_to_compare_it_tells_what_relays_and_rides_save(run):
    done = run("compare day.json -o out.xlsx")
    assert done.code == 0
    assert "relays and rides save 958.00" in done.out
    assert "Solving" in done.err and "Solving" not in done.out
    assert openpyxl.load_workbook("out.xlsx").sheetnames == ["What relays and rides save"]


def test_stored_plans_are_shown_as_kept_unless_they_are_to_be_solved_again(run):
    kept = Scenario("By hand", MEETING, None, result(MEETING, THROUGH))
    write_project(Project(MEETING, proven(MEETING, RELAY), (kept,)), Path("day.json"))
    done = run("compare day.json")
    assert ("+958.00 unproven" in done.out, done.err) == (True, "")
    assert "It costs the same, proven." in run("compare day.json --solve-again").out


def test_a_scenario_from_flags_that_leaves_legs_uncovered_exits_with_1_and_still_writes(run):
    done = run("compare day.json --scenario Short max_driving=100 -o out.xlsx")
    assert (done.code, Path("out.xlsx").exists()) == (1, True)
    assert "It leaves 2 more legs uncovered, so the costs are not comparable." in done.out
    assert "Most driving: no limit → 100 min" in done.out


def test_a_solve_that_ran_out_of_time_gains_from_a_later_scenarios_plan(run, monkeypatch):
    def solve(day, **_):
        return result(day, RELAY if day.rules.max_hold else THROUGH)

    monkeypatch.setattr(solving, "solve", solve)
    done = run("compare day.json --scenario max_hold=5")
    assert (done.out.count("1,802.00"), "2,760.00" in done.out) == (2, False)


def test_a_sweep_prints_each_value_and_draws_them(run, qapp):
    done = run("sweep day.json cost_overnight 480 0 -o out.png -o out.svg")
    assert done.code == 0
    rows = [line.split() for line in done.out.splitlines() if line.endswith("Proven best")]
    assert [(row[0], row[4], row[9]) for row in rows] == [("0", "2", "1,800.00"), ("480", "0", "1,802.00")]
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")
    assert "End at home" in Path("out.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sweep day.json max_hodl 0 5", "did you mean “max_hold”"),
        ("sweep day.json max_hold 0 soon", "max_hold: “soon” is not a duration"),
        ("sweep day.json max_hold --gap 7", "the gap must be"),
        ("compare day.json --scenario Lonely", "follow the name with the rules"),
        ("compare day.json --scenario A max_hold=x", "--scenario “A”: max_hold"),
        ("compare day.json --scenario A max_hold=1 --scenario a max_hold=2", "is taken"),
        ("compare day.json -o out.png", "end its name in .xlsx"),
    ],
)
def test_bad_usage_is_refused_before_any_solve(run, line, cause):
    done = run(line)
    assert (done.code, done.out, cause in done.err, "Solving" in done.err) == (2, "", True, False)

import json
from pathlib import Path

import pytest
from openpyxl import load_workbook

from relay_planner import check_file, load, save
from relay_planner.storage.project import read_project, write_project
from tests.planning.test_rotations import LINE
from tests.solver import in_process

FAST = "--time-limit 10000 --iterations 3"


@pytest.fixture(autouse=True)
def timetable(folder):
    save(LINE, "in.json")


@pytest.fixture
def quick(monkeypatch):
    in_process.use_for_weeks(monkeypatch)


def read(path):
    return json.loads(Path(path).read_bytes())


def test_from_a_timetable_to_a_month_in_the_solvers_own_process(run):
    done = run(f"rotation in.json -o r.json -o r.xlsx -o r.pdf --project p.json --hire {FAST}")
    assert done.code == 0, done.err
    assert "5 drivers · floor 5 · 6 with the allowance · every leg covered" in done.out
    stored = read("r.json")
    assert (stored["format"], stored["status"], stored["uncovered"]) == (
        "relay-planner-rotations/1",
        "optimal",
        [],
    )
    assert load_workbook("r.xlsx").sheetnames == [
        "Head count",
        "Rotations",
        "Working life",
        "Duties",
        "Uncovered",
    ]
    assert run("check in.json r.json").code == 0
    assert run("check in.json r.json --rule min_rest=1300").code == 1

    done = run(f"week p.json --month 2027-02 --start-away --holidays BR -o out {FAST}")
    assert done.code == 0 and "1 driver must already be away" in done.err
    roster = read("out/roster.json")
    assert (roster["start"], roster["days"], roster["lower_bound"]) == ("2027-02-01", 28, roster["cost"])
    assert run("check p.json out/roster.json").code == 0
    assert check_file(load("p.json"), "out/roster.json").cost == roster["cost"]


def test_a_projects_bounds_do_not_outlive_an_edit_by_another_program(run, quick):
    run(f"rotation in.json --project p.json {FAST}")
    project = read_project(Path("p.json"), pytest.fail)
    assert project.rotations.status == "optimal" and project.unused.keys == ()
    write_project(project, Path("again.json"))
    data = read("p.json")
    assert read("again.json") == data
    data["rules"]["cost_driver"] = 1
    Path("p.json").write_text(json.dumps(data), encoding="utf-8")
    assert read_project(Path("p.json"), pytest.fail).rotations.lower_bound is None


def test_a_sweep_compares_head_counts(run, quick):
    done = run(f"sweep in.json max_days_running 2 6 --rotations -o s.xlsx {FAST}")
    assert done.code == 0 and "These are rotations." in done.out
    rows = [line.split() for line in done.out.splitlines() if line.endswith("Proven best")]
    assert [row[-10] for row in rows] == ["6", "5"]


@pytest.mark.parametrize(
    ("rotation", "cause"),
    [
        ({"home": "A", "weeks": 0, "duties": []}, "weeks"),
        (
            {"home": "A", "weeks": 1, "duties": [{"legs": [{"trip": "0", "leg": 0, "role": "drive"}]}]},
            "“day” is missing",
        ),
    ],
)
def test_a_damaged_rotations_file_is_refused_with_its_place(run, rotation, cause):
    data = {"format": "relay-planner-rotations/1", "rotations": [rotation]}
    Path("r.json").write_text(json.dumps(data), encoding="utf-8")
    done = run("check in.json r.json")
    assert done.code == 2 and done.err.startswith("r.json: rotation 1") and cause in done.err

"""A company's keys in the problem file, the timetable workbook and everything that is handed out."""

import csv
import json
import shutil
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from relay_planner import InputError, Result, StoppingPlace, check, load, load_plan, save, tables
from relay_planner.exporting.tods import write_tods
from relay_planner.language import LANGUAGES, in_language
from relay_planner.model.merging import add_problem
from relay_planner.model.problem import Problem
from relay_planner.storage.problem_json import problem_to_json
from relay_planner.storage.timetable_workbook import read_timetable
from relay_planner.values.plan import Plan
from relay_planner.values.records import Transfer
from tests.solver.company_days import company_day
from tests.support import CASES, plan, problem, with_trips

DAY = problem(["A 300, B 400"], "A")


def written(tmp_path, change):
    data = problem_to_json(DAY)
    change(data)
    (tmp_path / "day.json").write_text(json.dumps(data), encoding="utf-8")
    return tmp_path / "day.json"


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
@pytest.mark.parametrize("seed", range(6))
def test_a_companys_day_reads_back_equal(tmp_path, seed, suffix):
    day = replace(company_day(seed), stopping_places=(StoppingPlace("L", "B", 20),))
    with in_language(list(LANGUAGES)[seed % 2]):
        save(day, path := tmp_path / f"day{suffix}")
    assert load(path) == day


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda d: (d.update(contracts={"part": {}}), d["drivers"][0].update(contract="prat")),
            "driver “0”: unknown contract “prat”",
        ),
        (
            lambda d: d.update(transfers=[{"from": "A", "to": "Nowhere", "minutes": 5}]),
            "transfer from “A” to “Nowhere”: unknown city “Nowhere”",
        ),
        (
            lambda d: d.update(contracts={"part": {"max_hold": 5}}),
            "contract “part”: max_hold is the same for all drivers",
        ),
    ],
)
def test_bad_input_is_refused_with_its_place(tmp_path, change, message):
    with pytest.raises(InputError, match=message):
        load(written(tmp_path, change))


def test_a_skill_that_nobody_has_is_told_with_its_trip(tmp_path, caplog):
    def change(data):
        data["trips"][0]["needs"], data["drivers"][0]["skills"] = ["dobule deck"], ["double deck"]

    load(written(tmp_path, change))
    assert "trip “0”: no driver has the skill “dobule deck”; did you mean “double deck”?" in caplog.text


def test_notes_under_the_new_names_open_whole_and_have_no_effect(tmp_path):
    def change(data):
        data.update(transfers="ask the depot", contracts=["2024", "2025"])
        data["cities"][0].update(base="Garage 2", lodging="Hotel Sol")
        data["drivers"][0].update(contract="CLT", skills="category D")
        data["trips"][0].update(crew="Ana and Rui", needs="a toilet", fare="R$ 80", ride_only="no")

    path = written(tmp_path, change)
    save(day := load(path), tmp_path / "again.json")
    assert check(day, plan("0.0")).cost == check(DAY, plan("0.0")).cost
    assert json.loads((tmp_path / "again.json").read_bytes()) == json.loads(path.read_bytes())


def test_a_released_workbook_with_the_new_names_as_its_own_opens_as_before(tmp_path):
    shutil.copy(CASES / "workbooks" / "format-1.xlsx", path := tmp_path / "day.xlsx")
    before, book = read_timetable(path, print), load_workbook(path)
    own = {"Cities": ("Base", "Lodgings"), "Drivers": ("Contract", "Contact"), "Trips": ("Crew", "Fare")}
    for title, headings in own.items():
        for heading in headings:
            column = book[title].max_column + 1
            book[title].cell(2, column, heading)
            book[title].cell(3, column, "my own note")
    book.create_sheet("Transfers").append(["Bank", "Amount"])
    book.save(path)
    notices = []
    assert read_timetable(path, notices.append) == before
    assert len([notice for notice in notices if "left out" in notice]) == 4


def test_adding_an_import_brings_its_transfers_and_contracts():
    day = next(day for day in map(company_day, range(50)) if day.transfers and day.contracts)
    merged = add_problem(Problem(), day).problem
    assert (merged.transfers, merged.contracts) == (day.transfers, day.contracts)


@pytest.fixture
def pair():
    """Two drivers come by taxi, share a trip, and one goes home by taxi."""
    day = with_trips(problem(["B 300, C 400 410, D 500"], "AA"), crew=2)
    day = replace(day, transfers=(Transfer("A", "B", 30, 20), Transfer("D", "A", 45, 50)))
    first, second = plan("0.0 0.1s", "0.0s 0.1").duties
    duties = Plan((replace(first, ends_at="A"), second))
    return Result(problem=day, plan=duties, report=check(day, duties))


def test_a_plan_keeps_its_seconds_and_its_endings(tmp_path, pair):
    save(pair, tmp_path / "plan.json")
    assert load_plan(tmp_path / "plan.json") == pair.plan


def test_the_workbook_and_the_tables_list_transfers_and_second_drivers(tmp_path, pair):
    save(pair, tmp_path / "plan.xlsx")
    book = load_workbook(tmp_path / "plan.xlsx")
    assert [row[1:3] for row in book["Transfers"].values][-3:] == [("A", "B"), ("A", "B"), ("D", "A")]
    assert [row[5:7] for row in book["Crews"].values][-2:] == [("0", "1"), ("1", "0")]
    assert tables(pair)["transfers"]["cost"].tolist() == [20, 20, 50]


def test_tods_has_each_transfer_from_its_own_place(tmp_path, pair):
    write_tods(pair, path := tmp_path / "run_events.txt", print)
    rows = [row for row in csv.DictReader(path.read_text().splitlines()) if row["run_id"] == "0"]
    assert [(row["event_type"], row["start_location"], row["end_location"]) for row in rows] == [
        ("Sign-on", "A", "A"),
        ("Transfer", "A", "B"),
        ("Drive", "B", "C"),
        ("Wait", "C", "C"),
        ("Second driver", "C", "D"),
        ("Transfer", "D", "A"),
        ("Sign-off", "A", "A"),
    ]

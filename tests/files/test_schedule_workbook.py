"""The schedule workbook, opened again as a spreadsheet would open it."""

import datetime as dt
from dataclasses import replace
from itertools import pairwise

import pandas as pd
import pytest
from openpyxl import load_workbook

from relay_planner import check, load, save
from relay_planner.model.problem import Problem
from relay_planner.solver.result import Result
from relay_planner.values.faults import InputError
from relay_planner.values.records import Driver
from tests.checking.random_days import legal_day
from tests.support import plan, problem

HEADING_ROW = 3
DRIVE, RIDE, UNCOVERED, OVERTIME = "2563AB", "7CCBBF", "C01F2B", "F08C00"


def written(case, duties, folder):
    save(Result(problem=case, plan=duties, report=check(case, duties)), folder / "plan.xlsx")
    return load_workbook(folder / "plan.xlsx")


def shown(value):
    """Times as minutes."""
    if isinstance(value, dt.datetime | dt.time):
        day = value.day if isinstance(value, dt.datetime) else 0
        return day * 1440 + value.hour * 60 + value.minute
    return round(value.total_seconds() / 60) if isinstance(value, dt.timedelta) else value


def rows(sheet, first=HEADING_ROW + 1):
    """Each row's filled cells."""
    return [[shown(v) for v in row if v is not None] for row in sheet.iter_rows(first, values_only=True)]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """Ana hands trip 0 to driver 1 and rides home on trip 1, which waits for her. Trip 2 has nobody."""
    case = problem(
        ["A 300, B 400 410, C 500", "B 395, A 495", "D 1400, C 1500"],
        [Driver("0", "A", "Ana"), "B", "B", "A"],
        regular_minutes=180,
        max_hold=10,
    )
    return written(case, plan("0.0 1.0r", "0.1", "1.0"), tmp_path_factory.mktemp("schedule"))


def test_the_summary_has_the_verdict_the_warnings_and_the_sums(book):
    lines = rows(book["Summary"], 1)
    assert ["1 uncovered leg: see the Uncovered sheet."] in lines
    # Three drivers, 20 minutes of overtime, two overnights, a ride and a change.
    assert ["Holds", 1, "Total", 2700 + 36 + 960 + 10 + 1] in lines
    assert lines[-3:] == [
        ["A", 2, 1, 0, 200, 20, 100],
        ["B", 2, 2, 2, 195, 0, 190],
        ["Total", 4, 3, 2, 395, 20, 290],
    ]
    assert not any("Meal needed over" in line for line in lines)


def test_a_duty_is_told_step_by_step(book):
    assert rows(book["Duties"])[:4] == [
        ["0", "Ana  ·  Home A  ·  05:00 to 08:20  ·  Work 3:20  ·  Driving 1:40"],
        ["0", 300, 400, "Drive", "0", "A", "B", "Hands the coach to driver 1."],
        [
            *("0", 400, 500, "Ride", "1", "B", "A"),
            "As a passenger, with driver 2 at the wheel. "
            "The coach waits in B for the connection, and leaves 5 min late.",
        ],
        ["0", 500, "Sign off", "A", "Ends at home. 0:20 of overtime."],
    ]


def test_each_trip_has_its_drivers_and_riders(book):
    assert rows(book["Crews"]) == [
        ["0", "A", 300, "B", 400, "0 Ana"],
        ["0", "B", 410, "C", 500, "1"],
        ["1", "B", 400, "A", 500, "2", "0 Ana", 5],
        ["2", "D", 1400, "C", 1500, "No driver"],
    ]
    assert book["Crews"]["E7"].number_format == 'hh:mm"+1"'


def test_relays_rides_holds_overnights_and_uncovered_legs_are_listed(book):
    assert rows(book["Relays"]) == [["B", 400, 410, "0", "0 Ana", "1"]]
    assert rows(book["Rides"]) == [["0 Ana", "1", "B", 400, "A", 500, -5, "Tight: late"]]
    assert rows(book["Holds"]) == [["1", "B", 395, 400, 5, "0 Ana"]]
    assert rows(book["Overnights"]) == [["A", "2", "B", 500], ["C", "1", "B", 500]]
    assert [row[:5] for row in rows(book["Uncovered"])] == [["2", "D", 1400, "C", 1500]]
    assert rows(book["Drivers"])[-1] == ["3", "A", "No duty"]


def test_the_timeline_colours_each_bar_under_its_hour(book):
    sheet = book["Timeline"]
    hours = {cell.value: cell.column for cell in sheet[4] if cell.value}
    names = {cell.value: cell.row for cell in sheet["A"]}
    slot = 60 // (hours["06:00"] - hours["05:00"])

    def colour(row, minute):
        return sheet.cell(row, hours["05:00"] + (minute - 300) // slot).fill.fgColor.rgb[2:]

    ana = names["0 Ana"]
    assert [colour(ana, 300), colour(ana, 400), colour(ana + 1, 480)] == [DRIVE, RIDE, OVERTIME]
    assert colour(names["Trip 2"], 1400) == UNCOVERED
    assert any(str(cell.value).startswith("◆0") for cell in sheet[names["1"]])


def test_every_sheet_prints_one_page_wide_with_its_headings_repeated(book):
    for sheet in book:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.page_setup.fitToHeight, bool(sheet.print_title_rows)) == (0, True)


def test_no_page_breaks_inside_a_duty(tmp_path):
    case = problem([f"A {300 + n}, B 600" for n in range(40)], "A" * 40)
    sheet = written(case, plan(*(f"{n}.0" for n in range(40))), tmp_path)["Duties"]
    tops = [sheet.cell(item.id + 1, 2).value for item in sheet.row_breaks.brk]
    assert tops
    assert all(top.startswith("Home A") for top in tops)


def test_a_name_that_looks_like_a_formula_or_markup_stays_text(tmp_path):
    case = problem(["=1+1 300, <b>&amp; 400"], [Driver("0", "=1+1", "#N/A\x07")])
    book = written(replace(case, name="=SUM(1)&P"), plan("0.0"), tmp_path)
    assert rows(book["Crews"]) == [["0", "=1+1", 300, "<b>&amp;", 400, "0 #N/A\ufffd"]]
    assert book["Summary"]["A1"].value == "=SUM(1)&P"
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type in "fe"]


def test_an_illegal_plan_has_its_violations_right_after_the_summary(tmp_path):
    book = written(problem(["A 300, B 400", "A 350, B 450"], "A"), plan("0.0 1.0", "9.0"), tmp_path)
    assert book.sheetnames[:2] == ["Summary", "Violations"]
    assert book["Summary"]["A2"].value.startswith("The plan breaks the rules")
    assert rows(book["Violations"])


def test_an_empty_plan_says_so_on_each_sheet(tmp_path):
    book = written(Problem(), plan(), tmp_path)
    assert book["Duties"]["A2"].value == "No driver has a duty."
    assert book["Uncovered"]["A2"].value == "Every leg has a driver."


def test_a_sign_on_before_midnight_is_readable(tmp_path):
    book = written(problem(["A 5, B 100"], "A", sign_on=15), plan("0.0"), tmp_path)
    assert rows(book["Drivers"])[0][2:4] == ["23:50-1", 100]


@pytest.mark.parametrize("seed", range(5))
def test_the_drivers_add_up_to_the_cost_and_no_two_bars_overlap(seed, tmp_path):
    """Excel refuses to open a file whose merged cells overlap."""
    case, duties = legal_day(seed)
    areas = sorted(
        (a.min_row, a.min_col, a.max_col) for a in written(case, duties, tmp_path)["Timeline"].merged_cells
    )
    assert all(a[0] < b[0] or a[2] < b[1] for a, b in pairwise(areas))
    drivers = pd.read_excel(tmp_path / "plan.xlsx", "Drivers", header=HEADING_ROW - 1, engine="openpyxl")
    report = check(case, duties)
    assert drivers["Cost"].sum() == pytest.approx(report.cost - report.costs.holds)


def test_a_schedule_is_not_taken_for_a_timetable(tmp_path):
    written(Problem(), plan(), tmp_path)
    with pytest.raises(InputError, match="this is a schedule workbook"):
        load(tmp_path / "plan.xlsx")

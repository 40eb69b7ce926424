"""A timetable workbook as people type and rearrange it: read rightly, or refused by sheet and cell."""

import datetime as dt
from dataclasses import replace

import pytest
from openpyxl import Workbook, load_workbook

from relay_planner import load, save
from relay_planner.importing.formats import open_project, validate_opened
from relay_planner.rules.catalogue import RULES
from relay_planner.values.faults import InputError
from relay_planner.values.records import Driver, Stop, TravelTime, Trip
from tests.support import problem

# Trip 0 stands in rows 3 to 5, and trip 1 in rows 6 and 7.
DAY = replace(
    problem(["Irati 300, Lapa 400 410, Castro 500", "Castro 1380, Irati 1510"], ""),
    drivers=(Driver("007", "Irati"), Driver("12", "Lapa")),
    travel_times=(TravelTime("Irati", "Lapa", 100),),
)


def value_of(rule):
    return f"Rules!C{3 + list(RULES).index(rule)}"


class Desk:
    """The workbook of DAY, open in a spreadsheet."""

    def __init__(self, original, path):
        self.book, self.path, self.notices = load_workbook(original), path, []

    def type(self, address, value, format=None):
        title, at = address.split("!")
        self.book[title][at] = value
        if format:
            self.book[title][at].number_format = format

    def read(self):
        self.book.save(self.path)
        case = open_project(self.path, self.notices.append).problem
        validate_opened(case, self.path, need_times=True)
        return case

    def refusal(self):
        with pytest.raises(InputError) as caught:
            self.read()
        assert str(caught.value).startswith(f"{self.path}: ")
        return str(caught.value)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("original") / "day.xlsx"
    save(DAY, path)
    return path


@pytest.fixture
def desk(original, tmp_path):
    return Desk(original, tmp_path / "day.xlsx")


@pytest.mark.parametrize(
    ("address", "value", "format"),
    [
        ("Trips!D3", dt.time(5), "h:mm AM/PM"),
        ("Trips!D3", " 05h00\u00a0", None),
        ("Trips!D3", 300 / 1440, "General"),
        ("Trips!C7", "01:10+1", None),
        ("Trips!C7", 1510 / 1440, "h:mm"),
        ("Trips!A4", None, None),
        ("Trips!A6", 1, "General"),
        ("Trips!G3", "Daily", None),
        ("Trips!C2", " ARRIVAL ", None),
        ("Drivers!A3", 7, "000"),
        ("Cities!D3", True, None),
        ("Travel times!C3", dt.time(1, 40), "h:mm"),
        ("Travel times!C3", "100 min", None),
        ("Rules!C3", dt.time(8), "h:mm"),
        (value_of("cost_overtime_minute"), "1,8", None),
    ],
)
def test_another_way_to_write_the_same_thing_needs_no_notice(desk, address, value, format):
    desk.type(address, value, format)
    assert (desk.read(), desk.notices) == (DAY, [])


@pytest.mark.parametrize(
    ("address", "value", "format", "notice"),
    [
        ("Trips!D3", 500, None, "500 as 05:00 in cell D3"),
        ("Trips!D3", "500", None, "500 as 05:00 in cell D3"),
        ("Trips!C4", 6.4, "General", "6.4 as 06:40 in cell C4"),
        ("Trips!D3", dt.time(5, 0, 10), None, "seconds were rounded: cell D3"),
        ("Trips!C7", dt.time(1, 10), None, "after midnight: 01:10+1 in cell C7"),
        ("Trips!N4", "ask Ana", None, "columns were left out: N"),
        ("Rules!C3", None, None, "blank values have their defaults: Regular day"),
    ],
)
def test_an_assumption_is_told_with_its_cell(desk, address, value, format, notice):
    desk.type(address, value, format)
    assert desk.read() == DAY
    assert [notice in told for told in desk.notices] == [True]


@pytest.mark.parametrize(
    ("address", "value", "format", "cause"),
    [
        ("Trips!B4", "Lappa", None, "did you mean “Lapa”"),
        ("Trips!D3", "soon", None, "“soon” is not a time"),
        ("Trips!D3", None, None, "needs a departure"),
        ("Trips!D3", 5.7, None, "“5.7” is not a time"),
        ("Trips!D3", 0.5, "General", "“0.5” is not a time"),
        ("Trips!D3", dt.datetime(2026, 3, 2, 5), "yyyy-mm-dd h:mm", "is not a time"),
        ("Trips!C5", dt.time(6, 45), None, "time runs backwards"),
        ("Trips!C5", None, None, "no travel time from “Lapa” to “Castro”"),
        ("Trips!C5", "=C4+1/24", None, "no saved result"),
        ("Trips!C5", "#REF!", None, "the error #REF!"),
        ("Trips!G6", "holidays", None, "not a list of days"),
        ("Trips!E3", dt.date(2026, 1, 2), "d-mmm", "made a date or time of this"),
        ("Trips!C2", "Arive", None, "did you mean “Arrive (h:mm)”"),
        ("Trips!E2", "City", None, "repeats column B"),
        ("Drivers!A4", "007", None, "duplicate id"),
        ("Drivers!C4", None, None, "home city is missing"),
        ("Cities!B3", "25°25′S", None, "not a number of degrees"),
        ("Cities!D3", "maybe", None, "not yes or no"),
        ("Travel times!C3", 1.4, None, "is not a duration"),
        ("Travel times!C3", 45, "h:mm", "45 means 45 days"),
        ("Rules!C4", 30, "h:mm", "30 means 30 days"),
        ("Rules!C3", -1, None, "must lie between"),
        (value_of("cost_driver"), "1,200", None, "can be read two ways"),
        ("Rules!G3", "regular_minute", None, "did you mean “regular_minutes”"),
        ("Rules!G3", "max_hold", None, "not to this row's rule"),
    ],
)
def test_a_mistake_is_named_by_sheet_cell_and_cause(desk, address, value, format, cause):
    desk.type(address, value, format)
    title, at = address.split("!")
    assert any(f"sheet “{title}”, cell {at}" in line and cause in line for line in desk.refusal().split("\n"))


def test_titles_blank_rows_moved_columns_and_merged_ids_change_nothing(desk):
    trips = desk.book["Trips"]
    trips.unmerge_cells("A1:M1")
    trips.move_range("B2:B7", cols=13)
    trips.insert_rows(6, 2)
    trips.insert_rows(1, 3)
    trips["A1"] = "Winter timetable"
    trips.merge_cells("A6:A8")
    trips.title = "TRIPS "
    desk.book.move_sheet(trips, 3)
    assert (desk.read(), desk.notices) == (DAY, [])


def test_days_may_be_ranges_and_must_agree_within_a_trip(desk):
    desk.type("Trips!G3", "Fri – Mon, wednesday")
    assert desk.read().trips[0].days == ("fri", "sat", "sun", "mon", "wed")
    desk.type("Trips!G5", "tue")
    assert "cell G5: “tue” differs from “Fri – Mon, wednesday” in cell G3" in desk.refusal()


def test_a_trip_whose_id_was_forgotten_is_pointed_out(desk):
    desk.type("Trips!A6", None)
    desk.type("Trips!A7", None)
    desk.refusal()
    assert "have no new id and so continue the one above: row 6" in desk.notices[0]


def test_a_missing_heading_or_misspelt_sheet_is_refused(desk):
    desk.type("Trips!D2", "Out")
    desk.book["Rules"].title = "Rule"
    message = desk.refusal()
    assert "sheet “Trips”, row 2: the heading “Depart (h:mm)” is missing" in message
    assert "sheet “Rule”: unknown sheet; did you mean “Rules”?" in message


def test_a_sheet_that_is_missing_or_not_read_is_told(desk):
    del desk.book["Rules"]
    desk.book.create_sheet("Fuel")["A1"] = 12
    assert desk.read() == DAY
    assert "“Rules”: there is no such sheet" in desk.notices[0]
    assert "“Fuel”: it is not part of a timetable" in desk.notices[1]


def test_a_fault_among_one_days_trips_names_the_right_row(tmp_path):
    stops = (Stop("Irati", depart=300), Stop("Lapa", 400))
    trips = (
        Trip("1", stops, days=("sat",)),
        Trip("2", stops),
        Trip("1", (stops[0], Stop("Lappa", 400)), days=("mon",)),
    )
    case, path = replace(DAY, trips=trips), tmp_path / "day.xlsx"
    save(case, path)
    with pytest.raises(InputError, match="cell B8"):
        validate_opened(case.on_day("mon"), path, need_times=True)


def test_an_edit_wins_over_kept_data_and_damage_to_that_data_is_refused(desk):
    save(replace(DAY, trips=(replace(DAY.trips[0], days=("monday",)),)), desk.path)
    desk.book = load_workbook(desk.path)
    desk.type("Trips!G3", "tue")
    assert desk.read().trips[0].days == ("tue",)
    desk.type("Trips!N3", "my note")
    assert "cell N3: this cell has been changed" in desk.refusal()


def test_a_newer_format_is_refused(desk):
    (label,) = (cell for cell in desk.book["Start here"]["A"] if cell.value == "Format")
    label.offset(column=1).value = "relay-planner-timetable/2"
    assert "newer" in desk.refusal()


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda raw: b"", "the file is empty"),
        (lambda raw: raw[: len(raw) // 2], "it is damaged"),
        (lambda raw: b"Trip,City\n", "not an Excel workbook"),
        (lambda raw: b"\xd0\xcf\x11\xe0" + bytes(512), "password"),
    ],
)
def test_a_file_that_is_no_workbook_gets_one_message(original, tmp_path, damage, cause):
    (tmp_path / "day.xlsx").write_bytes(damage(original.read_bytes()))
    with pytest.raises(InputError, match=cause):
        load(tmp_path / "day.xlsx")


def test_some_other_workbook_is_refused(desk):
    desk.book = Workbook()
    assert "not a timetable workbook" in desk.refusal()


def test_the_name_is_found_anywhere_in_its_row(desk):
    desk.type("Start here!G4", "Winter")
    assert desk.read().name == "Winter"


def test_a_pasted_name_matches_the_typed_one_that_it_looks_like(desk):
    desk.type("Cities!A6", "São José")
    desk.type("Drivers!C3", "Sa\u0303o\u00a0Jose\u0301")
    assert desk.read().drivers[0].home == "São José"

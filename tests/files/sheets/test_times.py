"""Every way to write a time, and the faults that other readers are reported to have."""

import datetime as dt
from dataclasses import replace

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from relay_planner import InputError, load
from relay_planner.importing.sheets import TimeForm, read_book
from tests.files.sheets.sheet_files import book_of, paste, read_saved, said, trips, workbook


def column(values, heading="Departure"):
    return "\n".join([f"From|To|{heading}", *(f"Lapa|Irati|{value}" for value in values)])


def departures(reading):
    return [trip.stops[0].depart for trip in reading.settled().trips]


def test_a_clock_is_read_however_it_is_written():
    forms = {
        **dict.fromkeys(("5:30", "05h30", "5H30min", "05:30:00", "5:30 a. m.", "5:30h", "05:30 hs"), 330),
        **{"5:30 PM": 1050, "5:30:00 pm": 1050, "12:10 AM": 10, "5h": 300, "05:29:45": 330},
        **dict.fromkeys(("25:10", "01:10+1", "1:10 (+1)", "1 day, 1:10:00", "1900-01-01 01:10:00"), 1510),
        **{"61:00:00": 3660, "100:15:00": 6015, "8:10:00": 490},
    }
    assert departures(paste(column(forms))) == list(forms.values())


@pytest.mark.parametrize(
    ("heading", "values", "expected"),
    [
        ("Departure", ["0530", "1200"], [330, 720]),
        ("Departure", ["5.30", "12,05"], [330, 725]),
        ("Departure", ["530", "9:00"], [330, 540]),
        ("Departure", ["8.3", "9:00"], [510, 540]),
        ("Departure", ["530", "475"], [530, 475]),
        ("Departure", ["8.75", "9.5"], [525, 570]),
        ("Departure", ["0,354166667", "0,5"], [510, 720]),
        ("Departure (hhmm)", ["530"], [330]),
        ("Saída (minutos)", ["530"], [530]),
        ("Departure (h.mm)", ["8.3"], [510]),
        ("Departure (decimal hours)", ["8.3"], [498]),
    ],
)
def test_a_plain_number_is_settled_by_the_heading_or_the_column_with_a_notice(heading, values, expected):
    reading = paste(column(values, heading))
    assert departures(reading) == expected
    assert any("C2" in n.where and "plain numbers are read as" in n.text for n in reading.notices)


@pytest.mark.parametrize("values", [["530"], ["8.3"], ["8.5", "9.25"], ["0.5", "9:00"], ["0575", "0600"]])
def test_a_plain_number_that_stays_open_names_its_cell(values):
    assert "C2" in said(paste(column(values)).questions)


def test_the_user_can_say_what_plain_numbers_are():
    book = book_of(column(["530"]))
    (block,) = read_book(book).blocks
    assert departures(read_book(book, [replace(block, times=TimeForm.MINUTES)])) == [530]


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize("style", ["h:mm", "[h]:mm", "yyyy-mm-dd h:mm"])
def test_time_cells_are_rounded_and_pass_midnight_in_both_date_systems(tmp_path, epoch, style):
    days = (0, 23 / 24, 25 / 24, 0.51249999999999996)
    book = workbook({"Day": [["From", "To", "Departure"], *(["Lapa", "Irati", day] for day in days)]})
    book.epoch = epoch
    for cell in book["Day"]["C"]:
        cell.number_format = style
    assert departures(read_saved(book, tmp_path)) == [0, 1380, 1500, 738]


def test_real_dates_count_from_the_earliest(tmp_path):
    moments = [dt.datetime(2025, 1, 31) + dt.timedelta(hours=hours) for hours in (0, 23, 25)]
    book = workbook({"Day": [["From", "To", "Departure"], *(["Lapa", "Irati", at] for at in moments)]})
    assert departures(read_saved(book, tmp_path)) == [0, 1380, 1500]
    for style in ("%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%Y-%m-%dT%H:%M:%S"):
        assert departures(paste(column(at.strftime(style) for at in moments))) == [0, 1380, 1500]


def test_a_step_back_is_the_next_day_or_a_fault_that_names_its_cell(tmp_path):
    assert trips(paste("Trip|City|Time\n1|Lapa|23:56\n1|Irati|00:02")) == {"1": "Lapa 23:56, Irati 24:02"}
    (tmp_path / "day.csv").write_text("Trip,City,Time\n1,Lapa,10:00\n1,Irati,09:55\n1,Castro,soon")
    with pytest.raises(InputError, match=r"(?s)cell C3, .*runs backwards.*cell C4, .*“soon” is not a time"):
        load(tmp_path / "day.csv")


def test_ids_stay_text_and_blanks_stay_blank(tmp_path):
    rows = "".join(f"{id},Lapa, ,8:00\n{id},Irati, , \n{id},Castro,9:00,\n" for id in ("NA", "007", "7"))
    (tmp_path / "day.csv").write_text("trip,city, arrival_time,departure_time\n" + rows, "utf-8-sig")
    problem = load(tmp_path / "day.csv")
    assert [trip.id for trip in problem.trips] == ["NA", "007", "7"]
    assert [stop.arrive for stop in problem.trips[0].stops] == [None, None, 540]


def test_a_merge_fills_its_own_rows_and_no_more(tmp_path):
    rows = [["From", "To", "Departs"], *([None, "Irati", f"{hour}:00"] for hour in range(8, 12))]
    book = workbook({"Day": rows})
    book["Day"]["A2"] = "Lapa"
    book["Day"].merge_cells("A2:A4")
    assert [trip.stops[0].city for trip in read_saved(book, tmp_path).problem.trips] == [*["Lapa"] * 3, ""]
    with pytest.raises(InputError, match=r"cell A5, .*the city is missing"):
        load(tmp_path / "day.xlsx")

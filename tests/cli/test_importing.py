"""Small timetables through `convert`: what is picked from them, and what other readers get wrong."""

import datetime as dt
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from relay_planner import load, save
from relay_planner.model.problem import Problem
from relay_planner.values.records import City
from tests.files.feeds.made_feed import CALENDAR, TRIPS, calls, minutes, write_feed
from tests.files.sheets.sheet_files import workbook
from tests.support import trip

HEAD = "Trip,From,To,Departs,Arrives\n"


def saved(book):
    book.save("in.xlsx")
    return Path("in.xlsx")


def departures(problem):
    return [trip.stops[0].depart for trip in problem.trips]


@pytest.mark.parametrize("as_feed", [False, True])
def test_a_step_back_is_the_next_day_within_20_hours(run, convert, as_feed):
    def source(name, start, end):
        if as_feed:
            return write_feed(Path(f"{name}.zip"), {"t": f"a {start}, b {end}"})
        Path(f"{name}.csv").write_text(f"{HEAD}1,A,B,{start},{end}")
        return Path(f"{name}.csv")

    assert minutes(convert(source("night", "23:56", "00:02"))[0]) == 6
    assert minutes(convert(source("longest", "12:00", "8:00"))[0]) == 1200
    done = run("convert -o out.json", source("slip", "10:00", "09:55"))
    assert (done.code, ("row 3" if as_feed else "cell E2") in done.err) == (2, True)


def test_hours_have_any_number_of_digits_and_a_blank_time_is_not_midnight(convert):
    feed = write_feed(Path("feed"), {"t": "a 8:10, b, c 61:00, d 100:15"})
    assert calls(convert(feed)[0].trips[0]) == [("A", None, 490), ("C", 3660, 3660), ("D", 6015, None)]
    assert minutes(convert(f"{HEAD}1,A,B,61:00:00,100:15:00")[0]) == 2355


def test_ids_are_text_and_spaces_and_a_byte_order_mark_are_nothing(convert):
    rows = "NA,A,B,8:00, \n007,A,B,9:00,9:30\n7,A,B,10:00,10:30"
    problem, _ = convert(f"\ufeffTrip,From,To,Departs, arrival_time\n{rows}")
    assert [(t.id, t.stops[1].arrive) for t in problem.trips] == [("NA", None), ("007", 570), ("7", 630)]


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
@pytest.mark.parametrize("format", ["h:mm", "[h]:mm", "yyyy-mm-dd h:mm", "@"])
def test_times_are_alike_in_every_format_and_date_system(convert, epoch, format):
    times = (
        ["0:00", "23:00", "25:00", "12:18"] if format == "@" else [0, 23 / 24, 25 / 24, 0.51249999999999996]
    )
    book = workbook({"Day": [["From", "To", "Departs"], *(["A", "B", time] for time in times)]})
    book.epoch = epoch
    for cell in book["Day"]["C"]:
        cell.number_format = format
    assert departures(convert(saved(book))[0]) == [0, 1380, 1500, 738]


@pytest.mark.parametrize(
    ("number", "unit", "time"), [(8.3, "h.mm", 510), (530, "hhmm", 330), (530, "minutes", 530)]
)
def test_a_plain_number_is_settled_by_its_heading_or_else_named(run, convert, number, unit, time):
    problem, notices = convert(f"From,To,Departs ({unit})\nA,B,{number}")
    assert (departures(problem), "cell C2: plain numbers are read as" in notices) == ([time], True)
    Path("open.csv").write_text(f"From,To,Departs\nA,B,{number}")
    done = run("convert open.csv -o out.json")
    assert (done.code, "cell C2: a plain number can be" in done.err) == (2, True)


def test_a_merge_fills_its_own_rows_only(convert):
    rows = [["L1" if hour == 6 else None, "A", "B", dt.time(hour)] for hour in range(6, 10)]
    book = workbook({"Day": [["Line", "From", "To", "Departs"], *rows]})
    book["Day"].merge_cells("A2:A4")
    assert [trip.line for trip in convert(saved(book))[0].trips] == ["L1", "L1", "L1", ""]


def test_the_agency_and_the_day_pick_from_a_feed_whose_ids_are_kept_quietly(run, convert):
    feed = write_feed(
        Path("feed.zip"),
        dict.fromkeys(("week", "sunday", "rival"), "a 8:00, b 9:00"),
        agency="agency_id,agency_name,agency_timezone\nco,Coaches,UTC\nri,Rival,UTC\n",
        routes="route_id,agency_id,route_short_name,route_type\nr,co,R1,3\nq,ri,Q1,3\n",
        calendar=CALENDAR + "w,1,1,1,1,1,0,0,20240101,20241231\ns,0,0,0,0,0,0,1,20240101,20241231\n",
        trips=TRIPS + "week,r,w\nsunday,r,s\nrival,q,s\n",
    )
    assert [trip.id for trip in convert(feed, "--agency coach --day sun")[0].trips] == ["sunday"]
    assert run("convert out.json -o again.json").err == "Wrote again.json\n"


@pytest.mark.parametrize("flags", ["--day sat", "--date 2025-03-15"])
@pytest.mark.parametrize(
    ("heading", "marks"), [("Date", ("2025-03-14", "2025-03-15")), ("Days", ("fri", "sat"))]
)
def test_a_date_or_a_weekday_picks_from_a_sheet_marked_with_either(convert, flags, heading, marks):
    problem, notices = convert(f"{heading},From,To,Departs\n{marks[0]},A,B,6:00\n{marks[1]},A,B,7:00", flags)
    assert (departures(problem), "left out" in notices) == ([420], True)


def test_an_agency_is_not_passed_over_in_silence(convert):
    assert "this is not a feed" in convert(f"{HEAD}1,A,B,6:00,7:00", "--agency X")[1]


def test_an_import_gets_coordinates_and_our_own_files_stay_as_written(convert):
    problem, notices = convert(f"{HEAD}1,Curitiba,Joinville,6:00,")
    assert [round(city.lat) for city in problem.cities] == [-25, -26]
    assert "Filled in the coordinates of 2 cities" in notices
    assert load("in.csv") == problem
    own = replace(problem, cities=(City("Curitiba"), City("Joinville")))
    for name in ("own.json", "own.xlsx"):
        save(own, name)
        assert convert(Path(name))[0] == own


def test_coordinates_never_give_a_sound_timetable_a_fault(convert):
    problem, notices = convert("Origem;Via;Destino;Saída;Chegada\nCuritiba;Londrina;Maringá;06:00;10:00")
    assert [city.lat is None for city in problem.cities] == [False, True, False]
    assert "No coordinates were filled in for “Londrina”" in notices


@pytest.mark.parametrize("name", ["old.json", "old.xlsx"])
@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        ("os.fsync", OSError(28, "No space left on device"), "No space left"),
        ("pathlib.Path.replace", PermissionError(13, "Access is denied"), "open in another program?"),
    ],
)
def test_a_full_disk_or_a_lock_leaves_the_old_file(run, monkeypatch, name, call, error, cause):
    def fail(*_):
        raise error

    save(Problem(cities=(City("A"), City("B")), trips=(trip(1, "A 300, B 400"),)), "day.json")
    Path(name).write_text("old")
    monkeypatch.setattr(call, fail)
    done = run(f"convert day.json -o {name}")
    assert (done.code, done.err.count("\n"), cause in done.err) == (2, 1, True)
    assert (Path(name).read_text(), len(list(Path().iterdir()))) == ("old", 2)

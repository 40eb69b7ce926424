"""TODS, and the feed's ids on their way to it."""

import csv
import io
import zipfile
from dataclasses import replace
from datetime import date

import pytest

from relay_planner import check, load, save
from relay_planner.exporting.tods import write_tods
from relay_planner.model import edits
from relay_planner.rules.catalogue import Rules
from relay_planner.solver.result import Result
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role
from relay_planner.values.records import City, Driver, Stop
from tests import support
from tests.files.feeds.made_feed import CALENDAR, STOPS, TRIPS, read


@pytest.fixture
def imported(feed):
    """The plan's clock is an hour ahead of the feed's, and Hub has two bays."""
    stops = STOPS + "007,A,1,1,,CET\nbay1,1,2,2,h\nbay2,2,2,2,h\nh,Hub,2,2,,CET\nNA,C,3,3,,CET\n"
    path = feed(
        {"out": "007 22:00, bay1 23:00 23:10, NA 24:30", "back": "bay2 23:45, 007 25:00"},
        stops=stops,
        trips=TRIPS + "out,r,all,b1\nback,r,wed\n",
        calendar=CALENDAR + "all,1,1,1,1,1,1,1,20240101,20241231\nwed,0,0,1,0,0,0,0,20240101,20241231\n",
    )
    return replace(read(path)[0], drivers=(Driver("1", "A"), Driver("2", "Hub")), rules=Rules(sign_on=10))


def relay(problem, out="out"):
    """Driver 1 hands `out` to driver 2 in Hub, and drives `back` home."""
    first = (DutyLeg(out, 0, Role.DRIVE), DutyLeg("back", 0, Role.DRIVE))
    return planned(problem, Plan((Duty("1", first), Duty("2", (DutyLeg(out, 1, Role.DRIVE),)))))


def planned(problem, plan):
    return Result(problem=problem, plan=plan, report=check(problem, plan))


def export(result, tmp_path):
    notices, path = [], tmp_path / "run_events.txt"
    write_tods(result, path, notices.append)
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8")))), "\n".join(notices)


def export_zip(result, tmp_path, day=None):
    write_tods(result, tmp_path / "tods.zip", print, day)
    with zipfile.ZipFile(tmp_path / "tods.zip") as archive:
        return {name: archive.read(name).decode().splitlines()[1:] for name in archive.namelist()}


def test_a_relay_has_the_feeds_ids_and_clock(imported, tmp_path):
    events, notices = export(relay(imported), tmp_path)
    assert [",".join(event.values()) for event in events] == [
        "all,1,1,,Driver,Sign-on,,007,21:50:00,,007,22:00:00,",
        "all,1,2,b1,Driver,Drive,out,007,22:00:00,2,bay1,23:00:00,1",
        "all,1,3,,Driver,Wait,,bay1,23:00:00,,bay2,23:45:00,",
        "all,1,4,,Driver,Drive,back,bay2,23:45:00,2,007,25:00:00,2",
        "all,1,5,,Driver,Sign-off,,007,25:00:00,,007,25:00:00,",
        "all,2,1,,Driver,Sign-on,,bay1,23:00:00,,bay1,23:10:00,",
        "all,2,2,b1,Driver,Drive,out,bay1,23:10:00,1,NA,24:30:00,2",
        "all,2,3,,Driver,Sign-off,,NA,24:30:00,,NA,24:30:00,",
    ]
    assert "several services" in notices


def test_a_zip_gives_a_run_of_two_services_its_own(imported, tmp_path):
    tables = export_zip(relay(imported), tmp_path)
    assert tables["employee_run_dates.txt"] == ["20240103,relay-planner-20240103,1,1", "20240103,all,2,2"]
    assert tables["calendar_dates_supplement.txt"] == ["relay-planner-20240103,20240103,1"]
    assert tables["run_events.txt"][0].startswith("relay-planner-20240103,1,1,")


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_ids_survive_renaming_merging_saving_and_reopening(imported, tmp_path, suffix):
    edited = edits.rename_city(edits.rename_city(imported, "Hub", "Central"), "C", "A")
    edited = replace(edited, trips=(replace(edited.trips[0], id="101"), edited.trips[1]))
    save(edited, tmp_path / f"saved{suffix}")
    reopened = load(tmp_path / f"saved{suffix}")
    assert export(relay(reopened, "101"), tmp_path) == export(relay(imported), tmp_path)


@pytest.mark.parametrize(("city", "location"), [("A", "007"), ("Depot", "Depot")])
def test_a_stop_moved_to_another_city_drops_its_id(imported, tmp_path, city, location):
    out, back = imported.trips
    out = replace(out, stops=(*out.stops[:2], replace(out.stops[2], city=city)))
    problem = replace(imported, trips=(out, back), cities=(*imported.cities, City("Depot")))
    events, notices = export(relay(problem), tmp_path)
    assert events[-1]["end_location"] == location
    assert ("go by their names: Depot" in notices) == (city == "Depot")


def test_a_copy_of_a_trip_is_not_the_feeds(imported, tmp_path):
    out = imported.trips[0]
    copy = replace(out, id="relief", stops=(Stop("A", depart=out.stops[0].depart), *out.stops[1:]))
    events, notices = export(relay(replace(imported, trips=(*imported.trips, copy)), "relief"), tmp_path)
    assert (events[1]["trip_id"], events[1]["start_location"]) == ("relief", "007")
    assert "go by their own ids: “relief”" in notices
    assert "no run drives 2 uncovered legs" in notices


def test_each_departure_of_a_frequency_names_its_trip(feed, tmp_path):
    problem, _ = read(feed(frequencies="trip_id,start_time,end_time,headway_secs\nt,6:00:00,7:00:00,1800"))
    plan = Plan((Duty("1", (DutyLeg("t@06:30", 0, Role.DRIVE),)),))
    events, _ = export(planned(replace(problem, drivers=(Driver("1", "A"),)), plan), tmp_path)
    assert (events[1]["trip_id"], events[1]["start_time"]) == ("t", "06:30:00")


def test_a_typed_timetable_goes_by_its_own_names(tmp_path):
    problem = support.problem(["A 5, B 100 140, C 200"], "AA", sign_on=15, max_continuous_driving=100)
    result = planned(problem, support.plan("0.0 0.1", "0.0r"))
    events, notices = export(result, tmp_path)
    assert [(e["run_id"], e["event_type"], e["trip_id"], e["start_location"]) for e in events[1:7]] == [
        ("0", "Drive", "0", "A"),
        ("0", "Break", "", "B"),
        ("0", "Drive", "0", "B"),
        ("0", "Sign-off", "", "C"),
        ("1", "Sign-on", "", "A"),
        ("1", "Ride", "0", "A"),
    ]
    assert events[0]["start_time"] == "00:00:00"
    for notice in ("not from GTFS", "before the feed's midnight", "in no calendar"):
        assert notice in notices
    assert len(export_zip(result, tmp_path, date(2025, 5, 1))["employee_run_dates.txt"]) == 2


def test_a_file_that_cannot_be_written_is_refused(imported, tmp_path):
    (tmp_path / "taken.txt").mkdir()
    for name, cause in (("taken.txt", "cannot be written"), ("runs.doc", "end its name in")):
        with pytest.raises(InputError, match=cause):
            write_tods(relay(imported), tmp_path / name, print)

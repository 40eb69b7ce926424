"""A roster's day files, workbook, calendars and stored form."""

import datetime as dt
import json
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from relay_planner import check, load
from relay_planner.checking.roster import check_roster
from relay_planner.exporting.roster.calendars import write_calendars
from relay_planner.exporting.roster.days import write_days
from relay_planner.exporting.roster.wording import file_stems
from relay_planner.exporting.roster.workbook import write_roster_workbook
from relay_planner.importing.formats import load_plan
from relay_planner.model.roster import Roster
from relay_planner.storage.roster_json import roster_from_json, roster_to_json
from relay_planner.values.faults import InputError
from relay_planner.values.records import Driver
from tests.support import plan, problem

NAME = "=João; a\\b, " + "ç" * 60 + "\nEND:VEVENT"
CASE = problem(
    ["A 1200, B 1500", "B 800, A 1100"], [Driver("0", "A", NAME), Driver("1", "A", days_off=("tue",))]
)
ROSTER = Roster.of_plans(CASE, dt.date(2027, 1, 4), (plan("0.0"), plan("1.0")))


def test_each_day_stands_alone_with_its_plan(tmp_path):
    report = check_roster(ROSTER)
    write_days(report, tmp_path)
    for number, day in enumerate(report.days, 1):
        path = tmp_path / f"day-{number}.problem.json"
        assert check(load(path), load_plan(tmp_path / f"day-{number}.plan.json")) == day.report
        drivers = json.loads(path.read_text(encoding="utf-8"))["drivers"]
        assert all({"starts_at", "available_from"} <= driver.keys() for driver in drivers)
    assert (drivers[0]["starts_at"], drivers[0]["available_from"]) == ("B", 1500 + 660 - 1440)
    assert json.loads((tmp_path / "day-1.plan.json").read_bytes())["lower_bound"] is None


def test_a_roster_is_stored_with_its_problem_only_where_that_differs():
    edited = replace(CASE, name="edited")
    for beside in (None, CASE, edited):
        data = json.loads(json.dumps(roster_to_json(ROSTER, beside)))
        assert ("problem" in data) == (beside is not CASE)
        assert roster_from_json(data, beside or edited) == ROSTER
    del data["plans"][1]["duties"][0]["driver"]
    with pytest.raises(InputError, match="day 2, duty 1: “driver” is missing"):
        roster_from_json(data, CASE)


def test_the_workbook_has_drivers_by_days_and_all_that_is_wrong(tmp_path):
    write_roster_workbook(check_roster(ROSTER.with_plan(1, plan("", "0.0"))), tmp_path / "r.xlsx")
    book = load_workbook(tmp_path / "r.xlsx")
    assert book.sheetnames == ["Roster", "Violations", "Drivers", "Days", "Duties", "Uncovered"]
    head, first, second, on_duty, *_ = book["Roster"].iter_rows(min_row=4, values_only=True)
    assert head[2:] == ("Mon 4 Jan", "Tue 5 Jan", "Work", "Overtime", "Nights away")
    assert first[2:4] == ("20:00–01:00+1\nA1 · 5:00 of work\nNight in B", "No duty\nNight in B")
    assert (first[4], first[6], on_duty[2:4]) == (dt.timedelta(hours=5), 2, (1, 1))
    assert second[3].endswith("Breaks a rule")
    assert book["Violations"]["D4"].value == "Driver 1 has a duty on a day off."
    assert [row[0] for row in book["Uncovered"].iter_rows(min_row=4, values_only=True)] == list(head[2:4])
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_a_long_roster_gets_a_sheet_for_each_week(tmp_path):
    write_roster_workbook(
        check_roster(Roster.of_plans(CASE, ROSTER.start, ROSTER.plans * 4)), tmp_path / "r.xlsx"
    )
    book = load_workbook(tmp_path / "r.xlsx")
    assert [cell.value for cell in book["Week 2"][4]][2:4] == ["Mon 11 Jan", "Work"]
    assert book["Week 2"]["D5"].value == dt.timedelta(hours=5)


def unfolded(path):
    return path.read_bytes().decode().replace("\r\n ", "").split("\r\n")


def test_a_calendar_is_folded_escaped_and_in_local_time(tmp_path):
    first, second = write_calendars(check_roster(ROSTER), tmp_path)
    # Each line decodes by itself, so no fold falls inside a character.
    assert all(len(line) <= 75 and "\n" not in line.decode() for line in first.read_bytes().split(b"\r\n"))
    lines = unfolded(first)
    assert rf"X-WR-CALNAME:Duties of driver 0 =João\; a\\b\, {'ç' * 60}\nEND:VEVENT" in lines
    assert {"DTSTART:20270104T200000", "DTEND:20270105T010000", "SUMMARY:Duty A1: A → B"} <= set(lines)
    assert (lines.count("END:VEVENT"), lines[-2:]) == (2, ["END:VCALENDAR", ""])
    assert {"DTSTART;VALUE=DATE:20270105", "SUMMARY:Day off"} <= set(unfolded(second))


def test_a_later_calendar_replaces_the_same_days(tmp_path):
    def exported(roster, hour):
        now = dt.datetime(2027, 1, 1, hour, tzinfo=dt.UTC)
        text = "\n".join(
            line for p in write_calendars(check_roster(roster), tmp_path, now) for line in unfolded(p)
        )
        return re.findall("UID:(.*)", text), int(re.search("SEQUENCE:(.*)", text)[1])

    (uids, earlier), (same, later) = exported(ROSTER, 8), exported(ROSTER.with_plan(1, plan()), 9)
    assert uids == same and len(set(uids)) == 4 and later > earlier


def test_file_names_are_safe_and_differ_whatever_the_case():
    ids = ("a/b", "A:B", "../..", "CON", "東" * 200, "東" * 201)
    stems = file_stems(Driver(id, "A") for id in ids)
    assert stems[:4] == ["driver-a-b", "driver-A-B (2)", "driver", "driver-CON"]
    assert len(set(stems)) == 6 and max(len(stem.encode()) for stem in stems) < 250


def test_a_roster_of_a_later_version_says_so_whatever_its_shape():
    with pytest.raises(InputError, match="from a newer Relay Planner"):
        roster_from_json({"format": "relay-planner-roster/2", "weeks": []}, CASE)

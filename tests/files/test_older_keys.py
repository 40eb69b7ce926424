"""The first release kept any unknown key, so a stored file may use a name that means something now."""

import datetime as dt
import json
from dataclasses import replace

import pytest

from relay_planner import load, save
from relay_planner.storage.problem_json import problem_from_json, problem_to_json
from relay_planner.values.records import Leave
from tests.support import problem

CASE = problem(["A 600, B 700"], "AA")
MONDAY = dt.date(2027, 1, 4)


def stored(top, driver):
    data = problem_to_json(CASE) | top
    return data | {"drivers": [entry | driver for entry in data["drivers"]]}


@pytest.mark.parametrize(
    ("top", "driver", "why"),
    [
        ({"date": "March 2024"}, {}, "date: must be a date, such as 2027-01-04"),
        ({"date": 0}, {}, "date: must be a date"),
        ({"only_on": "weekdays"}, {}, "only_on: must be a date"),
        ({"pins": [1234]}, {}, "pin 1: must be an object"),
        ({"pins": [{"driver": "0", "legs": [], "hole": True}]}, {}, "pin 1: unknown key “hole”; did you"),
        ({"only on": {"by": "Ana"}}, {}, "did you mean “only_on”"),
        ({"dates": "summer"}, {}, "did you mean “date”"),
        ({"pin": 1234}, {}, "did you mean “pins”"),
        ({}, {"leave": "July"}, "leave: must be a list"),
        ({}, {"leave": [{"first": "2027-02-30", "last": "2027-03-01"}]}, "leave 1, first: must be a date"),
        ({}, {"off": "yes"}, "off: must be true or false"),
        ({}, {"off": ["sun"]}, "off: must be true or false"),
        ({}, {"days_off": ["Sunday"]}, "the days are mon, tue"),
        ({}, {"days_off": 2}, "days_off: must be a list"),
        ({}, {"earlier": [{"days_ago": 1, "start": "5:00"}]}, "earlier duty 1, start: must be whole minutes"),
        ({}, {"earlier": "at Garcia"}, "earlier: must be a list"),
        ({}, {"nights_away": "never"}, "nights_away: must be a whole number"),
        ({}, {"day_off": ["sun"]}, "did you mean “days_off”"),
        ({}, {"offs": 3}, "did you mean “off”"),
        ({}, {"level": "senior"}, "did you mean “leave”"),
    ],
)
def test_a_note_under_a_newer_name_opens_has_no_effect_and_survives_a_save(
    top, driver, why, tmp_path, caplog
):
    path, data = tmp_path / "old.json", stored(top, driver)
    path.write_text(json.dumps(data), encoding="utf-8")
    opened = load(path)
    drivers = tuple(replace(each, extra=driver) for each in CASE.drivers)
    assert opened == replace(CASE, extra=top, drivers=drivers)
    [notice], [key] = caplog.messages, top | driver
    assert f"“{key}” is kept as a note, and has no effect" in notice
    assert why in notice
    assert ("driver “0” and 1 more" in notice) == bool(driver)
    save(opened, path)
    assert json.loads(path.read_text(encoding="utf-8")) == data


def test_a_note_gives_way_to_a_real_value_and_both_are_saved():
    opened = problem_from_json(stored({"date": "March", "date_note": "taken"}, {"leave": "July"}))
    driver = replace(opened.drivers[0], leave=(Leave(MONDAY, MONDAY),))
    again = problem_from_json(problem_to_json(replace(opened, date=MONDAY, drivers=(driver,))))
    assert (again.date, again.extra) == (MONDAY, {"date_note": "taken", "date_note_note": "March"})
    assert again.drivers == (replace(driver, extra={"leave_note": "July"}),)

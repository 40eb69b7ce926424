"""Picking a day, the text of leave, and the problem file's keys for several days."""

from dataclasses import replace
from datetime import date

import pytest

from relay_planner.model.validation import validate
from relay_planner.storage.problem_json import problem_from_json, problem_to_json
from relay_planner.values.dates import format_leave, next_monday, parse_leave
from relay_planner.values.faults import InputError
from relay_planner.values.plan import DutyLeg, Pin, Role
from relay_planner.values.records import Driver, EarlierDuty, Leave
from tests.support import problem

MONDAY, FRIDAY = date(2027, 1, 4), date(2027, 1, 15)
CASE = problem(["A 300, B 400", "B 500, A 600"], "A")
DUTY = {"days_ago": 1, "start": 300, "end": 800, "driving": 400, "work": 500}


def test_a_date_marks_who_is_off_and_drops_the_pins_that_cannot_hold():
    both = (DutyLeg("0", 0), DutyLeg("1", 0))
    drivers = (
        Driver("0", "A", days_off=("fri",)),
        Driver("1", "A", leave=(Leave(MONDAY, FRIDAY),)),
        Driver("2", "A"),
    )
    case = replace(
        CASE,
        drivers=drivers,
        trips=(CASE.trips[0], replace(CASE.trips[1], days=("mon",))),
        pins=(
            Pin("0", both[:1]),
            Pin("1", both[:1]),
            Pin("2", both),
            Pin("2", both, True),
            Pin("2", (), True),
        ),
    )
    assert [d.off for d in case.on_day("fri").drivers] == [True, False, False]
    friday = case.on_date(FRIDAY)
    assert (friday.date, [d.off for d in friday.drivers]) == (FRIDAY, [True, True, False])
    assert friday.pins == (Pin("2", both[:1]), Pin("2", (), True))
    assert not any(d.off for d in case.on_date(date(2027, 1, 16)).drivers)


def test_the_file_keeps_every_key_and_writes_none_that_is_unused():
    driver = Driver(
        "0",
        "A",
        "",
        "B",
        60,
        None,
        ("sun",),
        (Leave(MONDAY, FRIDAY),),
        True,
        (EarlierDuty(**DUTY),),
        2,
        60,
        0,
    )
    pins = (Pin("0", (DutyLeg("1", 0, Role.RIDE),), True),)
    case = replace(CASE, drivers=(driver,), pins=pins, date=MONDAY, only_on=FRIDAY)
    data = problem_to_json(case)
    assert problem_from_json(data) == case
    assert data["pins"] == [{"driver": "0", "legs": [{"trip": "1", "leg": 0, "role": "ride"}], "whole": True}]
    assert data["drivers"][0]["leave"] == [{"first": "2027-01-04", "last": "2027-01-15"}]
    plain = problem_to_json(CASE)
    assert list(plain) == ["format", "name", "rules", "cities", "travel_times", "drivers", "trips"]
    assert plain["drivers"] == [{"id": "0", "home": "A"}]


@pytest.mark.parametrize(
    ("top", "driver", "message"),
    [
        ({}, {"leave": [{"first": "2027-03-02", "last": "2027-03-01"}]}, "“0”: the leave ends on 2027-03-01"),
        ({}, {"earlier": [DUTY | {"days_ago": -999}]}, "earlier duty 1: days_ago must lie between"),
        ({}, {"earlier": [DUTY, DUTY | {"days_ago": 2}]}, "earlier duty 2: .* oldest first"),
        ({"pins": [{"driver": "9", "legs": []}]}, {}, r"pin 1 \(driver “9”\): unknown driver"),
        ({"pins": [{"driver": "0", "legs": [{"trip": "x", "leg": 0}]}]}, {}, "pin 1 .*unknown trip “x”"),
        ({"pins": [{"driver": "0", "legs": [{"trip": "0", "leg": 1}]}]}, {}, "pin 1 .*has no leg 1"),
    ],
)
def test_a_mistake_is_named_with_its_place(top, driver, message):
    data = problem_to_json(CASE) | top | {"drivers": [{"id": "0", "home": "A"} | driver]}
    with pytest.raises(InputError, match=message):
        validate(problem_from_json(data))


def test_leave_reads_back_from_its_text():
    leave = (Leave(MONDAY, FRIDAY), Leave(FRIDAY, FRIDAY))
    assert parse_leave(format_leave(leave)) == leave
    assert parse_leave("4/1/2027 – 15/1/2027") == parse_leave("1/4/2027 to 1/15/2027") == leave[:1]
    assert parse_leave(" ") == ()


@pytest.mark.parametrize("text", ["04/01/2027", "2027-02-30", "2027-01-04 to", "January"])
def test_leave_that_is_not_certain_is_refused(text):
    with pytest.raises(ValueError, match="2027-01-04"):
        parse_leave(text)


def test_next_monday_is_never_today():
    assert [next_monday(day) for day in (date(2027, 1, 3), MONDAY)] == [MONDAY, date(2027, 1, 11)]

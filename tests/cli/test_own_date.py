"""A file's own date picks the day, as it does in the window."""

import datetime as dt
from dataclasses import replace

import pytest

from relay_planner import Driver, FeedChoices, check, load, load_plan, save, size_crew, solve
from tests.support import problem

_DAY = problem(["A 300, B 400, A 500"] * 2, [Driver("off", "A", days_off=("mon",)), Driver("on", "A")])
MONDAYS, SATURDAYS = replace(_DAY.trips[0], days=("mon",)), replace(_DAY.trips[1], days=("sat",))
DATED = replace(_DAY, trips=(MONDAYS, SATURDAYS), date=dt.date(2027, 1, 4))


@pytest.fixture(autouse=True)
def timetable(folder):
    save(DATED, "in.json")


def worked(plan):
    return [(duty.driver, {item.trip for item in duty.legs}) for duty in plan.duties]


def test_the_commands_plan_and_check_that_date_and_convert_keeps_every_trip(run):
    assert run("solve in.json -o plan.json").code == 0
    assert worked(load_plan("plan.json")) == [("on", {"0"})]
    assert run("check in.json plan.json").code == 0
    assert run("convert in.json -o copy.json").code == 0
    assert load("copy.json") == DATED


@pytest.mark.parametrize("search", [solve, size_crew])
def test_python_plans_and_checks_that_date(search):
    result = search(load("in.json"))
    assert worked(result.plan) == [("on", {"0"})]
    assert check(DATED, result.plan).uncovered == ()


def test_a_day_that_is_picked_wins_also_in_a_saved_copy(run):
    run("convert in.json --day sat -o converted.json")
    save(DATED.on_day("sat"), "saved.json")
    picked = DATED.on_day("sat"), load("in.json", FeedChoices(weekday="sat"))
    for day in (*picked, load("converted.json"), load("saved.json")):
        assert [trips for _, trips in worked(solve(day).plan)] == [{"1"}]


def test_with_no_day_at_all_every_trip_is_planned_with_a_notice(run):
    save(replace(DATED, date=None), "in.json")
    assert "run on different days" in run("solve in.json -o plan.json").err
    assert len(load_plan("plan.json").duties) == 2
    assert "run on different days" in solve(load("in.json")).notices[0]
    assert "run on different days" not in run("solve in.json --day mon").err

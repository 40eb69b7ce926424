import datetime
import random
import threading
from dataclasses import replace

import pytest

from relay_planner import InputError, load
from relay_planner.checking.roster import check_roster
from relay_planner.model.roster import Roster
from relay_planner.planning.week import day_by_day
from relay_planner.planning.week.planner import plan_week
from relay_planner.solver.result import StoppedBy
from relay_planner.values.records import Driver, Leave
from tests.solver.in_process import solve_with, use_for_weeks
from tests.support import problem, shared

MONDAY = datetime.date(2027, 1, 4)
THERE_AND_BACK = "A 480, B 660 690, A 870"


@pytest.fixture(autouse=True)
def _in_process(monkeypatch):
    use_for_weeks(monkeypatch)


def planned(timetable, days, **options):
    """The limit is one that no machine reaches, so that the clock decides nothing."""
    return plan_week(timetable, MONDAY, days, **{"time_limit": 10_000, "iterations": 3, **options}).report


def running(timetable, *days):
    trips = (
        replace(trip, days=tuple(text.split())) for trip, text in zip(timetable.trips, days, strict=True)
    )
    return replace(timetable, trips=tuple(trips))


def flaws(report):
    return len(report.uncovered), len(report.violations)


def test_a_driver_is_sent_ahead_for_a_trip_that_nobody_could_reach_that_day():
    timetable = running(problem([THERE_AND_BACK, "B 300, A 480"], "AA"), "mon", "tue")
    assert flaws(planned(timetable, 2, look_ahead=False)) == (1, 0)
    report = planned(timetable, 2)
    assert flaws(report) == (0, 0)
    assert [night.city for night in report.days[0].report.overnights] == ["B"]


def test_a_driver_is_sent_two_days_ahead():
    trips = [THERE_AND_BACK, "B 480, C 660 690, B 870", "C 300, B 480"]
    timetable = running(problem(trips, "AAB", max_nights_away=3), "mon", "tue", "wed")
    timetable = replace(timetable, drivers=(*timetable.drivers[:2], Driver("2", "B", days_off=("wed",))))
    assert flaws(planned(timetable, 3, look_ahead=False)) == (1, 0)
    assert flaws(planned(timetable, 3)) == (0, 0)


def test_the_only_driver_who_can_work_early_tomorrow_is_not_used_up_tonight():
    drivers = [Driver("0", "A"), Driver("1", "A", days_off=("tue",))]
    for order in (drivers, drivers[::-1]):
        timetable = running(
            problem(["A 1080, B 1200 1230, A 1350", "A 240, B 360 390, A 510"], order), "mon", "tue"
        )
        report = planned(timetable, 2)
        assert flaws(report) == (0, 0)
        assert [[duty.driver for duty in day.plan.duties] for day in report.days] == [["1"], ["0"]]


def test_weekly_rests_do_not_all_fall_on_one_day():
    timetable = problem([THERE_AND_BACK] * 3, "AAAA")
    assert planned(timetable, 7, look_ahead=False).uncovered
    assert flaws(planned(timetable, 14)) == (0, 0)


def test_weekly_rest_is_taken_at_home_on_a_line_that_takes_a_day_each_way():
    report = planned(problem(["A 480, B 960", "B 480, A 960"], "AABB"), 14)
    assert flaws(report) == (0, 0)
    rests = [rest for driver in report.drivers for rest in driver.weekly_rests]
    assert len(rests) >= 4
    assert all(rest.at_home for rest in rests)


def test_the_limit_on_nights_away_is_kept():
    ring = ["A 480, B 960", "B 480, C 960", "C 480, A 960", "B 480, A 960", "C 480, B 960", "A 480, C 960"]
    report = planned(problem(ring, "AAABBBCCC", max_nights_away=1), 5)
    assert flaws(report) == (0, 0)


def test_the_last_day_leaves_nobody_too_far_to_be_home_in_time():
    trips = ["A 480, B 600", "B 630, C 750", "C 480, B 600", "B 480, A 600", "C 480, A 600"]
    timetable = running(problem(trips, "AB", max_nights_away=1), "mon", "mon", "tue", "tue", "sun")
    monday = planned(timetable, 1)
    assert len(monday.days) == 1
    assert [(n.driver.home, n.city) for n in monday.days[0].report.overnights] == [("A", "B"), ("B", "C")]
    tuesday = plan_week(monday.following, MONDAY + datetime.timedelta(1), 1, time_limit=10_000, iterations=3)
    assert flaws(tuesday.report) == (0, 0)


def test_a_duty_runs_into_a_day_off_only_if_nobody_else_can_take_it():
    late = "A 1200, B 1350 1380, A 1530"
    drivers = [Driver("0", "A", days_off=("wed",)), Driver("1", "A", days_off=("tue",))]
    timetable = running(problem([late], drivers), "mon")
    for order in (drivers, drivers[::-1]):
        assert planned(replace(timetable, drivers=tuple(order)), 2).days[0].plan.duties[0].driver == "0"
    assert flaws(planned(replace(timetable, drivers=(drivers[1],)), 2)) == (0, 0)


@pytest.mark.parametrize("notes", [{"days_off": ["mon", "tues"]}, {"leave": {"from": "04/01/2027"}}])
def test_mistyped_days_off_and_leave_are_refused_rather_than_worked(notes):
    with pytest.raises(InputError, match=f"driver “0”: “{next(iter(notes))}” could not be read"):
        planned(problem([THERE_AND_BACK], [Driver("0", "A", extra=notes)]), 1)
    assert flaws(planned(problem([THERE_AND_BACK], [Driver("0", "A", extra={"leave": "July"})]), 1)) == (0, 0)


def test_work_goes_evenly_to_as_few_drivers_as_a_fair_week_needs():
    report = planned(problem(["A 360, B 570 600, A 810", "A 600, B 810 840, A 1050"], "A" * 8), 14)
    assert flaws(report) == (0, 0)
    assert sorted(len(one.duties) for one in report.drivers) == [0] * 5 + [9, 9, 10]
    on_call = [day for one in report.drivers for day in one.days if day.standby]
    assert len({day.date for day in on_call}) == 14


def test_days_off_and_leave_are_kept():
    wednesday = MONDAY + datetime.timedelta(2)
    drivers = [
        Driver("0", "A", days_off=("mon", "tue")),
        Driver("1", "A", leave=(Leave(wednesday, wednesday),)),
    ]
    report = planned(problem([THERE_AND_BACK], drivers), 3)
    assert [[duty.driver for duty in day.plan.duties] for day in report.days] == [["1"], ["1"], ["0"]]


def test_next_week_goes_on_from_this_one():
    timetable = problem([THERE_AND_BACK] * 3, "AAAA", max_weekly_work=2400)
    first = planned(timetable, 7)
    second = plan_week(first.following, MONDAY + datetime.timedelta(7), 7, time_limit=10_000, iterations=3)
    both = check_roster(Roster.of_plans(timetable, MONDAY, first.roster.plans + second.report.roster.plans))
    assert flaws(both) == (0, 0)


def test_day_by_day_a_stop_keeps_the_days_that_are_done(monkeypatch):
    stop, solves = threading.Event(), []

    def stopping(*arguments):
        solves.append(arguments)
        if len(solves) == 2:
            stop.set()
        return solve_with(*arguments)

    monkeypatch.setattr(day_by_day, "solve_with", stopping)
    result = plan_week(problem([THERE_AND_BACK], "AA"), MONDAY, 4, look_ahead=False, stop=stop)
    assert result.stopped_by is StoppedBy.USER
    assert [len(day.plan.duties) for day in result.report.days] == [1, 1, 0, 0]


@pytest.mark.parametrize("days", [0, 63])
def test_days_out_of_range_are_refused(days):
    with pytest.raises(InputError, match="from 1 to 62"):
        plan_week(problem([THERE_AND_BACK], "A"), MONDAY, days)


@pytest.mark.parametrize("seed", range(3))
def test_random_weeks_break_no_rule(seed):
    chance = random.Random(seed)
    trips = []
    for _ in range(3):
        (one, other), minutes = chance.sample("ABC", 2), chance.randrange(90, 400)
        for origin, destination in ((one, other), (other, one)):
            start = chance.randrange(240, 1300)
            trips.append(f"{origin} {start}, {destination} {start + minutes}")
    drivers = [
        Driver(str(n), chance.choice("ABC"), days_off=tuple(chance.sample(["mon", "wed", "sun"], n % 2)))
        for n in range(chance.randrange(4, 10))
    ]
    rules = {
        "max_weekly_work": chance.choice([None, 1500]),
        "max_weekly_driving": chance.choice([None, 1200]),
    }
    report = planned(problem(trips, drivers, **rules), 8, iterations=1)
    assert report.legal
    assert any(day.plan.duties for day in report.days)


def test_a_network_is_covered_past_its_first_weekly_rests():
    report = planned(load(shared("cases/week/made-up-60-week.json")), 8, iterations=0)
    assert flaws(report) == (0, 0)


def test_with_no_time_at_all_every_day_still_gets_a_plan():
    report = plan_week(problem([THERE_AND_BACK] * 2, "AAAA"), MONDAY, 14, time_limit=0).report
    assert report.legal and all(day.plan.duties for day in report.days)

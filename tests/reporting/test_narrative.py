from itertools import pairwise

from relay_planner import check
from relay_planner.reporting.narrative import Narrator
from relay_planner.values.records import Driver
from tests.support import plan, problem


def day(case, duties, driver=0):
    report = check(case, plan(*duties))
    return Narrator(report).steps(report.timelines[driver])


def test_legs_on_one_coach_are_joined_and_long_stops_mentioned():
    on, drive, off = day(problem(["A 300, B 400 405, C 500 520, A 600"], "A"), ["0.0 0.1 0.2"])
    assert (drive.text, drive.via) == ("Drive trip 0 from A to A", ("B", "C"))
    assert (drive.start, drive.end, drive.notes) == (300, 600, ("Stops 20 min in C at 08:20.",))
    assert (on.text, off.notes) == ("Sign on in A", ("Ends at home.",))


def test_both_drivers_of_a_relay_are_told_of_each_other():
    case = problem(["A 300, B 400, C 500"], [Driver("0", "A", "Ana"), "B"])
    giver, taker = (day(case, ["0.0", "0.1"], driver) for driver in (0, 1))
    assert giver[1].notes == ("Hands the coach to driver 1.",)
    assert taker[1].notes == ("Takes the coach from driver 0 Ana.",)
    assert taker[2].notes == ("Overnight in C, away from home.",)


def test_a_break_and_the_meal_split_a_stay():
    trips = ["A 300, B 400 430, C 520 580, D 700"]
    case = problem(trips, "A", max_continuous_driving=120, meal_minutes=60, sign_on=15, sign_off=10)
    steps = day(case, ["0.0 0.1 0.2"])
    assert [s.title for s in steps] == ["Sign on", "Drive", "Break", "Drive", "Meal", "Drive", "Sign off"]
    assert [s.notes for s in steps[1:-1]] == [(), (), (), ("Also counts as the break.",), ()]
    assert (steps[0].start, steps[-1].end) == (285, 710)
    assert all(a.end == b.start for a, b in pairwise(steps))


def test_a_rider_and_the_driver_who_carries_him_are_named():
    case, duties = problem(["A 300, B 400, C 500"], "AA"), ["0.0 0.1", "0.0r 0.1r"]
    assert day(case, duties)[1].notes == ("Carries driver 1 from A to C.",)
    ride = day(case, duties, 1)[1]
    assert ride.text == "Ride trip 0 from A to C"
    assert ride.notes == ("As a passenger, with driver 0 at the wheel.",)


def test_a_hold_is_told_where_it_begins_and_as_lateness_after_that():
    case = problem(["A 300, B 410", "B 400, C 500, D 600"], "AC", max_hold=15)
    duties = ["0.0 1.0", "1.1"]
    assert "The coach waits in B for the connection, and leaves 10 min late." in day(case, duties)[2].notes
    late = day(case, duties, 1)[2]
    assert late.start == 510
    assert "The coach runs 10 min late." in late.notes


def test_an_uncovered_neighbour_is_pointed_out():
    drive = day(problem(["A 300, B 400, C 500, D 600"], "B"), ["0.1"])[1]
    assert drive.notes == ("The leg before has no driver yet.", "The next leg has no driver yet.")

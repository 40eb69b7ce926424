"""What the checker derives from a plan, on cases small enough to work out by hand."""

from dataclasses import replace

import pytest

from relay_planner import InputError, check
from relay_planner.rules.costs import Costs
from relay_planner.values.records import Driver
from tests.support import plan, problem

CROSSING = ["A 300, B 400 410, C 500", "C 300, B 405 430, A 520"]
SWAP = plan("0.0 1.1", "1.0 0.1")


def test_a_relay_says_who_hands_which_coach_to_whom():
    report = check(problem(CROSSING, "AC"), SWAP)
    assert [(r.leg.trip, r.city, r.giver, r.taker, r.arrival, r.departure) for r in report.relays] == [
        ("0", "B", "0", "1", 400, 410),
        ("1", "B", "1", "0", 405, 430),
    ]
    assert [(r.spare, r.tight) for r in report.relays] == [(5, True), (30, False)]
    assert (report.cost, report.totals.end_at_home) == (1802, 2)


def test_a_hold_delays_the_rest_of_the_trip():
    trips = ["A 300, B 400 400, C 500 510, D 600", "C 300, B 415"]
    report = check(problem(trips, "AC", max_hold=15, cost_hold_minute=2), plan("0.0", "1.0 0.1 0.2"))
    assert report.legal
    assert [(h.leg.key, h.minutes, h.driver) for h in report.holds] == [(("0", 1), 15, "1")]
    assert [report.crews["0", leg].arrival for leg in range(3)] == [400, 515, 615]
    assert report.costs.holds == 30


def test_legs_ridden_in_a_row_are_one_ride():
    trips = ["A 300, B 400 410, C 500", "C 504, A 600"]
    report = check(problem(trips, "AA"), plan("0.0 0.1", "0.0r 0.1r 1.0"))
    (ride,) = report.rides
    assert (ride.driver, len(ride.legs), ride.departure, ride.arrival) == ("1", 2, 300, 500)
    assert (ride.spare, ride.onward_spare, ride.tight) == (None, 4, True)
    assert report.crews["0", 1].riders == ("1",)


def test_a_timeline_runs_from_sign_on_to_sign_off():
    report = check(problem(CROSSING, "AC", sign_on=15, sign_off=10), SWAP)
    assert [(s.activity, s.start, s.end, s.city) for s in report.timelines[0].segments] == [
        ("sign_on", 285, 300, "A"),
        ("drive", 300, 400, "A"),
        ("wait", 400, 430, "B"),
        ("drive", 430, 520, "B"),
        ("sign_off", 520, 530, "A"),
    ]


def test_the_break_and_the_meal_are_marked():
    day = problem(
        ["A 300, B 400 430, C 530 590, A 690"],
        "A",
        max_continuous_driving=120,
        meal_minutes=60,
        meal_paid=False,
    )
    (timeline,) = check(day, plan("0.0 0.1 0.2")).timelines
    waits = [(s.is_break, s.is_meal) for s in timeline.segments if s.activity == "wait"]
    assert waits == [(True, False), (True, True)]
    assert (timeline.work, timeline.undertime) == (330, 150)


def test_each_term_of_the_cost():
    """0 steps down in B and changes mid-trip in C. 1 rides one leg, works 20 over and sleeps in D."""
    trips = ["A 300, B 400, C 500, D 800", "C 520, A 600"]
    report = check(
        problem(trips, "AA", cost_change=7, cost_step_down=3), plan("0.0 0.1r 1.0", "0.0r 0.1 0.2")
    )
    assert report.costs == Costs(drivers=1800, overtime=36, overnights=480, rides=20, changes=7, step_downs=3)
    assert report.cost == 2346


def test_an_idle_driver_away_from_home_is_an_overnight():
    report = check(problem([], [Driver("7", "A", starts_at="B")]), plan())
    assert [(o.driver.id, o.city, o.since) for o in report.overnights] == [("7", "B", None)]
    assert report.cost == 480


@pytest.mark.parametrize(
    ("day", "reason"),
    [
        (problem(["A 300, B 1000"], "A"), "It needs 11:40 on duty; nobody may work over 10:00."),
        (
            problem(["A 300, B 600"], "A", max_driving=240),
            "It takes 5:00; nobody may drive over 4:00 in a day.",
        ),
        (problem(["A 300, B 700, C 1000"], "A", closed="B"), "With no relay city between A and C"),
        (problem(["A 300, B 400"], "B"), "No driver can be in A by 05:00."),
        (
            problem(["A 300, B 400"], [Driver("0", "A", available_from=301)]),
            "No driver can be in A by 05:00.",
        ),
    ],
)
def test_an_uncovered_leg_has_a_reason(day, reason):
    report = check(day, plan())
    assert report.legal
    assert reason in report.uncovered[0].reason


def test_a_violation_names_the_driver_and_the_numbers():
    report = check(problem(["A 300, B 585"], "A", max_continuous_driving=240), plan("0.0"))
    assert [str(v) for v in report.violations] == ["Driver 0 drives 4:45 without a break; the limit is 4:00."]


def test_a_problem_with_faults_is_refused():
    with pytest.raises(InputError, match="unknown city"):
        check(replace(problem(CROSSING, "AC"), cities=()), SWAP)

"""The edits, and that judging a part of the day agrees with the whole checker."""

import random

import pytest

from relay_planner import check
from relay_planner.model.legs import legs_of
from relay_planner.planning.manual_edits.moves import Moves, Piece, duties_of
from relay_planner.planning.manual_edits.options import Options, ride
from relay_planner.planning.manual_edits.trial import Trial
from relay_planner.rules.violations import Breach
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role
from relay_planner.values.records import Driver
from tests.support import plan, problem
from tests.ui.charts.plans import result_of


def setting(day, duties, driver, first=0, last=None):
    moves = Moves(result_of(day, duties))
    return moves, Piece(driver, moves.duty(driver)[first:last])


def gives(moves, change, *duties):
    return duties_of(moves.apply(moves.result.plan, change)) == duties_of(plan(*duties))


def test_a_moved_leg_goes_into_its_place_in_time():
    day = problem(["A 300, B 400", "B 420, B2 500", "B2 520, A 600"], "AB")
    moves, run = setting(day, plan("0.0 2.0", "1.0"), "1")
    assert gives(moves, moves.move(run, "0"), "0.0 1.0 2.0")


def test_a_taker_who_rides_the_leg_changes_seats_with_the_giver():
    moves, run = setting(problem(["A 300, B 400"], "AA"), plan("0.0", "0.0r"), "0")
    assert gives(moves, moves.move(run, "1"), "0.0r", "0.0")


def test_a_swap_cuts_the_other_duty_where_the_two_meet_though_he_would_leave_earlier():
    day = problem(["A 300, B 400", "B 460, C 500", "C 300, B 390", "B 410, A 450"], "AC")
    moves, run = setting(day, plan("0.0 1.0", "2.0 3.0"), "0", 1)
    assert gives(moves, moves.swap_rest(run, "1"), "0.0 3.0", "2.0 1.0")


def test_the_wheel_goes_to_the_rider_who_may_still_drive():
    day = problem(["A 300, B 400", "B 420, A 520"], "AAA", max_riders=2, max_driving=150)
    moves, run = setting(day, plan("0.0", "0.0r 1.0", "0.0r"), "0")
    assert gives(moves, ride(moves, run), "0.0r", "0.0r 1.0", "0.0")


def test_with_nobody_to_take_the_wheel_the_leg_is_uncovered_and_the_ride_is_a_violation():
    moves, run = setting(problem(["A 300, B 400"], "A"), plan("0.0"), "0")
    outcome = Trial(moves).outcome(ride(moves, run))
    assert (outcome.uncovered, [v.rule for v in outcome.violations]) == (1, [Breach.RIDE_UNCOVERED])


def test_an_option_says_when_it_strands_the_giver_and_idle_drivers_are_told_apart_by_their_hours():
    drivers = ["A", Driver("1", "A", available_from=310), "A", "B", Driver("4", "A", off=True)]
    moves, run = setting(problem(["A 300, B 400", "B 420, A 520"], drivers), plan("0.0 1.0"), "0", 0, 1)
    [option] = Options(moves, run).legal
    assert (option.taker, option.idle, option.outcome.cost) == ("2", True, 900 + 480)
    assert [violation.rule for violation in option.left_broken] == [Breach.WRONG_CITY]


def random_moves(rng):
    """A crowded day with holds and rides. Most duties are legal."""
    trips = []
    for _ in range(14):
        now, cities = rng.randrange(300, 600, 10), rng.sample("ABC", rng.randint(2, 3))
        trips.append(", ".join(f"{city} {now + 50 * stop}" for stop, city in enumerate(cities)))
    limits = {"regular_minutes": 200, "max_continuous_driving": rng.choice((None, 150))}
    day = problem(trips, "ABC" * 5, max_hold=rng.choice((0, 30, 30)), cost_hold_minute=2, **limits)
    driven, duties = set(), []
    for driver in day.drivers[:11]:
        city, now, legs = driver.home, 0, []
        for leg in sorted(legs_of(day), key=lambda leg: leg.departure):
            fits = leg.origin == city and now <= leg.departure + day.rules.max_hold and len(legs) < 4
            if fits and rng.random() < (0.15 if leg.key in driven else 0.7):
                legs.append(DutyLeg(*leg.key, Role.RIDE if leg.key in driven else Role.DRIVE))
                city, now = leg.destination, leg.arrival
                driven.add(leg.key)
        duties.append(Duty(driver.id, tuple(legs)))
    return Moves(result_of(day, Plan(tuple(duties))))


@pytest.mark.parametrize("seed", range(16))
def test_outcomes_and_legal_takers_are_those_of_the_whole_checker(seed):
    rng = random.Random(seed)
    moves = random_moves(rng)
    day, before = moves.result.problem, moves.result.report
    duty = rng.choice([duty for duty in moves.result.plan.duties if duty.legs])
    first = rng.randrange(len(duty.legs))
    run = Piece(duty.driver, duty.legs[first : rng.randint(first + 1, len(duty.legs))])
    runs = [
        (run, False),
        (run, True),
        *((Piece(None, (DutyLeg(*u.leg.key),)), False) for u in before.uncovered),
    ]
    for run, swap in runs[:3]:
        options, legal = Options(moves, run, swap), set()
        for option in filter(None, map(options.of, (None, *moves.drivers))):
            after = check(day, moves.apply(moves.result.plan, option.change))
            new = {v for v in after.violations if v not in before.violations or v.driver in option.change}
            assert option.outcome.cost == pytest.approx(after.cost - before.cost)
            assert option.outcome.uncovered == len(after.uncovered) - len(before.uncovered)
            assert set(option.outcome.violations) == new
            if option.taker and all(not swap and run.driver and v.driver == run.driver for v in new):
                legal.add(option.taker)
        assert {option.taker for option in options.legal} == legal

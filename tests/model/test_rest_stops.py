import itertools
import random
from dataclasses import replace

import pytest

from relay_planner.checking.checker import check
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.model.rest_stops import add_rest_stops, place_rest_stops
from relay_planner.model.validation import find_faults
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.violations import Breach
from relay_planner.values.plan import Duty, DutyLeg, Pin, Plan, Role
from relay_planner.values.records import City, Driver, Stop, TravelTime, Trip
from tests.support import plan, problem

BRAZIL = {
    "max_continuous_driving": 240,
    "break_min_part": 5,
    "meal_minutes": 60,
    "meal_paid": False,
    "sign_on": 15,
    "sign_off": 10,
}
EU = {"max_continuous_driving": 270, "break_minutes": 45, "break_min_part": 15, "break_min_last_part": 30}


def timed(day, *minutes):
    """With travel times from A to B, B to C and so on."""
    entries = (TravelTime(a, b, m) for (a, b), m in zip(itertools.pairwise("ABCD"), minutes, strict=False))
    return replace(day, travel_times=tuple(entries))


def times(day):
    return [(leg.departure, leg.arrival) for leg in legs_of(add_rest_stops(day))]


def test_a_break_comes_out_of_a_given_time_and_is_added_to_an_estimate():
    assert times(problem(["A 0, B 300"], "", **BRAZIL)) == [(0, 135), (165, 300)]
    assert times(timed(problem(["A 0, B"], "", **BRAZIL), 300)) == [(0, 150), (180, 330)]


def test_the_meal_is_one_of_the_breaks():
    assert times(timed(problem(["A 0, B"], "", **BRAZIL), 459)) == [(0, 229), (289, 519)]


def test_a_break_that_makes_the_duty_long_enough_for_a_meal_becomes_the_meal():
    assert times(timed(problem(["A 0, B"], "", **BRAZIL), 305))[1] == (182, 335)
    assert times(timed(problem(["A 0, B"], "", **BRAZIL), 306))[1] == (213, 366)


def test_short_legs_between_relay_cities_are_left_alone_but_not_between_closed_ones():
    trips = ["A 0, B 100 100, C 300"]
    day = problem(trips, "", **BRAZIL)
    assert add_rest_stops(day) is day
    assert times(problem(trips, "", closed="B", **BRAZIL)) == [(0, 100), (100, 135), (165, 300)]


def test_a_wait_in_the_timetable_is_the_first_part_of_a_split_break():
    assert times(problem(["A 0, B 100 115, C 445"], "", closed="B", **EU)) == [
        (0, 100),
        (115, 215),
        (245, 445),
    ]


def test_added_time_moves_later_estimates_but_never_a_given_time():
    free = timed(problem(["A 0, B, C"], "", **BRAZIL), 300, 60)
    assert times(free)[1:] == [(180, 330), (330, 390)]
    ten_to_spare = timed(problem(["A 0, B, C 370"], "", **BRAZIL), 300, 60)
    assert times(ten_to_spare) == [(0, 140), (170, 310), (310, 370)]


def test_a_leg_over_the_driving_limit_gets_a_halt_where_two_drivers_swap():
    day = add_rest_stops(problem(["A 0, B 700"], "AA", max_driving=600, max_overtime=420))
    report = check(day, plan("0.0 0.1r", "0.0r 0.1"))
    assert report.legal and not report.uncovered


def test_both_directions_share_a_closed_place_halfway_and_so_does_a_later_trip():
    day = problem(["A 0, B 300", "B 400, A 720"], "", **BRAZIL)
    day = add_rest_stops(replace(day, cities=(City("A", -20, 179), City("B", -22, -177))))
    assert day.cities[2:] == (City("Rest stop 1/2 A–B", -21, -179, relay=False, lodging=False),)
    later = add_rest_stops(replace(day, trips=(*day.trips, Trip("2", (Stop("A", depart=9), Stop("B", 290))))))
    assert later.cities == day.cities
    assert {trip.stops[1].city for trip in later.trips} == {"Rest stop 1/2 A–B"}


def test_a_name_that_a_relay_city_has_is_not_taken():
    day = problem(["A 0, B 300"], "", **BRAZIL)
    day = add_rest_stops(replace(day, cities=(*day.cities, City("Rest stop 1/2 A–B"))))
    assert day.trips[0].stops[1].city == "Rest stop 1/2 A–B (2)"


def test_pins_follow_their_legs():
    day = problem(["A 0, B 300 300, C 400", "C 500, A 600"], "A", **BRAZIL)
    pin = Pin("0", (DutyLeg("0", 0, Role.RIDE), DutyLeg("0", 1), DutyLeg("1", 0)))
    (moved,) = add_rest_stops(replace(day, pins=(pin,))).pins
    assert moved.legs == plan("0.0r 0.1r 0.2 1.0").duties[0].legs


def test_trips_that_stay_too_long_or_have_no_times_are_named():
    placed = place_rest_stops(problem(["A 0, B 900", "A 0, C", "A 0, B 300"], "", **BRAZIL))
    assert (placed.changed, placed.too_long, placed.untimed, placed.stops) == (("0", "2"), ("0",), ("1",), 4)


def test_a_stretch_that_two_drivers_can_do_is_not_made_too_long_for_them():
    day = timed(problem(["A 0, B, C"], "AA", closed="B", max_continuous_driving=300), 295, 295)
    assert add_rest_stops(day) is day
    assert check(day, plan("0.0 0.1r", "0.0r 0.1")).legal


def random_day(rng):
    """One trip, with a day so long that only breaks, meals and driving can stand in the way."""
    rules = Rules(
        regular_minutes=5000,
        sign_on=rng.choice((0, 15)),
        sign_off=rng.choice((0, 10)),
        max_riders=9,
        max_driving=rng.choice((None, None, 400, 600)),
        max_continuous_driving=rng.choice((None, 150, 240, 270)),
        break_minutes=rng.choice((0, 30, 45)),
        break_min_part=rng.choice((0, 5, 15)),
        break_min_last_part=rng.choice((0, 30)),
        riding_is_break=rng.random() < 0.2,
        meal_minutes=rng.choice((0, 20, 60)),
        meal_required_over=rng.choice((200, 360)),
        meal_paid=rng.random() < 0.5,
    )
    names = "ABCDEF"[: rng.randint(2, 6)]
    clock, stops, entries = 100, [Stop("A", depart=100)], []
    for origin, city in itertools.pairwise(names):
        minutes = rng.choice((rng.randint(70, 140), rng.randint(70, 600), 240, 241))
        entries.append(TravelTime(origin, city, minutes))
        arrive = clock + minutes + rng.choice((0, 0, 25)) if rng.random() < 0.4 else None
        clock = arrive or clock + minutes
        depart = clock + rng.choice((0, 5, 15, 20, 30, 70, 100)) if rng.random() < 0.4 else None
        clock = depart or clock
        stops.append(Stop(city, arrive, depart))
    cities = tuple(City(name, relay=rng.random() < 0.4) for name in names)
    return Problem(rules=rules, cities=cities, travel_times=tuple(entries), trips=(Trip("t", tuple(stops)),))


def crewed(day):
    """Each stretch gets fresh drivers, who take the wheel in turn, each for as long as he may."""
    closed, most = {city.name for city in day.cities if not city.relay}, day.rules.max_driving or 10**6
    stretches = []
    for leg in legs_of(day):
        if not stretches or leg.origin not in closed:
            stretches.append([[]])
        if sum(done.minutes for done in stretches[-1][-1]) + leg.minutes > most:
            stretches[-1].append([])
        stretches[-1][-1].append(leg)
    drivers, duties = [], []
    for turns in stretches:
        legs = [leg for turn in turns for leg in turn]
        assert len(turns) == -(-sum(leg.minutes for leg in legs) // most)
        for turn in turns:
            drivers.append(Driver(str(len(drivers)), legs[0].origin))
            roles = (DutyLeg("t", leg.index, Role.DRIVE if leg in turn else Role.RIDE) for leg in legs)
            duties.append(Duty(drivers[-1].id, tuple(roles)))
    return check(replace(day, drivers=tuple(drivers)), Plan(tuple(duties)))


@pytest.mark.parametrize("seed", range(2))
def test_the_checker_passes_every_stretch_with_the_smallest_crew_and_given_times_stay(seed):
    rng = random.Random(seed)
    for _ in range(100):
        before = random_day(rng)
        after = add_rest_stops(before)
        assert not find_faults(after)
        report = crewed(after)
        assert report.legal and not report.uncovered, (before, report.violations)
        kept = {stop.city: stop for stop in after.trips[0].stops}
        for stop in before.trips[0].stops:
            assert stop.arrive in (None, kept[stop.city].arrive) and stop.depart == kept[stop.city].depart
        assert add_rest_stops(after) is after


def test_a_trip_gets_stops_only_if_the_checker_would_refuse_it_without():
    rng = random.Random(9)
    for _ in range(100):
        day = random_day(rng)
        day = replace(day, rules=replace(day.rules, max_driving=None))
        breaches = {violation.rule for violation in crewed(day).violations}
        assert breaches <= {Breach.MAX_CONTINUOUS_DRIVING, Breach.MEAL}
        assert (add_rest_stops(day) is not day) == bool(breaches)


def test_a_trip_is_called_too_long_exactly_when_the_checker_refuses_its_hours():
    rng = random.Random(10)
    for _ in range(100):
        day = random_day(rng)
        rules = replace(day.rules, regular_minutes=480, max_driving=None, max_riders=0)
        placed = place_rest_stops(replace(day, rules=rules))
        breaches = {violation.rule for violation in crewed(placed.problem).violations}
        assert breaches == ({Breach.MAX_OVERTIME} if placed.too_long else set())

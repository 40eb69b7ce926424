import random
from dataclasses import replace

import pytest

from relay_planner import load
from relay_planner.checking.checker import check
from relay_planner.model.legs import legs_of
from relay_planner.model.travel import distance_km
from relay_planner.planning.advice.changes import AddRelayStop, ShiftTrip
from relay_planner.planning.advice.remedies import find_remedies, follow, helped_by_rest_stops
from relay_planner.rules.violations import Cause
from relay_planner.solver.duties.heuristics.first_plan import first_plan
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.plans import to_plan
from relay_planner.solver.result import Result
from relay_planner.values.plan import Pin, Plan
from relay_planner.values.records import City, Stop, Trip
from tests.solver.brute_force import tiny_day
from tests.solver.in_process import run
from tests.support import CASES, plan, problem

CURITIBA, FOZ = City("A", -25.43, -49.27), City("B", -25.54, -54.58)


def checked(day, duties=None):
    duties = duties or Plan()
    return Result(problem=day, plan=duties, report=check(day, duties))


def remedied(result):
    remedies = list(find_remedies(result))
    after = follow(result, remedies)
    assert (after.report.violations, after.report.uncovered) == ((), ())
    return [remedy.describe() for remedy in remedies], after


@pytest.mark.parametrize(
    ("case", "legs", "drivers"), [("dissertation/south-76-as-printed", 5, 5), ("rules/short-staffed", 12, 4)]
)
def test_every_uncovered_leg_has_a_reason_and_the_remedies_cover_them_all(case, legs, drivers):
    day = load(CASES / f"{case}.json")
    result = checked(day, run(day)[0].plan)
    causes = [item.cause for item in result.report.uncovered]
    assert len(causes) == legs
    assert not {Cause.OTHER, Cause.DRIVER_FREE} & set(causes)
    assert len(remedied(result)[1].problem.drivers) == len(day.drivers) + drivers


def test_any_choice_of_remedies_covers_just_its_legs_and_stays_legal():
    for seed in range(60):
        day, rng = tiny_day(seed), random.Random(seed)
        result = checked(day, to_plan(first_plan(Network(day))) if seed % 2 else None)
        remedies = list(find_remedies(result))
        assert {leg for remedy in remedies for leg in remedy.legs} == {u.leg for u in result.report.uncovered}
        chosen = rng.sample(remedies, rng.randint(0, len(remedies)))
        after = follow(result, chosen).report
        assert after.legal, seed
        left = {(leg.trip, leg.departure) for r in remedies if r not in chosen for leg in r.legs}
        assert {(item.leg.trip, item.leg.departure) for item in after.uncovered} == left


def test_long_legs_get_real_towns_that_both_directions_share_and_keep_their_times():
    day = problem(["A 300, B 860", "B 300, A 860"], "AB", max_continuous_driving=240)
    words, after = remedied(checked(replace(day, cities=(CURITIBA, FOZ))))
    towns = after.problem.cities[2:]
    assert len(towns) == 2
    for town in towns:
        assert all(town.name in text for text in words)
        assert distance_km(CURITIBA, town) + distance_km(town, FOZ) < 1.04 * distance_km(CURITIBA, FOZ)
    assert [(t.stops[0].depart, t.stops[-1].arrive) for t in after.problem.trips] == [(300, 860)] * 2


def test_a_city_on_the_way_that_has_a_driver_is_preferred():
    day = problem(["A 300, B 1000"], "AG")
    day = replace(day, cities=(CURITIBA, FOZ, City("G", -25.39, -51.46)))
    words, after = remedied(checked(day))
    assert words == ["Add a relay stop in G (09:49)."]
    assert after.problem.drivers == day.drivers


def test_with_no_coordinates_the_stop_is_named_by_the_way():
    words, _ = remedied(checked(problem(["A 300, B 1000"], "A")))
    assert words == ["Add a relay stop in A–B 1/2 (10:50). Add a driver in A–B 1/2."]


def test_a_closed_city_is_opened_before_any_stop_is_added():
    words, _ = remedied(checked(problem(["A 300, B 700, C 1000"], "AB", closed="B")))
    assert words == ["Open B for relays. That covers 2 legs."]


def test_a_free_driver_is_used_unless_he_is_pinned():
    day = problem(["A 300, B 400"], "A")
    assert remedied(checked(day))[0] == ["Give it to driver 0."]
    assert remedied(checked(replace(day, pins=(Pin("0", (), whole=True),))))[0] == ["Add a driver in A."]


def test_a_new_stop_renumbers_the_pins_and_the_duties_beyond_it():
    day = problem(["A 100, B 200, C 900, D 950"], "ABC")
    pins = [Pin(duty.driver, duty.legs, whole=True) for duty in plan("0.0", "", "0.2").duties]
    _, after = remedied(checked(replace(day, pins=tuple(pins)), plan("0.0", "", "0.2")))
    assert [pin.legs[0].leg for pin in after.problem.pins] == [0, 3]


def test_a_pin_on_a_leg_that_is_cut_holds_both_parts():
    day = replace(problem(["A 100, B 200"], "A"), pins=(Pin("0", plan("0.0r").duties[0].legs),))
    assert AddRelayStop("0", City("M"), 150).apply(day).pins[0].legs == plan("0.0r 0.1r").duties[0].legs


def test_estimated_times_survive_a_new_stop_and_move_with_a_shift():
    trip = Trip("0", (Stop("A", None, 300), Stop("B"), Stop("A")))
    day = replace(problem([], "AB"), cities=(CURITIBA, FOZ), trips=(trip,))
    arrivals = [leg.arrival for leg in legs_of(day)]
    cut = AddRelayStop("0", City("M", -24, -51), 400).apply(day)
    assert [leg.arrival for leg in legs_of(cut)] == [400, *arrivals]
    assert [leg.arrival + 5 for leg in legs_of(ShiftTrip("0", 300, -5).apply(day))] == arrivals


def test_rules_that_allow_no_driving_have_no_remedy():
    assert not list(find_remedies(checked(problem(["A 300, B 400"], "A", max_driving=0))))


def test_rest_stops_are_offered_only_where_one_day_is_then_enough():
    day = problem(["A 300, B 600", "A 300, B 1000", "A 300, B 400"], "A", max_continuous_driving=240)
    assert [leg.trip for leg in helped_by_rest_stops(checked(day))] == ["0"]


def test_rest_stops_are_offered_where_two_drivers_could_swap_the_wheel():
    day = problem(["A 300, B 800"], "AA", max_driving=300)
    assert [leg.trip for leg in helped_by_rest_stops(checked(day))] == ["0"]

import random
from dataclasses import replace

import pytest

from relay_planner import load
from relay_planner.checking.checker import check
from relay_planner.model.legs import legs_of
from relay_planner.model.rest_stops import add_rest_stops
from relay_planner.model.travel import distance_km
from relay_planner.planning.advice.changes import AddRelayStop, ShiftTrip
from relay_planner.planning.advice.remedies import find_remedies, follow, helped_by_rest_stops
from relay_planner.rules.violations import Cause
from relay_planner.solver.duties.heuristics.first_plan import first_plan
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.plans import to_plan
from relay_planner.solver.result import Result
from relay_planner.values.plan import Pin, Plan
from relay_planner.values.records import City, Stop, Transfer, Trip
from tests.solver.brute_force import tiny_day
from tests.solver.company_days import company_day
from tests.solver.in_process import run
from tests.support import CASES, plan, problem, with_cities, with_trips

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


@pytest.mark.parametrize("make_day", [tiny_day, company_day])
def test_any_choice_of_remedies_covers_just_its_legs_and_stays_legal(make_day):
    for seed in range(60):
        day, rng = make_day(seed), random.Random(seed)
        result = checked(day, to_plan(first_plan(Network(day))) if seed % 2 else None)
        remedies = list(find_remedies(result))
        unhelped = {u.leg for u in result.report.uncovered}.difference(*(r.legs for r in remedies))
        chosen = rng.sample(remedies, rng.randint(0, len(remedies)))
        after = follow(result, chosen).report
        assert after.legal, seed
        assert after.cost == pytest.approx(result.cost + sum(remedy.cost for remedy in chosen)), seed
        left = unhelped.union(*(remedy.legs for remedy in remedies if remedy not in chosen))
        assert {item.leg for item in after.uncovered} == left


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
    assert words == ["Add a relay stop in G (09:49). It costs 2,760.00."]
    assert after.problem.drivers == day.drivers


def test_no_place_is_invented_for_a_relay_or_a_home():
    day = add_rest_stops(problem(["A 300, B 1000"], "A", max_continuous_driving=240))
    assert len(day.cities) > 2
    assert not list(find_remedies(checked(day)))


def test_a_trip_that_is_too_much_for_one_driver_gets_its_remedies_in_order_of_cost():
    day = problem(
        ["A 300, B 500 510, C 700"], "AAB", closed="B", max_continuous_driving=270, break_minutes=45
    )
    [cheapest] = find_remedies(
        result := checked(replace(day, rules=replace(day.rules, second_is_break=True)))
    )
    assert [remedy.describe() for remedy in (cheapest, *cheapest.alternatives)] == [
        "Stop 45 min in B (08:20), and run 35 min later from there. That covers 2 legs. It costs 1,380.00.",
        "Open B for relays. That covers 2 legs. It costs 2,760.00.",
        "Give trip 0 a crew of two. That covers 2 legs. It costs 2,760.00.",
    ]
    for remedy in (cheapest, *cheapest.alternatives):
        after = follow(result, [remedy]).report
        assert (after.violations, after.uncovered, after.cost) == ((), (), remedy.cost)


def test_a_coach_that_is_left_at_the_limit_of_driving_names_it_and_gets_a_longer_stop():
    day = problem(["A 300, B 560 570, C 660"], "A", max_continuous_driving=270, break_minutes=45)
    result = checked(with_cities(day, "A", base=True), plan("0.0"))
    assert result.report.uncovered[0].reason == (
        "Nobody who is free in B by 09:30 can take it: 1 would drive over 4:30 without a break. "
        "A stop of 45 min there would give driver 0 his break."
    )
    assert remedied(result)[0] == [
        "Stop 45 min in B (09:20), and run 35 min later from there. It costs 0.00."
    ]


def test_drivers_are_hired_only_at_bases_and_with_the_skills():
    day = with_trips(problem(["B 300, C 400", "C 100, A 200"], "A"), needs=("double deck",))
    day = replace(with_cities(day, "A", base=True), transfers=(Transfer("A", "B", 30),))
    [remedy] = find_remedies(result := checked(day))
    assert remedy.describe() == "Add a driver in A, with double deck."
    assert [item.leg.trip for item in follow(result, [remedy]).report.uncovered] == ["1"]


def test_a_closed_city_is_opened_before_any_stop_is_added():
    words, _ = remedied(checked(problem(["A 300, B 700, C 1000"], "AB", closed="B")))
    assert words == ["Open B for relays. That covers 2 legs. It costs 2,760.00."]


def test_a_free_driver_is_used_unless_he_is_pinned():
    day = problem(["A 300, B 400"], "A")
    assert remedied(checked(day))[0] == ["Give it to driver 0."]
    assert remedied(checked(replace(day, pins=(Pin("0", (), whole=True),))))[0] == ["Add a driver in A."]


def test_a_new_stop_renumbers_the_pins_and_the_duties_beyond_it():
    day = problem(["C 100, A 200, B 900, D 950"], "CAB")
    day = replace(day, cities=(CURITIBA, FOZ, City("C"), City("D")))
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

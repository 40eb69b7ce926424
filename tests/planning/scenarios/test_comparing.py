from dataclasses import replace

import pytest

from relay_planner.planning.scenarios import solving
from relay_planner.planning.scenarios.comparison import compare
from relay_planner.planning.scenarios.contrast import Certainty, contrast, finding
from relay_planner.planning.scenarios.differences import differences
from relay_planner.planning.scenarios.measures import COST, OVERNIGHTS
from relay_planner.planning.scenarios.savings import savings_study
from relay_planner.planning.scenarios.scenario import Scenario, with_rules, working_day
from relay_planner.planning.scenarios.solving import Search, solve_scenario, with_plan
from relay_planner.planning.scenarios.sweep import parse_values, suggested_values, typed_values
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.solver.result import StoppedBy
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Pin
from relay_planner.values.records import Driver
from tests.planning.scenarios.days import MEETING, RELAY, THROUGH, proven, result, solve_in_process
from tests.support import plan, problem


def row(base, other):
    return compare([Scenario("a", base.problem, None, base), Scenario("b", other.problem, None, other)]).rows[
        1
    ]


@pytest.mark.parametrize(
    ("bounds", "certainty", "proven_range", "shown"),
    [
        ((2760, 1802), Certainty.EXACT, (-958, -958), "−958.00"),
        ((2000, 1700), Certainty.PROVEN, (-1060, -198), "−958.00"),
        ((1802, 1802), Certainty.UNPROVEN, (-958, 0), "−958.00 unproven"),
        ((1500, 1700), Certainty.UNPROVEN, (-1060, 302), "−958.00 unproven"),
        ((None, 1802), Certainty.UNPROVEN, None, "−958.00 unproven"),
    ],
)
def test_a_saving_is_certain_only_beyond_the_gaps(bounds, certainty, proven_range, shown):
    found = row(result(MEETING, THROUGH, bounds[0]), result(MEETING, RELAY, bounds[1]))
    assert (found.contrast.certainty, found.contrast.proven) == (certainty, proven_range)
    assert (found.change_text(COST), found.change(OVERNIGHTS)) == (shown, -2)


@pytest.mark.parametrize(
    "duties", [plan("0.0 0.1"), plan("1.0 1.1", "0.0 0.1")], ids=["uncovered", "illegal"]
)
def test_a_plan_that_covers_less_or_breaks_rules_has_no_difference_in_cost(duties):
    found = row(proven(MEETING, THROUGH), proven(MEETING, duties))
    assert (found.change(COST), found.change_text(COST)) == (None, "not comparable")
    assert "not comparable" in found.finding


def test_bounds_prove_nothing_while_more_legs_may_be_coverable():
    base, other = result(MEETING, plan("0.0 0.1"), 1380), result(MEETING, plan("0.0 1.1"), 901)
    assert not contrast(base, other).certain
    assert "Neither cost includes the 2 uncovered legs" in finding(base, other)


def test_the_differences_name_each_changed_rule_and_record():
    changed = replace(
        MEETING,
        rules=Rules(max_hold=30, max_driving=400),
        trips=MEETING.trips[:1],
        drivers=(Driver("0", "B"), MEETING.drivers[1], Driver("new", "A")),
        cities=tuple(replace(city, relay=city.name != "B") for city in MEETING.cities),
        pins=(Pin("1", (), whole=True),),
    )
    assert differences(Scenario("a", MEETING), Scenario("b", changed)) == [
        "Longest hold: 0 min → 30 min",
        "Most driving: no limit → 400 min",
        "Trips removed (1): 1",
        "Drivers added (1): new",
        "Drivers changed (1): 0",
        "Cities closed to relays (1): B",
        "Drivers with other pins (1): 1",
    ]


def test_a_plan_is_never_carried_over_to_another_problem():
    base = working_day(replace(MEETING, name="Renamed"), None, proven(MEETING, RELAY))
    assert with_rules(base, "same", {"max_hold": 0}).result is base.result is not None
    assert with_rules(base, "other", {"max_hold": 5}).result is None
    assert working_day(replace(MEETING, drivers=()), None, base.result).result is None


def studied(day, monkeypatch):
    solve_in_process(monkeypatch)
    scenarios = savings_study(working_day(day))
    waiting = list(scenarios)
    for scenario in waiting:
        scenarios, added = with_plan(scenarios, solve_scenario(scenario, Search()))
        waiting += added
    return compare(scenarios, scenarios[0].study)


def test_relays_and_rides_are_priced_apart_and_together_whatever_is_pinned(monkeypatch):
    found = studied(replace(MEETING, pins=(Pin("0", RELAY.duties[0].legs),)), monkeypatch)
    assert [row.value(COST) for row in found.rows] == [1802, 1802, 2760, 2760]
    assert "save 958.00 (34.7%). That is proven." in found.conclusions[0]


def test_a_day_that_needs_rides_is_compared_again_with_drivers_added(monkeypatch):
    # With rides, both drivers of A get to B on one coach, and each brings one back: 1,810.
    # Without, a driver of B must take one: 2 x 900 + 480.
    found = studied(problem(["A 300, B 400", "B 420, A 520", "B 430, A 530"], "AA"), monkeypatch)
    assert "the present drivers must leave 1 leg uncovered, against 0" in found.conclusions[0]
    assert [row.value(COST) for row in found.rows[4:]] == [1810, 2280]
    assert found.rows[5].base is found.rows[4].scenario
    assert found.rows[5].scenario.staffed.drivers[-1].home == "B"


def test_a_trip_too_long_for_one_driver_cannot_be_covered_at_all_without_relays(monkeypatch):
    found = studied(problem(["A 0, B 400 410, C 800"], "AB"), monkeypatch)
    assert found.conclusions[1].startswith("However many drivers are added")


def answer(monkeypatch, found):
    monkeypatch.setattr(solving, "solve", lambda *_, **__: found)


def test_solving_again_keeps_the_better_plan_and_the_better_bound(monkeypatch):
    answer(monkeypatch, result(MEETING, THROUGH, 1802, stopped_by=StoppedBy.TIME))
    found = solve_scenario(Scenario("a", MEETING, None, result(MEETING, RELAY, 900)), Search()).result
    assert (found.plan, found.status, found.stopped_by) == (RELAY, "optimal", "proof")


def test_a_bound_for_fewer_legs_is_not_passed_to_a_plan_that_covers_more(monkeypatch):
    answer(monkeypatch, result(MEETING, plan("0.0 1.1"), 901))
    found = solve_scenario(Scenario("a", MEETING, None, result(MEETING, RELAY)), Search()).result
    assert (found.plan, found.lower_bound) == (RELAY, None)


@pytest.mark.parametrize(("closed", "taken"), [("", RELAY), ("B", THROUGH)])
def test_an_unproven_solve_borrows_anothers_plan_only_where_it_is_legal(monkeypatch, closed, taken):
    day = replace(MEETING, cities=tuple(replace(city, relay=city.name != closed) for city in MEETING.cities))
    answer(monkeypatch, result(day, THROUGH, 1000))
    other = Scenario("b", MEETING, None, proven(MEETING, RELAY))
    found = solve_scenario(Scenario("a", day), Search(), [other]).result
    assert (found.plan, found.lower_bound) == (taken, 1000)


def test_the_freedom_to_add_drivers_never_looks_dearer_than_the_present_crew(monkeypatch):
    monkeypatch.setattr(solving, "size_crew", lambda *_, **__: result(MEETING, THROUGH, 1000))
    present = Scenario("present", MEETING, None, proven(MEETING, RELAY))
    found = solve_scenario(Scenario("free", MEETING, sizes_crew=True), Search(), [present]).result
    assert (found.cost, found.lower_bound) == (1802, 1000)


def test_a_new_plan_does_not_replace_the_hand_edits_of_a_twin():
    edited, twin = Scenario("edited", MEETING, None, result(MEETING, THROUGH)), Scenario("twin", MEETING)
    solved = replace(twin, result=proven(MEETING, RELAY))
    assert with_plan([edited, twin], solved) == ((edited, solved), [])


@pytest.mark.parametrize(
    ("rule", "text", "values"),
    [
        ("max_hold", "30,0, 15;15", [0, 15, 30]),
        ("max_hold", "0..50/20 1:00", [0, 20, 40, 60]),
        ("max_driving", "no limit 8h", [480, None]),
        ("cost_ride", "1,5, 0.1..0.3/0.1", [0.1, 0.2, 0.3, 1.5]),
    ],
)
def test_values_are_read_as_people_type_them(rule, text, values):
    assert parse_values(RULES[rule], text) == values


@pytest.mark.parametrize("text", ["", "5 5", "0 x", "0 -1", "0..60", "60..0/5", "0..9/0", "0..100000/1"])
def test_bad_values_are_refused_under_the_rules_name(text):
    with pytest.raises(InputError, match=r"^max_hold: "):
        parse_values(RULES["max_hold"], text)


def test_every_rule_has_suggested_values_that_include_its_own_and_read_back():
    for rule in RULES.values():
        values = suggested_values(rule, Rules())
        assert rule.default in values
        assert parse_values(rule, typed_values(values)) == values


def test_a_step_too_small_to_count_is_refused():
    with pytest.raises(InputError, match=r"^cost_driver: give from 2"):
        parse_values(RULES["cost_driver"], "0..5/1e-320")

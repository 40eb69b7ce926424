"""The engine under a company's rules: against proven optima, and against brute force."""

import random
from dataclasses import replace
from functools import cache

import pytest

from relay_planner import InputError, Pin, load
from relay_planner.solver.duties import context
from relay_planner.solver.duties.proof import branching
from relay_planner.solver.options import Options
from relay_planner.storage.problem_json import problem_from_json
from tests.solver.company_days import best_report, company_day
from tests.solver.in_process import assert_proves, run, solve_with
from tests.solver.test_brute_force import without_heuristics
from tests.support import CASES, CREW_CLAUSES, expected, problem, with_trips


@pytest.mark.parametrize("clause", CREW_CLAUSES, ids=lambda clause: clause["claim"])
def test_the_optimum_of_each_clause_is_proven(clause):
    assert_proves(problem_from_json(clause["problem"]), clause["best"]["uncovered"], clause["best"]["cost"])


@pytest.mark.parametrize("name", expected("crews"))
def test_the_optimum_of_each_case_is_proven(name):
    best = expected("crews")[name]
    assert_proves(load(CASES / "crews" / f"{name}.json"), best["uncovered"], best["cost"])


@cache
def optimum(seed):
    report = best_report(company_day(seed))
    return len(report.uncovered), report.cost


@pytest.mark.parametrize("way", ["plain", "first-order", "small enumerations"])
@pytest.mark.parametrize("seed", range(30))
def test_equals_brute_force(seed, way, monkeypatch):
    if way == "first-order":
        monkeypatch.setattr(context, "SMALL_LEGS", 0)
    if way == "small enumerations":
        without_heuristics(monkeypatch)
        monkeypatch.setattr(branching, "_MOST_COLUMNS", 3)
        monkeypatch.setattr(branching, "_MOST_TRIES", 9)
    assert_proves(company_day(seed), *optimum(seed), seed=seed)


@pytest.mark.parametrize("seed", range(30))
def test_pins_on_parts_of_the_best_plan_leave_it_the_best(seed):
    day, rng = company_day(seed), random.Random(seed)
    duties = run(day)[0].plan.duties
    whole = [Pin(duty.driver, duty.legs, whole=True) for duty in duties]
    pins = (
        rng.choice((pin, Pin(pin.driver, (rng.choice(pin.legs),)))) for pin in whole if rng.random() < 0.7
    )
    assert_proves(replace(day, pins=tuple(pins)), *optimum(seed))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("transfers", "transfers"),
        ("contracts", "contracts"),
        ("skills", "skills"),
        ("lodging", "lodging"),
        ("two-drivers", "crews of two"),
        ("other-operators", "other operators"),
        ("whole-trips", "whole_trips"),
        ("night-hour", "night_hour"),
        ("split-duties", "split_min_wait"),
    ],
)
def test_the_dissertations_engine_refuses_by_name(name, words):
    with pytest.raises(InputError, match=words):
        run(load(CASES / "crews" / f"{name}.json"), engine="dissertation")


def test_two_drivers_share_the_wheel_though_the_cost_does_not_ask_it():
    day = with_trips(problem(["A 300, B 420 430, C 550 560, D 680 690, E 810"], "AA"), crew=2)
    result = solve_with(day, Options())
    assert (result.status, [duty.driving for duty in result.report.timelines]) == ("optimal", [240, 240])

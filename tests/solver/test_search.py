"""How a solve behaves on timetables of a real size."""

import json
import threading

import pytest

from benchmarks.timetables import SHAPES, generate
from relay_planner import check, load, solve
from relay_planner.model.legs import legs_of
from relay_planner.solver.duties.proof import branching
from tests.solver.in_process import assert_proves, run
from tests.support import CASES, expected, problem, shared

SIXTY = CASES / "scale" / "made-up-60.json"


def test_proves_sixty_trips_in_its_own_process():
    result = solve(load(SIXTY), solver="highs")
    assert (result.status, result.stopped_by, result.cost) == ("optimal", "proof", pytest.approx(53603.8))


@pytest.mark.parametrize("name", ["riding-is-break", "driving-cap", "holds-priced", "short-staffed"])
def test_branching_and_partial_enumerations_reach_the_known_optimum(name, monkeypatch):
    monkeypatch.setattr(branching, "_MOST_COLUMNS", 150)
    monkeypatch.setattr(branching, "_MOST_TRIES", 9)
    assert_proves(load(CASES / "rules" / f"{name}.json"), **expected("rules")[name], threads=2)


@pytest.mark.parametrize("name", ["made-up-187", "flixbus-220"])
def test_no_bound_passes_the_best_known_plan(name):
    known = json.loads(shared("cases/scale/expected.json").read_text())[name]
    told = []
    _, report = run(load(shared(f"cases/scale/{name}.json")), told.append, iterations=25, threads=2)
    assert not report.uncovered
    assert known["lower_bound"] - 0.1 <= report.cost <= 1.01 * known["best_known"]
    assert 0.997 * known["best_known"] <= max(each.lower_bound for each in told) <= known["best_known"]


@pytest.mark.parametrize("shape", SHAPES)
def test_each_plan_is_legal_and_better_than_the_one_before(shape):
    day, told = generate(shape, 10 if shape == "stops" else 80, seed=2), []
    run(day, told.append, iterations=6)
    reports = [check(day, plan) for plan in dict.fromkeys(each.plan for each in told)]
    marks = [(len(report.uncovered), report.cost) for report in reports]
    assert all(report.legal for report in reports)
    assert len(marks) > 1
    assert marks == sorted(set(marks), reverse=True)


@pytest.mark.parametrize("threads", [1, 2])
def test_the_same_seed_threads_and_iterations_give_the_same_plan(threads):
    day = generate("corridor", 120, seed=5)
    first, again, other = (run(day, seed=seed, threads=threads, iterations=8)[0] for seed in (3, 3, 4))
    assert first.stopped_by == "iterations"
    assert (first.plan, first.lower_bound) == (again.plan, again.lower_bound)
    assert first.plan != other.plan


def test_a_gap_ends_the_search_only_once_it_is_proven():
    state, report = run(generate("mesh", 150, seed=1), gap=0.02)
    assert state.stopped_by == "gap"
    assert 0.98 * report.cost <= state.lower_bound < report.cost


def test_a_plan_that_covers_nearly_all_comes_before_anything_is_compiled():
    day, told = generate("hub", 400, seed=1), []
    run(day, told.append, gap=1.0)
    assert told[0].activity == "Starting"
    assert len(check(day, told[0].plan).uncovered) < 0.05 * len(legs_of(day))


def test_stop_keeps_the_last_plan():
    stop = threading.Event()
    result = solve(generate("mesh", 600, seed=1), stop=stop, on_progress=lambda now: now.best and stop.set())
    assert (result.status, result.stopped_by) == ("feasible", "user")
    assert result.plan.duties


def test_gurobi_hands_a_model_too_large_for_its_licence_to_highs():
    """The pip licence does not take the thousands of duties that this proof enumerates."""
    day = load(CASES / "scale" / "made-up-107.json")
    state = assert_proves(day, 0, 90992.0, solver="gurobi", threads=2)
    assert state.solver == "highs"
    assert "HiGHS took over" in " ".join(state.notices)


@pytest.mark.parametrize(
    ("trips", "drivers", "uncovered"), [([], "A", 0), (["A 300, B 400"], "", 1), (["A 0, B 900"], "A", 1)]
)
def test_nothing_to_do_is_proven_so(trips, drivers, uncovered):
    assert_proves(problem(trips, drivers), uncovered, 0)

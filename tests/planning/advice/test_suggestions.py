import threading
from dataclasses import replace

import pytest

from relay_planner import load
from relay_planner.planning.advice import ideas, suggestions, surroundings
from relay_planner.planning.advice.changes import AddDriver, MoveDriver, OpenCity, ShiftTrip
from relay_planner.planning.advice.confirming import gain
from relay_planner.planning.advice.suggestions import suggest
from relay_planner.solver.duties.sensitivity import price
from relay_planner.values.plan import Pin
from tests.planning.advice.solving import by_hand, solved
from tests.solver.brute_force import best_report
from tests.support import CASES, plan, problem

NEAR_MISS = problem(["A 300, B 400", "B 392, A 500"], "AB")


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    monkeypatch.setattr(suggestions, "solve", solved)
    monkeypatch.setattr(suggestions, "call", lambda function, *arguments, stop: function(*arguments))
    monkeypatch.setattr(ideas, "find_prices", lambda day, looser, seconds, stop: price(day, looser, seconds))


@pytest.mark.parametrize(
    ("day", "change", "legs"),
    [
        (NEAR_MISS, ShiftTrip("1", 392, 10), 0),
        (NEAR_MISS, ShiftTrip("0", 300, -10), 0),
        (problem(["A 300, B 400", "B 805, A 905"], "AB"), ShiftTrip("0", 300, 5), 0),
        (problem(["A 300, B 500, C 700", "C 300, B 500, A 700"], "AC", closed="B"), OpenCity("B"), 0),
        (problem(["A 300, B 400", "B 500, A 600"], "B"), AddDriver("A"), 1),
        (problem(["A 300, B 400", "B 500, A 600"], "B"), MoveDriver("0", "B", "A"), 1),
    ],
)
def test_each_kind_of_change_is_found_and_saves_what_brute_force_says(day, change, legs):
    found = {suggestion.change: suggestion for suggestion in suggest(day).suggestions}
    assert found[change].more_legs == legs
    for suggestion in found.values():
        assert suggestion.result.problem == suggestion.change.apply(day)
        saving = best_report(day).cost - best_report(suggestion.result.problem).cost
        assert suggestion.saving == pytest.approx(saving)


def test_covering_more_legs_comes_before_any_saving():
    day = problem(["A 300, B 400", "B 392, A 500", "C 300, D 400"], "AB")
    found = suggest(day).suggestions
    assert found[0].more_legs == 1
    assert found[-1].more_legs == 0
    assert found[-1].saving > found[0].saving


@pytest.mark.parametrize("most_legs", [100, 1])
def test_a_badly_solved_plan_earns_no_change_any_credit(monkeypatch, most_legs):
    """One driver could do both trips as they are. The idea is forced, as a whole and with pins."""
    day = problem(["A 300, B 400", "B 450, A 550"], "AB")
    start = by_hand(day, "0.0", "1.0")
    idea = ideas.Idea(ShiftTrip("1", 450, 5), 1.0, tuple(crew.leg for crew in start.report.crews.values()))
    monkeypatch.setattr(suggestions, "find_ideas", lambda *_: [idea])
    monkeypatch.setattr(surroundings, "MOST_LEGS", most_legs)
    advice = suggest(day, start)
    assert (advice.tried, advice.suggestions) == (1, ())


def test_only_what_is_proven_of_the_unchanged_problem_counts():
    before, after = by_hand(NEAR_MISS, "0.0", "1.0"), solved(ShiftTrip("1", 392, 10).apply(NEAR_MISS))
    assert gain(before, after) is None
    assert gain(replace(before, lower_bound=1000.0), after) == (0, 100.0)
    assert gain(replace(by_hand(NEAR_MISS, "0.0"), lower_bound=0.0), after) is None


def test_on_a_large_day_distant_duties_stay_and_the_extra_pins_do_not(monkeypatch):
    monkeypatch.setattr(surroundings, "MOST_LEGS", 2)
    day = problem(["A 300, B 400", "B 392, A 500", "C 300, D 400", "D 450, C 550"], "ABCD")
    day = replace(day, pins=(Pin("0", plan("0.0").duties[0].legs),))
    start = by_hand(day, "0.0", "1.0", "2.0", "3.0")
    best = suggest(day, start).suggestions[0]
    assert best.saving == start.cost - best.result.cost == 1860
    assert set(start.plan.duties[2:]) < set(best.result.plan.duties)
    assert (best.result.problem.pins, best.result.lower_bound) == (day.pins, None)


def test_results_stream_in_and_a_stop_keeps_them(monkeypatch):
    monkeypatch.setattr(suggestions, "_FIRST_BATCH_SECONDS", 0)
    stop, told = threading.Event(), []

    def listen(advice):
        told.append(len(advice.suggestions))
        if advice.suggestions:
            stop.set()

    advice = suggest(load(CASES / "rules" / "short-staffed.json"), on_progress=listen, stop=stop)
    assert told == [0, 0, 1]
    assert advice.tried == 1 < advice.ideas


def test_with_no_time_nothing_is_tried():
    assert suggest(NEAR_MISS, time_limit=0).summary() == "The search ended before any change could be tried."

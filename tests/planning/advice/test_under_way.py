"""Advice for a day that has begun."""

from dataclasses import replace

import pytest

from relay_planner.planning.advice import surroundings
from relay_planner.planning.advice.changes import AddDriver, ShiftTrip
from relay_planner.planning.advice.remedies import find_remedies
from relay_planner.planning.advice.suggestions import suggest
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Pin
from tests.planning.advice.solving import by_hand
from tests.planning.advice.test_suggestions import NEAR_MISS, in_this_process  # noqa: F401
from tests.support import plan, problem


def remedies(result, now):
    return [remedy.describe() for remedy in find_remedies(result, now)]


def changes(start, now):
    return {found.change for found in suggest(start.problem, start, now=now).suggestions}


def test_a_leg_has_no_remedy_once_nobody_could_sign_on_for_it():
    result = by_hand(problem(["A 300, B 400"], "C", sign_on=20))
    assert [remedies(result, now) for now in (280, 281, 350)] == [["Add a driver in A."], [], []]


def test_a_driver_who_has_signed_off_is_not_called_back():
    result = by_hand(problem(["A 300, B 400", "B 500, A 600"], "A"), "0.0")
    assert [remedies(result, now) for now in (390, 410)] == [["Give it to driver 0."], ["Add a driver in B."]]


@pytest.mark.parametrize("most_legs", [100, 1])
def test_no_trip_is_shifted_once_it_has_left_or_into_the_past(monkeypatch, most_legs):
    monkeypatch.setattr(surroundings, "MOST_LEGS", most_legs)
    start = by_hand(NEAR_MISS, "0.0", "1.0")
    earlier, later = ShiftTrip("0", 300, -10), ShiftTrip("1", 392, 10)
    assert [changes(start, now) for now in (290, 295, 350, 395)] == [
        {earlier, later},
        {later},
        {later},
        set(),
    ]


def test_a_suggestion_keeps_the_past_even_where_another_would_be_cheaper():
    day = problem(["A 100, B 200", "B 250, A 350", "C 400, D 500", "E 50, F 90"], "AB")
    start = by_hand(day, "0.0", "1.0")
    (found,) = suggest(day, start, now=300).suggestions
    assert (found.change, found.more_legs, found.result.lower_bound) == (AddDriver("C"), 1, None)
    assert set(start.plan.duties) < set(found.result.plan.duties)


def test_a_day_under_way_is_never_solved_afresh():
    with pytest.raises(InputError, match="under way"):
        suggest(NEAR_MISS, None, now=350)


def test_no_shift_is_offered_that_only_pays_without_the_pins():
    pins = tuple(Pin(duty.driver, duty.legs, whole=True) for duty in plan("0.0", "1.0").duties)
    assert ShiftTrip("1", 392, 10) in changes(by_hand(NEAR_MISS, "0.0", "1.0"), None)
    assert changes(by_hand(replace(NEAR_MISS, pins=pins), "0.0", "1.0"), None) == set()

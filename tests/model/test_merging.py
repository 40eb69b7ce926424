"""Adding an import to an open problem loses nothing of either, and says what it changed."""

from dataclasses import replace

from relay_planner.model.merging import add_problem, unique_ids
from relay_planner.model.validation import find_faults
from relay_planner.values.records import City, TravelTime
from tests.support import problem


def test_new_ids_avoid_every_id_that_is_given():
    assert unique_ids(["", "1", "a", "a", "a (2)", ""], ["1"]) == ["2", "1 (2)", "a", "a (3)", "a (2)", "3"]


def test_cities_are_shared_and_taken_ids_are_changed():
    present = problem(["A 300, B 400"], "A", max_hold=30)
    merged, notices = add_problem(present, problem(["b 500, C 600"], "b"))
    assert [city.name for city in merged.cities] == ["A", "B", "C"]
    assert [(trip.id, trip.stops[0].city) for trip in merged.trips] == [("0", "A"), ("0 (2)", "B")]
    assert [(driver.id, driver.home) for driver in merged.drivers] == [("0", "A"), ("0 (2)", "B")]
    assert merged.rules == present.rules
    assert len(notices) == 3
    assert not find_faults(merged)


def test_adding_the_same_again_changes_nothing():
    present = problem(["A 300, B 400"], "AB")
    merged, notices = add_problem(present, present)
    assert merged == present
    assert "not added again" in notices[0]


def test_the_open_problem_keeps_its_times_and_gains_missing_coordinates():
    present = replace(problem(["A 300, B"], ""), travel_times=(TravelTime("A", "B", 60),))
    imported = replace(present, cities=(City("A", 1, 2),), travel_times=(TravelTime("B", "A", 90),), trips=())
    merged, notices = add_problem(present, imported)
    assert merged.travel_times == present.travel_times
    assert merged.cities[0] == City("A", 1, 2)
    assert "stays 60 minutes" in notices[0]

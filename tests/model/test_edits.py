from dataclasses import replace

import pytest

from relay_planner.model import edits
from relay_planner.model.validation import find_faults
from relay_planner.values.records import City, Driver, TravelTime
from tests.support import problem, trip


@pytest.mark.parametrize(
    ("taken", "following"),
    [([], "1"), (["D009"], "D010"), (["8", "7"], "9"), (["night"], "night 2"), (["099"], "100")],
)
def test_a_new_id_counts_on_from_the_last_and_skips_those_taken(taken, following):
    assert next(edits.free_ids([Driver(id, "A") for id in taken])) == following


def test_renaming_a_city_renames_it_everywhere():
    before = problem(["A 300, B 400"], [Driver("0", "B", starts_at="A"), "A"])
    after = edits.rename_city(replace(before, travel_times=(TravelTime("B", "A", 90),)), "A", "Z")
    assert [city.name for city in after.cities] == ["Z", "B"]
    assert sorted(edits.cities_in_use(after)) == ["B", "Z"]
    assert find_faults(after) == []


def test_renaming_a_city_to_another_merges_the_two():
    before = problem(["A 300, C 400", "B 500, C 600"], "AB")
    after = edits.rename_city(replace(before, travel_times=(TravelTime("A", "B", 5),)), "A", "B")
    assert [city.name for city in after.cities] == ["B", "C"]
    assert after.travel_times == ()
    assert find_faults(after) == []


def test_a_typed_city_is_listed_unless_it_is_a_near_miss():
    before = problem(["Curitiba 300, Londrina 400"], [])
    typed = replace(before, trips=(*before.trips, trip(1, "Curitba 500, Cascavel 600")))
    after = edits.follow_typed_cities(before, typed)
    assert [city.name for city in after.cities] == ["Curitiba", "Londrina", "Cascavel"]
    assert edits.missing_cities(after) == ["Curitba"]


def test_a_city_goes_with_its_last_use_only_if_it_is_a_bare_name():
    before = replace(problem(["A 300, B 400"], []), cities=(City("A"), City("B", 1, 2)))
    after = edits.follow_typed_cities(before, replace(before, trips=(trip(0, "X 300, Y 400"),)))
    assert [city.name for city in after.cities] == ["B", "X", "Y"]


def test_a_return_mirrors_running_times_and_dwells():
    after = edits.add_return(problem(["A 300, B 400 410, C 470"], []), 0)
    assert after.trips[1] == trip(1, "C 500, B 560 570, A 670")


def test_a_return_leaves_an_estimate_as_an_estimate():
    before = replace(problem(["A 300, B"], []), travel_times=(TravelTime("A", "B", 100),))
    assert edits.add_return(before, 0).trips[1] == trip(1, "B 430, A")


def test_repeats_go_below_their_trip_with_free_ids():
    after = edits.repeat_trip(problem(["A 300, B 400", "B 0, A 9"], []), 0, every=45, copies=2)
    assert after.trips[1:] == (trip(2, "A 345, B 445"), trip(3, "A 390, B 490"), trip(1, "B 0, A 9"))


def test_drivers_added_to_a_new_city_bring_the_city_with_them():
    after = edits.add_drivers(problem([], "A"), "Zed", 2)
    assert after.drivers[1:] == (Driver("1", "Zed"), Driver("2", "Zed"))
    assert find_faults(after) == []

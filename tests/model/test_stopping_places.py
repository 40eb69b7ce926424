from dataclasses import replace

from relay_planner import City, Pin, Stop, StoppingPlace, Trip, add_rest_stops
from relay_planner.model.edits import follow_typed_cities
from relay_planner.model.hiring import hiring_cities
from relay_planner.model.rest_stops import place_rest_stops
from relay_planner.model.validation import find_faults
from relay_planner.model.warnings import find_warnings
from relay_planner.reporting.rest_notices import rest_stop_notices
from tests.support import plan, problem, with_trips

CITIES = (
    City("A", 0, 0),
    City("B", 0, 4),
    City("C", 0, 0.5),
    City("P", 0.2, 1, relay=False),
    City("Far", 5, 2),
)
PLACE = StoppingPlace("L", "P", 30)


def day(trips, *places, **rules):
    return replace(with_trips(problem(trips, "A", **rules), line="L"), cities=CITIES, stopping_places=places)


def calls(trip):
    return [(stop.city, stop.arrive, stop.depart) for stop in trip.stops[1:]]


def test_every_trip_of_the_line_that_passes_a_place_stops_there_and_keeps_its_times():
    before = day(["A 0, B 430", "B 0, A 430", "A 0, C 60", "A 0, B 430"], PLACE)
    after = add_rest_stops(with_trips(with_trips(before, "3", line="other"), "1", days=("sun",)))
    assert list(map(calls, after.trips)) == [
        [("P", 102, 132), ("B", 430, None)],
        [("P", 297, 327), ("A", 430, None)],
        [("C", 60, None)],
        [("B", 430, None)],
    ]
    assert add_rest_stops(after) is after


def test_an_estimated_arrival_becomes_later_by_the_stop():
    before = replace(day([], PLACE), trips=(Trip("0", (Stop("A", depart=0), Stop("B")), "L"),))
    estimate = place_rest_stops(replace(before, stopping_places=(replace(PLACE, minutes=0),))).problem
    assert add_rest_stops(before).trips[0].stops[-1].arrive == estimate.trips[0].stops[-1].arrive + 30


def test_a_listed_place_replaces_an_invented_one_and_pins_follow():
    invented = add_rest_stops(day(["A 0, B 430"], max_continuous_driving=300))
    assert "Rest stop 1/2 A–B" not in hiring_cities(invented) and len(invented.cities) == len(CITIES) + 1
    pinned = replace(invented, stopping_places=(PLACE,), pins=(Pin("0", plan("0.0 0.1").duties[0].legs),))
    after = add_rest_stops(pinned)
    assert ([stop.city for stop in after.trips[0].stops], after.cities) == (["A", "P", "B"], CITIES)
    assert (after.pins, find_faults(after)) == (pinned.pins, [])


def test_a_place_off_the_way_and_a_misspelt_line_are_told():
    before = day(["A 0, B 430"], StoppingPlace("L", "Far"), StoppingPlace("l", "P"))
    assert "No trip of line L passes Far." in rest_stop_notices(place_rest_stops(before))[1]
    assert list(map(str, find_warnings(before))) == [
        "stopping place “P”: no trip is of the line “l”; did you mean “L”?"
    ]


def test_a_place_that_is_first_typed_here_is_neither_a_relay_point_nor_a_bed():
    before = day(["A 0, B 430"])
    after = follow_typed_cities(before, replace(before, stopping_places=(StoppingPlace("L", "Diner"),)))
    assert after.cities[-1] == City("Diner", relay=False, lodging=False)


def test_a_stretch_that_needs_only_the_short_meal_gets_no_longer_stop():
    rules = {"meal_minutes": 60, "short_meal_minutes": 15}
    [(_, arrive, depart), _] = calls(add_rest_stops(day(["A 0, B 300"], **rules)).trips[0])
    assert depart - arrive == 15


def test_another_operators_trip_gets_no_rest_stop():
    before = with_trips(day(["A 0, B 430"], max_continuous_driving=240), ride_only=True)
    assert add_rest_stops(before) is before


def test_a_place_with_no_line_serves_only_the_trips_that_need_a_stop_and_can_be_their_meal():
    before = day(["A 0, B 200", "A 0, B 430"], StoppingPlace("", "P", 30), meal_minutes=60, meal_min_part=30)
    short, long = map(calls, add_rest_stops(before).trips)
    assert (short, long) == ([("B", 200, None)], [("P", 94, 154), ("B", 430, None)])


def test_of_the_places_with_no_line_a_trip_takes_only_those_that_it_needs():
    near = [City(f"P{n}", 0.05, n / 2, relay=False) for n in range(1, 8)]
    before = day(["A 0, B 430"], *(StoppingPlace("", city.name) for city in near), max_continuous_driving=240)
    after = add_rest_stops(replace(before, cities=(*CITIES, *near)))
    assert calls(after.trips[0]) == [("P4", 200, 230), ("B", 430, None)]

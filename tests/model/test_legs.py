from dataclasses import replace

import pytest

from relay_planner.model.legs import legs_of
from relay_planner.model.travel import Travel
from relay_planner.values.records import City, TravelTime
from tests.support import problem


def test_missing_times_follow_from_the_travel_times():
    day = replace(
        problem(["A 300, B, C 500 520, B"], ""),
        travel_times=(TravelTime("A", "B", 60), TravelTime("B", "C", 45)),
    )
    assert [(leg.departure, leg.arrival, leg.is_last) for leg in legs_of(day)] == [
        (300, 360, False),
        (360, 500, False),
        (520, 565, True),
    ]


def test_a_travel_time_holds_both_ways_unless_both_are_given():
    table = TravelTime("A", "B", 60), TravelTime("B", "A", 70), TravelTime("B", "C", 45)
    travel = Travel(replace(problem([], "ABC"), travel_times=table))
    assert [travel.minutes(*pair) for pair in ("AB", "BA", "CB", "AC")] == [60, 70, 45, None]


@pytest.mark.parametrize(("rules", "minutes"), [({}, 96), ({"road_factor": 1, "speed_kmh": 60}, 111)])
def test_coordinates_give_an_estimate_of_at_least_a_minute(rules, minutes):
    """A degree of latitude is 111.19 km."""
    cities = City("A", -25, -49), City("B", -26, -49), City("C", -25, -49)
    travel = Travel(replace(problem([], "", **rules), cities=cities))
    assert (travel.minutes("A", "B"), travel.minutes("A", "C")) == (minutes, 1)


def test_a_weekday_keeps_its_own_trips_and_those_of_every_day():
    day = problem(["A 300, B 400"] * 3, "A")
    days = None, ("sat", "sun"), ()
    day = replace(day, trips=tuple(replace(t, days=d) for t, d in zip(day.trips, days, strict=True)))
    assert [[trip.id for trip in day.on_day(name).trips] for name in ("mon", "sun")] == [["0"], ["0", "1"]]

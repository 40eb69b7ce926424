"""The filter, the lines, and the geometry of the time-distance diagram and the map."""

import math
import random
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from relay_planner.model.legs import legs_of
from relay_planner.model.travel import distance_km
from relay_planner.values.records import City
from relay_planner.view_models.axis import city_axis, spread
from relay_planner.view_models.coaches import rider_lanes, wheel_stints
from relay_planner.view_models.diagram import day_diagram, line_diagram
from relay_planner.view_models.filtering import Filter, Shown, apply_filter
from relay_planner.view_models.index import PlanIndex
from relay_planner.view_models.label_placement import LabelSpace, around
from relay_planner.view_models.lines import lines_of
from relay_planner.view_models.map_layout import MapLayout
from relay_planner.view_models.projection import project
from tests.support import plan, problem
from tests.ui.charts.plans import relay_day, result_of


def axis_of(*trips):
    legs = legs_of(problem(trips, ""))
    return city_axis([[leg for leg in legs if leg.trip == str(n)] for n in range(len(trips))])


def placed(result, **places):
    cities = tuple(City(city.name, *places.get(city.name, ())) for city in result.problem.cities)
    return PlanIndex(replace(result, problem=replace(result.problem, cities=cities)))


@pytest.mark.parametrize(
    ("wanted", "drivers", "trips"),
    [
        (Filter(home="A"), "0", "01"),
        (Filter(line="A – C"), "01", "0"),
        (Filter(line="C – D"), "", "2"),
        (Filter(overnights=True), "12", "01"),
        (Filter(overtime=True), "0", "01"),
        (Filter(home="B", line="A – B"), "2", "1"),
        (Filter(search=" JOAO "), "0", "01"),
        (Filter(search="joão c"), "0", "0"),
        (Filter(search="d"), "", "2"),
        (Filter(home="B", overtime=True), "", ""),
    ],
)
def test_a_driver_and_his_trip_pass_the_filter_together(wanted, drivers, trips):
    shown = apply_filter(PlanIndex(relay_day(name="João")), wanted)
    assert shown == Shown(frozenset(drivers), frozenset(trips), 3 - len(drivers), 3 - len(trips))


def test_trips_with_no_line_share_one_by_their_ends_in_either_direction():
    day = problem(["A 0, B 9", "B 0, C 5, A 9", "A 0, B 5, A 9", "A 0, B 9", "A 0, B 9"], "")
    day = replace(
        day, trips=(*day.trips[:3], replace(day.trips[3], line="L10"), replace(day.trips[4], line="L9"))
    )
    assert [(line.name, line.trips) for line in lines_of(day).values()] == [
        ("A and back, by B", ("2",)),
        ("A – B", ("0", "1")),
        ("L9", ("4",)),
        ("L10", ("3",)),
    ]


@pytest.mark.parametrize(
    ("trips", "expected"),
    [
        pytest.param(["A 0, B 60 70, C 100", "C 0, A 80"], {"A": 0, "B": 60, "C": 90}, id="express"),
        pytest.param(
            ["A 0, B 60, C 160", "C 0, X 30, B 120"], {"A": 0, "B": 60, "X": 135, "C": 160}, id="detour"
        ),
        pytest.param(
            ["A 0, B 60, C 160", "X 0, B 40, A 100"], {"A": 0, "B": 60, "X": 100, "C": 160}, id="branch"
        ),
        pytest.param(["A 0, B 60, C 160", "A 0, X 40"], {"X": 0, "A": 40, "B": 100, "C": 200}, id="beyond"),
        pytest.param(["A 0, B 60, C 90, A 200"], {"A": 0, "B": 60, "C": 90}, id="loop"),
        pytest.param(["A 0, B 60", "X 0, Y 10"], {"A": 0, "B": 60, "X": 120, "Y": 130}, id="apart"),
    ],
)
def test_cities_are_ordered_and_spaced_by_travel_time(trips, expected):
    assert list(axis_of(*trips).items()) == list(expected.items())


def test_any_tangle_of_routes_gives_each_city_a_line_clear_of_the_others():
    dice = random.Random(0)
    for _ in range(200):
        routes = [dice.choices("ABCDEFGH", k=dice.randint(2, 6)) for _ in range(dice.randint(1, 5))]
        axis = axis_of(
            *(", ".join(f"{c} {50 * n + dice.randrange(49)}" for n, c in enumerate(r)) for r in routes)
        )
        assert axis.keys() == {city for route in routes for city in route}
        pixels = spread(list(axis.values()), 300, 14)
        assert all(b - a > 13.99 for a, b in pairwise(pixels)) and pixels[-1] < 300.01


def test_spreading_keeps_the_proportions_of_the_gaps_that_are_wide_enough():
    assert spread([0, 1, 101, 301], 160, 10) == [0, 10, 60, 160]
    assert spread([0, 1, 2], 10, 10) == [0, 10, 20]


def test_a_drivers_day_includes_the_legs_that_he_hands_over():
    index = PlanIndex(relay_day())
    diagram = day_diagram(index, "0")
    assert [[crew.driver for crew in crews] for crews in diagram.coaches] == [["0", "1"], ["2"]]
    assert [crew.leg.key for crew in line_diagram(index, Shown(), "A – C").others] == [("1", 0)]


def test_a_coach_is_cut_into_stints_and_its_riders_get_lanes():
    day = problem(["A 0, B 10, C 20, D 30"], "AAAC", max_riders=2)
    crews = PlanIndex(result_of(day, plan("0.0 0.1 0.2r", "0.0r 0.1r 0.2", "0.0r"))).crews["0"]
    assert [(s.driver, s.start, s.end) for s in wheel_stints(crews)] == [("0", 0, 20), ("1", 20, 30)]
    assert [[s.driver for s in lane] for lane in rider_lanes(crews)] == [["1", "0"], ["2"]]


@pytest.mark.parametrize("lon", [-49, 179.5])
def test_the_map_is_true_to_scale_with_north_up_even_across_the_date_line(lon):
    a, b = City("A", -25, lon), City("B", -26, math.remainder(lon + 1, 360))
    at = project([a, b, City("C")])
    assert at.keys() == {"A", "B"} and at["A"][0] < at["B"][0] and at["A"][1] < at["B"][1]
    assert math.dist(at["A"], at["B"]) == pytest.approx(distance_km(a, b), rel=0.01)


def test_the_map_counts_what_happens_in_each_city_as_filtered():
    index = placed(relay_day(), A=(50, 8), B=(51, 8), C=(52, 8), D=(52, 9))
    layout = MapLayout(index, Shown())
    towns = {name: (len(t.relays), t.sleepers, t.residents) for name, t in layout.towns.items()}
    assert towns == {"A": (0, ["2"], ["0"]), "B": (1, [], ["1", "2"]), "C": (0, ["1"], []), "D": (0, [], [])}
    assert layout.note == ""
    assert list(MapLayout(index, apply_filter(index, Filter(home="A"))).roads) == [("A", "B")]


def test_cities_with_no_coordinates_or_absurd_ones_are_named_and_set_aside():
    layout = MapLayout(placed(relay_day(), A=(0, 0), B=(51, 8), C=(52, 8)), Shown())
    assert layout.note == "No coordinates: D. Coordinates too far away for the travel times: A."
    assert layout.aside == ["A", "D"] and layout.places["A"][0] > layout.places["B"][0]


def test_with_no_coordinates_the_map_is_a_sketch_of_the_travel_times():
    layout = MapLayout(PlanIndex(relay_day()), Shown())
    assert layout.is_sketch and "sketch" in layout.note
    assert math.dist(layout.places["A"], layout.places["D"]) == pytest.approx(100 + 90 + 100)


def test_labels_never_overlap_or_leave_the_room():
    dice, room = random.Random(1), LabelSpace((0, 0, 400, 300))
    wishes = (
        around(dice.uniform(0, 400), dice.uniform(0, 300), 4, dice.uniform(20, 90), 12) for _ in range(200)
    )
    boxes = [box for box in map(room.take, wishes) if box]
    assert len(boxes) > 50 and all(0 <= x <= 400 - w and 0 <= y <= 300 - h for x, y, w, h in boxes)
    for (x, y, w, h), (u, v, s, t) in combinations(boxes, 2):
        assert x + w <= u or u + s <= x or y + h <= v or v + t <= y

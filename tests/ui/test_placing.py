"""Cities typed by hand get their coordinates."""

from relay_planner.model.problem import Problem
from relay_planner.values.records import City


def latitudes(user):
    return {city.name: city.lat and round(city.lat) for city in user.problem.cities}


def test_typed_cities_are_placed_and_a_corrected_one_leaves_nothing_behind(typist):
    typist.type("1\tCuritiba\t530\tCascavel\n")
    assert latitudes(typist) == {"Curitiba": -25, "Cascavel": -25}
    assert "“Cascavel” was taken to be" in typist.window.statusBar().currentMessage()
    assert typist.problems() == []
    typist.click_cell(typist.editors.trips.grid, 0, 3)
    typist.type("Londrina\n")
    assert latitudes(typist) == {"Curitiba": -25, "Londrina": -23}


def test_a_renamed_city_moves_unless_the_user_placed_it(user):
    user.load(Problem(cities=(City("Depot", 1, 1), City("Santos"))))
    user.press("Ctrl+3")
    for row, name in ((0, "Recife"), (2, "Cascavel (PR)"), (2, "Cascavel (CE)")):
        user.click_cell(user.editors.cities.grid, row, 0)
        user.type(f"{name}\n")
    assert latitudes(user) == {"Recife": 1, "Santos": None, "Cascavel (CE)": -4}

import re
import subprocess
import sys

import pytest

from relay_planner.model.problem import Problem
from relay_planner.places import fill_coordinates
from relay_planner.places.gazetteer import gazetteer
from relay_planner.values.records import City, Stop, Trip
from tests.support import ROOT, shared

CASCAVEL_PR, CASCAVEL_CE = (-24.96, -53.46), (-4.13, -38.24)


def fill(*cities, trips=()):
    """Each city's position, or None, by name; and the notices as one text."""
    problem = Problem(cities=tuple(c if isinstance(c, City) else City(c) for c in cities), trips=trips)
    filled, notices = fill_coordinates(problem)
    return {c.name: None if c.lat is None else (c.lat, c.lon) for c in filled.cities}, "\n".join(notices)


def near(position):
    return pytest.approx(position, abs=0.1)


@pytest.mark.parametrize(
    "name",
    [
        "Cascavel (CE)",
        "CASCAVEL(CE)",
        "cascavel/ce",
        "Cascavel - CE",
        "Cascavel-CE",
        "Cascavel CE",
        "Cascavel, Ceará",
        "Cascavel, ceara, Brasil",
        "Cascavel, CE, Brazil",
        "CE/Cascavel",
        "Rodoviária de Cascavel (CE)",
    ],
)
def test_a_written_state_wins_over_size_and_nearness(name):
    assert fill(name, "Curitiba")[0][name] == near(CASCAVEL_CE)


@pytest.mark.parametrize(
    ("name", "position"),
    [
        ("FOZ DO IGUACU", (-25.55, -54.59)),
        ("Santa Bárbara do Oeste/SP", (-22.75, -47.41)),
        ("Pres. Prudente", (-22.13, -51.39)),
        ("Central (BA)", (-11.14, -42.11)),
        ("München", (48.14, 11.58)),
        ("Muenchen", (48.14, 11.58)),
        ("Munich, Deutschland", (48.14, 11.58)),
        ("Cologne", (50.93, 6.95)),
        ("Москва", (55.75, 37.62)),
        ("Lodz", (51.77, 19.47)),
        ("Frankfurt (Oder)", (52.35, 14.55)),
        ("St. Louis, MO", (38.63, -90.2)),
        ("Wilmington, DE, USA", (39.75, -75.55)),
        ("London, Ontario", (42.98, -81.23)),
        ("London", (51.51, -0.13)),
        ("Córdoba (Espanha)", (37.89, -4.77)),
        ("PUERTO SUAREZ(BOL)", (-18.97, -57.8)),
    ],
)
def test_names_are_found_as_people_write_them(name, position):
    assert fill(name)[0][name] == near(position)


@pytest.mark.parametrize(
    ("other", "position", "state"),
    [("Curitiba", CASCAVEL_PR, "Paraná"), (City("Yard", -3.7, -38.5), CASCAVEL_CE, "Ceará")],
)
def test_a_tie_goes_to_the_place_nearest_the_network_with_a_notice(other, position, state):
    found, notices = fill("Cascavel", other)
    assert found["Cascavel"] == near(position)
    assert f"“Cascavel” was taken to be Cascavel, {state}" in notices


def test_a_tie_follows_the_citys_own_trips_in_a_wide_network():
    trip = Trip("1", (Stop("Natal (RN)", depart=0), Stop("Cascavel")))
    assert fill("Toledo (PR)", "Natal (RN)", "Cascavel", trips=(trip,))[0]["Cascavel"] == near(CASCAVEL_CE)


def test_a_capital_is_not_lost_to_a_somewhat_nearer_village():
    assert fill("Fortaleza", "Belém")[0]["Belém"] == near((-1.46, -48.5))


def test_names_that_are_all_ambiguous_settle_one_another():
    found, _ = fill("Oxford", "Cambridge", "Reading", "Bristol")
    assert all(51 < lat < 53 and -3 < lon < 1 for lat, lon in found.values())


def test_one_far_coincidence_does_not_unseat_the_network():
    found, _ = fill("Punxsutawney", "Irati", "Toledo Rodoviária", "Cascavel Terminal", "Palmeira")
    assert found["Punxsutawney"] is None
    assert found["Irati"] == near((-25.47, -50.65))


def test_whatever_the_user_gave_is_kept():
    given = (
        City("Curitiba", 0.0, 0.0),
        City("Londrina", lat=-23.0),
        City("Maringá", unread={"lat": "south"}),
    )
    assert fill_coordinates(Problem(cities=given)) == (Problem(cities=given), [])
    closed = fill_coordinates(Problem(cities=(City("Irati (PR)", relay=False, extra={"code": 7}),)))[0]
    assert (closed.cities[0].relay, closed.cities[0].extra) == (False, {"code": 7})


@pytest.mark.parametrize(
    "name", ["A", "0", "Depot", "Central", "Hub", "Garagem Norte", "City B", "Hamlet", "Cascavel (RS)", "?"]
)
@pytest.mark.parametrize("company", ["Curitiba", "Stop 2"])
def test_a_made_up_name_is_left_alone_and_named(name, company):
    found, notices = fill(name, company)
    assert found[name] is None
    assert f"“{name}”" in notices


def test_a_place_that_no_coach_could_reach_in_the_given_time_is_refused():
    trip = Trip("1", (Stop("Curitiba", depart=0), Stop("Salvador", arrive=45)))
    found, notices = fill(City("Curitiba", -25.43, -49.27), "Salvador", trips=(trip,))
    assert found["Salvador"] is None
    assert "does not fit" in notices


def test_a_slip_gets_a_suggestion_and_no_coordinates():
    found, notices = fill("Curitba", "Joinville")
    assert found["Curitba"] is None
    assert "did you mean “Curitiba”?" in notices


def test_a_stop_within_a_city_is_put_at_its_centre_with_a_notice():
    found, notices = fill("Berlin Südkreuz", "Leipzig")
    assert found["Berlin Südkreuz"] == near((52.52, 13.41))
    assert "“Berlin Südkreuz” was put at the centre of Berlin, Germany." in notices


def test_the_table_was_made_with_todays_spelling():
    table = gazetteer()
    names = list(table.names_in(frozenset({"BR", "PL"})))
    assert len(names) > 5500
    assert [name for name in names if not table.towns(name)] == []


def test_the_table_is_not_read_when_nothing_is_missing():
    code = (
        "from relay_planner import load, places, samples;"
        "places.fill_coordinates(load(samples.SAMPLES[0].path));"
        "print(places.gazetteer.gazetteer.cache_info().currsize)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"0"


def test_nearly_every_town_of_the_regulators_list_is_found():
    rows = shared("timetables/sheets/antt-horarios.csv").read_text("utf-8", "replace").splitlines()[1:]
    ends = {
        (name, "CATARINENSE" in row) for row in rows for name in re.split(r"(?<=\)) - ", row.split(";")[4])
    }
    found, _ = fill(*sorted({name for name, _ in ends}))
    assert sum(position is None for position in found.values()) < 0.02 * len(found)
    assert all(found[name] for name, is_catarinense in ends if is_catarinense)

"""Every message names the place and the cause."""

import unicodedata
from dataclasses import replace

import pytest

from relay_planner.model.problem import Problem
from relay_planner.model.validation import find_faults, validate
from relay_planner.rules.catalogue import Rules
from relay_planner.values.faults import InputError, Place, Table
from relay_planner.values.records import City, Driver, Stop, TravelTime, Trip
from tests.support import trip

GOOD = Problem(
    cities=(City("Curitiba"), City("Maringá")),
    drivers=(Driver("007", "Curitiba"),),
    trips=(trip(101, "Curitiba 300, Maringá 420"),),
)


def trips(*texts):
    return {"trips": tuple(trip(101, text) for text in texts)}


@pytest.mark.parametrize(
    ("changes", "where", "cause"),
    [
        (trips("Curitba 300, Maringá 420"), "trip “101”, stop 1", "city “Curitba”; did you mean “Curitiba”?"),
        (trips("Curitiba 300, MARINGA 420"), "trip “101”, stop 2", "did you mean “Maringá”?"),
        (
            trips(unicodedata.normalize("NFD", "Curitiba 300, Maringá 420")),
            "stop 2",
            "how an accent is stored",
        ),
        (trips(*["Curitiba 300, Maringá 420"] * 2), "trip “101”", "duplicate id: trip number 1 is also"),
        (trips("Curitiba 1400, Maringá 70"), "stop 2 (Maringá)", "time runs backwards: 01:10 is before"),
        (trips("Curitiba 1500, Maringá 30"), "stop 2 (Maringá)", "the next day is 00:30+2"),
        (
            trips("Curitiba 300, Maringá 420 410"),
            "stop 2 (Maringá)",
            "departure at 06:50 is before the arrival",
        ),
        (trips("Curitiba 300, Maringá 300"), "stop 2 (Maringá)", "must last at least a minute"),
        (trips("Curitiba 300, Maringá"), "stop 2 (Maringá)", "no travel time from “Curitiba” to “Maringá”"),
        (trips("Curitiba, Maringá 420"), "stop 1 (Curitiba)", "the first stop needs a departure"),
        (trips("Curitiba -5, Maringá 420"), "stop 1 (Curitiba)", "must lie between minute 0"),
        (trips("Curitiba 300"), "trip “101”", "at least two stops"),
        ({"trips": (replace(GOOD.trips[0], days=("seg",)),)}, "trip “101”", "unknown day “seg”"),
        ({"drivers": GOOD.drivers * 2}, "driver “007”", "duplicate id"),
        ({"drivers": (Driver(" ", "Curitiba"),)}, "driver number 1", "the id is missing"),
        ({"drivers": (Driver("1", "Curitiba", starts_at="Lima"),)}, "driver “1”", "unknown city “Lima”"),
        ({"drivers": (Driver("1", "Curitiba", "", None, 600, 500),)}, "driver “1”", "time runs backwards"),
        ({"cities": (*GOOD.cities, City("Curitiba"))}, "city “Curitiba”", "duplicate name"),
        ({"cities": (*GOOD.cities, City("Irati", -25.5))}, "city “Irati”", "the longitude is missing"),
        ({"cities": (*GOOD.cities, City("Irati", -255, -50))}, "city “Irati”", "between -90 and 90"),
        ({"travel_times": (TravelTime("Curitiba", "Maringá", 0),)}, "from “Curitiba” to", "between 1 and"),
        (
            {"travel_times": tuple(TravelTime("Curitiba", "Maringá", m) for m in (5, 6))},
            "from",
            "given twice",
        ),
        ({"rules": Rules(max_hold=-1)}, "rule max_hold", "must lie between 0"),
        ({"unread": {"max_hold": "soon"}}, "rule max_hold", "“soon” is not a duration"),
    ],
)
def test_one_mistake_is_one_fault(changes, where, cause):
    (fault,) = find_faults(replace(GOOD, **changes))
    assert where in fault.where
    assert cause in fault.cause


def test_text_that_was_not_understood_is_a_fault_in_its_cell():
    stops = Stop("Curitiba", unread={"depart": "dawn"}), Stop("Maringá", 420)
    (fault,) = find_faults(replace(GOOD, trips=(Trip("101", stops),)))
    assert fault.place == Place(Table.TRIPS, 0, "depart", 0)
    assert "“dawn” is not a time" in fault.cause


def test_travel_times_may_wait_but_cannot_hide_a_step_back():
    assert not find_faults(replace(GOOD, **trips("Curitiba 300, Maringá")), need_times=False)
    (fault,) = find_faults(replace(GOOD, **trips("Curitiba 300, Maringá, Curitiba 200")), need_times=False)
    assert "time runs backwards" in fault.cause


def test_a_long_list_of_faults_is_cut_short():
    with pytest.raises(InputError) as refusal:
        validate(replace(GOOD, drivers=tuple(Driver(str(n), "Lima") for n in range(25))), "day.json")
    lines = str(refusal.value).splitlines()
    assert (lines[0], lines[20:]) == ("day.json: driver “0”: unknown city “Lima”", ["... and 5 more"])
    assert len(refusal.value.faults) == 25


def test_a_rule_left_unread_in_one_language_is_a_fault_in_the_other(portuguese):
    (fault,) = find_faults(Problem(unread={"cost_driver": "1,234"}))
    assert (fault.place.field, "“1,234”" in fault.cause) == ("cost_driver", True)

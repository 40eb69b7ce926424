from dataclasses import replace

import pytest

from relay_planner import InputError
from relay_planner.model.edits import rename_city
from relay_planner.planning.replanning import replan as replanning
from relay_planner.planning.replanning.adopting import adopt
from relay_planner.planning.replanning.edits import in_new_names, is_of_another_day
from relay_planner.planning.replanning.entries import Entry, Kind, read_event
from relay_planner.planning.replanning.events import Added, Cancelled, Late, Sick
from relay_planner.values.plan import Pin
from relay_planner.values.records import City, Driver, Stop
from tests.solver.in_process import solve_with
from tests.support import plan, problem, trip

DAY = problem(
    ["A 480, B 560 570, A 650"], [Driver("7", "A", "João"), Driver("8", "A", "Ana"), Driver("9", "B", "Ana")]
)


@pytest.mark.parametrize(
    ("entry", "event"),
    [
        (Entry(Kind.SICK, "joao"), Sick("7")),
        (Entry(Kind.LATE, "0 · 08:00 A → A", "25", "b"), Late("0", 25, 1)),
        (Entry(Kind.CANCELLED, "0", stop="1"), Cancelled("0", 0)),
        (Entry(Kind.COPIED, "0", "9h00"), Added(trip("0-X1", "A 540, B 620 630, A 710"))),
    ],
)
def test_what_is_typed_becomes_its_event(entry, event):
    assert read_event(DAY, entry, {"0"}) == event


def test_a_trip_from_its_stops_gets_a_free_id_and_runs_past_midnight():
    added = read_event(DAY, Entry(Kind.ROUTED, "a 23:30, B, A 1:10"), {"X1"}).trip
    assert (added.id, added.stops) == ("X2", (Stop("A", depart=1410), Stop("B"), Stop("A", 1510)))


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (Entry(Kind.SICK, "Ana"), "could be any of 8, 9"),
        (Entry(Kind.LATE, "0", "soon"), "how many minutes"),
        (Entry(Kind.CANCELLED, "0", stop="Z"), "they are 1 A, 2 B"),
        (Entry(Kind.ROUTED, "A, B"), "the first with its time"),
    ],
)
def test_what_cannot_be_read_is_refused(entry, cause):
    with pytest.raises(InputError, match=cause):
        read_event(DAY, entry, set())


def test_a_replanned_monday_leaves_the_trips_and_pins_of_tuesday_as_they_were(monkeypatch):
    monkeypatch.setattr(replanning, "solve_with", solve_with)
    week = problem(["A 480, B 560", "B 600, A 680", "A 700, B 780", "A 900, B 980"], "AA")
    trips = (*week.trips[:3], replace(week.trips[3], days=("tue",)))
    week = replace(week, trips=trips, pins=(Pin("1", plan("3.0").duties[0].legs),))
    events = [Late("1", 15), Cancelled("2"), Added(trip("X", "A 800, B 880"))]
    adopted = adopt(week, "mon", replanning.replan(week.on_day("mon"), plan("0.0 1.0 2.0"), 500, events))

    def timetable(day):
        return [(each.id, each.stops) for each in day.trips], day.pins

    result = adopted.outcome.result
    assert timetable(adopted.problem.on_day("tue")) == timetable(week.on_day("tue"))
    assert result.problem == adopted.problem.on_day("mon")
    assert result.plan == plan("0.0 1-mon.0 X.0") and result.report.legal
    assert adopted.effects == ("Trip 1 stays as it is on its other days. This day's is listed as 1-mon.",)
    assert is_of_another_day(result.problem, adopted.problem, "tue")
    assert not is_of_another_day(result.problem, adopted.problem, "mon")


SHUTTLE = problem(["A 480, B 560", "B 600, A 680", "A 700, B 780"], "AA")


@pytest.mark.parametrize(
    "edited",
    [
        replace(SHUTTLE, drivers=(Driver("Z", "A"), SHUTTLE.drivers[1])),
        replace(SHUTTLE, trips=(SHUTTLE.trips[0], replace(SHUTTLE.trips[1], id="Z"), SHUTTLE.trips[2])),
        replace(
            SHUTTLE,
            cities=(*SHUTTLE.cities, City("C")),
            trips=(trip(0, "A 480, C 520, B 560"), *SHUTTLE.trips[1:]),
        ),
        rename_city(SHUTTLE, "A", "Z"),
    ],
)
def test_a_new_name_or_a_stop_put_in_is_no_event(monkeypatch, edited):
    monkeypatch.setattr(replanning, "solve_with", solve_with)
    outcome = replanning.replan(*in_new_names(SHUTTLE, plan("0.0 1.0 2.0"), edited), 620, edited=edited)
    assert (outcome.changed, outcome.messages, outcome.result.report.uncovered) == ((), (), ())


@pytest.mark.parametrize(
    ("typed", "minutes"),
    [("25 min", 25), ("25 Minutos", 25), ("1 minute", 1), ("1h30", 90), ("2h", 120), ("1:05", 65)],
)
def test_a_delay_is_read_in_either_language(typed, minutes):
    day = problem(["A 300, B 400"], "A")
    assert read_event(day, Entry(Kind.LATE, "0", typed), set()).minutes == minutes


@pytest.mark.parametrize("typed", ["A at 10:30, B at 12:00", "A às 10h30, B as 12h"])
def test_stops_are_read_in_either_language(typed):
    trip = read_event(problem(["A 300, B 400"], "A"), Entry(Kind.ROUTED, typed), set()).trip
    assert trip.stops == (Stop("A", depart=630), Stop("B", arrive=720))

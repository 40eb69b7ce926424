"""What the project would be after an import, and the preview of it."""

from dataclasses import dataclass, replace

from relay_planner.importing.sheets import Note
from relay_planner.importing.understanding import Finding, Understood, Weight, notices
from relay_planner.language import format_number, marked, tr_count
from relay_planner.model.merging import add_problem
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.model.validation import find_faults
from relay_planner.places import fill_coordinates
from relay_planner.ui.editors.sheet_model import ESTIMATE
from relay_planner.values.clock import format_clock
from relay_planner.values.dates import format_leave, format_weekdays
from relay_planner.values.records import Trip

Row = tuple[str, ...]

_FROM, _TO = marked("From", "origin"), marked("To", "destination")
_OF_A_TRIP = (marked("Trip"), _FROM, marked("Departs"), _TO, marked("Arrives"), marked("Days"), marked("Via"))
#: The preview's tables, and their columns.
TABLES = {
    marked("Trips"): _OF_A_TRIP,
    marked("Drivers"): (
        marked("Driver"),
        marked("Name"),
        marked("Home"),
        marked("Days off"),
        marked("Leave"),
    ),
    marked("Cities"): (marked("City"), marked("Latitude"), marked("Longitude")),
    marked("Travel times"): (_FROM, _TO, marked("Minutes")),
}


@dataclass(frozen=True, slots=True)
class Outcome:
    understood: Understood
    #: The whole project's.
    problem: Problem
    is_added: bool
    #: The weightiest first.
    findings: tuple[Finding, ...]
    #: Only what the source holds, in the order of TABLES.
    tables: tuple[list[Row], ...]

    @property
    def contents(self) -> str:
        """`76 trips, 69 drivers, 5 cities`."""
        trips, drivers, cities, times = map(len, self.tables)
        counts = (
            tr_count("{count:,} trip", "{count:,} trips", trips),
            tr_count("{count:,} driver", "{count:,} drivers", drivers),
            tr_count("{count:,} city", "{count:,} cities", cities),
            tr_count("{count:,} travel time", "{count:,} travel times", times),
        )
        return ", ".join(text for text, rows in zip(counts, self.tables, strict=True) if rows)

    def number_of(self, weight: Weight) -> int:
        return sum(finding.weight is weight for finding in self.findings)


def outcome_of(understood: Understood, current: Problem, *, add: bool) -> Outcome:
    imported, reading = understood.problem, understood.reading
    merging: tuple[str, ...] = ()
    if add:
        problem, merging = add_problem(current, imported)
        if imported.trips and imported.only_on != current.only_on:
            problem = replace(problem, only_on=None if current.trips else imported.only_on)
    else:
        kept = replace(imported, rules=current.rules, contracts=current.contracts)
        problem = imported if understood.has_rules else kept
    problem, placing = fill_coordinates(problem)

    faults = find_faults(imported, need_times=False)
    mistakes = [reading.locate(fault) if reading else Note(str(fault)) for fault in faults]
    # The open project may have the travel times that the source lacks.
    others = set(find_faults(problem, need_times=False))
    untimed = dict.fromkeys(fault.cause for fault in find_faults(problem) if fault not in others)
    findings = (
        *(Finding(Weight.MISTAKE, note) for note in (*mistakes, *map(Note, untimed))),
        *understood.findings,
        *notices([*merging, *placing]),
    )
    ordered = tuple(sorted(findings, key=lambda finding: finding.weight))
    return Outcome(understood, problem, add, ordered, _tables(imported, problem))


def _tables(imported: Problem, whole: Problem) -> tuple[list[Row], ...]:
    travel, placed = Travel(whole), {city.name: city for city in whole.cities}
    cities = (placed.get(city.name, city) for city in imported.cities)
    return (
        [_trip_row(trip, travel) for trip in imported.trips],
        [
            (d.id, d.name, d.home, format_weekdays(d.days_off), format_leave(d.leave))
            for d in imported.drivers
        ],
        [(city.name, _number(city.lat), _number(city.lon)) for city in cities],
        [(time.origin, time.destination, _number(time.minutes)) for time in imported.travel_times],
    )


def _number(value: float | None) -> str:
    return "" if value is None else format_number(value, "g")


def _trip_row(trip: Trip, travel: Travel) -> Row:
    if not trip.stops:
        return (trip.id, *[""] * (len(_OF_A_TRIP) - 1))
    first, last, arrive = trip.stops[0], trip.stops[-1], travel.stop_times(trip)[-1].arrive
    return (
        trip.id,
        first.city,
        "?" if first.depart is None else format_clock(first.depart),
        last.city,
        "?" if arrive is None else (ESTIMATE if last.arrive is None else "") + format_clock(arrive),
        format_weekdays(trip.days or ()),
        "; ".join(stop.city for stop in trip.stops[1:-1]),
    )

"""The tables of a problem: which records each holds, its columns, and what a new row is."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from relay_planner.language import (
    marked,
    tr,
    tr_count,
)
from relay_planner.model import edits
from relay_planner.model.problem import Problem
from relay_planner.ui.editors import columns as kinds
from relay_planner.ui.editors.columns import Column, EndColumn, ListColumn, Lookup, ViaColumn
from relay_planner.ui.editors.sheet import Sheet
from relay_planner.values.faults import Place, Table
from relay_planner.values.records import City, Driver, Stop, TravelTime, Trip

_FROM, _TO = marked("From", "city"), marked("To", "city")


class _NumberedSheet(Sheet):
    def as_new(self, problem: Problem, records: Sequence[Any]) -> list[Any]:
        ids: Iterator[str] = edits.free_ids(self.records(problem))
        return [replace(record, id=id, extra={}) for record, id in zip(records, ids, strict=False)]


class TripSheet(_NumberedSheet):
    table, noun, title = Table.TRIPS, marked("trip"), marked("Trips")
    blank = Trip("", (Stop(""), Stop("")))
    columns = (
        Column(marked("Trip"), "id", width=5),
        EndColumn(_FROM, "city", kinds.CITY, 13),
        EndColumn(marked("Departs"), "depart", kinds.TIME, 7, marked("Such as 5:30, 530 or 5h30.")),
        EndColumn(_TO, "city", kinds.CITY, 13, end=-1),
        EndColumn(
            marked("Arrives"),
            "arrive",
            kinds.TIME,
            8,
            marked("01:10+1 is the next day. Left empty, it is estimated from the travel times."),
            end=-1,
        ),
        ViaColumn(
            marked("Via"),
            "stops",
            kinds.CITY,
            24,
            marked("The stops on the way, with semicolons between them."),
        ),
        Column(marked("Line"), "line"),
        Column(marked("Vehicle"), "vehicle"),
        Column(
            marked("Days"),
            "days",
            kinds.DAYS,
            16,
            marked("Such as mon-fri or sat sun. Left empty, every day."),
        ),
    )

    def count(self, number: int) -> str:
        return tr_count("{count:,} trip", "{count:,} trips", number)

    def locate(self, problem: Problem, place: Place) -> tuple[int, int] | None:
        if place.table is not self.table or place.row is None or place.stop is None:
            return super().locate(problem, place)
        if place.row >= len(problem.trips):
            return None
        last = len(problem.trips[place.row].stops) - 1
        end = -1 if place.stop == last > 0 else place.stop
        for index, column in enumerate(self.columns):
            if isinstance(column, EndColumn) and (column.end, column.field) == (end, place.field):
                return place.row, index
        return place.row, self._column_of("stops")


class StopSheet(Sheet):
    """The stops of the trip in row `trip`."""

    table, noun, title = Table.TRIPS, marked("stop"), marked("Stops")
    blank = Stop("")
    sortable = False
    columns = (
        Column(marked("City"), "city", kinds.CITY, 24),
        Column(
            marked("Arrives"),
            "arrive",
            kinds.TIME,
            10,
            marked("Left empty, it is estimated from the travel times."),
        ),
        Column(
            marked("Departs"), "depart", kinds.TIME, 10, marked("Left empty, the coach leaves as it arrives.")
        ),
    )

    def count(self, number: int) -> str:
        return tr_count("{count:,} stop", "{count:,} stops", number)

    def __init__(self, trip: int | None = None) -> None:
        self.trip = trip

    @property
    def takes_rows(self) -> bool:
        return self.trip is not None

    def records(self, problem: Problem) -> Sequence[Stop]:
        return () if self.trip is None or self.trip >= len(problem.trips) else problem.trips[self.trip].stops

    def with_records(self, problem: Problem, records: Sequence[Stop]) -> Problem:
        assert self.trip is not None
        trips = list(problem.trips)
        trips[self.trip] = replace(trips[self.trip], stops=tuple(records))
        return replace(problem, trips=tuple(trips))

    def value(self, problem: Problem, row: int, column: Column, lookup: Lookup) -> Any:
        assert self.trip is not None
        trip = problem.trips[self.trip]
        if column.kind is not kinds.TIME or (column.field == "depart" and row == len(trip.stops) - 1):
            return super().value(problem, row, column, lookup)
        return getattr(lookup.travel.stop_times(trip)[row], column.field)

    def place(self, row: int, column: Column) -> Place:
        return Place(self.table, self.trip, column.field, row)

    def locate(self, problem: Problem, place: Place) -> tuple[int, int] | None:
        if place.table is not self.table or place.row != self.trip or place.stop is None:
            return None
        return place.stop, self._column_of(place.field)


class DriverSheet(_NumberedSheet):
    table, noun, title = Table.DRIVERS, marked("driver"), marked("Drivers")
    blank = Driver("", "")
    columns = (
        Column(marked("Driver"), "id", width=6),
        Column(marked("Home"), "home", kinds.CITY, 14),
        Column(marked("Name"), "name", width=14),
        Column(
            marked("Starts at"),
            "starts_at",
            kinds.OPTIONAL_CITY,
            13,
            marked("Where the day begins, if not at home."),
        ),
        Column(
            marked("Free from"),
            "available_from",
            kinds.TIME,
            9,
            marked("The earliest that the duty may start."),
        ),
        Column(
            marked("Free until"),
            "available_until",
            kinds.TIME,
            9,
            marked("The latest that the duty may end."),
        ),
        ListColumn(
            marked("Days off"), "days_off", kinds.DAYS_OFF, 10, marked("Every week, such as sun or sat-sun.")
        ),
        ListColumn(
            marked("Leave"),
            "leave",
            kinds.LEAVE,
            24,
            marked("Dates, such as 2027-01-04 to 2027-01-15, 2027-02-01."),
        ),
        Column(marked("Off today"), "off", kinds.NO_YES, 9, marked("Gets no duty in this day's plan.")),
    )

    def count(self, number: int) -> str:
        return tr_count("{count:,} driver", "{count:,} drivers", number)

    def as_new(self, problem: Problem, records: Sequence[Driver]) -> list[Driver]:
        """A copy is another person, who did not work the first one's earlier days."""
        return [
            replace(
                driver,
                available_from=driver.own_from,
                carried_from=None,
                usual_from=None,
                earlier=(),
                nights_away=0,
                off=False,
            )
            for driver in super().as_new(problem, records)
        ]


class CitySheet(Sheet):
    table, noun, title = Table.CITIES, marked("city"), marked("Cities")
    blank = City("")
    columns = (
        Column(
            marked("City"),
            "name",
            width=19,
            meaning=marked("Typing over a name renames the city everywhere."),
        ),
        Column(
            marked("Latitude"),
            "lat",
            kinds.DEGREES,
            11,
            marked("With coordinates, travel times are estimated."),
        ),
        Column(
            marked("Longitude"),
            "lon",
            kinds.DEGREES,
            11,
            marked("With coordinates, travel times are estimated."),
        ),
        Column(
            marked("Relays"),
            "relay",
            kinds.YES_NO,
            7,
            marked("Whether drivers may board or leave here in mid-trip."),
        ),
    )

    def count(self, number: int) -> str:
        return tr_count("{count:,} city", "{count:,} cities", number)

    def as_new(self, problem: Problem, records: Sequence[City]) -> list[City]:
        taken = {city.name for city in problem.cities}

        def renamed(city: City) -> City:
            names = (f"{city.name} {number}" for number in itertools.count(2))
            return replace(city, name=next(name for name in names if name not in taken), extra={})

        return [renamed(city) if city.name else city for city in records]

    def retype(self, problem: Problem, row: int, column: Column, text: str) -> tuple[str, Problem] | None:
        names = [city.name for city in problem.cities]
        if column.field != "name" or not text or not names[row] or names.count(names[row]) > 1:
            return None
        label = tr("merge cities") if text in names else tr("rename city")
        return label, edits.rename_city(problem, names[row], text)


class TravelTimeSheet(Sheet):
    table, noun, title = Table.TRAVEL_TIMES, marked("travel time"), marked("Travel times")
    blank = TravelTime("", "")
    columns = (
        Column(_FROM, "origin", kinds.CITY, 20),
        Column(_TO, "destination", kinds.CITY, 20),
        Column(marked("Minutes"), "minutes", kinds.MINUTES, 9, marked("Such as 150 or 2:30.")),
    )

    def count(self, number: int) -> str:
        return tr_count("{count:,} travel time", "{count:,} travel times", number)

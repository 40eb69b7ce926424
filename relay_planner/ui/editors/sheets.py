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
from relay_planner.model.columns import Column, columns_of
from relay_planner.model.kinds import CITY, TIME
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.ui.editors.sheet import Sheet
from relay_planner.ui.editors.trip_columns import EndColumn, ViaColumn
from relay_planner.values.faults import Place, Table
from relay_planner.values.records import (
    City,
    ContractTerm,
    Driver,
    Stop,
    StoppingPlace,
    Transfer,
    TravelTime,
    Trip,
)

_ARRIVAL_HINT = marked("01:10+1 is the next day. Left empty, it is estimated from the travel times.")
_VIA_HINT = marked("The stops on the way, with semicolons between them.")
_TRIP_ID, *_TRIP_DETAILS = columns_of(Trip).values()
_CITY_NAME, *_CITY_DETAILS = columns_of(City).values()


class _NumberedSheet(Sheet):
    def as_new(self, problem: Problem, records: Sequence[Any]) -> list[Any]:
        ids: Iterator[str] = edits.free_ids(self.records(problem))
        return [replace(record, id=id, extra={}) for record, id in zip(records, ids, strict=False)]


class TripSheet(_NumberedSheet):
    table, noun, title = Table.TRIPS, marked("trip"), marked("Trips")
    blank = Trip("", (Stop(""), Stop("")))
    columns = (
        _TRIP_ID,
        EndColumn(Stop, "city", marked("From", "city"), CITY, 13),
        EndColumn(Stop, "depart", marked("Departs"), TIME, 7, marked("Such as 5:30, 530 or 5h30.")),
        EndColumn(Stop, "city", marked("To", "city"), CITY, 13, end=-1),
        EndColumn(Stop, "arrive", marked("Arrives"), TIME, 8, _ARRIVAL_HINT, end=-1),
        ViaColumn(Trip, "stops", marked("Via"), CITY, 24, _VIA_HINT),
        *_TRIP_DETAILS,
    )

    def count(self, number: int) -> str:
        return tr_count("{count:,} trip", "{count:,} trips", number)

    def value(self, problem: Problem, row: int, column: Column, travel: Travel) -> Any:
        if not isinstance(column, EndColumn) or column.kind is not TIME:
            return super().value(problem, row, column, travel)
        trip = problem.trips[row]
        if column.field == "arrive" and len(trip.stops) > 1 and trip.stops[-1].arrive is None:
            return travel.stop_times(trip)[-1].arrive
        return getattr(column.stop(trip), column.field)

    def place(self, row: int, column: Column) -> Place:
        return Place(self.table, row, column.field, column.end if isinstance(column, EndColumn) else None)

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
    columns = tuple(columns_of(Stop).values())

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

    def value(self, problem: Problem, row: int, column: Column, travel: Travel) -> Any:
        assert self.trip is not None
        trip = problem.trips[self.trip]
        if column.kind is not TIME or (column.field == "depart" and row == len(trip.stops) - 1):
            return super().value(problem, row, column, travel)
        return getattr(travel.stop_times(trip)[row], column.field)

    def place(self, row: int, column: Column) -> Place:
        return Place(self.table, self.trip, column.field, row)

    def locate(self, problem: Problem, place: Place) -> tuple[int, int] | None:
        if place.table is not self.table or place.row != self.trip or place.stop is None:
            return None
        return place.stop, self._column_of(place.field)


class DriverSheet(_NumberedSheet):
    table, noun, title = Table.DRIVERS, marked("driver"), marked("Drivers")
    blank = Driver("", "")
    columns = tuple(columns_of(Driver).values())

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
        replace(_CITY_NAME, hint=marked("Typing over a name renames the city everywhere.")),
        *_CITY_DETAILS,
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
    columns = tuple(columns_of(TravelTime).values())

    def count(self, number: int) -> str:
        return tr_count("{count:,} travel time", "{count:,} travel times", number)


class TransferSheet(Sheet):
    table, noun, title = Table.TRANSFERS, marked("transfer"), marked("Transfers")
    blank = Transfer("", "")
    columns = tuple(columns_of(Transfer).values())

    def count(self, number: int) -> str:
        return tr_count("{count:,} transfer", "{count:,} transfers", number)


class StoppingPlaceSheet(Sheet):
    table, noun, title = Table.STOPPING_PLACES, marked("stopping place"), marked("Stopping places")
    blank = StoppingPlace("", "")
    columns = tuple(columns_of(StoppingPlace).values())

    def count(self, number: int) -> str:
        return tr_count("{count:,} stopping place", "{count:,} stopping places", number)


class ContractSheet(Sheet):
    table, noun, title = Table.CONTRACTS, marked("contract's rule"), marked("Contracts")
    blank = ContractTerm("")
    columns = tuple(columns_of(ContractTerm).values())

    def count(self, number: int) -> str:
        return tr_count("{count:,} rule", "{count:,} rules", number)

    def value(self, problem: Problem, row: int, column: Column, travel: Travel) -> Any:
        return column.text(problem.contracts[row])

    def retype(self, problem: Problem, row: int, column: Column, text: str) -> tuple[str, Problem] | None:
        """A name that is new renames the contract, for its drivers too."""
        old = problem.contracts[row].contract
        if column.field != "contract" or not (old and text) or text in problem.contract_names:
            return None
        return tr("rename contract"), edits.rename_contract(problem, old, text)

"""Drivers, travel times and cities, from the tables that stand beside a timetable."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from relay_planner.fileio import limits
from relay_planner.importing.sheets.absences import Absences
from relay_planner.importing.sheets.block import Meaning
from relay_planner.importing.sheets.table import Table
from relay_planner.importing.sheets.times import is_not_served, plain_number, unit_text
from relay_planner.importing.sheets.trip_lists import places
from relay_planner.language import tr
from relay_planner.model.kinds import DEGREES, YES_NO
from relay_planner.values.faults import fold
from relay_planner.values.records import City, Driver, TravelTime

_R = TypeVar("_R")
_TICKS = ("x", "✓", "•")
_DASHES = ("-", "–", "—", "−")
_TOTALS = (  # untranslated
    "total",
    "totais",
    "totales",
    "totals",
    "total geral",
    "grand total",
    "soma",
    "suma",
    "sum",
)


@dataclass(frozen=True, slots=True)
class Found(Generic[_R]):
    """A record, whose cities are still keys, and where it stands. Column 0 is the whole row."""

    record: _R
    table: Table
    row: int
    column: int = 0


def _records(table: Table) -> Iterator[int]:
    for row in table.rows():
        cells = table.body[row]
        if fold(cells[min(cells)].text).rstrip(":") in _TOTALS:
            table.notice(tr("left out: a total"), row)
        elif table.lone_text(row) is not None or cells.keys().isdisjoint(table.meanings):
            table.notice(tr("left out: too little is filled in"), row)
        elif not table.is_cancelled(row):
            yield row


def read_drivers(table: Table) -> Iterator[Found[Driver]]:
    absences = Absences(table)
    for row in _records(table):
        window = {
            meaning.name.lower(): table.time(row, table.column(meaning))
            for meaning in (Meaning.AVAILABLE_FROM, Meaning.AVAILABLE_UNTIL)
        }
        start, end = (time if isinstance(time, int) else None for time in window.values())
        driver = Driver(
            id=table.text(row, Meaning.DRIVER),
            home=table.city(row, table.column(Meaning.HOME)),
            name=table.text(row, Meaning.NAME),
            starts_at=table.city(row, table.column(Meaning.STARTS_AT)) or None,
            available_from=start,
            available_until=end,
            unread={name: text for name, text in window.items() if isinstance(text, str)},
        )
        yield Found(absences.added_to(driver, row), table, row)


def read_head_count(table: Table) -> Iterator[Found[Driver]]:
    column = table.column(Meaning.COUNT)
    for row in _records(table):
        cell = table.cell(row, column)
        count = 0 if is_not_served(cell) else plain_number(cell)
        if count is None or count % 1 or not 0 <= count <= limits.MAX_DRIVERS:
            table.ask(
                tr(
                    "“{text}” is not a number of drivers, up to {most:,}",
                    text=cell.text,
                    most=limits.MAX_DRIVERS,
                ),
                row,
                column,
            )
        else:
            driver = Driver("", table.city(row, table.column(Meaning.HOME)))
            yield from [Found(driver, table, row)] * int(count)


def read_travel_list(table: Table, titles: list[str]) -> Iterator[Found[TravelTime]]:
    column = table.column(Meaning.DURATION)
    unit = unit_text([table.heading(column), *titles])
    for row in _records(table):
        cities = [city for city, _ in places(table, row)]
        minutes = table.duration(row, column, unit)
        if len(cities) > 2:
            table.ask(tr("a travel time is between two cities, not more"), row)
        elif cities and (minutes is None or cities[0] == cities[1]):
            table.notice(tr("left out: no travel time between two cities"), row)
        elif cities:
            yield Found(TravelTime(cities[0], cities[1], minutes), table, row, column)


def read_travel_matrix(table: Table, titles: list[str]) -> Iterator[Found[TravelTime]]:
    """A time that is the same both ways is kept once."""
    origins, head = table.column(Meaning.ORIGIN), max(table.head, default=table.block.body)
    unit = unit_text([table.heading(origins), *titles])
    destinations = {at: table.city(head, at, table.heading(at)) for at in table.columns(Meaning.DURATION)}
    seen = set()
    for row in _records(table):
        origin = table.city(row, origins)
        for at, destination in destinations.items():
            if origin == destination or (minutes := table.duration(row, at, unit)) is None:
                continue
            if minutes == 0:
                table.notice(tr("left out: a travel time of 0"), row, at)
            elif (destination, origin, minutes) not in seen:
                seen.add((origin, destination, minutes))
                yield Found(TravelTime(origin, destination, minutes), table, row, at)


def read_cities(table: Table) -> Iterator[Found[City]]:
    fields = (
        ("lat", Meaning.LATITUDE, DEGREES),
        ("lon", Meaning.LONGITUDE, DEGREES),
        ("relay", Meaning.RELAY, YES_NO),
    )
    relay = table.column(Meaning.RELAY)
    is_ticked = any(cells[relay].text.lower() in _TICKS for cells in table.body.values() if relay in cells)
    for row in table.rows():
        values: dict[str, Any] = {}
        unread = {}
        for name, meaning, kind in fields:
            cell = table.cell(row, table.column(meaning))
            if meaning is Meaning.RELAY and cell.text.lower() in (*_TICKS, *_DASHES):
                values[name] = cell.text not in _DASHES
            elif meaning is Meaning.RELAY and is_ticked and is_not_served(cell):
                values[name] = False
                table.notice(tr("other cities are marked, so one with no mark has no relays"), row, relay)
            elif not is_not_served(cell):
                try:
                    values[name] = kind.parse(cell.text)
                except ValueError:
                    unread[name] = cell.text
        if key := table.city(row, table.column(Meaning.CITY)):
            yield Found(City(key, **values, unread=unread), table, row)
        else:
            table.notice(tr("left out: no city"), row)

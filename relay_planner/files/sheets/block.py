"""Where a table stands in a sheet and what it means: found by the program, and corrected by the user."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from relay_planner.files.xlsx_reading import Grid


class Layout(StrEnum):
    STOPS = "a row for each stop"
    LEGS = "a row for each leg"
    TRIPS = "a row for each trip"
    STOPS_ACROSS = "a matrix with stops across"
    STOPS_DOWN = "a matrix with stops down"
    DRIVERS = "a row for each driver"
    HEAD_COUNT = "a head count for each city"
    TRAVEL_LIST = "a list of travel times"
    TRAVEL_MATRIX = "a matrix of travel times"
    CITIES = "a row for each city"


class Meaning(StrEnum):
    TRIP = "trip id"
    LINE = "line"
    VEHICLE = "vehicle"
    DAYS = "days"
    #: Marked where the trip runs on the day that the heading names.
    WEEKDAY = "runs on this day"
    DATE = "date"
    ARRIVAL_DATE = "date of arrival"
    SEQUENCE = "order"
    CITY = "city"
    ORIGIN = "origin"
    DESTINATION = "destination"
    VIA = "stops on the way"
    ROUTE = "route"
    DIRECTION = "direction"
    ARRIVE = "arrival"
    DEPART = "departure"
    #: In a matrix, the times at the stop that the heading names.
    TIME = "time"
    DURATION = "travel time"
    DRIVER = "driver id"
    NAME = "name"
    HOME = "home city"
    STARTS_AT = "starts at"
    AVAILABLE_FROM = "available from"
    AVAILABLE_UNTIL = "available until"
    DAYS_OFF = "days off"
    #: Beside a column of last days, the first day.
    LEAVE = "leave"
    LEAVE_END = "last day of leave"
    COUNT = "number of drivers"
    LATITUDE = "latitude"
    LONGITUDE = "longitude"
    RELAY = "relays allowed"
    IGNORED = "left out"


class TimeForm(StrEnum):
    """What a plain number in a column of times stands for."""

    PACKED = "hours and minutes run together (530 is 05:30)"
    DOTTED = "hours and minutes (8.3 is 08:30)"
    MINUTES = "minutes from midnight (530 is 08:50)"
    HOURS = "decimal hours (8.5 is 08:30)"
    DAYS = "parts of a day (0.5 is 12:00)"


class Area(NamedTuple):
    """Counted from 1, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        first, last = (f"{get_column_letter(min(c, 18_278))}{r}" for r, c in (self[:2], self[2:]))
        return first if first == last else f"{first}:{last}"


@dataclass(frozen=True, slots=True)
class Block:
    """One table. With stops down, `body` is a column and `meanings` are those of rows."""

    sheet: str
    #: Headings included.
    area: Area
    layout: Layout
    #: The first row below the headings.
    body: int
    #: By column. One that is absent is left out.
    meanings: Mapping[int, Meaning]
    #: None lets the headings and the values settle it.
    times: TimeForm | None = None
    used: bool = True
    #: What the user must confirm. The table is a question until this is cleared.
    doubt: str = ""


def _meanings(names: str) -> tuple[Meaning, ...]:
    return tuple(Meaning[name] for name in names.split())


_OF_A_TRIP = "TRIP LINE VEHICLE DAYS WEEKDAY DATE"
_OF_A_ROUTE = "ORIGIN DESTINATION ROUTE DIRECTION DEPART ARRIVE ARRIVAL_DATE DURATION"

#: What a column can mean in each layout, besides being left out.
MEANINGS = {
    Layout.STOPS: _meanings(f"{_OF_A_TRIP} SEQUENCE CITY ARRIVE DEPART TIME"),
    Layout.LEGS: _meanings(f"{_OF_A_TRIP} SEQUENCE {_OF_A_ROUTE}"),
    Layout.TRIPS: _meanings(f"{_OF_A_TRIP} {_OF_A_ROUTE} VIA"),
    Layout.STOPS_ACROSS: _meanings(f"{_OF_A_TRIP} TIME"),
    Layout.STOPS_DOWN: _meanings(f"{_OF_A_TRIP} TIME"),
    Layout.DRIVERS: _meanings(
        "DRIVER NAME HOME STARTS_AT AVAILABLE_FROM AVAILABLE_UNTIL DAYS_OFF LEAVE LEAVE_END"
    ),
    Layout.HEAD_COUNT: _meanings("HOME COUNT"),
    Layout.TRAVEL_LIST: _meanings("ORIGIN DESTINATION ROUTE DURATION"),
    Layout.TRAVEL_MATRIX: _meanings("ORIGIN DURATION"),
    Layout.CITIES: _meanings("CITY LATITUDE LONGITUDE RELAY"),
}
MATRICES = (Layout.STOPS_ACROSS, Layout.STOPS_DOWN)
TIMETABLES = (Layout.STOPS, Layout.LEGS, Layout.TRIPS, *MATRICES)

_ENDS = (_meanings("ORIGIN ROUTE"), _meanings("DESTINATION ROUTE"))
_NEEDS = {
    Layout.STOPS: (_meanings("CITY"), _meanings("DEPART TIME")),
    Layout.LEGS: (_meanings("TRIP"), *_ENDS, _meanings("DEPART")),
    Layout.TRIPS: (*_ENDS, _meanings("DEPART")),
    Layout.STOPS_ACROSS: (_meanings("TIME"),),
    Layout.STOPS_DOWN: (_meanings("TIME"),),
    Layout.DRIVERS: (_meanings("DRIVER NAME"), _meanings("HOME")),
    Layout.HEAD_COUNT: (_meanings("HOME"), _meanings("COUNT")),
    Layout.TRAVEL_LIST: (*_ENDS, _meanings("DURATION")),
    Layout.TRAVEL_MATRIX: (_meanings("ORIGIN"), _meanings("DURATION")),
    Layout.CITIES: (_meanings("CITY"),),
}


def missing(layout: Layout, meanings: Mapping[int, Meaning]) -> list[Meaning]:
    """The columns that the layout cannot do without, and lacks."""
    given = set(meanings.values())
    return [choices[0] for choices in _NEEDS[layout] if given.isdisjoint(choices)]


def repeated(layout: Layout, meanings: Mapping[int, Meaning]) -> list[int]:
    """The columns that repeat a meaning which only one column can have."""
    many = {Meaning.VIA, Meaning.WEEKDAY, Meaning.IGNORED}
    many |= {Meaning.TIME} if layout in MATRICES else set()
    many |= {Meaning.DURATION} if layout is Layout.TRAVEL_MATRIX else set()
    first: dict[Meaning, int] = {}
    return [at for at, m in meanings.items() if m not in many and first.setdefault(m, at) != at]


def extent(grid: Grid) -> Area:
    """Of a grid that is not empty."""
    rows = grid.values()
    return Area(min(grid), min(map(min, rows)), max(grid), max(map(max, rows)))


def cut(grid: Grid, area: Area) -> Grid:
    rows = range(area.top, area.bottom + 1)
    inside = (row for row in rows if row in grid) if len(rows) < len(grid) else (r for r in grid if r in rows)
    parts = ((r, {c: cell for c, cell in grid[r].items() if area.left <= c <= area.right}) for r in inside)
    return {row: cells for row, cells in parts if cells}


def transposed(grid: Grid) -> Grid:
    turned: Grid = {}
    for row, cells in grid.items():
        for column, cell in cells.items():
            turned.setdefault(column, {})[row] = cell
    return dict(sorted(turned.items()))

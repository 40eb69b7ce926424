"""Where a table stands in a sheet and what it means: found by the program, and corrected by the user."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from relay_planner.fileio.xlsx_reading import Grid
from relay_planner.language import marked, tr_as


class _Named(StrEnum):
    @property
    def label(self) -> str:
        return tr_as("import", self.value)


class Layout(_Named):
    STOPS = marked("a row for each stop", "import")
    LEGS = marked("a row for each leg", "import")
    TRIPS = marked("a row for each trip", "import")
    STOPS_ACROSS = marked("a matrix with stops across", "import")
    STOPS_DOWN = marked("a matrix with stops down", "import")
    DRIVERS = marked("a row for each driver", "import")
    HEAD_COUNT = marked("a head count for each city", "import")
    TRAVEL_LIST = marked("a list of travel times", "import")
    TRAVEL_MATRIX = marked("a matrix of travel times", "import")
    CITIES = marked("a row for each city", "import")


class Meaning(_Named):
    TRIP = marked("trip id", "import")
    LINE = marked("line", "import")
    VEHICLE = marked("vehicle", "import")
    DAYS = marked("days", "import")
    #: Marked where the trip runs on the day that the heading names.
    WEEKDAY = marked("runs on this day", "import")
    DATE = marked("date", "import")
    ARRIVAL_DATE = marked("date of arrival", "import")
    SEQUENCE = marked("order", "import")
    CITY = marked("city", "import")
    ORIGIN = marked("origin", "import")
    DESTINATION = marked("destination", "import")
    VIA = marked("stops on the way", "import")
    ROUTE = marked("route", "import")
    DIRECTION = marked("direction", "import")
    ARRIVE = marked("arrival", "import")
    DEPART = marked("departure", "import")
    #: In a matrix, the times at the stop that the heading names.
    TIME = marked("time", "import")
    DURATION = marked("travel time", "import")
    DRIVER = marked("driver id", "import")
    NAME = marked("name", "import")
    HOME = marked("home city", "import")
    STARTS_AT = marked("starts at", "import")
    AVAILABLE_FROM = marked("available from", "import")
    AVAILABLE_UNTIL = marked("available until", "import")
    DAYS_OFF = marked("days off", "import")
    #: Beside a column of last days, the first day.
    LEAVE = marked("leave", "import")
    LEAVE_END = marked("last day of leave", "import")
    COUNT = marked("number of drivers", "import")
    LATITUDE = marked("latitude", "import")
    LONGITUDE = marked("longitude", "import")
    RELAY = marked("relays allowed", "import")
    IGNORED = marked("left out", "import")


class TimeForm(_Named):
    """What a plain number in a column of times stands for."""

    PACKED = marked("hours and minutes run together (530 is 05:30)", "import")
    DOTTED = marked("hours and minutes (8.3 is 08:30)", "import")
    MINUTES = marked("minutes from midnight (530 is 08:50)", "import")
    HOURS = marked("decimal hours (8.5 is 08:30)", "import")
    DAYS = marked("parts of a day (0.5 is 12:00)", "import")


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


_OF_A_TRIP = "TRIP LINE VEHICLE DAYS WEEKDAY DATE"  # untranslated
_OF_A_ROUTE = "ORIGIN DESTINATION ROUTE DIRECTION DEPART ARRIVE ARRIVAL_DATE DURATION"  # untranslated

#: What a column can mean in each layout, besides being left out.
MEANINGS = {  # untranslated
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

_ENDS = (_meanings("ORIGIN ROUTE"), _meanings("DESTINATION ROUTE"))  # untranslated
_NEEDS = {  # untranslated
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

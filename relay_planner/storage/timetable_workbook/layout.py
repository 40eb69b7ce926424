"""The sheets of the timetable workbook. Their columns are described in `model/columns.py`.

People keep these files for years, so a title that has been released must stay readable in each language.
Raise the format's version only if an older release would misread.
"""

from dataclasses import dataclass, replace
from functools import cache

from relay_planner.language import marked
from relay_planner.model.columns import Column, columns_of
from relay_planner.model.kinds import Kind
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.values.faults import Table
from relay_planner.values.numbers import format_yes_no
from relay_planner.values.records import (
    City,
    ContractTerm,
    Driver,
    Record,
    Stop,
    StoppingPlace,
    Transfer,
    TravelTime,
    Trip,
)

FORMAT = "relay-planner-timetable/1"

START_TITLE = marked("Start here", "stored")
NAME_LABEL, FORMAT_LABEL = marked("Timetable name", "stored"), marked("Format", "stored")

#: Added to a sheet only when a row needs it.
KEPT = Column(Record, "kept", marked("Other data (leave as is)", "stored"), width=20)
KEPT_CHANGED = marked("this cell has been changed; undo the change, or clear the cell")


@dataclass(frozen=True, slots=True)
class Layout:
    """One sheet. Its texts are marked."""

    table: Table
    title: str
    instructions: str
    columns: tuple[Column, ...]
    #: As for a column.
    is_later: bool = False


def heading_of(column: Column) -> str:
    return column.heading or column.title


def stored_columns(record: type[Record]) -> dict[str, Column]:
    """By field. What has no column here is kept as `kept.py` says."""
    return {name: column for name, column in columns_of(record).items() if column.in_workbook}


@cache
def rule_column(name: str) -> Column:
    """How the cell that holds this rule's value is written and read."""
    # The only values of a rule that are not written as numbers are yes and no.
    return Column(Rules, name, RULES[name].label_key, Kind(RULES[name].parse, format_yes_no))


_TRIP_ID, *_TRIP_DETAILS = stored_columns(Trip).values()
_DRIVER_ID, _HOME, _NAME, *_DRIVER_DETAILS = stored_columns(Driver).values()

# fmt: off
TRIPS = Layout(
    Table.TRIPS,
    marked("Trips", "stored"),
    marked("One row for each stop, in order. The first stop needs a departure; an arrival left blank is "
           "estimated. After midnight, write 25:10 or 01:10+1. The other columns are optional and go on "
           "the first row."),
    (
        replace(_TRIP_ID, hint=marked("A new id starts a new trip. Then repeat it, or leave blank.")),
        *stored_columns(Stop).values(),
        *_TRIP_DETAILS,
    ),
)
DRIVERS = Layout(
    Table.DRIVERS,
    marked("Drivers", "stored"),
    marked("One row for each driver. Only the id and the home city are needed."),
    (_DRIVER_ID, _NAME, _HOME, *_DRIVER_DETAILS),
)
CITIES = Layout(
    Table.CITIES,
    marked("Cities", "stored"),
    marked("Every place where a coach calls or a driver lives. Coordinates are needed only to estimate "
           "times. Set Relays to “no” where drivers may not board or leave mid-trip, such as a roadside rest "
           "stop."),
    tuple(stored_columns(City).values()),
)
TRAVEL_TIMES = Layout(
    Table.TRAVEL_TIMES,
    marked("Travel times", "stored"),
    marked("Used where a trip leaves an arrival blank. "
           "A time holds both ways, unless the way back has its own row."),
    tuple(stored_columns(TravelTime).values()),
)
TRANSFERS = Layout(
    Table.TRANSFERS,
    marked("Transfers", "stored"),
    marked("Cars, taxis and vans that can take a driver between two cities. "
           "A transfer holds both ways, unless the way back has its own row."),
    tuple(stored_columns(Transfer).values()),
    is_later=True,
)
STOPPING_PLACES = Layout(
    Table.STOPPING_PLACES,
    marked("Stopping places", "stored"),
    marked("The real places where each line's coaches stop to rest. "
           "Adding rest stops puts them into all the line's trips."),
    tuple(stored_columns(StoppingPlace).values()),
    is_later=True,
)
CONTRACTS = Layout(
    Table.CONTRACTS,
    marked("Contracts", "stored"),
    marked("One row for each rule that differs for the drivers who have a contract."),
    tuple(stored_columns(ContractTerm).values()),
    is_later=True,
)
#: Only `key`, `label` and `value` are read.
RULE_SHEET = Layout(
    Table.RULES,
    marked("Rules", "stored"),
    marked("Change the yellow cells. Minutes may also be written like 8:00. A blank value is the default."),
    (
        Column(Record, "group", marked("Group", "stored"), width=14),
        Column(Record, "label", marked("Rule", "stored"), width=19, required=True),
        Column(Record, "value", marked("Value", "stored"), required=True),
        Column(Record, "unit", marked("Unit", "stored"), width=7),
        Column(Record, "default", marked("Default", "stored"), width=7),
        Column(Record, "meaning", marked("Meaning", "stored"), width=35),
        Column(Record, "key", marked("Key", "stored"), width=16),
    ),
)
# fmt: on

#: The sheets that have a row for each record of a table.
PLAIN_SHEETS: dict[type[Record], Layout] = {
    Driver: DRIVERS,
    City: CITIES,
    TravelTime: TRAVEL_TIMES,
    Transfer: TRANSFERS,
    StoppingPlace: STOPPING_PLACES,
    ContractTerm: CONTRACTS,
}
SHEETS = (TRIPS, *PLAIN_SHEETS.values(), RULE_SHEET)

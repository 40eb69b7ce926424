"""The sheets and columns of the timetable workbook.

People keep these files for years. A title or heading that has been released must stay readable: to reword or
translate one, move the old words to `aliases`. Raise the version only if an older release would misread.
"""

from dataclasses import dataclass

from relay_planner.files.timetable_workbook import kinds
from relay_planner.files.timetable_workbook.kinds import Kind

FORMAT = "relay-planner-timetable/1"

START_TITLE = "Start here"
NAME_LABEL, FORMAT_LABEL = "Timetable name", "Format"


@dataclass(frozen=True, slots=True)
class Column:
    """`field` is the model's attribute. It is accepted as a heading too. Words in brackets are ignored."""

    field: str
    heading: str
    kind: Kind
    width: float
    #: Shown when a cell of the column is selected.
    hint: str = ""
    required: bool = False
    lists_cities: bool = False
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Layout:
    title: str
    instructions: str
    columns: tuple[Column, ...]
    aliases: tuple[str, ...] = ()

    @property
    def fields(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns}


#: Added to a sheet only when a row needs it.
KEPT = Column("kept", "Other data (leave as is)", kinds.LABEL, 30)
KEPT_CHANGED = "this cell has been changed; undo the change, or clear the cell"

#: The columns of the trips sheet that belong to the stop. The others belong to its trip.
STOP_FIELDS = ("city", "arrive", "depart")

# fmt: off
TRIPS = Layout(
    "Trips",
    "One row for each stop, in order. The first stop needs a departure; an arrival left blank is estimated. "
    "After midnight, write 25:10 or 01:10+1. Line, vehicle and days are optional and go on the first row.",
    (
        Column("id", "Trip", kinds.NAME, 14, "A new id starts a new trip. Then repeat it, or leave blank.",
               required=True, aliases=("trip id",)),
        Column("city", "City", kinds.NAME, 30, required=True, lists_cities=True, aliases=("stop",)),
        Column("arrive", "Arrive (h:mm)", kinds.TIME, 14, aliases=("arrival", "arrives", "arrival time")),
        Column("depart", "Depart (h:mm)", kinds.TIME, 14, required=True,
               aliases=("departure", "departs", "departure time")),
        Column("line", "Line", kinds.LABEL, 16),
        Column("vehicle", "Vehicle", kinds.LABEL, 14),
        Column("days", "Days", kinds.DAYS, 26, "Such as mon-fri or sat, sun. Blank is every day."),
    ),
)
DRIVERS = Layout(
    "Drivers",
    "One row for each driver. Only the id and the home city are needed.",
    (
        Column("id", "Driver", kinds.NAME, 14, required=True, aliases=("driver id",)),
        Column("name", "Name", kinds.LABEL, 28),
        Column("home", "Home", kinds.NAME, 26, required=True, lists_cities=True, aliases=("home city",)),
        Column("starts_at", "Starts at", kinds.OPTIONAL_NAME, 26, "Only if the day starts away from home.",
               lists_cities=True),
        Column("available_from", "Available from (h:mm)", kinds.TIME, 21, "Blank is no limit."),
        Column("available_until", "Available until (h:mm)", kinds.TIME, 21, "Blank is no limit."),
        Column("days_off", "Days off", kinds.DAYS_OFF, 16, "Every week, such as sun or sat, sun.",
               aliases=("day off",)),
        Column("leave", "Leave", kinds.LEAVE, 36, "Such as 2027-01-04 to 2027-01-15, 2027-02-01."),
    ),
)
CITIES = Layout(
    "Cities",
    "Every place where a coach calls or a driver lives. Coordinates are needed only to estimate times. "
    "Set Relays to “no” where drivers may not board or leave mid-trip, such as a roadside rest stop.",
    (
        Column("name", "City", kinds.NAME, 32, required=True),
        Column("lat", "Latitude", kinds.DEGREES, 16, "Degrees, such as -25.43.", aliases=("lat",)),
        Column("lon", "Longitude", kinds.DEGREES, 16, "Degrees, such as -49.27.", aliases=("long", "lng")),
        Column("relay", "Relays", kinds.ANSWER, 12),
    ),
)
TRAVEL_TIMES = Layout(
    "Travel times",
    "Used where a trip leaves an arrival blank. A time holds both ways, unless the way back has its own row.",
    (
        Column("origin", "From", kinds.NAME, 30, required=True, lists_cities=True),
        Column("destination", "To", kinds.NAME, 30, required=True, lists_cities=True),
        Column("minutes", "Minutes", kinds.MINUTES, 14, "Such as 135, or 2:15.", required=True),
    ),
)
#: Each value's kind depends on its rule. Only `key`, `label` and `value` are read.
RULE_SHEET = Layout(
    "Rules",
    "Change the yellow cells. Minutes may also be written like 8:00. A blank value is the default.",
    (
        Column("group", "Group", kinds.LABEL, 21),
        Column("label", "Rule", kinds.LABEL, 28, required=True),
        Column("value", "Value", kinds.LABEL, 12, required=True),
        Column("unit", "Unit", kinds.LABEL, 10),
        Column("default", "Default", kinds.LABEL, 10),
        Column("meaning", "Meaning", kinds.LABEL, 52),
        Column("key", "Key", kinds.LABEL, 24),
    ),
)
# fmt: on

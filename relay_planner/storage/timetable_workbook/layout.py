"""The sheets and columns of the timetable workbook.

People keep these files for years. A title or heading that has been released must stay readable: to reword
one, move the old words to `aliases`. `portuguese.py` has their translations. Raise the version only if an
older release would misread.
"""

from dataclasses import dataclass

from relay_planner.language import marked
from relay_planner.storage.timetable_workbook import kinds
from relay_planner.storage.timetable_workbook.kinds import Kind

FORMAT = "relay-planner-timetable/1"

START_TITLE = marked("Start here", "stored")
NAME_LABEL, FORMAT_LABEL = marked("Timetable name", "stored"), marked("Format", "stored")


@dataclass(frozen=True, slots=True)
class Column:
    """Texts are in English, and translated when written.

    `field` is the model's attribute. It is accepted as a heading too. Words in brackets are ignored.
    """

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
KEPT = Column("kept", marked("Other data (leave as is)", "stored"), kinds.LABEL, 30)
KEPT_CHANGED = marked("this cell has been changed; undo the change, or clear the cell")

#: The columns of the trips sheet that belong to the stop. The others belong to its trip.
STOP_FIELDS = ("city", "arrive", "depart")

# fmt: off
TRIPS = Layout(
    marked("Trips", "stored"),
    marked("One row for each stop, in order. The first stop needs a departure; an arrival left blank is "
           "estimated. After midnight, write 25:10 or 01:10+1. Line, vehicle and days are optional and go on "
           "the first row."),
    (
        Column("id", marked("Trip", "stored"), kinds.NAME, 14,
               marked("A new id starts a new trip. Then repeat it, or leave blank."),
               required=True, aliases=("trip_id",)),
        Column("city", marked("City", "stored"), kinds.NAME, 30,
               required=True, lists_cities=True, aliases=("stop",)),
        Column("arrive", marked("Arrive (h:mm)", "stored"), kinds.TIME, 14,
               aliases=("arrival", "arrives", "arrival_time")),
        Column("depart", marked("Depart (h:mm)", "stored"), kinds.TIME, 14,
               required=True, aliases=("departure", "departs", "departure_time")),
        Column("line", marked("Line", "stored"), kinds.LABEL, 16),
        Column("vehicle", marked("Vehicle", "stored"), kinds.LABEL, 14),
        Column("days", marked("Days", "stored"), kinds.DAYS, 26,
               marked("Such as mon-fri or sat, sun. Blank is every day.")),
    ),
)
DRIVERS = Layout(
    marked("Drivers", "stored"),
    marked("One row for each driver. Only the id and the home city are needed."),
    (
        Column("id", marked("Driver", "stored"), kinds.NAME, 14, required=True, aliases=("driver_id",)),
        Column("name", marked("Name", "stored"), kinds.LABEL, 28),
        Column("home", marked("Home", "stored"), kinds.NAME, 26,
               required=True, lists_cities=True, aliases=("home_city",)),
        Column("starts_at", marked("Starts at", "stored"), kinds.OPTIONAL_NAME, 26,
               marked("Only if the day starts away from home."), lists_cities=True),
        Column("available_from", marked("Available from (h:mm)", "stored"), kinds.TIME, 21,
               marked("Blank is no limit.")),
        Column("available_until", marked("Available until (h:mm)", "stored"), kinds.TIME, 21,
               marked("Blank is no limit.")),
        Column("days_off", marked("Days off", "stored"), kinds.DAYS_OFF, 16,
               marked("Every week, such as sun or sat, sun."), aliases=("day_off",)),
        Column("leave", marked("Leave", "stored"), kinds.LEAVE, 36,
               marked("Such as 2027-01-04 to 2027-01-15, 2027-02-01.")),
    ),
)
CITIES = Layout(
    marked("Cities", "stored"),
    marked("Every place where a coach calls or a driver lives. Coordinates are needed only to estimate "
           "times. Set Relays to “no” where drivers may not board or leave mid-trip, such as a roadside rest "
           "stop."),
    (
        Column("name", marked("City", "stored"), kinds.NAME, 32, required=True),
        Column("lat", marked("Latitude", "stored"), kinds.DEGREES, 16,
               marked("Degrees, such as -25.43."), aliases=("lat",)),
        Column("lon", marked("Longitude", "stored"), kinds.DEGREES, 16,
               marked("Degrees, such as -49.27."), aliases=("long", "lng")),
        Column("relay", marked("Relays", "stored"), kinds.ANSWER, 12),
    ),
)
TRAVEL_TIMES = Layout(
    marked("Travel times", "stored"),
    marked("Used where a trip leaves an arrival blank. "
           "A time holds both ways, unless the way back has its own row."),
    (
        Column("origin", marked("From", "stored"), kinds.NAME, 30, required=True, lists_cities=True),
        Column("destination", marked("To", "stored"), kinds.NAME, 30, required=True, lists_cities=True),
        Column("minutes", marked("Minutes", "stored"), kinds.MINUTES, 14,
               marked("Such as 135, or 2:15."), required=True),
    ),
)
#: Each value's kind depends on its rule. Only `key`, `label` and `value` are read.
RULE_SHEET = Layout(
    marked("Rules", "stored"),
    marked("Change the yellow cells. Minutes may also be written like 8:00. A blank value is the default."),
    (
        Column("group", marked("Group", "stored"), kinds.LABEL, 21),
        Column("label", marked("Rule", "stored"), kinds.LABEL, 28, required=True),
        Column("value", marked("Value", "stored"), kinds.LABEL, 12, required=True),
        Column("unit", marked("Unit", "stored"), kinds.LABEL, 10),
        Column("default", marked("Default", "stored"), kinds.LABEL, 10),
        Column("meaning", marked("Meaning", "stored"), kinds.LABEL, 52),
        Column("key", marked("Key", "stored"), kinds.LABEL, 24),
    ),
)
# fmt: on

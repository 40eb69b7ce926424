"""The one description of each column, for the editors, the timetable workbook and the problem file.

A column's type and default are those of its field in `values/records.py`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, MISSING, dataclass, fields, replace
from functools import cached_property
from typing import Any

from relay_planner.language import marked
from relay_planner.model import kinds
from relay_planner.values.faults import fold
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


class CityNames:
    """The names of a problem's cities, for reading what people type."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.names = set(names)
        self._spellings = {fold(name): name for name in sorted(self.names)}

    def spell(self, typed: str) -> str:
        """`sao paulo` is the city `São Paulo`, where there is one."""
        return typed if typed in self.names else self._spellings.get(fold(typed), typed)

    def adopt(self, typed: str) -> str:
        """As `spell`, but a new name's first spelling holds for those typed after it."""
        return typed if typed in self.names else self._spellings.setdefault(fold(typed), typed)


def with_unread(unread: Mapping[str, str], field: str, text: str | None) -> dict[str, str]:
    """A record's `unread` with one field's text set, or taken out by None."""
    others = {name: typed for name, typed in unread.items() if name != field}
    return others if text is None else others | {field: text}


@dataclass(frozen=True)
class Column:
    """A field of a record, as people see and type it. `title`, `hint` and `heading` are marked texts."""

    record: type[Any]
    field: str
    title: str
    kind: kinds.Kind = kinds.TEXT
    #: In digits.
    width: int = 8
    hint: str = ""
    _: KW_ONLY
    #: Its key in the problem file, if that is not the field's name.
    key: str = ""
    #: Its heading in the workbook, if that is not the title.
    heading: str = ""
    #: Other headings that are read, in English and in Portuguese. A heading that is reworded moves here.
    aliases: tuple[str, ...] = ()
    aliases_pt: tuple[str, ...] = ()
    #: A workbook that lacks the heading is refused.
    required: bool = False
    in_workbook: bool = True
    #: The first release had no such heading, so in a workbook of that time it may be the user's own.
    is_later: bool = False

    @cached_property
    def blank(self) -> Any:
        """What an empty cell means."""
        default = next((f.default for f in fields(self.record) if f.name == self.field), MISSING)
        return "" if default is MISSING else default

    def text(self, record: Any) -> str:
        value = getattr(record, self.field)
        return str(record.unread.get(self.field, "" if value is None else self.kind.show(value)))

    def write(self, record: Any, text: str, cities: CityNames) -> Any:
        """The record with this text typed in. What cannot be read is kept in it, and is a fault."""
        if text == self.text(record) and self.field not in record.unread:
            # Pasted back as it was, a value keeps what its text does not show.
            return record
        value, unread = self.blank, None
        try:
            if text:
                value = self.kind.parse(cities.adopt(text) if self.kind is kinds.CITY else text)
        except ValueError:
            unread = text
        return replace(record, **{self.field: value}, unread=with_unread(record.unread, self.field, unread))


# fmt: off
#: In the order in which the editors show them.
COLUMNS = (
    Column(City, "name", marked("City"), width=19, required=True),
    Column(City, "lat", marked("Latitude"), kinds.DEGREES, 8,
           marked("Degrees, such as -25.43. With coordinates, travel times are estimated.")),
    Column(City, "lon", marked("Longitude"), kinds.DEGREES, 8,
           marked("Degrees, such as -49.27. With coordinates, travel times are estimated."),
           aliases=("long", "lng")),
    Column(City, "relay", marked("Relays"), kinds.YES_NO, 7,
           marked("Whether drivers may board or leave here in mid-trip."),
           heading=marked("Relays", "stored")),
    Column(City, "base", marked("Base", "city"), kinds.YES_NO, 6,
           marked("Where any city is a base, new drivers are hired only in the bases."),
           is_later=True),
    Column(City, "lodging", marked("Lodging"), kinds.YES_NO, 7,
           marked("Whether drivers who live elsewhere can sleep here."),
           is_later=True),
    Column(City, "cost_overnight", marked("Overnight price"), kinds.PRICE, 10,
           marked("Left empty, it is the price in the rules."),
           is_later=True),

    Column(Transfer, "origin", marked("From", "city"), kinds.CITY, 20,
           key="from", heading=marked("From", "stored"), required=True),
    Column(Transfer, "destination", marked("To", "city"), kinds.CITY, 20,
           key="to", heading=marked("To", "stored"), required=True),
    Column(Transfer, "minutes", marked("Minutes"), kinds.DURATION, 9,
           marked("Such as 135, or 2:15."), required=True),
    Column(Transfer, "cost", marked("Cost"), kinds.PRICE, 9,
           marked("Left empty, it is priced by the minute.")),

    Column(StoppingPlace, "line", marked("Line"), kinds.LINE, 24,
           marked("As in its trips. Left empty, the place serves any trip that passes it and needs a stop.")),
    Column(StoppingPlace, "city", marked("Place"), kinds.CITY, 24,
           marked("A real town or roadside stop, with coordinates under Cities."), required=True),
    Column(StoppingPlace, "minutes", marked("Minutes"), kinds.DURATION, 9,
           marked("How long the coach stops there.")),

    Column(ContractTerm, "contract", marked("Contract"), kinds.TEXT, 14, required=True),
    Column(ContractTerm, "rule", marked("Rule", "stored"), kinds.RULE, 24,
           marked("A rule's name or key, such as Regular day or regular_minutes."), required=True),
    Column(ContractTerm, "value", marked("Value", "stored"), kinds.RULE_VALUE, 10,
           marked("Such as 150, 4:00 or yes. Left empty, it is no limit."), required=True),

    Column(TravelTime, "origin", marked("From", "city"), kinds.CITY, 20,
           key="from", heading=marked("From", "stored"), required=True),
    Column(TravelTime, "destination", marked("To", "city"), kinds.CITY, 20,
           key="to", heading=marked("To", "stored"), required=True),
    Column(TravelTime, "minutes", marked("Minutes"), kinds.DURATION, 9,
           marked("Such as 135, or 2:15."), required=True),

    Column(Driver, "id", marked("Driver"), width=6, aliases=("driver_id",), required=True),
    Column(Driver, "home", marked("Home"), kinds.CITY, 14,
           aliases=("home_city",), aliases_pt=("cidade-base",), required=True),
    Column(Driver, "name", marked("Name"), width=14),
    Column(Driver, "starts_at", marked("Starts at"), kinds.CITY, 13,
           marked("Where the day begins, if not at home.")),
    Column(Driver, "available_from", marked("Free from"), kinds.TIME, 9,
           marked("The earliest that the duty may start."),
           heading=marked("Available from (h:mm)", "stored"), aliases_pt=("disponível_a_partir_de",)),
    Column(Driver, "available_until", marked("Free until"), kinds.TIME, 9,
           marked("The latest that the duty may end."), heading=marked("Available until (h:mm)", "stored")),
    Column(Driver, "days_off", marked("Days off"), kinds.DAYS_OFF, 10,
           marked("Every week, such as sun or sat-sun."), aliases=("day_off",), aliases_pt=("folga",)),
    Column(Driver, "leave", marked("Leave"), kinds.LEAVE, 24,
           marked("Such as 2027-01-04 to 2027-01-15, 2027-02-01."), aliases_pt=("afastamentos",)),
    Column(Driver, "contract", marked("Contract"), kinds.CONTRACT, 11,
           marked("One of those under Contracts. Left empty, he has the usual rules."),
           is_later=True),
    Column(Driver, "skills", marked("Skills"), kinds.SKILLS, 14,
           marked("Such as double deck, first aid."),
           is_later=True),
    Column(Driver, "off", marked("Off today"), kinds.YES_NO, 9,
           marked("Gets no duty in this day's plan."), in_workbook=False),

    Column(Trip, "id", marked("Trip"), width=5, aliases=("trip_id",), required=True),
    Column(Trip, "line", marked("Line")),
    Column(Trip, "vehicle", marked("Vehicle")),
    Column(Trip, "days", marked("Days"), kinds.DAYS, 16,
           marked("Such as mon-fri or sat sun. Left empty, every day.")),
    Column(Trip, "crew", marked("Crew", "size"), kinds.CREW, 5,
           marked("With 2, every leg has a second driver."),
           is_later=True),
    Column(Trip, "needs", marked("Skills needed"), kinds.SKILLS, 12,
           marked("Its drivers must have them all. Anybody may ride."),
           is_later=True),
    Column(Trip, "ride_only", marked("Other operator"), kinds.YES_NO, 9,
           marked("A coach or train that needs none of our drivers, and that they may ride."),
           is_later=True),
    Column(Trip, "fare", marked("Fare"), kinds.PRICE, 6,
           marked("For each leg ridden with another operator. Left empty, it is the price of a ride."),
           is_later=True),
    Column(Trip, "holidays", marked("On holidays"), kinds.ON_HOLIDAYS, 9,
           marked("Write only or never. Left empty, it runs if the holiday runs as one of its days."),
           is_later=True),
    Column(Trip, "dates", marked("Runs between"), kinds.LEAVE, 24,
           marked("Such as 2027-01-04 to 2027-02-28. Left empty, all year."),
           is_later=True),

    Column(Stop, "city", marked("City"), kinds.CITY, 24, aliases=("stop",), required=True),
    Column(Stop, "arrive", marked("Arrives"), kinds.TIME, 10,
           marked("Left empty, it is estimated from the travel times."),
           heading=marked("Arrive (h:mm)", "stored"), aliases=("arrival", "arrival_time")),
    Column(Stop, "depart", marked("Departs"), kinds.TIME, 10,
           marked("Left empty, the coach leaves as it arrives."),
           heading=marked("Depart (h:mm)", "stored"), aliases=("departure", "departure_time"),
           aliases_pt=("partida",), required=True),
)
# fmt: on

_BY_RECORD: dict[tuple[type, kinds.Kind | None], dict[str, Column]] = {}
for _column in COLUMNS:
    for _kind in (None, _column.kind):
        _BY_RECORD.setdefault((_column.record, _kind), {})[_column.field] = _column


def columns_of(record: type, kind: kinds.Kind | None = None) -> dict[str, Column]:
    """A record's columns by field, or only those of one kind."""
    return _BY_RECORD.get((record, kind), {})

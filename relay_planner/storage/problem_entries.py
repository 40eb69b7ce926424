"""The shape of each part of the problem file, made from the fields of the records."""

import dataclasses
import datetime
from dataclasses import MISSING, fields
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, get_args, get_origin, get_type_hints
from zoneinfo import available_timezones

from pydantic import AfterValidator, Field, StrictBool, StrictInt, StrictStr, create_model

from relay_planner.fileio.schema import Date, Entry, Number, Text, Weekday, Whole
from relay_planner.language import tr
from relay_planner.model.columns import columns_of
from relay_planner.model.kinds import CREW, DAYS_OFF, ON_HOLIDAYS, PRICE, Kind
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.values.faults import unknown
from relay_planner.values.plan import Pin, Role
from relay_planner.values.records import City, Driver, Record, Stop, TravelTime, Trip
from relay_planner.values.zones import is_zone

#: The fields that the first release knew. It kept any other key as a note, so a stored file may hold a note
#: under the name of a later field, and must still open. Never add to this.
_FIRST_FIELDS: dict[type[Record], tuple[str, ...]] = {
    Problem: ("name", "rules", "cities", "travel_times", "drivers", "trips"),
    City: ("name", "lat", "lon", "relay"),
    TravelTime: ("origin", "destination", "minutes"),
    Driver: ("id", "home", "name", "starts_at", "available_from", "available_until"),
    Trip: ("id", "stops", "line", "vehicle", "days"),
    Stop: ("city", "arrive", "depart"),
}


class RecordEntry(Entry):
    #: What it is read into.
    record: ClassVar[type[Record]]
    #: The shape of the fields added since the first release. A value that does not fit is kept as a note.
    later: ClassVar[type[Entry]]
    unread: dict[str, str] | None = None


class _PinnedLeg(Entry):
    trip: Text
    leg: Whole
    role: Role = Role.DRIVE


class PinEntry(Entry):
    driver: Text
    legs: list[_PinnedLeg]
    whole: bool = False


_SHAPES = {str: Text, int: Whole, float: Number, datetime.date: Date, Pin: PinEntry, Rules: dict[str, Any]}


_STRICT: dict[Kind, Any] = {
    DAYS_OFF: list[Weekday],
    CREW: Annotated[StrictInt, Field(ge=1, le=2)],
    PRICE: Annotated[float, Field(strict=True, ge=0, le=10_000_000)],
    ON_HOLIDAYS: Literal["only", "never"],
}


def _known_zone(name: str) -> str:
    if name and not is_zone(name):
        raise ValueError(unknown(tr("time zone"), name, available_timezones()))
    return name


_STRICT_FIELDS: dict[tuple[type, str], Any] = {
    (Problem, "time_zone"): Annotated[StrictStr, AfterValidator(_known_zone)]
}


def is_stored(field: dataclasses.Field[Any]) -> bool:
    """Whether it has a key of its own in the file."""
    return field.compare and field.name not in ("extra", "unread")


def file_key(record: type[Record], field: str) -> str:
    column = columns_of(record).get(field)
    return column.key if column and column.key else field


_ENTRIES: dict[type[Record], type[RecordEntry]] = {}


def entry_of(record: type[Record]) -> type[RecordEntry]:
    if record not in _ENTRIES:
        _ENTRIES[record] = _make_entry(record)
    return _ENTRIES[record]


def _make_entry(record: type[Record]) -> type[RecordEntry]:
    """A field with a default may be left out or null. Only a problem's trips never may."""
    hints, first, later = get_type_hints(record), dict[str, Any](), dict[str, Any]()
    for field in fields(record):
        if not is_stored(field):
            continue
        name = field.name
        shape, key = _shape(hints[name]), file_key(record, name)
        if name not in _FIRST_FIELDS.get(record, (name,)):
            # Strict, so that a note such as "yes" or "Sunday" does not take effect.
            column = columns_of(record).get(name)
            shape = _STRICT.get(column.kind, shape) if column else shape
            shape = _STRICT_FIELDS.get((record, name), shape)
            later[name] = (StrictBool if shape is bool else shape) | None, None
        elif field.default is field.default_factory is MISSING or (record, name) == (Problem, "trips"):
            first[name] = shape, Field(alias=key)
        else:
            first[name] = shape | None, Field(None, alias=key)
    entry: type[RecordEntry] = create_model(record.__name__, __base__=RecordEntry, **first)
    entry.record, entry.later = record, create_model(record.__name__, __base__=Entry, **later)
    return entry


def _shape(hint: Any) -> Any:
    origin, parts = get_origin(hint), [part for part in get_args(hint) if part is not NoneType]
    if origin is UnionType:
        return StrictBool | StrictInt | Number if bool in parts else _shape(parts[0])
    if origin is tuple:
        return list[_shape(parts[0])]  # type: ignore[misc]
    if origin is None and issubclass(hint, Record):
        return entry_of(hint)
    return _SHAPES.get(hint, hint)

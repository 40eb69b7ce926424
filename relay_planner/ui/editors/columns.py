"""How each field of a record is shown as text, and read back from what was typed."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from relay_planner.language import (
    format_number,
    in_every_language,
    marked,
    tr,
)
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.rules.catalogue import RULES
from relay_planner.values.clock import format_clock, parse_clock
from relay_planner.values.dates import format_leave, format_weekdays, parse_leave, parse_weekdays
from relay_planner.values.faults import fold
from relay_planner.values.records import WEEKDAYS, Stop, Trip

#: Marks an estimated time. It is read back as “not given”, so estimates survive copy and paste.
ESTIMATE = "~"
_NEVER = marked("never")


class Lookup:
    """What a cell needs to know about the rest of its problem."""

    def __init__(self, problem: Problem) -> None:
        self.travel = Travel(problem)
        self.cities = {city.name for city in problem.cities}
        self._spellings = {fold(name): name for name in sorted(self.cities)}

    def spell(self, typed: str) -> str:
        """`sao paulo` is the city `São Paulo`, where there is one."""
        return typed if typed in self.cities else self._spellings.setdefault(fold(typed), typed)


def show_number(number: float) -> str:
    """Every digit, and no thousands mark, which could be read back as a decimal one."""
    return format_number(int(number) if number == int(number) else number, "")


def show_yes_no(yes: object) -> str:
    return tr("yes") if yes else tr("no")


def _read_time(text: str) -> int | None:
    return None if not text or text.startswith(ESTIMATE) else parse_clock(text)


def _read_degrees(text: str) -> float | None:
    if not text:
        return None
    degrees = float(text.replace(",", ".").replace("−", "-").removesuffix("°"))
    if not math.isfinite(degrees):
        raise ValueError(text)
    return degrees


def _read_minutes(text: str) -> object:
    return RULES["max_driving"].parse(text)


def _read_yes_no(text: str) -> object:
    return RULES["meal_paid"].parse(text or "yes")


def _says(text: str, *words: str) -> bool:
    return any(fold(text) == fold(form) for word in words for form in in_every_language(word))


def _read_days(text: str) -> tuple[str, ...] | None:
    """`mon tue`, `Mon-Fri`, `fri-mon, wed`, or nothing for every day."""
    if not text or _says(text, marked("daily"), marked("every day")):
        return None
    if _says(text, _NEVER):
        return ()
    return _read_weekdays(text)


def _read_weekdays(text: str) -> tuple[str, ...]:
    return tuple(sorted(set(parse_weekdays(text)), key=WEEKDAYS.index))


@dataclass(frozen=True, eq=False)
class Kind:
    """`read` raises ValueError for text that it does not understand, and reads no text as the default."""

    read: Callable[[str], object]
    show: Callable[[Any], str] = str
    is_text: bool = False


TEXT = Kind(str, is_text=True)
CITY = Kind(str, is_text=True)
OPTIONAL_CITY = Kind(lambda text: text or None, is_text=True)
TIME = Kind(_read_time, format_clock)
DEGREES = Kind(_read_degrees, show_number)
MINUTES = Kind(_read_minutes)
YES_NO = Kind(_read_yes_no, show_yes_no)
NO_YES = replace(YES_NO, read=lambda text: _read_yes_no(text or "no"))
DAYS = Kind(_read_days, lambda days: format_weekdays(days) or tr(_NEVER), is_text=True)
DAYS_OFF = Kind(_read_weekdays, format_weekdays, is_text=True)
LEAVE = Kind(parse_leave, format_leave, is_text=True)


def with_unread(unread: Mapping[str, str], field: str, text: str | None) -> dict[str, str]:
    """A record's `unread` with one field's text set, or taken out by None."""
    others = {name: typed for name, typed in unread.items() if name != field}
    return others if text is None else others | {field: text}


@dataclass(frozen=True)
class Column:
    """A field of a record. `title` and `meaning` are marked texts, and `width` is in digits."""

    title: str
    field: str
    kind: Kind = TEXT
    width: int = 8
    meaning: str = ""

    @property
    def names_cities(self) -> bool:
        return self.kind in (CITY, OPTIONAL_CITY)

    def is_ticked(self, record: Any) -> bool | None:
        """None where the column has no tick box."""
        if self.kind not in (YES_NO, NO_YES):
            return None
        return bool(getattr(record, self.field)) and self.field not in record.unread

    def value(self, record: Any, lookup: Lookup) -> Any:
        """What the column sorts by. Unlike the text, it includes estimates."""
        return getattr(record, self.field)

    def text(self, record: Any) -> str:
        value = getattr(record, self.field)
        return str(record.unread.get(self.field, "" if value is None else self.kind.show(value)))

    def write(self, record: Any, text: str, lookup: Lookup) -> Any:
        """Text that cannot be read is kept in the record, where it is a fault."""
        try:
            value, unread = self.kind.read(lookup.spell(text) if self.names_cities else text), None
        except ValueError:
            value, unread = self.kind.read(""), text
        return replace(record, **{self.field: value}, unread=with_unread(record.unread, self.field, unread))


@dataclass(frozen=True)
class ListColumn(Column):
    """A field that holds several values, which sorts by its text."""

    def value(self, record: Any, lookup: Lookup) -> str:
        return self.text(record)

    def write(self, record: Any, text: str, lookup: Lookup) -> Any:
        # Pasted back as it was, the list keeps what its text does not show.
        return record if text == self.text(record) else super().write(record, text, lookup)


def _with_both_ends(trip: Trip) -> list[Stop]:
    return [*trip.stops, Stop(""), Stop("")][: max(2, len(trip.stops))]


@dataclass(frozen=True)
class EndColumn(Column):
    """A field of a trip's first stop (`end` 0) or its last (-1)."""

    end: int = 0

    def value(self, record: Trip, lookup: Lookup) -> Any:
        if self.field == "arrive" and len(record.stops) > 1 and record.stops[-1].arrive is None:
            return lookup.travel.stop_times(record)[-1].arrive
        return super().value(_with_both_ends(record)[self.end], lookup)

    def text(self, record: Trip) -> str:
        return super().text(_with_both_ends(record)[self.end])

    def write(self, record: Trip, text: str, lookup: Lookup) -> Trip:
        stops = _with_both_ends(record)
        stops[self.end] = super().write(stops[self.end], text, lookup)
        return replace(record, stops=tuple(stops))


@dataclass(frozen=True)
class ViaColumn(Column):
    """The cities between a trip's ends. Semicolons part them, because a name may hold a comma."""

    def value(self, record: Trip, lookup: Lookup) -> str:
        return self.text(record)

    def text(self, record: Trip) -> str:
        return "; ".join(stop.city for stop in record.stops[1:-1])

    def write(self, record: Trip, text: str, lookup: Lookup) -> Trip:
        if text == self.text(record):
            return record
        first, *old, last = _with_both_ends(record)
        stops = []
        for city in (lookup.spell(name.strip()) for name in text.split(";") if name.strip()):
            # A stop that is still on the route keeps its times.
            kept = next((index for index, stop in enumerate(old) if stop.city == city), None)
            stops.append(Stop(city) if kept is None else old.pop(kept))
        return replace(record, stops=(first, *stops, last))

"""A day's problem as the user gave it. It may hold mistakes: `validation` finds them."""

import datetime
from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from relay_planner.language import tr
from relay_planner.model.plan import Pin
from relay_planner.model.rules import Rules, RuleValue

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    """What any part of a problem carries so that nothing a user gave is lost."""

    #: Keys of the file that mean nothing to this version.
    extra: Mapping[str, Any] = field(default_factory=dict, hash=False, repr=False)
    #: Text typed for a field that could not be understood, by field name. Each is a fault.
    unread: Mapping[str, str] = field(default_factory=dict, hash=False, repr=False)


@dataclass(frozen=True, slots=True)
class City(Record):
    name: str
    lat: float | None = None
    lon: float | None = None
    relay: bool = True


@dataclass(frozen=True, slots=True)
class TravelTime(Record):
    """Holds both ways, unless the other way has an entry of its own."""

    origin: str
    destination: str
    minutes: int | None = None


@dataclass(frozen=True, slots=True)
class Leave(Record):
    """Both dates are part of it."""

    first: datetime.date
    last: datetime.date


@dataclass(frozen=True, slots=True)
class EarlierDuty(Record):
    """A duty of `days_ago` days before the problem's. Its span counts from its own day's midnight."""

    days_ago: int
    start: int
    end: int
    driving: int
    work: int


@dataclass(frozen=True, slots=True)
class Driver(Record):
    id: str
    home: str
    name: str = ""
    starts_at: str | None = None
    available_from: int | None = None
    available_until: int | None = None
    #: Names from WEEKDAYS.
    days_off: tuple[str, ...] = ()
    leave: tuple[Leave, ...] = ()
    #: He has no duty in this problem. Picking a day sets it from the two above.
    off: bool = False
    #: Oldest first.
    earlier: tuple[EarlierDuty, ...] = ()
    #: Overnights in a row, up to last night.
    nights_away: int = 0
    #: What the last change of day wrote into `available_from`, and his own daily limit that it covered up.
    carried_from: int | None = None
    usual_from: int | None = None

    @property
    def own_from(self) -> int | None:
        """The start of his own daily hours. An `available_from` that was typed over is his own."""
        return self.usual_from if self.is_carried else self.available_from

    @property
    def is_carried(self) -> bool:
        return self.carried_from is not None and self.available_from == self.carried_from

    def on_leave(self, date: datetime.date) -> bool:
        return any(period.first <= date <= period.last for period in self.leave)

    @property
    def start_city(self) -> str:
        return self.starts_at or self.home

    @property
    def label(self) -> str:
        return f"{self.id} {self.name}" if self.name else self.id


@dataclass(frozen=True, slots=True)
class Stop(Record):
    """A time left as None is estimated."""

    city: str
    arrive: int | None = None
    depart: int | None = None


@dataclass(frozen=True, slots=True)
class Trip(Record):
    id: str
    stops: tuple[Stop, ...]
    line: str = ""
    vehicle: str = ""
    #: Names from WEEKDAYS. None is every day.
    days: tuple[str, ...] | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Problem(Record):
    """The problem's own `unread` holds text typed for rules."""

    name: str = ""
    rules: Rules = field(default_factory=Rules)
    cities: tuple[City, ...] = ()
    travel_times: tuple[TravelTime, ...] = ()
    drivers: tuple[Driver, ...] = ()
    trips: tuple[Trip, ...] = ()
    pins: tuple[Pin, ...] = ()
    #: The day on which the drivers are where, and as rested as, the problem says.
    date: datetime.date | None = None
    #: The trips were imported for this date alone, so they say nothing about other days.
    only_on: datetime.date | None = None

    @property
    def closed_cities(self) -> set[str]:
        """The names of those closed to relays."""
        return {city.name for city in self.cities if not city.relay}

    @property
    def leg_count(self) -> int:
        return sum(len(trip.stops) - 1 for trip in self.trips)

    def with_rules(self, values: Mapping[str, RuleValue]) -> "Problem":
        """The values replace any text that was typed for those rules and not understood."""
        changed: dict[str, Any] = dict(values)
        unread = {name: text for name, text in self.unread.items() if name not in values}
        return replace(self, rules=replace(self.rules, **changed), unread=unread)

    def on_day(self, weekday: str | None) -> "Problem":
        """The problem with only the trips that run, and the drivers who work, on `mon`, `tue` and so on.

        Drivers who do not work stay, marked `off`. Leave counts if the problem's date is such a day.
        With no weekday, it is the whole problem.
        """
        if weekday is None:
            return self
        known_weekday(weekday)
        date = self.date if self.date and weekday_of(self.date) == weekday else None
        drivers = tuple(
            replace(d, off=True) if weekday in d.days_off or (date and d.on_leave(date)) else d
            for d in self.drivers
        )
        trips = tuple(t for t in self.trips if t.days is None or weekday in t.days)
        idle = {t.id for t in self.trips} - {t.id for t in trips}
        off = {d.id for d in drivers if d.off}
        pins = (_without_trips(pin, idle) for pin in self.pins if pin.driver not in off)
        return replace(self, drivers=drivers, trips=trips, pins=tuple(filter(None, pins)))

    def on_date(self, date: datetime.date) -> "Problem":
        """`on_day` for that date, with its leave. The drivers' places and rest are taken as they stand."""
        return replace(self, date=date).on_day(weekday_of(date))


def known_weekday(day: str) -> str:
    """Raises ValueError unless it is one of WEEKDAYS."""
    if day not in WEEKDAYS:
        raise ValueError(tr("the day must be one of {days}, not “{day}”", days=", ".join(WEEKDAYS), day=day))
    return day


def weekday_of(date: datetime.date) -> str:
    return WEEKDAYS[date.weekday()]


def _without_trips(pin: Pin, trips: Container[str]) -> Pin | None:
    """Part of a whole duty is not that duty, so such a pin goes with any of its trips."""
    legs = tuple(item for item in pin.legs if item.trip not in trips)
    if legs == pin.legs:
        return pin
    return replace(pin, legs=legs) if legs and not pin.whole else None

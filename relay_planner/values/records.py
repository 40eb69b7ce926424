"""Cities, travel times, drivers and trips, as the user gave them."""

import datetime
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from relay_planner.language import tr

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
#: What a trip may say of public holidays.
ONLY, NEVER = "only", "never"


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
    _: KW_ONLY
    #: Where any city is a base, new drivers are hired only in those that are.
    base: bool = False
    #: Whether drivers who live elsewhere can sleep here.
    lodging: bool = True
    #: Its own price for that, which wins over the rules and any contract.
    cost_overnight: float | None = None


@dataclass(frozen=True, slots=True)
class TravelTime(Record):
    """Holds both ways, unless the other way has an entry of its own."""

    origin: str
    destination: str
    minutes: int | None = None


@dataclass(frozen=True, slots=True)
class Transfer(Record):
    """A car, taxi or van on call. It holds both ways, unless the other way has an entry of its own."""

    origin: str
    destination: str
    minutes: int | None = None
    #: With none, it is priced by the minute.
    cost: float | None = None


@dataclass(frozen=True, slots=True)
class StoppingPlace(Record):
    """A real place where a line's coaches stop to rest, whichever way they pass it."""

    #: Empty for every trip that passes it and needs a stop.
    line: str
    city: str
    minutes: int = 30


@dataclass(frozen=True, slots=True)
class ContractTerm(Record):
    """One rule that differs for the drivers of this contract. With no rule, it only gives the name."""

    contract: str
    rule: str = ""
    #: None is no limit.
    value: float | bool | None = None


@dataclass(frozen=True, slots=True)
class Leave(Record):
    """A period, such as leave. Both dates are part of it."""

    first: datetime.date
    last: datetime.date

    def __contains__(self, date: datetime.date) -> bool:
        return self.first <= date <= self.last


@dataclass(frozen=True, slots=True)
class EarlierDuty(Record):
    """A duty of `days_ago` days before the problem's. Its span counts from its own day's midnight."""

    days_ago: int
    start: int
    end: int
    driving: int
    work: int
    #: Whether it ended away from home. It is recorded only under `weekly_rest_at_home`.
    away: bool = field(default=False, kw_only=True)
    #: The part of `driving` that falls on each day after its own.
    driving_later: tuple[int, ...] = field(default=(), kw_only=True)


@dataclass(frozen=True, slots=True)
class Holidays(Record):
    """The public holidays, and the weekday whose trips run on them."""

    #: A country, or a country and a region, by ISO 3166: `BR` or `BR-PR`. Empty for none.
    place: str
    #: One of WEEKDAYS. Empty, a holiday runs as the weekday that it falls on.
    runs_as: str = "sun"
    #: Local holidays besides.
    dates: tuple[Leave, ...] = ()


@dataclass(frozen=True, slots=True)
class SharedLeg(Record):
    """In one date of a roster: who is aboard a leg on duties of other dates."""

    leg: int
    drivers: tuple[str, ...] = ()
    seconds: tuple[str, ...] = ()
    riders: tuple[str, ...] = ()
    #: The longest that the coach waits for one of them.
    hold: int = 0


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
    _: KW_ONLY
    contract: str = ""
    skills: tuple[str, ...] = ()

    @property
    def own_from(self) -> int | None:
        """The start of his own daily hours. An `available_from` that was typed over is his own."""
        return self.usual_from if self.is_carried else self.available_from

    @property
    def is_carried(self) -> bool:
        return self.carried_from is not None and self.available_from == self.carried_from

    def on_leave(self, date: datetime.date) -> bool:
        return any(date in period for period in self.leave)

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
    _: KW_ONLY
    #: The skills that its driver, and its second driver, must all have.
    needs: tuple[str, ...] = ()
    #: With 2, every leg has a second driver.
    crew: int = 1
    #: Another operator's coach or train, which drivers may only ride.
    ride_only: bool = False
    #: The price of each leg ridden on such a trip. With none, it is that of any ride.
    fare: float | None = None
    #: ONLY or NEVER on public holidays. Empty, it runs on one if the holiday runs as one of its days.
    holidays: str = ""
    #: With any, it runs only within these periods.
    dates: tuple[Leave, ...] = ()
    #: In one date of a roster: whether the trip is another day's, and its legs that other dates work.
    other_day: bool = False
    shared: tuple[SharedLeg, ...] = ()


def known_weekday(day: str) -> str:
    """Raises ValueError unless it is one of WEEKDAYS."""
    if day not in WEEKDAYS:
        raise ValueError(tr("unknown day “{day}”; the days are {days}", days=", ".join(WEEKDAYS), day=day))
    return day


def weekday_of(date: datetime.date) -> str:
    return WEEKDAYS[date.weekday()]

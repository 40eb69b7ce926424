"""A day's problem as the user gave it. It may hold mistakes: `validation` finds them."""

import datetime
from collections.abc import Container, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from relay_planner.language import marked
from relay_planner.model.holidays import running
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.rules.parameters import RuleValue
from relay_planner.values.plan import Pin
from relay_planner.values.records import (
    WEEKDAYS,
    City,
    ContractTerm,
    Driver,
    Holidays,
    Record,
    StoppingPlace,
    Transfer,
    TravelTime,
    Trip,
    known_weekday,
    weekday_of,
)

MIXED_DAYS = marked("The trips run on different days, and all of them are planned together.")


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
    transfers: tuple[Transfer, ...] = ()
    contracts: tuple[ContractTerm, ...] = ()
    #: They take effect once `add_rest_stops` has put them into the trips.
    stopping_places: tuple[StoppingPlace, ...] = ()
    #: The day on which the drivers are where, and as rested as, the problem says.
    date: datetime.date | None = None
    #: The trips were imported for this date alone, so they say nothing about other days.
    only_on: datetime.date | None = None
    holidays: Holidays | None = None
    #: Such as `America/Sao_Paulo`. With it, a rest across a change of the clocks counts its real length.
    time_zone: str = ""
    #: It is one date of a roster, whose duties are judged on real time.
    roster_day: bool = False
    #: Set by `on_day`, so that the date does not pick again. It is not stored.
    picked_day: str | None = field(default=None, compare=False, repr=False)

    @property
    def closed_cities(self) -> set[str]:
        """The names of those closed to relays."""
        return {city.name for city in self.cities if not city.relay}

    @property
    def leg_count(self) -> int:
        return sum(len(trip.stops) - 1 for trip in self.trips)

    @property
    def contract_names(self) -> list[str]:
        return list(dict.fromkeys(term.contract for term in self.contracts))

    def rules_of(self, driver: Driver) -> Rules:
        """The problem's rules, with those of his contract in their place."""
        return (
            _under_contract(self.rules, tuple(self.contracts), driver.contract)
            if driver.contract
            else self.rules
        )

    def with_rules(self, values: Mapping[str, RuleValue]) -> "Problem":
        """The values replace any text that was typed for those rules and not understood."""
        changed: dict[str, Any] = dict(values)
        unread = {name: text for name, text in self.unread.items() if name not in values}
        return replace(self, rules=replace(self.rules, **changed), unread=unread)

    def on_day(self, weekday: str | None) -> "Problem":
        """The problem with only the trips that run, and the drivers who work, on `mon`, `tue` and so on.

        Drivers who do not work stay, marked `off`. Leave, holidays and the trips' dates count if the
        problem's date is such a day. With no weekday, it is the whole problem.
        """
        if weekday is None:
            return self
        known_weekday(weekday)
        date = self.date if self.date and weekday_of(self.date) == weekday else None
        drivers = tuple(
            replace(d, off=True) if weekday in d.days_off or (date and d.on_leave(date)) else d
            for d in self.drivers
        )
        trips = running(self.trips, weekday, date, self.holidays)
        idle = {t.id for t in self.trips} - {t.id for t in trips}
        off = {d.id for d in drivers if d.off}
        pins = (without_trips(pin, idle) for pin in self.pins if pin.driver not in off)
        return replace(self, drivers=drivers, trips=trips, pins=tuple(filter(None, pins)), picked_day=weekday)

    def on_date(self, date: datetime.date) -> "Problem":
        """`on_day` for that date, with its leave. The drivers' places and rest are taken as they stand."""
        return replace(self, date=date).on_day(weekday_of(date))

    def on_own_date(self) -> "Problem":
        """What a solve plans: the day of the problem's date, unless it has none or a day has been picked."""
        return self if self.picked_day or self.date is None else self.on_date(self.date)

    def without_other_date(self) -> "Problem":
        """Drops a date that is not on the picked day, for which a stored copy would be planned instead."""
        is_other = self.date and self.picked_day not in (None, weekday_of(self.date))
        return replace(self, date=None) if is_other else self

    @property
    def mixes_days(self) -> bool:
        """Whether no day is picked, though the trips do not all run on the same days."""
        days = {(frozenset(WEEKDAYS if t.days is None else t.days), t.holidays, t.dates) for t in self.trips}
        return not self.picked_day and len(days) > 1

    def trips_on(self, date: datetime.date) -> tuple[Trip, ...]:
        return running(self.trips, weekday_of(date), date, self.holidays)


@lru_cache(256)
def _under_contract(rules: Rules, terms: tuple[ContractTerm, ...], name: str) -> Rules:
    """A term that has a fault is passed over."""
    values: dict[str, Any] = {}
    for term in terms:
        if term.contract == name and term.rule in RULES:
            with suppress(ValueError):
                values[term.rule] = RULES[term.rule].accept(term.value)
    return replace(rules, **values)


def without_trips(pin: Pin, trips: Container[str]) -> Pin | None:
    """Part of a whole duty is not that duty, so such a pin goes with any of its trips."""
    legs = tuple(item for item in pin.legs if item.trip not in trips)
    if legs == pin.legs:
        return pin
    return replace(pin, legs=legs) if legs and not pin.whole else None

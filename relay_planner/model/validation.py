"""Finds every mistake in a problem, each with its place and cause."""

from collections.abc import Iterator
from functools import cache
from itertools import chain
from zoneinfo import available_timezones

from relay_planner.language import marked, tr
from relay_planner.model import kinds
from relay_planner.model.causes import (
    Causes,
    contract_causes,
    identity_causes,
    other_days_causes,
    period_causes,
    price_causes,
    range_causes,
    too_early,
    transfer_causes,
    weekday_causes,
)
from relay_planner.model.columns import columns_of
from relay_planner.model.holidays import is_known_place
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.rules.catalogue import RULES
from relay_planner.values.clock import MAX_MINUTES, format_clock
from relay_planner.values.faults import Fault, InputError, Place, Table, unknown
from relay_planner.values.records import (
    NEVER,
    ONLY,
    City,
    ContractTerm,
    Driver,
    Record,
    StoppingPlace,
    Transfer,
    TravelTime,
    Trip,
)
from relay_planner.values.zones import is_zone


def find_faults(problem: Problem, *, need_times: bool = True) -> list[Fault]:
    """Without `need_times`, a leg whose travel time is unknown is no fault."""
    return list(_Validator(problem, need_times).faults())


def validate(problem: Problem, source: object = "", *, need_times: bool = True) -> None:
    """Raises InputError if the problem has faults. `source` names its file."""
    if faults := find_faults(problem, need_times=need_times):
        raise InputError(faults, source)


def _named(kind: str, name: str, row: int) -> str:
    return f"{kind} “{name}”" if name.strip() else tr("{kind} number {number}", kind=kind, number=row + 1)


def _located(record: Record, causes: Causes, where: str, place: Place) -> Iterator[Fault]:
    """Text that was not understood is the whole story of its field, so it hides other causes there."""
    found = [(name, cause) for name, cause in causes if name not in record.unread]
    for name, text in record.unread.items():
        column = columns_of(type(record)).get(name)
        found.append((name, tr(column.kind.mistake if column else kinds.NOT_UNDERSTOOD, text=text)))
    for name, cause in found:
        yield Fault(where, cause, Place(place.table, place.row, name, place.stop))


def _pin_faults(problem: Problem) -> Iterator[Fault]:
    drivers = dict.fromkeys(driver.id for driver in problem.drivers)
    legs = {trip.id: len(trip.stops) - 1 for trip in problem.trips}
    for number, pin in enumerate(problem.pins, 1):
        where = tr("pin {number} (driver “{driver}”)", number=number, driver=pin.driver)
        if pin.driver not in drivers:
            yield Fault(where, unknown(tr("driver"), pin.driver, drivers))
        for trip in dict.fromkeys(item.trip for item in pin.legs if item.trip not in legs):
            yield Fault(where, unknown(tr("trip"), trip, legs))
        for item in pin.legs:
            if item.trip in legs and not 0 <= item.leg < legs[item.trip]:
                yield Fault(
                    where,
                    tr("trip “{trip}” has no leg {leg}; its legs count from 0", trip=item.trip, leg=item.leg),
                )


def _calendar_faults(problem: Problem) -> Iterator[Fault]:
    if problem.time_zone and not is_zone(problem.time_zone):
        yield Fault("time_zone", unknown(tr("time zone"), problem.time_zone, available_timezones()))
    if holidays := problem.holidays:
        if not is_known_place(holidays.place):
            text = marked("the holidays of “{place}” are not known; write a code such as BR or BR-PR")
            yield Fault("holidays", tr(text, place=holidays.place))
        causes = chain(
            weekday_causes("", tuple(filter(None, [holidays.runs_as]))), period_causes("", holidays.dates)
        )
        yield from (Fault("holidays", cause) for _, cause in causes)


class _Validator:
    def __init__(self, problem: Problem, need_times: bool) -> None:
        self.problem = problem
        self.need_times = need_times
        self.travel = Travel(problem)
        self.cities = dict.fromkeys(city.name for city in problem.cities)
        self.contracts = problem.contract_names
        # One misspelt city can stand in thousands of stops.
        self.unknown_city = cache(lambda name: unknown(tr("city"), name, self.cities))

    def faults(self) -> Iterator[Fault]:
        yield from self.rule_faults()
        yield from _calendar_faults(self.problem)
        seen: dict[str, int] = {}
        for row, city in enumerate(self.problem.cities):
            where = _named(tr("city"), city.name, row)
            yield from _located(city, self.city(city, row, seen), where, Place(Table.CITIES, row))
        pairs: dict[tuple[str, str], int | None] = {}
        for row, entry in enumerate(self.problem.travel_times):
            where = tr(
                "travel time from “{origin}” to “{destination}”",
                origin=entry.origin,
                destination=entry.destination,
            )
            yield from _located(entry, self.travel_time(entry, pairs), where, Place(Table.TRAVEL_TIMES, row))
        ways: dict[tuple[str, str], Transfer] = {}
        for row, way in enumerate(self.problem.transfers):
            text = marked("transfer from “{origin}” to “{destination}”")
            where = tr(text, origin=way.origin, destination=way.destination)
            causes = chain(self.columns(way), transfer_causes(way, ways))
            yield from _located(way, causes, where, Place(Table.TRANSFERS, row))
        for row, place in enumerate(self.problem.stopping_places):
            where = _named(tr("stopping place"), place.city, row)
            yield from _located(place, self.stopping_place(place), where, Place(Table.STOPPING_PLACES, row))
        terms: dict[tuple[str, str], ContractTerm] = {}
        for row, term in enumerate(self.problem.contracts):
            where = _named(tr("contract"), term.contract, row)
            yield from _located(term, contract_causes(term, terms), where, Place(Table.CONTRACTS, row))
        seen = {}
        for row, driver in enumerate(self.problem.drivers):
            where = _named(tr("driver"), driver.id, row)
            yield from _located(driver, self.driver(driver, row, seen), where, Place(Table.DRIVERS, row))
        seen = {}
        for row, trip in enumerate(self.problem.trips):
            where = _named(tr("trip"), trip.id, row)
            yield from _located(trip, self.trip(trip, row, seen), where, Place(Table.TRIPS, row))
            yield from self.stop_faults(trip, row, where)
        yield from _pin_faults(self.problem)

    def rule_faults(self) -> Iterator[Fault]:
        for name, rule in RULES.items():
            try:
                if name in self.problem.unread:
                    rule.parse(text := self.problem.unread[name])
                    # It was typed in another language, where it meant nothing or something else.
                    raise ValueError(
                        tr("“{text}” was not understood when it was typed; type it again", text=text)
                    )
                rule.accept(getattr(self.problem.rules, name))
            except ValueError as error:
                yield Fault(tr("rule {name}", name=name), str(error), Place(Table.RULES, field=name))

    def city_name(self, field: str, name: str) -> Causes:
        if not name.strip():
            yield field, tr("the home city is missing") if field == "home" else tr("the city is missing")
        elif name not in self.cities:
            yield field, self.unknown_city(name)

    def columns(self, record: Record) -> Causes:
        """What follows from each column's kind alone."""
        for name, column in columns_of(type(record)).items():
            value = getattr(record, name)
            if column.kind is kinds.CITY and (value or column.required):
                yield from self.city_name(name, value)
            elif column.kind is kinds.TIME:
                yield from range_causes(name, value, -MAX_MINUTES)
            elif column.kind in (kinds.DAYS, kinds.DAYS_OFF):
                yield from weekday_causes(name, value or ())
            elif column.kind is kinds.ON_HOLIDAYS and value not in ("", ONLY, NEVER):
                yield name, tr(column.kind.mistake, text=str(value))
            elif column.kind is kinds.PRICE and value is not None:
                yield from price_causes(name, value)
            elif column.kind is kinds.CREW and value not in (1, 2):
                yield name, tr(column.kind.mistake, text=str(value))
            elif column.kind is kinds.CONTRACT and value and value not in self.contracts:
                yield name, unknown(tr("contract"), value, self.contracts)

    def city(self, city: City, row: int, seen: dict[str, int]) -> Causes:
        yield from identity_causes("name", city.name, row, seen, tr("city"))
        yield from self.columns(city)
        for field, word, value, other, most in (
            ("lat", tr("latitude"), city.lat, city.lon, 90),
            ("lon", tr("longitude"), city.lon, city.lat, 180),
        ):
            if value is None and other is not None:
                yield (
                    field,
                    tr("the {coordinate} is missing; give both coordinates or neither", coordinate=word),
                )
            elif value is not None and not abs(value) <= most:
                yield (
                    field,
                    tr(
                        "the {coordinate} must lie between -{most} and {most}, not {value:g}",
                        coordinate=word,
                        most=most,
                        value=value,
                    ),
                )

    def travel_time(self, entry: TravelTime, pairs: dict[tuple[str, str], int | None]) -> Causes:
        yield from self.columns(entry)
        if entry.minutes is None:
            yield "minutes", tr("the minutes are missing")
        elif not 1 <= entry.minutes <= MAX_MINUTES:
            yield (
                "minutes",
                tr(
                    "the minutes must lie between 1 and {high:,}, not {value:,}",
                    high=MAX_MINUTES,
                    value=entry.minutes,
                ),
            )
        elif (first := pairs.setdefault((entry.origin, entry.destination), entry.minutes)) != entry.minutes:
            yield (
                "minutes",
                tr("given twice, as {first} and as {second} minutes", first=first, second=entry.minutes),
            )

    def stopping_place(self, place: StoppingPlace) -> Causes:
        """A line that has no trips is no fault, since it may not run on the day."""
        yield from self.columns(place)
        yield from range_causes("minutes", place.minutes, 0)

    def driver(self, driver: Driver, row: int, seen: dict[str, int]) -> Causes:
        yield from identity_causes("id", driver.id, row, seen, tr("driver"))
        yield from self.columns(driver)
        start, end = driver.available_from, driver.available_until
        if start is not None and end is not None and end < start:
            cause = tr(
                "time runs backwards: available until {end}, but only from {start}",
                end=format_clock(end),
                start=format_clock(start),
            )
            yield "available_until", cause
        yield from other_days_causes(driver)

    def trip(self, trip: Trip, row: int, seen: dict[str, int]) -> Causes:
        yield from identity_causes("id", trip.id, row, seen, tr("trip"))
        if len(trip.stops) < 2:
            yield "stops", tr("a trip needs at least two stops")
        yield from period_causes("dates", trip.dates)
        yield from self.columns(trip)

    def stop_faults(self, trip: Trip, row: int, where: str) -> Iterator[Fault]:
        times = self.travel.stop_times(trip)
        # The last time known so far, so that a gap of unknown times cannot hide a step back.
        latest: int | None = None
        for index, stop in enumerate(trip.stops):
            arrive, depart = times[index]
            causes = list(self.stop(trip, index, latest, arrive, depart))
            if causes or stop.unread:
                label = tr("{trip}, stop {number}", trip=where, number=index + 1)
                label += f" ({stop.city})" if stop.city in self.cities else ""
                yield from _located(stop, iter(causes), label, Place(Table.TRIPS, row, stop=index))
            latest = latest if depart is None else depart

    def stop(
        self, trip: Trip, index: int, latest: int | None, arrive: int | None, depart: int | None
    ) -> Causes:
        stop = trip.stops[index]
        yield from self.city_name("city", stop.city)
        earliest = -MAX_MINUTES if trip.other_day else 0
        yield from range_causes("arrive", arrive, earliest)
        yield from range_causes("depart", stop.depart, earliest)
        if index == 0 and depart is None:
            yield "depart", tr("the first stop needs a departure time")
        if index > 0 and arrive is None and self.need_times:
            before = trip.stops[index - 1].city
            if {before, stop.city} <= self.cities.keys() and self.travel.minutes(before, stop.city) is None:
                cause = tr(
                    "no travel time from “{origin}” to “{destination}”; give the arrival time, a travel "
                    "time, or coordinates for both cities",
                    origin=before,
                    destination=stop.city,
                )
                yield "arrive", cause
        reached = depart if arrive is None else arrive
        if latest is not None and reached is not None and reached <= latest:
            yield "depart" if arrive is None else "arrive", too_early(reached, latest)
        if arrive is not None and depart is not None and depart < arrive:
            text = (
                marked(
                    "time runs backwards: the departure at {depart} is before "
                    "the estimated arrival at {arrive}"
                )
                if stop.arrive is None
                else marked(
                    "time runs backwards: the departure at {depart} is before the arrival at {arrive}"
                )
            )
            yield "depart", tr(text, depart=format_clock(depart), arrive=format_clock(arrive))

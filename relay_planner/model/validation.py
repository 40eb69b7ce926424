"""Finds every mistake in a problem, each with its place and cause."""

from collections.abc import Iterator
from functools import cache

from relay_planner.model.clock import DAY, MAX_MINUTES, format_clock
from relay_planner.model.faults import Fault, InputError, Place, Table, unknown
from relay_planner.model.problem import WEEKDAYS, City, Driver, Problem, Record, TravelTime, Trip
from relay_planner.model.rules import RULES
from relay_planner.model.travel import Travel

#: A field's name and what is wrong with it.
_Causes = Iterator[tuple[str, str]]

_MOST_DAYS_AGO = 1000
#: A duty's span takes in sign-on, holds and sign-off as well as its legs.
_MOST_EARLIER = 4 * MAX_MINUTES

_A_TIME = "a time; write it like 5:30, or 01:10+1 for the next day"
_EXPECTED = {
    **dict.fromkeys(("arrive", "depart", "available_from", "available_until"), _A_TIME),
    **dict.fromkeys(("lat", "lon"), "a number of degrees, such as -25.43"),
    "minutes": "a whole number of minutes",
    **dict.fromkeys(("relay", "off"), "yes or no"),
    **dict.fromkeys(("days", "days_off"), f"a list of days from {', '.join(WEEKDAYS)}"),
    "leave": "a list of dates like 2027-01-04 to 2027-01-15, 2027-02-01",
    "nights_away": "a whole number of nights",
}


def find_faults(problem: Problem, *, need_times: bool = True) -> list[Fault]:
    """Without `need_times`, a leg whose travel time is unknown is no fault."""
    return list(_Validator(problem, need_times).faults())


def validate(problem: Problem, source: object = "", *, need_times: bool = True) -> None:
    """Raises InputError if the problem has faults. `source` names its file."""
    if faults := find_faults(problem, need_times=need_times):
        raise InputError(faults, source)


def _named(kind: str, name: str, row: int) -> str:
    return f"{kind} “{name}”" if name.strip() else f"{kind} number {row + 1}"


def _located(record: Record, causes: _Causes, where: str, place: Place) -> Iterator[Fault]:
    """Text that was not understood is the whole story of its field, so it hides other causes there."""
    found = [(name, cause) for name, cause in causes if name not in record.unread]
    for name, text in record.unread.items():
        found.append((name, f"“{text}” is not {_EXPECTED.get(name, 'understood')}"))
    for name, cause in found:
        yield Fault(where, cause, Place(place.table, place.row, name, place.stop))


def _identity(field: str, value: str, row: int, seen: dict[str, int], kind: str) -> _Causes:
    if not value.strip():
        yield field, f"the {field} is missing"
    elif seen.setdefault(value, row) != row:
        yield field, f"duplicate {field}: {kind} number {seen[value] + 1} is also “{value}”"


def _in_range(field: str, minutes: int | None, earliest: int) -> _Causes:
    if minutes is not None and not earliest <= minutes <= MAX_MINUTES:
        yield field, f"a time must lie between minute {earliest:,} and {MAX_MINUTES:,}, not {minutes:,}"


def _weekdays(field: str, days: tuple[str, ...]) -> _Causes:
    for day in days:
        if day not in WEEKDAYS:
            yield field, f"unknown day “{day}”; the days are {', '.join(WEEKDAYS)}"


def _other_days(driver: Driver) -> _Causes:
    yield from _weekdays("days_off", driver.days_off)
    for period in driver.leave:
        if period.last < period.first:
            yield "leave", f"the leave ends on {period.last}, before it starts on {period.first}"
    if driver.nights_away < 0:
        yield "nights_away", f"the nights away cannot be {driver.nights_away}"
    yield from _in_range("usual_from", driver.usual_from, -MAX_MINUTES)
    for number, duty in enumerate(driver.earlier, 1):
        if not 1 <= duty.days_ago <= _MOST_DAYS_AGO:
            cause = f"days_ago must lie between 1 and {_MOST_DAYS_AGO:,}, not {duty.days_ago:,}"
        elif number > 1 and duty.days_ago > driver.earlier[number - 2].days_ago:
            cause = "it is older than the one before it; list the oldest first"
        elif max(abs(duty.start), abs(duty.end), duty.work, duty.driving) > _MOST_EARLIER:
            cause = f"its minutes cannot pass {_MOST_EARLIER:,}"
        elif duty.end < duty.start:
            cause = f"it ends at {format_clock(duty.end)}, before it starts at {format_clock(duty.start)}"
        elif min(duty.driving, duty.work) < 0:
            cause = "its driving and work cannot be less than 0"
        else:
            continue
        yield "earlier", f"earlier duty {number}: {cause}"


def _pin_faults(problem: Problem) -> Iterator[Fault]:
    drivers = dict.fromkeys(driver.id for driver in problem.drivers)
    legs = {trip.id: len(trip.stops) - 1 for trip in problem.trips}
    for number, pin in enumerate(problem.pins, 1):
        where = f"pin {number} (driver “{pin.driver}”)"
        if pin.driver not in drivers:
            yield Fault(where, unknown("driver", pin.driver, drivers))
        for trip in dict.fromkeys(item.trip for item in pin.legs if item.trip not in legs):
            yield Fault(where, unknown("trip", trip, legs))
        for item in pin.legs:
            if item.trip in legs and not 0 <= item.leg < legs[item.trip]:
                yield Fault(where, f"trip “{item.trip}” has no leg {item.leg}; its legs count from 0")


class _Validator:
    def __init__(self, problem: Problem, need_times: bool) -> None:
        self.problem = problem
        self.need_times = need_times
        self.travel = Travel(problem)
        self.cities = dict.fromkeys(city.name for city in problem.cities)
        # One misspelt city can stand in thousands of stops.
        self.unknown_city = cache(lambda name: unknown("city", name, self.cities))

    def faults(self) -> Iterator[Fault]:
        yield from self.rule_faults()
        seen: dict[str, int] = {}
        for row, city in enumerate(self.problem.cities):
            where = _named("city", city.name, row)
            yield from _located(city, self.city(city, row, seen), where, Place(Table.CITIES, row))
        pairs: dict[tuple[str, str], int | None] = {}
        for row, entry in enumerate(self.problem.travel_times):
            where = f"travel time from “{entry.origin}” to “{entry.destination}”"
            yield from _located(entry, self.travel_time(entry, pairs), where, Place(Table.TRAVEL_TIMES, row))
        seen = {}
        for row, driver in enumerate(self.problem.drivers):
            where = _named("driver", driver.id, row)
            yield from _located(driver, self.driver(driver, row, seen), where, Place(Table.DRIVERS, row))
        seen = {}
        for row, trip in enumerate(self.problem.trips):
            where = _named("trip", trip.id, row)
            yield from _located(trip, self.trip(trip, row, seen), where, Place(Table.TRIPS, row))
            yield from self.stop_faults(trip, row, where)
        yield from _pin_faults(self.problem)

    def rule_faults(self) -> Iterator[Fault]:
        for name, rule in RULES.items():
            try:
                if name in self.problem.unread:
                    rule.parse(self.problem.unread[name])
                rule.accept(getattr(self.problem.rules, name))
            except ValueError as error:
                yield Fault(f"rule {name}", str(error), Place(Table.RULES, field=name))

    def city_name(self, field: str, name: str) -> _Causes:
        if not name.strip():
            yield field, "the home city is missing" if field == "home" else "the city is missing"
        elif name not in self.cities:
            yield field, self.unknown_city(name)

    def city(self, city: City, row: int, seen: dict[str, int]) -> _Causes:
        yield from _identity("name", city.name, row, seen, "city")
        for field, word, value, other, most in (
            ("lat", "latitude", city.lat, city.lon, 90),
            ("lon", "longitude", city.lon, city.lat, 180),
        ):
            if value is None and other is not None:
                yield field, f"the {word} is missing; give both coordinates or neither"
            elif value is not None and not abs(value) <= most:
                yield field, f"the {word} must lie between -{most} and {most}, not {value:g}"

    def travel_time(self, entry: TravelTime, pairs: dict[tuple[str, str], int | None]) -> _Causes:
        yield from self.city_name("origin", entry.origin)
        yield from self.city_name("destination", entry.destination)
        if entry.minutes is None:
            yield "minutes", "the minutes are missing"
        elif not 1 <= entry.minutes <= MAX_MINUTES:
            yield "minutes", f"the minutes must lie between 1 and {MAX_MINUTES:,}, not {entry.minutes:,}"
        elif (first := pairs.setdefault((entry.origin, entry.destination), entry.minutes)) != entry.minutes:
            yield "minutes", f"given twice, as {first} and as {entry.minutes} minutes"

    def driver(self, driver: Driver, row: int, seen: dict[str, int]) -> _Causes:
        yield from _identity("id", driver.id, row, seen, "driver")
        yield from self.city_name("home", driver.home)
        if driver.starts_at:
            yield from self.city_name("starts_at", driver.starts_at)
        start, end = driver.available_from, driver.available_until
        yield from _in_range("available_from", start, -MAX_MINUTES)
        yield from _in_range("available_until", end, -MAX_MINUTES)
        if start is not None and end is not None and end < start:
            window = f"available until {format_clock(end)}, but only from {format_clock(start)}"
            yield "available_until", f"time runs backwards: {window}"
        yield from _other_days(driver)

    def trip(self, trip: Trip, row: int, seen: dict[str, int]) -> _Causes:
        yield from _identity("id", trip.id, row, seen, "trip")
        if len(trip.stops) < 2:
            yield "stops", "a trip needs at least two stops"
        yield from _weekdays("days", trip.days or ())

    def stop_faults(self, trip: Trip, row: int, where: str) -> Iterator[Fault]:
        times = self.travel.stop_times(trip)
        # The last time known so far, so that a gap of unknown times cannot hide a step back.
        latest: int | None = None
        for index, stop in enumerate(trip.stops):
            arrive, depart = times[index]
            causes = self.stop(trip, index, latest, arrive, depart)
            label = f"{where}, stop {index + 1}" + (f" ({stop.city})" if stop.city in self.cities else "")
            yield from _located(stop, causes, label, Place(Table.TRIPS, row, stop=index))
            latest = latest if depart is None else depart

    def stop(
        self, trip: Trip, index: int, latest: int | None, arrive: int | None, depart: int | None
    ) -> _Causes:
        stop = trip.stops[index]
        yield from self.city_name("city", stop.city)
        yield from _in_range("arrive", arrive, 0)
        yield from _in_range("depart", stop.depart, 0)
        if index == 0 and depart is None:
            yield "depart", "the first stop needs a departure time"
        if index > 0 and arrive is None and self.need_times:
            before = trip.stops[index - 1].city
            if {before, stop.city} <= self.cities.keys() and self.travel.minutes(before, stop.city) is None:
                yield (
                    "arrive",
                    (
                        f"no travel time from “{before}” to “{stop.city}”; give the arrival time, "
                        "a travel time, or coordinates for both cities"
                    ),
                )
        reached = depart if arrive is None else arrive
        if latest is not None and reached is not None and reached <= latest:
            field = "depart" if arrive is None else "arrive"
            if reached == latest:
                yield field, f"the leg that ends here at {format_clock(reached)} must last at least a minute"
            else:
                later = format_clock(reached + ((latest - reached) // DAY + 1) * DAY)
                yield (
                    field,
                    (
                        f"time runs backwards: {format_clock(reached)} is before the departure at "
                        f"{format_clock(latest)}; a time on the next day is {later}"
                    ),
                )
        if arrive is not None and depart is not None and depart < arrive:
            kind = "estimated arrival" if stop.arrive is None else "arrival"
            yield (
                "depart",
                (
                    f"time runs backwards: the departure at {format_clock(depart)} is before "
                    f"the {kind} at {format_clock(arrive)}"
                ),
            )

"""Events as a dispatcher types them, in the window or on the command line."""

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from relay_planner.language import tr
from relay_planner.model.edits import shifted_stops
from relay_planner.model.problem import Problem
from relay_planner.planning.replanning.events import Added, Cancelled, Event, Late, Sick
from relay_planner.values.clock import DAY, MAX_MINUTES, format_clock, parse_clock, parse_duration
from relay_planner.values.faults import InputError, fold, unknown
from relay_planner.values.records import Driver, Stop, Trip

# Read in English and in Portuguese, whichever the program speaks.
_BEFORE_A_TIME = ("at", "as", "a")


class Kind(Enum):
    SICK = auto()
    LATE = auto()
    CANCELLED = auto()
    COPIED = auto()
    ROUTED = auto()


@dataclass(frozen=True, slots=True)
class Entry:
    kind: Kind
    #: A driver, a trip or, for ROUTED, stops such as `Curitiba 10:30, Irati`.
    subject: str
    #: The minutes of a delay, or the departure of a copy.
    amount: str = ""
    #: The first stop that the coach has not left: a city, or its number from 1.
    stop: str = ""


def describe_driver(driver: Driver) -> str:
    return f"{driver.label} · {driver.home}"


def describe_trip(trip: Trip) -> str:
    first, last = trip.stops[0], trip.stops[-1]
    return f"{trip.id} · {format_clock(first.depart or 0)} {first.city} → {last.city}"


def read_time(text: str) -> int:
    try:
        minutes = parse_clock(text)
    except ValueError as error:
        raise InputError(str(error)) from None
    if abs(minutes) > MAX_MINUTES:
        raise InputError(tr("must be within {most:,} minutes of midnight", most=MAX_MINUTES))
    return minutes


def find_trip(problem: Problem, text: str) -> Trip:
    names = {trip.id: (describe_trip(trip),) for trip in problem.trips}
    found = _find(tr("trip"), text, names, tr("name the trip"))
    return next(trip for trip in problem.trips if trip.id == found)


def read_event(problem: Problem, entry: Entry, taken: set[str]) -> Event:
    """`taken` holds the ids of trips, on any day, and gains that of an added one."""
    if entry.kind is Kind.SICK:
        names = {d.id: (describe_driver(d), d.label, d.name) for d in problem.drivers}
        return Sick(_find(tr("driver"), entry.subject, names, tr("name the driver")))
    if entry.kind is Kind.ROUTED:
        return Added(Trip(_new_id("X", taken), _stops(problem, entry.subject)))
    trip = find_trip(problem, entry.subject)
    if entry.kind is Kind.COPIED:
        return Added(_copy(trip, read_time(entry.amount), _new_id(f"{trip.id}-X", taken)))
    stop = _stop_number(trip, entry.stop) if entry.stop else None
    if entry.kind is Kind.CANCELLED:
        return Cancelled(trip.id, stop)
    try:
        return Late(trip.id, parse_duration(entry.amount), stop)
    except ValueError:
        raise InputError(tr("write how many minutes late it is, such as 25")) from None


def _find(kind: str, text: str, names: Mapping[str, Sequence[str]], if_empty: str) -> str:
    """The id that is written, or the only one with this among its other names."""
    if text in names:
        return text
    if not (wanted := fold(text)):
        raise InputError(if_empty)
    found = [id for id, others in names.items() if wanted in map(fold, (id, *others))]
    if len(found) > 1:
        raise InputError(tr("“{text}” could be any of {ids}; write the id", text=text, ids=", ".join(found)))
    if not found:
        raise InputError(unknown(kind, text, names))
    return found[0]


def _stop_number(trip: Trip, text: str) -> int:
    if re.fullmatch(r"[0-9]{1,4}", text):
        return int(text) - 1
    names = {str(number): (stop.city,) for number, stop in enumerate(trip.stops[:-1], 1)}
    found = [number for number, (city,) in names.items() if fold(city) == fold(text)]
    if len(found) != 1:
        stops = ", ".join(f"{number} {city}" for number, (city,) in names.items())
        raise InputError(
            tr(
                "“{text}” is not one stop that trip “{trip}” leaves from; they are {stops}",
                text=text,
                trip=trip.id,
                stops=stops,
            )
        )
    return int(found[0]) - 1


def _new_id(stem: str, taken: set[str]) -> str:
    id = next(new for number in itertools.count(1) if (new := f"{stem}{number}") not in taken)
    taken.add(id)
    return id


def _copy(trip: Trip, departure: int, id: str) -> Trip:
    """It is another coach, so it has no vehicle yet."""
    return Trip(id, shifted_stops(trip, departure - (trip.stops[0].depart or 0)), line=trip.line)


def _stops(problem: Problem, text: str) -> tuple[Stop, ...]:
    """Semicolons part the stops where a city's name has a comma."""
    cities: dict[str, Sequence[str]] = {city.name: () for city in problem.cities}
    known = set(map(fold, cities))
    stops: list[Stop] = []
    clock = 0
    for part in filter(None, map(str.strip, text.split(";" if ";" in text else ","))):
        name, _, last = part.rpartition(" ")
        time = None
        if name and last[0].isdigit() and fold(part) not in known:
            time = read_time(last)
            # 23:30 and then 01:10 is the next day.
            clock = time = time + DAY if clock - time > DAY // 2 else time
            head, _, word = name.rstrip().rpartition(" ")
            if head and fold(word) in _BEFORE_A_TIME and fold(name) not in known:
                name = head
        city = _find(tr("city"), part if time is None else name, cities, tr("name the city"))
        stops.append(Stop(city, arrive=time) if stops else Stop(city, depart=time))
    if len(stops) < 2 or stops[0].depart is None:
        raise InputError(tr("write two or more stops, the first with its time, like: Curitiba 10:30, Irati"))
    return tuple(stops)

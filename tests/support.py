"""Where the test cases are, and short ways to write small ones."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role
from relay_planner.values.records import City, Driver, Stop, Trip

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
CLAUSES, CREW_CLAUSES = (
    json.loads((CASES / name).read_text(encoding="utf-8")) for name in ("clauses.json", "crew-clauses.json")
)


def expected(folder):
    return json.loads((CASES / folder / "expected.json").read_text(encoding="utf-8"))


def shared(name):
    """A file of other people's data, kept beside the checkout. The test skips where it is absent."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"{name} is other people's data and is not part of the project")
    return path


def trip(id, text):
    """`A 300, B 400 410, C 500`: each stop's city, then its arrival and departure."""
    stops = []
    for index, part in enumerate(text.split(",")):
        city, *times = part.split()
        stops.append(Stop(city, *([None] if index == 0 else []), *map(int, times)))
    return Trip(str(id), tuple(stops))


def problem(trips, drivers, closed="", **rules):
    """Trips and drivers are numbered from 0. A driver is a Driver or the one letter of his home."""
    trips = tuple(trip(number, text) for number, text in enumerate(trips))
    drivers = tuple(d if isinstance(d, Driver) else Driver(str(n), d) for n, d in enumerate(drivers))
    names = {s.city for t in trips for s in t.stops} | {c for d in drivers for c in (d.home, d.start_city)}
    cities = tuple(City(name, relay=name not in closed) for name in sorted(names))
    return Problem(rules=Rules(**rules), cities=cities, drivers=drivers, trips=trips)


def with_trips(day, *ids, **values):
    """Sets fields of the trips with these ids, or of all."""
    return replace(day, trips=tuple(replace(t, **values) if t.id in ids or not ids else t for t in day.trips))


def with_cities(day, names, **values):
    return replace(day, cities=tuple(replace(c, **values) if c.name in names else c for c in day.cities))


def plan(*duties):
    """One text for each driver from 0: `0.0 0.1r 1.0` is trip.leg, with `r` to ride and `s` to second."""

    def leg(word):
        trip, index = word.rstrip("rs").split(".")
        return DutyLeg(trip, int(index), {"r": Role.RIDE, "s": Role.SECOND}.get(word[-1], Role.DRIVE))

    return Plan(tuple(Duty(str(n), tuple(map(leg, text.split()))) for n, text in enumerate(duties) if text))

"""Seeded timetables of any size, in shapes that the shipped cases do not have.

python -m benchmarks.timetables hub 1000 --seed 3 -o hub.json
"""

import argparse
import math
import random
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from relay_planner import save
from relay_planner.model.problem import Problem
from relay_planner.values.records import City, Driver, Stop, Trip

#: Minutes east and north.
_Place = tuple[float, float]
#: The places, and the lines as the numbers of the places that they call at.
_Map = tuple[list[_Place], list[list[int]]]

_TRIPS_PER_LINE = 10
#: A city gets a driver for each trip that starts there, and one for so many minutes of legs that leave it.
_MINUTES_PER_DRIVER = 400
#: With this part of those drivers, some legs must stay uncovered.
_SCARCE = 0.3


def _walks(rng: random.Random, places: list[_Place], count: int, stops: tuple[int, int]) -> list[list[int]]:
    """Lines that go from a place to one of its nearest, without coming back."""
    numbers = range(len(places))
    nearest = [sorted(numbers, key=lambda other: math.dist(place, places[other])) for place in places]
    lines = []
    for _ in range(count):
        line = [int(len(places) * rng.random() ** 2)]
        for _ in range(rng.randint(*stops) - 1):
            line.append(rng.choice([place for place in nearest[line[-1]] if place not in line][:3]))
        lines.append(line)
    return lines


def _scatter(rng: random.Random, count: int, spacing: float) -> list[_Place]:
    side = spacing * math.sqrt(count)
    return [(rng.uniform(0, side), rng.uniform(0, side)) for _ in range(count)]


def _mesh(rng: random.Random, lines: int) -> _Map:
    places = _scatter(rng, 12 + lines // 2, 110)
    return places, _walks(rng, places, lines, (2, 6))


def _corridor(rng: random.Random, lines: int) -> _Map:
    places = [(70 * number + rng.uniform(0, 30), 0.0) for number in range(12)]
    ends = [(start := rng.randrange(10), min(11, start + rng.randint(2, 6))) for _ in range(lines)]
    return places, [[a, *(c for c in range(a + 1, b) if rng.random() < 0.7), b] for a, b in ends]


def _hub(rng: random.Random, lines: int) -> _Map:
    places, spokes = [(0.0, 0.0)], []
    for _ in range(4 + lines // 6):
        angle, distance, first = rng.uniform(0, math.tau), 0.0, len(places)
        for _ in range(4):
            distance += rng.uniform(40, 130)
            places.append((distance * math.cos(angle), distance * math.sin(angle)))
        spokes.append([0, *range(first, first + 4)])
    return places, [rng.choice(spokes)[: rng.randint(2, 5)] for _ in range(lines)]


def _stopping(rng: random.Random, lines: int) -> _Map:
    places = _scatter(rng, 60 + 12 * lines, 13)
    return places, _walks(rng, places, lines, (30, 30))


SHAPES: dict[str, Callable[[random.Random, int], _Map]] = {
    "mesh": _mesh,
    "corridor": _corridor,
    "hub": _hub,
    "scarce": _mesh,
    "stops": _stopping,
}


def generate(shape: str, trips: int, seed: int) -> Problem:
    """Each line runs both ways, at times spread over the day. Every city is open to relays."""
    rng = random.Random(f"{shape} {trips} {seed}")
    places, lines = SHAPES[shape](rng, math.ceil(trips / _TRIPS_PER_LINE))
    made, wanted = [], Counter[int]()
    for number in range(trips):
        line = lines[number // _TRIPS_PER_LINE][:: 1 if number % 2 else -1]
        now = 5 * round(rng.triangular(270, 1320, 480) / 5)
        stops = [Stop(f"City {line[0]}", None, now)]
        wanted[line[0]] += _MINUTES_PER_DRIVER
        for origin, destination in pairwise(line):
            minutes = max(4, round(math.dist(places[origin], places[destination])))
            wanted[origin] += minutes
            arrival, now = now + minutes, now + minutes + min(10, minutes // 12)
            stops.append(Stop(f"City {destination}", arrival, None if destination == line[-1] else now))
        made.append(Trip(str(number + 1), tuple(stops), line=str(1 + number // _TRIPS_PER_LINE)))
    share = (_SCARCE if shape == "scarce" else 1) / _MINUTES_PER_DRIVER
    homes = [city for city, minutes in sorted(wanted.items()) for _ in range(round(share * minutes))]
    return Problem(
        name=f"{shape}-{trips}",
        cities=tuple(City(f"City {number}") for number in sorted({city for line in lines for city in line})),
        drivers=tuple(Driver(str(number + 1), f"City {city}") for number, city in enumerate(homes)),
        trips=tuple(made),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Writes a made-up timetable.")
    parser.add_argument("shape", choices=SHAPES)
    parser.add_argument("trips", type=int)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("-o", "--output", required=True, help="a .json or .xlsx file")
    given = parser.parse_args()
    save(generate(given.shape, given.trips, given.seed), given.output)


if __name__ == "__main__":
    main()

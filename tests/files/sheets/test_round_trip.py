"""Random problems, written in each layout as people might, read back the same."""

import csv
import datetime as dt
import random
from collections import Counter
from itertools import pairwise

import pytest

from relay_planner import load
from relay_planner.model.travel import Travel
from relay_planner.values.clock import format_clock
from relay_planner.values.records import Driver, Stop, Trip
from tests.files.sheets.sheet_files import workbook

CITIES = (
    "São José",
    "Ji-Paraná",
    "Foz do Iguaçu",
    "Lapa",
    "Ponto Chique",
    "Córdoba",
    "St. Albans",
    "Três Rios",
)
FIELDS = ("trip", "city", "arrive", "depart", "from", "to", "route", "driver", "home", "count", "minutes")
LANGUAGES = (
    "Trip,City,Arrival,Departure,From,To,Route,Driver,Home,Drivers,Minutes",
    "Viagem,Cidade,Chegada,Saída,Origem,Destino,Itinerário,Motorista,Base,Quantidade,Duração",
    "Viaje,Ciudad,Llegada,Salida,Origen,Destino,Ruta,Conductor,Base,Cantidad,Duración",
)
CLOCKS = (
    format_clock,
    lambda m: f"{m // 60}:{m % 60:02}",
    lambda m: f"{m // 60 % 24:02}h{m % 60:02}",
    lambda m: f"{m // 60 % 24:02}{m % 60:02}",
    lambda m: f"{m // 60 % 24}.{m % 60:02}",
    lambda m: f"{(m // 60 - 1) % 12 + 1}:{m % 60:02} {'AP'[m // 720 % 2]}M",
    lambda m: dt.timedelta(minutes=m),
    lambda m: dt.time(m // 60 % 24, m % 60),
)


def random_trip(rng, id, cities, waits):
    now, stops = rng.randrange(300, 600) if id == "NA" else rng.randrange(1440), []
    for city in cities:
        arrive, now = now, now + (rng.choice(waits) if stops else 0)
        stops.append(Stop(city, arrive if stops else None, None if city == cities[-1] else now))
        now += rng.randrange(1, 400)
    return Trip(id, tuple(stops))


def random_trips(rng, most_stops, waits=(0, 5, 30)):
    """Each calls at some of the cities in their order, so that a matrix can hold it."""
    ids = ["NA", "007", "7", *(f"T{n}" for n in range(rng.randrange(3, 12)))]
    routes = [sorted(rng.sample(CITIES, rng.randint(2, most_stops)), key=CITIES.index) for _ in ids]
    return [random_trip(rng, id, route, waits) for id, route in zip(ids, routes, strict=True)]


class Typist:
    def __init__(self, rng):
        self.rng = rng
        case = rng.choice((str, str.upper, str.lower))
        self.words = dict(zip(FIELDS, case(rng.choice(LANGUAGES)).split(","), strict=True))
        self.clock = rng.choice(CLOCKS)

    def time(self, minutes):
        return None if minutes is None else self.clock(minutes)

    def table(self, fields, rows):
        order = self.rng.sample(range(len(fields.split())), len(fields.split()))
        return [[row[at] for at in order] for row in ([self.words[f] for f in fields.split()], *rows)]

    def save(self, tables, folder):
        margin = [None] * self.rng.randrange(3)
        titles = self.rng.choice(([], [["Viação Sul, 2025"]], [["Viação Sul"], []]))
        tables = [[*titles, *([*margin, *row] for row in rows)] for rows in tables]
        if self.rng.random() < 0.3:
            workbook({f"Plan{n}": rows for n, rows in enumerate(tables)}).save(folder / "day.xlsx")
            return folder / "day.xlsx"
        encoding = self.rng.choice(("utf-8", "utf-8-sig", "utf-16", "cp1252", "cp850", "mac_roman"))
        with (folder / "day.csv").open("w", encoding=encoding, newline="") as stream:
            writer = csv.writer(stream, delimiter=self.rng.choice(",;\t|"))
            writer.writerows(row for rows in tables for row in (*rows, []))
        return folder / "day.csv"


def by_stop(typist):
    trips, repeats = random_trips(typist.rng, 6), typist.rng.random() < 0.5
    rows = [
        [t.id if repeats or s is t.stops[0] else None, s.city, typist.time(s.arrive), typist.time(s.depart)]
        for t in trips
        for s in t.stops
    ]
    return trips, typist.table("trip city arrive depart", rows)


def by_leg(typist, most_stops=6):
    trips = random_trips(typist.rng, most_stops)
    rows = [
        [t.id, a.city, b.city, typist.time(a.depart), typist.time(b.arrive)]
        for t in trips
        for a, b in pairwise(t.stops)
    ]
    return trips, typist.table("trip from to depart arrive", rows)


def by_trip(typist):
    return by_leg(typist, 2)


def by_route(typist):
    trips, mark = random_trips(typist.rng, 2), typist.rng.choice((" - ", " x ", " > ", " / "))
    rows = [
        [
            t.id,
            mark.join(s.city for s in t.stops),
            typist.time(t.stops[0].depart),
            typist.time(t.stops[1].arrive),
        ]
        for t in trips
    ]
    return trips, typist.table("trip route depart arrive", rows)


def across(typist):
    trips, gap = random_trips(typist.rng, 8, waits=(0,)), typist.rng.choice(("-", None, "|"))
    rows = [[typist.words["trip"], *CITIES]]
    for trip in trips:
        times = {s.city: typist.time(s.depart if s.arrive is None else s.arrive) for s in trip.stops}
        rows.append([trip.id, *(times.get(city, gap) for city in CITIES)])
    return trips, rows


def down(typist):
    trips, rows = across(typist)
    rows[0][0] = typist.rng.choice((typist.words["trip"], typist.words["city"]))
    return trips, list(zip(*rows, strict=True))


@pytest.mark.parametrize("layout", [by_stop, by_leg, by_trip, by_route, across, down])
@pytest.mark.parametrize("seed", range(20))
def test_a_problem_reads_back_the_same(tmp_path, layout, seed):
    rng = random.Random(f"{layout.__name__}{seed}")
    typist = Typist(rng)
    trips, timetable = layout(typist)
    drivers = [Driver(f"{n:03}", rng.choice(CITIES)) for n in range(rng.randint(2, 9))]
    homes = Counter(driver.home for driver in drivers)
    listed = rng.random() < 0.5
    crew = typist.table(
        *(("driver home", [[d.id, d.home] for d in drivers]) if listed else ("city count", homes.items()))
    )
    travel = {(a, b): rng.randrange(1, 900) for a in CITIES for b in CITIES if a != b}
    times = typist.table("from to minutes", [[*pair, minutes] for pair, minutes in travel.items()])
    if rng.random() < 0.5:
        times = [[None, *CITIES], *([a, *(travel.get((a, b), 0) for b in CITIES)] for a in CITIES)]

    problem = load(typist.save(rng.sample([timetable, crew, times], 3), tmp_path))

    assert list(problem.trips) == trips
    assert Counter(driver.home for driver in problem.drivers) == homes
    assert not listed or list(problem.drivers) == drivers
    assert {pair: Travel(problem).minutes(*pair) for pair in travel} == travel

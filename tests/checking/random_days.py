"""Small random problems with random rules, each with a legal plan."""

import random
from dataclasses import replace
from functools import cache

from relay_planner.checking.checker import Checker
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role
from relay_planner.values.records import City, Driver, Stop, Trip

_CITIES = "ABCD"
_RULES = {
    "regular_minutes": (200, 480),
    "max_overtime": (60, 240),
    "max_riders": (0, 1, 2),
    "max_hold": (0, 20, 60),
    "min_connection": (0, 10),
    "sign_on": (0, 15),
    "sign_off": (0, 10),
    "max_driving": (None, 300),
    "max_continuous_driving": (None, 150, 240),
    "break_minutes": (15, 45),
    "break_min_part": (0, 10),
    "break_min_last_part": (0, 20),
    "riding_is_break": (False, True),
    "meal_minutes": (0, 30),
    "meal_required_over": (240, 360),
    "meal_paid": (False, True),
    "cost_change": (1.0, 7.0),
    "cost_step_down": (1.0, 3.0),
    "cost_hold_minute": (0.0, 2.5),
}


def _trip(rng, id):
    now = rng.randrange(300, 600, 5)
    stops = [Stop(rng.choice(_CITIES), None, now)]
    for _ in range(rng.randint(1, 3)):
        arrive = now + rng.randrange(30, 110, 5)
        now = arrive + rng.choice((0, 10, 30))
        stops.append(Stop(rng.choice(_CITIES.replace(stops[-1].city, "")), arrive, now))
    return Trip(id, tuple(stops))


def _driver(rng, id):
    driver = Driver(id, rng.choice(_CITIES))
    if rng.random() < 0.3:
        return replace(driver, starts_at=rng.choice(_CITIES), available_from=330, available_until=900)
    return driver


@cache
def legal_day(seed):
    """The plan grows by random runs of legs, and keeps those that leave it legal."""
    rng = random.Random(seed)
    problem = Problem(
        rules=Rules(**{name: rng.choice(values) for name, values in _RULES.items()}),
        cities=tuple(City(name, relay=rng.random() < 0.8) for name in _CITIES),
        drivers=tuple(_driver(rng, f"d{n}") for n in range(4)),
        trips=tuple(_trip(rng, f"t{n}") for n in range(6)),
    )
    checker, legs = Checker(problem), legs_of(problem)
    places = {driver.id: (driver.start_city, 0) for driver in problem.drivers}
    duties, driven = {}, set()
    for first in sorted(legs * 2, key=lambda leg: leg.departure + rng.randrange(60)):
        near = [id for id, (city, time) in places.items() if city == first.origin and time <= first.arrival]
        if not near:
            continue
        id = rng.choice(near)
        run = [leg for leg in legs if leg.trip == first.trip][first.index :][: rng.randint(1, 2)]
        added = tuple(DutyLeg(*leg.key, Role.RIDE if leg.key in driven else Role.DRIVE) for leg in run)
        grown = duties | {id: Duty(id, (duties[id].legs if id in duties else ()) + added)}
        if checker.check(Plan(tuple(grown.values()))).legal:
            duties, places[id] = grown, (run[-1].destination, run[-1].arrival)
            driven |= {leg.key for leg in run}
    return problem, Plan(tuple(duties.values()))

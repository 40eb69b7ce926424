"""The best plan of a tiny problem, by putting every candidate to the checker. It knows no solver code."""

import math
import random
from collections import defaultdict
from itertools import product

from relay_planner.checking.checker import Checker
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role
from relay_planner.values.records import City, Driver, Stop, Trip

_CITIES = "ABC"
_RULES = {
    "regular_minutes": (100, 200, 480),
    "max_overtime": (0, 60, 240),
    "max_riders": (0, 1, 1, 2, 50),
    "max_hold": (0, 0, 20, 60),
    "min_connection": (0, 0, 10),
    "sign_on": (0, 15),
    "sign_off": (0, 10),
    "max_driving": (None, None, 100, 150),
    "max_continuous_driving": (None, None, 60, 100),
    "break_minutes": (0, 15, 30, 45),
    "break_min_part": (0, 10),
    "break_min_last_part": (0, 20),
    "riding_is_break": (False, True),
    "meal_minutes": (0, 0, 20, 45),
    "meal_required_over": (90, 150),
    "meal_paid": (False, True),
    "cost_driver": (900, 900, 50, 0),
    "cost_overtime_minute": (1.8, 0.013, 0),
    "cost_overnight": (480, 480, 2000, 0),
    "cost_ride": (10, 0, 300),
    "cost_change": (1, 0, 70),
    "cost_step_down": (1, 0, 40),
    "cost_hold_minute": (0, 2.5),
}
_NIGHT = {"cost_night_minute": (0, 0.7), "night_from": (1320, 330, 400), "night_until": (300, 360, 450)}


def tiny_day(seed):
    """One with enough choices to be worth solving, and few enough to try them all."""
    rng = random.Random(seed)
    while True:
        problem = _day(rng)
        if 40 <= math.prod(map(len, routes_of(problem))) <= 700:
            return problem.with_rules({name: rng.choice(values) for name, values in _NIGHT.items()})


def _day(rng):
    """Trips tend to leave about when others come in, so that connections, holds and breaks are all close."""
    trips, arrivals, legs = [], [], rng.randint(4, 7)
    while len(arrivals) < legs:
        city, now = rng.choice(arrivals) if arrivals and rng.random() < 0.8 else (rng.choice(_CITIES), 300)
        now += rng.randrange(-25, 50, 5)
        stops = [Stop(city, None, now)]
        for _ in range(min(rng.randint(1, 3), legs - len(arrivals))):
            arrivals.append((rng.choice(_CITIES.replace(stops[-1].city, "")), now + rng.randrange(15, 70, 5)))
            now = arrivals[-1][1] + rng.choice((0, 0, 10, 20))
            stops.append(Stop(*arrivals[-1], now))
        trips.append(Trip(f"t{len(trips)}", tuple(stops)))
    drivers = []
    for number in range(rng.randint(2, 4)):
        start = rng.choice(trips[:2]).stops[0].city
        if rng.random() < 0.25:
            hours = {"available_from": rng.choice((None, 290)), "available_until": rng.choice((None, 450))}
            drivers.append(Driver(f"d{number}", rng.choice(_CITIES), starts_at=start, **hours))
        else:
            drivers.append(Driver(f"d{number}", start))
    return Problem(
        rules=Rules(**{name: rng.choice(values) for name, values in _RULES.items()}),
        cities=tuple(City(name, relay=rng.random() < 0.8) for name in _CITIES),
        drivers=tuple(drivers),
        trips=tuple(trips),
    )


def best_report(problem):
    """None where no plan is legal."""
    checker, by_coverage = Checker(problem), defaultdict(list)
    for choice in product(*routes_of(problem)):
        by_coverage[len({leg.key for route in choice for leg in route})].append(choice)
    for covered in sorted(by_coverage, reverse=True):
        reports = (checker.check(plan) for choice in by_coverage[covered] for plan in _plans(problem, choice))
        if best := min((report for report in reports if report.legal), key=lambda r: r.cost, default=None):
            return best
    return None


def legal_reports(problem):
    """Every legal plan, with its report."""
    checker = Checker(problem)
    for choice in product(*routes_of(problem)):
        yield from ((plan, r) for plan in _plans(problem, choice) if (r := checker.check(plan)).legal)


def routes_of(problem):
    """For each driver, every chain of legs that meets in place and could meet in time."""
    legs = legs_of(problem)

    def chains(route, city):
        yield route
        for leg in legs:
            in_time = not route or leg.departure + problem.rules.max_hold >= route[-1].arrival
            if leg.origin == city and in_time and leg not in route:
                yield from chains((*route, leg), leg.destination)

    return [list(chains((), driver.start_city)) for driver in problem.drivers]


def _plans(problem, routes):
    """Every way to give each leg that has people aboard one driver."""
    aboard = defaultdict(list)
    for driver, route in zip(problem.drivers, routes, strict=True):
        for leg in route:
            aboard[leg.key].append(driver.id)
    for choice in product(*aboard.values()):
        wheel = dict(zip(aboard, choice, strict=True))
        yield Plan(
            tuple(
                Duty(
                    d.id,
                    tuple(DutyLeg(*g.key, Role.DRIVE if wheel[g.key] == d.id else Role.RIDE) for g in route),
                )
                for d, route in zip(problem.drivers, routes, strict=True)
                if route
            )
        )

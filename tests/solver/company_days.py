"""Tiny random days with the features of a real company, and their best plans by brute force."""

import math
import random
from collections import defaultdict
from dataclasses import replace
from itertools import permutations, product

from relay_planner.checking.checker import Checker
from relay_planner.model.legs import legs_of
from relay_planner.rules.catalogue import RULES
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role
from relay_planner.values.records import ContractTerm, Transfer
from tests.solver.brute_force import _RULES, _day

_COMPANY_RULES = {
    "cost_transfer_minute": (2, 0.35),
    "same_coach_connection": (None, 0, 25),
    "connection_is_work": (False, True),
    "whole_trips": (False, False, True),
    "short_meal_minutes": (0, 0, 10),
    "short_meal_over": (60, 120),
    "meal_min_part": (None, 10, 0),
    "split_min_wait": (None, 15, 40),
    "split_max_unpaid": (30, 100),
    "max_span": (None, None, 170, 300),
    "night_hour": (60, 52.5, 41.3),
    "max_work_with_night": (None, None, 130),
    "second_is_break": (False, True),
    "max_span_two_drivers": (None, 80, 400),
    "cost_night_minute": (0, 0.7),
    "cost_work_minute": (0, 2),
    "min_paid_minutes": (0, 120),
}
_OWN_RULES = {name: v for name, v in (_RULES | _COMPANY_RULES).items() if not RULES[name].is_shared}


def company_day(seed):
    """One with enough choices to be worth solving, and few enough to try them all."""
    rng = random.Random(seed)
    while True:
        problem = _with_company(rng, _day(rng))
        if 20 <= math.prod(map(len, _routes(Checker(problem)))) <= 400:
            return problem


def _with_company(rng, day):
    def sometimes(share):
        return rng.random() < share

    # Half of the days cross midnight. Later trips move on, so that there are long waits.
    shift, rules = rng.choice((0, 1050)), {name: rng.choice(v) for name, v in _COMPANY_RULES.items()}
    rules |= {
        "night_from": (shift + rng.choice((330, 400))) % 1440,
        "night_until": (shift + rng.choice((360, 450))) % 1440,
    }
    rules["max_transfer_minutes"] = rng.choice((0, 0, 30))
    pairs, skills = sometimes(0.35), sometimes(0.35)
    trips, later = [], shift
    for trip in day.trips:
        stops = tuple(
            replace(s, arrive=s.arrive and s.arrive + later, depart=s.depart + later) for s in trip.stops
        )
        trips.append(
            replace(
                trip,
                stops=stops,
                vehicle=rng.choice(("", "v", "v")),
                crew=1 + (pairs and sometimes(0.5)),
                needs=tuple(rng.sample("xy", rng.randint(0, 2))) if skills else (),
                ride_only=sometimes(0.12),
                fare=rng.choice((None, 3.3)),
            )
        )
        later += rng.choice((0, 0, 0, 30, 70))
    names = rng.sample(sorted(_OWN_RULES), rng.choice((0, 0, 3, 12)))
    drivers = [
        replace(
            driver,
            contract=rng.choice(("", "own")) if names else "",
            skills=tuple(rng.sample("xy", rng.choice((0, 1, 2, 2)))),
            available_from=driver.available_from and driver.available_from + shift,
            available_until=driver.available_until and driver.available_until + shift,
        )
        for driver in day.drivers
    ]
    ways = rng.sample(list(permutations("ABC", 2)), rng.choice((0, 1, 1, 2)))
    return replace(
        day.with_rules(rules),
        trips=tuple(trips),
        drivers=tuple(drivers),
        cities=tuple(
            replace(
                city,
                lodging=not sometimes(0.2),
                cost_overnight=rng.choice((None, None, 55.5)),
                lat=0,
                lon=0.25 * n,
            )
            for n, city in enumerate(day.cities)
        ),
        transfers=tuple(Transfer(*way, rng.choice((0, 15, 40)), rng.choice((None, 7))) for way in ways),
        contracts=tuple(ContractTerm("own", name, rng.choice(_OWN_RULES[name])) for name in names),
    )


def _routes(checker):
    """For each driver, every chain of legs that meets in place, or by a transfer, and could meet in time."""
    problem, legs = checker.problem, legs_of(checker.problem)

    def chains(route, city):
        yield route
        for leg in legs:
            in_time = not route or leg.departure + problem.rules.max_hold >= route[-1].arrival
            if (
                in_time
                and leg not in route
                and (leg.origin == city or checker.conditions.transfer(city, leg.origin))
            ):
                yield from chains((*route, leg), leg.destination)

    return [list(chains((), driver.start_city)) for driver in problem.drivers]


def best_report(problem):
    checker, by_coverage = Checker(problem), defaultdict(list)
    for choice in product(*_routes(checker)):
        by_coverage[len({leg.key for route in choice for leg in route if leg.crew})].append(choice)
    for covered in sorted(by_coverage, reverse=True):
        plans = (plan for choice in by_coverage[covered] for plan in _plans(problem, choice))
        reports = (_with_best_endings(checker, plan) for plan in plans)
        if best := min((r for r in reports if r and r.legal), key=lambda r: r.cost, default=None):
            return best
    return None


def _plans(problem, routes):
    """Every way to give each leg that has people aboard its crew."""
    aboard = defaultdict(list)
    for driver, route in zip(problem.drivers, routes, strict=True):
        for leg in route:
            aboard[leg].append(driver.id)
    for crews in product(*(permutations(names, leg.crew) for leg, names in aboard.items())):
        roles = {
            (leg, name): role
            for leg, crew in zip(aboard, crews, strict=True)
            for name, role in zip(crew, (Role.DRIVE, Role.SECOND), strict=False)
        }
        yield Plan(
            tuple(
                Duty(d.id, tuple(DutyLeg(*leg.key, roles.get((leg, d.id), Role.RIDE)) for leg in route))
                for d, route in zip(problem.drivers, routes, strict=True)
                if route
            )
        )


def _with_best_endings(checker, plan):
    """Where one duty ends matters to no other, so each city is tried for all of them at once."""
    if not checker.conditions.has_transfers:
        return checker.check(plan)
    endings = defaultdict(dict)
    for city in checker.problem.cities:
        report = checker.check(Plan(tuple(replace(duty, ends_at=city.name) for duty in plan.duties)))
        at_fault = {violation.driver for violation in report.violations}
        if None in at_fault:
            return None
        for timeline in report.timelines:
            if timeline.driver.id not in at_fault:
                endings[timeline.driver.id][city.name] = timeline.costs.total
    if len(endings) < len(plan.duties):
        return None
    duties = (replace(d, ends_at=min(endings[d.driver], key=endings[d.driver].get)) for d in plan.duties)
    return checker.check(Plan(tuple(duties)))

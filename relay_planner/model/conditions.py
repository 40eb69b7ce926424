"""What a problem says beyond its legs: each driver's rules, the cities, and the transfers between them."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.costs import Costs, idle_costs
from relay_planner.rules.duty import Step
from relay_planner.rules.transfers import is_near, priced
from relay_planner.values.leg import Leg, TransferLeg
from relay_planner.values.plan import Role
from relay_planner.values.records import WEEKDAYS, City, Driver, weekday_of
from relay_planner.values.zones import clock_of

_LAST_DATE = datetime.date.max - datetime.timedelta(1)


class Conditions:
    """Of a problem that has no faults. Each answer is worked out when it is first asked for."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.rules, self.closed = problem, problem.rules, problem.closed_cities
        self._cities = {city.name: city for city in problem.cities}
        self._contracts = {"": problem.rules}
        self._date = problem.without_other_date().date
        self.clock = clock_of(problem.time_zone, self._date)
        self._leaving: dict[str, dict[str, TransferLeg]] = {}
        self.has_transfers = bool(problem.transfers or problem.rules.max_transfer_minutes)

    def rules_of(self, driver: Driver) -> Rules:
        if driver.contract not in self._contracts:
            self._contracts[driver.contract] = self.problem.rules_of(driver)
        return self._contracts[driver.contract]

    @cached_property
    def all_rules(self) -> list[Rules]:
        """Each set that some driver works by. With no drivers, it is the problem's own."""
        each = {driver.contract: driver for driver in self.problem.drivers}
        return list(dict.fromkeys(map(self.rules_of, each.values()))) or [self.rules]

    def city(self, name: str) -> City:
        return self._cities.get(name) or City(name)

    def idle_costs(self, driver: Driver) -> Costs:
        return idle_costs(self.rules_of(driver), driver, self.city(driver.start_city))

    def days_off_beside(self, driver: Driver) -> tuple[int, ...]:
        """Which of the day before (-1) and the two after (1, 2) he has off, if the problem's day is known."""
        day = self.problem.picked_day or (weekday_of(self._date) if self._date else None)
        if day is None or not (driver.days_off or driver.leave):
            return ()
        date = self._date
        return tuple(
            days
            for days in (-1, 1, 2)
            if WEEKDAYS[(WEEKDAYS.index(day) + days) % 7] in driver.days_off
            or (
                date
                and datetime.date.min < date < _LAST_DATE
                and driver.on_leave(date + datetime.timedelta(days))
            )
        )

    def transfers_from(self, city: str) -> dict[str, TransferLeg]:
        """By the city that each leads to."""
        if city not in self._leaving:
            near = {}
            for other in self._cities if self.rules.max_transfer_minutes else ():
                if other != city and is_near(self.rules, minutes := self._travel.minutes(city, other)):
                    near[other] = priced(self.rules, city, other, minutes or 0)
            self._leaving[city] = near | self._listed[city]
        return self._leaving[city]

    def transfer(self, origin: str, destination: str) -> TransferLeg | None:
        if origin == destination or not self.has_transfers:
            return None
        return self.transfers_from(origin).get(destination)

    def reaches(self, origin: str, destination: str) -> bool:
        """Whether they are one city, or one transfer apart."""
        return origin == destination or self.transfer(origin, destination) is not None

    def step(self, before: Leg, leg: Leg, role: Role = Role.DRIVE) -> Step:
        return Step(leg, role, before, self.transfer(before.destination, leg.origin))

    def extended(self, driver: Driver, steps: Sequence[Step], more: Iterable[tuple[Leg, Role]]) -> list[Step]:
        """His steps and then these legs, with the transfers that follow from them."""
        longer = list(steps)
        for leg, role in more:
            opening = None if longer else self.transfer(driver.start_city, leg.origin)
            longer.append(self.step(longer[-1].leg, leg, role) if longer else Step(leg, role, None, opening))
        return longer

    @cached_property
    def _travel(self) -> Travel:
        return Travel(self.problem)

    @cached_property
    def _listed(self) -> dict[str, dict[str, TransferLeg]]:
        listed: dict[str, dict[str, TransferLeg]] = defaultdict(dict)
        for is_as_given in (False, True):
            for t in self.problem.transfers:
                origin, destination = (t.origin, t.destination) if is_as_given else (t.destination, t.origin)
                listed[origin][destination] = priced(self.rules, origin, destination, t.minutes or 0, t.cost)
        return listed

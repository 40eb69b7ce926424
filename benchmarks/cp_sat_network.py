"""Every legal duty as a path through one acyclic network, for the CP-SAT model to send drivers along.

A node holds all that the rest of a duty depends on, so the rules within a duty need no constraints, and
the linear relaxation is as tight as one over whole duties. Nodes with the same future are merged. Roles,
pauses and delays enter a node only where some rule needs them.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver

#: The node where every duty ends.
END = 0


class Arc(NamedTuple):
    head: int
    cost: float = 0.0
    #: The leg that this arc travels, and the role. Where no rule needs roles, they are dealt out later.
    leg: int | None = None
    role: Role | None = None
    #: The leg that it gets off, and the delay that this leg must have.
    leaves: tuple[int, int] | None = None
    #: The minutes that `leg` must wait for this driver.
    hold: int = 0


class Pool(NamedTuple):
    """Interchangeable drivers, and the arcs that begin their duties."""

    drivers: list[Driver]
    starts: list[Arc]


class _Record(NamedTuple):
    """A duty so far. `pause` is one that a ride keeps open, and `hold` how long this coach waited for him."""

    driving: int = 0
    stint: int = 0
    tally: int = 0
    pause: int = 0
    fed: bool = False
    hold: int = 0


class Network:
    """`nodes` lists each node's arcs. An arc always leads to a lower number."""

    def __init__(self, problem: Problem, checkpoint: Callable[[], None]) -> None:
        self.rules = rules = problem.rules
        self.legs = legs = legs_of(problem)
        self.nodes: list[tuple[Arc, ...]] = [()]
        self._numbers: dict[tuple[Arc, ...], int] = {}
        self._closed = {city.name for city in problem.cities if not city.relay}
        self._boardable: dict[str, list[int]] = defaultdict(list)
        for number in sorted(range(len(legs)), key=lambda number: legs[number].departure):
            if legs[number].index == 0 or legs[number].origin not in self._closed:
                self._boardable[legs[number].origin].append(number)

        breaks = rules.max_continuous_driving is not None
        self.has_roles = bool(
            breaks or rules.max_driving is not None or (rules.meal_minutes and rules.riding_is_break)
        )
        self._roles = [Role.DRIVE, Role.RIDE][: 1 + rules.max_riders] if self.has_roles else [None]
        #: No rule tells a pause this long from a longer one.
        self._long_pause = max(
            rules.meal_minutes,
            breaks * max(rules.break_minutes, rules.break_min_part, rules.break_min_last_part),
        )
        #: The delays that each leg can have, in order from 0.
        self.delays = self._possible_delays()

        alike = defaultdict(list)
        for driver in problem.drivers:
            alike[driver.home, driver.start_city, driver.available_from, driver.available_until].append(
                driver
            )
        self.pools = [Pool(drivers, list(self._starts(drivers[0], checkpoint))) for drivers in alike.values()]

    def _possible_delays(self) -> list[list[int]]:
        asked: dict[int, set[int]] = defaultdict(set)
        for number, leg in enumerate(self.legs):
            ready = leg.arrival + self.rules.min_connection
            for other in self._departures(leg.destination, ready - self.rules.max_hold, ready):
                if self._may_leave(number) and (leg.is_last or other != number + 1):
                    asked[other].add(ready - self.legs[other].departure)
        delays: list[list[int]] = []
        for number, leg in enumerate(self.legs):
            delays.append(sorted(asked[number].union(delays[-1] if leg.index else [0])))
        return delays

    def _place(self, city: str, time: float) -> int:
        return bisect_left(self._boardable[city], time, key=lambda number: self.legs[number].departure)

    def _departures(self, city: str, earliest: float, before: float) -> list[int]:
        return self._boardable[city][self._place(city, earliest) : self._place(city, before)]

    def _may_leave(self, number: int) -> bool:
        return self.legs[number].is_last or self.legs[number].destination not in self._closed

    def _starts(self, driver: Driver, checkpoint: Callable[[], None]) -> Iterator[Arc]:
        """Adds this driver's duties, one first leg at a time, and yields the arcs that begin them."""
        rules = self.rules
        earliest = -math.inf if driver.available_from is None else driver.available_from + rules.sign_on
        longest = rules.regular_minutes + rules.max_overtime + (0 if rules.meal_paid else rules.meal_minutes)
        until = math.inf if driver.available_until is None else driver.available_until
        self._home = driver.home
        for first in self._departures(driver.start_city, earliest, math.inf):
            checkpoint()
            self._start = self.legs[first].departure - rules.sign_on
            self._last_arrival = min(self._start + longest, until) - rules.sign_off
            self._seen: dict[object, Arc | None] = {}
            yield from self._board(first, _Record(), 0, rules.cost_driver)

    def _node(self, arcs: list[Arc]) -> Arc | None:
        """An arc to the node with these ways on, or None for a dead end."""
        if len(arcs) <= 1 and all(arc.leg is None and arc.leaves is None for arc in arcs):
            return arcs[0] if arcs else None
        key = tuple(arcs)
        if key not in self._numbers:
            self._numbers[key] = len(self.nodes)
            self.nodes.append(key)
        return Arc(self._numbers[key])

    def _board(
        self, number: int, record: _Record, pause: int, cost: float, stays_from: Role | None = None
    ) -> list[Arc]:
        arcs = []
        if self.legs[number].arrival <= self._last_arrival:
            for role in self._roles:
                after = self._travel(record, pause, number, role) if self._long_pause or role else record
                if after and (onward := self._arrived(number, role, after)):
                    steps_down = stays_from is Role.DRIVE and role is Role.RIDE
                    total = cost + onward.cost + self.rules.cost_step_down * steps_down
                    arcs.append(Arc(onward.head, total, number, role))
        return arcs

    def _travel(self, record: _Record, pause: int, number: int, role: Role | None) -> _Record | None:
        """The record after a pause and a leg, or None if that is too much driving."""
        rules, leg = self.rules, self.legs[number]
        driving, stint, tally, _, fed, hold = record
        pause += record.pause
        if role is Role.RIDE and rules.riding_is_break:
            return record._replace(pause=min(pause + leg.minutes, self._long_pause))
        fed = fed or 0 < rules.meal_minutes <= pause
        if stint and pause >= rules.break_min_part:
            tally = min(tally + pause, rules.break_minutes)
            if tally == rules.break_minutes and pause >= rules.break_min_last_part:
                stint = tally = 0
        if role is Role.DRIVE and rules.max_continuous_driving is not None:
            stint += leg.minutes
            if stint > rules.max_continuous_driving:
                return None
        if role is Role.DRIVE and rules.max_driving is not None:
            driving += leg.minutes
            if driving > rules.max_driving:
                return None
        return _Record(driving, stint, tally, 0, fed, hold)

    def _arrived(self, number: int, role: Role | None, record: _Record) -> Arc | None:
        key = number, role, record
        if key not in self._seen:
            leg, delays, arcs = self.legs[number], self.delays[number], []
            if not leg.is_last:
                arcs += self._board(
                    number + 1, record, self.legs[number + 1].departure - leg.arrival, 0, role
                )
            off = record._replace(hold=0)
            for delay in delays[delays.index(record.hold) :] if self._may_leave(number) else ():
                ways = [*self._finish(number, delay, off), *self._change(number, delay, off)]
                if len(delays) == 1:
                    arcs += ways
                elif onward := self._node(ways):
                    arcs.append(onward._replace(leaves=(number, delay)))
            self._seen[key] = self._node(arcs)
        return self._seen[key]

    def _finish(self, number: int, delay: int, record: _Record) -> list[Arc]:
        rules, leg = self.rules, self.legs[number]
        work = leg.arrival + delay + rules.sign_off - self._start
        if rules.meal_minutes and work > rules.meal_required_over:
            if not record.fed and record.pause < rules.meal_minutes:
                return []
            work -= 0 if rules.meal_paid else rules.meal_minutes
        overtime = max(0, work - rules.regular_minutes)
        if overtime > rules.max_overtime or leg.arrival + delay > self._last_arrival:
            return []
        away = leg.destination != self._home
        return [Arc(END, rules.cost_overtime_minute * overtime + rules.cost_overnight * away)]

    def _change(self, number: int, delay: int, record: _Record) -> list[Arc]:
        """Close connections get an arc each. The later ones share the city's waiting line."""
        rules, leg, arcs = self.rules, self.legs[number], []
        cost, arrival = 0 if leg.is_last else rules.cost_change, leg.arrival + delay
        ready = arrival + rules.min_connection
        rested = max(ready, arrival + self._long_pause)
        for other in self._departures(leg.destination, ready - (0 if delay else rules.max_hold), rested):
            if leg.is_last or other != number + 1:
                departure = self.legs[other].departure
                held = record._replace(hold=max(0, ready - departure))
                boardings = self._board(other, held, max(0, departure - arrival), cost)
                arcs += [arc._replace(hold=held.hold) for arc in boardings]
        if onward := self._waiting(leg.destination, self._place(leg.destination, rested), record):
            arcs.append(onward._replace(cost=onward.cost + cost))
        return arcs

    def _waiting(self, city: str, place: int, record: _Record) -> Arc | None:
        line = self._boardable[city]
        if place == len(line) or self.legs[line[place]].departure >= self._last_arrival:
            return None
        key = city, place, record
        if key not in self._seen:
            arcs = self._board(line[place], record, self._long_pause, 0)
            later = self._waiting(city, place + 1, record)
            self._seen[key] = self._node([*arcs, later] if later else arcs)
        return self._seen[key]

"""Tries drivers on the legs that a plan leaves uncovered, with every other duty left as it is."""

import copy
from collections import ChainMap, defaultdict
from collections.abc import (
    Callable,
    Collection,
    Container,
    Iterable,
    Iterator,
    Mapping,
    MutableMapping,
    Sequence,
)
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from relay_planner.checking.duty import all_violations, best_ending
from relay_planner.checking.report import Crew, Timeline
from relay_planner.model.conditions import Conditions
from relay_planner.rules.breaks import longest_stint
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.connections import hold_for
from relay_planner.rules.daily_driving import most_driving
from relay_planner.rules.duty import Step
from relay_planner.rules.span import duty_end, span_of
from relay_planner.rules.violations import Breach
from relay_planner.rules.work import longest_span
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver


class Candidate(NamedTuple):
    """A driver, and the duty that he has so far."""

    driver: Driver
    steps: Sequence[Step] = ()


class Turn(NamedTuple):
    """A crew, by seat, and the legs of a trip that it works."""

    crew: list[Candidate]
    legs: list[Leg]


#: The drivers who could be hired for a leg that leaves a city. They have no ids.
Newcomers = Callable[[str], Iterable[Driver]]


def roles_on(rules: Rules, legs: Sequence[Leg], seat: int = 0) -> list[tuple[Leg, Role]]:
    """For the driver who begins at the wheel (seat 0) or beside it (1). Two swap short of any limit."""
    most = min(longest_stint(rules), most_driving(rules), sum(leg.minutes for leg in legs) / 2)
    roles, at_wheel, driven = [], 0, 0
    for leg in legs:
        if leg.crew == 2 and driven and driven + leg.minutes > most:
            at_wheel, driven = 1 - at_wheel, 0
        driven += leg.minutes
        roles.append((leg, Role.DRIVE if at_wheel == seat else Role.SECOND))
    return roles


def breaches(
    conditions: Conditions, driver: Driver, steps: Sequence[Step], delays: Mapping[LegKey, int]
) -> set[Breach]:
    """The rules that one duty breaks by itself, with its best ending."""
    duty = best_ending(conditions, driver, steps, delays)
    return {violation.rule for violation in all_violations(conditions.rules_of(driver), duty)}


def breaches_alone(
    conditions: Conditions, legs: Sequence[Leg], delay: int, contract: str = ""
) -> set[Breach]:
    """What stops even a rested crew, with nothing else to do, from working these legs of one trip."""
    anybody = Driver(
        "", legs[-1].destination, starts_at=legs[0].origin, contract=contract, skills=(*legs[0].needs,)
    )
    rules, delays = conditions.rules_of(anybody), {leg.key: delay for leg in legs}
    duties = (conditions.extended(anybody, (), roles_on(rules, legs, seat)) for seat in range(legs[0].crew))
    return {breach for steps in duties for breach in breaches(conditions, anybody, steps, delays)}


class Insertions:
    def __init__(
        self, conditions: Conditions, crews: Mapping[LegKey, Crew], timelines: Sequence[Timeline]
    ) -> None:
        problem, self.conditions, self.crews = conditions.problem, conditions, crews
        self.delays: MutableMapping[LegKey, int] = {key: crew.delay for key, crew in crews.items()}
        working = {timeline.driver.id for timeline in timelines}
        #: Drivers whose pins leave them no room: a whole duty, or legs that they are not on yet.
        self.pinned = {pin.driver for pin in problem.pins if pin.whole or pin.driver not in working}
        #: By the city where they start the day.
        self.idle: dict[str, list[Driver]] = defaultdict(list)
        self.busy: dict[str, list[Driver]] = defaultdict(list)
        for driver in problem.drivers:
            (self.busy if driver.id in working else self.idle)[driver.start_city].append(driver)
        self._ending: dict[str, list[Timeline]] = defaultdict(list)
        for timeline in timelines:
            self._ending[timeline.facts.steps[-1].leg.destination].append(timeline)
        #: Idle drivers who differ only in name have one answer.
        self._alike: dict[str, Driver] = {}
        self._known: dict[tuple[Driver, Leg, Leg, int], set[Breach]] = {}

    def under(self, conditions: Conditions, delays: dict[LegKey, int]) -> "Insertions":
        """The same drivers and duties after a change to the cities, or to legs that nobody is on."""
        changed = copy.copy(self)
        changed.conditions, changed.delays, changed._known = conditions, ChainMap(delays, self.delays), {}
        return changed

    def near(self, city: str) -> list[str]:
        """The city, and then those from which a transfer leads to it, the nearest first."""
        conditions = self.conditions
        others = conditions.transfers_from(city) if conditions.has_transfers else ()
        ways = filter(None, (conditions.transfer(other, city) for other in others))
        return [city, *(way.origin for way in sorted(ways, key=lambda way: way.minutes))]

    def with_legs(self, candidate: Candidate, legs: Sequence[Leg], seat: int = 0) -> list[Step]:
        return self.conditions.extended(*candidate, roles_on(self.conditions.rules, legs, seat))

    def breaches(self, candidate: Candidate, legs: Sequence[Leg], seat: int = 0) -> set[Breach]:
        """What stops him from going on with these legs of one trip. No coach is held for him."""
        driver, steps = candidate
        if steps and legs[0].crew == 1:
            # Most of those who end a duty in a busy city began it far too early, which is quick to see.
            rules = self.conditions.rules_of(driver)
            span = span_of(rules, legs[-1].arrival - steps[0].leg.departure)
            if span > longest_span(rules):
                return {Breach.MAX_SPAN if span > (rules.max_span or span) else Breach.MAX_OVERTIME}
        if steps or not driver.id:
            return self._breaches(candidate, legs, seat)
        if driver.id not in self._alike:
            self._alike[driver.id] = replace(driver, id="", name="")
        if (key := (self._alike[driver.id], legs[0], legs[-1], seat)) not in self._known:
            self._known[key] = self._breaches(candidate, legs, seat)
        return set(self._known[key])

    def _breaches(self, candidate: Candidate, legs: Sequence[Leg], seat: int) -> set[Breach]:
        longer = self.with_legs(candidate, legs, seat)
        if hold_for(self.conditions.rules, longer[len(candidate.steps)]):
            return {Breach.MAX_HOLD}
        return breaches(self.conditions, candidate.driver, longer, self.delays)

    def arrived(self, leg: Leg) -> Iterator[Timeline]:
        """The duties whose last leg ends in its city before it leaves."""
        due = leg.departure + self.delays.get(leg.key, 0)
        for timeline in self._ending[leg.origin]:
            if (last := timeline.facts.steps[-1].leg).arrival + self.delays[last.key] <= due:
                yield timeline

    def candidates(self, legs: Sequence[Leg]) -> Iterator[Candidate]:
        """City by city, from the nearest: first those who end a duty there, and then those who have none."""
        for city in self.near(legs[0].origin):
            # Only a sieve, to spare the checker most of those who end there.
            for duty in self.arrived(replace(legs[0], origin=city)):
                if duty_end(duty.rules, legs[-1].arrival) - duty.start <= longest_span(
                    duty.rules, legs[0].crew
                ):
                    yield Candidate(duty.driver, duty.facts.steps)
            yield from map(Candidate, self.idle[city])

    def crew_for(
        self, legs: Sequence[Leg], taken: Container[str] = (), spare: Newcomers = lambda city: ()
    ) -> list[Candidate] | None:
        """One driver for each seat who could work these legs of one trip. The `spare` are tried last."""
        crew: list[Candidate] = []
        for seat in range(legs[0].crew):
            for candidate in chain(self.candidates(legs), map(Candidate, spare(legs[0].origin))):
                name = candidate.driver.id
                is_open = name not in self.pinned and name not in taken
                is_new = not name or all(name != other.driver.id for other in crew)
                if is_open and is_new and not self.breaches(candidate, legs, seat):
                    crew.append(candidate)
                    break
            else:
                return None
        return crew

    def relay_crews(
        self,
        stretches: Sequence[Sequence[Leg]],
        taken: Collection[str] = (),
        spare: Newcomers = lambda city: (),
    ) -> list[Turn]:
        """Crews that take a trip's stretches in turn, to its end or else as far as any were found to get."""
        all_rules = (self.conditions.rules, *self.conditions.all_rules)
        longest = max(longest_span(rules, stretches[0][0].crew) for rules in all_rules)
        reached: dict[int, list[Turn]] = {0: []}

        def go_on(first: int) -> None:
            busy = {*taken, *(c.driver.id for crew, _ in reached[first] for c in crew if c.driver.id)}
            for last in range(len(stretches), first, -1):
                legs = [leg for stretch in stretches[first:last] for leg in stretch]
                if (
                    len(stretches) in reached
                    or last in reached
                    or legs[-1].arrival - legs[0].departure > longest
                ):
                    continue
                if crew := self.crew_for(legs, busy, spare):
                    reached[last] = [*reached[first], Turn(crew, legs)]
                    go_on(last)

        go_on(0)
        return reached[max(reached)]

"""Tries drivers on the legs that a plan leaves uncovered, with every other duty left as it is."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence

from relay_planner.checking.duty import duty_violations, measure_duty, overnight_violations
from relay_planner.checking.report import Crew, Timeline
from relay_planner.checking.steps import steps_of
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.connections import hold_for
from relay_planner.rules.duty import Step
from relay_planner.rules.span import duty_end
from relay_planner.rules.violations import Breach
from relay_planner.rules.work import longest_span
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver

#: A driver, and the duty that he has so far.
Candidate = tuple[Driver, Sequence[Step]]


def driving_on(steps: Sequence[Step], legs: Sequence[Leg]) -> list[Step]:
    longer = list(steps)
    for leg in legs:
        longer.append(Step(leg, Role.DRIVE, longer[-1].leg if longer else None))
    return longer


def breaches(
    rules: Rules, driver: Driver, steps: Sequence[Step], delays: Mapping[LegKey, int], closed: Container[str]
) -> set[Breach]:
    """The rules that one duty breaks by itself."""
    duty = measure_duty(rules, driver, steps, delays, closed)
    found = (*duty_violations(rules, duty), *overnight_violations(rules, driver, duty.end_city))
    return {violation.rule for violation in found}


def breaches_alone(rules: Rules, legs: Sequence[Leg], delay: int) -> set[Breach]:
    """What stops even a rested driver, with nothing else to do, from driving these legs of one trip."""
    anybody = Driver("", legs[-1].destination, starts_at=legs[0].origin)
    return breaches(rules, anybody, driving_on((), legs), {leg.key: delay for leg in legs}, ())


class Insertions:
    def __init__(self, problem: Problem, crews: Mapping[LegKey, Crew], timelines: Sequence[Timeline]) -> None:
        self.rules, self.crews = problem.rules, crews
        self.closed = problem.closed_cities
        self.delays = {key: crew.delay for key, crew in crews.items()}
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
            self._ending[timeline.end_city].append(timeline)

    def breaches(self, driver: Driver, steps: Sequence[Step], legs: Sequence[Leg]) -> set[Breach]:
        """What stops him from driving `legs` after `steps`. No coach is held for him."""
        longer = driving_on(steps, legs)
        if hold_for(self.rules, longer[len(steps)]):
            return {Breach.MAX_HOLD}
        return breaches(self.rules, driver, longer, self.delays, self.closed)

    def takers(self, legs: Sequence[Leg], taken: Container[str] = ()) -> Iterator[Candidate]:
        """Who could drive these legs of one trip: first those who end a duty there, then those with none."""
        city, rules = legs[0].origin, self.rules
        latest_end = duty_end(rules, legs[0].departure + self.delays[legs[0].key])
        earliest_start = duty_end(rules, legs[-1].arrival) - longest_span(rules)
        # Only a sieve, to spare the checker most of those who end there.
        near = (
            (timeline.driver, steps_of(timeline))
            for timeline in self._ending[city]
            if earliest_start <= timeline.start and timeline.end <= latest_end
        )
        for candidates in (near, ((driver, list[Step]()) for driver in self.idle[city])):
            for driver, steps in candidates:
                is_open = driver.id not in self.pinned and driver.id not in taken
                if is_open and not self.breaches(driver, steps, legs):
                    yield driver, steps

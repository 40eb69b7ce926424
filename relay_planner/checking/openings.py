"""Tries drivers on the legs that a plan leaves uncovered, with every other duty left as it is."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence

from relay_planner.checking.duty import judge_duty, may_board, may_leave
from relay_planner.checking.history import nights_violations
from relay_planner.checking.report import Breach, Crew, Overnight, Timeline, Violation
from relay_planner.checking.steps import LegKey, Step, steps_of
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver

#: A driver, and the duty that he has so far.
Candidate = tuple[Driver, Sequence[Step]]


def stretch_at(legs: Sequence[Leg], position: int, closed: Container[str]) -> Sequence[Leg]:
    """The legs around one that nobody can join or leave between."""
    first = last = position
    while not may_board(legs[first], closed):
        first -= 1
    while not may_leave(legs[last], closed):
        last += 1
    return legs[first : last + 1]


def driving_on(steps: Sequence[Step], legs: Sequence[Leg]) -> list[Step]:
    longer = list(steps)
    for leg in legs:
        longer.append(Step(leg, Role.DRIVE, longer[-1].leg if longer else None))
    return longer


def breaches(
    rules: Rules, driver: Driver, steps: Sequence[Step], delays: Mapping[LegKey, int], closed: Container[str]
) -> set[Breach]:
    """The rules that one duty breaks by itself."""
    found: list[Violation] = []
    timeline = judge_duty(rules, driver, steps, delays, closed, found)
    if timeline.overnight:
        found += nights_violations(rules, [Overnight(driver, timeline.end_city, timeline.end)])
    return {violation.rule for violation in found}


def breaches_alone(rules: Rules, legs: Sequence[Leg], delay: int) -> set[Breach]:
    """What stops even a rested driver, with nothing else to do, from driving these legs of one trip."""
    anybody = Driver("", legs[-1].destination, starts_at=legs[0].origin)
    return breaches(rules, anybody, driving_on((), legs), {leg.key: delay for leg in legs}, ())


class Openings:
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
        left = longer[len(steps)].changed_from
        if left and left.arrival + self.rules.min_connection > legs[0].departure:
            return {Breach.MAX_HOLD}
        return breaches(self.rules, driver, longer, self.delays, self.closed)

    def takers(self, legs: Sequence[Leg], taken: Container[str] = ()) -> Iterator[Candidate]:
        """Who could drive these legs of one trip: first those who end a duty there, then those with none."""
        city, rules = legs[0].origin, self.rules
        longest = rules.max_work + rules.meal_minutes
        # Only a sieve, to spare the checker most of those who end there.
        near = (
            (timeline.driver, steps_of(timeline))
            for timeline in self._ending[city]
            if timeline.end - rules.sign_off <= legs[0].departure + self.delays[legs[0].key]
            and legs[-1].arrival + rules.sign_off - timeline.start <= longest
        )
        for candidates in (near, ((driver, list[Step]()) for driver in self.idle[city])):
            for driver, steps in candidates:
                is_open = driver.id not in self.pinned and driver.id not in taken
                if is_open and not self.breaches(driver, steps, legs):
                    yield driver, steps

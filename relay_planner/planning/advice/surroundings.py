"""Narrows a large day to the duties around a change, by pinning all the others."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from relay_planner.model.problem import Problem
from relay_planner.planning.advice.changes import MoveDriver, ShiftTrip
from relay_planner.planning.advice.ideas import Idea
from relay_planner.solver.result import Result
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Pin, Plan

#: About so many legs are planned again, which is few enough to prove the best way quickly.
MOST_LEGS = 100
#: Two drivers who are in one city within this many minutes could well trade work there.
_MEETING = 180


def _calls(legs: Sequence[Leg]) -> Iterator[tuple[str, int]]:
    for leg in legs:
        yield leg.origin, leg.departure
        yield leg.destination, leg.arrival


def drivers_around(result: Result, idea: Idea) -> set[str]:
    """Those whom the change touches, and then those who meet them most."""
    report, change = result.report, idea.change
    duties = {t.driver.id: [s.leg for s in t.segments if s.leg] for t in report.timelines}
    touched = [report.crews[leg.key] for leg in idea.legs]
    if isinstance(change, ShiftTrip):
        touched += [crew for crew in report.crews.values() if crew.leg.trip == change.trip]
    chosen = {driver for crew in touched for driver in crew.aboard}
    if isinstance(change, MoveDriver) and change.driver in duties:
        chosen.add(change.driver)
    visits: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for driver, legs in duties.items():
        for city, time in _calls(legs):
            visits[city].append((time, driver))
    nearness: dict[str, float] = defaultdict(float)

    def meet(legs: Sequence[Leg], weight: float) -> None:
        for city, time in _calls(legs):
            for then, driver in visits[city]:
                nearness[driver] += weight * _MEETING / (_MEETING + abs(time - then)) / len(visits[city])

    meet(idea.legs, 2)
    for driver in sorted(chosen):
        meet(duties[driver], 1)
    room = MOST_LEGS - sum(len(duties[driver]) for driver in chosen)
    while room > 0 and (others := [driver for driver in nearness if driver not in chosen]):
        chosen.add(driver := max(others, key=nearness.__getitem__))
        meet(duties[driver], 0.3)
        room -= len(duties[driver])
    return chosen


def pinned_except(problem: Problem, plan: Plan, free: Container[str]) -> Problem:
    """The plan must keep the problem's own pins, which stay for the free drivers."""
    pins = {
        d.driver: Pin(d.driver, d.legs, whole=True) for d in plan.duties if d.legs and d.driver not in free
    }
    return replace(problem, pins=(*(pin for pin in problem.pins if pin.driver not in pins), *pins.values()))

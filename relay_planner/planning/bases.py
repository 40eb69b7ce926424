"""Chooses bases one after another, each where a sized crew gains most from it.

This is greedy facility location. Every figure is that of a checked plan, but the choice is not proven best.
"""

import threading
import time
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from relay_planner.checking.checker import check
from relay_planner.checking.report import Report
from relay_planner.language import tr, tr_count
from relay_planner.model.conditions import Conditions
from relay_planner.model.problem import Problem
from relay_planner.planning.crew_size import possible_homes, size_crew
from relay_planner.reporting.summary import format_cost
from relay_planner.rules.costs import overnight_price
from relay_planner.rules.relay_cities import may_board
from relay_planner.solver.result import Result
from relay_planner.solver.supervisor import one_process
from relay_planner.values.faults import Fault, InputError, unknown
from relay_planner.values.plan import Plan

DEFAULT_COUNT, DEFAULT_SECONDS = 8, 120.0
#: For each base, so many of the likeliest cities are solved for, each to this gap.
_TRIED, _GAP = 3, 0.01
#: With less time than this for each solve, fewer cities are tried.
_LEAST_SECONDS = 3.0


@dataclass(frozen=True, slots=True, kw_only=True)
class BaseChoice:
    """One more base, and the plan with it and all those before it."""

    city: str
    #: Its problem has these bases and no others, and the drivers that the plan needs.
    result: Result
    #: Against the plan without it. The saving is below 0 where the further legs cost more.
    more_legs: int
    saving: float

    def effect(self) -> str:
        if self.more_legs:
            return tr_count("Covers {count:,} more leg.", "Covers {count:,} more legs.", self.more_legs)
        return tr("Saves {cost}.", cost=format_cost(self.saving)) if self.saving else tr("No gain was found.")


def with_bases(problem: Problem, bases: Collection[str]) -> Problem:
    return replace(problem, cities=tuple(replace(city, base=city.name in bases) for city in problem.cities))


def best_bases(
    problem: Problem,
    count: int = DEFAULT_COUNT,
    *,
    among: Collection[str] | None = None,
    time_limit: float = DEFAULT_SECONDS,
    threads: int | None = None,
    solver: str = "auto",
    on_progress: Callable[[list[BaseChoice]], None] | None = None,
    stop: threading.Event | None = None,
) -> list[BaseChoice]:
    """Up to `count` bases in order, as if the company had no drivers and no bases yet.

    `among` names the cities to choose from. `on_progress` gets the list each time that it grows.
    Raises what `solve` raises.
    """
    deadline = time.monotonic() + time_limit
    problem = replace(with_bases(problem, ()), drivers=(), pins=())
    cities, names = possible_homes(problem), [city.name for city in problem.cities]
    faults = [Fault("", unknown(tr("city"), name, names)) for name in among or () if name not in names]
    if count < 1:
        faults.append(Fault("", tr("the number of bases must be 1 or more, not {count}", count=count)))
    if not time_limit > 0:
        faults.append(Fault("", tr("the time limit must be above 0")))
    if faults:
        raise InputError(faults)
    cities = [city for city in cities if among is None or city in among]
    count = min(count, len(cities))
    chosen: list[BaseChoice] = []
    last = Result(problem=problem, plan=Plan(), report=check(problem, Plan()))
    with one_process():
        while len(chosen) < count and (left := deadline - time.monotonic()) > 0:
            bases, share = [choice.city for choice in chosen], left / (count - len(chosen))
            likeliest = _ranked(last.report, [city for city in cities if city not in bases])
            tried = likeliest[: max(1, min(_TRIED, int(share / _LEAST_SECONDS)))]
            limits = {"time_limit": share / len(tried), "gap": _GAP, "threads": threads, "solver": solver}
            results = dict(_sized(problem, bases, tried, limits, stop))
            if stop and stop.is_set():
                break
            chosen.append(_choice(last, bases, results))
            last = chosen[-1].result
            if on_progress:
                on_progress(list(chosen))
    return chosen


def _sized(
    problem: Problem,
    bases: Sequence[str],
    tried: Sequence[str],
    limits: dict[str, Any],
    stop: threading.Event | None,
) -> Iterator[tuple[str, Result]]:
    for city in tried:
        if not (stop and stop.is_set()):
            yield city, size_crew(with_bases(problem, [*bases, city]), **limits, stop=stop)


def _rank(result: Result) -> tuple[int, float]:
    return len(result.report.uncovered), result.cost


def _choice(last: Result, bases: Sequence[str], results: dict[str, Result]) -> BaseChoice:
    city = min(results, key=lambda city: _rank(results[city]))
    result = results[city]
    if _rank(result) > _rank(last):
        # A short solve fell behind the plan without this base, which is still there to be had.
        problem = with_bases(last.problem, [*bases, city])
        result = Result(problem=problem, plan=last.plan, report=check(problem, last.plan))
    more_legs = len(last.report.uncovered) - len(result.report.uncovered)
    return BaseChoice(city=city, result=result, more_legs=more_legs, saving=round(last.cost - result.cost, 6))


def _ranked(report: Report, cities: Sequence[str]) -> list[str]:
    """By the uncovered legs that drivers from each could begin, and then by the nights spent there."""
    conditions, legs, nights = Conditions(report.problem), Counter[str](), Counter[str]()
    for stretch in report.uncovered_stretches:
        legs[stretch.legs[0].origin] += len(stretch.legs)
        legs.update(leg.origin for leg in stretch.legs[1:] if may_board(leg, conditions.closed))
    nights.update(night.city for night in report.overnights)

    def promise(home: str) -> tuple[int, float]:
        near = (count for city, count in legs.items() if conditions.reaches(home, city))
        return sum(near), nights[home] * overnight_price(conditions.rules, conditions.city(home))

    return sorted(cities, key=promise, reverse=True)

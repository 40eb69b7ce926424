"""Finds the changes that would save most, and confirms each by a solve.

A change is credited only with what the unchanged problem is *proven* unable to reach, with the same duties
free. So a better search of the same problem is never passed off as a saving.
"""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from relay_planner.checking.checker import check
from relay_planner.model.faults import InputError
from relay_planner.model.problem import Problem
from relay_planner.planning.advice.changes import Change, ShiftTrip
from relay_planner.planning.advice.ideas import Idea, find_ideas
from relay_planner.planning.advice.surroundings import MOST_LEGS, drivers_around, pinned_except
from relay_planner.solver.options import Options
from relay_planner.solver.result import COST_TOLERANCE, Result, Status
from relay_planner.solver.supervisor import solve
from relay_planner.summary import count, format_cost

DEFAULT_SECONDS = 60.0
#: Parts of the time limit: for a plan to start from, for the prices, and for any one confirming solve.
_FIRST_PLAN_SHARE, _PRICES_SHARE, _SOLVE_SHARE = 0.3, 0.2, 0.1
#: A solve with less time than this finds nothing.
_LEAST_SECONDS = 2.0
#: A smaller saving, as a part of a driver's pay, is not worth a change.
_TRIFLE = 0.01


@dataclass(frozen=True, slots=True)
class Suggestion:
    change: Change
    #: The changed problem and its checked plan.
    result: Result
    more_legs: int
    #: Covering more legs usually costs more, which makes this negative.
    saving: float
    #: The trip that moves, or one that the change is meant to serve.
    trip: str

    def effect(self) -> str:
        amount = format_cost(abs(self.saving))
        if not self.more_legs:
            return f"Saves {amount}."
        legs = count(self.more_legs, "more leg")
        return (
            f"Covers {legs} and saves {amount}." if self.saving >= 0 else f"Covers {legs}, for {amount} more."
        )


@dataclass(frozen=True, slots=True)
class Advice:
    """How far the search has got. `before` is the plan that it compares with, once there is one."""

    before: Result | None = None
    #: The best first.
    suggestions: tuple[Suggestion, ...] = ()
    tried: int = 0
    #: How many are worth trying. None until the prices are known.
    ideas: int | None = None

    def summary(self) -> str:
        if self.ideas is None:
            return "The search ended before any change could be tried."
        if not self.ideas:
            return "The solver's prices point to no change that would save."
        ideas = count(self.ideas, "promising change")
        return f"Tried {self.tried:,} of {ideas}; {len(self.suggestions):,} confirmed."


def suggest(
    problem: Problem,
    start: Result | None = None,
    *,
    time_limit: float = DEFAULT_SECONDS,
    threads: int | None = None,
    solver: str = "auto",
    on_progress: Callable[[Advice], None] = lambda advice: None,
    stop: threading.Event | None = None,
) -> Advice:
    """`start` is a plan of this problem, if there is one. The errors are those of `solve`."""
    Options(time_limit=time_limit, threads=1 if threads is None else threads, solver=solver)
    search = _Search(time_limit, threads, solver, stop or threading.Event())
    advice = Advice(before := search.plan_to_compare(problem, start))
    on_progress(advice)
    if search.is_over:
        return advice
    ideas = search.ideas(before) if problem.trips else []
    if ideas is None:
        return advice
    on_progress(advice := replace(advice, ideas=len(ideas)))
    for idea in ideas:
        if search.is_over:
            break
        found = [*advice.suggestions, *filter(None, [search.confirm(before, idea)])]
        found.sort(key=lambda suggestion: (-suggestion.more_legs, -suggestion.saving))
        on_progress(advice := replace(advice, suggestions=tuple(found), tried=advice.tried + 1))
    return advice


def gain(unchanged: Result, changed: Result) -> tuple[int, float] | None:
    """The legs and the cost by which `changed` beats every plan that `unchanged` has bounded, if it does."""
    uncovered = len(changed.report.uncovered)
    if uncovered < unchanged.uncovered_bound:
        return unchanged.uncovered_bound - uncovered, round(unchanged.cost - changed.cost, 6)
    if uncovered > len(unchanged.report.uncovered) or unchanged.lower_bound is None:
        return None
    saving = round(unchanged.lower_bound - changed.cost, 6)
    return (0, saving) if saving > max(COST_TOLERANCE, _TRIFLE * changed.problem.rules.cost_driver) else None


def _rank(result: Result) -> tuple[int, float]:
    return len(result.report.uncovered), result.cost


def _is_small(result: Result) -> bool:
    return result.report.totals.legs <= MOST_LEGS


class _Search:
    def __init__(self, time_limit: float, threads: int | None, solver: str, stop: threading.Event) -> None:
        self._limit, self._threads, self._solver, self._stop = time_limit, threads, solver, stop
        self._deadline = time.monotonic() + time_limit

    @property
    def is_over(self) -> bool:
        return self._stop.is_set() or time.monotonic() >= self._deadline

    def plan_to_compare(self, problem: Problem, start: Result | None) -> Result:
        """A small day is compared as a whole, which needs a bound on the whole."""
        start = start if start and start.report.legal and start.plan.duties else None
        if start and (start.status is Status.OPTIMAL or not _is_small(start)):
            return start
        solved = self._solve(problem, _FIRST_PLAN_SHARE)
        return start if start and _rank(start) < _rank(solved) else solved

    def ideas(self, before: Result) -> list[Idea] | None:
        # Pricing a large day has steps that cannot be cut short, so it is ended from outside.
        ended = _Over(self)
        ideas = find_ideas(before, _PRICES_SHARE * min(self._limit, 10 * DEFAULT_SECONDS), ended)
        return None if ended.is_set() else ideas

    def confirm(self, before: Result, idea: Idea) -> Suggestion | None:
        problem, is_whole = before.problem, _is_small(before)
        narrow = problem if is_whole else pinned_except(problem, before.plan, drivers_around(before, idea))
        try:
            after = self._solve(idea.change.apply(narrow), _SOLVE_SHARE)
            if _rank(after) >= _rank(before) or self._stop.is_set():
                return None
            is_bounded = is_whole and before.lower_bound is not None
            unchanged = before if is_bounded else self._solve(narrow, _SOLVE_SHARE)
        except InputError:
            # The change contradicts a pin.
            return None
        if not (gained := gain(unchanged, after)):
            return None
        if not is_whole:
            # Bounds that were proven under the extra pins do not hold without them.
            changed = idea.change.apply(problem)
            after = Result(problem=changed, plan=after.plan, report=check(changed, after.plan))
        trip = idea.change.trip if isinstance(idea.change, ShiftTrip) else idea.legs[0].trip
        return Suggestion(idea.change, after, *gained, trip) if after.report.legal else None

    def _solve(self, problem: Problem, share: float) -> Result:
        left = max(0.0, self._deadline - time.monotonic())
        seconds = min(left, max(_LEAST_SECONDS, share * self._limit))
        return solve(problem, time_limit=seconds, threads=self._threads, solver=self._solver, stop=self._stop)


class _Over(threading.Event):
    """Set once the search is stopped or out of time."""

    def __init__(self, search: _Search) -> None:
        super().__init__()
        self._search = search

    def is_set(self) -> bool:
        return self._search.is_over

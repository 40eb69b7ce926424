"""Finds the changes that would save most: ranks them by the solver's prices, and confirms each by a solve."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from relay_planner.checking.checker import check
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.planning.advice.changes import Change, ShiftTrip
from relay_planner.planning.advice.confirming import Confirmed, confirm_some, is_small, rank
from relay_planner.planning.advice.ideas import Idea, find_ideas
from relay_planner.reporting.summary import format_cost
from relay_planner.solver.calls import call
from relay_planner.solver.options import Options
from relay_planner.solver.result import Result, Status
from relay_planner.solver.supervisor import cores, solve
from relay_planner.values.faults import InputError

DEFAULT_SECONDS = 60.0
#: Parts of the time limit: for a plan to start from, for the prices, and for any one confirming solve.
_FIRST_PLAN_SHARE, _PRICES_SHARE, _SOLVE_SHARE = 0.3, 0.15, 0.1
#: A solve with less time than this finds nothing.
_LEAST_SECONDS = 2.0
#: Verdicts come back in batches, which grow from the first of these lengths to the second.
_FIRST_BATCH_SECONDS, _LONGEST_BATCH_SECONDS = 2.0, 10.0
#: How long after the time limit the last batch has to come back.
_GRACE_SECONDS = 1.0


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
            return tr("Saves {amount}.", amount=amount)
        if self.saving >= 0:
            return tr_count(
                "Covers {count:,} more leg and saves {amount}.",
                "Covers {count:,} more legs and saves {amount}.",
                self.more_legs,
                amount=amount,
            )
        return tr_count(
            "Covers {count:,} more leg, for {amount} more.",
            "Covers {count:,} more legs, for {amount} more.",
            self.more_legs,
            amount=amount,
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
            return tr("The search ended before any change could be tried.")
        if not self.ideas:
            return tr("The solver's prices point to no change that would save.")
        return tr_count(
            "Tried {tried:,} of {count:,} promising change; {confirmed:,} confirmed.",
            "Tried {tried:,} of {count:,} promising changes; {confirmed:,} confirmed.",
            self.ideas,
            tried=self.tried,
            confirmed=len(self.suggestions),
        )


def suggest(
    problem: Problem,
    start: Result | None = None,
    *,
    now: int | None = None,
    time_limit: float = DEFAULT_SECONDS,
    threads: int | None = None,
    solver: str = "auto",
    on_progress: Callable[[Advice], None] = lambda advice: None,
    stop: threading.Event | None = None,
) -> Advice:
    """`start` is a plan of this problem, if there is one. The errors are those of `solve`.

    `now` is the minute that a day under way has reached. What `start` has done until then stays.
    """
    threads = cores() if threads is None else threads
    options = Options(time_limit=time_limit, threads=threads, solver=solver)
    options = replace(options, time_limit=max(_LEAST_SECONDS, _SOLVE_SHARE * time_limit))
    deadline = time.time() + time_limit
    ended = _Ending(stop or threading.Event(), deadline + _GRACE_SECONDS)

    def is_over() -> bool:
        return ended.is_set() or time.time() >= deadline

    before = start if start and start.report.legal and start.plan.duties else None
    if before is None and now is not None:
        raise InputError(
            tr("The day is under way, so suggestions need a plan that is up to date and breaks no rule.")
        )
    # A small day is compared as a whole, which needs a bound on the whole.
    if before is None or (now is None and is_small(before) and before.status is not Status.OPTIMAL):
        seconds = min(time_limit, max(_LEAST_SECONDS, _FIRST_PLAN_SHARE * time_limit))
        solved = solve(problem, time_limit=seconds, threads=threads, solver=solver, stop=stop)
        before = before if before and rank(before) < rank(solved) else solved
    on_progress(advice := Advice(before))
    if is_over() or not before.report.legal:
        return advice
    ideas = find_ideas(before, _PRICES_SHARE * time_limit, ended, now) if problem.trips else []
    if ended.is_set():
        return advice
    on_progress(advice := replace(advice, ideas=len(ideas)))
    seconds = _FIRST_BATCH_SECONDS
    while (waiting := ideas[advice.tried :]) and not is_over():
        verdicts = call(confirm_some, before, waiting, options, seconds, deadline, now, stop=ended) or []
        new = (_checked(before, idea, v) for idea, v in zip(waiting, verdicts, strict=False) if v)
        found = [*advice.suggestions, *(each for each in new if each.result.report.legal)]
        found.sort(key=lambda suggestion: (-suggestion.more_legs, -suggestion.saving))
        on_progress(advice := replace(advice, suggestions=tuple(found), tried=advice.tried + len(verdicts)))
        seconds = min(2 * seconds, _LONGEST_BATCH_SECONDS)
    return advice


def _checked(before: Result, idea: Idea, found: Confirmed) -> Suggestion:
    problem = idea.change.apply(before.problem)
    result = Result(
        problem=problem,
        plan=found.plan,
        report=check(problem, found.plan),
        lower_bound=found.lower_bound,
        uncovered_bound=found.uncovered_bound,
    )
    trip = idea.change.trip if isinstance(idea.change, ShiftTrip) else idea.legs[0].trip
    return Suggestion(idea.change, result, found.more_legs, found.saving, trip)


class _Ending(threading.Event):
    """Is set along with `stop`, or at a `time.time()`. Some of the solver's steps cannot be cut short."""

    def __init__(self, stop: threading.Event, when: float) -> None:
        super().__init__()
        self._stop, self._when = stop, when

    def is_set(self) -> bool:
        return self._stop.is_set() or time.time() >= self._when

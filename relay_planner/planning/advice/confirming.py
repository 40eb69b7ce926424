"""Tries ideas by solving. It runs in the solver's process, since starting one costs more than a trial.

A change is credited only with what the unchanged problem is *proven* unable to reach, with the same duties
free. So a better search of the same problem is never passed off as a saving.
"""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from relay_planner.checking.checker import check
from relay_planner.model.problem import Problem
from relay_planner.planning.advice import surroundings
from relay_planner.planning.advice.changes import AddDriver, Change, MoveDriver
from relay_planner.planning.advice.ideas import Idea
from relay_planner.planning.replanning.past import find_past, keeping
from relay_planner.solver.channel import Channel
from relay_planner.solver.engines import run_engine
from relay_planner.solver.options import Options
from relay_planner.solver.result import COST_TOLERANCE, Result
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Plan

#: A smaller saving, as a part of a driver's pay, is not worth a change.
_TRIFLE = 0.01


@dataclass(frozen=True, slots=True)
class Confirmed:
    plan: Plan
    more_legs: int
    saving: float
    #: Of the changed problem. Those proven under extra pins or a past do not hold without, and are left out.
    lower_bound: float | None = None
    uncovered_bound: int = 0


def rank(result: Result) -> tuple[int, float]:
    return len(result.report.uncovered), result.cost


def is_small(result: Result) -> bool:
    return result.report.totals.legs <= surroundings.MOST_LEGS


def gain(unchanged: Result, changed: Result) -> tuple[int, float] | None:
    """The legs and the cost by which `changed` beats every plan that `unchanged` has bounded, if it does."""
    uncovered = len(changed.report.uncovered)
    if uncovered < unchanged.uncovered_bound:
        return unchanged.uncovered_bound - uncovered, round(unchanged.cost - changed.cost, 6)
    if uncovered > len(unchanged.report.uncovered) or unchanged.lower_bound is None:
        return None
    saving = round(unchanged.lower_bound - changed.cost, 6)
    return (0, saving) if saving > max(COST_TOLERANCE, _TRIFLE * changed.problem.rules.cost_driver) else None


def confirm_some(
    before: Result, ideas: Sequence[Idea], options: Options, seconds: float, deadline: float, now: int | None
) -> list[Confirmed | None]:
    """The verdicts on the first ideas: at least one, and as many as are begun within about `seconds`.

    Each solve has the options' time limit, and none runs past `deadline`, which is a `time.time()`.
    With `now`, each keeps what happened in `before` until that minute.
    """
    verdicts: dict[Change, Confirmed | None] = {}
    until = min(deadline, time.time() + seconds)
    for idea in ideas:
        change = idea.change
        verdicts[change] = None
        # Where one more driver is no help, neither is one who is taken from elsewhere.
        if not isinstance(change, MoveDriver) or verdicts.get(AddDriver(change.home), True):
            # A change may contradict a pin.
            with suppress(InputError):
                verdicts[change] = _confirm(before, idea, options, deadline, now)
        if time.time() >= until:
            break
    return list(verdicts.values())


def _confirm(
    before: Result, idea: Idea, options: Options, deadline: float, now: int | None
) -> Confirmed | None:
    problem, is_whole = before.problem, is_small(before)
    if not is_whole:
        problem = surroundings.pinned_except(problem, before.plan, surroundings.drivers_around(before, idea))
    changed = idea.change.apply(problem)
    if now is not None:
        past = find_past(before.problem, before.plan, now)
        steering = keeping(past, changed, before.report, check(before.problem, past.plan), now)
        options = replace(options, steering=steering)
    after = _solve(changed, options, deadline)
    if not after.report.legal or rank(after) >= rank(before):
        return None
    is_free = is_whole and now is None
    unchanged = before if is_free and before.lower_bound is not None else _solve(problem, options, deadline)
    if not (gained := gain(unchanged, after)):
        return None
    found = Confirmed(after.plan, *gained)
    if is_free:
        return replace(found, lower_bound=after.lower_bound, uncovered_bound=after.uncovered_bound)
    return found


def _solve(problem: Problem, options: Options, deadline: float) -> Result:
    channel = Channel(min(options.time_limit, deadline - time.time()))
    run_engine(problem, options, channel)
    found = channel.state
    plan = found.plan or Plan()
    report = check(problem, plan)
    bound = found.bound_for(report, is_steered=options.steering is not None)
    return Result(
        problem=problem, plan=plan, report=report, lower_bound=bound, uncovered_bound=found.uncovered_bound
    )

"""Checks a plan that no solve has just given, and says only what is still proven of it."""

from dataclasses import replace

from relay_planner.checking.checker import check
from relay_planner.model.following import Following
from relay_planner.model.problem import Problem
from relay_planner.planning.manual_edits.moves import duties_of, endings_of
from relay_planner.planning.manual_edits.pinning import implies
from relay_planner.reporting.summary import BY_HAND
from relay_planner.solver.result import Result
from relay_planner.values.plan import Plan


def revise(source: Result, problem: Problem, plan: Plan) -> Result:
    """`source` is the result that `plan` descends from, through any number of edits.

    Its bounds hold while the problem is the same but for further pins, since those only rule plans out.
    The bound on cost also needs as many legs covered: a plan that drops a leg is cheaper and no better.
    """
    report, solved = check(problem, plan), source.problem
    same = replace(solved, name=problem.name, pins=problem.pins) == problem
    holds = same and implies(problem.pins, solved.pins)
    if (duties_of(plan), endings_of(plan)) == (duties_of(source.plan), endings_of(source.plan)):
        if holds:
            return replace(source, problem=problem, report=report)
        return Result(problem=problem, plan=plan, report=report, engine=source.engine)
    bounded = holds and report.legal and len(report.uncovered) <= len(source.report.uncovered)
    return Result(
        problem=problem,
        plan=plan,
        report=report,
        lower_bound=source.lower_bound if bounded else None,
        uncovered_bound=source.uncovered_bound if holds else 0,
        engine=BY_HAND,
    )


def recheck(result: Result, problem: Problem) -> Result:
    """The plan under an edited problem, without the trips and drivers that have gone. Nothing is proven."""
    following = Following(result.problem, problem)
    plan = Plan(tuple(filter(None, map(following.duty, result.plan.duties))))
    return Result(problem=problem, plan=plan, report=check(problem, plan), engine=result.engine)

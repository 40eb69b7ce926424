"""A plan as lines of text."""

from collections import Counter
from collections.abc import Iterator

from relay_planner.checking.report import Report
from relay_planner.model.clock import format_clock
from relay_planner.model.problem import Problem
from relay_planner.solver.result import Result, Status, StoppedBy
from relay_planner.summary import cost_lines, count, format_cost, has_bound, headline, verdict

#: A day with no drivers has thousands, and the plan file lists them all.
_MOST_UNCOVERED = 20
_ENDINGS = {
    StoppedBy.PROOF: "Finished",
    StoppedBy.GAP: "Reached the gap",
    StoppedBy.TIME: "Reached the time limit",
    StoppedBy.ITERATIONS: "Reached the iteration limit",
    StoppedBy.USER: "Stopped on request",
    None: "Cut short",
}
_SOLVERS = {"highs": "HiGHS", "gurobi": "Gurobi"}


def solve_lines(result: Result) -> Iterator[str]:
    """Nothing here depends on the clock, so that two runs can be compared."""
    yield _title(result.problem, result.report)
    yield f"{verdict(result)}."
    if result.status is Status.FEASIBLE and result.lower_bound and has_bound(result):
        yield f"No plan that covers as many legs costs less than {format_cost(result.lower_bound)}."
    if result.model_objective is not None:
        bound = "" if result.model_bound is None else f", and its bound {format_cost(result.model_bound)}"
        yield f"The dissertation's own objective is {format_cost(result.model_objective)}{bound}."
    yield from _details(result.report)


def check_lines(problem: Problem, report: Report) -> Iterator[str]:
    yield _title(problem, report)
    yield "The plan is legal." if report.legal else "The plan breaks the rules."
    yield from _details(report)


def crew_lines(problem: Problem) -> Iterator[str]:
    homes = Counter(driver.home for driver in problem.drivers)
    yield f"\nA crew of {len(problem.drivers):,}, by home city:"
    yield from (f"{number:>6,}  {home}" for home, number in homes.most_common())


def timing(result: Result) -> str:
    solver = f" on {_SOLVERS.get(result.solver, result.solver)}" if result.solver else ""
    return f"{_ENDINGS[result.stopped_by]} after {result.seconds:.1f} s{solver}."


def _title(problem: Problem, report: Report) -> str:
    size = f"{count(len(problem.trips), 'trip')}, {count(report.totals.legs, 'leg')}"
    return f"{problem.name}: {size}" if problem.name else size


def _details(report: Report) -> Iterator[str]:
    yield headline(report)
    events = (report.relays, "relay"), (report.rides, "ride"), (report.holds, "hold")
    yield " · ".join(count(len(found), noun) for found, noun in events)
    yield ""
    for name, cost in [*((name, cost) for name, cost in cost_lines(report) if cost), ("Total", report.cost)]:
        yield f"  {name:<18}{format_cost(cost):>14}"
    if report.violations:
        yield f"\n{count(len(report.violations), 'violation')}:"
        yield from (f"  {violation}" for violation in report.violations)
    if report.uncovered:
        yield f"\n{count(len(report.uncovered), 'uncovered leg')}:"
        for item in report.uncovered[:_MOST_UNCOVERED]:
            leg = item.leg
            route = (
                f"{leg.origin} {format_clock(leg.departure)} to {leg.destination} {format_clock(leg.arrival)}"
            )
            yield f"  Trip {leg.trip}, {route}. {item.reason}"
        if len(report.uncovered) > _MOST_UNCOVERED:
            yield f"  ... and {len(report.uncovered) - _MOST_UNCOVERED:,} more"

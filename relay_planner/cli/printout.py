"""A plan as lines of text."""

from collections import Counter
from collections.abc import Iterator, Sequence

from relay_planner.checking.report import Report
from relay_planner.language import format_number, marked, tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.reporting.cost_lines import cost_lines
from relay_planner.reporting.summary import describe_uncovered, format_cost, has_bound, headline, verdict
from relay_planner.solver.result import Proven, Result, Status, StoppedBy
from relay_planner.values.leg import Leg

#: A day with no drivers has thousands of uncovered legs, and the files list them all.
_MOST_LISTED = 20
_ENDINGS = {
    StoppedBy.PROOF: marked("Finished"),
    StoppedBy.GAP: marked("Reached the gap"),
    StoppedBy.TIME: marked("Reached the time limit"),
    StoppedBy.ITERATIONS: marked("Reached the iteration limit"),
    StoppedBy.USER: marked("Stopped on request"),
    None: marked("Cut short"),
}
_SOLVERS = {"highs": "HiGHS", "gurobi": "Gurobi"}  # untranslated


def solve_lines(result: Result) -> Iterator[str]:
    """Nothing here depends on the clock, so that two runs can be compared."""
    yield _title(result.problem, result.report)
    yield f"{verdict(result)}."
    yield from bound_lines(result)
    if result.model_objective is not None:
        text = marked("The dissertation's own objective is {cost}, and its bound {bound}.")
        if result.model_bound is None:
            text = marked("The dissertation's own objective is {cost}.")
        yield tr(text, cost=format_cost(result.model_objective), bound=format_cost(result.model_bound or 0))
    yield from _details(result.report)


def bound_lines(result: Proven) -> Iterator[str]:
    if result.status is Status.FEASIBLE and result.lower_bound and has_bound(result):
        yield tr(
            "No plan that covers as many legs costs less than {cost}.", cost=format_cost(result.lower_bound)
        )


def check_lines(problem: Problem, report: Report) -> Iterator[str]:
    yield _title(problem, report)
    yield tr("The plan is legal.") if report.legal else tr("The plan breaks the rules.")
    yield from _details(report)


def crew_lines(problem: Problem) -> Iterator[str]:
    homes = Counter(driver.home for driver in problem.drivers)
    yield "\n" + tr("A crew of {count:,}, by home city:", count=len(problem.drivers))
    yield from (f"{format_number(number):>6}  {home}" for home, number in homes.most_common())


def timing(result: Result | RotationResult) -> str:
    ending, solver = tr(_ENDINGS[result.stopped_by]), _SOLVERS.get(result.solver, result.solver)
    if not solver:
        return tr("{ending} after {seconds:.1f} s.", ending=ending, seconds=result.seconds)
    return tr(
        "{ending} after {seconds:.1f} s on {solver}.", ending=ending, seconds=result.seconds, solver=solver
    )


def violation_lines(report: Report) -> Iterator[str]:
    if report.violations:
        yield "\n" + tr_count("{count:,} violation", "{count:,} violations", len(report.violations)) + ":"
        yield from (f"  {violation}" for violation in report.violations)


def uncovered_heading(report: Report) -> str:
    return "\n" + tr_count("{count:,} uncovered leg", "{count:,} uncovered legs", len(report.uncovered)) + ":"


def uncovered_line(leg: Leg, reason: str) -> str:
    return f"  {describe_uncovered(leg, reason)}"


def first_of(lines: Sequence[str]) -> Iterator[str]:
    """Indented, and then how many are left out."""
    yield from (f"  {line}" for line in lines[:_MOST_LISTED])
    if len(lines) > _MOST_LISTED:
        yield "  " + tr("... and {count:,} more", count=len(lines) - _MOST_LISTED)


def _title(problem: Problem, report: Report) -> str:
    trips = tr_count("{count:,} trip", "{count:,} trips", len(problem.trips))
    size = f"{trips}, " + tr_count("{count:,} leg", "{count:,} legs", report.totals.legs)
    return f"{problem.name}: {size}" if problem.name else size


def _details(report: Report) -> Iterator[str]:
    yield headline(report)
    events = (
        tr_count("{count:,} relay", "{count:,} relays", len(report.relays)),
        tr_count("{count:,} ride", "{count:,} rides", len(report.rides)),
        tr_count("{count:,} hold", "{count:,} holds", len(report.holds)),
    )
    transfers = tr_count("{count:,} transfer", "{count:,} transfers", report.totals.transfers)
    yield " · ".join([*events, *[transfers] * bool(report.totals.transfers)])
    yield ""
    costs = [*((name, cost) for name, cost in cost_lines(report) if cost), (tr("Total"), report.cost)]
    width = max(18, *(len(name) for name, _ in costs))
    for name, cost in costs:
        yield f"  {name:<{width}}{format_cost(cost):>14}"
    yield from violation_lines(report)
    if report.uncovered:
        yield uncovered_heading(report)
        yield from first_of([describe_uncovered(s.whole, s.reason) for s in report.uncovered_stretches])


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) + 2 for column in zip(*rows, strict=True))
    for label, *cells in rows:
        yield f"  {label:<{first}}" + "".join(map(str.rjust, cells, widths))


def listed(heading: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield f"\n{heading}:"
        yield from first_of(lines)

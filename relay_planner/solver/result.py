"""What a solve gives back."""

from collections.abc import Sized
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, Protocol

from relay_planner.checking.report import Report
from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.values.plan import Plan

#: A plan this close to its bound is optimal.
COST_TOLERANCE = 0.01


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    ILLEGAL = "illegal"


class StoppedBy(StrEnum):
    PROOF = "proof"
    GAP = "gap"
    TIME = "time"
    ITERATIONS = "iterations"
    USER = "user"


class Judged(Protocol):
    """The checker's report on a plan, a roster or rotations."""

    @property
    def cost(self) -> float: ...

    @property
    def legal(self) -> bool: ...

    @property
    def uncovered(self) -> Sized: ...


class Proven:
    """What follows from a report and the bounds that go with it."""

    __slots__ = ()
    if TYPE_CHECKING:

        @property
        def report(self) -> Judged: ...

        @property
        def lower_bound(self) -> float | None: ...

        @property
        def uncovered_bound(self) -> int: ...

    @property
    def cost(self) -> float:
        return self.report.cost

    @property
    def gap(self) -> float | None:
        """The most that a better plan could save, as a fraction of the cost."""
        if self.lower_bound is None:
            return None
        return max(0.0, self.cost - self.lower_bound) / self.cost if self.cost else 0.0

    @property
    def covers_most(self) -> bool:
        """Whether it is proven that no plan leaves fewer legs uncovered."""
        return len(self.report.uncovered) <= self.uncovered_bound

    @property
    def status(self) -> Status:
        if not self.report.legal:
            return Status.ILLEGAL
        if (
            self.covers_most
            and self.lower_bound is not None
            and self.cost - self.lower_bound <= COST_TOLERANCE
        ):
            return Status.OPTIMAL
        return Status.FEASIBLE


@dataclass(frozen=True, slots=True, kw_only=True)
class Result(Proven):
    """A plan, the checker's report on it, and what is proven about it."""

    problem: Problem = field(repr=False)
    plan: Plan = field(repr=False)
    report: Report
    #: No legal plan that covers as many legs costs less. None where nothing is proven.
    lower_bound: float | None = None
    #: No legal plan leaves fewer legs uncovered.
    uncovered_bound: int = 0
    #: None while the solve is still running, and for a plan that no solve finished.
    stopped_by: StoppedBy | None = None
    seconds: float = 0.0
    engine: str = ""
    solver: str = ""
    #: The dissertation engine's own objective, and its bound on that.
    model_objective: float | None = None
    model_bound: float | None = None
    notices: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Proof:
    """Bounds that outlive edits by hand: nothing legal with at most `uncovered` such legs costs less."""

    lower_bound: float
    uncovered: int
    uncovered_bound: int

    def bound_for(self, report: Judged) -> float | None:
        is_covered = report.legal and len(report.uncovered) <= self.uncovered
        return min(self.lower_bound, report.cost) if is_covered else None


@dataclass(frozen=True, slots=True)
class Progress:
    """`best.report` stays the same object until a better plan is found."""

    seconds: float
    #: What the solver is doing, in plain words.
    activity: str
    best: Result | None
    notices: tuple[str, ...] = ()


class SolverError(RuntimeError):
    """The solver's process ended unexpectedly. `best` is the last plan that it sent."""

    def __init__(self, message: str, best: Result | None = None) -> None:
        super().__init__(message)
        self.best = best


def checked_bound(bound: float, cost: float) -> float:
    """A bound less its rounding error. One that a legal plan of that cost disproves raises SolverError."""
    if bound > cost + COST_TOLERANCE:
        raise SolverError(
            tr(
                "The solver's bound of {bound:,.2f} is false, because a legal plan costs {cost:,.2f}.",
                bound=bound,
                cost=cost,
            )
        )
    return min(bound, cost)


def confirmed_bounds(
    report: Judged, lower_bound: float | None, uncovered_bound: int, cost: float | None = None
) -> float | None:
    """The bound on cost, once the report has contradicted neither. Otherwise a SolverError.

    `cost` is the engine's own, where its bound is on that.
    """
    if lower_bound is None or not report.legal:
        return None
    if len(report.uncovered) < uncovered_bound:
        raise SolverError(tr("The solver's bound on uncovered legs is false, because a plan covers more."))
    return checked_bound(lower_bound, report.cost if cost is None else cost)


def require_same_cost(own: float, report: Judged) -> None:
    if abs(own - report.cost) > COST_TOLERANCE:
        text = marked("The solver priced its plan at {own:,.2f}, but the plan costs {cost:,.2f}.")
        raise SolverError(tr(text, own=own, cost=report.cost))

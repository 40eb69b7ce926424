"""What a solve gives back."""

from dataclasses import dataclass, field
from enum import StrEnum

from relay_planner.checking.report import Report
from relay_planner.language import tr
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


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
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

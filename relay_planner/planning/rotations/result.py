"""What planning rotations gives."""

from dataclasses import dataclass, field, replace

from relay_planner.checking.head_counts import HeadCount, head_counts
from relay_planner.checking.rotation_figures import RotationFigures, figures_of
from relay_planner.checking.rotations import RotationReport
from relay_planner.language import tr
from relay_planner.model.edits import free_ids
from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.model.rotation import Rotation, rotation_basis
from relay_planner.solver.result import Proven, StoppedBy
from relay_planner.values.faults import InputError
from relay_planner.values.records import Driver

#: A month of holiday in each year is a tenth of the other eleven. Sickness and standby make up the rest.
USUAL_ALLOWANCE = 0.15


def require_allowance(allowance: float) -> None:
    if not 0 <= allowance <= 1:
        text = tr(
            "the allowance must be a fraction from 0 to 1, such as 0.15 for 15%, not {value}",
            value=str(allowance),
        )
        raise InputError(text)


@dataclass(frozen=True, slots=True, kw_only=True)
class RotationResult(Proven):
    """Rotations, the checker's report on them, and what is proven about the cost of their week."""

    report: RotationReport
    lower_bound: float | None = None
    uncovered_bound: int = 0
    #: None for rotations that no solve finished.
    stopped_by: StoppedBy | None = None
    seconds: float = 0.0
    solver: str = ""
    notices: tuple[str, ...] = ()
    pattern: RestPattern = field(default_factory=RestPattern)
    #: The fraction that is added to each head count for holidays, sickness and standby.
    allowance: float = USUAL_ALLOWANCE

    @property
    def problem(self) -> Problem:
        return self.report.problem

    @property
    def rotations(self) -> tuple[Rotation, ...]:
        return self.report.rotations

    @property
    def head_counts(self) -> tuple[HeadCount, ...]:
        return head_counts(self.report, self.pattern, self.allowance)

    @property
    def figures(self) -> tuple[RotationFigures, ...]:
        return tuple(map(figures_of, self.report.weeks))

    @property
    def staffed(self) -> Problem:
        """The problem, with the drivers who are still to be hired after its own."""
        ids = free_ids(self.problem.drivers)
        hired = (
            Driver(next(ids), count.home, contract=count.contract, skills=count.skills)
            for count in self.head_counts
            for _ in range(count.to_hire)
        )
        return replace(self.problem, drivers=(*self.problem.drivers, *hired))

    def fits(self, timetable: Problem) -> bool:
        """Whether they were made for this timetable, whoever its drivers are by now."""
        return timetable is self.problem or rotation_basis(timetable) == rotation_basis(self.problem)

    def beside(self, timetable: Problem) -> "RotationResult":
        """For a timetable that they fit, whose drivers then count as employed."""
        return replace(self, report=replace(self.report, problem=timetable))

"""What planning a week gives."""

from dataclasses import dataclass

from relay_planner.checking.roster_report import RosterReport
from relay_planner.solver.result import SolverError, StoppedBy


@dataclass(frozen=True, slots=True)
class WeekProgress:
    seconds: float
    activity: str
    days_done: int


@dataclass(frozen=True, slots=True)
class WeekResult:
    """Nothing is proven about its cost."""

    report: RosterReport
    #: None if the solver failed.
    stopped_by: StoppedBy | None
    seconds: float
    notices: tuple[str, ...] = ()


class WeekError(SolverError):
    """The solver failed part of the way. `week` has the days that were finished, and no duties after them."""

    def __init__(self, message: str, week: WeekResult) -> None:
        super().__init__(message)
        self.week = week

    def __reduce__(self) -> tuple[object, ...]:
        return WeekError, (str(self), self.week)

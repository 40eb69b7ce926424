"""What planning a week gives."""

from dataclasses import KW_ONLY, dataclass

from relay_planner.checking.roster_report import RosterReport
from relay_planner.solver.result import Proven, SolverError, StoppedBy
from relay_planner.values.records import Driver


@dataclass(frozen=True, slots=True)
class WeekProgress:
    seconds: float
    activity: str
    days_done: int


@dataclass(frozen=True, slots=True)
class WeekResult(Proven):
    """A roster, the checker's report on it, and what is proven about it."""

    report: RosterReport
    #: None if the solver failed.
    stopped_by: StoppedBy | None
    seconds: float
    notices: tuple[str, ...] = ()
    _: KW_ONLY
    #: No legal roster that covers as many legs costs less. None where nothing is proven.
    lower_bound: float | None = None
    uncovered_bound: int = 0
    #: Drivers who must be away already on the first morning, each with the city as his `starts_at`.
    away: tuple[Driver, ...] = ()
    #: The further drivers who would cover more. They have no ids.
    lacking: tuple[Driver, ...] = ()


class WeekError(SolverError):
    """The solver failed part of the way. `week` has the days that were finished, and no duties after them."""

    def __init__(self, message: str, week: WeekResult) -> None:
        super().__init__(message)
        self.week = week

    def __reduce__(self) -> tuple[object, ...]:
        return WeekError, (str(self), self.week)

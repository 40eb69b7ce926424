"""What is asked of the tour solver, and what it answers. Importing this does not load the solver."""

from dataclasses import dataclass, field

from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Standby
from relay_planner.model.rotation import Rotation
from relay_planner.solver.result import StoppedBy
from relay_planner.values.plan import Duty
from relay_planner.values.records import Driver


@dataclass(frozen=True, slots=True, kw_only=True)
class RosterRequest:
    #: With its drivers as they are on its date, which is day 0.
    problem: Problem
    days: int
    rotations: tuple[Rotation, ...] = ()
    pattern: RestPattern = field(default_factory=RestPattern)
    #: Duties that stay, the drivers as those leave them, and the first date that may have others.
    fixed: tuple[Duty, ...] = ()
    drivers: tuple[Driver, ...]
    first_day: int = 0
    #: Whether drivers may be put away from home before day 0, where its legs need that.
    may_place: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class FoundRoster:
    """It is not checked yet."""

    duties: tuple[Duty, ...]
    stopped_by: StoppedBy
    standby: tuple[Standby, ...] = ()
    #: No roster that covers as many legs costs less.
    lower_bound: float | None = None
    uncovered_bound: int = 0
    #: Drivers as they would have to be on the first morning. With `may_place`, the roster has them so.
    away: tuple[Driver, ...] = ()
    #: The further drivers who would cover so many more legs.
    wanted: tuple[Driver, ...] = ()
    legs_wanting: int = 0
    is_hurried: bool = False


@dataclass(frozen=True, slots=True)
class FoundRotations:
    """They are not checked yet."""

    rotations: tuple[Rotation, ...]
    cost: float
    lower_bound: float | None
    uncovered_bound: int
    stopped_by: StoppedBy

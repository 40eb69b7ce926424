"""What the checker derives from a plan. Times include delays, except inside a `Leg`."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum
from itertools import takewhile

from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.costs import Costs
from relay_planner.rules.duty import DutyFacts
from relay_planner.rules.violations import Cause, Violation
from relay_planner.values.leg import Leg, LegKey, TransferLeg, consecutive
from relay_planner.values.records import Driver

#: A connection with fewer minutes to spare is flagged as tight.
TIGHT_MINUTES = 10


class Activity(StrEnum):
    SIGN_ON = "sign_on"
    DRIVE = "drive"
    RIDE = "ride"
    WAIT = "wait"
    SIGN_OFF = "sign_off"
    SECOND = "second"
    TRANSFER = "transfer"


@dataclass(frozen=True, slots=True)
class Segment:
    """A stretch of a driver's day, in `city` or starting there. Time aboard a coach has a `leg`."""

    activity: Activity
    start: int
    end: int
    city: str
    leg: Leg | None = None
    #: Part of the pause that completes a break, or of the one taken as the meal.
    is_break: bool = False
    is_meal: bool = False
    _: KW_ONLY
    transfer: TransferLeg | None = None
    #: The minutes of this wait that are unpaid, in a split duty.
    unpaid: int = 0

    @property
    def destination(self) -> str:
        way = self.leg or self.transfer
        return way.destination if way else self.city


@dataclass(frozen=True, slots=True)
class Timeline:
    """One duty. Its segments fill the span from `start` to `end`; overtime is the last of it."""

    driver: Driver
    segments: tuple[Segment, ...]
    start: int
    end: int
    end_city: str
    work: int
    overtime: int
    #: How far the work falls short of the regular day.
    undertime: int
    driving: int
    riding: int
    costs: Costs
    _: KW_ONLY
    #: The rules that its driver works by, and all that they were told.
    rules: Rules = field(compare=False, repr=False)
    facts: DutyFacts = field(compare=False, repr=False)

    @property
    def overnight(self) -> bool:
        return self.end_city != self.driver.home

    def minutes_of(self, activity: Activity) -> int:
        return sum(segment.end - segment.start for segment in self.segments if segment.activity is activity)


@dataclass(frozen=True, slots=True)
class Crew:
    """Who is aboard a leg, by driver id, and how late it runs."""

    leg: Leg
    driver: str | None
    riders: tuple[str, ...]
    delay: int
    second: str | None = field(default=None, kw_only=True)

    @property
    def is_uncovered(self) -> bool:
        """Another operator's leg never is, and nor is another day's."""
        return self.driver is None and self.leg.needs_cover

    @property
    def aboard(self) -> tuple[str, ...]:
        """The driver first."""
        return tuple(name for name in (self.driver, self.second, *self.riders) if name is not None)

    @property
    def departure(self) -> int:
        return self.leg.departure + self.delay

    @property
    def arrival(self) -> int:
        return self.leg.arrival + self.delay


def _is_tight(spare: int | None) -> bool:
    return spare is not None and spare < TIGHT_MINUTES


@dataclass(frozen=True, slots=True)
class Relay:
    """`giver` brings the coach in at `arrival`, and `taker` drives `leg` out at `departure`."""

    leg: Leg
    giver: str
    taker: str
    arrival: int
    departure: int
    #: The taker's minutes to spare, below 0 if the coach is held. None unless he comes off another coach.
    spare: int | None

    @property
    def city(self) -> str:
        return self.leg.origin

    @property
    def tight(self) -> bool:
        return _is_tight(self.spare)


@dataclass(frozen=True, slots=True)
class Ride:
    """An unbroken run of legs that a driver travels as a passenger on one coach."""

    driver: str
    legs: tuple[Leg, ...]
    departure: int
    arrival: int
    #: As for a relay: on boarding, and on the change that follows the ride.
    spare: int | None
    onward_spare: int | None

    @property
    def tight(self) -> bool:
        return _is_tight(self.spare) or _is_tight(self.onward_spare)


@dataclass(frozen=True, slots=True)
class Hold:
    """A leg on which a delay begins or grows to `minutes`, to wait for `driver`."""

    leg: Leg
    minutes: int
    driver: str


@dataclass(frozen=True, slots=True)
class Overnight:
    """`since` is the end of the duty, or None for a driver with no duty who starts away from home."""

    driver: Driver
    city: str
    since: int | None


@dataclass(frozen=True, slots=True)
class Uncovered:
    leg: Leg
    reason: str
    cause: Cause = Cause.OTHER


@dataclass(frozen=True, slots=True)
class UncoveredStretch:
    """Uncovered legs that follow one another in a trip, with the reason that says most about them."""

    legs: tuple[Leg, ...]
    reason: str
    cause: Cause

    @classmethod
    def of(cls, items: Sequence[Uncovered]) -> "UncoveredStretch":
        """Under whole trips, the reason names the leg that the rest wait on. Otherwise it is the first."""
        told = next((item for item in items if item.cause is Cause.WHOLE_TRIP), items[0])
        alike = list(takewhile(lambda item: item.reason == told.reason, items))
        is_of_all = told.cause.names_place or len(alike) == len(items)
        part = "" if is_of_all else f"{told.leg.origin}–{alike[-1].leg.destination}: "
        return cls(tuple(item.leg for item in items), part + told.reason, told.cause)

    @property
    def whole(self) -> Leg:
        """As one leg, from the first departure to the last arrival."""
        last = self.legs[-1]
        return replace(self.legs[0], destination=last.destination, arrival=last.arrival, is_last=last.is_last)


@dataclass(frozen=True, slots=True)
class Totals:
    """Counts, and sums in minutes. `end_at_home` counts only drivers who work."""

    legs: int
    drivers: int
    drivers_available: int
    end_at_home: int
    overtime: int
    undertime: int
    driving: int
    riding: int
    legs_ridden: int
    transfers: int = field(default=0, kw_only=True)


@dataclass(frozen=True, slots=True)
class Report:
    """The verdict on a plan, its cost, and all that follows from its duties."""

    violations: tuple[Violation, ...]
    costs: Costs
    totals: Totals
    #: In the order of the problem's drivers.
    timelines: tuple[Timeline, ...]
    #: Every leg by (trip id, leg number), in the order of the problem's trips.
    crews: Mapping[LegKey, Crew]
    relays: tuple[Relay, ...]
    rides: tuple[Ride, ...]
    holds: tuple[Hold, ...]
    overnights: tuple[Overnight, ...]
    uncovered: tuple[Uncovered, ...]
    #: What the plan was checked against.
    problem: Problem = field(default_factory=Problem, kw_only=True, compare=False)

    @property
    def uncovered_stretches(self) -> list[UncoveredStretch]:
        """By departure."""
        by_leg = {item.leg.key: item for item in self.uncovered}
        runs = ([by_leg[leg.key] for leg in legs] for legs in consecutive(u.leg for u in self.uncovered))
        return sorted(map(UncoveredStretch.of, runs), key=lambda stretch: stretch.legs[0].departure)

    @property
    def cost(self) -> float:
        return self.costs.total

    @property
    def legal(self) -> bool:
        return not self.violations

    def __repr__(self) -> str:
        counts = f"violations={len(self.violations)}, uncovered={len(self.uncovered)}"  # untranslated
        return f"Report(cost={self.cost}, {counts})"  # untranslated

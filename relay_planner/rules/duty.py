"""What the rules are told about one duty."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver


@dataclass(frozen=True, slots=True)
class Step:
    """One leg of a duty, with the leg before it."""

    leg: Leg
    role: Role
    before: Leg | None

    @property
    def is_stay(self) -> bool:
        return self.before is not None and (self.before.trip, self.before.index + 1) == self.leg.key

    @property
    def changed_from(self) -> Leg | None:
        return None if self.is_stay else self.before


ResolvedDuty = tuple[Driver, list[Step]]


@dataclass(frozen=True, slots=True)
class Pause:
    """`slots` says what it takes in: slot 2i is the gap before step i, and slot 2i + 1 is step i."""

    minutes: int
    slots: range


@dataclass(frozen=True, slots=True)
class DutyTotals:
    """Enough to judge whether this driver may work a duty that is legal for another. Times include delays."""

    driver: Driver
    start: int
    end: int
    end_city: str
    work: int
    driving: int

    @property
    def span(self) -> int:
        return self.end - self.start


@dataclass(frozen=True, slots=True)
class DutyFacts(DutyTotals):
    steps: Sequence[Step]
    pauses: Sequence[Pause]
    #: The minutes that each leg runs late.
    delays: Mapping[LegKey, int]
    #: The cities that are closed to relays.
    closed: Container[str]

"""What the rules are told about one duty."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from relay_planner.values.leg import Leg, LegKey, TransferLeg
from relay_planner.values.plan import Role
from relay_planner.values.records import City, Driver
from relay_planner.values.zones import Clock


@dataclass(frozen=True, slots=True)
class Step:
    """One leg of a duty, with the leg before it."""

    leg: Leg
    role: Role
    before: Leg | None
    #: What brings him to its city, from the leg before or from where he starts the day.
    transfer: TransferLeg | None = None

    @property
    def is_stay(self) -> bool:
        return self.before is not None and (self.before.trip, self.before.index + 1) == self.leg.key

    @property
    def changed_from(self) -> Leg | None:
        return None if self.is_stay else self.before


class ResolvedDuty(NamedTuple):
    driver: Driver
    steps: list[Step]
    ends_at: str | None = None


class Aboard(NamedTuple):
    """The ids of those on one leg, by role."""

    drivers: Sequence[str]
    seconds: Sequence[str]
    riders: Sequence[str]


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
    #: Which days near the duty's date, such as the one before (-1), are his days off or of leave.
    days_off_beside: tuple[int, ...]
    #: The minutes of night, and whether he was one of two drivers on every leg.
    night: int
    is_two_driver: bool
    clock: Clock
    #: In a roster, the part of `driving` on each day after the duty's date. In a day by itself it is None:
    #: the duty then counts whole in that day, and the driver's hours count from that day's midnight alone.
    driving_later: tuple[int, ...] | None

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
    #: The city where it ends, and the transfer that takes him there after his last leg.
    place: City
    closing: TransferLeg | None
    unpaid: int
    #: The step before which he waits unpaid, in a split duty.
    split_at: int | None

    @property
    def transfers(self) -> list[TransferLeg]:
        return list(filter(None, (*(step.transfer for step in self.steps), self.closing)))

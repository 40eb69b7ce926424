"""A plan: who is on which leg. Everything else about it is derived by the checker."""

from dataclasses import dataclass, field
from enum import StrEnum


class Role(StrEnum):
    DRIVE = "drive"
    RIDE = "ride"
    #: The other driver of a two-driver crew.
    SECOND = "second"


@dataclass(frozen=True, slots=True)
class DutyLeg:
    """`leg` counts from 0 within the trip."""

    trip: str
    leg: int
    role: Role = Role.DRIVE
    #: In a roster or a rotation, the day that its trip's times count from.
    day: int = field(default=0, kw_only=True)


@dataclass(frozen=True, slots=True)
class Duty:
    driver: str
    legs: tuple[DutyLeg, ...]
    #: The city that a closing transfer takes him to.
    ends_at: str | None = field(default=None, kw_only=True)
    #: In a roster or a rotation, the short name that it has on every day that it is worked.
    code: str = field(default="", kw_only=True, compare=False)


@dataclass(frozen=True, slots=True)
class Pin:
    """The driver must be on these legs, in these roles. If `whole`, they are his duty, which may be none."""

    driver: str
    legs: tuple[DutyLeg, ...]
    whole: bool = False


@dataclass(frozen=True, slots=True)
class Plan:
    duties: tuple[Duty, ...] = ()

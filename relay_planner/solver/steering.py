"""What a planner wants of a solve beyond the rules. Prices are never negative."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from relay_planner.values.plan import Plan


@dataclass(frozen=True, slots=True, order=True)
class Outlook:
    """What one driver's day means for the days after."""

    #: Of having a duty at all.
    duty: float = 0.0
    #: Of ending the day in a city, after a duty. A city left out is free, and an infinite price forbids it.
    endings: tuple[tuple[str, float], ...] = ()
    #: Of having no duty.
    idle: float = 0.0
    #: Whether he could work tomorrow after a duty today.
    works_on: bool = False
    #: The minute of tomorrow from which he could work after no duty today. Infinite if he could not.
    ready_if_idle: float = float("inf")


@dataclass(frozen=True, slots=True)
class Need:
    """Tomorrow wants so many drivers in a city, rested by a minute of its own."""

    city: str
    by: int
    drivers: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Steering:
    #: Legs, as (trip, number), that keep the crews which `past` gives them. Those are all the legs of `past`.
    frozen: frozenset[tuple[str, int]] = frozenset()
    #: How each duty that has begun begins. It may end there, even against the rules, if it has to.
    past: Plan = field(default_factory=Plan)
    #: The minute that the day has reached, if it has begun.
    now: int | None = None
    #: Those of its drivers who have already signed off.
    finished: frozenset[str] = frozenset()
    #: By driver id, the earliest that a new duty may start.
    not_before: Mapping[str, int] = field(default_factory=dict)
    #: By driver id, the latest that one may end.
    not_after: Mapping[str, int] = field(default_factory=dict)
    #: Legal duties, each of which costs `change_price` to give up.
    kept: Plan = field(default_factory=Plan)
    change_price: float = 0.0
    #: By driver id.
    outlooks: Mapping[str, Outlook] = field(default_factory=dict)
    needs: tuple[Need, ...] = ()
    #: For each driver that a need lacks.
    need_price: float = 0.0

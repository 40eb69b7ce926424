"""What a planner wants of a solve beyond the rules. Prices are never negative."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from relay_planner.values.plan import Plan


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
    #: By driver id, the price of giving him any duty.
    duty_prices: Mapping[str, float] = field(default_factory=dict)

"""What a rule offers to the checker. Each part is optional."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from relay_planner.rules.duty import Aboard, DutyFacts, DutyTotals
from relay_planner.rules.violations import Breach, Reason, Violation
from relay_planner.values.leg import Leg
from relay_planner.values.records import Driver

_Parameters = TypeVar("_Parameters", contravariant=True)
_Found = Iterable[Violation]


@dataclass(frozen=True, kw_only=True)
class Rule(Generic[_Parameters]):
    #: The dataclass of its own parameters. `Rules` inherits from it.
    parameters: type | None = None
    #: Judges a leg by who is aboard.
    check_leg: Callable[[_Parameters, Leg, Aboard], _Found] | None = None
    #: Judges a trip by its legs, and which of them have no driver.
    check_trip: Callable[[_Parameters, Sequence[Leg], Sequence[Leg]], _Found] | None = None
    #: Judges a duty leg by leg.
    check_duty: Callable[[_Parameters, DutyFacts], _Found] | None = None
    #: Judges a duty by its totals and its driver's own limits.
    check_totals: Callable[[_Parameters, DutyTotals], _Found] | None = None
    #: Judges a driver's night in a city away from home.
    check_overnight: Callable[[_Parameters, Driver, str], _Found] | None = None
    #: Says why no plan at all can cover a leg, given the stretch of its trip between two relay cities.
    rules_out: Callable[[_Parameters, Leg, Sequence[Leg]], Reason | None] | None = None
    #: For each of its breaches, why one driver cannot go from `{origin}` to `{destination}`.
    too_much_for_one: Mapping[Breach, str] = field(default_factory=dict)
    #: For each of its breaches, how it keeps a number of `{drivers}` from taking a duty.
    hindrances: Mapping[Breach, str] = field(default_factory=dict)
    #: For each of its breaches, the minutes that those texts give as `{most}`.
    limits: Mapping[Breach, Callable[[_Parameters], int | None]] = field(default_factory=dict)

"""The terms of a plan's cost. Totals, reports and the rounding of bounds all come from `TERMS`."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from itertools import pairwise
from typing import Any

from relay_planner.language import marked, tr, tr_count
from relay_planner.rules.duty import DutyFacts
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.transfers import TransferParameters
from relay_planner.rules.work import WorkParameters, overtime_in
from relay_planner.values.plan import Role
from relay_planner.values.records import City, Driver


@dataclass(frozen=True, kw_only=True)
class CostParameters(WorkParameters, TransferParameters):
    cost_driver: float = parameter(
        900.0, Unit.COST, Group.COSTS, marked("Driver"),
        marked("Each driver who works."))  # fmt: skip
    cost_overtime_minute: float = parameter(
        1.8, Unit.COST, Group.COSTS, marked("Minute of overtime"),
        marked("Each minute beyond the regular day."))  # fmt: skip
    cost_overnight: float = parameter(
        480.0, Unit.COST, Group.COSTS, marked("Overnight"),
        marked("Each driver who ends the day away from home."))  # fmt: skip
    cost_ride: float = parameter(
        10.0, Unit.COST, Group.COSTS, marked("Ride", "cost"),
        marked("Each leg that a driver travels as a passenger."))  # fmt: skip
    cost_change: float = parameter(
        1.0, Unit.COST, Group.COSTS, marked("Change", "cost"),
        marked("Each time a driver leaves a coach mid-trip for another."))  # fmt: skip
    cost_step_down: float = parameter(
        1.0, Unit.COST, Group.COSTS, marked("Step down", "cost"),
        marked("Each time a driver gives up the wheel and stays aboard."))  # fmt: skip
    cost_hold_minute: float = parameter(
        0.0, Unit.COST, Group.COSTS, marked("Minute late"),
        marked("Each minute that a held trip ends late."),
        detail_of=("max_hold",), is_shared=True)  # fmt: skip
    cost_night_minute: float = parameter(
        0.0, Unit.COST, Group.COSTS, marked("Minute of night"),
        marked("Each minute of a duty that lies in the night."),
        detail_of=("cost_night_minute",))  # fmt: skip
    cost_work_minute: float = parameter(
        0.0, Unit.COST, Group.COSTS, marked("Minute of work"),
        marked("Hourly pay: each minute of work, overtime included."),
        detail_of=("cost_work_minute",))  # fmt: skip
    min_paid_minutes: int = parameter(
        0, Unit.MINUTES, Group.COSTS, marked("Shortest paid duty"),
        marked("The fewest minutes of work that a duty is paid for."),
        detail_of=("cost_work_minute",))  # fmt: skip


@dataclass(frozen=True, slots=True)
class CostTerm:
    """A price, and the whole number of units that it is paid for."""

    #: The name of the parameter that is the price.
    price: str
    label_key: str
    #: The units in one duty, and what a duty's line in a report calls so many at that price.
    in_duty: Callable[[CostParameters, DutyFacts], int] = lambda rules, duty: 0
    line: Callable[[int, str], str] | None = None
    #: The units for a trip that ends so many minutes late.
    when_late: Callable[[int], int] = lambda minutes: 0
    #: Whether reports leave its line out where it is nothing.
    is_optional: bool = False
    #: For a duty: the prices of those units that may have their own. None stands for the usual price.
    own_prices: Callable[[DutyFacts], Iterable[float | None]] = lambda duty: ()

    def price_in(self, rules: CostParameters) -> float:
        price: float = getattr(rules, self.price)
        return price


def _term(price: str, label: str, **parts: Any) -> Any:
    term = CostTerm(price, label, **parts)
    return field(default=0.0, kw_only=term.is_optional, metadata={"term": term})


def _step_downs(_: CostParameters, duty: DutyFacts) -> int:
    return sum(b.is_stay and (a.role, b.role) == (Role.DRIVE, Role.RIDE) for a, b in pairwise(duty.steps))


def _changes(_: CostParameters, duty: DutyFacts) -> int:
    return sum(1 for step in duty.steps if step.changed_from and not step.changed_from.is_last)


@dataclass(frozen=True, slots=True)
class Costs:
    """What a plan or a duty pays for each term."""

    drivers: float = _term(
        "cost_driver",
        marked("Drivers"),
        in_duty=lambda rules, duty: 1,
        line=lambda count, price: tr("Driver for the day"),
    )
    overtime: float = _term(
        "cost_overtime_minute",
        marked("Overtime"),
        in_duty=lambda rules, duty: overtime_in(rules, duty.work),
        line=lambda count, price: tr("{minutes} min overtime at {rate}", minutes=count, rate=price),
    )
    overnights: float = _term(
        "cost_overnight",
        marked("Overnights"),
        in_duty=lambda rules, duty: duty.end_city != duty.driver.home,
        line=lambda count, price: tr("Overnight"),
        own_prices=lambda duty: [duty.place.cost_overnight] * (duty.end_city != duty.driver.home),
    )
    rides: float = _term(
        "cost_ride",
        marked("Rides"),
        in_duty=lambda rules, duty: sum(step.role is Role.RIDE for step in duty.steps),
        line=lambda count, price: tr_count("{count:,} leg ridden", "{count:,} legs ridden", count),
        own_prices=lambda duty: (step.leg.fare for step in duty.steps if step.role is Role.RIDE),
    )
    changes: float = _term(
        "cost_change",
        marked("Changes mid-trip"),
        in_duty=_changes,
        line=lambda count, price: tr_count("{count:,} change mid-trip", "{count:,} changes mid-trip", count),
    )
    step_downs: float = _term(
        "cost_step_down",
        marked("Step-downs"),
        in_duty=_step_downs,
        line=lambda count, price: tr_count("{count:,} step-down", "{count:,} step-downs", count),
    )
    holds: float = _term("cost_hold_minute", marked("Late trips"), when_late=lambda minutes: minutes)
    night: float = _term(
        "cost_night_minute",
        marked("Night work"),
        in_duty=lambda rules, duty: duty.night,
        line=lambda count, price: tr("{minutes} min of night at {rate}", minutes=count, rate=price),
        is_optional=True,
    )
    pay: float = _term(
        "cost_work_minute",
        marked("Hourly pay"),
        in_duty=lambda rules, duty: max(duty.work, rules.min_paid_minutes),
        line=lambda count, price: tr("{minutes} min paid at {rate}", minutes=count, rate=price),
        is_optional=True,
    )
    transfers: float = _term(
        "cost_transfer_minute",
        marked("Transfers"),
        in_duty=lambda rules, duty: len(duty.transfers),
        line=lambda count, price: tr_count("{count:,} transfer", "{count:,} transfers", count),
        own_prices=lambda duty: (transfer.cost for transfer in duty.transfers),
        is_optional=True,
    )

    @property
    def total(self) -> float:
        return round(float(sum(getattr(self, name) for name in TERMS)), 6)


#: By the name of their field in `Costs`.
TERMS: Mapping[str, CostTerm] = {part.name: part.metadata["term"] for part in fields(Costs)}


def duty_costs(rules: CostParameters, duty: DutyFacts) -> Costs:
    def paid(term: CostTerm) -> float:
        own = [price for price in term.own_prices(duty) if price is not None]
        return term.price_in(rules) * (term.in_duty(rules, duty) - len(own)) + sum(own)

    return Costs(**{name: paid(term) for name, term in TERMS.items()})


def overnight_price(rules: CostParameters, city: City) -> float:
    return rules.cost_overnight if city.cost_overnight is None else city.cost_overnight


def idle_costs(rules: CostParameters, driver: Driver, city: City) -> Costs:
    """Of a driver who has no duty, and stays in that city."""
    return Costs(overnights=overnight_price(rules, city) * (city.name != driver.home))


def late_costs(rules: CostParameters, delays: Sequence[int]) -> Costs:
    """Of trips that end so many minutes late."""
    return Costs(**{name: t.price_in(rules) * sum(map(t.when_late, delays)) for name, t in TERMS.items()})


def added(parts: Sequence[Costs]) -> Costs:
    return Costs(**{name: round(sum(getattr(part, name) for part in parts), 6) for name in TERMS})


def cost_step(contracts: Iterable[CostParameters], own_prices: Iterable[float] = ()) -> float:
    """Every plan costs a multiple of this, so a bound may be rounded up to one. It is 0 if all is free.

    `contracts` are all the rules that drivers work by, and `own_prices` those of cities, fares and transfers.
    """
    usual = (term.price_in(rules) for rules in contracts for term in TERMS.values())
    prices = [Fraction(str(price)) for price in {*usual, *own_prices}]
    scale = math.lcm(*(price.denominator for price in prices))
    return math.gcd(*(int(price * scale) for price in prices)) / scale


RULE = Rule[CostParameters](parameters=CostParameters)

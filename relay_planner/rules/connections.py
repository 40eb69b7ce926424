"""A change of coach takes time. A coach may be held for it, but the delay may not spread to another."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts, Step
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, describe, violation
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role


@dataclass(frozen=True, kw_only=True)
class ConnectionParameters:
    max_hold: int = parameter(
        0, Unit.MINUTES, Group.RELAYS, marked("Longest hold"),
        marked("How late a coach may run to wait for drivers."))  # fmt: skip
    min_connection: int = parameter(
        0, Unit.MINUTES, Group.RELAYS, marked("Time to change"),
        marked("What a change of coach takes."))  # fmt: skip


def ready_after(rules: ConnectionParameters, arrival: int) -> int:
    """When a driver who arrives then can board another coach."""
    return arrival + rules.min_connection


def earliest_connection(rules: ConnectionParameters, arrival: int) -> int:
    """The earliest scheduled departure that he can make, with the longest hold."""
    return ready_after(rules, arrival) - rules.max_hold


def hold_for(rules: ConnectionParameters, step: Step) -> int:
    """How long the step's coach must wait for the driver, by the scheduled times."""
    left = step.changed_from
    return max(0, ready_after(rules, left.arrival) - step.leg.departure) if left else 0


def can_follow(rules: ConnectionParameters, before: Leg, leg: Leg) -> bool:
    """Whether one leg can come after another in a duty, with the longest hold if need be."""
    return (
        before.destination == leg.origin and hold_for(rules, Step(leg, Role.DRIVE, before)) <= rules.max_hold
    )


def spare_minutes(rules: ConnectionParameters, step: Step, delays: Mapping[LegKey, int]) -> int | None:
    """How early the driver is for the scheduled departure, if he changes coach to make it."""
    if left := step.changed_from:
        return step.leg.departure - ready_after(rules, left.arrival + delays[left.key])
    return None


def _check(rules: ConnectionParameters, duty: DutyFacts) -> Iterator[Violation]:
    driver = duty.driver
    for step in duty.steps:
        leg, left = step.leg, step.changed_from
        if (late := hold_for(rules, step)) > rules.max_hold:
            text = (
                marked("Driver {driver} is {late} min late for {leg}; the longest hold is {most}.")
                if rules.max_hold
                else marked("Driver {driver} is {late} min late for {leg}; coaches do not wait.")
            )
            message = tr(text, driver=driver.id, late=late, leg=describe(leg), most=rules.max_hold)
            yield violation(Breach.MAX_HOLD, message, driver, leg)
        if (
            left
            and (delay := duty.delays[left.key])
            and ready_after(rules, left.arrival + delay) > leg.departure
        ):
            message = tr(
                "Driver {driver} arrives {delay} min late on trip {trip} and misses {leg}; no coach "
                "waits for one that was held.",
                driver=driver.id,
                delay=delay,
                trip=left.trip,
                leg=describe(leg),
            )
            yield violation(Breach.DELAY_SPREADS, message, driver, leg)


RULE = Rule(parameters=ConnectionParameters, check_duty=_check)

"""A change of coach takes time. A coach may be held for it, but the delay may not spread to another."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts, Step
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, describe, violation
from relay_planner.values.leg import LegKey


@dataclass(frozen=True, kw_only=True)
class ConnectionParameters:
    max_hold: int = parameter(
        0, Unit.MINUTES, Group.RELAYS, marked("Longest hold"),
        marked("How late a coach may run to wait for drivers."), is_shared=True)  # fmt: skip
    min_connection: int = parameter(
        0, Unit.MINUTES, Group.RELAYS, marked("Time to change"),
        marked("What a change of coach takes."), is_shared=True)  # fmt: skip
    same_coach_connection: int | None = parameter(
        None, Unit.MINUTES, Group.RELAYS, marked("Time to stay with a vehicle"),
        marked("What a change takes between two trips of one vehicle. With no limit, it is as any change."),
        is_shared=True, detail_of=("same_coach_connection",))  # fmt: skip
    connection_is_work: bool = parameter(
        False, Unit.YES_NO, Group.RELAYS, marked("A change is work"),
        marked("The time to change is no part of a pause or of an unpaid wait."),
        is_shared=True, detail_of=("connection_is_work",))  # fmt: skip


def connection_for(rules: ConnectionParameters, step: Step) -> int:
    """The minutes that the change before this step takes."""
    left, leg = step.before, step.leg
    if rules.same_coach_connection is None or left is None or not left.is_last or leg.index:
        return rules.min_connection
    is_same = leg.vehicle and (left.vehicle, left.destination) == (leg.vehicle, leg.origin)
    return rules.same_coach_connection if is_same else rules.min_connection


def earliest_connection(rules: ConnectionParameters, arrival: int) -> int:
    """No scheduled departure before this can be made, with the quickest change and the longest hold."""
    same = rules.same_coach_connection
    return (
        arrival + min(rules.min_connection, rules.min_connection if same is None else same) - rules.max_hold
    )


def _spare(rules: ConnectionParameters, step: Step, delay: int) -> int:
    assert step.before
    travel = step.transfer.minutes if step.transfer else 0
    return step.leg.departure - (step.before.arrival + delay + travel + connection_for(rules, step))


def _may_hold(step: Step) -> bool:
    return not step.transfer and not step.leg.ride_only


def hold_for(rules: ConnectionParameters, step: Step) -> int:
    """How long the step's coach waits for the driver, by the scheduled times."""
    return max(0, -_spare(rules, step, 0)) if step.changed_from and _may_hold(step) else 0


def can_follow(rules: ConnectionParameters, step: Step) -> bool:
    """Whether the step can come after the one before it, with the longest hold if need be."""
    if (left := step.changed_from) is None:
        return True
    meets = step.transfer is not None or left.destination == step.leg.origin
    return meets and -_spare(rules, step, 0) <= rules.max_hold * _may_hold(step)


def spare_minutes(rules: ConnectionParameters, step: Step, delays: Mapping[LegKey, int]) -> int | None:
    """How early the driver is for the scheduled departure, if he changes coach to make it."""
    return _spare(rules, step, delays[left.key]) if (left := step.changed_from) else None


def wait_before(rules: ConnectionParameters, step: Step, delays: Mapping[LegKey, int]) -> int:
    """The pause in a change, without any ride that it joins. A stay has none."""
    if (spare := spare_minutes(rules, step, delays)) is None:
        return 0
    return max(0, spare + (0 if rules.connection_is_work else connection_for(rules, step)))


def _check(rules: ConnectionParameters, duty: DutyFacts) -> Iterator[Violation]:
    driver = duty.driver
    for step in duty.steps:
        leg, left = step.leg, step.changed_from
        if left is None:
            continue
        spare = _spare(rules, step, delay := duty.delays[left.key])
        if spare < 0 and not _may_hold(step):
            text = (
                marked("Driver {driver} is {late} min late for {leg}; no coach waits for a transfer.")
                if step.transfer
                else marked("Driver {driver} is {late} min late for {leg}; another operator does not wait.")
            )
            message = tr(text, driver=driver.id, late=-spare, leg=describe(leg))
            yield violation(Breach.MISSED_CONNECTION, message, driver, leg)
            continue
        if (late := hold_for(rules, step)) > rules.max_hold:
            text = (
                marked("Driver {driver} is {late} min late for {leg}; the longest hold is {most}.")
                if rules.max_hold
                else marked("Driver {driver} is {late} min late for {leg}; coaches do not wait.")
            )
            message = tr(text, driver=driver.id, late=late, leg=describe(leg), most=rules.max_hold)
            yield violation(Breach.MAX_HOLD, message, driver, leg)
        if delay and spare < 0:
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

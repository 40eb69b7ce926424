"""Runs the rules over one duty, once the delays are known."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from relay_planner.checking.report import Activity, Segment, Timeline
from relay_planner.model.conditions import Conditions
from relay_planner.rules.breaks import find_stints
from relay_planner.rules.catalogue import CATALOGUE, Rules
from relay_planner.rules.connections import wait_before
from relay_planner.rules.costs import duty_costs, overnight_price
from relay_planner.rules.duty import DutyFacts, Step
from relay_planner.rules.lodging import may_sleep
from relay_planner.rules.meal import find_meal
from relay_planner.rules.pauses import find_pauses
from relay_planner.rules.skills import is_skilled
from relay_planner.rules.span import duty_end, duty_start
from relay_planner.rules.split_duties import most_unpaid_wait, unpaid_wait
from relay_planner.rules.two_drivers import is_two_driver
from relay_planner.rules.violations import Violation
from relay_planner.rules.work import overtime_in, undertime_in, work_in
from relay_planner.values.clock import DAY
from relay_planner.values.leg import LegKey, TransferLeg
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver

_DUTY_CHECKS = [check for rule in CATALOGUE for check in (rule.check_duty, rule.check_totals) if check]


def measure_duty(
    conditions: Conditions,
    driver: Driver,
    steps: Sequence[Step],
    delays: Mapping[LegKey, int],
    ends_at: str | None = None,
) -> DutyFacts:
    rules, first, last = conditions.rules_of(driver), steps[0], steps[-1].leg
    place = conditions.city(last.destination if ends_at is None else ends_at)
    closing = conditions.transfer(last.destination, place.name)
    start = duty_start(rules, first.leg.departure - (first.transfer.minutes if first.transfer else 0))
    end = duty_end(rules, last.arrival + delays[last.key] + (closing.minutes if closing else 0))
    wait, split_at = _longest_wait(conditions, driver, steps, delays) if most_unpaid_wait(rules) else (0, 0)
    work = work_in(rules, start, end, wait)
    return DutyFacts(
        driver=driver,
        start=start,
        end=end,
        end_city=place.name,
        work=work.minutes,
        driving=sum(step.leg.minutes for step in steps if step.role is Role.DRIVE),
        days_off_beside=conditions.days_off_beside(driver),
        night=work.night,
        is_two_driver=is_two_driver(steps),
        clock=conditions.clock,
        driving_later=driving_later(steps, delays) if conditions.problem.roster_day else None,
        steps=steps,
        pauses=find_pauses(rules, steps, delays),
        delays=delays,
        closed=conditions.closed,
        place=place,
        closing=closing,
        unpaid=work.unpaid,
        split_at=split_at if 0 < unpaid_wait(rules, wait) == work.unpaid else None,
    )


def driving_later(steps: Sequence[Step], delays: Mapping[LegKey, int]) -> tuple[int, ...]:
    """The minutes at the wheel on each day after the problem's own."""
    later: list[int] = []
    for step in steps:
        end = step.leg.arrival + delays[step.leg.key]
        for day in range(1, (end - 1) // DAY + 1) if step.role is Role.DRIVE else ():
            later += [0] * (day - len(later))
            later[day - 1] += max(0, min(end, (day + 1) * DAY) - max(end - step.leg.minutes, day * DAY))
    return tuple(later)


def _longest_wait(
    conditions: Conditions, driver: Driver, steps: Sequence[Step], delays: Mapping[LegKey, int]
) -> tuple[int, int]:
    """Of those where he may rest: its minutes, and the step that it comes before."""
    waits = (
        (wait_before(conditions.rules, step, delays), index)
        for index, step in enumerate(steps)
        if may_sleep(driver, conditions.city(step.leg.origin))
    )
    return max(waits, key=lambda wait: wait[0], default=(0, 0))


def best_ending(
    conditions: Conditions, driver: Driver, steps: Sequence[Step], delays: Mapping[LegKey, int]
) -> DutyFacts:
    """The duty with the closing transfer, or none, that breaks the fewest rules and then costs least."""
    rules, city = conditions.rules_of(driver), steps[-1].leg.destination
    stays = measure_duty(conditions, driver, steps, delays)
    if not conditions.has_transfers or city == driver.home:
        return stays

    def rank(duty: DutyFacts) -> tuple[int, float]:
        return len(all_violations(rules, duty)), duty_costs(rules, duty).total

    price = overnight_price(rules, stays.place) if stays.place.lodging else math.inf
    others = (
        measure_duty(conditions, driver, steps, delays, name)
        for name, transfer in conditions.transfers_from(city).items()
        if name == driver.home
        or (
            (place := conditions.city(name)).lodging and transfer.cost + overnight_price(rules, place) < price
        )
    )
    return min([stays, *others], key=rank)


def all_violations(rules: Rules, duty: DutyFacts) -> list[Violation]:
    """Those of the duty by itself, and of the night after it."""
    return [*duty_violations(rules, duty), *overnight_violations(rules, duty.driver, duty.end_city)]


def duty_violations(rules: Rules, duty: DutyFacts) -> Iterator[Violation]:
    for check in _DUTY_CHECKS:
        yield from check(rules, duty)


def overnight_violations(rules: Rules, driver: Driver, city: str) -> Iterator[Violation]:
    """Of ending the day in that city, with a duty or without."""
    for rule in CATALOGUE if city != driver.home else ():
        if rule.check_overnight:
            yield from rule.check_overnight(rules, driver, city)


def may_take(conditions: Conditions, driver: Driver, duty: Timeline | None) -> bool:
    """Whether he may have, at the same cost, a duty that is legal for a neighbour of his. Or else no duty."""
    rules = conditions.rules_of(driver)
    if any(overnight_violations(rules, driver, duty.end_city if duty else driver.start_city)):
        return False
    if duty is None:
        return True
    if driver.contract != duty.driver.contract and rules != duty.rules:
        return False
    if not all(step.role is Role.RIDE or is_skilled(driver, step.leg) for step in duty.facts.steps):
        return False
    totals = replace(duty.facts, driver=driver, days_off_beside=conditions.days_off_beside(driver))
    return not any(any(rule.check_totals(rules, totals)) for rule in CATALOGUE if rule.check_totals)


def timeline_of(rules: Rules, duty: DutyFacts) -> Timeline:
    return Timeline(
        driver=duty.driver,
        segments=tuple(_segments(rules, duty)),
        start=duty.start,
        end=duty.end,
        end_city=duty.end_city,
        work=duty.work,
        overtime=overtime_in(rules, duty.work),
        undertime=undertime_in(rules, duty.work),
        driving=duty.driving,
        riding=sum(step.leg.minutes for step in duty.steps if step.role is Role.RIDE),
        costs=duty_costs(rules, duty),
        rules=rules,
        facts=duty,
    )


def _segments(rules: Rules, duty: DutyFacts) -> Iterator[Segment]:
    steps, delays, start, end = duty.steps, duty.delays, duty.start, duty.end
    breaks = [stint.parts[-1] for stint in find_stints(rules, steps, duty.pauses) if stint.parts]
    meal = find_meal(rules, duty.span, duty.pauses)

    def in_slot(slot: int, segment: Segment) -> Segment:
        is_break, is_meal = (any(slot in pause.slots for pause in pauses) for pauses in (breaks, meal))
        return replace(segment, is_break=is_break, is_meal=is_meal) if is_break or is_meal else segment

    def travel(transfer: TransferLeg) -> Segment:
        return Segment(Activity.TRANSFER, now, now + transfer.minutes, transfer.origin, transfer=transfer)

    opening = steps[0].transfer
    now = steps[0].leg.departure - (opening.minutes if opening else 0)
    if start < now:
        yield Segment(Activity.SIGN_ON, start, now, opening.origin if opening else steps[0].leg.origin)
    for index, step in enumerate(steps):
        leg, delay = step.leg, delays[step.leg.key]
        if step.transfer:
            yield travel(step.transfer)
            now += step.transfer.minutes
        if now < leg.departure + delay:
            unpaid = duty.unpaid if index == duty.split_at else 0
            yield in_slot(
                2 * index, Segment(Activity.WAIT, now, leg.departure + delay, leg.origin, unpaid=unpaid)
            )
        now = leg.arrival + delay
        yield in_slot(
            2 * index + 1, Segment(Activity(step.role), leg.departure + delay, now, leg.origin, leg)
        )
    if duty.closing:
        yield travel(duty.closing)
        now += duty.closing.minutes
    if now < end:
        yield Segment(Activity.SIGN_OFF, now, end, duty.end_city)

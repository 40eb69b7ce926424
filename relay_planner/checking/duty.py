"""Judges and prices one duty, once the delays are known."""

from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import pairwise

from relay_planner.checking.history import history_violations, nights_violations, rested_at
from relay_planner.checking.pauses import Pause, find_breaks, find_meal, find_pauses, needs_meal
from relay_planner.checking.report import Activity, Breach, Costs, Overnight, Segment, Timeline, Violation
from relay_planner.checking.steps import LegKey, Step, describe, violation
from relay_planner.language import tr
from relay_planner.rules.catalogue import Rules
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver


def may_board(leg: Leg, closed: Container[str]) -> bool:
    return leg.index == 0 or leg.origin not in closed


def may_leave(leg: Leg, closed: Container[str]) -> bool:
    return leg.is_last or leg.destination not in closed


def work_in(rules: Rules, span: int) -> int:
    return span - (rules.meal_minutes if needs_meal(rules, span) and not rules.meal_paid else 0)


def spare_minutes(rules: Rules, step: Step, delays: Mapping[LegKey, int]) -> int | None:
    """How early the driver is for the scheduled departure, if he changes coach to make it."""
    if left := step.changed_from:
        return step.leg.departure - left.arrival - delays[left.key] - rules.min_connection
    return None


def judge_duty(
    rules: Rules,
    driver: Driver,
    steps: Sequence[Step],
    delays: Mapping[LegKey, int],
    closed: Container[str],
    violations: list[Violation],
) -> Timeline:
    first, last = steps[0].leg, steps[-1].leg
    start = first.departure - rules.sign_on
    end = last.arrival + delays[last.key] + rules.sign_off
    work = work_in(rules, end - start)
    overtime = max(0, work - rules.regular_minutes)
    ridden = [step.leg for step in steps if step.role is Role.RIDE]
    driving = sum(step.leg.minutes for step in steps if step.role is Role.DRIVE)

    violations.extend(_route_violations(rules, driver, steps, delays, closed))
    violations.extend(_limit_violations(rules, driver, start, end, work, driving))
    violations.extend(history_violations(rules, driver, start, end, work, driving))
    pauses = find_pauses(rules, steps, delays)
    breaks = find_breaks(rules, driver, steps, pauses, violations)
    meal = find_meal(rules, driver, end - start, pauses, violations)

    changes = sum(1 for step in steps if step.changed_from and not step.changed_from.is_last)
    step_downs = sum(b.is_stay and (a.role, b.role) == (Role.DRIVE, Role.RIDE) for a, b in pairwise(steps))
    return Timeline(
        driver=driver,
        segments=tuple(_segments(steps, delays, start, end, breaks, meal)),
        start=start,
        end=end,
        end_city=last.destination,
        work=work,
        overtime=overtime,
        undertime=max(0, rules.regular_minutes - work),
        driving=driving,
        riding=sum(leg.minutes for leg in ridden),
        costs=Costs(
            drivers=rules.cost_driver,
            overtime=rules.cost_overtime_minute * overtime,
            overnights=rules.cost_overnight * (last.destination != driver.home),
            rides=rules.cost_ride * len(ridden),
            changes=rules.cost_change * changes,
            step_downs=rules.cost_step_down * step_downs,
        ),
    )


def may_take(rules: Rules, driver: Driver, duty: Timeline | None) -> bool:
    """Whether his own hours and earlier days allow him a duty that is legal for a neighbour, or no duty."""
    city = duty.end_city if duty else driver.start_city
    if city != driver.home and any(nights_violations(rules, [Overnight(driver, city, None)])):
        return False
    if duty is None:
        return True
    totals = duty.start, duty.end, duty.work, duty.driving
    return not any(_limit_violations(rules, driver, *totals)) and not any(
        history_violations(rules, driver, *totals)
    )


def _route_violations(
    rules: Rules, driver: Driver, steps: Sequence[Step], delays: Mapping[LegKey, int], closed: Container[str]
) -> Iterator[Violation]:
    for index, step in enumerate(steps):
        leg = step.leg
        city = step.before.destination if step.before else driver.start_city
        if city != leg.origin:
            message = tr(
                "Driver {driver} is in {city}, so cannot board {leg}.",
                driver=driver.id,
                city=city,
                leg=describe(leg),
            )
            yield violation(Breach.WRONG_CITY, message, driver, leg)
        if not step.is_stay and not may_board(leg, closed):
            message = tr(
                "Driver {driver} boards trip {trip} in {city}, which is closed to relays.",
                driver=driver.id,
                trip=leg.trip,
                city=leg.origin,
            )
            yield violation(Breach.CLOSED_CITY, message, driver, leg)
        stays_on = index + 1 < len(steps) and steps[index + 1].is_stay
        if not stays_on and not may_leave(leg, closed):
            message = tr(
                "Driver {driver} leaves trip {trip} in {city}, which is closed to relays.",
                driver=driver.id,
                trip=leg.trip,
                city=leg.destination,
            )
            yield violation(Breach.CLOSED_CITY, message, driver, leg)
        spare = spare_minutes(rules, step, delays)
        if step.before and spare is not None and spare < 0 and (delay := delays[step.before.key]):
            message = tr(
                "Driver {driver} arrives {delay} min late on trip {trip} and misses {leg}; no coach "
                "waits for one that was held.",
                driver=driver.id,
                delay=delay,
                trip=step.before.trip,
                leg=describe(leg),
            )
            yield violation(Breach.DELAY_SPREADS, message, driver, leg)


def _limit_violations(
    rules: Rules, driver: Driver, start: int, end: int, work: int, driving: int
) -> Iterator[Violation]:
    if driver.available_from is not None and start < driver.available_from:
        rested = rested_at(rules, driver.earlier)
        # Otherwise the daily rest is broken, which says it all.
        if rested is None or rested < driver.available_from:
            message = tr(
                "Driver {driver} starts at {start} but is available from {time}.",
                driver=driver.id,
                start=format_clock(start),
                time=format_clock(driver.available_from),
            )
            yield violation(Breach.AVAILABILITY, message, driver)
    if driver.available_until is not None and end > driver.available_until:
        message = tr(
            "Driver {driver} ends at {end} but is available until {time}.",
            driver=driver.id,
            end=format_clock(end),
            time=format_clock(driver.available_until),
        )
        yield violation(Breach.AVAILABILITY, message, driver)
    if rules.max_driving is not None and driving > rules.max_driving:
        message = tr(
            "Driver {driver} drives {driving}; the limit is {most}.",
            driver=driver.id,
            driving=format_duration(driving),
            most=format_duration(rules.max_driving),
        )
        yield violation(Breach.MAX_DRIVING, message, driver)
    if work > rules.max_work:
        message = tr(
            "Driver {driver} works {work}; the limit with overtime is {most}.",
            driver=driver.id,
            work=format_duration(work),
            most=format_duration(rules.max_work),
        )
        yield violation(Breach.MAX_OVERTIME, message, driver)


def _segments(
    steps: Sequence[Step],
    delays: Mapping[LegKey, int],
    start: int,
    end: int,
    breaks: Sequence[Pause],
    meal: Pause | None,
) -> Iterator[Segment]:
    def in_slot(
        slot: int, activity: Activity, begin: int, finish: int, city: str, leg: Leg | None
    ) -> Segment:
        is_break = any(slot in pause.slots for pause in breaks)
        return Segment(activity, begin, finish, city, leg, is_break, meal is not None and slot in meal.slots)

    now = steps[0].leg.departure
    if start < now:
        yield Segment(Activity.SIGN_ON, start, now, steps[0].leg.origin)
    for index, step in enumerate(steps):
        leg, delay = step.leg, delays[step.leg.key]
        if now < leg.departure + delay:
            yield in_slot(2 * index, Activity.WAIT, now, leg.departure + delay, leg.origin, None)
        now = leg.arrival + delay
        yield in_slot(2 * index + 1, Activity(step.role), leg.departure + delay, now, leg.origin, leg)
    if now < end:
        yield Segment(Activity.SIGN_OFF, now, end, steps[-1].leg.destination)

"""Carries the drivers into the next day: where they are, when they are rested, and their counters."""

import datetime
import math
from collections.abc import Iterable
from dataclasses import replace

from relay_planner.checking.duty import driving_later
from relay_planner.checking.report import Report
from relay_planner.model.problem import Problem
from relay_planner.rules.availability import free_from
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_rest import rested_after, rested_at
from relay_planner.rules.duty import DutyFacts
from relay_planner.rules.span import duty_start
from relay_planner.rules.weekly_limits import days_counted
from relay_planner.rules.weekly_rest import may_rest_weekly, since_weekly_rest
from relay_planner.values.clock import DAY, MAX_MINUTES
from relay_planner.values.records import Driver, EarlierDuty
from relay_planner.values.zones import Clock, clock_of


def carry(problem: Problem, report: Report, days: int = 1) -> Problem:
    """The whole timetable `problem`, with every driver as he is `days` after the day that `report` judges.

    Nobody works on the days between. Pins and `off` belong to one day and are dropped: pick the new day
    with `on_date` or `on_day`.
    """
    if days < 1:
        raise ValueError(f"drivers are carried forward by a day or more, not by {days}")  # untranslated
    duties = {timeline.driver.id: timeline.facts for timeline in report.timelines}
    return next_morning(problem, [after_duty(problem, d, duties.get(d.id)) for d in problem.drivers], days)


def is_idle_away(problem: Problem, driver: Driver) -> bool:
    """Whether he has an overnight if he is given no duty. The roster before may have given him today's."""
    return driver.start_city != driver.home and not (problem.roster_day and _has_worked_today(driver))


def _has_worked_today(driver: Driver) -> bool:
    return bool(driver.earlier) and driver.earlier[-1].days_ago <= 0


def after_duty(problem: Problem, driver: Driver, duty: DutyFacts | None) -> Driver:
    """As he is once that duty is over, on the same day's clock."""
    if duty is None:
        return driver
    is_away = duty.end_city != driver.home
    done = EarlierDuty(
        0,
        duty.start,
        duty.end,
        duty.driving,
        duty.work,
        away=not may_rest_weekly(problem.rules_of(driver), is_away),
        driving_later=driving_later(duty.steps, duty.delays),
    )
    earlier = sorted((*driver.earlier, done), key=lambda each: -each.days_ago)
    nights = (driver.nights_away + 1) * is_away
    return replace(driver, starts_at=duty.end_city, earlier=tuple(earlier), nights_away=nights)


def next_morning(problem: Problem, drivers: Iterable[Driver], days: int = 1) -> Problem:
    """The timetable so many days on, with the drivers as `after_duty` leaves them."""
    date = problem.date and problem.date + datetime.timedelta(days)
    clock = clock_of(problem.time_zone, date)
    moved = tuple(carry_driver(problem.rules_of(driver), driver, days, clock) for driver in drivers)
    return replace(problem, drivers=moved, pins=(), date=date)


def written_out(problem: Problem) -> Problem:
    """The same day, with `starts_at` and `available_from` given for every driver, as `carry` gives them."""
    drivers, clock = [], clock_of(problem.time_zone, problem.date)
    for driver in problem.drivers:
        # Rest is worked out again where it can be, since the rules may have changed.
        limit = driver.own_from if driver.earlier else driver.available_from
        placed = replace(driver, starts_at=driver.start_city)
        drivers.append(_available(problem.rules_of(driver), placed, driver.own_from, limit, clock))
    return replace(problem, drivers=tuple(drivers))


def carry_driver(rules: Rules, driver: Driver, days: int, clock: Clock) -> Driver:
    """`clock` is that of the new day."""
    earlier = [replace(done, days_ago=done.days_ago + days) for done in driver.earlier]
    # The night that follows a duty was counted with it.
    idle = days - max(0, min(days, 1 - driver.earlier[-1].days_ago)) if driver.earlier else days
    moved = replace(
        driver,
        starts_at=driver.start_city,
        off=False,
        earlier=_still_needed(rules, earlier, clock),
        nights_away=0 if driver.start_city == driver.home else driver.nights_away + idle,
    )
    # A start on a later day is a moment, and draws nearer. Any other is an hour that holds every day.
    own = driver.own_from if (driver.own_from or 0) < DAY or driver.available_until is not None else None
    limit = None if (moment := free_from(driver)) == -math.inf else int(moment) - days * DAY
    return _available(rules, moved, own, limit, clock)


def _earliest(rules: Rules) -> int:
    """No duty starts before this, so it stands for no limit."""
    return min(-DAY, duty_start(rules, 0))


def _still_needed(rules: Rules, earlier: list[EarlierDuty], clock: Clock) -> tuple[EarlierDuty, ...]:
    """The last week whatever the rules, which may yet be changed, and whatever older duty they can reach."""
    start, days = _earliest(rules), max(days_counted(rules), rules.max_days_running or 0)
    first = len(earlier) - len(since_weekly_rest(rules, earlier, start, clock))
    for index, duty in enumerate(earlier[:first]):
        if (
            duty.days_ago - duty.end // DAY <= days
            or rested_after(rules, duty.end - duty.days_ago * DAY, clock) > start
        ):
            return tuple(earlier[index:])
    return tuple(earlier[first:])


def _available(rules: Rules, driver: Driver, own: int | None, limit: int | None, clock: Clock) -> Driver:
    limits = (_earliest(rules), own, limit, rested_at(rules, driver.earlier, clock))
    start = max(minute for minute in limits if minute is not None)
    # A driver who is rested only after his hours end has no time that day, which is no fault.
    start = min(start, MAX_MINUTES if driver.available_until is None else driver.available_until)
    if start == own:
        return replace(driver, available_from=own, carried_from=None, usual_from=None)
    return replace(driver, available_from=start, carried_from=start, usual_from=own)

"""Carries the drivers into the next day: where they are, when they are rested, and their counters."""

import datetime
from dataclasses import replace

from relay_planner.checking.report import Report, Timeline
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_rest import rested_after, rested_at
from relay_planner.rules.span import duty_start
from relay_planner.rules.weekly_limits import days_counted
from relay_planner.rules.weekly_rest import may_rest_weekly, since_weekly_rest
from relay_planner.values.clock import DAY, MAX_MINUTES
from relay_planner.values.records import Driver, EarlierDuty


def carry(problem: Problem, report: Report, days: int = 1) -> Problem:
    """The whole timetable `problem`, with every driver as he is `days` after the day that `report` judges.

    Nobody works on the days between. Pins and `off` belong to one day and are dropped: pick the new day
    with `on_date` or `on_day`.
    """
    if days < 1:
        raise ValueError(f"drivers are carried forward by a day or more, not by {days}")  # untranslated
    duties = {timeline.driver.id: timeline for timeline in report.timelines}
    return replace(
        problem,
        drivers=tuple(carry_driver(problem.rules_of(d), d, duties.get(d.id), days) for d in problem.drivers),
        pins=(),
        date=problem.date and problem.date + datetime.timedelta(days),
    )


def written_out(problem: Problem) -> Problem:
    """The same day, with `starts_at` and `available_from` given for every driver, as `carry` gives them."""
    drivers = []
    for driver in problem.drivers:
        # Rest is worked out again where it can be, since the rules may have changed.
        limit = driver.own_from if driver.earlier else driver.available_from
        placed = replace(driver, starts_at=driver.start_city)
        drivers.append(_available(problem.rules_of(driver), placed, driver.own_from, limit))
    return replace(problem, drivers=tuple(drivers))


def carry_driver(rules: Rules, driver: Driver, duty: Timeline | None, days: int) -> Driver:
    is_away = duty is not None and not may_rest_weekly(rules, duty.overnight)
    today = [EarlierDuty(0, duty.start, duty.end, duty.driving, duty.work, away=is_away)] if duty else []
    earlier = [replace(done, days_ago=done.days_ago + days) for done in (*driver.earlier, *today)]
    city = duty.end_city if duty else driver.start_city
    moved = replace(
        driver,
        starts_at=city,
        off=False,
        earlier=_still_needed(rules, earlier),
        nights_away=0 if city == driver.home else driver.nights_away + days,
    )
    # A start on a later day is a moment, and draws nearer. Any other is an hour that holds every day.
    own = driver.own_from if (driver.own_from or 0) < DAY else None
    limit = None if driver.available_from is None else driver.available_from - days * DAY
    return _available(rules, moved, own, limit)


def _earliest(rules: Rules) -> int:
    """No duty starts before this, so it stands for no limit."""
    return min(-DAY, duty_start(rules, 0))


def _still_needed(rules: Rules, earlier: list[EarlierDuty]) -> tuple[EarlierDuty, ...]:
    """The last week whatever the rules, which may yet be changed, and whatever older duty they can reach."""
    start, days = _earliest(rules), max(days_counted(rules), rules.max_days_running or 0)
    first = len(earlier) - len(since_weekly_rest(rules, earlier, start))
    for index, duty in enumerate(earlier[:first]):
        if duty.days_ago <= days or rested_after(rules, duty.end - duty.days_ago * DAY) > start:
            return tuple(earlier[index:])
    return tuple(earlier[first:])


def _available(rules: Rules, driver: Driver, own: int | None, limit: int | None) -> Driver:
    limits = (_earliest(rules), own, limit, rested_at(rules, driver.earlier))
    start = max(minute for minute in limits if minute is not None)
    # A driver who is rested only after his hours end has no time that day, which is no fault.
    start = min(start, MAX_MINUTES if driver.available_until is None else driver.available_until)
    if start == own:
        return replace(driver, available_from=own, carried_from=None, usual_from=None)
    return replace(driver, available_from=start, carried_from=start, usual_from=own)

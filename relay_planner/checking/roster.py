"""Judges a roster, by checking each day with the drivers as the days before it leave them."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean, pstdev

from relay_planner.checking.carrying import carry, written_out
from relay_planner.checking.checker import check
from relay_planner.checking.roster_report import (
    FULL_WEEK,
    DriverDay,
    DriverRoster,
    RosterDay,
    RosterReport,
    Spread,
    WeeklyRest,
)
from relay_planner.model.roster import Roster
from relay_planner.model.validation import validate
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_rest import last_end
from relay_planner.rules.weekly_rest import may_rest_weekly, weekly_rest_length
from relay_planner.values.clock import DAY
from relay_planner.values.records import Driver


def check_roster(roster: Roster, before: RosterReport | None = None) -> RosterReport:
    """Raises InputError if the problem has faults.

    Given the report from `before` an edit, it checks only the days that the edit reaches.
    """
    if before and (before.roster.problem, before.roster.start) == (roster.problem, roster.start):
        known = before.days
        mornings = [*(day.timetable for day in known), before.following]
    else:
        # Picking a day would hide a misspelt one.
        validate(roster.problem, need_times=False)
        known, mornings = (), [written_out(replace(roster.problem, date=roster.start))]
    timetable, days = mornings[0], []
    for index, (date, plan) in enumerate(zip(roster.dates, roster.plans, strict=True)):
        if index < len(known) and (known[index].plan, mornings[index]) == (plan, timetable):
            days.append(known[index])
            timetable = mornings[index + 1]
        else:
            problem = timetable.on_date(date)
            days.append(RosterDay(date, timetable, problem, plan, check(problem, plan)))
            timetable = carry(timetable, days[-1].report)
    drivers = tuple(_by_driver(roster, days))
    return RosterReport(roster, tuple(days), drivers, _spread(drivers), timetable)


def _by_driver(roster: Roster, days: Sequence[RosterDay]) -> Iterator[DriverRoster]:
    duties = [{duty.driver.id: duty for duty in day.report.timelines} for day in days]
    for row, driver in enumerate(roster.problem.drivers):
        own = []
        for day, on_duty in zip(days, duties, strict=True):
            duty, then = on_duty.get(driver.id), day.problem.drivers[row]
            city = duty.end_city if duty else then.start_city
            own.append(
                DriverDay(day.date, duty, city, city != driver.home, then.off, then.on_leave(day.date))
            )
        rests = tuple(_weekly_rests(roster.problem.rules_of(driver), driver, own))
        yield DriverRoster(driver, tuple(own), rests, _past_full_week(roster.start, driver, own))


def _weekly_rests(rules: Rules, driver: Driver, days: Sequence[DriverDay]) -> Iterator[WeeklyRest]:
    """Of a rest that was already complete when the roster began, only the part within it counts."""
    since, city, due = last_end(driver.earlier), driver.start_city, weekly_rest_length(rules)
    if since is None or since + due <= 0:
        since = 0
    spans = [
        (index * DAY + day.duty.start, index * DAY + day.duty.end, day.city)
        for index, day in enumerate(days)
        if day.duty
    ]
    for start, end, reached in (*spans, (len(days) * DAY, 0, "")):
        if start - since >= due and may_rest_weekly(rules, city != driver.home):
            yield WeeklyRest(since, start, city, city == driver.home)
        since, city = max(since, end), reached


def _past_full_week(start: datetime.date, driver: Driver, days: Sequence[DriverDay]) -> int:
    """What the earlier duties had already passed was reported with them."""
    done = sum(duty.work for duty in driver.earlier if duty.days_ago <= start.weekday())
    weeks = Counter({0: min(done, FULL_WEEK)})
    for index, day in enumerate(days, start.weekday()):
        weeks[index // 7] += day.duty.work if day.duty else 0
    return sum(max(0, work - FULL_WEEK) for work in weeks.values())


def _spread(drivers: Sequence[DriverRoster]) -> Spread:
    work = [one.work for one in drivers if not all(day.off for day in one.days)]
    return Spread(min(work), max(work), fmean(work), pstdev(work)) if work else Spread()

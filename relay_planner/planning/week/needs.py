"""Finds which drivers a day lacked, so that the day before can be asked to leave them there.

The day is solved again with stand-ins, who are everywhere and costly. It needs what their duties start with.
"""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from relay_planner.checking.report import Report
from relay_planner.checking.roster_report import RosterDay
from relay_planner.model.edits import free_ids
from relay_planner.model.hiring import skills_needed
from relay_planner.model.problem import Problem
from relay_planner.planning.week.outlooks import LookAhead, duty_worth
from relay_planner.planning.week.rests import is_off, work_period_of
from relay_planner.rules.daily_rest import rested_after, rested_at
from relay_planner.rules.weekly_limits import weekly_allowances
from relay_planner.rules.work import in_regular_days
from relay_planner.solver.steering import Need, Outlook, Steering
from relay_planner.values.clock import DAY
from relay_planner.values.records import Driver

#: In duties: a stand-in costs more than anything that real drivers could do, and a need more than he does.
_STAND_IN, _LACKING = 8.0, 10.0
#: Starts within so many minutes in one city make one need.
_TOGETHER = 60


def with_stand_ins(problem: Problem, steering: Steering, each: int) -> tuple[Problem, Steering]:
    ids = free_ids(problem.drivers)
    skills = skills_needed(problem)
    added = tuple(Driver(next(ids), city.name, skills=skills) for city in problem.cities for _ in range(each))
    outlook = Outlook(duty=_STAND_IN * duty_worth(problem), works_on=True)
    outlooks = {**steering.outlooks, **{driver.id: outlook for driver in added}}
    return replace(problem, drivers=(*problem.drivers, *added)), replace(steering, outlooks=outlooks)


def find_needs(look_ahead: LookAhead, eve: RosterDay, wanted: Report) -> tuple[Need, ...]:
    """What `eve` must leave for the plan with stand-ins. Empty if that plan uses none."""
    real = {driver.id for driver in eve.problem.drivers}
    if all(duty.driver.id in real for duty in wanted.timelines):
        return ()
    ready = _left_ready(look_ahead, eve)
    starts: dict[str, list[tuple[int, bool]]] = defaultdict(list)
    # After this everybody is rested, so later starts differ in nothing.
    latest = max(look_ahead.first_start, rested_after(eve.problem.rules, look_ahead.last_end) - DAY)
    for duty in wanted.timelines:
        starts[duty.driver.start_city].append((min(duty.start, latest), duty.driver.id not in real))
    return tuple(need for city in starts for need in _needs_in(city, sorted(starts[city]), ready[city]))


def _needs_in(city: str, starts: list[tuple[int, bool]], ready: list[float]) -> Iterator[Need]:
    """Some drivers work without counting as ready, so a city is asked only for what it had and lacked."""
    taken = 0
    while taken < len(starts):
        by = starts[taken][0]
        taken = sum(start <= by + _TOGETHER for start, _ in starts)
        lacked = sum(is_stand_in for _, is_stand_in in starts[:taken])
        if drivers := min(taken, sum(time <= by for time in ready) + lacked):
            yield Need(city, by, drivers)


def with_needs(
    look_ahead: LookAhead, steering: Steering, problem: Problem, date: datetime.date, needs: tuple[Need, ...]
) -> Steering:
    outlooks = dict(steering.outlooks)
    for driver in problem.drivers:
        works_on, ready = _tomorrow(look_ahead, problem, driver, date)
        if driver.id in outlooks:
            outlooks[driver.id] = replace(outlooks[driver.id], works_on=works_on, ready_if_idle=ready)
    return replace(steering, outlooks=outlooks, needs=needs, need_price=_LACKING * duty_worth(problem))


def _left_ready(look_ahead: LookAhead, day: RosterDay) -> dict[str, list[float]]:
    """By city, when tomorrow each driver there could start a full duty."""
    duties = {duty.driver.id: duty for duty in day.report.timelines}
    ready: dict[str, list[float]] = defaultdict(list)
    for driver in day.problem.drivers:
        works_on, if_idle = _tomorrow(look_ahead, day.problem, driver, day.date)
        if (duty := duties.get(driver.id)) is None:
            ready[driver.start_city].append(if_idle)
        elif works_on:
            ready[duty.end_city].append(rested_after(duty.rules, duty.end) - DAY)
    return ready


def _tomorrow(
    look_ahead: LookAhead, problem: Problem, driver: Driver, date: datetime.date
) -> tuple[bool, float]:
    """Whether a full duty tomorrow could follow one today, and from when it could follow none."""
    rules = problem.rules_of(driver)
    period = work_period_of(rules, driver, look_ahead.first_start)
    duties = in_regular_days(rules, min(weekly_allowances(rules, driver.earlier, days_ahead=1)))
    if is_off(driver, date + datetime.timedelta(1)) or duties < 1:
        return False, math.inf
    rested = period.rested if period.last_day <= 1 else rested_at(rules, driver.earlier) or -math.inf
    ready = max(look_ahead.first_start, rested - DAY, driver.own_from or -math.inf)
    return period.last_day > 1 and duties >= 2, ready

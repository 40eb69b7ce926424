"""What is to be spread evenly: work, overtime and nights away, each in a unit of its own."""

from collections.abc import Sequence

import numpy as np

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import RosterDay
from relay_planner.model.problem import Problem
from relay_planner.rules.work import in_regular_days, overtime_in
from relay_planner.solver.arrays import Floats

#: A day of leave counts as this much of a regular one, so that nobody has to catch up on it.
_LEAVE = 0.7


def load_of(duty: Timeline | None, is_away: bool) -> tuple[float, float, float]:
    if duty is None:
        return 0.0, 0.0, float(is_away)
    return (
        in_regular_days(duty.rules, duty.work),
        duty.overtime / max(1, overtime_in(duty.rules, duty.rules.max_work)),
        float(is_away),
    )


def daily_loads(days: Sequence[RosterDay], drivers: int) -> Floats:
    """By driver, day and kind."""
    loads = np.zeros((drivers, len(days), 3))
    for index, day in enumerate(days):
        duties = {duty.driver.id: duty for duty in day.report.timelines}
        away = {night.driver.id for night in day.report.overnights}
        for row, driver in enumerate(day.problem.drivers):
            loads[row, index] = load_of(duties.get(driver.id), driver.id in away)
    return loads


def credits(first: Problem, days: Sequence[RosterDay]) -> Floats:
    """By driver and kind: what he brings into the first day, and his leave since."""
    loads = np.zeros((len(first.drivers), 3))
    for row, driver in enumerate(first.drivers):
        work = in_regular_days(first.rules_of(driver), sum(duty.work for duty in driver.earlier))
        loads[row] = work + _LEAVE * sum(driver.on_leave(day.date) for day in days), 0.0, driver.nights_away
    return loads

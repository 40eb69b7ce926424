"""A roster: a plan for each of several days running."""

import datetime
from dataclasses import dataclass, field, replace

from relay_planner.model.problem import Problem
from relay_planner.values.plan import Plan

MOST_DAYS = 28


@dataclass(frozen=True, slots=True)
class Roster:
    """`problem` is the whole timetable, with the drivers as they are on `start`. Its pins are that day's."""

    problem: Problem = field(repr=False)
    start: datetime.date
    plans: tuple[Plan, ...] = field(repr=False)

    @property
    def dates(self) -> tuple[datetime.date, ...]:
        return tuple(self.start + datetime.timedelta(day) for day in range(len(self.plans)))

    def with_plan(self, day: int, plan: Plan) -> "Roster":
        """`day` counts from 0."""
        plans = list(self.plans)
        plans[day] = plan
        return replace(self, plans=tuple(plans))

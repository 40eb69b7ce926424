"""A roster that is being worked on. Each change gives a new one, checked."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from relay_planner.checking.checker import check
from relay_planner.checking.roster import check_roster
from relay_planner.checking.roster_report import RosterReport
from relay_planner.model.following import Following, carry_pins
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster
from relay_planner.planning.manual_edits.pinning import Pins
from relay_planner.solver.result import Result
from relay_planner.values.plan import Plan


@dataclass(frozen=True, slots=True)
class Draft:
    """Days count from 0. Its timetable has no pins, since each day has its own."""

    report: RosterReport
    pins: Mapping[int, Pins] = field(default_factory=dict, hash=False)

    @classmethod
    def of(cls, report: RosterReport) -> "Draft":
        """The timetable's pins become those of the first day."""
        roster = report.roster
        if not roster.problem.pins:
            return cls(report)
        free = replace(roster, problem=replace(roster.problem, pins=()))
        return cls(check_roster(free))._with_pins({0: roster.problem.pins})

    @property
    def timetable(self) -> Problem:
        return self.report.roster.problem

    @property
    def start(self) -> datetime.date:
        return self.report.roster.start

    def fits(self, timetable: Problem) -> bool:
        """Whether it was made for this timetable, whatever that is called or pins."""
        return replace(timetable, name=self.timetable.name, pins=()) == self.timetable

    def is_behind(self, timetable: Problem) -> bool:
        """Whether the timetable's drivers have since been carried past its first day."""
        return (
            timetable.date not in (None, self.timetable.date) and (timetable.date or self.start) > self.start
        )

    def morning(self, day: int) -> Problem:
        """The whole timetable with the drivers as they start that day, or the day after the last."""
        if day == len(self.report.days):
            return self.report.following
        return replace(self.report.days[day].timetable, pins=self.pins.get(day, ()))

    def result(self, day: int) -> Result:
        """It has no bound: what is best for the week need not be best for the day."""
        found = self.report.days[day]
        if day not in self.pins:
            return Result(problem=found.problem, plan=found.plan, report=found.report)
        problem = replace(found.problem, pins=self.pins[day])
        return Result(problem=problem, plan=found.plan, report=check(problem, found.plan))

    def with_plans(self, first: int, plans: Sequence[Plan]) -> "Draft":
        roster = self.report.roster
        for day, plan in enumerate(plans, first):
            roster = roster.with_plan(day, plan)
        return replace(self, report=check_roster(roster, self.report))

    def with_day(self, day: int, plan: Plan, pins: Pins) -> "Draft":
        same = plan == self.report.days[day].plan
        return (self if same else self.with_plans(day, [plan]))._with_pins({**self.pins, day: pins})

    def with_later_days(self, first: int, plans: Sequence[Plan]) -> "Draft":
        """Planned afresh from `morning(first)`, and so with no pins but that day's."""
        return self.with_plans(first, plans)._with_pins({d: p for d, p in self.pins.items() if d <= first})

    def is_problem_of(self, day: int, problem: Problem) -> bool:
        return replace(problem, name=self.timetable.name, pins=()) == self.report.days[day].problem

    def under(self, timetable: Problem) -> "Draft":
        """The same duties in an edited timetable, less those of trips and drivers that have gone.

        Raises InputError if the timetable has faults.
        """
        old, new = self.timetable, replace(timetable, pins=())
        following, plans = Following(old, new), []
        for day in self.report.days:
            running = {trip.id for trip in new.on_date(day.date).trips}
            duties = filter(None, map(following.duty, day.plan.duties))
            kept = (replace(d, legs=tuple(i for i in d.legs if i.trip in running)) for d in duties)
            plans.append(Plan(tuple(duty for duty in kept if duty.legs)))
        pins = {
            day: carry_pins(replace(old, pins=own), replace(new, pins=own))[0].pins
            for day, own in self.pins.items()
        }
        return Draft(check_roster(Roster(new, self.start, tuple(plans))))._with_pins(pins)

    def _with_pins(self, pins: Mapping[int, Pins]) -> "Draft":
        """Without those of trips that do not run, or of drivers who are off."""
        days = self.report.days
        kept = {
            d: replace(days[d].timetable, pins=p).on_date(days[d].date).pins for d, p in pins.items() if p
        }
        return replace(self, pins={day: own for day, own in kept.items() if own})

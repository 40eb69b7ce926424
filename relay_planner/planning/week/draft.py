"""A roster that is being worked on. Each change gives a new one, checked."""

import datetime
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace

from relay_planner.checking.checker import check
from relay_planner.checking.roster import check_roster
from relay_planner.checking.roster_report import RosterDay, RosterReport
from relay_planner.model.following import Following, carry_pins, followed
from relay_planner.model.problem import Problem, without_trips
from relay_planner.model.roster import later
from relay_planner.planning.manual_edits.pinning import Pins
from relay_planner.planning.week.result import WeekResult
from relay_planner.solver.result import Proof, Result
from relay_planner.values.plan import Duty, Plan


@dataclass(frozen=True, slots=True)
class Draft:
    """Days count from 0. Its timetable has no pins, since each day has its own."""

    report: RosterReport
    pins: Mapping[int, Pins] = field(default_factory=dict, hash=False)
    proof: Proof | None = None

    @classmethod
    def of(cls, found: WeekResult) -> "Draft":
        """The timetable's pins become those of the first day."""
        roster, uncovered = found.report.roster, len(found.report.uncovered)
        proof = (
            None if found.lower_bound is None else Proof(found.lower_bound, uncovered, found.uncovered_bound)
        )
        if not roster.problem.pins:
            return cls(found.report, proof=proof)
        free = replace(roster, problem=replace(roster.problem, pins=()))
        return cls(check_roster(free), proof=proof)._with_pins({0: roster.problem.pins})

    @property
    def outcome(self) -> WeekResult:
        """With the bounds, as far as they still speak of it."""
        if self.proof is None:
            return WeekResult(self.report, None, 0.0)
        bound = self.proof.bound_for(self.report)
        return WeekResult(
            self.report, None, 0.0, lower_bound=bound, uncovered_bound=self.proof.uncovered_bound
        )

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
        timetable = self.report.days[day].timetable
        trips, drivers = ({each.id for each in kind} for kind in (timetable.trips, timetable.drivers))
        pins = (
            p for p in self.pins.get(day, ()) if p.driver in drivers and {i.trip for i in p.legs} <= trips
        )
        return replace(timetable, pins=tuple(pins))

    def result(self, day: int) -> Result:
        """It has no bound: what is best for the week need not be best for the day."""
        found = self.report.days[day]
        if day not in self.pins:
            return Result(problem=found.problem, plan=found.plan, report=found.report)
        problem = replace(found.problem, pins=self.pins[day])
        return Result(problem=problem, plan=found.plan, report=check(problem, found.plan))

    def as_working_day(self, day: int) -> Result:
        """That day's trips alone. A duty that also has legs of another day, or a second duty, is left out."""
        problem = self.morning(day).on_own_date()
        own = [later(d, -day) for d in self.report.roster.duties if {item.day for item in d.legs} == {day}]
        plan = Plan(tuple(reversed({duty.driver: duty for duty in reversed(own)}.values())))
        return Result(problem=problem, plan=plan, report=check(problem, plan))

    def with_duties(self, duties: Iterable[Duty]) -> "Draft":
        return replace(
            self, report=check_roster(replace(self.report.roster, duties=tuple(duties)), self.report)
        )

    def with_day(self, day: int, plan: Plan, pins: Pins) -> "Draft":
        same = plan == self.report.days[day].plan
        edited = self if same else self.with_duties(self.report.roster.with_plan(day, plan).duties)
        return edited._with_pins({**self.pins, day: pins})

    def without_pins_of(self, drivers: Container[str], before: "Draft") -> "Draft":
        """On the dates where their duties are not what they were `before`."""

        def duties(draft: Draft, day: int, driver: str) -> list[Duty]:
            return [duty for duty in draft.report.days[day].plan.duties if duty.driver == driver]

        def stands(day: int, driver: str) -> bool:
            return driver not in drivers or duties(self, day, driver) == duties(before, day, driver)

        return self._with_pins(
            {d: tuple(p for p in own if stands(d, p.driver)) for d, own in self.pins.items()}
        )

    def with_later_days(self, first: int, report: RosterReport) -> "Draft":
        """Planned afresh from day `first`, and so with no pins after that day's."""
        return replace(self, report=report)._with_pins({d: p for d, p in self.pins.items() if d <= first})

    def is_problem_of(self, day: int, problem: Problem) -> bool:
        return replace(problem, name=self.timetable.name, pins=()) == self.report.days[day].problem

    def under(self, timetable: Problem) -> "Draft":
        """The same duties in an edited timetable, less those of trips and drivers that have gone.

        Raises InputError if the timetable has faults.
        """
        old, new = self.timetable, replace(timetable, pins=())
        following, roster = Following(old, new), self.report.roster
        running = [{trip.id for trip in new.trips_on(date)} for date in roster.dates]
        duties = followed(following, roster.duties, lambda item: item.trip in running[item.day % roster.days])
        ids = {driver.id for driver in new.drivers}
        standby = tuple(each for each in roster.standby if each.driver in ids)
        pins = {
            day: carry_pins(replace(old, pins=own), replace(new, pins=own))[0].pins
            for day, own in self.pins.items()
        }
        return Draft(check_roster(replace(roster, problem=new, duties=duties, standby=standby)))._with_pins(
            pins
        )

    def _with_pins(self, pins: Mapping[int, Pins]) -> "Draft":
        """Without those of trips that do not run, or of drivers who are off."""
        days = self.report.days
        kept = {d: _possible(days[d], own) for d, own in pins.items() if own}
        return replace(self, pins={day: own for day, own in kept.items() if own})


def _possible(day: RosterDay, pins: Pins) -> Pins:
    """A date has trips of other days, and copies of drivers, only while its duties need them."""
    trips = {trip.id for trip in day.problem.trips}
    working = {driver.id for driver in day.problem.drivers if not driver.off}
    gone = {item.trip for pin in pins for item in pin.legs} - trips
    return tuple(filter(None, (without_trips(pin, gone) for pin in pins if pin.driver in working)))

"""The edits of a plan. Each gives the new duties of the drivers that it changes, legal or not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from relay_planner.rules.connections import can_follow
from relay_planner.solver.result import Result
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role

Legs = tuple[DutyLeg, ...]
#: New duties by driver. Empty if the edit changes nothing.
Change = Mapping[str, Legs]


@dataclass(frozen=True, slots=True)
class Run:
    """Legs that follow each other in a driver's duty. With no driver, they are uncovered."""

    driver: str | None
    legs: Legs


def key_of(item: DutyLeg) -> LegKey:
    return item.trip, item.leg


def duties_of(plan: Plan) -> dict[str, Legs]:
    return {duty.driver: duty.legs for duty in plan.duties if duty.legs}


def apply(plan: Plan, change: Change) -> Plan:
    return Plan(tuple(Duty(driver, legs) for driver, legs in {**duties_of(plan), **change}.items() if legs))


class Moves:
    """The edits that can be made to one plan."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.drivers = {driver.id: driver for driver in result.problem.drivers}
        self._crews = result.report.crews
        # A plan file may name what the timetable lacks, and that has no place or time to reason about.
        self._duties = {
            driver: tuple(item for item in legs if key_of(item) in self._crews)
            for driver, legs in duties_of(result.plan).items()
        }

    def duty(self, driver: str) -> Legs:
        return self._duties.get(driver, ())

    def leg(self, item: DutyLeg) -> Leg:
        return self._crews[item.trip, item.leg].leg

    def move(self, run: Run, taker: str | None) -> Change:
        """With no taker, the legs are uncovered. A taker who rides a leg changes seats with the giver."""
        if taker == run.driver:
            return {}
        theirs = list(self.duty(taker)) if taker is not None else []
        seats = {key_of(item): item.role for item in theirs}
        swapped = {key_of(i) for i in run.legs if i.role is Role.DRIVE and seats.get(key_of(i)) is Role.RIDE}
        change = {}
        if run.driver is not None:
            kept = (i for i in self.duty(run.driver) if i not in run.legs or key_of(i) in swapped)
            change[run.driver] = _seated(tuple(kept), swapped, Role.RIDE)
        if taker is not None:
            for item in run.legs:
                if key_of(item) not in seats:
                    theirs.insert(self._place(theirs, item), item)
            change[taker] = _seated(theirs, swapped, Role.DRIVE)
        return self._differing(change)

    def swap_rest(self, run: Run, other: str | None) -> Change:
        """From the run's first leg on, and from where the other driver is by then."""
        if run.driver is None or other is None or other == run.driver:
            return {}
        mine, theirs = self.duty(run.driver), self.duty(other)
        cut, meet = mine.index(run.legs[0]), self._meeting(other, run.legs[0])
        return self._differing({run.driver: mine[:cut] + theirs[meet:], other: theirs[:meet] + mine[cut:]})

    def riders(self, run: Run) -> list[str]:
        """Who rides on the legs that the run drives."""
        driven = (self._crews[key_of(item)] for item in run.legs if item.role is Role.DRIVE)
        return list(dict.fromkeys(rider for crew in driven for rider in crew.riders))

    def ride(self, run: Run, heir: str | None = None) -> Change:
        """The wheel goes to `heir` where he rides, else to another rider. With none, the leg is uncovered."""
        if run.driver is None:
            return {}
        driven = [key_of(item) for item in run.legs if item.role is Role.DRIVE]
        change = {run.driver: _seated(self.duty(run.driver), set(driven), Role.RIDE)}
        for key in driven:
            if riders := self._crews[key].riders:
                taker = heir if heir is not None and heir in riders else riders[0]
                change[taker] = _seated(change.get(taker, self.duty(taker)), {key}, Role.DRIVE)
        return self._differing(change)

    def drive(self, run: Run) -> Change:
        """Whoever had the wheel rides instead, so he still gets to the rest of his duty."""
        if run.driver is None:
            return {}
        ridden = [key_of(item) for item in run.legs if item.role is Role.RIDE]
        change = {run.driver: _seated(self.duty(run.driver), set(ridden), Role.DRIVE)}
        for key in ridden:
            if (giver := self._crews[key].driver) is not None:
                change[giver] = _seated(change.get(giver, self.duty(giver)), {key}, Role.RIDE)
        return self._differing(change)

    def _place(self, duty: Sequence[DutyLeg], item: DutyLeg) -> int:
        departure = self.leg(item).departure
        return next((at for at, other in enumerate(duty) if self.leg(other).departure > departure), len(duty))

    def _meeting(self, driver: str, item: DutyLeg) -> int:
        """How many legs he has done when he is last in the leg's city in time for it, or else by then."""
        leg, duty, rules = self.leg(item), self.duty(driver), self.result.problem.rules
        for done in range(len(duty), 0, -1):
            last = self.leg(duty[done - 1])
            if can_follow(rules, last, leg):
                return done
        if self.drivers[driver].start_city == leg.origin:
            return 0
        return sum(self.leg(other).departure < leg.departure for other in duty)

    def _differing(self, change: Change) -> Change:
        return {driver: legs for driver, legs in change.items() if legs != self.duty(driver)}


def _seated(duty: Sequence[DutyLeg], keys: set[LegKey], role: Role) -> Legs:
    return tuple(replace(item, role=role) if key_of(item) in keys else item for item in duty)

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
class Piece:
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

    def move(self, piece: Piece, taker: str | None) -> Change:
        """With no taker, the legs are uncovered. A taker who rides a leg changes seats with the giver."""
        if taker == piece.driver:
            return {}
        theirs = list(self.duty(taker)) if taker is not None else []
        seats = {key_of(item): item.role for item in theirs}
        swapped = {
            key_of(i) for i in piece.legs if i.role is Role.DRIVE and seats.get(key_of(i)) is Role.RIDE
        }
        change = {}
        if piece.driver is not None:
            kept = (i for i in self.duty(piece.driver) if i not in piece.legs or key_of(i) in swapped)
            change[piece.driver] = _seated(tuple(kept), swapped, Role.RIDE)
        if taker is not None:
            for item in piece.legs:
                if key_of(item) not in seats:
                    theirs.insert(self._place(theirs, item), item)
            change[taker] = _seated(theirs, swapped, Role.DRIVE)
        return self._differing(change)

    def swap_rest(self, piece: Piece, other: str | None) -> Change:
        """From the piece's first leg on, and from where the other driver is by then."""
        if piece.driver is None or other is None or other == piece.driver:
            return {}
        mine, theirs = self.duty(piece.driver), self.duty(other)
        cut, meet = mine.index(piece.legs[0]), self._meeting(other, piece.legs[0])
        return self._differing({piece.driver: mine[:cut] + theirs[meet:], other: theirs[:meet] + mine[cut:]})

    def riders(self, piece: Piece) -> list[str]:
        """Who rides on the legs that the piece drives."""
        driven = (self._crews[key_of(item)] for item in piece.legs if item.role is Role.DRIVE)
        return list(dict.fromkeys(rider for crew in driven for rider in crew.riders))

    def ride(self, piece: Piece, successor: str | None = None) -> Change:
        """`successor` takes the wheel where he rides, or else another rider. With none, it is uncovered."""
        if piece.driver is None:
            return {}
        driven = [key_of(item) for item in piece.legs if item.role is Role.DRIVE]
        change = {piece.driver: _seated(self.duty(piece.driver), set(driven), Role.RIDE)}
        for key in driven:
            if riders := self._crews[key].riders:
                taker = successor if successor is not None and successor in riders else riders[0]
                change[taker] = _seated(change.get(taker, self.duty(taker)), {key}, Role.DRIVE)
        return self._differing(change)

    def drive(self, piece: Piece) -> Change:
        """Whoever had the wheel rides instead, so he still gets to the rest of his duty."""
        if piece.driver is None:
            return {}
        ridden = [key_of(item) for item in piece.legs if item.role is Role.RIDE]
        change = {piece.driver: _seated(self.duty(piece.driver), set(ridden), Role.DRIVE)}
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

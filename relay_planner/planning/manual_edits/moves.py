"""The edits of a plan. Each gives the new duties of the drivers that it changes, legal or not."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from relay_planner.checking.endings import with_best_endings
from relay_planner.checking.insertion import Insertions, roles_on
from relay_planner.model.conditions import Conditions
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


def endings_of(plan: Plan) -> dict[str, str]:
    return {duty.driver: duty.ends_at for duty in plan.duties if duty.legs and duty.ends_at is not None}


class Moves:
    """The edits that can be made to one plan."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.drivers = {driver.id: driver for driver in result.problem.drivers}
        self.conditions = Conditions(result.problem)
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

    def apply(self, plan: Plan, change: Change) -> Plan:
        """A duty that changes ends where it best can. The others end as they did."""
        endings = {driver: city for driver, city in endings_of(plan).items() if driver not in change}
        duties = {**duties_of(plan), **change}
        new = Plan(tuple(Duty(d, legs, ends_at=endings.get(d)) for d, legs in duties.items() if legs))
        return with_best_endings(self.conditions, self._crews, new, change)

    def move(self, piece: Piece, taker: str | None) -> Change:
        """With no taker, the legs are uncovered. A taker who is aboard changes seats with the giver."""
        if taker == piece.driver:
            return {}
        if piece.driver is None and taker is not None and self.leg(piece.legs[0]).crew == 2:
            return self._with_partner(piece, taker)
        seats = {key_of(item): item.role for item in self.duty(taker)} if taker is not None else {}
        given = {key_of(i): i.role for i in piece.legs if i.role is not Role.RIDE}
        swapped = {key: role for key, role in given.items() if seats.get(key, role) is not role}
        change = {}
        if piece.driver is not None:
            kept = (i for i in self.duty(piece.driver) if i not in piece.legs or key_of(i) in swapped)
            change[piece.driver] = _seated(tuple(kept), {key: seats[key] for key in swapped})
        if taker is not None:
            change[taker] = _seated(self._with(taker, piece.legs), swapped)
        for key in given if taker is None else ():
            # A crew of two leaves a leg together.
            for other in {self._crews[key].driver, self._crews[key].second} - {piece.driver}:
                if other is not None and self._crews[key].leg.crew == 2:
                    change[other] = tuple(i for i in change.get(other, self.duty(other)) if key_of(i) != key)
        return self._differing(change)

    def _with(self, driver: str, items: Iterable[DutyLeg]) -> Legs:
        """His duty with those of these legs that he is not on."""
        duty = list(self.duty(driver))
        aboard = set(map(key_of, duty))
        for item in items:
            if key_of(item) not in aboard:
                duty.insert(self._place(duty, item), item)
        return tuple(duty)

    def _with_partner(self, piece: Piece, taker: str) -> Change:
        """Uncovered legs that need two drivers get the nearest free one as the other, if there is one."""
        legs, insertions = [self.leg(item) for item in piece.legs], self._insertions
        free = (c for c in insertions.candidates(legs) if c.driver.id not in (taker, *insertions.pinned))
        partner = next((c.driver.id for c in free if not insertions.breaches(c, legs, seat=1)), None)
        return {
            driver: self._with(
                driver, (DutyLeg(*leg.key, role) for leg, role in roles_on(self.conditions.rules, legs, seat))
            )
            for seat, driver in enumerate((taker, partner))
            if driver is not None
        }

    @cached_property
    def _insertions(self) -> Insertions:
        return Insertions(self.conditions, self._crews, self.result.report.timelines)

    def swap_rest(self, piece: Piece, other: str | None) -> Change:
        """From the piece's first leg on, and from where the other driver is by then."""
        if piece.driver is None or other is None or other == piece.driver:
            return {}
        mine, theirs = self.duty(piece.driver), self.duty(other)
        cut, meet = mine.index(piece.legs[0]), self._meeting(other, piece.legs[0])
        return self._differing({piece.driver: mine[:cut] + theirs[meet:], other: theirs[:meet] + mine[cut:]})

    def riders(self, piece: Piece) -> list[str]:
        """Who rides on the legs that the piece works."""
        worked = (self._crews[key_of(item)] for item in piece.legs if item.role is not Role.RIDE)
        return list(dict.fromkeys(rider for crew in worked for rider in crew.riders))

    def ride(self, piece: Piece, successor: str | None = None) -> Change:
        """`successor` takes his place where he rides, or else another rider. With none, it stays empty."""
        if piece.driver is None:
            return {}
        worked = {key_of(item): item.role for item in piece.legs if item.role is not Role.RIDE}
        change = {piece.driver: _seated(self.duty(piece.driver), dict.fromkeys(worked, Role.RIDE))}
        for key, role in worked.items():
            if riders := self._crews[key].riders:
                taker = successor if successor is not None and successor in riders else riders[0]
                change[taker] = _seated(change.get(taker, self.duty(taker)), {key: role})
        return self._differing(change)

    def drive(self, piece: Piece) -> Change:
        """Whoever had the wheel takes his seat instead, so he still gets to the rest of his duty."""
        if piece.driver is None:
            return {}
        seats = {
            key_of(i): i.role for i in piece.legs if i.role is not Role.DRIVE and not self.leg(i).ride_only
        }
        change = {piece.driver: _seated(self.duty(piece.driver), dict.fromkeys(seats, Role.DRIVE))}
        for key, role in seats.items():
            if (giver := self._crews[key].driver) is not None:
                change[giver] = _seated(change.get(giver, self.duty(giver)), {key: role})
        return self._differing(change)

    def _place(self, duty: Sequence[DutyLeg], item: DutyLeg) -> int:
        departure = self.leg(item).departure
        return next((at for at, other in enumerate(duty) if self.leg(other).departure > departure), len(duty))

    def _meeting(self, driver: str, item: DutyLeg) -> int:
        """How many legs he has done when he is last in the leg's city in time for it, or else by then."""
        leg, duty, rules = self.leg(item), self.duty(driver), self.result.problem.rules
        for done in range(len(duty), 0, -1):
            last = self.leg(duty[done - 1])
            if can_follow(rules, self.conditions.step(last, leg)):
                return done
        if self.conditions.reaches(self.drivers[driver].start_city, leg.origin):
            return 0
        return sum(self.leg(other).departure < leg.departure for other in duty)

    def _differing(self, change: Change) -> Change:
        return {driver: legs for driver, legs in change.items() if legs != self.duty(driver)}


def _seated(duty: Sequence[DutyLeg], roles: Mapping[LegKey, Role]) -> Legs:
    return tuple(replace(item, role=roles.get(key_of(item), item.role)) for item in duty)

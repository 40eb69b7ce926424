"""Finds a dated roster: rolls rotations out over the named drivers, repairs it, and bounds its cost."""

import datetime
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import count

from relay_planner.language import tr
from relay_planner.model.roster import with_away
from relay_planner.model.rotation import Rotation, for_rotations, kind_of, ordinary_week, rotation_kinds
from relay_planner.rules.daily_rest import last_end
from relay_planner.solver.arrays import Flags
from relay_planner.solver.channel import Channel
from relay_planner.solver.duties.engine import refuse_unknown_rules
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import Point, first_point
from relay_planner.solver.duties.relaxation.master import Objective, Subproblem
from relay_planner.solver.options import Options
from relay_planner.solver.result import StoppedBy
from relay_planner.solver.tours.allocation import Allocation, Placed, Pricelist
from relay_planner.solver.tours.assignment import follow_lines, share_out
from relay_planner.solver.tours.columns import items_of, runs, with_wheels
from relay_planner.solver.tours.homeward import DAYS_AHEAD, last_starts
from relay_planner.solver.tours.jobs import FoundRoster, RosterRequest
from relay_planner.solver.tours.network import TourNetwork
from relay_planner.solver.tours.placing import placed_for_uncovered
from relay_planner.solver.tours.repair import Repair
from relay_planner.solver.tours.rolling import Line, lines_of
from relay_planner.solver.tours.roster_bound import RosterBound, relax_tours, relaxed_network, search_tours
from relay_planner.solver.tours.rotations import ablest, rotations_for_staff
from relay_planner.solver.tours.search import NOVELTY, PROVABLE_LEGS, Session, repeated_duals
from relay_planner.solver.tours.staff import Member, open_pool
from relay_planner.solver.tours.standby import find_standby
from relay_planner.solver.tours.tour import Tour
from relay_planner.solver.tours.weekly import cycle_duals
from relay_planner.values.plan import Duty
from relay_planner.values.records import Driver
from relay_planner.values.zones import clock_of

#: What a tour must gain, as minutes of breach, to leave the driver whose line it is: in a rotation that was
#: given, and in one that was made for this roster.
_LOYALTY_TO_GIVEN, _LOYALTY_TO_OWN = 400.0, 25.0
#: The search for a lower cost ends after so many steps in a row that find none.
_PATIENCE = 8
#: How often more drivers are put away from home.
_PLACINGS = 6


def find_roster(channel: Channel, request: RosterRequest, options: Options) -> FoundRoster:
    refuse_unknown_rules(request.problem)
    return _Planner(Session.of(options, channel), request).run()


class _Planner:
    def __init__(self, session: Session, request: RosterRequest) -> None:
        problem = request.problem
        assert problem.date
        self._session, self._request, self._start = session, request, problem.date
        self._weekday, self._channel = problem.date.weekday(), session.channel
        days = range(request.days + DAYS_AHEAD)
        running = [problem.trips_on(problem.date + datetime.timedelta(day)) for day in days]
        self._following = running[request.days :]
        kinds = list(dict.fromkeys([*map(kind_of, problem.drivers), *rotation_kinds(problem)]))
        clock, roles = clock_of(problem.time_zone, problem.date), bool(request.fixed)
        net = TourNetwork(problem, running[: request.days], kinds, is_cyclic=False, clock=clock, roles=roles)
        self._net = net.with_pools([open_pool(net, 0)]) if kinds else net
        self._members = [Member.of(self._net, d, self._start, request.first_day) for d in request.drivers]
        self._cycle: tuple[TourNetwork, Point] | None = None
        self._duals = Point()
        self._ending, self._is_hurried = StoppedBy.GAP, False

    def run(self) -> FoundRoster:
        request, net, session = self._request, self._net, self._session
        if not net.kinds or not net.legs:
            idle = sum(-member.away_pool().price for member in self._members)
            return FoundRoster(
                duties=request.fixed,
                stopped_by=StoppedBy.PROOF,
                lower_bound=None if request.first_day else idle,
                uncovered_bound=int(net.is_own.sum()),
            )
        lines = self._lines()
        self._channel.publish(activity=tr("Rolling the rotations out"))
        net.last_start = last_starts(session, net, self._following, 0.1 * self._channel.seconds_left)
        net.stranded_price = 1.5 * net.cost_scale
        allocation = self._unassigned(self._rolled_out(lines), 0.4)
        allocation, away = self._first_morning(allocation, lines)
        self._channel.publish(activity=tr("Giving the tours to the drivers"))
        allocation = follow_lines(session, allocation, self._members, lines)
        allocation = self._staffed(self._with_more_away(allocation) if request.may_place else allocation)
        allocation = self._cheaper(allocation)
        placed = self._settle_away(allocation)
        drivers = with_away(request.problem, placed).drivers
        bound = RosterBound()
        relaxed = relaxed_network(net, drivers, self._start) if drivers and not request.first_day else None
        if relaxed and len(net.legs) <= PROVABLE_LEGS:
            self._channel.publish(activity=tr("Proving how good the roster is"))
            bound = search_tours(session, relaxed, 0.5 * self._channel.seconds_left)
            if not (request.rotations or placed or request.problem.rules.max_hold):
                allocation = self._or_these(allocation, bound.tours)
        wanted, legs = self._shortage(allocation)
        uncovered = allocation.solution.uncovered
        if relaxed and (bound.cost is None or bound.uncovered < uncovered):
            cost, left = allocation.solution.cost, 0.9 * self._channel.seconds_left
            known, tours = bound.uncovered_bound, [each.tour for each in allocation.placed]
            bound = relax_tours(session, relaxed, self._cycle, self._weekday, tours, cost, uncovered, left)
            bound.uncovered_bound = max(bound.uncovered_bound, known)
            self._note_ending()
        is_lacking = ~allocation.solution.is_complete
        needed = placed if request.may_place else [d for d, tour in away if self._helps(tour, is_lacking)]
        return FoundRoster(
            duties=self._duties(allocation),
            stopped_by=StoppedBy.USER if self._channel.is_stopped else self._ending,
            standby=tuple(find_standby(session.kernels, allocation, self._members, self._weekday)),
            lower_bound=bound.cost if uncovered <= bound.uncovered else None,
            uncovered_bound=bound.uncovered_bound,
            away=tuple(needed),
            wanted=wanted,
            legs_wanting=legs,
            is_hurried=self._is_hurried and bool(uncovered),
        )

    def _note_ending(self) -> None:
        if self._session.stopped_by is StoppedBy.TIME:
            self._ending = StoppedBy.TIME

    @contextmanager
    def _repair(self, share: float) -> Iterator[Repair]:
        """It has that part of the time that is left."""
        with self._session.stage(self._net, share * self._channel.seconds_left) as (context, _):
            yield Repair(context, self._members, self._duals, self._request.first_day)
            context.channel.checkpoint()
        self._note_ending()

    def _lines(self) -> list[Line]:
        request, net = self._request, self._net
        rotations: Sequence[Rotation] = request.rotations
        if not rotations and request.drivers:
            present = [member.presence(request.first_day) for member in self._members]
            rotations, self._cycle = rotations_for_staff(
                self._session, request.problem, present, request.pattern
            )
        elif request.drivers and len(net.legs) > PROVABLE_LEGS:
            # The repair and the bound both start from these.
            self._channel.publish(activity=tr("Pricing the legs"))
            kinds = ablest(list(dict.fromkeys(map(kind_of, request.drivers))), request.problem)
            timetable, week = for_rotations(request.problem), ordinary_week(request.problem)
            self._cycle = cycle_duals(self._session, timetable, week, kinds, 0.2 * self._channel.seconds_left)
        self._duals = first_point(Subproblem(Objective(1.0, 1.0), Solution(net), net.is_sound), Duties())
        if self._cycle:
            self._duals = repeated_duals(*self._cycle, net, self._duals, self._weekday)
        return [
            line
            for rotation in rotations
            for line in lines_of(net, rotation, self._weekday, request.first_day)
        ]

    def _rolled_out(self, lines: Sequence[Line]) -> Allocation:
        net = self._net
        usual = [each for line in lines for tour in line.tours for each in tour.measured]
        is_regular = self._request.rotations or len(net.legs) > PROVABLE_LEGS
        prices = Pricelist(net, usual, NOVELTY * net.cost_scale * bool(is_regular))
        drivers = {driver.id: driver for driver in self._request.drivers}
        fixed = []
        for duty in self._request.fixed:
            if net.measurer.knows(duty) and runs(net, duty) and duty.driver in drivers:
                tour = net.measurer.tour(kind_of(drivers[duty.driver]), net.measurer.origin_of(duty), [duty])
                fixed.append(Placed(tour, None, items_of(net, tour), 0.0, is_fixed=True))
        openings, waiting = [], [member for member in self._members if member.starts_away]
        for number, line in enumerate(lines):
            able = [member for member in waiting if line.opening and self._can_open(member, line.opening)]
            if line.opening and able:
                member = max(able, key=lambda member: last_end(member.driver.earlier) == line.last_end)
                waiting.remove(member)
                openings.append(prices.placed(line.opening, member, number))
        whole = (
            prices.placed(tour, None, number) for number, line in enumerate(lines) for tour in line.tours
        )
        return Allocation(prices, fixed).adding([*openings, *whole])

    def _can_open(self, member: Member, tour: Tour) -> bool:
        is_his_kind = (member.driver.home, member.driver.contract) == (tour.kind.home, tour.kind.contract)
        return (
            is_his_kind
            and bool(member.may_take([tour])[0])
            and member.can_work(self._session.kernels, [tour])
        )

    def _unassigned(self, allocation: Allocation, share: float) -> Allocation:
        """Covers what the rotations leave, such as the first morning and holidays, whoever is to work it."""
        with self._repair(share) as repair:
            allocation = repair.cover(allocation, 0.0, tries=2)
        return allocation

    def _helps(self, tour: Tour, is_lacking: Flags) -> bool:
        legs = [
            item % len(self._net.legs) for item in items_of(self._net, tour) if item < self._net.first_hold
        ]
        return bool(is_lacking[legs].any())

    def _first_morning(
        self, allocation: Allocation, lines: Sequence[Line]
    ) -> tuple[Allocation, list[tuple[Driver, Tour]]]:
        """Who would have to be away already, each with the tour to finish. They may be put there."""
        away = list[tuple[Driver, Tour]]()
        free = self._free_to_place()
        opened = {each.line for each in allocation.placed if each.owner}
        left = {n: line for n, line in enumerate(lines) if line.opening and n not in opened}
        for _ in range(3 if self._request.may_place else 1):
            is_lacking, new = ~allocation.solution.is_complete, []
            for number, line in list(left.items()):
                assert line.opening
                for member in free if self._helps(line.opening, is_lacking) else ():
                    driver = replace(
                        member.driver, starts_at=line.opening.start, nights_away=max(1, line.nights)
                    )
                    if self._can_open(moved := replace(member, driver=driver), line.opening):
                        free.remove(member)
                        away.append((driver, line.opening))
                        new.append((member, allocation.prices.placed(line.opening, moved, number)))
                        del left[number]
                        break
            if not (new and self._request.may_place):
                break
            moves = {member: each.owner or member for member, each in new}
            self._members = [moves.get(member, member) for member in self._members]
            owned = [each for each in allocation.placed if each.owner or each.is_fixed]
            allocation = Allocation(allocation.prices, owned).adding(
                [*(e for _, e in new), *allocation.by_owner[None]]
            )
            allocation = self._unassigned(allocation, 0.2)
        return allocation, away

    def _free_to_place(self) -> list[Member]:
        return [
            m for m in self._members if not (m.starts_away or m.driver.earlier or self._request.first_day)
        ]

    def _with_more_away(self, allocation: Allocation) -> Allocation:
        """The rotations do not foresee all that the first morning needs, as when it is a holiday."""
        allocation = self._shared_out(allocation, 0.1)
        for _ in range(_PLACINGS):
            with self._repair(0.15) as repair:
                allocation = repair.cover(allocation.changed(allocation.by_owner[None]), None, 1)
            self._settle_away(allocation)
            if not (moves := placed_for_uncovered(allocation, self._free_to_place(), self._session.random)):
                break
            self._members = [moves.get(member, member) for member in self._members]
            theirs = [each for member in moves for each in allocation.by_owner.get(member, ())]
            allocation = allocation.changed(theirs, [replace(each, owner=None) for each in theirs])
            allocation = self._shared_out(allocation, 0.01) if theirs else allocation
        return allocation

    def _settle_away(self, allocation: Allocation) -> list[Driver]:
        """Those who were put away from home. One who got no work from there is at home after all."""
        given = self._request.drivers
        self._members = [
            m if m.driver is driver or allocation.by_owner.get(m) else replace(m, driver=driver)
            for m, driver in zip(self._members, given, strict=True)
        ]
        return [m.driver for m, driver in zip(self._members, given, strict=True) if m.driver is not driver]

    def _shared_out(self, allocation: Allocation, share: float) -> Allocation:
        request, seconds = self._request, share * self._channel.seconds_left
        loyalty = _LOYALTY_TO_GIVEN if request.rotations else _LOYALTY_TO_OWN
        return share_out(
            self._session, allocation, self._members, request.pattern, self._weekday, loyalty, seconds
        )

    def _staffed(self, allocation: Allocation) -> Allocation:
        """Every tour gets a driver. The legs of those that find none are covered again, if they can be."""
        allocation = self._shared_out(allocation, 0.15)
        best, allocation = allocation.legal(), allocation.changed(allocation.by_owner[None])
        self._channel.publish(activity=tr("Repairing the roster"))
        for turn in range(4):
            before = best.value
            with self._repair(0.45) as repair:
                allocation = repair.cover(allocation, None, 3 if turn else 2)
            self._is_hurried = self._session.stopped_by is StoppedBy.TIME
            allocation = allocation.legal()
            best = min(best, allocation, key=lambda each: each.value)
            if not best.solution.uncovered or (turn and best.value > before - best.prices.penalty / 2):
                break
            # Moving tours between drivers can make room where no single gap is wide enough.
            with self._repair(0.2) as repair:
                allocation = repair.cover(allocation, self._net.cost_scale, 1)
            allocation = self._shared_out(allocation, 0.1)
            allocation = allocation.changed(allocation.by_owner[None])
            best = min(best, allocation.legal(), key=lambda each: each.value)
        return best

    def _cheaper(self, allocation: Allocation) -> Allocation:
        """The rotations are weakest at the two ends, and where they had to be repaired."""
        request, net, options = self._request, self._net, self._session.options
        ends, before = [request.first_day, net.days - 1], allocation
        with self._repair(0.3) as repair:
            self._channel.publish(activity=tr("Improving the roster"))
            failures = 0
            for step in count() if options.iterations is None else range(options.iterations):
                repaired = [
                    each.tour.dates[0] for each in allocation.placed if each.line < 0 and not each.is_fixed
                ]
                date = (
                    ends[step % 2] if step % 4 < 2 or not repaired else self._session.random.choice(repaired)
                )
                better = repair.step(allocation, int(date), None)
                better = better if better and not (better.is_broken & ~allocation.is_broken).any() else None
                has_gained = better and better.value < allocation.value - 3e-4 * allocation.solution.cost
                allocation, failures = better or allocation, 0 if has_gained else failures + 1
                if failures == _PATIENCE:
                    break
        return allocation if allocation is before else self._shared_out(allocation, 0.1)

    def _or_these(self, allocation: Allocation, tours: Sequence[Tour]) -> Allocation:
        """The better of it and a roster that is made from those tours."""
        prices, waiting, placed = allocation.prices, [m for m in self._members if m.starts_away], []
        for tour in tours:
            member = next((m for m in waiting if self._can_open(m, tour)), None)
            if member or tour.start == tour.kind.home:
                placed.append(prices.placed(tour, member))
                waiting = [other for other in waiting if other is not member]
        other = Allocation(prices, (each for each in allocation.placed if each.is_fixed)).adding(placed)
        if other.value >= allocation.value - 1e-3 and not allocation.solution.uncovered:
            return allocation
        other = self._staffed(other)
        if self._net.last_start is not None:
            other = self._cheaper(other)
        return other if other.value < allocation.value - 1e-3 else allocation

    def _shortage(self, allocation: Allocation) -> tuple[tuple[Driver, ...], int]:
        """New drivers who would cover more, and how many more legs."""
        if not allocation.solution.uncovered:
            return (), 0
        net, fuller = self._net, allocation
        self._channel.publish(activity=tr("Finding out which drivers are lacking"))
        with self._repair(0.5) as repair:
            fuller = repair.cover(allocation, 1.5 * net.cost_scale, 2)
        hired: dict[Member, list[Tour]] = {}
        for each in fuller.by_owner[None]:
            tour = each.tour
            new = Member.of(net, tour.kind, self._start, 0)
            able = (
                m
                for m, own in hired.items()
                if m.kind == new.kind and m.can_work(self._session.kernels, [*own, tour])
            )
            hired.setdefault(next(able, new), []).append(tour)
        more = allocation.solution.uncovered - fuller.solution.uncovered
        return (tuple(member.driver for member in hired), more) if hired and more > 0 else ((), 0)

    def _duties(self, allocation: Allocation) -> tuple[Duty, ...]:
        placed = [each for each in allocation.placed if each.owner]
        tours = with_wheels(self._net, [each.tour for each in placed])
        return self._request.fixed + tuple(
            replace(duty, driver=each.owner.driver.id)
            for each, tour in zip(placed, tours, strict=True)
            for duty in tour.duties
            if each.owner
        )

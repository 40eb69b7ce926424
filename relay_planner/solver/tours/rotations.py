"""Finds rotations: the best tours of a repeating week, chained into a cycle for each home."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from relay_planner.language import tr
from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.model.roster import later
from relay_planner.model.rotation import (
    WEEK_DAYS,
    Rotation,
    for_rotations,
    kind_of,
    ordinary_week,
    rotation_kinds,
)
from relay_planner.solver.channel import Channel
from relay_planner.solver.duties.engine import refuse_unknown_rules
from relay_planner.solver.duties.relaxation.column_generation import Point
from relay_planner.solver.options import Options
from relay_planner.solver.tours.chaining import Chain, chain_all
from relay_planner.solver.tours.jobs import FoundRotations
from relay_planner.solver.tours.network import TourNetwork
from relay_planner.solver.tours.search import Session
from relay_planner.solver.tours.tour import Tour
from relay_planner.solver.tours.weekly import best_tours
from relay_planner.values.records import Driver

#: The seconds kept for chaining: so many for each leg of the week, and at most this part of the time.
_CHAINING_SECONDS, _CHAINING_SHARE = 0.006, 0.2
#: The part of all dates on which a driver can be on a tour, given his weekly rests.
_DATES_OUT = 0.78
_LEAST_SECONDS = 2.0
#: Rotations that only start a roster are improved for no longer than this, and a second for so many legs.
_STAFF_SECONDS, _LEGS_A_SECOND = 10.0, 15


def ablest(kinds: Sequence[Driver], problem: Problem) -> list[Driver]:
    """Without those whose every tour another kind could work at the same cost."""
    needed = {skill for trip in problem.trips for skill in trip.needs}
    kept: list[Driver] = []
    for kind in sorted(kinds, key=lambda kind: (-len(needed.intersection(kind.skills)), len(kind.skills))):
        useful = needed.intersection(kind.skills)
        if not any(
            (k.home, k.contract) == (kind.home, kind.contract) and useful <= {*k.skills} for k in kept
        ):
            kept.append(kind)
    return [kind for kind in kinds if kind in kept]


def _by_kind(tours: Sequence[Tour], kinds: Sequence[Driver]) -> dict[Driver, list[Tour]]:
    """Each home and contract gets few rotations, and those get no more skills than their tours need."""
    waiting: dict[tuple[str, str], list[Tour]] = defaultdict(list)
    for tour in tours:
        waiting[tour.kind.home, tour.kind.contract].append(tour)
    shared = {}
    for key, left in waiting.items():
        while left:
            own = (kind for kind in kinds if (kind.home, kind.contract) == key)
            able = {kind: [tour for tour in left if tour.needs <= {*kind.skills}] for kind in own}
            kind = max(able, key=lambda kind: (len(able[kind]), -len(kind.skills)))
            shared[kind], left = able[kind], [tour for tour in left if not tour.needs <= {*kind.skills}]
    return {kind: shared[kind] for kind in kinds if kind in shared}


def to_rotation(kind: Driver, chain: Chain) -> Rotation:
    """The last tour may run round the end of the cycle, into its first week."""
    length = WEEK_DAYS * chain.weeks
    dated = (
        (date % length, each.figures.start, later(duty, date % length - date))
        for tour in chain.placed
        for duty, date, each in zip(tour.duties, tour.dates, tour.measured, strict=True)
    )
    duties = tuple(duty for *_, duty in sorted(dated, key=lambda entry: entry[:2]))
    return Rotation(kind.home, int(chain.weeks), duties, contract=kind.contract, skills=kind.skills)


def find_rotations(
    channel: Channel, problem: Problem, options: Options, pattern: RestPattern
) -> FoundRotations:
    timetable, running, kinds = for_rotations(problem), ordinary_week(problem), rotation_kinds(problem)
    refuse_unknown_rules(timetable)
    session = Session.of(options, channel)
    legs = sum(len(trip.stops) - 1 for trips in running for trip in trips)
    kept = min(0.3 + _CHAINING_SECONDS * legs, _CHAINING_SHARE * channel.seconds_left)
    seconds = channel.seconds_left - kept
    found = best_tours(session, timetable, running, ablest(kinds, problem), (seconds, seconds))
    channel.publish(activity=tr("Chaining the tours into weeks"))
    shares = _by_kind(found.tours, kinds)
    chains = [Chain(session, tours, timetable.rules_of(kind), pattern) for kind, tours in shares.items()]
    chain_all(session, chains, [0] * len(chains), channel.seconds_left)
    rotations = tuple(map(to_rotation, shares, chains))
    return FoundRotations(rotations, found.cost, found.lower_bound, found.uncovered_bound, session.stopped_by)


def rotations_for_staff(
    session: Session, problem: Problem, presence: Sequence[float], pattern: RestPattern
) -> tuple[list[Rotation], tuple[TourNetwork, Point] | None]:
    """For a roster to start from, and their relaxation. Each driver is present on that part of its dates.

    The homes get about as much work as their drivers can do, and a week no more than is fair if they can.
    """
    timetable, staff = for_rotations(problem), defaultdict[Driver, float](float)
    for driver, share in zip(problem.drivers, presence, strict=True):
        staff[kind_of(driver)] += min(share, _DATES_OUT)
    left, kinds = session.channel.seconds_left, list(staff)
    # With no time at all, there is still a first plan for every day.
    session.channel.restart(max(left, _LEAST_SECONDS))
    usual = min(0.3 * left, _STAFF_SECONDS + problem.leg_count / _LEGS_A_SECOND)
    seconds, week = (usual, max(0.55 * left, _LEAST_SECONDS)), ordinary_week(problem)
    found = best_tours(session, timetable, week, kinds, seconds, np.array([*staff.values()]))
    session.channel.publish(activity=tr("Chaining the tours into weeks"))
    shares = _by_kind(found.tours, kinds)
    chains = [Chain(session, tours, timetable.rules_of(kind), pattern) for kind, tours in shares.items()]
    fair = []
    for kind, chain in zip(shares, chains, strict=True):
        drivers = sum((d.home, d.contract) == (kind.home, kind.contract) for d in problem.drivers)
        fair.append(min(drivers, round(chain.work / max(1, timetable.rules_of(kind).regular_weekly_minutes))))
    chain_all(session, chains, fair, 0.12 * session.channel.seconds_left)
    return list(map(to_rotation, shares, chains)), found.relaxed

"""Runs the day engine's column generation, dives, LNS and branch and price on a network of tours."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.language import tr
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.channel import Channel, Interrupted
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.incumbent import Incumbent
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import Point
from relay_planner.solver.duties.relaxation.master import Objective
from relay_planner.solver.duties.relaxation.rows import Keyed, Kind, keys_of
from relay_planner.solver.kernels.compiling import TOUR_KERNELS, Kernels, is_cached
from relay_planner.solver.options import Options
from relay_planner.solver.result import StoppedBy
from relay_planner.solver.tours.network import TourNetwork
from relay_planner.solver.tours.pricing import TourPricer

#: Up to so many legs the search is after the proof. Beyond that, it also prefers duties that recur.
PROVABLE_LEGS = 450
#: What a duty costs for being unlike those of other days, as a part of an expensive duty.
NOVELTY = 0.01


@dataclass(slots=True)
class Session:
    """What the stages of one solve share."""

    options: Options
    channel: Channel
    kernels: Kernels
    random: np.random.Generator
    #: Why the latest stage ended.
    stopped_by: StoppedBy = StoppedBy.ITERATIONS

    @classmethod
    def of(cls, options: Options, channel: Channel) -> "Session":
        """Compiling comes on top of the time limit, since nothing can be planned before it is done."""
        kernels, left = Kernels(lambda: None, TOUR_KERNELS), channel.seconds_left
        is_ready = is_cached(TOUR_KERNELS)
        if not is_ready:
            channel.publish(activity=tr("Preparing the solver"))
            channel.notice(
                tr("The solver takes some seconds to prepare itself. Once it has, it starts at once.")
            )
        kernels.compile()
        if not is_ready and not channel.is_stopped:
            channel.restart(left)
        return cls(options, channel, kernels, np.random.default_rng(options.seed))

    @contextmanager
    def stage(self, net: TourNetwork, seconds: float) -> Iterator[tuple[Context, ThreadPoolExecutor]]:
        """Work on one network. It ends quietly when one of its limits is reached."""
        channel, pool = self.channel.part(seconds), ThreadPoolExecutor(self.options.threads)
        try:
            backend, random = Backend(self.options.solver, channel), self.random.spawn(1)[0]
            yield Context(net, channel, backend, self.kernels, random, pool.map, pricer=TourPricer), pool
            self.stopped_by = StoppedBy.ITERATIONS
        except Interrupted as interruption:
            self.stopped_by = interruption.reason
        finally:
            channel.publish(stopped_by=self.stopped_by)
            channel.stop.set()
            pool.shutdown(wait=False, cancel_futures=True)


class TourIncumbent(Incumbent):
    """Its plans go to the next stage, and not to the user."""

    def __init__(self, first: Solution, gap: float) -> None:
        super().__init__(first, Channel(), gap)

    def publish(self) -> None:
        self._published_at = math.inf


class DayIncumbent(TourIncumbent):
    """Of a cycle of one day, which stands for a week of `days` such days.

    Any week averages to a fractional day, so the day's relaxation bounds the week. Branching on it does not.
    """

    def __init__(self, first: Solution, gap: float, days: int) -> None:
        super().__init__(first, 0.0)
        self._week_gap, self._days = gap, days
        self.is_at_root = True
        #: By objective, the relaxation's bound on one day.
        self.root_bounds: dict[Objective, float] = {}

    def prove(self, objective: Objective, bound: float) -> None:
        if self.is_at_root:
            self.root_bounds[objective] = max(bound, self.root_bounds.get(objective, 0.0))
        if objective.weight or not self.is_at_root:
            super().prove(objective, bound)
        else:
            week = math.ceil(self._days * max(0.0, bound) / objective.penalty - 1e-4)
            self.uncovered_bound = max(self.uncovered_bound, week // self._days)

    @property
    def enough_coverage(self) -> float:
        return self.best.shortfall - 0.99 / self._days

    def checkpoint(self) -> None:
        best = self.best
        bounds = (
            bound - goal.value(best) + best.cost for goal, bound in self.root_bounds.items() if goal.weight
        )
        if self.covers_most and best.cost - max(bounds, default=0.0) <= self._week_gap * best.cost + 1e-5:
            raise Interrupted(StoppedBy.GAP)
        if not self.is_at_root:
            super().checkpoint()


def repeated_duals(old: TourNetwork, point: Point, new: TourNetwork, start: Point, weekday: int = 0) -> Point:
    """`start`, with the duals of each leg's rows taken from the same leg of a cycle, where that has it.

    Day 0 of the new network is that weekday.
    """
    firsts = [old.first_leg.get((trip.id, (day + weekday) % old.period), -1) for trip, day in new.dated_trips]
    first = np.array(firsts, np.int64)[new.trip]
    legs = np.flatnonzero(first >= 0)
    same = first[legs] + legs - new.first_leg_of_trip[new.trip[legs]]
    kinds = (Kind.COVER, Kind.SEATS, Kind.SECOND)
    keys = np.concatenate([keys_of(kind, legs) for kind in kinds])
    values = np.concatenate([point.duals.at(keys_of(kind, same)) for kind in kinds])
    others = ~np.isin(start.duals.keys, keys)
    duals = Keyed(np.append(keys, start.duals.keys[others]), np.append(values, start.duals.values[others]))
    return replace(start, duals=duals)

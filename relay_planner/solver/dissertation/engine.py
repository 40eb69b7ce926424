"""Solves the published model. Its objective is not the checker's cost, so it proves no bound on that."""

import math

from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.solver.arrays import Floats
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.backends.program import Settings
from relay_planner.solver.channel import Channel
from relay_planner.solver.dissertation.formulation import Formulation
from relay_planner.solver.dissertation.limits import require_memory, require_published_rules
from relay_planner.solver.dissertation.network import Network
from relay_planner.solver.options import Options
from relay_planner.solver.result import COST_TOLERANCE, StoppedBy

_NO_SOLUTION = marked(
    "The dissertation's model must cover every leg, and on this day it cannot. "
    "The auto engine finds the plan that covers most."
)
#: A solver's clock may run out a moment before the channel's.
_CLOCK_SLACK = 0.5


def run(problem: Problem, options: Options, channel: Channel) -> StoppedBy:
    """`options.iterations` counts the nodes of the solver's search."""
    require_published_rules(problem)
    network = Network(problem)
    require_memory(network)
    channel.publish(activity=tr("Building the dissertation's model"))
    backend = Backend(options.solver, channel)
    channel.checkpoint()
    best = _Incumbent(Formulation(network), channel)
    program = best.formulation.program
    channel.publish(
        activity=tr("Solving the dissertation's model, with {count:,} variables", count=len(program.costs))
    )
    solution = backend.solve(
        program,
        Settings(
            seed=options.seed,
            threads=options.threads,
            gap=options.gap,
            nodes=options.iterations,
            on_progress=best.offer,
        ),
    )
    best.offer(solution.values, solution.bound)
    if solution.bound == math.inf:
        channel.publish(model_bound=None)
        channel.notice(tr(_NO_SOLUTION))
        return StoppedBy.PROOF
    if solution.finished:
        return StoppedBy.PROOF if best.objective - best.bound <= COST_TOLERANCE else StoppedBy.GAP
    channel.checkpoint()
    if channel.seconds_left < _CLOCK_SLACK:
        return StoppedBy.TIME
    if options.iterations is None:
        raise RuntimeError(tr("it gave up on the dissertation's model"))
    return StoppedBy.ITERATIONS


class _Incumbent:
    """Passes on only improvements: a solver that takes over from another starts from nothing."""

    def __init__(self, formulation: Formulation, channel: Channel) -> None:
        self.formulation = formulation
        self.objective, self.bound = math.inf, -math.inf
        self._channel = channel

    def offer(self, values: Floats | None, bound: float) -> None:
        news: dict[str, object] = {}
        if values is not None:
            objective = round(float(self.formulation.program.costs @ values.round()), 6)
            if objective < self.objective:
                self.objective = objective
                news = {"plan": self.formulation.plan(values), "model_objective": objective}
        if self.bound < bound < math.inf:
            self.bound = bound
        elif not news:
            return
        shown = min(round(self.bound, 6), self.objective) if math.isfinite(self.bound) else None
        self._channel.publish(model_bound=shown, **news)

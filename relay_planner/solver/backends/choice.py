"""Picks the solver, and falls back to HiGHS whenever Gurobi refuses."""

import math

import numpy as np

from relay_planner.language import tr
from relay_planner.solver.backends import highs
from relay_planner.solver.backends.program import Program, ProgramResult, Settings
from relay_planner.solver.channel import Channel


class Backend:
    """Solves programs within the channel's time. Any thread may use it.

    A request to stop also ends an integer program's search, but Gurobi finishes an `uninterruptible` one:
    hearing the request takes callbacks, and each of those waits for any other thread that is running Python.
    """

    def __init__(self, wanted: str, channel: Channel) -> None:
        self._channel = channel
        self._on_gurobi = False
        if wanted != "highs":
            try:
                from relay_planner.solver.backends import gurobi
            except ImportError:
                if wanted == "gurobi":
                    channel.notice(tr("Gurobi is not installed, so HiGHS was used."))
            else:
                try:
                    self._on_gurobi = wanted == "gurobi" or gurobi.has_full_licence()
                except gurobi.Refused as refusal:
                    self._fall_back(refusal)
        channel.publish(solver="gurobi" if self._on_gurobi else "highs")

    def solve(self, program: Program, settings: Settings) -> ProgramResult:
        return self.solve_on_gurobi(program, settings) or highs.solve(program, settings, self._channel)

    def solve_on_gurobi(self, program: Program, settings: Settings) -> ProgramResult | None:
        """None where it falls to HiGHS."""
        self._channel.checkpoint()
        if not len(program.costs):
            return _without_variables(program)
        if self._on_gurobi:
            from relay_planner.solver.backends import gurobi

            try:
                return gurobi.solve(program, settings, self._channel)
            except gurobi.Refused as refusal:
                self._fall_back(refusal)
            self._channel.checkpoint()
        return None

    def _fall_back(self, refusal: Exception) -> None:
        self._on_gurobi = False
        self._channel.publish(solver="highs")
        self._channel.notice(tr("HiGHS took over from Gurobi: {cause}.", cause=refusal))


def _without_variables(program: Program) -> ProgramResult:
    """The solvers do not judge the rows of such a program."""
    if (program.lower > 0).any() or (program.upper < 0).any():
        return ProgramResult(values=None, bound=math.inf, finished=True, pivots=0)
    duals = np.zeros(len(program.lower))
    return ProgramResult(values=np.zeros(0), duals=duals, bound=program.offset, finished=True, pivots=0)

"""The rules of a day for OR-Tools CP-SAT, as a peer to measure the engines against.

    python -m benchmarks.cp_sat PROBLEM.json --time-limit SECONDS --threads N

Prints a JSON line for each better `plan`, each better `lower_bound`, and last the `status`. It needs a
process of its own, because OR-Tools and highspy each bring a HiGHS.
"""

import argparse
import json
import math
import sys
import threading
import time

from ortools.sat.python import cp_model

from benchmarks.cp_sat_model import Model
from benchmarks.cp_sat_network import Network
from relay_planner import load
from relay_planner.model.problem import Problem

#: The relaxation is tight, so the time goes to solving all of it at once and following it. With the
#: default settings the bound stays far below it. Further threads run CP-SAT's own neighbourhood searches.
_TUNING = """
    linearization_level: 2  add_lp_constraints_lazily: false  root_lp_iterations: 1000000
    max_presolve_iterations: 1  cp_model_probing_level: 0  symmetry_level: 0  find_big_linear_overlap: false
    search_branching: LP_SEARCH
    subsolver_params { name: "follow_lp" search_branching: LP_SEARCH }  extra_subsolvers: "follow_lp"
"""


class Printer(cp_model.CpSolverSolutionCallback):
    """Prints the events. CP-SAT calls it from several threads."""

    def __init__(self, model: Model, started: float) -> None:
        super().__init__()
        self._model, self._started = model, started
        self._objective, self._uncovered = math.inf, 0
        self._objective_bound, self._bound = -math.inf, 0.0
        self._lock = threading.Lock()

    def on_solution_callback(self) -> None:
        self.offer(list(self.response_proto.solution))
        self.on_bound(self.best_objective_bound)

    def offer(self, values: list[int]) -> None:
        with self._lock:
            if (objective := self._model.objective(values)) < self._objective:
                self._objective = objective
                plan, self._uncovered = self._model.read(values)
                _emit(self._started, plan=plan)

    def on_bound(self, objective_bound: float) -> None:
        with self._lock:
            self._objective_bound = max(self._objective_bound, objective_bound)
            bound = round(self._model.cost_bound(self._objective_bound, self._uncovered), 4)
            if bound > self._bound:
                self._bound = bound
                _emit(self._started, lower_bound=bound)


def _emit(started: float, **event: object) -> None:
    print(json.dumps({"seconds": round(time.monotonic() - started, 3), **event}), flush=True)


def _solve(problem: Problem, started: float, time_limit: float, threads: int) -> str:
    deadline = started + time_limit

    def checkpoint() -> None:
        if time.monotonic() > deadline:
            raise TimeoutError

    try:
        model = Model(problem, Network(problem, checkpoint), checkpoint)
    except TimeoutError:
        return "none"
    solver, printer = cp_model.CpSolver(), Printer(model, started)
    # CP-SAT would repeat the hint only after its presolve.
    printer.offer(list(model.cp.proto.solution_hint.values))
    solver.parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    solver.parameters.num_workers = threads
    solver.parameters.merge_text_format(_TUNING)
    solver.best_bound_callback = printer.on_bound
    status = solver.solve(model.cp, printer)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise RuntimeError(f"CP-SAT rejected the model: {solver.status_name(status)}")
    if status != cp_model.UNKNOWN:
        printer.on_bound(solver.best_objective_bound)
    return "optimal" if status == cp_model.OPTIMAL else "feasible"


def main() -> None:
    started = time.monotonic()
    parser = argparse.ArgumentParser(description="Plans a day with OR-Tools CP-SAT.")
    parser.add_argument("problem", metavar="PROBLEM.json")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, default=60)
    parser.add_argument("--threads", metavar="N", type=int, default=1)
    options = parser.parse_args()
    # The network is built depth first, a call or two for each departure in a driver's day.
    sys.setrecursionlimit(100_000)
    _emit(started, status=_solve(load(options.problem), started, options.time_limit, options.threads))


if __name__ == "__main__":
    main()

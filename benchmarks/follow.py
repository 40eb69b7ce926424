"""Solves with one of the engines, and prints what it finds in the way that `cp_sat` does."""

import argparse
import json

from relay_planner import InputError, load, solve
from relay_planner.solver.result import Result
from relay_planner.storage.plan_json import result_to_json


class Printer:
    def __init__(self) -> None:
        self._last: Result | None = None

    def tell(self, result: Result | None) -> None:
        if result is None:
            return
        event: dict[str, object] = {
            "lower_bound": result.lower_bound,
            "uncovered_bound": result.uncovered_bound,
            "model_objective": result.model_objective,
            "model_bound": result.model_bound,
        }
        if result.plan.duties and not (self._last and self._last.plan is result.plan):
            event["plan"] = {"duties": result_to_json(result)["duties"]}
        if result.stopped_by:
            event["status"] = "optimal" if result.stopped_by == "proof" else "feasible"
        self._last = result
        print(json.dumps(event), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem")
    parser.add_argument("--engine", required=True)
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--threads", type=int, required=True)
    parser.add_argument("--gap", type=float, default=0.0)
    given, printer = vars(parser.parse_args()), Printer()
    problem = load(given.pop("problem"))
    try:
        printer.tell(solve(problem, solver="highs", on_progress=lambda now: printer.tell(now.best), **given))
    except InputError:
        print(json.dumps({"status": "refused"}))


if __name__ == "__main__":
    main()

"""A bound is a proof about one problem, so it must not outlive an edit of the file by other means."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from relay_planner.checking.checker import check
from relay_planner.fileio.schema import Entry, Number, Whole
from relay_planner.model.problem import Problem
from relay_planner.solver.result import Result, StoppedBy
from relay_planner.values.plan import Plan

#: Released files are sealed over exactly these keys, in this order.
PROVEN = ("lower_bound", "uncovered_bound", "stopped_by", "model_objective", "model_bound")


class StoredPlan(Entry):
    lower_bound: Number | None = None
    uncovered_bound: Whole = 0
    stopped_by: StoppedBy | None = None
    model_objective: Number | None = None
    model_bound: Number | None = None
    seconds: Number = 0.0
    engine: str = ""
    solver: str = ""
    #: The problem that was solved, where that is not the one stored beside the plan.
    problem: dict[str, Any] | None = None
    seal: str = ""

    def restore(self, problem: Problem, plan: Plan, seal: str) -> Result:
        """Through the checker. `seal` is that of what the file holds now."""
        return Result(
            problem=problem,
            plan=plan,
            report=check(problem, plan),
            seconds=self.seconds,
            engine=self.engine,
            solver=self.solver,
            **{key: getattr(self, key) for key in PROVEN if seal == self.seal},
        )


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def seal_of(problem: object, plan: Mapping[str, Any]) -> str:
    """Of the file's own JSON, so that rules and keys added in later versions do not break it."""
    return digest([problem, plan.get("duties"), [plan.get(key) for key in PROVEN]])

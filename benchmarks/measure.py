"""Runs one solver in a process of its own, and measures it from outside."""

import json
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from relay_planner import load
from relay_planner.checking.checker import Checker
from relay_planner.storage.plan_json import plan_from_json

#: A solver is ended when it overruns its time by this much, or takes this part of the machine's memory.
_GRACE_SECONDS, _MOST_MEMORY = 5.0, 0.75


@dataclass
class Moment:
    """What was known so many seconds after the process was started."""

    seconds: float
    cost: float
    uncovered: int
    legal: bool
    bound: float | None
    #: Proven, and None while a plan might cover more. The dissertation's is on its own objective.
    gap: float | None


@dataclass
class Run:
    case: str
    solver: str
    limit: float
    legs: int
    #: optimal, feasible, none, refused, or ended for overrunning.
    status: str = "ended"
    seconds: float = 0.0
    megabytes: float = 0.0
    moments: list[Moment] = field(default_factory=list)


def measure(case: str, path: Path, solver: str, limit: float, threads: int, gap: float = 0.0) -> Run:
    program = (
        ["benchmarks.cp_sat"]
        if solver == "cp-sat"
        else ["benchmarks.follow", f"--engine={solver}", f"--gap={gap}"]
    )
    command = [sys.executable, "-m", *program, str(path), f"--time-limit={limit}", f"--threads={threads}"]
    checker, lines, began = Checker(load(path)), list[tuple[float, str]](), time.monotonic()
    run = Run(case, solver, limit, sum(len(trip.stops) - 1 for trip in checker.problem.trips))
    with psutil.Popen(
        command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parent.parent
    ) as process:
        reader = threading.Thread(
            target=lambda: lines.extend((time.monotonic() - began, line) for line in process.stdout)
        )
        reader.start()
        while process.poll() is None:
            with suppress(psutil.Error):
                used = sum(each.memory_info().rss for each in [process, *process.children(recursive=True)])
                run.megabytes = max(run.megabytes, used / 1e6)
                if (
                    time.monotonic() > began + limit + _GRACE_SECONDS
                    or used > _MOST_MEMORY * psutil.virtual_memory().total
                ):
                    process.kill()
            time.sleep(0.05)
        run.seconds = time.monotonic() - began
        reader.join()
    _judge(run, checker, [(seconds, json.loads(line)) for seconds, line in lines if line.endswith("\n")])
    return run


def _judge(run: Run, checker: Checker, events: list[tuple[float, dict[str, Any]]]) -> None:
    """The plans are checked afterwards, so that the checker takes no time from the solver."""
    report, known = None, dict[str, Any]()
    for seconds, event in events:
        known |= event
        run.status = event.get("status", run.status)
        if "plan" in event:
            report = checker.check(plan_from_json(event["plan"]))
            assert report.legal or run.solver == "dissertation", report.violations[0]
        if report is None:
            continue
        value, bound = report.cost, known.get("lower_bound")
        if run.solver == "dissertation":
            value, bound = known["model_objective"], known["model_bound"]
        covers_most = len(report.uncovered) <= known.get("uncovered_bound", 0) or run.status == "optimal"
        gap = max(0.0, 1 - bound / value) if bound and covers_most else None
        run.moments.append(Moment(seconds, report.cost, len(report.uncovered), report.legal, bound, gap))

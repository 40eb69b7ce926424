"""`solve`: starts the solver's process, checks what it finds, and ends it on time."""

import math
import os
import queue
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace

from relay_planner.checking.checker import Checker
from relay_planner.checking.report import Report
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.rules.violations import Breach, Violation
from relay_planner.solver.channel import EngineState
from relay_planner.solver.options import DEFAULT_TIME_LIMIT, Options
from relay_planner.solver.pinned import pinned_result
from relay_planner.solver.process import STOP, Ended, SolverProcess
from relay_planner.solver.result import Progress, Result, SolverError, Status, StoppedBy
from relay_planner.solver.wheel_sharing import share_the_wheel
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Plan

_POLL_SECONDS = 0.02
_PROGRESS_SECONDS = 0.2
#: How long a process that was asked to stop has to send its last plan.
_GRACE_SECONDS = 0.3
#: The same after a time limit so short that there is no plan yet.
_FIRST_PLAN_SECONDS = 1.2
#: Checking a large plan takes a core from the search, so it gets at most this share of the time.
_CHECKING_SHARE = 0.05

_idle: ContextVar[list[SolverProcess] | None] = ContextVar("idle", default=None)


def solve(
    problem: Problem,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    gap: float = 0.0,
    iterations: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    engine: str = "auto",
    solver: str = "auto",
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Finds the plan that covers the most legs and, among those, costs least.

    It runs until the plan is proven best or within `gap` (a fraction), or for `time_limit` seconds, or for
    `iterations` rounds of search, or until `stop` is set, and returns the best plan so far. `threads`
    defaults to every core. `on_progress` is called a few times a second, on the calling thread.

    The problem's pins are kept. Raises InputError for a problem with faults, with pins that no plan could
    keep, or that the engine refuses, and SolverError if the solver's process dies.
    """
    options = Options(
        time_limit=time_limit,
        gap=gap,
        iterations=iterations,
        threads=cores() if threads is None else threads,
        seed=seed,
        engine=engine,
        solver=solver,
    )
    return solve_with(problem, options, on_progress, stop)


def solve_with(
    problem: Problem,
    options: Options,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """As `solve`. With steering, the result has no bound on its cost."""
    started, deadline = time.monotonic(), time.time() + options.time_limit
    checker = Checker(problem)
    if options.engine == "auto" and options.steering is None and (pinned := pinned_result(checker)):
        return replace(pinned, seconds=time.monotonic() - started)
    idle, job = _idle.get(), (problem, options, deadline)
    if idle:
        process = idle.pop()
        process.begin(job)
    else:
        process = SolverProcess(job)
    supervisor = _Supervisor(checker, options, started)
    try:
        return supervisor.watch(process, on_progress, stop or threading.Event())
    finally:
        if idle is not None and supervisor.state.stopped_by:
            idle.append(process)
        else:
            process.close()


@contextmanager
def one_process() -> Iterator[None]:
    """This thread's solves share a process, and so the second that it takes to start one."""
    idle: list[SolverProcess] = []
    token = _idle.set(idle)
    try:
        yield
    finally:
        _idle.reset(token)
        for process in idle:
            process.close()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Supervisor:
    def __init__(self, checker: Checker, options: Options, started: float) -> None:
        self.checker = checker
        self.options = options
        self.started = started
        self.state = EngineState()
        self.best: Result | None = None
        self.next_check = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    def watch(
        self, process: SolverProcess, on_progress: Callable[[Progress], None] | None, stop: threading.Event
    ) -> Result:
        reason, asked_at, next_progress = None, math.inf, 0.0
        while self.state.stopped_by is None:
            if reason is None and (stop.is_set() or self.seconds >= self.options.time_limit):
                reason, asked_at = StoppedBy.USER if stop.is_set() else StoppedBy.TIME, self.seconds
                process.send(STOP)
            patient = self.state.plan is None and not stop.is_set()
            if self.seconds > asked_at + (_FIRST_PLAN_SECONDS if patient else _GRACE_SECONDS):
                break
            self.receive(process)
            if on_progress and self.seconds >= next_progress:
                if self.seconds >= self.next_check:
                    self.check()
                on_progress(Progress(self.seconds, self.state.activity, self.best, self.state.notices))
                next_progress = self.seconds + _PROGRESS_SECONDS
        own = self.state.stopped_by
        return self.finish(reason if own in (None, StoppedBy.USER) else own)

    def receive(self, process: SolverProcess) -> None:
        try:
            message = process.messages.get(timeout=_POLL_SECONDS)
            while isinstance(message, EngineState):
                self.state = replace(message, plan=message.plan or self.state.plan)
                if message.stopped_by:
                    return
                message = process.messages.get_nowait()
        except queue.Empty:
            return
        if isinstance(message, InputError):
            raise message
        assert isinstance(message, Ended)
        self.check()
        raise SolverError(process.failure(), self.best)

    def check(self) -> None:
        """Brings `best` up to date with the engine's state, through the checker."""
        found, began = self.state, self.seconds
        if (plan := found.plan) is None:
            return
        report = self.best.report if self.best and self.best.plan is found.plan else None
        report = report or self.checker.check(plan)
        self.next_check = began + (self.seconds - began) / _CHECKING_SHARE
        # The engine plans a day by itself, which is not quite how one date of a roster is judged.
        is_in_roster = self.checker.problem.roster_day
        if is_in_roster:
            found = replace(found, cost=None, lower_bound=None, uncovered_bound=0)
        try:
            if self.options.engine == "auto" and not is_in_roster and (fault := self.fault_in(plan, report)):
                raise SolverError(tr("The solver made a plan that breaks a rule. {fault}", fault=fault))
            bound = found.bound_for(report, is_steered=self.options.steering is not None)
        except SolverError as error:
            # Its earlier plan was legal, but its earlier bounds are now in doubt.
            error.best = self.best and replace(self.best, lower_bound=None, uncovered_bound=0)
            raise
        self.best = Result(
            problem=self.checker.problem,
            plan=plan,
            report=report,
            lower_bound=None if self.options.steering else bound,
            uncovered_bound=found.uncovered_bound,
            seconds=self.seconds,
            engine=self.options.engine,
            solver=found.solver,
            model_objective=found.model_objective,
            model_bound=found.model_bound,
            notices=found.notices,
        )

    def fault_in(self, plan: Plan, report: Report) -> Violation | None:
        """No solver can always bring a driver home, or mend a duty that has already gone wrong."""
        if report.legal or not plan.duties:
            return None
        begun = self.options.steering.past.duties if self.options.steering else ()
        ended = {duty.driver for duty in set(plan.duties).intersection(begun)}
        under_way = {item.trip for duty in begun for item in duty.legs}
        away = {driver.id for driver in self.checker.problem.drivers if driver.start_city != driver.home}
        for violation in report.violations:
            is_stranded = violation.rule is Breach.MAX_NIGHTS_AWAY and violation.driver in away
            is_under_way = violation.rule is Breach.WHOLE_TRIPS and violation.trip in under_way
            if not (is_stranded or is_under_way) and violation.driver not in ended:
                return violation
        return None

    def finish(self, reason: StoppedBy | None) -> Result:
        if self.state.plan is None:
            notices = self.state.notices
            if reason is not StoppedBy.PROOF:
                notices += (tr("The solve ended before any plan was found, so every leg is uncovered."),)
            self.state = replace(self.state, plan=Plan(), notices=notices)
        self.check()
        assert self.best
        # A day under way keeps the roles that its drivers have been told.
        if self.options.steering is None or self.options.steering.now is None:
            plan = share_the_wheel(self.checker.conditions, self.best.plan, self.best.report)
            self.state = replace(self.state, plan=plan)
            self.check()
        return replace(
            self.best, stopped_by=StoppedBy.PROOF if self.best.status is Status.OPTIMAL else reason
        )

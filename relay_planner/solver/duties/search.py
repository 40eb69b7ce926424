"""Shares the threads between improving the plan and proving it.

Tasks are handed out and taken back in one fixed order, and are weighed by their count of work and never by
the clock. So the same seed and number of threads always take the same course.
"""

from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from dataclasses import replace
from typing import Any

import numpy as np

from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.neighbourhood import replan
from relay_planner.solver.duties.proof import Explored, Node, Proof, explore
from relay_planner.solver.duties.relaxation import Relaxed
from relay_planner.solver.duties.standing import Standing
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.totals import Totals

import os, json

S = dict(proof=0.5, sizes=None, log=0) | json.loads(os.environ.get("S", "{}"))
_POLL_SECONDS = 0.05
_Task = tuple[Future[Any], Callable[[Any], None]]


class Search:
    def __init__(
        self, tools: Tools, standing: Standing, pool: Executor, guide: Relaxed, coverage: Relaxed | None
    ) -> None:
        self._tools, self._standing, self._pool, self._guide = tools, standing, pool, guide
        self._totals = Totals(tools.net)
        self._proofs = [self._cost_proof()]
        if coverage:
            self._proofs.append(Proof(Node(coverage.scope, coverage.point, coverage.bound)))
        self._proof_work = self._replan_work = 0.0
        count = len(standing.best.duties)
        self._sizes = (
            S["sizes"]
            or [size for size in (12, 25, 50, 100, 200, 400, 800) if size < 0.8 * count]
            or [max(1, count)]
        )
        self._gains, self._spent = np.zeros(len(self._sizes)), np.zeros(len(self._sizes))

    def run(self, threads: int, iterations: int | None) -> None:
        """Returns after so many tasks. Every other end raises Interrupted."""
        tasks: deque[_Task] = deque()
        done = 0
        while iterations is None or done < iterations:
            while len(tasks) < 2 * threads - 1:
                tasks.append(self._proof_task() or self._replan_task())
            future, finish = tasks.popleft()
            while not wait([future], _POLL_SECONDS).done:
                self._tools.channel.checkpoint()
                self._standing.checkpoint()
            finish(future.result())
            self._review()
            done += 1

    def _cost_proof(self) -> Proof:
        scope = self._guide.scope
        goal = replace(scope.goal, allowance=self._standing.best.uncovered)
        return Proof(Node(replace(scope, goal=goal), self._guide.point, self._standing.lower_bound))

    def _review(self) -> None:
        standing = self._standing
        if self._proofs[0].goal.allowance != standing.best.uncovered:
            self._proofs[0] = self._cost_proof()
        for proof in self._proofs:
            standing.prove(proof.goal, proof.bound(standing.best))
        standing.checkpoint()

    def _proof_task(self) -> _Task | None:
        if self._proof_work * (1 - S["proof"]) > self._replan_work * S["proof"]:
            return None
        best, tools = self._standing.best, self._tools.for_task()
        for proof in self._proofs[:: 1 if tools.random.random() < 0.5 else -1]:
            if node := proof.take(best):
                break
        else:
            return None

        def finish(explored: Explored) -> None:
            self._proof_work += tools.work
            for plan in explored.plans:
                self._standing.offer(plan)
            proof.settle(node, explored.children)

        return self._pool.submit(explore, tools, node, best, self._totals), finish

    def _replan_task(self) -> _Task:
        tools, goal = self._tools.for_task(), self._guide.scope.goal
        yields = self._gains / (self._spent + 1e-9)
        shares = yields / (yields.sum() or 1) + 0.5 / len(yields)
        choice = int(np.argmin(self._spent / shares))

        def finish(plan: Crewing | None) -> None:
            before = goal.value(self._standing.best)
            self._standing.offer(plan)
            self._replan_work += tools.work
            self._gains *= 0.97
            self._spent *= 0.97
            self._gains[choice] += max(0.0, before - goal.value(self._standing.best))
            self._spent[choice] += tools.work
            if S["log"]:
                print(
                    "  lns",
                    self._sizes[choice],
                    round(before - goal.value(self._standing.best), 1),
                    round(tools.work, 3),
                )

        return self._pool.submit(replan, tools, self._standing.best, self._guide, self._sizes[choice]), finish

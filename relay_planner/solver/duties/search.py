"""Shares the threads between improving the plan and proving it.

Tasks are handed out and taken back in an order that follows from their counts of work, and never from the
clock. So the same seed and number of threads always take the same course.
"""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass, replace
from typing import Any

from relay_planner.solver.duties.accounts import Account, neediest
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.dive import BRISK, CAREFUL, Pace
from relay_planner.solver.duties.master import COVERAGE, Goal
from relay_planner.solver.duties.neighbourhood import replan
from relay_planner.solver.duties.nodes import Explored, Node, explore
from relay_planner.solver.duties.proof import Proof
from relay_planner.solver.duties.relaxation import Relaxed
from relay_planner.solver.duties.standing import Standing
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.totals import Totals

_POLL_SECONDS = 0.05
#: This part of the work is shared evenly among the ways to spend it, whatever they have gained.
_EVEN = 0.4
#: How many duties are planned afresh at once.
_SIZES = (25, 60, 150, 350, 800)


@dataclass(frozen=True, slots=True)
class _Task:
    future: Future[Any]
    tools: Tools
    #: Takes the outcome in, and says what was gained.
    finish: Callable[[Any], float]
    accounts: tuple[Account, ...]


class Search:
    def __init__(
        self, tools: Tools, standing: Standing, pool: Executor, guide: Relaxed, coverage: Relaxed | None
    ) -> None:
        self._tools, self._standing, self._pool, self._guide = tools, standing, pool, guide
        self._goal = guide.scope.goal
        self._totals = Totals(tools.net)
        self._proofs: dict[Goal, Proof] = {}
        if coverage:
            self._proofs[COVERAGE] = Proof(Node(coverage.scope, coverage.point, coverage.bound))
        count = len(standing.best.duties)
        sizes = [size for size in _SIZES if size < 0.5 * count] + [1 + count // 2, 1 + count]
        self._ways = [(size, pace) for size in sizes for pace in (BRISK, CAREFUL)]
        self._accounts: dict[object, Account] = defaultdict(Account)
        for size, pace in self._ways:
            # A guess at the work, so that the long tasks wait until the short ones have had as much.
            self._accounts[size, pace].usual = self._accounts[size, pace].spent = 1e-4 * size / pace.share
        self._review()

    def run(self, threads: int, iterations: int | None) -> None:
        """Returns after so many tasks. Every other end raises Interrupted."""
        clocks, done = [0.0] * threads, 0
        running: list[tuple[float, list[float], _Task]] = []
        while iterations is None or done < iterations:
            self._tools.channel.checkpoint()
            # A spare task keeps the threads busy when one ends sooner than foreseen.
            while len(running) < threads + threads // 2:
                task = self._next_task()
                advances = [account.open_task() for account in task.accounts]
                lane = clocks.index(min(clocks))
                clocks[lane] += advances[-1]
                running.append((clocks[lane], advances, task))
            running.sort(key=lambda entry: entry[0])
            _, advances, task = running.pop(0)
            while not wait([task.future], _POLL_SECONDS).done:
                self._tools.channel.checkpoint()
                self._standing.checkpoint()
            gain = task.finish(task.future.result())
            for account in self._accounts.values():
                account.age()
            for account, advance in zip(task.accounts, advances, strict=True):
                account.close_task(advance, task.tools.work, gain)
            self._review()
            done += 1

    def _review(self) -> None:
        """Until it is proven that no plan covers more, the cost of this coverage is one question of three."""
        standing, guide, best = self._standing, self._guide, self._standing.best
        for proof in self._proofs.values():
            proof.measure_against(best)
            standing.prove(proof.goal, proof.bound)
        standing.checkpoint()
        cost = replace(self._goal, allowance=best.uncovered)
        floors = {cost: standing.lower_bound}
        if not standing.covers_most:
            floors = {self._goal: standing.bound(self._goal), cost: standing.lower_bound, COVERAGE: 0.0}
        self._proofs = {
            goal: self._proofs.get(goal) or Proof(Node(replace(guide.scope, goal=goal), guide.point, floor))
            for goal, floor in floors.items()
        }

    def _next_task(self) -> _Task:
        accounts = self._accounts
        ready = [(proof, node) for proof in self._proofs.values() if (node := proof.next)]
        if ready and neediest([accounts["proving"], accounts["improving"]], _EVEN) == 0:
            own = [accounts[proof.goal.weight, proof.goal.allowance is None] for proof, _ in ready]
            choice = neediest(own, 1.0)
            return self._proof_task(*ready[choice], (accounts["proving"], own[choice]))
        way = self._ways[neediest([accounts[way] for way in self._ways], _EVEN)]
        return self._replan_task(*way, (accounts["improving"], accounts[way]))

    def _proof_task(self, proof: Proof, node: Node, accounts: tuple[Account, ...]) -> _Task:
        standing, tools = self._standing, self._tools.for_task()
        proof.measure_against(standing.best)
        proof.take(node)

        def finish(explored: Explored) -> float:
            gain, before = self._offer(explored.plan), standing.lower_bound
            proof.settle(node, explored)
            standing.prove(proof.goal, proof.bound)
            is_leading = proof is next(iter(self._proofs.values()))
            if explored.relaxed and is_leading and not node.scope.branches:
                self._guide = replace(
                    explored.relaxed, scope=replace(explored.relaxed.scope, goal=self._goal)
                )
            return gain + standing.lower_bound - before

        return _Task(
            self._pool.submit(explore, tools, node, proof.cutoff, self._totals), tools, finish, accounts
        )

    def _replan_task(self, size: int, pace: Pace, accounts: tuple[Account, ...]) -> _Task:
        tools = self._tools.for_task()
        future = self._pool.submit(replan, tools, self._standing.best, self._guide, size, pace)
        return _Task(future, tools, self._offer, accounts)

    def _offer(self, plan: Crewing | None) -> float:
        before = self._goal.value(self._standing.best)
        self._standing.offer(plan)
        return max(0.0, before - self._goal.value(self._standing.best))

"""Shares the threads between improving the plan and proving it.

Tasks are handed out and taken back in an order that follows from their counts of work, and never from the
clock. So the same seed and number of threads always take the same course.
"""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from relay_planner.solver.duties.accounts import Account, neediest
from relay_planner.solver.duties.blending import blend
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.dive import BRISK, CAREFUL, Pace, dive
from relay_planner.solver.duties.master import COVERAGE, Goal
from relay_planner.solver.duties.neighbourhood import replan
from relay_planner.solver.duties.nodes import Explored, Node, explore
from relay_planner.solver.duties.proof import Proof
from relay_planner.solver.duties.relaxation import Relaxed
from relay_planner.solver.duties.rival import Headway, Rival
from relay_planner.solver.duties.standing import Standing
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.totals import Totals

_POLL_SECONDS = 0.05
#: This part of the work is shared evenly among the ways to spend it, whatever they have gained.
_EVEN = 0.25
#: A gain counts half after this part of all the work so far.
_MEMORY = 0.15
#: Cuts slow every dive, which pays only where they have closed this part of the gap.
_WORTHWHILE = 0.04
#: The ways to improve a plan: the part of its duties to plan afresh, the most of them, and the pace.
#: Half a plan has room for gains that a small part lacks. Holds and breaks repay care.
_WAYS = ((0.5, 500, BRISK), (0.3, 300, BRISK), (0.3, 40, BRISK), (0.45, 150, CAREFUL), (1.0, 250, CAREFUL))
#: A gain below this part of a duty's worth is no sign of headway.
_TRIFLE = 0.07
#: While there is a rival, the best plan keeps one turn in so many.
_TURNS = 4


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
        self._goal, self._uncut_value = guide.scope.goal, guide.value
        self._totals = Totals(tools.net)
        self._proofs: dict[Goal, Proof] = {}
        if coverage:
            self._proofs[COVERAGE] = Proof(Node(coverage.scope, coverage.point, coverage.bound))
        count = len(standing.best.duties) - len(guide.scope.fixed.duties)
        self._ways = [(min(most, 1 + int(part * count)), pace) for part, most, pace in _WAYS]
        self._accounts: dict[object, Account] = defaultdict(Account)
        for size, pace in self._ways:
            # A guess at the work, so that the long tasks wait until the short ones have had as much.
            self._accounts[size, pace].usual = self._accounts[size, pace].spent = 1e-4 * size / pace.share
        self._work, self._turn = 0.0, 0
        self._headway = Headway(_TRIFLE * self._goal.unit(tools.net))
        self._rival: Rival | None = None
        self._review()

    def run(self, threads: int, iterations: int | None) -> None:
        """Returns after so many tasks. Every other end raises Interrupted."""
        clocks, done = [0.0] * threads, 0
        running: list[tuple[float, list[float], _Task]] = []
        while iterations is None or done < iterations:
            self._tools.channel.checkpoint()
            # Spare tasks keep the threads busy when one ends sooner than foreseen.
            while len(running) < 2 * threads - 1 + threads // 2:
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
            self._work += task.tools.work
            gain = task.finish(task.future.result())
            for account in self._accounts.values():
                account.fade(0.5 ** (task.tools.work / (1 + _MEMORY * self._work)))
            for account, advance in zip(task.accounts, advances, strict=True):
                account.close_task(advance, task.tools.work, gain)
            self._review()
            done += 1

    def _review(self) -> None:
        """Until it is proven that no plan covers more, the cost of this coverage is one question of three."""
        standing, guide, best = self._standing, self._guide, self._standing.best
        self._headway.note(self._goal.value(best), self._work)
        if self._rival and self._rival.plan and self._rival.headway.has_stalled(self._work):
            self._rival = None
        for proof in self._proofs.values():
            proof.measure_against(best)
            standing.prove(proof.goal, proof.bound)
        standing.checkpoint()
        cost = replace(self._goal, allowance=best.uncovered)
        floors = {cost: standing.lower_bound + self._goal.price * (best.shortfall - best.uncovered)}
        if not standing.covers_most:
            floors = {self._goal: standing.bound(self._goal), cost: standing.lower_bound, COVERAGE: 0.0}
            if best.unmet:
                # A plan that meets more drivers may cover fewer legs.
                del floors[cost]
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
        if self._rival is None and self._headway.has_stalled(self._work):
            return self._rival_task((accounts["improving"],))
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

    def _rival_task(self, accounts: tuple[Account, ...]) -> _Task:
        tools, guide = self._tools.for_task(), self._diving_guide()
        self._rival = Rival(Headway(self._headway.trifle, self._work))
        future = self._pool.submit(dive, tools, guide.scope, guide.point, CAREFUL)
        return _Task(future, tools, partial(self._offer_to, self._rival), accounts)

    def _replan_task(self, size: int, pace: Pace, accounts: tuple[Account, ...]) -> _Task:
        tools, rival, plan = self._tools.for_task(), self._rival, self._standing.best
        finish: Callable[[Crewing | None], float] = self._offer
        self._turn += 1
        if rival and rival.plan and self._turn % _TURNS:
            plan, finish = rival.plan, partial(self._offer_to, rival)
        future = self._pool.submit(replan, tools, plan, self._diving_guide(), size, pace)
        return _Task(future, tools, finish, accounts)

    def _diving_guide(self) -> Relaxed:
        guide, best = self._guide, self._standing.best
        if guide.value - self._uncut_value < _WORTHWHILE * (self._goal.value(best) - self._uncut_value):
            return replace(guide, scope=replace(guide.scope, cuts=None))
        return guide

    def _offer_to(self, rival: Rival, plan: Crewing | None) -> float:
        """The best plan takes whatever parts of the rival are better than its own."""
        if plan is None:
            return 0.0
        old = rival.plan
        rival.plan = blend(old, plan) if old else plan
        value = self._goal.value(rival.plan)
        rival.headway.note(value, self._work)
        if old is None:
            return self._offer(rival.plan)
        if rival.plan.beats(old):
            self._offer(rival.plan)
        return max(0.0, self._goal.value(old) - value)

    def _offer(self, plan: Crewing | None) -> float:
        before = self._goal.value(self._standing.best)
        self._standing.offer(plan)
        return max(0.0, before - self._goal.value(self._standing.best))

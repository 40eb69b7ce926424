"""Shares the threads between LNS, which improves the incumbent, and branch and price, which bounds it.

Tasks are handed out and taken back in an order that follows from their deterministic work, and never from the
clock. So the same seed and number of threads always take the same course.
"""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.crossover import crossover
from relay_planner.solver.duties.heuristics.dive import FAST, SLOW, DiveSettings, dive
from relay_planner.solver.duties.heuristics.lns import lns_step
from relay_planner.solver.duties.heuristics.restart import Restart, StallDetector
from relay_planner.solver.duties.incumbent import Incumbent
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.operator_selection import OperatorScore, select_operator
from relay_planner.solver.duties.proof.branching import Explored, Node, explore
from relay_planner.solver.duties.proof.totals import Totals
from relay_planner.solver.duties.proof.tree import BranchAndBound
from relay_planner.solver.duties.relaxation.column_generation import RelaxationResult
from relay_planner.solver.duties.relaxation.master import COVERAGE, Objective

_POLL_SECONDS = 0.05
#: This part of the work is shared evenly among the operators, whatever they have gained.
_EVEN = 0.25
#: A gain counts half after this part of all the work so far.
_MEMORY = 0.15
#: Cuts slow every dive, which pays only where they have closed this part of the gap.
_WORTHWHILE = 0.04
#: The LNS neighbourhoods: the share of the duties to free, the most to free, and the dive that repairs the
#: plan. Large ones hold gains that small ones lack. Holds and breaks need slow dives.
_NEIGHBOURHOODS = ((0.5, 500, FAST), (0.3, 300, FAST), (0.3, 40, FAST), (0.45, 150, SLOW), (1.0, 250, SLOW))
#: A gain below this part of a duty's cost does not end a stall.
_NEGLIGIBLE = 0.07
#: During a restart, one LNS step in so many still goes to the incumbent.
_TURNS = 4


@dataclass(frozen=True, slots=True)
class _Task:
    future: Future[Any]
    context: Context
    #: Applies the task's result, and returns the gain in the objective or the bound.
    finish: Callable[[Any], float]
    scores: tuple[OperatorScore, ...]


class Search:
    def __init__(
        self,
        context: Context,
        incumbent: Incumbent,
        pool: Executor,
        root: RelaxationResult,
        coverage: RelaxationResult | None,
        *,
        proves: bool = True,
    ) -> None:
        self._proves = proves
        self._context, self._incumbent, self._pool, self._root = context, incumbent, pool, root
        self._objective, self._uncut_value = root.subproblem.objective, root.value
        self._totals = Totals(context.net)
        self._proofs: dict[Objective, BranchAndBound] = {}
        if coverage:
            self._proofs[COVERAGE] = BranchAndBound(Node(coverage.subproblem, coverage.point, coverage.bound))
        count = len(incumbent.best.duties) - len(root.subproblem.fixed.duties)
        self._neighbourhoods = [
            (min(most, 1 + int(part * count)), settings) for part, most, settings in _NEIGHBOURHOODS
        ]
        self._scores: dict[object, OperatorScore] = defaultdict(OperatorScore)
        for size, settings in self._neighbourhoods:
            # A guess at the work, so that the long tasks wait until the short ones have had as much.
            self._scores[size, settings].usual = self._scores[size, settings].spent = (
                1e-4 * size / settings.share
            )
        self._work, self._turn = 0.0, 0
        self._stall = StallDetector(_NEGLIGIBLE * self._objective.unit(context.net))
        self._restart: Restart | None = None
        self._review()

    def run(self, threads: int, iterations: int | None) -> None:
        """Returns after so many tasks. Every other end raises Interrupted."""
        clocks, done = [0.0] * threads, 0
        running: list[tuple[float, list[float], _Task]] = []
        while iterations is None or done < iterations:
            self._context.channel.checkpoint()
            # Spare tasks keep the threads busy when one ends sooner than foreseen.
            while len(running) < 2 * threads - 1 + threads // 2:
                task = self._next_task()
                estimates = [score.open_task() for score in task.scores]
                lane = clocks.index(min(clocks))
                clocks[lane] += estimates[-1]
                running.append((clocks[lane], estimates, task))
            running.sort(key=lambda entry: entry[0])
            _, estimates, task = running.pop(0)
            while not wait([task.future], _POLL_SECONDS).done:
                self._context.channel.checkpoint()
                self._incumbent.checkpoint()
            self._work += task.context.work
            gain = task.finish(task.future.result())
            for score in self._scores.values():
                score.decay(0.5 ** (task.context.work / (1 + _MEMORY * self._work)))
            for score, estimate in zip(task.scores, estimates, strict=True):
                score.close_task(estimate, task.context.work, gain)
            self._review()
            done += 1

    def _review(self) -> None:
        """Passes the trees' bounds to the incumbent, and chooses the objectives that need a tree.

        Until the coverage is proven best there are three: coverage alone, the cost at the incumbent's
        coverage, and the cost with a penalty for each uncovered leg.
        """
        incumbent, root, best = self._incumbent, self._root, self._incumbent.best
        self._stall.note(self._objective.value(best), self._work)
        if self._restart and self._restart.plan and self._restart.stall.has_stalled(self._work):
            self._restart = None
        for proof in self._proofs.values() if self._proves else ():
            proof.measure_against(best)
            incumbent.prove(proof.objective, proof.bound)
        incumbent.checkpoint()
        cost = replace(self._objective, allowance=best.uncovered)
        lower_bounds = {
            cost: incumbent.lower_bound + self._objective.penalty * (best.shortfall - best.uncovered)
        }
        if not incumbent.covers_most:
            lower_bounds = {
                self._objective: incumbent.bound(self._objective),
                cost: incumbent.lower_bound,
                COVERAGE: 0.0,
            }
            if best.unmet:
                # A plan that meets more drivers may cover fewer legs.
                del lower_bounds[cost]
        self._proofs = {
            objective: self._proofs.get(objective)
            or BranchAndBound(Node(replace(root.subproblem, objective=objective), root.point, bound))
            for objective, bound in lower_bounds.items()
        }

    def _next_task(self) -> _Task:
        scores = self._scores
        ready = [(proof, node) for proof in self._proofs.values() if self._proves and (node := proof.next)]
        if ready and select_operator([scores["proving"], scores["improving"]], _EVEN) == 0:
            own = [scores[proof.objective.weight, proof.objective.allowance is None] for proof, _ in ready]
            choice = select_operator(own, 1.0)
            return self._proof_task(*ready[choice], (scores["proving"], own[choice]))
        if self._restart is None and self._stall.has_stalled(self._work):
            return self._restart_task((scores["improving"],))
        neighbourhood = self._neighbourhoods[
            select_operator([scores[neighbourhood] for neighbourhood in self._neighbourhoods], _EVEN)
        ]
        return self._lns_task(*neighbourhood, (scores["improving"], scores[neighbourhood]))

    def _proof_task(self, proof: BranchAndBound, node: Node, scores: tuple[OperatorScore, ...]) -> _Task:
        incumbent, context = self._incumbent, self._context.for_task()
        proof.measure_against(incumbent.best)
        proof.take(node)

        def finish(explored: Explored) -> float:
            gain, before = self._offer(explored.plan), incumbent.lower_bound
            proof.close(node, explored)
            incumbent.prove(proof.objective, proof.bound)
            is_leading = proof is next(iter(self._proofs.values()))
            if explored.relaxed and is_leading and not node.subproblem.branches:
                self._root = replace(
                    explored.relaxed,
                    subproblem=replace(explored.relaxed.subproblem, objective=self._objective),
                )
            return gain + incumbent.lower_bound - before

        return _Task(
            self._pool.submit(explore, context, node, proof.cutoff, self._totals), context, finish, scores
        )

    def _restart_task(self, scores: tuple[OperatorScore, ...]) -> _Task:
        context, root = self._context.for_task(), self._root_for_diving()
        self._restart = Restart(StallDetector(self._stall.tolerance, self._work))
        future = self._pool.submit(dive, context, root.subproblem, root.point, SLOW)
        return _Task(future, context, partial(self._offer_to, self._restart), scores)

    def _lns_task(self, size: int, settings: DiveSettings, scores: tuple[OperatorScore, ...]) -> _Task:
        context, restart, plan = self._context.for_task(), self._restart, self._incumbent.best
        finish: Callable[[Solution | None], float] = self._offer
        self._turn += 1
        if restart and restart.plan and self._turn % _TURNS:
            plan, finish = restart.plan, partial(self._offer_to, restart)
        future = self._pool.submit(lns_step, context, plan, self._root_for_diving(), size, settings)
        return _Task(future, context, finish, scores)

    def _root_for_diving(self) -> RelaxationResult:
        root, best = self._root, self._incumbent.best
        if root.value - self._uncut_value < _WORTHWHILE * (self._objective.value(best) - self._uncut_value):
            return replace(root, subproblem=replace(root.subproblem, cuts=None))
        return root

    def _offer_to(self, restart: Restart, plan: Solution | None) -> float:
        """Updates the restart's solution, and crosses it with the incumbent."""
        if plan is None:
            return 0.0
        old = restart.plan
        restart.plan = crossover(old, plan) if old else plan
        value = self._objective.value(restart.plan)
        restart.stall.note(value, self._work)
        if old is None:
            return self._offer(restart.plan)
        if restart.plan.beats(old):
            self._offer(restart.plan)
        return max(0.0, self._objective.value(old) - value)

    def _offer(self, plan: Solution | None) -> float:
        before = self._objective.value(self._incumbent.best)
        self._incumbent.offer(plan)
        return max(0.0, before - self._objective.value(self._incumbent.best))

"""The `auto` engine: a first plan, the root node, then LNS and branch and price side by side."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.channel import Channel
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.first_plan import first_plan
from relay_planner.solver.duties.incumbent import Incumbent
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.pins import (
    refuse_clashing_pins,
    refuse_wrong_roles,
    waive_or_refuse_impossible,
)
from relay_planner.solver.duties.root_node import solve_root
from relay_planner.solver.duties.search import Search
from relay_planner.solver.kernels.compiling import Kernels
from relay_planner.solver.kernels.resources import Limits
from relay_planner.solver.options import Options
from relay_planner.solver.refusals import unknown_rules
from relay_planner.solver.result import StoppedBy
from relay_planner.values.faults import InputError

#: The kernel's rules, and those that shape the network, the pools and the items' costs.
KNOWN_RULES = (
    *Limits._fields,
    *("max_overtime", "meal_paid", "max_riders", "max_hold", "min_connection", "road_factor", "speed_kmh"),
    *("min_rest", "weekly_rest", "max_weekly_driving", "max_weekly_work", "max_nights_away"),
    *("cost_driver", "cost_overnight", "cost_ride", "cost_change", "cost_hold_minute"),
    *("max_transfer_minutes", "cost_transfer_minute", "same_coach_connection", "connection_is_work"),
    *("whole_trips", "weekly_rest_at_home", "max_days_running", "max_fortnight_driving", "max_into_day_off"),
    *("weekly_limit_days", "regular_weekly_minutes"),
)


def refuse_unknown_rules(problem: Problem) -> None:
    contracts = dict.fromkeys([problem.rules, *map(problem.rules_of, problem.drivers)])
    if faults := [fault for rules in contracts for fault in unknown_rules("auto", KNOWN_RULES, rules)]:
        raise InputError(faults)


def run(problem: Problem, options: Options, channel: Channel) -> StoppedBy:
    refuse_unknown_rules(problem)
    refuse_wrong_roles(problem)
    net = Network(problem, options.steering)
    refuse_clashing_pins(net)
    incumbent = Incumbent(first_plan(net), channel, options.gap)
    incumbent.publish()
    backend = Backend(options.solver, channel)
    if not net.legs or not problem.drivers:
        channel.publish(lower_bound=incumbent.best.cost, uncovered_bound=int(net.is_own.sum()))
        return StoppedBy.PROOF

    def before_compiling() -> None:
        channel.publish(activity=tr("Preparing the solver"))
        channel.notice(tr("The solver takes some seconds to prepare itself. Once it has, it starts at once."))

    pool = ThreadPoolExecutor(options.threads)
    context = Context(
        net, channel, backend, Kernels(before_compiling), np.random.default_rng(options.seed), pool.map
    )
    try:
        if not context.is_small:
            context.kernels.compile()
        waive_or_refuse_impossible(context)
        incumbent.best = Solution(net, incumbent.best.duties)
        root, coverage = solve_root(context, incumbent)
        channel.publish(activity=tr("Improving the plan and its bound"))
        Search(context, incumbent, pool, root, coverage).run(options.threads, options.iterations)
        return StoppedBy.ITERATIONS
    finally:
        incumbent.publish()
        # Tasks still running unwind at their next checkpoint. Nobody waits for them.
        channel.stop.set()
        pool.shutdown(wait=False, cancel_futures=True)

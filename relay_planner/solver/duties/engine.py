"""The `auto` engine: chooses among whole duties, which it generates as they are needed."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.first_plan import first_plan
from relay_planner.solver.duties.network import Network
from relay_planner.solver.duties.opening import open_search
from relay_planner.solver.duties.pins import excuse_or_refuse_impossible, refuse_clashing_pins
from relay_planner.solver.duties.search import Search
from relay_planner.solver.duties.standing import Standing
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.findings import Channel
from relay_planner.solver.kernels.compiling import Kernels
from relay_planner.solver.options import Options
from relay_planner.solver.result import StoppedBy


def run(problem: Problem, options: Options, channel: Channel) -> StoppedBy:
    net = Network(problem, options.steering)
    refuse_clashing_pins(net)
    standing = Standing(first_plan(net), channel, options.gap)
    standing.tell()
    backend = Backend(options.solver, channel)
    if not net.legs or not problem.drivers:
        channel.tell(lower_bound=standing.best.cost, uncovered_bound=len(net.legs))
        return StoppedBy.PROOF

    def before_compiling() -> None:
        channel.tell(activity=tr("Preparing the solver"))
        channel.notice(tr("The solver takes some seconds to prepare itself. Once it has, it starts at once."))

    pool = ThreadPoolExecutor(options.threads)
    tools = Tools(
        net, channel, backend, Kernels(before_compiling), np.random.default_rng(options.seed), pool.map
    )
    try:
        if not tools.is_small:
            tools.kernels.compile()
        excuse_or_refuse_impossible(tools)
        standing.best = Crewing(net, standing.best.duties)
        guide, coverage = open_search(tools, standing)
        channel.shorten(options.improving_limit)
        channel.tell(activity=tr("Improving the plan and its bound"))
        Search(tools, standing, pool, guide, coverage).run(options.threads, options.iterations)
        return StoppedBy.ITERATIONS
    finally:
        standing.tell()
        # Tasks still running unwind at their next checkpoint. Nobody waits for them.
        channel.stop.set()
        pool.shutdown(wait=False, cancel_futures=True)

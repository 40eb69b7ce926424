"""From fractions to a plan: fix the duties that the relaxation is surest of, relax again, and repeat."""

import math
from dataclasses import replace

import numpy as np

from relay_planner.solver.backends.program import Settings
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.greedy import fitting
from relay_planner.solver.duties.listing import choose
from relay_planner.solver.duties.relaxation import DEBUG, Effort, Point, Relaxed, relax
from relay_planner.solver.duties.rows import Keyed
from relay_planner.solver.duties.tools import Tools

P = dict(share=0.08, sure=0.9, rounds=2, steps=300, noise=0.0, end=0, rc=0, push=0, grow=1.15, power=2, keep=1.0, soft=0.98, age=0)


def dive(tools: Tools, relaxed: Relaxed, cutoff: float = math.inf) -> Crewing | None:
    """A legal plan, or None once it is clear that this dive will not end below `cutoff`."""
    net = tools.net
    push = P["push"]
    while push:
        scope, point = relaxed.scope, relaxed.point
        x = np.minimum(point.amounts, 1)
        if x[x < 0.98].sum() < 0.5 or push > 300:
            relaxed = replace(relaxed, point=replace(point, favours=Keyed()))
            break
        favours = P["keep"] * point.favours.at(point.duties.keys) + push * x ** P["power"] * tools.random.uniform(1 - P["noise"], 1, len(x))
        push *= P["grow"]
        chosen = point.duties[(x > P["soft"]) & (favours > P["age"])]
        scope = replace(scope, fixed=Crewing(net, scope.fixed.duties + chosen))
        point = replace(_after(point, chosen), favours=Keyed(point.duties.keys[favours > 0], favours[favours > 0]))
        relaxed = relax(tools, scope, point, Effort(1, P["steps"], P["steps"], 0))
        if P["rc"]: print(len(scope.fixed.duties), round(push), round(x[x < 0.98].sum()), round(relaxed.value))
        if relaxed.value - 0.05 * net.cost_scale >= cutoff:
            return None
    while True:
        scope = relaxed.scope
        chosen = _surest(tools, scope.fixed, relaxed.point)
        if not len(chosen):
            return scope.fixed.mended()
        fixed = Crewing(net, scope.fixed.duties + chosen)
        effort = Effort(P["rounds"], P["steps"], P["steps"], net.cost_scale * 1e-3, cutoff)
        relaxed = relax(tools, replace(scope, fixed=fixed), _after(relaxed.point, chosen), effort)
        if P["rc"]: print(len(fixed.duties), fixed.uncovered, round(relaxed.value), round(relaxed.bound))
        if max(relaxed.bound, relaxed.value - 0.02 * net.cost_scale) >= cutoff:
            return None


def _after(point: Point, chosen: Duties) -> Point:
    return replace(point, amounts=np.maximum(point.amounts - np.isin(point.duties.keys, chosen.keys), 0))


def _surest(tools: Tools, fixed: Crewing, point: Point) -> Duties:
    net, duties, amounts = tools.net, point.duties, point.amounts
    sureness = amounts * tools.random.uniform(1 - P["noise"], 1, len(amounts))
    order = np.argsort(-sureness, kind="stable")
    order = order[amounts[order] > 0.01]
    wanted = np.bincount(net.item_slot % len(fixed.room), duties.use(net, amounts), len(fixed.room))
    room = np.minimum(fixed.room, np.maximum(1, np.rint(wanted).astype(np.int64)))
    order = fitting(tools, duties, order, room)
    is_sure = amounts[order] >= P["sure"]
    unsure = order[~is_sure]
    order = np.concatenate([order[is_sure], unsure[: math.ceil(P["share"] * amounts[amounts < P["sure"]].sum())]])
    chosen = duties[order]
    if net.has_holds and len(chosen):
        is_disputed = chosen.sums(Crewing(net, fixed.duties + chosen).disputed_items())
        chosen = duties[order[:1]] if is_disputed.all() else chosen[~is_disputed]
    return chosen

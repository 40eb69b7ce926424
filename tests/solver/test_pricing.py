"""Every bound rests on the lower bounds that pricing gives. Here they are set against all duties."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import csr_array

from relay_planner import load
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation import pricing
from relay_planner.solver.duties.relaxation.cuts import Cuts
from relay_planner.solver.duties.relaxation.duals import PricingDuals
from relay_planner.solver.duties.relaxation.pricing import Pricer
from tests.solver.in_process import context_for
from tests.support import CASES


def random_duals(net, random):
    divisors = random.integers(2, 6, 25)
    is_member = random.random((25, len(net.legs))) < 0.15
    weights = csr_array(random.integers(1, divisors[:, None], is_member.shape) * is_member)
    item_duals = random.uniform(-100, 1200, net.items) * (np.arange(net.items) < net.first_deadhead)
    item_duals += random.uniform(-60, 30, net.items)
    return PricingDuals(
        net, 1.0, item_duals, Cuts(weights, divisors, np.arange(25)), random.uniform(0, 300, 25)
    )


@pytest.mark.parametrize(
    "name", ["holds", "closed-cities", "eu", "riding-is-break", "brazil-holds", "paid-meal"]
)
@pytest.mark.parametrize("labels", [20_000, 6])
def test_lower_bounds_are_the_least_reduced_costs(name, labels, monkeypatch):
    """With too few labels to finish they may be lower, but never higher."""
    monkeypatch.setattr(pricing, "_LABELS", labels)
    context = context_for(load(CASES / "rules" / f"{name}.json"))
    context.kernels.compile()
    net, generator = context.net, Pricer(context, Solution(context.net).open_items())
    pricing_duals = random_duals(net, context.random)
    duties = generator.enumerate(replace(pricing_duals, cut_duals=np.zeros(25)), math.inf, 1_000_000)
    first_legs = net.copy_leg[duties.items[duties.starts[1:] - 1] % net.copies]
    for _ in range(5):
        pricing_duals = random_duals(net, context.random)
        reduced, least = pricing_duals.reduced_costs(duties), np.zeros(len(net.legs))
        np.minimum.at(least, first_legs, reduced)
        lower_bounds = generator.best(pricing_duals).lower_bounds
        assert least.min() < 0
        assert (lower_bounds <= least + 1e-6).all()
        assert labels == 6 or np.allclose(lower_bounds, least)
        assert set(generator.enumerate(pricing_duals, 50.0, 1_000_000).keys) == set(duties.keys[reduced < 50])

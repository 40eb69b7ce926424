"""Every bound rests on the floors that pricing gives. Here they are set against a list of all duties."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import csr_array

from relay_planner import load
from relay_planner.solver.duties import pricer
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.cuts import Cuts
from relay_planner.solver.duties.pricer import Pricer
from relay_planner.solver.duties.valuation import Valuation
from tests.solver.in_process import tools_for
from tests.support import CASES


def random_valuation(net, random):
    divisors = random.integers(2, 6, 25)
    is_member = random.random((25, len(net.legs))) < 0.15
    weights = csr_array(random.integers(1, divisors[:, None], is_member.shape) * is_member)
    item_duals = random.uniform(-100, 1200, net.items) * (np.arange(net.items) < net.first_ride)
    item_duals += random.uniform(-60, 30, net.items)
    return Valuation(net, 1.0, item_duals, Cuts(weights, divisors, np.arange(25)), random.uniform(0, 300, 25))


@pytest.mark.parametrize(
    "name", ["holds", "closed-cities", "eu", "riding-is-break", "brazil-holds", "paid-meal"]
)
@pytest.mark.parametrize("labels", [20_000, 6])
def test_floors_are_the_least_reduced_costs(name, labels, monkeypatch):
    """With too few labels to finish they may be lower, but never higher."""
    monkeypatch.setattr(pricer, "_LABELS", labels)
    tools = tools_for(load(CASES / "rules" / f"{name}.json"))
    tools.kernels.compile()
    net, generator = tools.net, Pricer(tools, Crewing(tools.net).open_items())
    valuation = random_valuation(net, tools.random)
    duties = generator.every(replace(valuation, cut_duals=np.zeros(25)), math.inf, 1_000_000)
    first_legs = net.run_leg[duties.items[duties.starts[1:] - 1] % net.runs]
    for _ in range(5):
        valuation = random_valuation(net, tools.random)
        reduced, least = valuation.reduced_costs(duties), np.zeros(len(net.legs))
        np.minimum.at(least, first_legs, reduced)
        floors = generator.best(valuation).floors
        assert least.min() < 0
        assert (floors <= least + 1e-6).all()
        assert labels == 6 or np.allclose(floors, least)
        assert set(generator.every(valuation, 50.0, 1_000_000).keys) == set(duties.keys[reduced < 50])

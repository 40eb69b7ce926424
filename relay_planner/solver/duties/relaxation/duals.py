"""The master's duals as pricing uses them: by item and by cut."""

from dataclasses import dataclass

import numpy as np

from relay_planner.solver.arrays import Floats
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.relaxation.cuts import Cuts


@dataclass(frozen=True, slots=True)
class PricingDuals:
    net: Network
    #: How much a duty's own cost counts.
    weight: float
    item_duals: Floats
    cuts: Cuts
    cut_duals: Floats

    @property
    def item_prices(self) -> Floats:
        return np.asarray(self.weight * self.net.item_cost - self.item_duals)

    def reduced_costs(self, duties: Duties) -> Floats:
        reduced: Floats = self.weight * duties.costs - duties.sums(self.item_duals)
        if len(self.cuts):
            reduced += self.cut_duals @ self.cuts.overcounts(self.net, duties)
        return reduced

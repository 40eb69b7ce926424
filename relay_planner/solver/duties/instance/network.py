"""What the search is given: the items, the pricing problems and the duties that come with the problem."""

from relay_planner.model.problem import Problem
from relay_planner.solver.duties.instance.given import find_given
from relay_planner.solver.duties.instance.items import Items
from relay_planner.solver.duties.instance.pricing_problems import form_pricing_problems, reserved_slots
from relay_planner.solver.steering import Steering


class Network(Items):
    def __init__(
        self,
        problem: Problem,
        steering: Steering | None = None,
        *,
        roles: bool = False,
        for_tours: bool = False,
    ) -> None:
        super().__init__(problem, steering, roles=roles, for_tours=for_tours)
        self.pricing_problems = form_pricing_problems(self)
        self.is_reserved = reserved_slots(self, self.pricing_problems)
        for pricing_problem in self.pricing_problems:
            self.must_work[pricing_problem.pools] |= len(pricing_problem.required) > 0
        self.given = find_given(self, self.pricing_problems, self.is_reserved)

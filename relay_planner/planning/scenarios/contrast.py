"""What is proven about the difference in cost between two scenarios.

Each one's best cost lies between its bound and its plan's cost. So the difference between the two best costs
lies in a range, and a saving is certain only where the whole range is on one side of zero.
"""

from dataclasses import dataclass
from enum import Enum, auto

from relay_planner.model.rules import Unit
from relay_planner.planning.scenarios.differences import changed_rules
from relay_planner.solver.result import COST_TOLERANCE, Result, Status
from relay_planner.summary import count, format_cost


class Standing(Enum):
    #: Both plans are proven the best.
    EXACT = auto()
    #: Which one is cheaper is proven, but not by how much.
    PROVEN = auto()
    #: Better plans could undo the difference.
    UNPROVEN = auto()
    OTHER_COVERAGE = auto()
    ILLEGAL = auto()


@dataclass(frozen=True, slots=True)
class Contrast:
    """Each figure is the other's less the base's."""

    standing: Standing
    cost: float
    uncovered: int
    #: The range of the difference between the best possible costs. None where it is not known.
    proven: tuple[float, float] | None = None

    @property
    def comparable(self) -> bool:
        return self.standing not in (Standing.OTHER_COVERAGE, Standing.ILLEGAL)

    @property
    def certain(self) -> bool:
        return self.standing in (Standing.EXACT, Standing.PROVEN)


def contrast(base: Result, other: Result) -> Contrast:
    cost = round(other.cost - base.cost, 6)
    uncovered = len(other.report.uncovered) - len(base.report.uncovered)
    if Status.ILLEGAL in (base.status, other.status):
        return Contrast(Standing.ILLEGAL, cost, uncovered)
    if uncovered:
        return Contrast(Standing.OTHER_COVERAGE, cost, uncovered)
    if base.status is other.status is Status.OPTIMAL:
        return Contrast(Standing.EXACT, cost, 0, (cost, cost))
    if base.lower_bound is None or other.lower_bound is None or not (base.covers_most and other.covers_most):
        return Contrast(Standing.UNPROVEN, cost, 0)
    low, high = other.lower_bound - base.cost, other.cost - base.lower_bound
    one_sided = low > COST_TOLERANCE or high < -COST_TOLERANCE
    return Contrast(Standing.PROVEN if one_sided else Standing.UNPROVEN, cost, 0, (low, high))


def signed_cost(cost: float) -> str:
    return f"{cost:+,.2f}".replace("-", "−") if round(cost, 2) else "0.00"


def finding(base: Result, other: Result) -> str:
    """How `other` compares, in sentences that claim no more than is proven."""
    found = contrast(base, other)
    if found.standing is Standing.ILLEGAL:
        return "One of the two plans breaks the rules, so their costs are not comparable."
    if found.standing is Standing.OTHER_COVERAGE:
        legs = count(abs(found.uncovered), "more leg")
        if found.uncovered > 0:
            said = [f"It leaves {legs} uncovered, so the costs are not comparable."]
        else:
            said = [f"It covers {legs}, so the costs are not comparable."]
        if not (base.covers_most and other.covers_most):
            said.append("A longer solve may cover more.")
        return " ".join(said)
    said = [_of_cost(found)]
    if left := len(other.report.uncovered):
        said.append(f"Neither cost includes the {count(left, 'uncovered leg')}.")
    if any(rule.unit is Unit.COST for rule in changed_rules(base.problem, other.problem)):
        said.append("Each is costed at its own prices.")
    return " ".join(said)


def _of_cost(found: Contrast) -> str:
    amount, same = format_cost(abs(found.cost)), abs(found.cost) <= COST_TOLERANCE
    if found.standing is Standing.EXACT:
        if same:
            return "It costs the same, proven."
        return f"It costs {amount} more, proven." if found.cost > 0 else f"It costs {amount} less, proven."
    if same:
        plans = "This plan costs the same."
    else:
        plans = f"This plan costs {amount} more." if found.cost > 0 else f"This plan costs {amount} less."
    if found.proven is None:
        return f"{plans} Nothing is proven about how the best plans compare."
    low, high = map(signed_cost, found.proven)
    if found.standing is Standing.PROVEN:
        return f"{plans} The best plans are proven to differ by {low} to {high}."
    return f"{plans} That is not certain: the best plans may differ by {low} to {high}."

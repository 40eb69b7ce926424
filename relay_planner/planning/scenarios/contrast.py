"""What is proven about the difference in cost between two scenarios.

Each one's best cost lies between its bound and its plan's cost. So the difference between the two best costs
lies in a range, and a saving is certain only where the whole range is on one side of zero.
"""

from dataclasses import dataclass
from enum import Enum, auto

from relay_planner.language import tr, tr_count
from relay_planner.planning.scenarios.differences import changed_rules
from relay_planner.planning.scenarios.scenario import Outcome
from relay_planner.reporting.summary import format_cost, signed_cost
from relay_planner.rules.parameters import Unit
from relay_planner.solver.result import COST_TOLERANCE, Status


class Certainty(Enum):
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

    certainty: Certainty
    cost: float
    uncovered: int
    #: The range of the difference between the best possible costs. None where it is not known.
    proven: tuple[float, float] | None = None

    @property
    def comparable(self) -> bool:
        return self.certainty not in (Certainty.OTHER_COVERAGE, Certainty.ILLEGAL)

    @property
    def certain(self) -> bool:
        return self.certainty in (Certainty.EXACT, Certainty.PROVEN)


def contrast(base: Outcome, other: Outcome) -> Contrast:
    cost = round(other.cost - base.cost, 6)
    uncovered = len(other.report.uncovered) - len(base.report.uncovered)
    if Status.ILLEGAL in (base.status, other.status):
        return Contrast(Certainty.ILLEGAL, cost, uncovered)
    if uncovered:
        return Contrast(Certainty.OTHER_COVERAGE, cost, uncovered)
    if base.status is other.status is Status.OPTIMAL:
        return Contrast(Certainty.EXACT, cost, 0, (cost, cost))
    if base.lower_bound is None or other.lower_bound is None or not (base.covers_most and other.covers_most):
        return Contrast(Certainty.UNPROVEN, cost, 0)
    low, high = other.lower_bound - base.cost, other.cost - base.lower_bound
    one_sided = low > COST_TOLERANCE or high < -COST_TOLERANCE
    return Contrast(Certainty.PROVEN if one_sided else Certainty.UNPROVEN, cost, 0, (low, high))


def finding(base: Outcome, other: Outcome) -> str:
    """How `other` compares, in sentences that claim no more than is proven."""
    found = contrast(base, other)
    if found.certainty is Certainty.ILLEGAL:
        return tr("One of the two plans breaks the rules, so their costs are not comparable.")
    if found.certainty is Certainty.OTHER_COVERAGE:
        legs = tr_count("{count:,} more leg", "{count:,} more legs", abs(found.uncovered))
        if found.uncovered > 0:
            said = [tr("It leaves {legs} uncovered, so the costs are not comparable.", legs=legs)]
        else:
            said = [tr("It covers {legs}, so the costs are not comparable.", legs=legs)]
        if not (base.covers_most and other.covers_most):
            said.append(tr("A longer solve may cover more."))
        return " ".join(said)
    said = [_of_cost(found)]
    if left := len(other.report.uncovered):
        said.append(
            tr_count(
                "Neither cost includes the {count:,} uncovered leg.",
                "Neither cost includes the {count:,} uncovered legs.",
                left,
            )
        )
    if any(rule.unit is Unit.COST for rule in changed_rules(base.problem, other.problem)):
        said.append(tr("Each is costed at its own prices."))
    return " ".join(said)


def _of_cost(found: Contrast) -> str:
    amount, same = format_cost(abs(found.cost)), abs(found.cost) <= COST_TOLERANCE
    if found.certainty is Certainty.EXACT:
        if same:
            return tr("It costs the same, proven.")
        return (
            tr("It costs {amount} more, proven.", amount=amount)
            if found.cost > 0
            else tr("It costs {amount} less, proven.", amount=amount)
        )
    if same:
        plans = tr("This plan costs the same.")
    else:
        plans = (
            tr("This plan costs {amount} more.", amount=amount)
            if found.cost > 0
            else tr("This plan costs {amount} less.", amount=amount)
        )
    if found.proven is None:
        return f"{plans} " + tr("Nothing is proven about how the best plans compare.")
    low, high = map(signed_cost, found.proven)
    if found.certainty is Certainty.PROVEN:
        return f"{plans} " + tr("The best plans are proven to differ by {low} to {high}.", low=low, high=high)
    return f"{plans} " + tr(
        "That is not certain: the best plans may differ by {low} to {high}.", low=low, high=high
    )

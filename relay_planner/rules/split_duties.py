"""A long wait at home, or where there is lodging, splits a duty and is unpaid."""

from dataclasses import dataclass

from relay_planner.language import marked
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule


@dataclass(frozen=True, kw_only=True)
class SplitParameters:
    split_min_wait: int | None = parameter(
        None, Unit.MINUTES, Group.SPLIT, marked("Shortest unpaid wait"),
        marked("A wait this long between two coaches splits the duty. No limit means no split."),
        detail_of=("split_min_wait",))  # fmt: skip
    split_max_unpaid: int = parameter(
        300, Unit.MINUTES, Group.SPLIT, marked("Most unpaid waiting"),
        marked("The most of that wait that is unpaid."), detail_of=("split_min_wait",))  # fmt: skip


def most_unpaid_wait(rules: SplitParameters) -> int:
    return 0 if rules.split_min_wait is None else rules.split_max_unpaid


def unpaid_wait(rules: SplitParameters, wait: int) -> int:
    """Of the duty's longest wait in a city where he may rest."""
    is_split = rules.split_min_wait is not None and wait >= rules.split_min_wait
    return min(wait, rules.split_max_unpaid) if is_split else 0


RULE = Rule[SplitParameters](parameters=SplitParameters)

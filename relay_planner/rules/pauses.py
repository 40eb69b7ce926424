"""The pauses of a duty, from which its breaks and its meal are made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relay_planner.language import marked
from relay_planner.rules.duty import Pause, Step
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.values.leg import LegKey
from relay_planner.values.plan import Role


@dataclass(frozen=True, kw_only=True)
class PauseParameters:
    riding_is_break: bool = parameter(
        False, Unit.YES_NO, Group.DRIVING, marked("Riding is a pause"),
        marked("Whether a ride counts towards breaks and the meal."),
        detail_of=("max_continuous_driving", "meal_minutes"))  # fmt: skip


def find_pauses(rules: PauseParameters, steps: Sequence[Step], delays: Mapping[LegKey, int]) -> list[Pause]:
    pauses: list[Pause] = []

    def add(minutes: int, slot: int) -> None:
        first = slot
        if pauses and pauses[-1].slots.stop == slot:
            joined = pauses.pop()
            minutes, first = minutes + joined.minutes, joined.slots.start
        pauses.append(Pause(minutes, range(first, slot + 1)))

    for index, step in enumerate(steps):
        if step.before:
            lost = 0 if step.is_stay else delays[step.before.key]
            add(max(0, step.leg.departure - step.before.arrival - lost), 2 * index)
        if step.role is Role.RIDE and rules.riding_is_break:
            add(step.leg.minutes, 2 * index + 1)
    return pauses


def can_rest_aboard(rules: PauseParameters) -> bool:
    """Whether two drivers who take turns at the wheel get their pauses with no stop."""
    return rules.riding_is_break


RULE = Rule[PauseParameters](parameters=PauseParameters)

"""The pauses of a duty, from which its breaks and its meal are made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relay_planner.language import marked
from relay_planner.rules.connections import ConnectionParameters, wait_before
from relay_planner.rules.duty import Pause, Step
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.two_drivers import TwoDriverParameters
from relay_planner.values.leg import LegKey
from relay_planner.values.plan import Role


@dataclass(frozen=True, kw_only=True)
class PauseParameters(ConnectionParameters, TwoDriverParameters):
    riding_is_break: bool = parameter(
        False, Unit.YES_NO, Group.DRIVING, marked("Riding is a pause"),
        marked("Whether a ride counts towards breaks and the meal."),
        detail_of=("max_continuous_driving", "meal_minutes", "short_meal_minutes"))  # fmt: skip


def is_pause(rules: PauseParameters, role: Role) -> bool:
    return rules.riding_is_break if role is Role.RIDE else role is Role.SECOND and rules.second_is_break


def find_pauses(rules: PauseParameters, steps: Sequence[Step], delays: Mapping[LegKey, int]) -> list[Pause]:
    pauses: list[Pause] = []

    def add(minutes: int, slot: int, joins: bool = True) -> None:
        first = slot
        if joins and pauses and pauses[-1].slots.stop == slot:
            joined = pauses.pop()
            minutes, first = minutes + joined.minutes, joined.slots.start
        pauses.append(Pause(minutes, range(first, slot + 1)))

    for index, step in enumerate(steps):
        if step.before:
            dwell = step.leg.departure - step.before.arrival
            add(dwell if step.is_stay else wait_before(rules, step, delays), 2 * index, not step.transfer)
        if is_pause(rules, step.role):
            add(step.leg.minutes, 2 * index + 1)
    return pauses


RULE = Rule[PauseParameters](parameters=PauseParameters)

"""The night: the part of a duty's span that lies between two times of every day's clock."""

from dataclasses import dataclass

from relay_planner.language import marked
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.values.clock import DAY

_USES = ("cost_night_minute",)


@dataclass(frozen=True, kw_only=True)
class NightParameters:
    night_from: int = parameter(
        1320, Unit.MINUTES, Group.WORKING_DAY, marked("Night begins"),
        marked("The time of day, such as 22:00."), limits=(0, DAY), detail_of=_USES)  # fmt: skip
    night_until: int = parameter(
        300, Unit.MINUTES, Group.WORKING_DAY, marked("Night ends"),
        marked("The time of day, such as 5:00. At the time when it begins, there is no night."),
        limits=(0, DAY), detail_of=_USES)  # fmt: skip


def night_in(rules: NightParameters, start: int, end: int, unpaid: int) -> int:
    """Unpaid time comes off the day's hours first, in the driver's favour."""
    length = rules.night_until - rules.night_from + DAY * (rules.night_until < rules.night_from)

    def until(minute: int) -> int:
        nights, rest = divmod(minute - rules.night_from, DAY)
        return nights * length + min(rest, length)

    return min(until(end) - until(start), end - start - unpaid)


RULE = Rule[NightParameters](parameters=NightParameters)

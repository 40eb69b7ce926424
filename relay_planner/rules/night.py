"""The night: the part of a duty's span that lies between two times of every day's clock."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.two_drivers import TwoDriverParameters, has_own_limit
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import DAY, format_duration

_USES = ("cost_night_minute", "night_hour", "max_work_with_night")


@dataclass(frozen=True, kw_only=True)
class NightParameters(TwoDriverParameters):
    night_from: int = parameter(
        1320, Unit.MINUTES, Group.NIGHT, marked("Night begins"),
        marked("The time of day, such as 22:00."), limits=(0, DAY), detail_of=_USES)  # fmt: skip
    night_until: int = parameter(
        300, Unit.MINUTES, Group.NIGHT, marked("Night ends"),
        marked("The time of day, such as 5:00. At the time when it begins, there is no night."),
        limits=(0, DAY), detail_of=_USES)  # fmt: skip
    night_hour: float = parameter(
        60.0, Unit.NUMBER, Group.NIGHT, marked("Minutes in a night hour"),
        marked("So many minutes of night count as an hour of work."),
        limits=(1, 60), detail_of=("night_hour",))  # fmt: skip
    max_work_with_night: int | None = parameter(
        None, Unit.MINUTES, Group.NIGHT, marked("Most work with any night"),
        marked("The most work in a duty that has any night."),
        detail_of=("max_work_with_night",))  # fmt: skip


def night_in(rules: NightParameters, start: int, end: int, unpaid: int) -> int:
    """Unpaid time comes off the day's hours first, in the driver's favour."""
    length = rules.night_until - rules.night_from + DAY * (rules.night_until < rules.night_from)

    def until(minute: int) -> int:
        nights, rest = divmod(minute - rules.night_from, DAY)
        return nights * length + min(rest, length)

    return min(until(end) - until(start), end - start - unpaid)


def night_extra(rules: NightParameters, night: int) -> int:
    """The minutes of work that a short night hour adds."""
    return math.floor(night * 60 / rules.night_hour + 1e-9) - night


def _check(rules: NightParameters, duty: DutyTotals) -> Iterator[Violation]:
    most = rules.max_work_with_night
    if most is not None and duty.night and duty.work > most and not has_own_limit(rules, duty):
        text = marked("Driver {driver} works {work}, partly at night; the limit is then {most}.")
        message = tr(text, driver=duty.driver.id, work=format_duration(duty.work), most=format_duration(most))
        yield violation(Breach.MAX_WORK_WITH_NIGHT, message, duty.driver)


_ALONE = marked("A duty from {origin} to {destination} alone would pass the limit of work at night.")
RULE = Rule(
    parameters=NightParameters,
    check_totals=_check,
    too_much_for_one={Breach.MAX_WORK_WITH_NIGHT: _ALONE},
    hindrances={Breach.MAX_WORK_WITH_NIGHT: marked("{drivers} would work over {most} with night")},
    limits={Breach.MAX_WORK_WITH_NIGHT: lambda rules: rules.max_work_with_night},
)

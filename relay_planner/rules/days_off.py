"""A driver has no duty on a day off or on leave."""

from collections.abc import Iterator

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation


def _check(_: object, duty: DutyTotals) -> Iterator[Violation]:
    if duty.driver.off:
        message = tr("Driver {driver} has a duty on a day off.", driver=duty.driver.id)
        yield violation(Breach.DAY_OFF, message, duty.driver)


RULE = Rule(check_totals=_check, hindrances={Breach.DAY_OFF: marked("{drivers} off")})

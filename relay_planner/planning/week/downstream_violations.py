"""Which of the checker's violations on later days have to do with one day's plan."""

from collections.abc import Iterator

from relay_planner.checking.roster_report import DriverRoster, RosterReport
from relay_planner.language import tr
from relay_planner.rules.violations import Breach, Violation
from relay_planner.rules.weekly_limits import FORTNIGHT_DAYS
from relay_planner.values.clock import DAY
from relay_planner.values.dates import format_date


def later_violations(report: RosterReport, day: int) -> Iterator[Violation]:
    """Each names its date, and points at the driver alone: its trip is another day's."""
    drivers = {one.driver.id: one for one in report.drivers}
    for later, then in enumerate(report.all_days[day + 1 :], day + 1):
        for broken in then.report.violations:
            if (one := drivers.get(broken.driver or "")) and _follows(broken, one, day, later):
                date = format_date(then.date)
                message = tr("On {date}: {violation}", date=date, violation=broken.message)
                yield Violation(broken.rule, message, broken.driver)


def _follows(broken: Violation, one: DriverRoster, day: int, later: int) -> bool:
    works, duty = one.all_days[day].duty is not None, one.all_days[later].duty
    is_next = not any(between.duty for between in one.all_days[day + 1 : later])

    def start(index: int) -> int:
        own = one.all_days[index].duty
        return index * DAY + (own.start if own else 0)

    match broken.rule:
        case Breach.WRONG_CITY:
            # The same rule covers a gap inside the later duty, which is that day's own fault.
            first = next((s.leg for s in duty.segments if s.leg), None) if duty else None
            return is_next and first is not None and first.key == (broken.trip, broken.leg)
        case Breach.MIN_REST:
            return works and is_next
        case Breach.WEEKLY_REST:
            rests = one.weekly_rests
            return works and not any(start(day) < rest.end <= start(later) for rest in rests)
        case Breach.MAX_WEEKLY_DRIVING | Breach.MAX_WEEKLY_WORK:
            return works and duty is not None and later - day <= duty.rules.weekly_limit_days
        case Breach.MAX_FORTNIGHT_DRIVING:
            return works and later - day <= FORTNIGHT_DAYS
        case Breach.MAX_DAYS_RUNNING:
            return all(between.duty for between in one.all_days[day:later])
        case Breach.MAX_NIGHTS_AWAY:
            return all(between.away for between in one.all_days[day:later])
    return False

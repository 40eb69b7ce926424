"""Solves each day's trips for themselves, with the drivers as the days before leave them."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace

from relay_planner.checking.carrying import carry, written_out
from relay_planner.checking.roster import check_roster
from relay_planner.checking.roster_report import RosterReport
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.model.roster import Roster, later
from relay_planner.planning.week.notices import TOO_LITTLE_TIME
from relay_planner.planning.week.result import WeekError, WeekResult
from relay_planner.rules.violations import Breach
from relay_planner.solver.options import Options
from relay_planner.solver.result import Result, SolverError, StoppedBy
from relay_planner.solver.supervisor import one_process, solve_with


class DayByDay:
    """`tell` hears what is being done, and how many days are finished."""

    def __init__(
        self, empty: Roster, options: Options, tell: Callable[[str, int], None], stop: threading.Event
    ) -> None:
        self._empty, self._options, self._tell, self._stop = empty, options, tell, stop
        self._began, self._ending = time.monotonic(), StoppedBy.GAP
        self._notices: dict[str, None] = {}
        self._report = check_roster(replace(empty, days=1))
        self._done = 0

    def run(self) -> WeekResult:
        timetable = written_out(replace(self._empty.problem, date=self._empty.start))
        try:
            with one_process():
                while self._done < self._empty.days and not self._stop.is_set():
                    timetable = carry(timetable, self._add_day(timetable.on_own_date()).report)
                    self._done += 1
        except SolverError as error:
            if not self._done:
                raise
            kept = tr_count(
                "{count:,} finished day is kept.", "{count:,} finished days are kept.", self._done
            )
            raise WeekError(f"{error} {kept}", self._result(None, ())) from error
        if self._stop.is_set():
            # The notice of the day that was cut short would pass for the whole week's.
            return self._result(StoppedBy.USER, ())
        return self._result(self._ending, tuple(self._notices))

    def _result(self, ending: StoppedBy | None, notices: tuple[str, ...]) -> WeekResult:
        report = check_roster(replace(self._report.roster, days=self._empty.days), self._report)
        return WeekResult(report, ending, time.monotonic() - self._began, notices)

    def _add_day(self, problem: Problem) -> Result:
        """A duty after midnight has the next date, where it may break a rule. Its driver then stays off."""
        day, before = self._done, self._report.roster
        while True:
            found = self._solve(problem)
            duties = before.duties + tuple(later(duty, day) for duty in found.plan.duties)
            report = check_roster(replace(before, days=day + 1, duties=duties), self._report)
            barred = _breakers(report, day).intersection(duty.driver for duty in found.plan.duties)
            if not (barred := barred - {pin.driver for pin in problem.pins}):
                self._report = report
                return found
            drivers = tuple(replace(d, off=True) if d.id in barred else d for d in problem.drivers)
            problem = replace(problem, drivers=drivers)

    def _solve(self, problem: Problem) -> Result:
        days, left = self._empty.days, max(0.0, self._options.time_limit - (time.monotonic() - self._began))
        activity = tr("Planning day {day} of {days}", day=self._done + 1, days=days)
        options = replace(self._options, time_limit=left / (days - self._done))
        found = solve_with(problem, options, lambda _: self._tell(activity, self._done), self._stop)
        self._notices |= dict.fromkeys(found.notices)
        if found.stopped_by is StoppedBy.TIME and not found.covers_most:
            self._notices[tr(TOO_LITTLE_TIME)] = None
        if found.stopped_by in (StoppedBy.TIME, StoppedBy.ITERATIONS):
            self._ending = found.stopped_by
        return found


def _breakers(report: RosterReport, first: int) -> set[str]:
    """Staying off brings nobody home, so the nights away do not count."""
    return {
        day.drivers.get(broken.driver, broken.driver)
        for day in report.all_days[first:]
        for broken in day.report.violations
        if broken.driver and broken.rule is not Breach.MAX_NIGHTS_AWAY
    }

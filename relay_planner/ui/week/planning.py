"""Plans a roster in the background, and keeps it."""

import threading
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Signal

from relay_planner.language import marked, tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.earlier import carried_from
from relay_planner.planning.week.notices import UNFIT_ROTATIONS
from relay_planner.planning.week.planner import default_seconds, plan_later_days, plan_week
from relay_planner.planning.week.result import WeekResult
from relay_planner.solver.result import StoppedBy
from relay_planner.ui.solving.day_solver import format_seconds
from relay_planner.ui.tool_context import ToolContext
from relay_planner.ui.week.job_strip import JobStrip


class Planning(JobStrip):
    #: A new roster is in the document.
    planned = Signal()

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context, marked("The week was not planned. {cause}"))
        #: The roster whose later days are being planned, or else the timetable that a new one is for.
        self._base: Draft | Problem = Problem()
        self.job.done.connect(self._keep)

    def plan_week(self) -> None:
        from relay_planner.ui.week.dialogs import WeekDialog

        document, solver = self._document, self._context.controls.solver.chosen
        problem, old, rotations = document.problem, document.roster, document.rotations
        start = old.start if old and not old.is_behind(problem) else None
        rosters = [*(each.roster for each in document.earlier_rosters), *([old.report.roster] if old else [])]
        days = len(old.report.days) if old else 7
        if not (
            request := WeekDialog(self._context.window, problem, start, days, rosters, bool(rotations)).ask()
        ):
            return
        given = rotations if request.uses_rotations else None
        cautions = (tr(UNFIT_ROTATIONS),) if given and not given.fits(problem) else ()

        def work(stop: threading.Event, report: Callable[[object], None]) -> tuple[WeekResult, Draft]:
            found = plan_week(
                carried_from(request.before, problem, request.start) if request.before else problem,
                request.start,
                request.days,
                time_limit=request.seconds,
                solver=solver,
                on_progress=report,
                stop=stop,
                rotations=given or (),
                pattern=rotations.pattern if rotations else None,
                start_away=request.start_away,
            )
            return replace(found, notices=(*cautions, *found.notices)), Draft.of(found)

        self._base = problem
        self._run(work, request.seconds)

    def plan_later_days(self) -> None:
        roster, day, rotations = (
            self._document.roster,
            self._document.open_day,
            self._document.current_rotations,
        )
        if roster is None or day is None:
            return
        solver = self._context.controls.solver.chosen

        def work(stop: threading.Event, report: Callable[[object], None]) -> tuple[WeekResult, Draft]:
            found = plan_later_days(roster, day + 1, rotations, solver, report, stop)
            return found, roster.with_later_days(day + 1, found.report)

        self._base = roster
        self._run(work, default_seconds(roster.timetable, len(roster.report.days) - day - 1))

    def _keep(self, outcome: tuple[WeekResult, Draft]) -> None:
        (found, roster), document, notify = outcome, self._document, self._context.workspace.notify
        is_stopped, base = found.stopped_by is StoppedBy.USER, self._base
        kept = set(base.report.roster.duties if isinstance(base, Draft) else ())
        if is_stopped and kept.issuperset(found.report.roster.duties):
            document.remarked.emit(tr("Stopped before any day was planned."))
            return
        if isinstance(base, Problem):
            # A timetable that was edited meanwhile stays as it is, and the roster shows as out of date.
            is_moved = base is document.problem and not roster.fits(base)
            timetable = replace(roster.timetable, pins=found.report.roster.problem.pins) if is_moved else None
            document.keep_new_roster(tr_as("undo", "plan the week"), roster, timetable)
        elif base is document.roster:
            document.turn_to(None)
            document.keep_roster(tr_as("undo", "plan the later days"), roster)
        else:
            notify(
                tr(
                    "The roster was changed while its later days were being planned, "
                    "so they stay as they were."
                )
            )
            return
        if is_stopped:
            notify(tr("Stopped. The roster is kept as far as it had got."))
        for notice in found.notices:
            notify(notice)
        document.remarked.emit(tr("Planned in {time}.", time=format_seconds(found.seconds)))
        self.planned.emit()

"""Next day and Next week: the only commands that write a carried state into the user's drivers."""

import datetime
from dataclasses import replace

from relay_planner.checking.carrying import carry
from relay_planner.language import tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.starting import cautions, date_on, require_room
from relay_planner.solver.result import Result
from relay_planner.ui.project_files.dialogs import Button
from relay_planner.ui.tool_context import ToolContext
from relay_planner.values.dates import format_date
from relay_planner.values.faults import InputError
from relay_planner.values.records import weekday_of


class Rollover:
    """Each command raises InputError with the reason why it cannot be done."""

    def __init__(self, context: ToolContext) -> None:
        self._context, self._document = context, context.document

    def next_day(self) -> None:
        document, label = self._document, tr_as("undo", "go to the next day")
        if (day := document.open_day) is not None:
            roster = self._current_roster()
            is_legal = all(each.report.legal for each in roster.report.days[: day + 1])
            self._move(label, replace(roster.morning(day + 1), pins=()), is_legal)
            return
        problem, kept = document.problem, document.kept
        if kept is None:
            raise InputError(
                tr("Solve this day first. The next one starts from where its plan leaves the drivers.")
            )
        if document.out_of_date:
            raise InputError(
                tr(
                    "The plan is out of date, so it no longer says where the drivers end. "
                    "Solve again, or undo."
                )
            )
        if document.day is None and any(trip.days is not None for trip in problem.trips):
            raise InputError(tr("This plan has the trips of every day together. Choose a day, and solve it."))
        if date := self._date():
            require_room(date)
            self._move(label, carry(replace(problem, date=date), kept.report), kept.report.legal)

    def next_week(self) -> None:
        report = self._current_roster().report
        self._move(tr_as("undo", "go to the next week"), report.following, report.legal)

    def take_day(self) -> None:
        """The open day, with its plan, becomes the working day."""
        if (day := self._document.open_day) is not None:
            roster, name = self._current_roster(), self._document.problem.name
            result = roster.as_working_day(day)
            named = replace(result, problem=replace(result.problem, name=name))
            self._move(tr_as("undo", "work on the roster's day"), roster.morning(day), True, named)

    def _current_roster(self) -> Draft:
        roster, problem = self._document.roster, self._document.problem
        if roster is None:
            raise InputError(tr("Plan the week first. The next one starts from where it leaves the drivers."))
        if roster.is_behind(problem):
            raise InputError(tr("The timetable has already moved on from this roster. Plan the week first."))
        if not roster.fits(problem):
            raise InputError(tr("The roster lacks your latest changes. Update it, or plan the week again."))
        return roster

    def _date(self) -> datetime.date | None:
        """Of the working day's plan. None if the user cancels."""
        from relay_planner.ui.week.dialogs import DayDialog

        problem, day = self._document.problem, self._document.day
        if problem.date and day in (None, weekday_of(problem.date)):
            return problem.date
        return DayDialog(self._context.window, date_on(problem, day), day).ask()

    def _move(self, label: str, problem: Problem, is_legal: bool, result: Result | None = None) -> None:
        document, workspace = self._document, self._context.workspace
        question = (
            tr("The drivers would be carried over from a plan that breaks the rules."),
            tr("Go on all the same?"),
        )
        if not is_legal and self._context.dialogs.ask(*question, Button.Yes | Button.Cancel) != Button.Yes:
            return
        document.move_on(label, replace(problem, name=document.problem.name), result)
        workspace.notices.clear()
        workspace.views.turn_to(workspace.chart)
        if date := problem.date:
            for caution in cautions(problem, date, 1):
                workspace.notify(caution)
            document.remarked.emit(
                tr(
                    "The working day is now {date}. Each driver starts where he ended, "
                    "once he is rested. Undo goes back.",
                    date=format_date(date, year=True),
                )
            )

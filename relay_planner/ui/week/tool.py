"""The week in the Plan menu, the Roster tab that comes with a roster, and the way in and out of its days."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from relay_planner.exporting.roster.wording import dates_of
from relay_planner.language import tr, tr_as, tr_count
from relay_planner.planning.week.downstream_violations import later_violations
from relay_planner.planning.week.earlier import EarlierRoster
from relay_planner.rules.violations import Violation
from relay_planner.ui.actions import Keys, make_action
from relay_planner.ui.project_files.waiting import wait_for
from relay_planner.ui.solving.controls import put_right
from relay_planner.ui.tool_context import ToolContext
from relay_planner.ui.week.exports import RosterExports
from relay_planner.ui.week.planning import Planning
from relay_planner.ui.week.rollover import Rollover
from relay_planner.ui.week.strips import DayStrip, StaleStrip
from relay_planner.values.dates import format_date
from relay_planner.values.faults import InputError, Place, Table

if TYPE_CHECKING:
    from relay_planner.ui.week.roster_view import RosterView


class Week(QObject):
    """The commands in `working_day_only` would write an open day's drivers into the timetable.

    The commands in `first` stand above its own in the menu.
    """

    def __init__(
        self, context: ToolContext, first: Sequence[QAction], working_day_only: Sequence[QAction]
    ) -> None:
        super().__init__(context.window)
        self._context, self._document, self._workspace = context, context.document, context.workspace
        self._working_day_only = working_day_only
        #: The violations of later days that have to do with the open one.
        self._later: tuple[Violation, ...] = ()
        self.view: RosterView | None = None
        self.planning, self.exports = Planning(context), RosterExports(context)
        rollover, action = Rollover(context), self._action
        self.next_day = action(tr("&Next day"), rollover.next_day, "Ctrl+Shift+N")
        self.next_week = action(tr("Ne&xt week"), rollover.next_week)
        self.plan = action(tr("Plan the &week…"), self._plan, "Ctrl+Shift+W")
        self.update = action(tr("&Update the roster"), self._update)
        self.update.setToolTip(tr("Keep the duties, and check them against the timetable as it now stands"))
        self.later = action(tr("Plan the &later days again"), self.planning.plan_later_days)
        self.take = action(tr("&Make this the working day"), rollover.take_day)
        self.delete = action(tr("&Delete the roster"), self._delete)
        self.calendar = action(tr("Holidays and time zone…"), self._set_calendar)
        self.back = make_action(self, tr("Back to the &roster"), self._show_roster, "Ctrl+9")
        self.before = make_action(self, tr("Day &before"), partial(self._step, -1), "Alt+Left")
        self.after = make_action(self, tr("Day &after"), partial(self._step, 1), "Alt+Right")
        self.day_strip = DayStrip(self.back, self.before, self.after, self.later)
        self.stale_strip = StaleStrip([self.update, self.plan])
        for strip in (self.planning, self.stale_strip, self.day_strip):
            self._workspace.add_strip(strip)
        context.menu.addSeparator()
        context.menu.addActions([*first, self.plan, self.calendar, self.next_day, self.next_week])
        self.menu = context.menu.addMenu(tr("Roster"))
        self.menu.addActions([self.back, self.before, self.after, self.later, self.take, self.update])
        self.menu.addAction(self.delete)
        self.menu.insertSeparator(self.later)
        self.earlier = context.menu.addMenu(tr("Other rosters"))
        self.earlier.aboutToShow.connect(self._list_earlier)

        document, day_solver = context.document, context.day_solver
        document.roster_changed.connect(self._follow_roster)
        document.roster_changed.connect(self._follow)
        document.replaced.connect(self._start_over)
        document.turned.connect(self._show_chart)
        day_solver.started.connect(self._show_chart)
        for signal in (document.result_changed, day_solver.started, day_solver.finished):
            signal.connect(self._follow)
        self._workspace.views.currentChanged.connect(self._follow)
        self.planning.job.running_changed.connect(self._follow)
        self.planning.planned.connect(self._show_roster)
        self._follow()

    def open_day(self, day: int) -> None:
        if day != self._document.open_day and self._context.day_solver.running:
            self._workspace.refuse(tr("A day is being solved. Stop that first."), None)
            return
        self._document.typing_must_end.emit()
        self._document.turn_to(day)
        self._show_chart()

    def _show_chart(self) -> None:
        """For a day that is opened or solved."""
        is_wanted = self._document.open_day is not None or self._context.day_solver.running
        if is_wanted and self.view and self._workspace.views.currentWidget() is self.view:
            self._workspace.views.turn_to(self._workspace.chart)

    def _action(self, text: str, run: Callable[[], None], keys: Keys = ()) -> QAction:
        return make_action(self, text, partial(self._attempt, run), keys)

    def _attempt(self, run: Callable[[], None]) -> None:
        self._document.typing_must_end.emit()
        try:
            run()
        except InputError as error:
            self._workspace.refuse(error.faults[0].cause, error.faults[0].place)

    def _is_sound(self) -> bool:
        if faults := self._document.faults:
            self._workspace.refuse(put_right(len(faults)), faults[0].place)
        return not faults

    def _plan(self) -> None:
        problem = self._document.problem
        if not self._is_sound():
            return
        if not problem.trips:
            self._workspace.refuse(tr("Add some trips first."), Place(Table.TRIPS))
        elif not problem.drivers:
            self._workspace.refuse(
                tr("A roster needs drivers. List them, or plan the rotations and hire them."),
                Place(Table.DRIVERS),
            )
        else:
            self.planning.plan_week()

    def _update(self) -> None:
        if (roster := self._document.roster) and self._is_sound():
            work = partial(roster.under, self._document.problem)
            self._document.keep_roster(
                tr_as("undo", "update the roster"), wait_for(self._context.window, tr("Checking…"), work)
            )

    def _delete(self) -> None:
        self._document.keep_roster(tr_as("undo", "delete the roster"), None)
        self._document.remarked.emit(tr("Deleted the roster. Undo brings it back."))

    def _set_calendar(self) -> None:
        from relay_planner.ui.week.calendar_dialog import CalendarDialog

        if problem := CalendarDialog(self._context.window, self._document.problem).ask():
            self._document.edit(tr_as("undo", "set the holidays and the time zone"), problem)

    def _list_earlier(self) -> None:
        self.earlier.clear()
        for each in reversed(self._document.earlier_rosters):
            self.earlier.addAction(dates_of(each.roster), partial(self._attempt, partial(self.reopen, each)))

    def reopen(self, earlier: EarlierRoster) -> None:
        """It changes places with the roster on screen."""
        draft = wait_for(self._context.window, tr("Checking…"), earlier.opened)
        self._document.keep_new_roster(tr_as("undo", "open the other roster"), draft)
        self._show_roster()

    def _step(self, days: int) -> None:
        if self._document.open_day is not None:
            self.open_day(self._document.open_day + days)

    def _show_roster(self) -> None:
        """Also closes the open day, unless that is being solved."""
        if not self._context.day_solver.running:
            self._document.turn_to(None)
        if self.view and self._document.roster:
            self._workspace.views.turn_to(self.view)

    def _start_over(self) -> None:
        self._follow_roster()
        if self.view and self._document.roster and self._document.kept is None:
            self._workspace.views.setCurrentWidget(self.view)

    def _follow_roster(self) -> None:
        roster, day, views = self._document.roster, self._document.open_day, self._workspace.views
        if roster and self.view is None:
            from relay_planner.ui.week.roster_view import RosterView

            self.view = RosterView(self._workspace.selection, self.exports.actions)
            self.view.opened.connect(self.open_day)
            self.view.edited.connect(partial(self._document.keep_roster, tr_as("undo", "move the tour")))
        if view := self.view:
            view.set_roster(roster)
            if roster and views.indexOf(view) < 0:
                views.addTab(view, tr("Roster"))
            elif not roster:
                self._workspace.remove_tab(view)
        later = tuple(later_violations(roster.report, day)) if roster and day is not None else ()
        if later or self._later:
            self._later = later
            self._document.judge_also((lambda _: later) if later else None)

    def _follow(self) -> None:
        document, roster, day = self._document, self._document.roster, self._document.open_day
        is_idle = not (self._context.day_solver.running or self.planning.job.running)
        is_open, last = day is not None, len(roster.report.days) - 1 if roster else 0
        is_behind = roster is not None and roster.is_behind(document.problem)
        is_stale = roster is not None and not roster.fits(document.problem)
        for action, possible in (
            (self.plan, is_idle),
            (self.next_day, is_idle),
            (self.next_week, is_idle and roster and not is_behind),
            (self.delete, is_idle and roster),
            (self.update, is_idle and is_stale and not is_behind),
            (self.take, is_idle and is_open and not is_stale),
            (self.later, is_idle and is_open and day != last and not is_stale),
            (self.back, roster),
            (self.before, day),
            (self.after, is_open and day != last),
        ):
            action.setEnabled(bool(possible))
        for action in (self.menu.menuAction(), *self.exports.actions):
            action.setVisible(roster is not None)
        self.earlier.menuAction().setVisible(bool(document.earlier_rosters))
        self.earlier.setEnabled(is_idle)
        if is_open:
            for action in self._working_day_only:
                action.setEnabled(False)
        self._show_day()
        self.stale_strip.setVisible(
            is_stale and (is_open or self._workspace.views.currentWidget() is self.view)
        )
        self.stale_strip.buttons[0].setVisible(not is_behind)
        if is_behind and (date := document.problem.date):
            self.stale_strip.label.setText(
                tr(
                    "The timetable has moved on from this roster, to {date}.",
                    date=format_date(date, year=True),
                )
            )
        else:
            self.stale_strip.label.setText(tr("The timetable has been edited since this roster was planned."))

    def _show_day(self) -> None:
        roster, day, strip = self._document.roster, self._document.open_day, self.day_strip
        strip.setVisible(roster is not None and (day is not None or self._workspace.views.shows_plan))
        for button in (strip.before, strip.after):
            button.setVisible(day is not None)
        strip.later.setVisible(bool(self._later))
        if roster is None or day is None:
            strip.date.setText(tr_as("on screen", "Working day"))
            strip.about.setText(tr("It has its own plan. The roster's days open from the roster."))
        else:
            days = roster.report.days
            strip.date.setText(format_date(days[day].date, year=True))
            about = tr("Day {day} of {days} of the roster", day=day + 1, days=len(days))
            later = tr_count(
                "{count:,} violation on later days", "{count:,} violations on later days", len(self._later)
            )
            strip.about.setText(f"{about} · {later}" if self._later else about)

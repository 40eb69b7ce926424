"""The Solve button, how hard it is to try, and how far it has got."""

import datetime as dt
import re
from functools import partial

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QActionGroup, QPalette
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QMenu, QPushButton, QSizePolicy, QWidget

from relay_planner.language import tr, tr_as, tr_count
from relay_planner.model.problem import Problem
from relay_planner.reporting.summary import format_gap, has_bound
from relay_planner.solver.result import Progress
from relay_planner.ui.actions import make_action
from relay_planner.ui.document import Document
from relay_planner.ui.jobs import WAITING, job_queue
from relay_planner.ui.labels import ElidedLabel, progress_bar
from relay_planner.ui.project_files.dialogs import Button, FileDialogs
from relay_planner.ui.solving.crew import CrewDialog
from relay_planner.ui.solving.day_solver import DaySolver, format_seconds
from relay_planner.ui.solving.effort_box import EffortBox
from relay_planner.ui.solving.request import Request
from relay_planner.values.clock import format_clock
from relay_planner.values.dates import DAY_NAMES, format_date
from relay_planner.values.faults import Place, Table
from relay_planner.values.records import WEEKDAYS


def _single_date(problem: Problem) -> dt.date | None:
    """The one date that the timetable was read for. An older file has it only at the end of its name."""
    if problem.only_on:
        return problem.only_on
    found = re.search(r", (\d{4}-\d\d-\d\d)$", problem.name)
    try:
        return dt.date.fromisoformat(found[1]) if found else None
    except ValueError:
        return None


def put_right(faults: int) -> str:
    return tr_count(
        "Put {count:,} problem right first. See Problems, below.",
        "Put {count:,} problems right first. See Problems, below.",
        faults,
    )


class _Choice(QMenu):
    """One of several, remembered between runs. The first is the default."""

    def __init__(self, title: str, labels: dict[str, str], settings: QSettings, key: str) -> None:
        super().__init__(title)
        self._group = QActionGroup(self)
        for name, label in labels.items():
            action = self._group.addAction(label)
            action.setData(name)
            action.setCheckable(True)
            action.setChecked(self.isEmpty() or name == settings.value(key))
            self.addAction(action)
        self._group.triggered.connect(lambda action: settings.setValue(key, action.data()))

    @property
    def chosen(self) -> str:
        return str(self._group.checkedAction().data())


class SolveControls(QWidget):
    #: The timetable cannot be solved as it stands: why, and the Place to put it right, or None.
    refused = Signal(str, object)
    noticed = Signal(str)
    #: What was said of the day before no longer holds.
    day_chosen = Signal()
    #: The user would rather re-plan the rest of the day than solve all of it.
    replan_chosen = Signal()

    def __init__(self, document: Document, day_solver: DaySolver, settings: QSettings) -> None:
        super().__init__()
        self._document, self._day_solver, self._settings = document, day_solver, settings
        self.solve = make_action(self, tr("&Solve"), self._start, ["F5", "Ctrl+Return"], "solve")
        self.stop = make_action(self, tr("S&top"), job_queue().stop, ["Shift+F5", "Ctrl+."], "stop")
        self.size_crew = make_action(self, tr("Size the &crew…"), partial(self._start, sizing=True))
        engines = {
            "auto": tr("&Standard (all rules, any size)"),
            "dissertation": tr("&Dissertation's model (small days)"),
        }
        products = {"highs": "&HiGHS", "gurobi": "&Gurobi"}  # untranslated
        self.engine = _Choice(tr("&Engine"), engines, settings, "engine")
        self.solver = _Choice(tr("S&olver"), {"auto": tr("&Automatic"), **products}, settings, "solver")

        self.button = QPushButton()
        font = self.button.font()
        font.setBold(True)
        self.button.setFont(font)
        self.button.setMinimumSize(100, 28)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.button.clicked.connect(lambda: (self.stop if day_solver.running else self.solve).trigger())
        self.effort = EffortBox(settings, "effort")
        self.effort.setAccessibleName(tr("Effort"))
        self.effort.activated.connect(lambda: self._show_state(""))
        self.day = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.day.setAccessibleName(tr("Day"))
        self.day.setToolTip(tr("The day of the week to plan"))
        self.day.addItem(tr("All trips"))
        for name, day in zip(DAY_NAMES, WEEKDAYS, strict=True):
            self.day.addItem(tr(name), day)
        self.day.activated.connect(self._choose_day)
        self.bar = progress_bar()
        self.bar.setToolTip(tr("How much of the time allowed is used"))
        self.status = ElidedLabel()

        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 0)
        for widget in (self.button, self.effort, self.day, self.bar, self.status):
            layout.addWidget(widget)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

        job_queue().changed.connect(self._enable_stop)
        day_solver.job.stopping.connect(self._show_stopping)
        day_solver.progressed.connect(self._show_progress)
        day_solver.finished.connect(self._show_state)
        document.result_changed.connect(self._follow_document)
        self._follow_document()

    def _choose_day(self) -> None:
        self._document.choose_day(self.day.currentData())
        self.day_chosen.emit()
        self._warn_of_missing_trips()

    def _warn_of_missing_trips(self) -> None:
        day, date = self._document.day, _single_date(self._document.problem)
        if day and date and self._document.open_day is None and day != WEEKDAYS[date.weekday()]:
            self.noticed.emit(
                tr(
                    "{day} may be incomplete: only the trips of {weekday} {date} were imported. "
                    "Import the feed again for that day, or with the six days after it.",
                    day=self.day.currentText(),
                    weekday=tr(DAY_NAMES[date.weekday()]),
                    date=date,
                )
            )

    def _start(self, *, sizing: bool = False) -> None:
        document = self._document
        document.typing_must_end.emit()
        if faults := document.faults:
            self.refused.emit(put_right(len(faults)), faults[0].place)
        elif not self._update_roster():
            self.refused.emit(
                tr("The timetable has moved on from this roster, so its days stay as they are."), None
            )
        elif not document.planned.trips:
            day = self.day.currentText() if self.day.currentIndex() else ""
            why = tr("No trip runs on {day}.", day=day) if day else tr("Add some trips first.")
            self.refused.emit(why, Place(Table.TRIPS))
        elif not self._may_alter_past():
            return
        elif document.problem.drivers and not sizing:
            self._run(())
        elif homes := CrewDialog(self.window(), document.planned).ask():
            self._run(homes)

    def _may_alter_past(self) -> bool:
        if (now := self._document.replanned_at) is None or self._document.kept is None:
            return True
        answer = FileDialogs(self.window(), self._settings).ask(
            tr("This day was re-planned at {time}.", time=format_clock(now)),
            tr("Solving the whole day also changes what has already happened, and clears “Who to tell”."),
            Button.Yes | Button.No | Button.Cancel,
            Yes=tr("&Re-plan the rest…"),
            No=tr("&Solve the whole day"),
        )
        if answer == Button.Yes:
            self.replan_chosen.emit()
        return answer == Button.No

    def _update_roster(self) -> bool:
        """An open day is solved under the timetable as it now stands. Returns whether it can be."""
        document = self._document
        if (roster := document.roster) and document.open_day is not None and document.out_of_date:
            if roster.is_behind(document.problem):
                return False
            document.keep_roster(tr_as("undo", "update the roster"), roster.under(document.problem))
        return True

    def _run(self, homes: tuple[str, ...]) -> None:
        effort = self.effort.chosen
        self.bar.setRange(0, round(effort.seconds * 10))
        self.bar.setValue(0)
        self._day_solver.start(Request(effort, self.engine.chosen, self.solver.chosen, homes))
        self._show_state(tr(WAITING) if self._day_solver.job.is_waiting else tr("Starting…"))
        self._warn_of_missing_trips()

    def _enable_stop(self) -> None:
        self.stop.setEnabled(bool(job_queue().solves))

    def _show_stopping(self) -> None:
        self.status.setText(tr("Stopping…"))

    def _follow_document(self) -> None:
        document = self._document
        problem, day = document.problem, document.day
        date = document.planned.date if document.open_day is not None else problem.date
        if date and document.open_day is not None:
            day = WEEKDAYS[date.weekday()]
        for index, name in enumerate(DAY_NAMES):
            is_dated = date and date.weekday() == index
            self.day.setItemText(index + 1, format_date(date, year=True) if date and is_dated else tr(name))
        self.day.setCurrentIndex(WEEKDAYS.index(day) + 1 if day else 0)
        self.day.setVisible(
            bool(day or date)
            or any(trip.days is not None for trip in problem.trips)
            or any(driver.days_off for driver in problem.drivers)
        )
        if not self._day_solver.running:
            # What the last solve said is no longer true of what is on screen.
            self._show_state("")

    def _show_state(self, status: str) -> None:
        running, meaning = self._day_solver.running, self.effort.chosen.meaning
        self.solve.setEnabled(not running)
        self.size_crew.setEnabled(not running)
        self._enable_stop()
        action = self.stop if running else self.solve
        self.button.setText(action.iconText())
        self.button.setIcon(action.icon())
        self.button.setToolTip(action.toolTip())
        self.effort.setToolTip(meaning)
        self.effort.setEnabled(not running)
        self.day.setEnabled(not running and self._document.open_day is None)
        self.bar.setVisible(running)
        self.status.setText(status or meaning)
        self.status.setForegroundRole(
            QPalette.ColorRole.WindowText if status else QPalette.ColorRole.PlaceholderText
        )

    def _show_progress(self, progress: Progress) -> None:
        self.bar.setValue(min(self.bar.maximum(), round(progress.seconds * 10)))
        if not self._day_solver.job.is_stopping:
            best, parts = progress.best, [format_seconds(progress.seconds), progress.activity]
            if best and best.gap is not None and has_bound(best) and best.covers_most:
                gap = format_gap(best.gap)
                pinned, free = (
                    tr("within {gap} of the best with these pins", gap=gap),
                    tr("within {gap} of the best possible", gap=gap),
                )
                parts.insert(1, pinned if best.problem.pins else free)
            self.status.setText(" · ".join(filter(None, parts)))

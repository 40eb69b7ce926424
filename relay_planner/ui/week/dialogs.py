"""The questions before a roster is planned, and before the first move to a next day."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from relay_planner.language import marked, tr, tr_as
from relay_planner.model.holidays import holiday_on
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS, Roster, month_days
from relay_planner.planning.week.earlier import roster_before
from relay_planner.planning.week.planner import default_seconds
from relay_planner.planning.week.starting import cautions, require_room, usual_start
from relay_planner.ui.importing.date_box import DateBox
from relay_planner.ui.labels import check_box, plain_label
from relay_planner.ui.solving.day_solver import format_seconds
from relay_planner.values.dates import DAY_NAMES, format_date
from relay_planner.values.faults import InputError
from relay_planner.values.records import WEEKDAYS, weekday_of

#: Each as a multiple of the planner's usual time.
_EFFORTS = {marked("Quick"): 0.4, marked("Good"): 1.0, marked("Thorough"): 4.0}


@dataclass(frozen=True, slots=True)
class WeekRequest:
    start: datetime.date
    days: int
    seconds: float
    #: The roster that the drivers are carried over from.
    before: Roster | None
    uses_rotations: bool
    start_away: bool


class EffortBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.addItems([tr(name) for name in _EFFORTS])
        self.setCurrentIndex(list(_EFFORTS.values()).index(1.0))

    @property
    def times(self) -> float:
        return list(_EFFORTS.values())[self.currentIndex()]


class _DatedDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, words: str, verb: str, date: datetime.date) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(480)
        self._suggested = date
        self.date_box, self.remark = DateBox(), plain_label()
        self.date_box.suggest(date)
        self.date_box.changed.connect(self._follow)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = self._buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self._form = QFormLayout(self)
        self._form.setVerticalSpacing(10)
        self._form.addRow(plain_label(words))
        self._is_misread = False
        self.date_box.text.textEdited.connect(self._note_typing)

    @property
    def date(self) -> datetime.date:
        return self.date_box.chosen or self._suggested

    def accept(self) -> None:
        """Enter after a date that was not understood must not go ahead with the old one."""
        if self._is_misread:
            self._is_misread = False
        elif self.go.isEnabled():
            super().accept()

    def _note_typing(self) -> None:
        self._is_misread = True

    def _run(self) -> bool:
        self._form.addRow(self.remark)
        self._form.addRow(self._buttons)
        self.go.setDefault(True)
        self.date_box.setFocus()
        self.date_box.text.selectAll()
        self._follow()
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted

    def _follow(self) -> None:
        self._is_misread = False
        try:
            require_room(self.date)
            remark, is_possible = self._judge()
        except InputError as error:
            remark, is_possible = f"{error}.", False
        self.remark.setText(remark)
        self.go.setEnabled(is_possible)
        width = self.width() if self.isVisible() else self.minimumWidth()
        self.resize(width, self.heightForWidth(width))

    def _judge(self) -> tuple[str, bool]:
        """What to say of the answers so far, and whether they can be taken."""
        return "", True


class DayDialog(_DatedDialog):
    """Asks which date a plan is for. It must fall on `weekday`, if the plan is of one."""

    def __init__(self, parent: QWidget, date: datetime.date, weekday: str | None) -> None:
        words = tr("Which date is this plan for? Dates decide which trips run and who is off.")
        super().__init__(parent, tr("Next day"), words, tr("Go to the next day"), date)
        self._weekday = weekday
        self._form.addRow(tr("&Date of this plan"), self.date_box)

    def ask(self) -> datetime.date | None:
        return self.date if self._run() else None

    def _judge(self) -> tuple[str, bool]:
        if self._weekday and self._weekday != weekday_of(self.date):
            weekday = tr(DAY_NAMES[WEEKDAYS.index(self._weekday)])
            return tr("This is a plan for a {weekday}. Choose one.", weekday=weekday), False
        return tr(
            "The next day is {date}.", date=format_date(self.date + datetime.timedelta(1), year=True)
        ), True


class WeekDialog(_DatedDialog):
    def __init__(
        self,
        parent: QWidget,
        problem: Problem,
        start: datetime.date | None,
        days: int,
        rosters: Sequence[Roster] = (),
        has_rotations: bool = False,
    ) -> None:
        words = tr(
            "Gives each driver his duties, keeping the daily and weekly rest, his days off and his leave."
        )
        super().__init__(
            parent, tr("Plan the week"), words, tr_as("verb", "Plan"), start or usual_start(problem)
        )
        self._problem, self._rosters = problem, rosters
        self.days, self.effort = QSpinBox(minimum=1, maximum=MOST_DAYS, value=days), EffortBox()
        self.month = QCheckBox(tr("To the end of the &month"))
        self.rotations = check_box(tr("Follow the &rotations"), has_rotations)
        self.rotations.setEnabled(has_rotations)
        self.carry = check_box(tr("Start from the roster &before"), True)
        is_first = has_rotations and not any(driver.earlier for driver in problem.drivers)
        self.start_away = check_box(tr("Let drivers start &away from home"), is_first)
        self.start_away.setToolTip(tr("Puts them where the first morning needs them"))
        self.days.valueChanged.connect(self._follow)
        self.effort.currentIndexChanged.connect(self._follow)
        self._form.addRow(tr("&First day"), self.date_box)
        self._form.addRow(tr("&Days"), self.days)
        self._form.addRow(tr("&Effort"), self.effort)
        for box in (self.month, self.rotations, self.carry, self.start_away):
            self._form.addRow("", box)
            box.toggled.connect(self._follow)

    @property
    def request(self) -> WeekRequest:
        days = self.days.value()
        before = roster_before(self._rosters, self._problem, self.date) if self.carry.isChecked() else None
        return WeekRequest(
            self.date,
            days,
            self.effort.times * default_seconds(self._problem, days),
            before,
            self.rotations.isChecked(),
            self.start_away.isChecked() and not before,
        )

    def ask(self) -> WeekRequest | None:
        return self.request if self._run() else None

    def _judge(self) -> tuple[str, bool]:
        self.days.setEnabled(not self.month.isChecked())
        if self.month.isChecked():
            with QSignalBlocker(self.days):
                self.days.setValue(month_days(self.date))
        request, problem = self.request, self._problem
        self._form.setRowVisible(self.carry, bool(roster_before(self._rosters, problem, self.date)))
        self.start_away.setEnabled(not request.before)
        dates = [request.start + datetime.timedelta(day) for day in range(request.days)]
        words = [
            tr(
                "The last day is {date}. Planning takes up to {time}.",
                date=format_date(dates[-1], year=True),
                time=format_seconds(request.seconds),
            )
        ]
        if holidays := [
            f"{format_date(d)} ({name})" for d in dates if (name := holiday_on(problem.holidays, d))
        ]:
            words.append(tr("Holidays: {holidays}.", holidays=", ".join(holidays)))
        if request.before:
            since = format_date(request.before.start, year=True)
            words.append(tr("The drivers start as the roster of {date} leaves them.", date=since))
            problem = replace(problem, date=request.start)
        return "\n\n".join([*words, *cautions(problem, request.start, request.days)]), True

"""The questions before a roster is planned, and before the first move to a next day."""

import datetime
from dataclasses import dataclass

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from relay_planner.language import marked, tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS
from relay_planner.planning.week.planner import default_seconds
from relay_planner.planning.week.starting import cautions, require_room, usual_start
from relay_planner.ui.importing.date_box import DateBox
from relay_planner.ui.labels import plain_label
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
    def __init__(self, parent: QWidget, problem: Problem, start: datetime.date | None, days: int) -> None:
        words = tr(
            "Gives each driver his duties, keeping the daily and weekly rest, his days off and his leave."
        )
        super().__init__(
            parent, tr("Plan the week"), words, tr_as("verb", "Plan"), start or usual_start(problem)
        )
        self._problem = problem
        self.days, self.effort = QSpinBox(minimum=1, maximum=MOST_DAYS, value=days), QComboBox()
        self.effort.addItems([tr(name) for name in _EFFORTS])
        self.effort.setCurrentIndex(list(_EFFORTS.values()).index(1.0))
        self.days.valueChanged.connect(self._follow)
        self.effort.currentIndexChanged.connect(self._follow)
        self._form.addRow(tr("&First day"), self.date_box)
        self._form.addRow(tr("&Days"), self.days)
        self._form.addRow(tr("&Effort"), self.effort)

    @property
    def request(self) -> WeekRequest:
        days, times = self.days.value(), list(_EFFORTS.values())[self.effort.currentIndex()]
        return WeekRequest(self.date, days, times * default_seconds(self._problem, days))

    def ask(self) -> WeekRequest | None:
        return self.request if self._run() else None

    def _judge(self) -> tuple[str, bool]:
        request = self.request
        last = format_date(request.start + datetime.timedelta(request.days - 1), year=True)
        words = tr(
            "The last day is {date}. Planning takes up to {time}.",
            date=last,
            time=format_seconds(request.seconds),
        )
        return "\n\n".join([words, *cautions(self._problem, request.start, request.days)]), True

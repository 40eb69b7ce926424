"""The questions before rotations are planned."""

from dataclasses import dataclass

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from relay_planner.language import first_few, tr, tr_as
from relay_planner.model.patterns import MOST_SUNDAYS, RestPattern
from relay_planner.model.problem import Problem
from relay_planner.model.rotation import rotation_kinds
from relay_planner.planning.rotations.planner import cautions, default_seconds
from relay_planner.ui.labels import check_box, plain_label
from relay_planner.ui.solving.day_solver import format_seconds
from relay_planner.ui.week.dialogs import EffortBox

_PATTERNS = ("6x1", "5x1", "5x2", "4x2", "4x3")


@dataclass(frozen=True, slots=True)
class RotationRequest:
    pattern: RestPattern
    allowance: float
    seconds: float


def allowance_box(allowance: float) -> QSpinBox:
    box = QSpinBox(maximum=100, value=round(100 * allowance), suffix="%")
    box.setKeyboardTracking(False)
    box.setAccessibleName(tr("Allowance"))
    box.setToolTip(tr("Further drivers for holidays, sickness and standby."))
    return box


class RotationDialog(QDialog):
    def __init__(self, parent: QWidget, problem: Problem, pattern: RestPattern, allowance: float) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Plan the rotations"))
        self.setMinimumWidth(500)
        self._problem = problem
        self.pattern, self.effort, self.remark = QComboBox(), EffortBox(), plain_label()
        for each in map(RestPattern.named, dict.fromkeys((*_PATTERNS, pattern.name))):
            text = tr("{name}: {on} days on, {off} off", name=each.name, on=each.days_on, off=each.days_off)
            self.pattern.addItem(text, each.name)
        self.pattern.setCurrentIndex(self.pattern.findData(pattern.name))
        self.together = check_box(tr("&Two days off together"), pattern.together)
        self.sundays = QComboBox()
        self.sundays.addItem(tr("As they fall"), None)
        for weeks in range(2, MOST_SUNDAYS + 1):
            self.sundays.addItem(tr("At least one in {weeks}", weeks=weeks), weeks)
        self.sundays.setCurrentIndex((pattern.sunday_in or 1) - 1)
        self.allowance = allowance_box(allowance)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        go = buttons.addButton(tr_as("verb", "Plan"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setVerticalSpacing(10)
        form.addRow(
            plain_label(tr("Finds how many drivers each base needs to run the timetable week after week."))
        )
        form.addRow(tr("&Pattern"), self.pattern)
        form.addRow("", self.together)
        form.addRow(tr("Free &Sundays"), self.sundays)
        form.addRow(tr("&Allowance"), self.allowance)
        form.addRow(tr("&Effort"), self.effort)
        form.addRow(self.remark)
        form.addRow(buttons)
        go.setDefault(True)
        self.effort.currentIndexChanged.connect(self._follow)
        self._follow()

    @property
    def request(self) -> RotationRequest:
        pattern = RestPattern.named(
            self.pattern.currentData(),
            together=self.together.isChecked(),
            sunday_in=self.sundays.currentData(),
        )
        return RotationRequest(
            pattern, self.allowance.value() / 100, self.effort.times * default_seconds(self._problem)
        )

    def ask(self) -> RotationRequest | None:
        is_accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return self.request if is_accepted else None

    def _follow(self) -> None:
        homes = list(dict.fromkeys(kind.home for kind in rotation_kinds(self._problem)))
        words = tr(
            "Drivers may live in {cities}. Planning takes up to {time}.",
            cities=first_few(homes, 20),
            time=format_seconds(self.request.seconds),
        )
        self.remark.setText("\n\n".join([words, *cautions(self._problem)]))

"""The timetable's public holidays and time zone."""

from dataclasses import replace
from zoneinfo import available_timezones

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from relay_planner.language import tr
from relay_planner.model.holidays import known_places
from relay_planner.model.problem import Problem
from relay_planner.ui.labels import plain_label
from relay_planner.values.dates import DAY_NAMES, format_leave, parse_leave
from relay_planner.values.records import WEEKDAYS, Holidays


def _fill(box: QComboBox, none: str, choices: list[tuple[str, str]], chosen: str) -> None:
    """A value from a file stays among the choices, even if it is not known."""
    box.clear()
    for text, value in [(none, ""), *choices]:
        box.addItem(text, value)
    if box.findData(chosen) < 0:
        box.addItem(chosen, chosen)
    box.setCurrentIndex(box.findData(chosen))


def _country_name(code: str) -> str:
    territory = QLocale.codeToTerritory(code)
    return f"{QLocale.territoryToString(territory)} ({code})" if territory.value else code


class CalendarDialog(QDialog):
    def __init__(self, parent: QWidget, problem: Problem) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Holidays and time zone"))
        self.setMinimumWidth(480)
        self._problem, self._old = problem, problem.holidays or Holidays("")
        country, _, region = self._old.place.partition("-")
        self.country, self.region, self.runs_as, self.zone = (QComboBox() for _ in range(4))
        _fill(
            self.country, tr("None"), sorted((_country_name(code), code) for code in known_places()), country
        )
        self._fill_regions(region)
        weekdays = [(tr(name), day) for name, day in zip(DAY_NAMES, WEEKDAYS, strict=True)]
        _fill(self.runs_as, tr("Its own weekday"), weekdays, self._old.runs_as)
        _fill(
            self.zone, tr("None"), [(zone, zone) for zone in sorted(available_timezones())], problem.time_zone
        )
        self.dates, self.remark = QLineEdit(format_leave(self._old.dates)), plain_label()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.country.currentIndexChanged.connect(lambda: self._fill_regions(""))
        form = QFormLayout(self)
        form.addRow(
            plain_label(
                tr(
                    "A roster runs a holiday as the weekday that you choose. "
                    "With a time zone, a rest across a change of the clocks counts its real length."
                )
            )
        )
        form.addRow(tr("&Country"), self.country)
        form.addRow(tr("&Region"), self.region)
        form.addRow(tr("&Local holidays"), self.dates)
        form.addRow(tr("A holiday runs &as"), self.runs_as)
        form.addRow(tr("&Time zone"), self.zone)
        form.addRow(self.remark)
        form.addRow(buttons)

    def ask(self) -> Problem | None:
        is_accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return self._answer() if is_accepted else None

    def accept(self) -> None:
        try:
            self._answer()
        except ValueError as error:
            self.remark.setText(f"{error}.")
            self.dates.setFocus()
        else:
            super().accept()

    def _answer(self) -> Problem:
        place = "-".join(filter(None, (self.country.currentData(), self.region.currentData())))
        dates = parse_leave(self.dates.text()) if self.dates.isModified() else self._old.dates
        holidays = replace(self._old, place=place, runs_as=self.runs_as.currentData(), dates=dates)
        return replace(
            self._problem, holidays=holidays if place or dates else None, time_zone=self.zone.currentData()
        )

    def _fill_regions(self, chosen: str) -> None:
        regions = known_places().get(self.country.currentData(), [])
        _fill(self.region, tr("The whole country"), [(region, region) for region in regions], chosen)

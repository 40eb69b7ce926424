"""The small questions behind the commands that add many rows at once."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from relay_planner.language import (
    tr,
    tr_as,
)
from relay_planner.ui.labels import plain_label
from relay_planner.values.clock import DAY, format_clock
from relay_planner.values.records import Trip


class _Form(QDialog):
    def __init__(self, parent: QWidget, title: str, rows: Sequence[tuple[str, QWidget]]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        layout = QFormLayout(self)
        for label, field in rows:
            layout.addRow(label, field)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add = buttons.addButton(tr("Add"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout.addRow(buttons)
        # Only a button that is already in the dialog can become its default.
        self.add.setDefault(True)
        rows[0][1].setFocus(Qt.FocusReason.TabFocusReason)

    def ask(self) -> bool:
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted


def ask_repeats(parent: QWidget, trip: Trip) -> tuple[int, int] | None:
    """The minutes between departures and the number of copies, or None if the user cancels."""
    every = QSpinBox(minimum=1, maximum=DAY, value=60, singleStep=5, suffix=" " + tr("minutes"))
    copies = QSpinBox(minimum=1, maximum=500, value=3)
    last = plain_label()
    first = trip.stops[0].depart if trip.stops else None

    def show_last() -> None:
        last.setText(
            tr("not known") if first is None else format_clock(first + every.value() * copies.value())
        )

    show_last()
    every.valueChanged.connect(show_last)
    copies.valueChanged.connect(show_last)
    form = _Form(
        parent,
        tr("Repeat trip"),
        [(tr_as("repeat trip", "&Every"), every), (tr("&More trips"), copies), (tr("Last departure"), last)],
    )
    return (every.value(), copies.value()) if form.ask() else None


def ask_drivers(parent: QWidget, cities: Sequence[str], suggested: str) -> tuple[str, int] | None:
    """Their home and their number, or None if the user cancels."""
    home = QComboBox(editable=True, minimumContentsLength=20)
    home.addItems(cities)
    if suggested:
        home.setCurrentText(suggested)
    number = QSpinBox(minimum=1, maximum=2000, value=5)
    form = _Form(
        parent,
        tr("Add drivers"),
        [(tr_as("add drivers", "&Home"), home), (tr_as("add drivers", "&Drivers"), number)],
    )
    form.add.setEnabled(bool(home.currentText().strip()))
    home.currentTextChanged.connect(lambda text: form.add.setEnabled(bool(text.strip())))
    return (home.currentText().strip(), number.value()) if form.ask() else None

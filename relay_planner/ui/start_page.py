"""What the window shows until a project is open."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QPushButton, QScrollArea, QVBoxLayout, QWidget

from relay_planner.language import tr
from relay_planner.samples import SAMPLES
from relay_planner.ui.actions import icon, program_icon
from relay_planner.ui.labels import plain_label
from relay_planner.ui.theme import plain_tooltip

_COLUMN = 400
#: The samples after these are small textbook cases, which share one row.
_FEATURED = 2


class _Card(QPushButton):
    """A button with a line of explanation."""

    def __init__(self, title: str, detail: str, icon_name: str, run: Callable[[], object]) -> None:
        super().__init__(autoDefault=True)
        self.setAccessibleName(title)
        self.setAccessibleDescription(detail)
        picture = QLabel(pixmap=icon(icon_name).pixmap(24))
        words = QGridLayout(self)
        words.setContentsMargins(14, 9, 14, 9)
        words.setHorizontalSpacing(14)
        words.setVerticalSpacing(2)
        words.addWidget(picture, 0, 0, 2, 1)
        words.addWidget(plain_label(title, bold=True), 0, 1)
        words.addWidget(plain_label(detail), 1, 1)
        words.setColumnStretch(1, 1)
        self.setFixedSize(_COLUMN, words.totalHeightForWidth(_COLUMN))
        self.clicked.connect(lambda: run())


def _column(title: str, widgets: Sequence[QWidget]) -> QVBoxLayout:
    column = QVBoxLayout()
    column.setSpacing(8)
    column.addWidget(plain_label(title, scale=1.2, bold=True))
    for widget in widgets:
        column.addWidget(widget)
    column.addStretch()
    return column


class StartPage(QScrollArea):
    """It only tells what was chosen, so that it can be on screen before the rest of the program is loaded."""

    new_chosen, open_chosen, import_chosen, template_chosen = Signal(), Signal(), Signal(), Signal()
    #: Each with its Path.
    sample_chosen, recent_chosen = Signal(object), Signal(object)

    def __init__(self, recent: Sequence[Path]) -> None:
        super().__init__(alignment=Qt.AlignmentFlag.AlignCenter)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        own = [
            _Card(
                tr("New timetable"),
                tr("Type the trips and drivers, or paste them from Excel."),
                "new",
                self.new_chosen.emit,
            ),
            _Card(tr("Open…"), tr("A project that you saved, with its plan."), "open", self.open_chosen.emit),
            _Card(
                tr("Import…"),
                tr("Your own spreadsheet, a GTFS feed or ANTT's list. Or drop the file here."),
                "import",
                self.import_chosen.emit,
            ),
            _Card(
                tr("Empty Excel template…"),
                tr("A workbook to fill in and import."),
                "export",
                self.template_chosen.emit,
            ),
        ]
        samples = [
            _Card(sample.title, sample.description, "solve", partial(self.sample_chosen.emit, sample.path))
            for sample in SAMPLES[:_FEATURED]
        ]
        page = QWidget()
        grid = QGridLayout(page)
        grid.setHorizontalSpacing(36)
        grid.setVerticalSpacing(22)
        grid.addLayout(self._heading(), 0, 0, 1, 2)
        grid.addLayout(_column(tr("Your timetable"), own), 1, 0)
        grid.addLayout(_column(tr("Try a sample"), [*samples, self._examples()]), 1, 1)
        if recent:
            grid.addLayout(self._recent(recent), 2, 0, 1, 2)
        self.setWidget(page)

    def _heading(self) -> QGridLayout:
        heading = QGridLayout()
        heading.setHorizontalSpacing(16)
        heading.setVerticalSpacing(0)
        heading.addWidget(QLabel(pixmap=program_icon().pixmap(QSize(64, 64))), 0, 0, 2, 1)
        heading.addWidget(plain_label(tr("Relay Planner"), scale=2.2, bold=True), 0, 1)
        purpose = tr("Plans who drives each coach, who hands over to whom, and who sleeps away.")
        heading.addWidget(plain_label(purpose, scale=1.1), 1, 1)
        heading.setColumnStretch(1, 1)
        return heading

    def _examples(self) -> QWidget:
        row = QWidget()
        layout = QHBoxLayout(row)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(QLabel(tr("The dissertation's examples")), 1)
        for number, sample in enumerate(SAMPLES[_FEATURED:], 1):
            button = QPushButton(str(number), autoDefault=True)
            button.setAccessibleName(sample.title)
            button.setToolTip(sample.title)
            button.setFixedWidth(28)
            button.clicked.connect(lambda _=False, path=sample.path: self.sample_chosen.emit(path))
            layout.addWidget(button)
        return row

    def _recent(self, paths: Sequence[Path]) -> QGridLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(36)
        grid.setVerticalSpacing(4)
        grid.addWidget(plain_label(tr("Recent"), scale=1.2, bold=True), 0, 0)
        for index, path in enumerate(paths):
            name, folder = (
                self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, _COLUMN - 110)
                for text in (path.name, str(path.parent))
            )
            button = _Card(name, folder, "open", partial(self.recent_chosen.emit, path))
            button.setToolTip(plain_tooltip(str(path)))
            grid.addWidget(button, 1 + index // 2, index % 2, Qt.AlignmentFlag.AlignLeft)
        return grid

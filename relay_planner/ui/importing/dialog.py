"""The import dialog. Each change of a choice reads the source again, in the background."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from relay_planner.importing.opening import Feed, Opened, OwnFile
from relay_planner.importing.sheets import Note
from relay_planner.importing.understanding import Context, Finding, Reader, Weight, understand_own
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.ui.importing.feed_page import FeedPage
from relay_planner.ui.importing.outcome import Outcome, outcome_of
from relay_planner.ui.importing.page import SourcePage
from relay_planner.ui.importing.preview import Preview, sentence
from relay_planner.ui.importing.sheet_page import SheetPage
from relay_planner.ui.jobs import Job
from relay_planner.ui.labels import ElidedLabel, plain_label, progress_bar
from relay_planner.ui.project_files.waiting import cancellable, show_share
from relay_planner.ui.sizing import resize_within_screen
from relay_planner.values.faults import InputError

_SIZE = QSize(1220, 680)


class ImportDialog(QDialog):
    """`current` is the open project's problem, or None if the import starts a new project."""

    def __init__(self, parent: QWidget, name: str, opened: Opened, current: Problem | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import {name}", name=name.replace("[*]", "[*][*]")))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._current = current or Problem()
        self._job = Job(self, queued=False)
        #: None while the source is being read, and if it cannot be.
        self.outcome: Outcome | None = None
        self.preview = Preview()
        self.page: SourcePage | None = None
        self._reader: Callable[[], Reader]
        if isinstance(opened, OwnFile):
            self._reader = lambda: partial(understand_own, opened)
        else:
            self.page = FeedPage(opened) if isinstance(opened, Feed) else SheetPage(opened)
            self._reader = self.page.reader
            self.page.changed.connect(self._read)
        if isinstance(self.page, SheetPage):
            self.preview.note_picked.connect(self.page.reveal)

        self.headline = plain_label(scale=1.15, bold=True)
        self.status = ElidedLabel()
        self.bar = progress_bar()
        self.replace = QRadioButton(tr("&Replace the open timetable"))
        self.add = QRadioButton(tr("Add to &it"))
        self.replace.setChecked(True)
        #: Until the user says which, it goes by what the source holds.
        self._may_choose_mode = current is not None
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton(tr("Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._arrange(buttons)
        for choice in (self.replace, self.add):
            choice.setVisible(current is not None)
        self.add.toggled.connect(self._choose_mode)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.preview.merges.changed.connect(self._read)
        self._job.running_changed.connect(self.bar.setVisible)
        self._job.progressed.connect(partial(show_share, self.bar))
        self._job.done.connect(self._show)
        self._job.failed.connect(self._refuse)
        self._read()

    def ask(self) -> Outcome | None:
        """None if the user cancels."""
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self._job.abandon()
        self.deleteLater()
        return self.outcome if accepted else None

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a filter or a date ends the typing, and must not import what is half chosen."""
        is_typing = isinstance(self.focusWidget(), QLineEdit | QAbstractSpinBox)
        if not (is_typing and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            super().keyPressEvent(event)

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        right = QWidget()
        column = QVBoxLayout(right)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.headline)
        column.addWidget(self.preview, 1)
        halves = QSplitter(childrenCollapsible=False, handleWidth=14)
        if self.page:
            halves.addWidget(self.page)
        halves.addWidget(right)
        halves.setSizes([500, 700])
        foot = QHBoxLayout()
        for widget in (self.bar, self.status, self.replace, self.add, buttons):
            foot.addWidget(widget, 1 if widget is self.status else 0)
        layout = QVBoxLayout(self)
        layout.addWidget(halves, 1)
        layout.addLayout(foot)
        resize_within_screen(self, _SIZE)

    def _choose_mode(self) -> None:
        self._may_choose_mode = False
        self._read()

    def _read(self) -> None:
        read, current, add = self._reader(), self._current, self.add.isChecked()
        known = tuple(city.name for city in current.cities) if add else ()
        context = Context(known, self.preview.accepted_merges)
        self._job.start(cancellable(lambda progress: outcome_of(read(context, progress), current, add=add)))
        self.outcome = None
        self.go.setEnabled(False)
        self.status.setText(tr("Reading…"))
        show_share(self.bar, 0)

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            self.status.setText("")
            raise error
        self.headline.setText(tr("Nothing to import yet"))
        self.preview.show_refusal([Finding(Weight.QUESTION, Note(str(f))) for f in error.faults])
        self.status.setText(sentence(str(error.faults[0])))

    def _show(self, outcome: Outcome) -> None:
        self.outcome = outcome
        if self.page:
            self.page.follow(outcome.understood)
        self.preview.show_outcome(outcome)
        self.headline.setText(outcome.contents or tr("Nothing to import yet"))
        self.go.setEnabled(bool(outcome.contents) and not outcome.number_of(Weight.QUESTION))
        self.status.setText(self._advice(outcome))
        if self._may_choose_mode and outcome.contents and not outcome.understood.problem.trips:
            # Drivers or travel times alone are hardly meant to take the place of the trips.
            self.add.click()

    def _advice(self, outcome: Outcome) -> str:
        if not outcome.contents and isinstance(self.page, SheetPage):
            return tr("Choose what to read the table as, then click each column and say what it holds.")
        if questions := outcome.number_of(Weight.QUESTION):
            return tr_count(
                "Settle {count:,} question first. A click on a note shows its cells.",
                "Settle {count:,} questions first. A click on a note shows its cells.",
                questions,
            )
        parts = []
        if self._current.drivers and not outcome.problem.drivers:
            parts.append(
                tr_count(
                    "Replacing also removes the {count:,} driver.",
                    "Replacing also removes the {count:,} drivers.",
                    len(self._current.drivers),
                )
            )
        if mistakes := outcome.number_of(Weight.MISTAKE):
            parts.append(
                tr_count(
                    "{count:,} mistake can be put right after the import, under Problems.",
                    "{count:,} mistakes can be put right after the import, under Problems.",
                    mistakes,
                )
            )
        return " ".join(parts)

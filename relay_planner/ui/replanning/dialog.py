"""Asks what has happened, plans the rest of the day, and shows that before it is applied."""

import threading
from collections.abc import Iterator

from PySide6.QtCore import QSettings, Qt, QTime
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from relay_planner.language import tr
from relay_planner.planning.replanning.adopting import Adopted, adopt
from relay_planner.planning.replanning.edits import edits_since, in_new_names
from relay_planner.planning.replanning.entries import Kind, read_event, read_time
from relay_planner.planning.replanning.events import Event
from relay_planner.planning.replanning.replan import DEFAULT_CHANGE_PRICE, replan
from relay_planner.solver.result import Result
from relay_planner.ui.jobs import Job, describe_failure
from relay_planner.ui.labels import plain_label, progress_bar
from relay_planner.ui.replanning.event_row import EventRow
from relay_planner.ui.replanning.review import Review
from relay_planner.ui.theme import current_theme
from relay_planner.ui.tool_context import ToolContext
from relay_planner.values.clock import DAY, format_clock
from relay_planner.values.faults import Fault, InputError

_PRICE, _WARNING = "replan/change_price", "replan/warning"
_MOST_EDITS, _MOST_ERRORS = 8, 5
_WIDTH, _REVIEW_HEIGHT = 860, 620


def _remembered(settings: QSettings, key: str, default: float) -> float:
    try:
        return float(str(settings.value(key, default)))
    except ValueError:
        return default


def _line(*parts: QWidget | tuple[str, QWidget] | None) -> QHBoxLayout:
    """A pair is a field with its label, and None is a gap."""
    layout = QHBoxLayout()
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, tuple):
            label = QLabel(part[0])
            label.setBuddy(part[1])
            layout.addWidget(label)
            layout.addWidget(part[1])
        else:
            layout.addWidget(part)
    return layout


class ReplanDialog(QDialog):
    """Modal, so the project stays as it is."""

    def __init__(self, context: ToolContext, kept: Result) -> None:
        super().__init__(context.window)
        self._context, self._kept, self._earliest = context, kept, context.document.replanned_at
        self._planned = context.document.planned
        #: What Apply takes, and the time that it is for.
        self.adopted: Adopted | None = None
        self.now = 0
        self.rows: list[EventRow] = []
        # It takes seconds, and the drivers cannot wait for a study to end.
        self.job = Job(self, queued=False)
        clock = QTime.currentTime().msecsSinceStartOfDay() // 60_000
        self.time = QLineEdit(format_clock(max(clock, self._earliest or 0)))
        self.time.setFixedWidth(self.fontMetrics().horizontalAdvance("00:00+1") + 24)
        self.more = QPushButton(tr("Another &event"), autoDefault=False)
        self.price = QDoubleSpinBox(decimals=0, maximum=10_000_000, singleStep=50)
        self.price.setValue(_remembered(context.settings, _PRICE, DEFAULT_CHANGE_PRICE))
        self.price.setToolTip(tr("A duty that could stay is changed only where that saves more than this"))
        self.warning = QSpinBox(maximum=DAY, singleStep=5, suffix=" min")  # untranslated
        self.warning.setValue(round(_remembered(context.settings, _WARNING, 0)))
        self.warning.setToolTip(tr("Nobody is called in, or asked to start earlier, at shorter notice"))
        self.edits, self.error = plain_label(self._edits()), plain_label()
        self.error.setStyleSheet(f"color: {current_theme().error.name()}")
        self.bar = progress_bar()
        self.review = Review()
        self.run, self.apply = QPushButton(tr("&Re-plan")), QPushButton(tr("&Apply"))
        self._rows = QVBoxLayout()
        self._arrange()

        self.more.clicked.connect(lambda: self._add_row(Kind.LATE).kind.setFocus())
        self.run.clicked.connect(self._start)
        self.job.done.connect(self._show_outcome)
        self.job.failed.connect(self._complain)
        self.job.running_changed.connect(self._show_state)
        for signal in (self.time.textChanged, self.price.valueChanged, self.warning.valueChanged):
            signal.connect(self._withdraw)
        picked = context.workspace.selection
        row = self._add_row(Kind.LATE if picked.trip and not picked.driver else Kind.SICK)
        # After an edit, what is selected is what was edited, and need not be a further event.
        if not self.edits.text():
            row.start_from(picked.driver, picked.trip)
        self.time.setFocus()
        self.time.selectAll()

    def done(self, result: int) -> None:
        self.job.abandon()
        super().done(result)

    def _arrange(self) -> None:
        self.setWindowTitle(tr("Re-plan the rest of the day"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(self.run, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.addButton(self.apply, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        hint = QLabel(tr("What was due to leave before this stays as it was."))
        hint.setStyleSheet(f"color: {current_theme().muted.name()}")
        layout.addLayout(_line((tr("&Time now"), self.time), hint, None))
        layout.addLayout(self._rows)
        price, warning = (
            (tr("&Price of changing a duty"), self.price),
            (tr("&Warning to come in"), self.warning),
        )
        layout.addLayout(_line(self.more, None, price, warning))
        for widget in (self.edits, self.error, self.review):
            layout.addWidget(widget, 100 * (widget is self.review))
        layout.addStretch(1)
        layout.addLayout(_line(self.bar, None, buttons))
        self.edits.setVisible(bool(self.edits.text()))
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.resize(_WIDTH, 0)

    def _edits(self) -> str:
        edits = edits_since(self._kept.problem, self._planned)
        if len(edits) > _MOST_EDITS:
            edits[_MOST_EDITS:] = [tr("and {more:,} more", more=len(edits) - _MOST_EDITS)]
        listed = ", ".join(edits)
        return tr("Your edits since the plan count as events too: {edits}.", edits=listed) if edits else ""

    def _add_row(self, kind: Kind) -> EventRow:
        row = EventRow(self._planned, kind)
        last: QWidget = self.rows[-1].remove if self.rows else self.time
        self.rows.append(row)
        self._rows.addWidget(row)
        for widget in (row.kind, row.subject, row.amount, row.stop, row.remove):
            self.setTabOrder(last, widget)
            last = widget
        row.changed.connect(self._withdraw)
        row.remove.clicked.connect(lambda: self._remove_row(row))
        self._withdraw()
        return row

    def _remove_row(self, row: EventRow) -> None:
        self.rows.remove(row)
        row.hide()
        row.deleteLater()
        self._withdraw()

    def _read_now(self) -> int:
        try:
            now = read_time(self.time.text())
        except InputError as error:
            self.time.setFocus()
            raise InputError([Fault(tr("Time now"), str(error))]) from None
        if self._earliest is not None and now < self._earliest:
            raise InputError(
                tr(
                    "The day was re-planned at {time}. Give a later time; after midnight, write it like "
                    "01:10+1. For a new day, use Clear under Who to tell.",
                    time=format_clock(self._earliest),
                )
            )
        return now

    def _read_events(self) -> Iterator[Event]:
        taken = {trip.id for trip in self._context.document.problem.trips}
        for number, row in enumerate(self.rows, 1):
            if entry := row.entry:
                try:
                    yield read_event(self._planned, entry, taken)
                except InputError as error:
                    row.focus_gap()
                    raise InputError([Fault(tr("Event {number}", number=number), str(error))]) from None

    def _start(self) -> None:
        self._withdraw()
        try:
            now, events = self._read_now(), list(self._read_events())
        except InputError as error:
            self._complain(error)
            return
        kept, planned, price, warning = self._kept, self._planned, self.price.value(), self.warning.value()
        whole, day, self.now = self._context.document.problem, self._context.document.day, now
        self._context.settings.setValue(_PRICE, price)
        self._context.settings.setValue(_WARNING, warning)

        def work(stop: threading.Event, _: object) -> Adopted:
            outcome = replan(
                *in_new_names(kept.problem, kept.plan, planned),
                now,
                events,
                edited=planned,
                change_price=price,
                warning=warning,
                stop=stop,
            )
            return adopt(whole, day, outcome)

        self.job.start(work)

    def _withdraw(self) -> None:
        """What is shown was for other events."""
        self.adopted = None
        self.job.abandon()
        self.error.hide()
        self._show_state()

    def _complain(self, error: Exception) -> None:
        self.error.setText("\n".join(describe_failure(error).splitlines()[:_MOST_ERRORS]))
        self.error.show()

    def _show_outcome(self, adopted: Adopted) -> None:
        self.adopted = adopted
        self.resize(self.width(), max(self.height(), _REVIEW_HEIGHT))
        # Or it would grow past the bottom of the screen.
        self.move(
            self.x(), max(0, min(self.y(), self.screen().availableGeometry().bottom() - self.height() - 40))
        )
        self.review.show_outcome(self._kept.report, adopted, self.now)
        self._show_state()
        self.apply.setFocus()

    def _show_state(self) -> None:
        is_ready = self.adopted is not None
        self.bar.setVisible(self.job.running)
        self.review.setVisible(is_ready)
        self.apply.setEnabled(is_ready)
        (self.apply if is_ready else self.run).setDefault(True)

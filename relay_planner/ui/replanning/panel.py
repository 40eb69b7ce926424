"""The list of the last re-plan, to work through."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from relay_planner.files.call_list import NOBODY, write_call_list
from relay_planner.language import tr
from relay_planner.model.clock import format_clock
from relay_planner.model.faults import InputError
from relay_planner.ui.bench import Bench
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.replanning.calls import Calls, CallTable


class CallsPanel(QWidget):
    def __init__(self, bench: Bench, calls: Calls) -> None:
        super().__init__()
        self._bench, self._document, self._calls = bench, bench.document, calls
        self.summary = ElidedLabel()
        self.copy, self.export = QPushButton(tr("Copy")), QPushButton(tr("Export…"))
        self.table = CallTable(bench.workspace.selection)
        self.setFocusProxy(self.table)
        top = QHBoxLayout()
        for widget in (self.summary, self.copy, self.export):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.table)

        self.copy.clicked.connect(self._copy)
        self.export.clicked.connect(self._export)
        self.table.ticked.connect(self._sum_up)
        self._document.result_changed.connect(self._sum_up)

    def show_calls(self, calls: Calls) -> None:
        self._calls = calls
        self.table.show_calls(calls)
        self._sum_up()

    def _sum_up(self) -> None:
        calls, kept = self._calls, self._document.kept
        if kept is None or kept.plan != calls.plan:
            state = tr("The plan has changed since, and this list does not show that.")
        elif calls.messages:
            state = tr(
                "{told:,} of {all:,} told. Solve would alter the past.",
                told=len(calls.told),
                all=len(calls.messages),
            )
        else:
            state = tr(NOBODY)
        self.summary.setText(tr("Re-planned at {time}.", time=format_clock(calls.now)) + f" {state}")

    def _copy(self) -> None:
        self.table.copy(self._calls.messages)
        self._document.remarked.emit(tr("Copied the list."))

    def _export(self) -> None:
        calls, dialogs, title = self._calls, self._bench.dialogs, self._document.title
        kinds = {".xlsx": tr("Excel workbook"), ".txt": tr("Text")}
        if path := dialogs.choose_new(
            tr("Export who must be told"), tr("{title} who must be told", title=title), kinds
        ):
            try:
                write_call_list(calls.messages, calls.now, title, path, calls.told)
            except InputError as error:
                dialogs.complain(tr("The list could not be exported."), error)
            else:
                self._document.remarked.emit(tr("Exported {path}", path=path))

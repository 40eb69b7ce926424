"""The list of the last re-plan, to work through."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from relay_planner.exporting.call_list import NOBODY, replanned, write_call_list
from relay_planner.language import marked, tr
from relay_planner.planning.replanning.calls import Calls
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.project_files.exporting import WORKBOOK, export_file
from relay_planner.ui.replanning.call_table import CallTable
from relay_planner.ui.tool_context import ToolContext


class CallsPanel(QWidget):
    def __init__(self, context: ToolContext) -> None:
        super().__init__()
        self._context, self._document = context, context.document
        self.summary = ElidedLabel()
        self.copy, self.export = QPushButton(tr("Copy")), QPushButton(tr("Export…"))
        self.clear = QPushButton(tr("Clear"))
        self.clear.setToolTip(tr("Forget this list and the time of the re-plan. The plan stays"))
        self.table = CallTable(context.workspace.selection)
        self.setFocusProxy(self.table)
        top = QHBoxLayout()
        for widget in (self.summary, self.copy, self.export, self.clear):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.table)

        self.copy.clicked.connect(self._copy)
        self.export.clicked.connect(self._export)
        self.clear.clicked.connect(lambda: self._document.keep_calls(tr("clear the re-plan"), None))
        self.table.toggled.connect(self._toggle)
        self._document.calls_changed.connect(self._show_calls)
        self._document.result_changed.connect(self._sum_up)
        self._show_calls()

    @property
    def _calls(self) -> Calls:
        return self._document.calls or Calls(0)

    def _show_calls(self) -> None:
        self.table.show_calls(self._calls)
        self._sum_up()

    def _toggle(self, rows: list[int]) -> None:
        self._document.keep_calls(tr("tick who was told"), self._calls.toggled(rows))

    def _sum_up(self) -> None:
        calls, stored = self._document.calls, self._document.stored
        if calls is None:
            return
        if stored is None or not calls.leads_to(stored.plan):
            state = tr("The plan has changed since, and this list does not show that.")
        elif total := len(calls.messages):
            state = tr("{told:,} of {all:,} told.", told=total - len(calls.untold), all=total)
        else:
            state = tr(NOBODY)
        self.summary.setText(f"{replanned(calls.now)} {state}")

    def _copy(self) -> None:
        self.table.copy()
        self._document.remarked.emit(tr("Copied the list."))

    def _export(self) -> None:
        title = self._document.title
        export_file(
            self._document,
            self._context.dialogs,
            partial(write_call_list, self._calls, title),
            title=tr("Export who must be told"),
            name=tr("{title} who must be told", title=title),
            kinds=WORKBOOK | {".txt": marked("Text")},
            failure=tr("The list could not be exported."),
        )

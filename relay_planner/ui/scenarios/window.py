"""The “What if” window: a tab for the scenarios that stand alone, and one for each study."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QMainWindow, QPlainTextEdit, QSplitter, QTabBar, QVBoxLayout, QWidget

from relay_planner.language import marked, tr, tr_as
from relay_planner.planning.scenarios.comparison import Comparison, Row, compare
from relay_planner.planning.scenarios.differences import differences
from relay_planner.planning.scenarios.scenario import Scenario, Study, members, studies
from relay_planner.planning.scenarios.solving import is_settled
from relay_planner.ui.actions import literal, make_action
from relay_planner.ui.labels import plain_label
from relay_planner.ui.scenarios.bars import SolveBar, button_row, new_bar
from relay_planner.ui.scenarios.commands import ScenarioCommands
from relay_planner.ui.scenarios.plot import SweepPlot
from relay_planner.ui.scenarios.solver import ScenarioSolver
from relay_planner.ui.scenarios.table import ComparisonTable
from relay_planner.ui.tool_context import ToolContext

_DELETE_KEY = "Del"  # untranslated
_WELCOME = marked(
    "Keep the working day under a name before you change it, try other rules on a copy, "
    "or run a study. Scenarios are saved with the project."
)


class ScenarioWindow(QMainWindow):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context.window)
        self.setWindowTitle(tr("What if"))
        self._context, document = context, context.document
        self.solver = ScenarioSolver(document, self)
        self.solve_bar = SolveBar(context, self.solver)
        self.commands = commands = ScenarioCommands(context, self.solver, self.solve_bar.search, self)
        #: One for each tab.
        self._comparisons: list[Comparison] = []
        #: The name of the scenario that the user chose to compare with, by study.
        self._bases: dict[Study | None, str] = {}

        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.summary = plain_label()
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.table, self.plot = ComparisonTable(), SweepPlot()
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName(tr("What differs"))
        action = partial(make_action, self)
        self.adopt = action(tr("&Make it the working day"), lambda: commands.adopt(self._row.scenario))
        self.set_base = action(tr("&Compare with this"), self._set_base)
        self.solve = action(tr("&Solve"), self._solve, "F5", "solve")
        self.duplicate = action(tr("D&uplicate"), lambda: commands.duplicate(self._row.scenario), "Ctrl+D")
        self.rename = action(tr("Re&name…"), lambda: commands.rename(self._item), "F2")
        self.delete = action(tr_as("scenario", "&Delete"), lambda: commands.delete(self._item), _DELETE_KEY)
        self.export = action(tr_as("scenario", "&Export…"), self._export, "Ctrl+E", "export")
        self.try_rules = action(tr("Try other &rules…"), self._try_rules, "Ctrl+T", "options")
        self.addToolBar(bar := new_bar(self, commands, self.try_rules, self.export))
        bar.insertAction(self.export, commands.weekly)
        self._lay_out([self.solve, self.adopt, self.set_base, self.duplicate, self.rename, self.delete])
        self.addActions(
            [
                action(tr("Undo"), document.undo_stack.undo, "Ctrl+Z"),
                action(tr("Redo"), document.undo_stack.redo, ["Ctrl+Y", "Ctrl+Shift+Z"]),
                action(tr("Save"), context.projects.save, "Ctrl+S"),
                action(tr("Close"), self.close, "Ctrl+W"),
            ]
        )

        # A solve of the working day changes it several times a second, and an undo several ways at once.
        self._later = QTimer(self, singleShot=True, interval=100)
        self._later.timeout.connect(self._refresh)
        document.result_changed.connect(self._refresh_later)
        document.replaced.connect(self._bases.clear)
        context.projects.flushing.connect(self.solver.keep_found)
        self.solver.changed.connect(self._refresh)
        self.tabs.currentChanged.connect(lambda: self._show_tab(0))
        self.table.currentCellChanged.connect(self._show_row)
        commands.weekly.toggled.connect(self._refresh)
        document.rotations_changed.connect(self._refresh_later)
        commands.made.connect(self._reveal)
        commands.remarked.connect(self.solve_bar.say)
        self.resize(self.screen().availableSize().boundedTo(context.window.size()) * 0.9)

    def _lay_out(self, actions: list[QAction]) -> None:
        self.table.addActions(actions)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for part, share in ((self.plot, 4), (self.table, 5), (self.details, 2)):
            splitter.addWidget(part)
            splitter.setStretchFactor(splitter.count() - 1, share)
        splitter.setSizes([220, 290, 70])
        self.setCentralWidget(page := QWidget())
        layout = QVBoxLayout(page)
        layout.addWidget(self.tabs)
        layout.addWidget(self.summary)
        layout.addWidget(splitter, 1)
        layout.addLayout(button_row(actions))
        layout.addWidget(self.solve_bar)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self.table.setFocus()

    @property
    def comparison(self) -> Comparison:
        return self._comparisons[self.tabs.currentIndex()]

    @property
    def _row(self) -> Row:
        return self.comparison.rows[max(0, self.table.currentRow())]

    @property
    def _item(self) -> Scenario | Study:
        return self._row.scenario.study or self._row.scenario

    @property
    def _is_working_day(self) -> bool:
        return self._row is self._comparisons[0].rows[0]

    def _refresh_later(self) -> None:
        if self.isVisible() and not self._later.isActive():
            self._later.start()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        scenarios, tab = (self.commands.working, *self.solver.scenarios), self.tabs.currentIndex()
        self._comparisons = []
        for study in (None, *studies(scenarios)):
            group = members(scenarios, study)
            if study is None:
                # A day's figures cannot be compared with a week's.
                group = tuple(each for each in group if bool(each.pattern) == bool(group[0].pattern))
            base = next((n for n, each in enumerate(group) if each.title == self._bases.get(study)), 0)
            self._comparisons.append(compare(group, study, base))
        with QSignalBlocker(self.tabs):
            while self.tabs.count() > len(self._comparisons):
                self.tabs.removeTab(self.tabs.count() - 1)
            while self.tabs.count() < len(self._comparisons):
                self.tabs.addTab("")
            for index, comparison in enumerate(self._comparisons):
                self.tabs.setTabText(index, literal(comparison.title))
        self._show_tab(self.table.currentRow() if tab == self.tabs.currentIndex() else 0)

    def _show_tab(self, row: int) -> None:
        comparison = self.comparison
        with QSignalBlocker(self.table):
            self.table.show_comparison(comparison, self._activity)
            if (row := max(0, min(row, len(comparison.rows) - 1))) != self.table.currentRow():
                self.table.setCurrentCell(row, 0)
        is_new = len(comparison.rows) == 1 and not self.tabs.currentIndex()
        self.summary.setText(tr(_WELCOME) if is_new else "\n".join(comparison.conclusions))
        self.summary.setVisible(bool(self.summary.text()))
        self._show_row()

    def _activity(self, scenario: Scenario) -> str:
        place = None if scenario is self._comparisons[0].rows[0].scenario else self.solver.place(scenario)
        return "" if place is None else tr("waiting") if place else tr("solving…")

    def _show_row(self) -> None:
        row, comparison = self._row, self.comparison
        scenario, study = row.scenario, row.scenario.study
        self.plot.setVisible(comparison.rule is not None)
        self.plot.show_sweep(comparison, self.table.currentRow())
        self.table.viewport().update()
        if (text := self._describe(row)) != self.details.toPlainText():
            self.details.setPlainText(text)
        stored, readable = not self._is_working_day, not scenario.unreadable
        affected = comparison.scenarios if study else [scenario]
        self.adopt.setEnabled(stored and readable)
        self.set_base.setEnabled(readable and scenario is not row.base and not (study and not study.rule))
        self.solve.setEnabled(not all(map(is_settled, affected)))
        self.duplicate.setEnabled(readable)
        self.try_rules.setEnabled(readable)
        # A plan finds its scenario by name.
        self.rename.setEnabled(stored and readable and not any(map(self._activity, affected)))
        self.delete.setEnabled(stored)
        self.solve.setText(tr("&Solve the study") if study else tr("&Solve"))
        self.rename.setText(tr("Re&name the study…") if study else tr("Re&name…"))
        self.delete.setText(tr("&Delete the study") if study else tr_as("scenario", "&Delete"))

    def _describe(self, row: Row) -> str:
        if row.scenario.unreadable:
            return row.finding
        if row.scenario is row.base:
            if self._is_working_day:
                stale = self._context.document.out_of_date
                return (
                    tr("It has changed since its plan was made. Solve it for a fair comparison.")
                    if stale
                    else ""
                )
            row = Row(row.scenario, self._comparisons[0].rows[0].scenario)
        lines = differences(row.base, row.scenario) or [tr("The timetable and the rules are the same.")]
        return "\n".join(
            [
                tr(
                    "“{name}” against “{base}”. {finding}",
                    name=row.scenario.name,
                    base=row.base.name,
                    finding=row.finding,
                ),
                *lines,
            ]
        )

    def _reveal(self, scenario: Scenario) -> None:
        for tab, comparison in enumerate(self._comparisons):
            for number, row in enumerate(comparison.rows):
                if row.scenario.is_called_like(scenario):
                    self.tabs.setCurrentIndex(tab)
                    self.table.setCurrentCell(number, 0)

    def _set_base(self) -> None:
        self._bases[self._row.scenario.study] = self._row.scenario.name
        self._refresh()

    def _solve(self) -> None:
        scenario = self._row.scenario
        if self._is_working_day:
            self._context.controls.solve.trigger()
        else:
            self.commands.solve(self.comparison.scenarios if scenario.study else [scenario])

    def _try_rules(self) -> None:
        self.commands.try_rules(None if self._is_working_day else self._row.scenario)

    def _export(self) -> None:
        shown = self.comparison
        self.commands.export(shown, [shown, *(c for c in self._comparisons if c is not shown and c.rows[1:])])

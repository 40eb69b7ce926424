"""What the user can do with scenarios. Each change is a step on the project's undo stack."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QUndoCommand
from PySide6.QtWidgets import QWidget

from relay_planner.fileio.disk import write_bytes
from relay_planner.language import marked, tr
from relay_planner.model.patterns import RestPattern
from relay_planner.planning.scenarios import scenario as edits
from relay_planner.planning.scenarios.comparison import Comparison
from relay_planner.planning.scenarios.names import SAVINGS, sweep_name
from relay_planner.planning.scenarios.savings import savings_study
from relay_planner.planning.scenarios.scenario import Scenario, Study
from relay_planner.planning.scenarios.solving import Search
from relay_planner.planning.scenarios.sweep import sweep_study
from relay_planner.ui.document import Document
from relay_planner.ui.project_files.dialogs import FileDialogs
from relay_planner.ui.project_files.exporting import WORKBOOK, export_file
from relay_planner.ui.scenarios.dialogs import NameDialog, RulesDialog, SweepDialog
from relay_planner.ui.scenarios.picture import sweep_pictures
from relay_planner.ui.scenarios.solver import ScenarioSolver
from relay_planner.ui.tool_context import ToolContext

_PICTURES = {".png": marked("Plot as a PNG picture"), ".svg": marked("Plot as an SVG drawing")}


class _ChooseDay(QUndoCommand):
    """Or an undo would bring back a plan with another weekday on screen."""

    def __init__(self, document: Document, day: str | None) -> None:
        super().__init__()
        self._document, self._days = document, (document.day, day)

    def redo(self) -> None:
        self._document.choose_day(self._days[1])

    def undo(self) -> None:
        self._document.choose_day(self._days[0])


class ScenarioCommands(QObject):
    #: The Scenario to bring into view.
    made = Signal(object)
    #: What was done, or why not.
    remarked = Signal(str)

    def __init__(
        self, context: ToolContext, solver: ScenarioSolver, search: Callable[[], Search], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._context, self._document, self._solver = context, context.document, solver
        self._search, self._parent = search, parent
        self.weekly = QAction(tr("Compare r&otations"), self, checkable=True)
        self.weekly.setToolTip(
            tr("Solve new scenarios as rotations of the whole week, with their head counts")
        )

    @property
    def working(self) -> Scenario:
        document = self._document
        if self.weekly.isChecked():
            pattern = document.rotations.pattern if document.rotations else RestPattern()
            return edits.working_week(document.problem, pattern, document.rotations)
        # Only the checker's own verdict can be kept: `result` may carry a tool's violations too.
        result = document.result if document.out_of_date and document.open_day is None else document.stored
        return edits.working_day(document.problem, document.day, result)

    def keep(self) -> None:
        self._document.typing_must_end.emit()
        name = self._free(
            tr("Scenario {number}", number=len(edits.members(self._document.scenarios, None)) + 1)
        )
        dialog = NameDialog(self._parent, tr("Keep the working day"), tr("Keep"), name, self._taken())
        if dialog.ask():
            kept = replace(self.working, name=dialog.name)
            self._add(tr("keep the scenario"), [kept], solve=not kept.outcome and not self._document.faults)

    def try_rules(self, base: Scenario | None) -> None:
        """None starts from the working day."""
        if base := base or self._solvable():
            dialog = RulesDialog(self._parent, base.name, base.problem.rules, self._taken())
            if dialog.ask():
                self._add(tr("add the scenario"), [edits.with_rules(base, dialog.name, dialog.changes)])

    def savings(self) -> None:
        if base := self._solvable():
            self._add(tr("study relays and rides"), savings_study(base, self._free(tr(SAVINGS))))

    def sweep(self, rule: str) -> None:
        if (base := self._solvable()) and (
            dialog := SweepDialog(self._parent, base.problem.rules, rule)
        ).ask():
            name = self._free(sweep_name(dialog.rule))
            self._add(tr("sweep a rule"), sweep_study(base, dialog.rule, dialog.values, name))

    def solve(self, scenarios: Sequence[Scenario]) -> None:
        self._solver.add(scenarios, self._search())

    def duplicate(self, scenario: Scenario) -> None:
        name = f"{scenario.study.title}: {scenario.name}" if scenario.study else scenario.name
        copy = edits.vary(scenario, self._free(name), scenario.staffed)
        self._add(tr("duplicate the scenario"), [copy], solve=False)

    def rename(self, item: Scenario | Study) -> None:
        taken = [name for name in self._taken() if name != item.title]
        dialog = NameDialog(self._parent, tr("Rename"), tr("Rename"), item.title, taken)
        if dialog.ask() and dialog.name != item.title:
            self._document.keep_scenarios(
                tr("rename"), edits.renamed(self._solver.scenarios, item, dialog.name)
            )

    def delete(self, item: Scenario | Study) -> None:
        label = tr("delete the study") if isinstance(item, Study) else tr("delete the scenario")
        self._document.keep_scenarios(label, edits.without(self._document.scenarios, item))
        self.remarked.emit(tr("Deleted “{name}”. Undo brings it back.", name=item.title))

    def adopt(self, scenario: Scenario) -> None:
        document, label = self._document, tr("make the scenario the working day")
        if self._context.day_solver.running:
            self.remarked.emit(tr("The working day is being solved. Stop that first."))
            return
        document.typing_must_end.emit()
        document.undo_stack.beginMacro(label)
        document.undo_stack.push(_ChooseDay(document, scenario.day))
        # Or the document would take equal pins for the old day's, and move them along with its trips.
        document.edit(label, replace(document.problem, pins=()))
        document.edit(label, replace(scenario.staffed, name=document.problem.name))
        if scenario.result:
            document.keep(label, scenario.result)
        if scenario.rotations:
            document.keep_rotations(label, scenario.rotations)
        document.undo_stack.endMacro()
        self.remarked.emit(
            tr("“{name}” is now the working day. Undo brings the earlier one back.", name=scenario.name)
        )

    def export(self, shown: Comparison, every: Sequence[Comparison]) -> None:
        """A workbook holds every comparison, and a picture the sweep on screen."""
        # The spreadsheet libraries take a second to load.
        from relay_planner.exporting.scenario_workbook import write_comparisons

        document = self._document
        name = document.problem.name or document.title
        pictures = sweep_pictures(shown, name) if shown.rule else {}

        def write(path: Path) -> None:
            if path.suffix.lower() in pictures:
                write_bytes(path, pictures[path.suffix.lower()])
            else:
                write_comparisons(every, name, path)

        export_file(
            document,
            FileDialogs(self._parent, self._context.settings),
            write,
            title=tr("Export the comparison"),
            name=tr("{title} scenarios", title=document.title),
            kinds=WORKBOOK | (_PICTURES if shown.rule else {}),
            failure=tr("The comparison could not be exported."),
            remark=self.remarked.emit,
        )

    def _taken(self) -> list[str]:
        return edits.names_taken([self.working, *self._document.scenarios])

    def _free(self, name: str) -> str:
        return edits.free_name(name, [self.working, *self._document.scenarios])

    def _solvable(self) -> Scenario | None:
        """The working day, unless it cannot be solved as it stands."""
        self._document.typing_must_end.emit()
        if faults := self._document.faults:
            self.remarked.emit(tr("Put the working day right first. {fault}", fault=faults[0]))
        elif not self._document.problem.on_day(self.working.day).trips:
            self.remarked.emit(tr("The working day has no trips yet."))
        else:
            return self.working
        return None

    def _add(self, label: str, added: Sequence[Scenario], *, solve: bool = True) -> None:
        self._document.keep_scenarios(label, (*self._document.scenarios, *added))
        self.made.emit(added[0])
        if solve:
            self.solve(added)

"""A user who does anything, in any order, and answers each dialog at random."""

import random
from contextlib import contextmanager

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from relay_planner import save
from relay_planner.storage.project import Project, read_project, write_project
from relay_planner.ui.importing.dialog import ImportDialog
from tests.planning.scenarios.days import proven
from tests.support import plan, problem
from tests.ui.user import SOLVE_MS, is_busy

DAY = problem(["A 300, B 400", "B 420, D 470, A 520", "C 300, B 400", "B 430, C 530"], "ACBA")
OTHER = problem(["A 600, C 700 710, B 800", "B 900, A 1000"], "AB")
_TEXTS = ("A", "B", "New town", "0", "1", "6:10", "730", "25:00", "noon", "-1", "<b>", "=1", " ")
_EDITS = ("Del", "Ctrl+D", "Ctrl+C", "Ctrl+X", "Ctrl+V", "Esc", "Return", "Tab", "Shift+Down")
_BY_HAND = ("P", "Shift+P", "U", "R", "D", "Del", "M", "S", "Shift+Right")
_LEFT, _NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Walker:
    def __init__(self, user, folder, seed):
        self.user, self.window, self.document = user, user.window, user.document
        self.random, self.folder, self.path = random.Random(seed), folder, folder / "day.json"
        #: What was done, for the report of a failure.
        self.steps = []
        #: The names of the steps that changed the project.
        self.effective = set()
        save(OTHER, folder / "other.json")
        (folder / "other.csv").write_text(
            "Trip,From,Departs,To,Arrives\n7,A,11:00,B,12:00\n8,B,13:00,E,15:00\n"
        )
        write_project(Project(DAY, proven(DAY, plan("0.0 1.0 1.1", "2.0 3.0"))), self.path)
        QApplication.clipboard().setText("9\tA\t8:00\tC\t9:00")

    def walk(self, length):
        weights = {
            self.type: 5,
            self.edit: 4,
            self.undo: 3,
            self.redo: 1,
            self.solve: 3,
            self.stop: 1,
            self.wait: 2,
            self.drag: 5,
            self.by_hand: 3,
            self.turn: 1,
            self.import_file: 1,
            self.save: 1,
            self.reopen: 0.5,
        }
        with self._answering():
            self._open()
            for step in self.random.choices(list(weights), list(weights.values()), k=length):
                before = self._project()
                self.steps.append(step.__name__)
                self.user.activate()
                step()
                QApplication.processEvents()
                if self._project() != before:
                    self.effective.add(step.__name__)
            self._undo_all()

    def type(self):
        self._pick_cell()
        self.user.type(self.random.choice(_TEXTS) + self.random.choice(("\n", "\t", "")))

    def edit(self):
        grid = self._pick_cell()
        if self.random.random() < 0.5:
            self.user.press(*self.random.choices(_EDITS, k=2))
        else:
            self.random.choice(grid.actions()).trigger()

    def undo(self):
        self.user.press(*["Ctrl+Z"] * self.random.randint(1, 3))

    def redo(self):
        self.user.press("Ctrl+Y")

    def solve(self):
        self._mend()
        self.user.press("F5")

    def stop(self):
        self.user.press("Shift+F5")

    def wait(self):
        self.user.qtbot.waitUntil(lambda: not self.window.day_solver.running, timeout=SOLVE_MS)

    def drag(self):
        if (start := self._bar()) and (end := self._bar()):
            surface = self.user.workspace.chart.canvas.viewport()
            keys = self.random.choice((_NO_KEY, _NO_KEY, Qt.KeyboardModifier.ControlModifier))
            QTest.mousePress(surface, _LEFT, keys, start)
            QTest.mouseMove(surface, start + QPoint(15, 0))
            if self.random.random() < 0.2:
                self.random.choice((self.undo, self.redo, self.solve, self.wait))()
            QTest.mouseMove(surface, end)
            QTest.mouseRelease(surface, _LEFT, pos=end)

    def by_hand(self):
        if point := self._bar():
            canvas = self.user.workspace.chart.canvas
            QTest.mouseClick(canvas.viewport(), _LEFT, pos=point)
            canvas.setFocus()
            self.user.press(self.random.choice(_BY_HAND))

    def turn(self):
        for tabs in (self.user.workspace.views, self.user.workspace.panels):
            tabs.setCurrentIndex(self.random.randrange(tabs.count()))

    def import_file(self):
        self.window.projects.import_file(self.folder / self.random.choice(("other.json", "other.csv")))

    def save(self):
        assert self.window.projects.save()
        assert _essence(read_project(self.path, lambda _: None)) == self._project()

    def reopen(self):
        """It ends the undo history, so that is tried first."""
        self._undo_all()
        self.save()
        saved = self._project()
        self._open()
        assert self._project() == saved

    def _open(self):
        self.window.projects.open(self.path)
        self._start = self._project()

    def _project(self):
        return _essence(self.window.projects.state().project)

    def _undo_all(self):
        """Back to the start, and forward again."""
        self.stop()
        self.wait()
        self.window.projects.flush_pending()
        stack, latest = self.document.undo_stack, self._project()
        steps = stack.index()
        for _ in range(steps):
            self.window.commands.undo.trigger()
        assert self._project() == self._start and not stack.canUndo()
        for _ in range(steps):
            self.window.commands.redo.trigger()
        assert self._project() == latest

    def _mend(self):
        """Most of the time. Otherwise the first typing mistake would end all solving and dragging."""
        self.document.typing_must_end.emit()
        if self.random.random() < 0.8:
            while self.document.faults and self.document.undo_stack.canUndo():
                self.window.commands.undo.trigger()

    def _pick_cell(self):
        editors = self.user.editors
        editors.open_page(self.random.choice((editors.trips, *editors.pages)))
        grid = self.random.choice(editors.page.grids)
        rows, columns = grid.model().rowCount(), grid.model().columnCount()
        if rows and grid.isVisible():
            self.user.click_cell(grid, self.random.randrange(rows), self.random.randrange(columns))
        return grid

    def _bar(self):
        """A point in some driver's row, during some trip."""
        self._mend()
        workspace = self.user.workspace
        workspace.views.turn_to(workspace.chart)
        if self.document.result and not self.document.is_checked:
            QTest.qWait(50)
        frame, result = workspace.chart.frame, self.document.result
        if not (frame and result and result.problem.trips):
            return None
        row = self.random.choice([0, *frame.rows.row_of.values()])
        minute = self.random.choice(result.problem.trips).stops[0].depart + 20
        return QPoint(int(frame.x(minute)), int(frame.middle(row)))

    @contextmanager
    def _answering(self):
        def answer():
            if popup := QApplication.activePopupWidget():
                popup.close()
            dialog = QApplication.activeModalWidget()
            if dialog is None or is_busy(dialog):
                return
            self.steps.append(f"({type(dialog).__name__})")
            if isinstance(dialog, QMessageBox):
                self.random.choice(dialog.buttons()).click()
            elif isinstance(dialog, ImportDialog) and dialog.go.isEnabled() and self.random.random() < 0.8:
                self.random.choice((dialog.add, dialog.replace)).click()
                dialog.go.click()
            else:
                self.random.choice((dialog.accept, dialog.reject))()

        timer = QTimer(interval=5)
        timer.timeout.connect(answer)
        timer.start()
        try:
            yield
        finally:
            timer.stop()


def _essence(project):
    """Without how long a solve took, which a file rounds, and what it remarked, which a file leaves out."""
    result = project.result
    found = result and (result.problem, result.plan, result.report, result.lower_bound, result.status)
    return project.problem, found, project.scenarios, project.roster, project.calls

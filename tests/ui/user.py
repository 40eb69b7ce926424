"""Works the real window and its real dialogs with the keyboard and the mouse."""

from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QProgressBar

from relay_planner.storage.project import Project

#: The first solve on a machine compiles the kernels.
SOLVE_MS = 180_000
THERE_AND_BACK = "101\tCuritiba\t530\tLondrina\t9h30\n102\tlon\t10:00\tcur\t1400\n"


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.document, self.workspace = window.document, window.workspace
        self.editors = window.workspace.editors

    @property
    def problem(self):
        return self.document.problem

    def activate(self):
        """Off screen, no window manager hands the focus back after a dialog."""
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def load(self, problem, result=None):
        self.document.load(Project(problem, result), None)

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self._focus(), combination.key(), combination.keyboardModifiers())

    def type(self, text):
        for letter in text:
            QTest.keyClick(self._focus(), {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(letter, letter))

    def click(self, widget):
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton)

    def click_cell(self, view, row, column, modifier=Qt.KeyboardModifier.NoModifier):
        index = view.model().index(row, column)
        view.scrollTo(index)
        QTest.mouseClick(
            view.viewport(), Qt.MouseButton.LeftButton, modifier, view.visualRect(index).center()
        )

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V")

    def solve(self):
        with self.qtbot.waitSignal(self.window.day_solver.finished, timeout=SOLVE_MS):
            self.click(self.window.controls.button)

    def problems(self):
        """The Problems panel's lines, once the last edit has been validated."""
        with self.qtbot.waitSignal(self.document.faults_changed, timeout=200, raising=False):
            pass
        return [": ".join(row) for row in shown(self.workspace.problems.list)]

    @contextmanager
    def answering(self, *answers):
        """Answers each dialog in turn with a path, a button or a function. Yields the messages' texts."""
        waiting, texts, surplus = list(answers), [], []

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None or is_busy(dialog):
                return
            if isinstance(dialog, QMessageBox):
                assert dialog.textFormat() == Qt.TextFormat.PlainText
                texts.append(dialog.text())
            if not waiting:
                surplus.append(dialog.windowTitle())
                dialog.reject()
            elif isinstance(dialog, QFileDialog):
                dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(waiting.pop(0)))
                dialog.accept()
            elif isinstance(dialog, QMessageBox):
                dialog.button(waiting.pop(0)).click()
            else:
                waiting.pop(0)(dialog)

        timer = QTimer(interval=5)
        timer.timeout.connect(answer)
        timer.start()
        try:
            yield texts
        finally:
            timer.stop()
        assert (waiting, surplus) == ([], []), texts
        if self.window.isVisible():
            self.activate()

    def _focus(self):
        return QApplication.focusWidget() or self.window


def is_busy(dialog):
    return any(bar.isVisible() for bar in dialog.findChildren(QProgressBar))


def shown(view, columns=None):
    """A table's text, row by row."""
    model = view.model()
    across = range(columns or model.columnCount())
    return [[model.index(row, column).data() for column in across] for row in range(model.rowCount())]


@contextmanager
def held_once(monkeypatch, path):
    """Excel has the file open, as on Windows, until the first attempt to write it has failed."""
    mark, unlocked = path.with_name(f"~${path.name}"), Path.open
    path.write_text("old")
    mark.touch()
    refusals = [PermissionError(13, "Permission denied")]

    def locked(file, *arguments, **options):
        if file == path and refusals:
            raise refusals.pop()
        return unlocked(file, *arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", locked)
        yield

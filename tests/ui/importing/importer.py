"""Works the import dialog."""

from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.user import is_busy, shown


def tick(ticks, words):
    """Clicks the text of the one line that holds the words."""
    lines = ticks.list
    (item,) = lines.findItems(words, Qt.MatchFlag.MatchContains)
    lines.scrollToItem(item)
    QTest.mouseClick(lines.viewport(), Qt.MouseButton.LeftButton, pos=lines.visualItemRect(item).center())


class Importer:
    """Each step returns once the source has been read again."""

    def __init__(self, user, dialog):
        self.user, self.dialog, self.page = user, dialog, dialog.page

    @property
    def notes(self):
        notes = self.dialog.preview.notes
        return "\n".join(notes.item(row).text() for row in range(notes.count()))

    @property
    def trips(self):
        return shown(self.dialog.preview.tables[0], 5)

    def settle(self):
        self.user.qtbot.waitUntil(lambda: not is_busy(self.dialog), timeout=60_000)

    def click(self, button):
        assert button.isVisible() and button.isEnabled()
        button.click()
        self.settle()

    def choose(self, box, text):
        assert box.isVisible() and box.isEnabled()
        at = box.findText(text, Qt.MatchFlag.MatchContains)
        assert at >= 0
        box.setCurrentIndex(at)
        box.activated.emit(at)
        self.settle()

    def name_column(self, column, meaning):
        self.user.click_cell(self.page.cells, 0, column)
        self.choose(self.page.meaning, meaning)

    def tick(self, ticks, words):
        tick(ticks, words)
        self.settle()

    def merge(self, words):
        preview = self.dialog.preview
        preview.remarks.setCurrentWidget(preview.merges)
        self.tick(preview.merges, words)

    def set_date(self, text):
        box = self.page.date.text
        box.setFocus()
        box.selectAll()
        QTest.keyClicks(box, text)
        QTest.keyClick(box, Qt.Key.Key_Return)
        self.settle()


@contextmanager
def _importing(user, steps, accept):
    said = []

    def work(dialog):
        importer = Importer(user, dialog)
        if steps:
            steps(importer)
        said.append(importer.notes)
        importer.click(dialog.go) if accept else dialog.reject()

    with user.answering(work):
        yield said


def import_file(user, path, steps=None, *, accept=True):
    """Returns the dialog's last notes. `steps` is given the Importer."""
    with _importing(user, steps, accept) as said:
        user.window.projects.import_file(path)
    return said[0]


def import_cells(user, text, steps=None, *, accept=True):
    """The same for copied rows, whose cells are parted by `|`."""
    QApplication.clipboard().setText(text.replace("|", "\t"))
    with _importing(user, steps, accept) as said:
        user.press("Ctrl+Shift+V")
    return said[0]

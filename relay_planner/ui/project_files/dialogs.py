"""The questions and complaints that go with files."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QWidget

from relay_planner.fileio.disk import FileInUseError
from relay_planner.language import tr
from relay_planner.values.faults import InputError

Button = QMessageBox.StandardButton


def _safe_name(text: str) -> str:
    """Without the characters that Windows forbids in a file's name."""
    return "".join("-" if c in '<>:"/\\|?*' or not c.isprintable() else c for c in text[:100]).strip(" .")


class FileDialogs:
    """Each dialog starts in the folder that the last one ended in."""

    def __init__(self, parent: QWidget, settings: QSettings) -> None:
        self.parent, self.settings = parent, settings

    def choose_existing(self, title: str, kinds: str) -> Path | None:
        dialog = self._file_dialog(title)
        dialog.setNameFilters([kinds, tr("All files (*)")])
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        return self._run(dialog)

    def choose_new(self, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
        """`kinds` names each suffix, and the path has one of them."""
        suffixes = {f"{kind} (*{suffix})": suffix for suffix, kind in kinds.items()}
        dialog = self._file_dialog(title)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(suffixes))
        first = next(iter(kinds))
        dialog.setDefaultSuffix(first)
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(suffixes.get(kind, first)))
        dialog.selectFile(_safe_name(name) + first)
        path = self._run(dialog)
        if path is None or path.suffix.lower() in kinds:
            return path
        # Qt takes the end of “Week 3.1” for a suffix, so it has asked about the wrong file.
        path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        question = tr("“{name}” already exists.", name=path.name)
        if path.exists() and self.ask(question, tr("Replace it?"), Button.Yes | Button.Cancel) != Button.Yes:
            return None
        return path

    def choose_folder(self, title: str) -> Path | None:
        dialog = self._file_dialog(title)
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        return self._run(dialog)

    def ask(self, text: str, detail: str, buttons: Button, **labels: str) -> Button:
        """`labels` gives buttons, by their names, better words than Qt's."""
        return self._message(QMessageBox.Icon.Question, f"{text}\n\n{detail}", buttons, **labels)

    def warn(self, text: str, detail: str, buttons: Button, **labels: str) -> Button:
        """The same where a hasty Enter would cost something, so that it cancels."""
        return self._message(QMessageBox.Icon.Warning, f"{text}\n\n{detail}", buttons, **labels)

    def attempt(self, failure: str, write: Callable[[], object]) -> bool:
        """Returns whether it was written. A file that is in use can be closed and tried again."""
        while True:
            try:
                write()
            except FileInUseError as error:
                buttons = Button.Retry | Button.Cancel
                if self.ask(failure, str(error), buttons, Retry=tr("&Try again")) != Button.Retry:
                    return False
            except InputError as error:
                self.complain(failure, error)
                return False
            else:
                return True

    def complain(self, text: str, error: InputError) -> None:
        self._message(QMessageBox.Icon.Warning, f"{text}\n\n{error}", Button.Ok)

    def _message(self, icon: QMessageBox.Icon, text: str, buttons: Button, **labels: str) -> Button:
        box = QMessageBox(icon, tr("Relay Planner"), "", buttons, self.parent)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        for name, label in labels.items():
            box.button(getattr(Button, name)).setText(label)
        if labels:
            # Qt's green Yes and red No would not go with other words.
            for button in box.buttons():
                button.setIcon(QIcon())
        if icon == QMessageBox.Icon.Warning and Button.Cancel in buttons:
            box.setDefaultButton(Button.Cancel)
        answer = Button(box.exec())
        box.deleteLater()
        return answer

    def _file_dialog(self, title: str) -> QFileDialog:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        folders = (str(self.settings.value("folder", documents)), str(Path.home()))
        dialog = QFileDialog(self.parent, title, next((f for f in folders if Path(f).is_dir()), ""))
        # Qt's own Portuguese lacks these two.
        dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("&Look in:"))
        dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of &type:"))
        return dialog

    def _run(self, dialog: QFileDialog) -> Path | None:
        accepted = dialog.exec() == QDialog.DialogCode.Accepted
        dialog.deleteLater()
        if not accepted:
            return None
        path = Path(dialog.selectedFiles()[0])
        self.settings.setValue("folder", str(path if path.is_dir() else path.parent))
        return path

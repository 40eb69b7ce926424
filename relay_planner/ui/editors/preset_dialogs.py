"""A preset's notes, and the form that saves the company's own."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QMessageBox,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from relay_planner.language import (
    tr,
    tr_as,
)
from relay_planner.model.presets import CAVEAT, Preset
from relay_planner.rules.catalogue import Rules
from relay_planner.storage.presets import delete_preset, own_path, save_preset
from relay_planner.ui.labels import plain_label
from relay_planner.values.faults import InputError

_Button, _Role = QDialogButtonBox.StandardButton, QDialogButtonBox.ButtonRole
_LIST = "<ul style='-qt-list-indent: 0; margin-left: 18px'>"  # untranslated


def _notes_html(preset: Preset) -> str:
    parts = [
        f"<h3>{escape(preset.title)}</h3><p>{escape(preset.summary)}</p><p><b>{escape(tr(CAVEAT))}</b></p>"
    ]
    for title, items in (
        (tr("Sources"), preset.sources),
        (tr("Left out, or for you to check"), preset.left_out),
    ):
        if items:
            listed = "".join(f"<li>{escape(item)}</li>" for item in items)
            parts.append(f"<h4>{title}</h4>{_LIST}{listed}</ul>")
    if preset.path:
        advice = tr("To share it, or to edit these notes, use its file: {path}", path=preset.path)
        parts.append(f"<p>{escape(advice)}</p>")
    return "".join(parts)


class PresetNotes(QDialog):
    def __init__(self, parent: QWidget, preset: Preset) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("About this preset"))
        self._preset = preset
        self.text = QTextBrowser(openLinks=False)
        self.text.document().setDocumentMargin(12)
        self.text.setHtml(_notes_html(preset))
        buttons = QDialogButtonBox(_Button.Close)
        buttons.rejected.connect(self.reject)
        self.delete = buttons.addButton(tr("Delete preset…"), _Role.ResetRole)
        self.delete.clicked.connect(self._delete)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        layout.addWidget(buttons)
        self.delete.setVisible(preset.path is not None)
        buttons.button(_Button.Close).setDefault(True)
        self.resize(620, 520)

    def ask(self) -> None:
        self.exec()
        self.deleteLater()

    def _delete(self) -> None:
        question = tr(
            "Delete the preset “{preset}”? Projects that used it keep their rules.", preset=self._preset.title
        )
        answers = QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.Cancel
        if self._preset.path and self._say(question, answers) == QMessageBox.StandardButton.Yes:
            try:
                delete_preset(self._preset.path)
            except InputError as error:
                self._say(str(error), QMessageBox.StandardButton.Ok)
            else:
                self.accept()

    def _say(self, text: str, answers: QMessageBox.StandardButton) -> int:
        box = QMessageBox(QMessageBox.Icon.Warning, tr("Delete preset"), text, answers, self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        return box.exec()


class SavePreset(QDialog):
    """It starts with the name of `base`, if that is the company's own."""

    def __init__(self, parent: QWidget, rules: Rules, base: Preset | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Save as a preset"))
        self._rules = rules
        self._saved: Preset | None = None
        own = base if base and base.path else None
        self.name = QLineEdit(own.title if own else "", maxLength=80)
        self.note = QLineEdit(
            own.summary if own else "", placeholderText=tr("Such as the agreement that it follows")
        )
        self.words = plain_label()
        buttons = QDialogButtonBox(_Button.Cancel)
        self.go = buttons.addButton(tr("Save"), _Role.AcceptRole)
        buttons.accepted.connect(self._save)
        buttons.rejected.connect(self.reject)
        layout = QFormLayout(self)
        layout.addRow(tr_as("preset", "&Name"), self.name)
        layout.addRow(tr("N&ote"), self.note)
        layout.addRow(self.words)
        layout.addRow(buttons)
        self.go.setDefault(True)
        self.name.textChanged.connect(self._follow_name)
        self._follow_name()
        self.name.setFocus(Qt.FocusReason.TabFocusReason)
        self.setMinimumWidth(460)

    def ask(self) -> Preset | None:
        """The preset that was saved, or None if the user cancels."""
        self.exec()
        self.deleteLater()
        return self._saved

    def _follow_name(self) -> None:
        words, possible, exists = tr("Every rule and cost is kept, for use in any project."), False, False
        if title := self.name.text().strip():
            try:
                exists, possible = own_path(title).exists(), True
            except InputError as error:
                words = str(error)
        self.words.setText(tr("These rules will replace the preset of that name.") if exists else words)
        self.go.setText(tr("Replace") if exists else tr("Save"))
        self.go.setEnabled(possible)

    def _save(self) -> None:
        try:
            self._saved = save_preset(self.name.text().strip(), self.note.text().strip(), self._rules)
        except InputError as error:
            self.words.setText(str(error))
        else:
            self.accept()

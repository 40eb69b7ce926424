"""Chooses a preset for the rules, says which one they match, and saves the company's own."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QPushButton, QWidget

from relay_planner.language import (
    tr,
    tr_as,
)
from relay_planner.model.presets import Preset, nearest_preset
from relay_planner.rules.catalogue import RULES
from relay_planner.storage.presets import all_presets
from relay_planner.ui.document import Document
from relay_planner.ui.editors.preset_dialogs import PresetNotes, SavePreset
from relay_planner.ui.editors.rules_model import show_value
from relay_planner.ui.labels import plain_label
from relay_planner.values.faults import Place, Table


class _Choice(QComboBox):
    """Scrolling the page over it must not change the rules."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class PresetBar(QWidget):
    remarked = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._presets: list[Preset] = []
        self._nearest: Preset | None = None
        self.choice = _Choice(minimumContentsLength=12)
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.notes, self.save = QPushButton(tr("Notes…")), QPushButton(tr("Save as…"))
        self.notes.setToolTip(tr("The preset's sources, and what it leaves out"))
        self.save.setToolTip(tr("Keep these rules and costs as the company's own preset"))
        self.words = plain_label()
        self.words.setMinimumWidth(1)
        caption = QLabel(tr("Preset"))
        caption.setBuddy(self.choice)
        layout = QGridLayout(self)
        layout.setContentsMargins(8, 6, 4, 6)
        for column, widget in enumerate((caption, self.choice, self.notes, self.save)):
            layout.addWidget(widget, 0, column)
        layout.addWidget(self.words, 1, 0, 1, 4)
        layout.setColumnStretch(1, 1)
        self.choice.activated.connect(self._apply)
        self.notes.clicked.connect(self._show_notes)
        self.save.clicked.connect(self._save)
        document.problem_changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        """The files are read each time, so that one copied from a colleague appears."""
        self._read()

    def _read(self) -> None:
        self._presets = all_presets(self.remarked.emit)
        self.choice.clear()
        self.choice.addItems([preset.title for preset in self._presets])
        self._follow()

    def _follow(self) -> None:
        rules = self._document.problem.rules
        self._nearest = preset = nearest_preset(self._presets, rules)
        differences = preset.differences(rules) if preset else []
        self.notes.setEnabled(preset is not None)
        self.choice.setPlaceholderText(
            tr("{preset}, changed", preset=preset.title) if preset else tr_as("preset", "None")
        )
        self.choice.setCurrentIndex(self._presets.index(preset) if preset and not differences else -1)
        self.choice.update()
        if preset is None:
            self.words.setText(tr("Start from a country's driving hours, then fit them to your agreement."))
        elif differences:
            changes = "; ".join(
                tr(
                    "{rule} {value} (was {before})",
                    rule=rule.label,
                    value=show_value(rule, getattr(rules, rule.name)),
                    before=show_value(rule, preset.rules[rule.name]),
                )
                for rule in map(RULES.__getitem__, differences)
            )
            self.words.setText(tr("Changed from the preset: {changes}.", changes=changes))
        elif preset.path:
            self.words.setText(preset.summary or tr("The company's own preset."))
        else:
            self.words.setText(
                tr("{summary} Check it against your agreement: it certifies nothing.", summary=preset.summary)
            )

    def _apply(self, index: int) -> None:
        preset = self._presets[index]
        self._document.typing_must_end.emit()
        before = self._document.problem
        first = next(iter(preset.differences(before.rules)), None)
        self._document.edit(
            tr("use preset {preset}", preset=preset.title),
            preset.apply(before),
            Place(Table.RULES, field=first),
        )
        self._follow()

    def _show_notes(self) -> None:
        if self._nearest:
            PresetNotes(self, self._nearest).ask()
            self._read()

    def _save(self) -> None:
        self._document.typing_must_end.emit()
        problem = self._document.problem
        if problem.unread.keys() & RULES.keys():
            self.remarked.emit(tr("Correct the rules that are marked, and then save the preset."))
        elif saved := SavePreset(self, problem.rules, self._nearest).ask():
            self._read()
            self.remarked.emit(
                tr("Saved the preset “{preset}” in {path}.", preset=saved.title, path=saved.path)
            )

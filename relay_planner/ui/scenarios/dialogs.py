"""The questions that make a scenario or a sweep. A mistake is explained in place, and holds back OK."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from relay_planner.language import tr
from relay_planner.planning.scenarios.names import format_rule
from relay_planner.planning.scenarios.scenario import accept_name
from relay_planner.planning.scenarios.sweep import parse_values, suggested_values, typed_values
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.rules.parameters import RuleInfo, RuleValue
from relay_planner.ui.labels import plain_label
from relay_planner.ui.theme import current_theme
from relay_planner.values.faults import InputError


class _Question(QDialog):
    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(460)
        self.form = QFormLayout(self)
        self.fault = plain_label()
        palette = self.fault.palette()
        palette.setColor(QPalette.ColorRole.WindowText, current_theme().error)
        self.fault.setPalette(palette)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = self._buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)

    def ask(self) -> bool:
        """Whether the user went through with it."""
        self.form.addRow(self.fault)
        self.form.addRow(self._buttons)
        self.go.setDefault(True)
        self._judge()
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted

    def _read(self) -> object:
        """Raises InputError for what is wrong with the answers."""
        raise NotImplementedError

    def _judge(self) -> None:
        try:
            self._read()
            cause = ""
        except InputError as error:
            cause = error.faults[0].cause
        self.fault.setText(cause)
        self.go.setEnabled(not cause)


class NameDialog(_Question):
    def __init__(self, parent: QWidget, title: str, verb: str, name: str, taken: Sequence[str]) -> None:
        super().__init__(parent, title, verb)
        self._taken = taken
        self.name_box = QLineEdit(name)
        self.name_box.selectAll()
        self.name_box.textChanged.connect(self._judge)
        self.form.addRow(tr("&Name"), self.name_box)

    @property
    def name(self) -> str:
        return accept_name(self.name_box.text(), self._taken)

    def _read(self) -> object:
        return self.name


class RulesDialog(NameDialog):
    """Until the user types a name, the scenario is called by what it changes."""

    def __init__(self, parent: QWidget, base: str, rules: Rules, taken: Sequence[str]) -> None:
        super().__init__(parent, tr("Try other rules"), tr("Solve"), "", taken)
        self._rules = rules
        self.boxes: dict[str, QLineEdit] = {}
        page, group = QWidget(), ""
        form = QFormLayout(page)
        for rule in RULES.values():
            if rule.group != group:
                form.addRow(plain_label(group := rule.group, bold=True))
            box = self.boxes[rule.name] = QLineEdit()
            box.setPlaceholderText(format_rule(rule, getattr(rules, rule.name)))
            box.setToolTip(rule.meaning)
            box.textChanged.connect(self._follow_rules)
            form.addRow(rule.label, box)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(page)
        self.form.addRow(
            plain_label(tr("Type the rules that differ from “{name}”. The rest stay as shown.", name=base))
        )
        self.form.addRow(scroll)
        next(iter(self.boxes.values())).setFocus()
        self.resize(500, 600)

    @property
    def changes(self) -> dict[str, RuleValue]:
        values = {}
        for name, box in self.boxes.items():
            try:
                if text := box.text().strip():
                    values[name] = RULES[name].parse(text)
            except ValueError as error:
                raise InputError(f"{RULES[name].label}: {error}") from None
        return {name: value for name, value in values.items() if value != getattr(self._rules, name)}

    def _read(self) -> object:
        return self.changes, self.name

    def _judge(self) -> None:
        super()._judge()
        if not self.name_box.text() and not any(box.text() for box in self.boxes.values()):
            self.fault.clear()

    def _follow_rules(self) -> None:
        try:
            changes = [f"{RULES[n].label} {format_rule(RULES[n], v)}" for n, v in self.changes.items()]
        except InputError:
            changes = []
        if not self.name_box.isModified():
            self.name_box.setText(", ".join(changes))
        self._judge()


class SweepDialog(_Question):
    def __init__(self, parent: QWidget, rules: Rules, rule: str) -> None:
        super().__init__(parent, tr("Sweep a rule"), tr("Solve each"))
        self._rules = rules
        self.rule_box, self.values_box, self._meaning = (
            QComboBox(maxVisibleItems=20),
            QLineEdit(),
            plain_label(),
        )
        for info in RULES.values():
            self.rule_box.addItem(f"{info.group}: {info.label}", info.name)
        self.rule_box.setCurrentIndex(self.rule_box.findData(rule))
        self.form.addRow(tr("&Rule"), self.rule_box)
        self.form.addRow("", self._meaning)
        self.form.addRow(tr("&Values"), self.values_box)
        self.form.addRow("", plain_label(tr("With spaces between them, or 0..60/15 for steps of 15.")))
        self.rule_box.currentIndexChanged.connect(self._suggest)
        self.values_box.textChanged.connect(self._judge)
        self._suggest()

    @property
    def rule(self) -> RuleInfo:
        return RULES[self.rule_box.currentData()]

    @property
    def values(self) -> list[RuleValue]:
        return parse_values(self.rule, self.values_box.text())

    def _read(self) -> object:
        return self.values

    def _suggest(self) -> None:
        rule = self.rule
        self._meaning.setText(
            f"{rule.meaning} " + tr("Now: {value}.", value=format_rule(rule, getattr(self._rules, rule.name)))
        )
        self.values_box.setText(typed_values(suggested_values(rule, self._rules)))
        self._judge()

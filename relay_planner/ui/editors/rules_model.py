"""The rules as a grid: a heading for each group, then each rule with its value and its meaning."""

import itertools
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QModelIndex

from relay_planner.language import (
    marked,
    tr,
    tr_as,
)
from relay_planner.model.columns import with_unread
from relay_planner.rules.catalogue import RULES
from relay_planner.rules.parameters import RuleInfo, RuleValue, Unit
from relay_planner.ui.document import Document
from relay_planner.ui.editors.grid_model import ROOT, Cell, GridModel, Index
from relay_planner.values.clock import format_duration
from relay_planner.values.faults import Place, Table
from relay_planner.values.numbers import format_exact, format_yes_no

VALUE_COLUMN = 1
#: A rule, or the marked title of the group that follows.
ROWS: list[RuleInfo | str] = [
    row
    for group, rules in itertools.groupby(RULES.values(), lambda r: r.group_key)
    for row in (group, *rules)
]


def show_value(rule: RuleInfo, value: RuleValue) -> str:
    if value is None:
        return tr("no limit") if rule.default is None else tr_as("rule's value", "none")
    if rule.unit is Unit.YES_NO:
        return format_yes_no(value)
    return format_duration(int(value)) if rule.unit is Unit.MINUTES else format_exact(value)


class RulesModel(GridModel):
    titles = (marked("Rule"), marked("Value"), marked("Meaning"))

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        document.problem_changed.connect(self._refresh)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(ROWS)

    def make_cell(self, row: int, column: int) -> Cell:
        rule, problem = ROWS[row], self.document.problem
        if isinstance(rule, str):
            return Cell("" if column else tr(rule), editable=False, bold=True, heading=True)
        if column != VALUE_COLUMN:
            return Cell(rule.meaning if column else rule.label, tip=rule.name, editable=False)
        value, place = getattr(problem.rules, rule.name), Place(Table.RULES, field=rule.name)
        faults = self.document.faults if rule.name in problem.unread else ()
        how = [tr("Type hours as 8:00, or minutes as 480.")] if rule.unit is Unit.MINUTES else []
        how += [tr("Type none to switch it off.")] if rule.optional and rule.default is not None else []
        how.append(tr("Delete restores the default, {value}.", value=show_value(rule, rule.default)))
        return Cell(
            problem.unread.get(rule.name, show_value(rule, value)),
            fault=next((fault.cause for fault in faults if fault.place == place), ""),
            tip=" ".join(how),
            checked=bool(value) if rule.unit is Unit.YES_NO else None,
            bold=value != rule.default,
            is_text=False,
        )

    def index_of(self, place: Place) -> QModelIndex:
        if place.table is not Table.RULES or place.field not in RULES:
            return QModelIndex()
        return self.index(ROWS.index(RULES[place.field]), VALUE_COLUMN)

    def write(self, texts: Mapping[tuple[int, int], str], label: str = "") -> None:
        problem, place = self.document.problem, None
        values: dict[str, Any] = {}
        unread = problem.unread
        for (row, column), text in texts.items():
            rule = ROWS[row] if row < len(ROWS) else ""
            if column != VALUE_COLUMN or isinstance(rule, str):
                continue
            place = place or Place(Table.RULES, field=rule.name)
            try:
                values[rule.name] = rule.parse(text) if text else rule.default
                unread = with_unread(unread, rule.name, None)
            except ValueError:
                unread = with_unread(unread, rule.name, text)
        after = replace(problem, rules=replace(problem.rules, **values), unread=unread)
        self.document.edit(label or tr("edit rule"), after, place)

    def _refresh(self) -> None:
        self.forget_cells()
        self.dataChanged.emit(self.index(0, VALUE_COLUMN), self.index(len(ROWS) - 1, VALUE_COLUMN))

"""The dialog's right half: what would be imported, what there is to say of it, and the cities to merge."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem, QSplitter, QTableView, QTabWidget

from relay_planner.importing.understanding import Finding, Merge, Weight
from relay_planner.language import format_number, marked, tr
from relay_planner.ui.editors.grid_model import ROOT, Index
from relay_planner.ui.importing.outcome import TABLES, Outcome, Row
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.ui.tick_list import TickList

_Role = Qt.ItemDataRole
_WIDEST = 170
_NOTES = marked("Notes", "of an import")
_LEADS = {Weight.QUESTION: marked("To settle: {note}"), Weight.MISTAKE: marked("Mistake: {note}")}


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _offer_text(merge: Merge) -> str:
    return f"{merge.into}  ←  {'; '.join(name for name in merge.names if name != merge.into)}"


class _Rows(QAbstractTableModel):
    def __init__(self, titles: Row, parent: QTableView) -> None:
        super().__init__(parent)
        self._titles = titles
        self._rows: Sequence[Row] = ()

    def set_rows(self, rows: Sequence[Row]) -> None:
        self.beginResetModel()
        self._rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        named = role == _Role.DisplayRole and orientation is Qt.Orientation.Horizontal
        return tr(self._titles[section]) if named else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        text = self._rows[index.row()][index.column()]
        if role == _Role.ToolTipRole:
            return plain_tooltip(text)
        return text if role == _Role.DisplayRole else None


class _Table(QTableView):
    def __init__(self, titles: Row) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self._rows = _Rows(titles, self)
        self.setModel(self._rows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)

    def show_rows(self, rows: Sequence[Row]) -> None:
        self._rows.set_rows(rows)
        header = self.horizontalHeader()
        # While it stretches, the last column keeps that width when another becomes the last.
        header.setStretchLastSection(False)
        for column in range(header.count()):
            self.setColumnHidden(column, not any(row[column] for row in rows))
            longest = max((row[column] for row in rows), key=len, default="")
            wanted = min(self.fontMetrics().horizontalAdvance(longest) + 16, _WIDEST)
            self.setColumnWidth(column, max(wanted, header.sectionSizeHint(column)))
        header.setStretchLastSection(True)


class Preview(QSplitter):
    #: The Note that was picked.
    note_picked = Signal(object)

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._findings: Sequence[Finding] = ()
        self.tables = [_Table(titles) for titles in TABLES.values()]
        self._records, self.remarks = QTabWidget(), QTabWidget()
        for name, table in zip(TABLES, self.tables, strict=True):
            table.setAccessibleName(tr(name))
            self._records.addTab(table, tr(name))
        self.notes = QListWidget()
        self.notes.setWordWrap(True)
        self.notes.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.notes.setSpacing(2)
        self.notes.setAlternatingRowColors(True)
        self.notes.setAccessibleName(tr(_NOTES))
        self.notes.setLayoutMode(QListView.LayoutMode.Batched)
        self.notes.setResizeMode(QListView.ResizeMode.Adjust)
        self.notes.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.notes.currentRowChanged.connect(self._pick)
        self.merges = TickList(tr("cities to merge"))
        self.merges.setContentsMargins(4, 4, 4, 4)
        self.remarks.addTab(self.notes, tr(_NOTES))
        self.remarks.addTab(self.merges, "")
        self.remarks.setTabVisible(1, False)
        self.addWidget(self._records)
        self.addWidget(self.remarks)
        self.setSizes([300, 280])

    @property
    def accepted_merges(self) -> dict[str, str]:
        return {name: merge.into for merge in self.merges.ticked for name in merge.names}

    def show_outcome(self, outcome: Outcome) -> None:
        self._show_tables(outcome.tables)
        self._show_findings(outcome.findings)
        # An accepted merge is no longer offered by the reader, and must stay here to be taken back.
        accepted = self.merges.ticked
        taken = {name for merge in accepted for name in (*merge.names, merge.into)}
        fresh = (merge for merge in outcome.understood.offers if taken.isdisjoint(merge.names))
        offers = sorted({*accepted, *fresh}, key=_offer_text)
        self.merges.offer({merge: _offer_text(merge) for merge in offers}, accepted)
        self.remarks.setTabText(1, tr("Cities to merge ({count:,})", count=len(offers)))
        self.remarks.setTabVisible(1, bool(offers))

    def show_refusal(self, findings: Sequence[Finding]) -> None:
        self._show_tables([()] * len(TABLES))
        self._show_findings(findings)
        self.remarks.setCurrentWidget(self.notes)

    def _show_tables(self, tables: Sequence[Sequence[Row]]) -> None:
        for at, (name, rows) in enumerate(zip(TABLES, tables, strict=True)):
            self.tables[at].show_rows(rows)
            self._records.setTabText(at, f"{tr(name)} ({format_number(len(rows))})" if rows else tr(name))
        if not tables[self._records.currentIndex()]:
            self._records.setCurrentIndex(next((at for at, rows in enumerate(tables) if rows), 0))

    def _show_findings(self, findings: Sequence[Finding]) -> None:
        self.notes.clear()
        self._findings, theme = findings, current_theme()
        for finding in findings:
            lead, note = _LEADS.get(finding.weight), str(finding.note)
            item = QListWidgetItem(sentence(tr(lead, note=note) if lead else note))
            if finding.weight is not Weight.NOTICE:
                item.setBackground(
                    theme.warning_fill if finding.weight is Weight.QUESTION else theme.error_fill
                )
            self.notes.addItem(item)
        self.remarks.setTabText(0, tr(_NOTES) + (f" ({format_number(len(findings))})" if findings else ""))

    def _pick(self, row: int) -> None:
        if row >= 0:
            self.note_picked.emit(self._findings[row].note)

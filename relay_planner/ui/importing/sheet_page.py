"""Corrects the reading of a spreadsheet: its tables, their layouts and their columns."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QFormLayout, QHBoxLayout, QLabel, QPushButton, QSpinBox, QVBoxLayout

from relay_planner.importing.sheets import (
    MEANINGS,
    Area,
    Block,
    Book,
    Layout,
    Meaning,
    Note,
    TimeForm,
    block_as,
)
from relay_planner.importing.sheets.block import TIMETABLES, extent, repeated
from relay_planner.importing.understanding import Reader, Understood, understand_sheets
from relay_planner.language import marked, tr
from relay_planner.ui.importing.cell_view import CellView, column_name, is_turned
from relay_planner.ui.importing.page import SourcePage
from relay_planner.values.dates import format_day

_ENCODINGS = {
    marked("Western (Windows-1252)"): "cp1252",
    marked("Western (DOS 850)"): "cp850",
    marked("Western (Mac)"): "mac_roman",
    marked("Central European (Windows-1250)"): "cp1250",
    marked("Cyrillic (Windows-1251)"): "cp1251",
    marked("Greek (Windows-1253)"): "cp1253",
    marked("Turkish (Windows-1254)"): "cp1254",
}


def _box(texts: Iterable[str] = ()) -> QComboBox:
    box = QComboBox(minimumContentsLength=14, maxVisibleItems=20)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.addItems(list(texts))
    return box


def _refill(box: QComboBox, texts: Iterable[str], current: int) -> None:
    box.clear()
    box.addItems(list(texts))
    box.setCurrentIndex(current)


def _meanings(block: Block) -> tuple[Meaning, ...]:
    return (Meaning.IGNORED, *MEANINGS[block.layout])


def _overlap(a: Area, b: Area) -> bool:
    return a.top <= b.bottom and b.top <= a.bottom and a.left <= b.right and b.left <= a.right


class SheetPage(SourcePage):
    def __init__(self, book: Book) -> None:
        super().__init__()
        self._book = book
        #: Empty until the reader has found the tables.
        self._blocks: list[Block] = []
        #: Sheets in which no table was found. They are listed as tables that are left out.
        self._blanks: list[Block] = []
        self._date: dt.date | None = None
        self._dates: list[dt.date] = []
        #: Set until the file has been opened again with it.
        self._encoding: str | None = None
        self.table, self.meaning, self.date = _box(), _box(), _box()
        self.read_as = _box([Meaning.IGNORED.label, *(layout.label for layout in Layout)])
        self.numbers = _box([tr("as their heading and column suggest"), *(form.label for form in TimeForm)])
        self.encoding = _box([tr("as guessed"), *map(tr, _ENCODINGS)])
        self.body = QSpinBox()
        self.body.setKeyboardTracking(False)
        self.confirm = QPushButton(tr("&Yes, read this table as shown"), autoDefault=False)
        self.use_selection = QPushButton(tr("Make the &selected cells a table"), autoDefault=False)
        self.cells = CellView()
        self._meaning_label, self._body_label = QLabel(), QLabel()
        self._form = QFormLayout()
        self._arrange()
        self.setEnabled(False)

        self.table.activated.connect(self._turn_to_table)
        self.read_as.activated.connect(self._choose_layout)
        self.meaning.activated.connect(self._choose_meaning)
        self.numbers.activated.connect(lambda at: self._correct(times=(None, *TimeForm)[at]))
        self.date.activated.connect(self._choose_date)
        self.encoding.activated.connect(self._choose_encoding)
        self.body.valueChanged.connect(lambda body: self._correct(body=body))
        self.confirm.clicked.connect(lambda: self._correct(doubt=""))
        self.use_selection.clicked.connect(self._use_selection)
        self.cells.selectionModel().currentChanged.connect(self._show_cursor)
        self.cells.selectionModel().selectionChanged.connect(self._show_cursor)

    def reader(self) -> Reader:
        blocks = [block for block in self._blocks if block not in self._blanks] if self._blocks else None
        return partial(understand_sheets, self._book, blocks, self._date, self._encoding)

    def follow(self, understood: Understood) -> None:
        book, reading, is_first = understood.book, understood.reading, not self._blocks
        assert book and reading
        self._book, self._encoding = book, None
        # The chosen date stays on offer even when its tables have been left out.
        self._dates = dates = list(dict.fromkeys(filter(None, (*reading.dates, self._date))))
        _refill(self.date, map(format_day, dates), dates.index(self._date) if self._date else 0)
        self._form.setRowVisible(self.date, len(dates) > 1)
        if is_first:
            found = {block.sheet for block in reading.blocks}
            self._blanks = [
                Block(sheet, extent(grid), Layout.TRIPS, 1, {}, used=False)
                for sheet, grid in book.sheets.items()
                if grid and sheet not in found
            ]
            self._blocks = [*reading.blocks, *self._blanks]
            self._list_tables(next((at for at, block in enumerate(self._blocks) if block.used), 0))
            self.setEnabled(bool(self._blocks))
        if self._blocks:
            (self._turn_to_table if is_first else self._show_table)()

    def reveal(self, note: Note) -> None:
        """Shows the cells that a note is about."""
        tables = [at for at, block in enumerate(self._blocks) if block.sheet == note.sheet]
        if tables and note.areas:
            around = (at for at in tables if _overlap(self._blocks[at].area, note.areas[0]))
            self.table.setCurrentIndex(next(around, tables[0]))
            self._show_table()
            self.cells.go_to(note.areas[0])

    @property
    def _block(self) -> Block:
        return self._blocks[self.table.currentIndex()]

    @property
    def _cursor(self) -> int:
        """The number of the column, or of the row, whose meaning is shown."""
        index = self.cells.currentIndex()
        return (index.row() if is_turned(self._block) else index.column()) + 1

    def _arrange(self) -> None:
        form = self._form
        form.addRow(tr("&Table"), self.table)
        form.addRow(tr("R&ead as"), self.read_as)
        form.addRow(self._meaning_label, self.meaning)
        form.addRow(tr("Plain &numbers"), self.numbers)
        form.addRow(tr("&Date"), self.date)
        form.addRow(tr("&Letters"), self.encoding)
        form.addRow(self.confirm)
        form.setRowVisible(self.date, False)
        form.setRowVisible(self.confirm, False)
        form.setRowVisible(self.encoding, self._book.notice is not None)
        self._meaning_label.setBuddy(self.meaning)
        self._body_label.setBuddy(self.body)
        foot = QHBoxLayout()
        foot.addWidget(self._body_label)
        foot.addWidget(self.body)
        foot.addStretch()
        foot.addWidget(self.use_selection)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(form)
        layout.addWidget(self.cells, 1)
        layout.addLayout(foot)

    def _list_tables(self, current: int) -> None:
        def title(block: Block) -> str:
            name = f"{block.sheet or tr('Cells')}  {block.area}"
            return name if block.used else f"{name}  ({Meaning.IGNORED.label})"

        _refill(self.table, map(title, self._blocks), current)

    def _turn_to_table(self) -> None:
        self._show_table()
        area = self._block.area
        self.cells.go_to(area._replace(bottom=area.top, right=area.left))

    def _show_table(self) -> None:
        block = self._block
        used = [other for other in self._blocks if other.used and other.sheet == block.sheet]
        self.cells.show_table(self._book.sheets[block.sheet], block if block.used else None, used)
        self.read_as.setCurrentIndex((None, *Layout).index(block.layout if block.used else None))
        self.numbers.setCurrentIndex((None, *TimeForm).index(block.times))
        self.numbers.setEnabled(block.used and block.layout in (*TIMETABLES, Layout.DRIVERS))
        self._form.setRowVisible(self.confirm, block.used and bool(block.doubt))
        top, left, bottom, right = block.area
        self._body_label.setText(
            tr("&First column of data") if is_turned(block) else tr("&First row of data")
        )
        self.body.blockSignals(True)
        self.body.setRange(*((left, right + 1) if is_turned(block) else (top, bottom + 1)))
        self.body.setValue(block.body)
        self.body.blockSignals(False)
        self.body.setEnabled(block.used)
        self._show_cursor()

    def _show_cursor(self) -> None:
        block, at, area = self._block, self._cursor, self.cells.selected_area
        top, left, bottom, right = block.area
        inside = top <= at <= bottom if is_turned(block) else left <= at <= right
        if is_turned(block):
            self._meaning_label.setText(tr("Row {row} &holds", row=at))
        else:
            self._meaning_label.setText(tr("Column {column} &holds", column=column_name(max(1, at))))
        options = _meanings(block)
        meaning = block.meanings.get(at, Meaning.IGNORED)
        _refill(self.meaning, (m.label for m in options), options.index(meaning) if meaning in options else 0)
        self.meaning.setEnabled(block.used and inside)
        self.use_selection.setEnabled(area is not None and area.top < area.bottom and area.left < area.right)

    def _correct(self, **changes: Any) -> None:
        self._put(replace(self._block, **changes))

    def _put(self, block: Block) -> None:
        self._blocks[self.table.currentIndex()] = block
        self._list_tables(self.table.currentIndex())
        self._show_table()
        self.changed.emit()

    def _guessed(self, layout: Layout, area: Area) -> Block:
        """Where the headings mean nothing to the reader, the first line is taken for them all the same."""
        block = block_as(self._book, self._block.sheet, layout, area)
        if block.meanings:
            return block
        return replace(block, area=area, body=(area.left if is_turned(block) else area.top) + 1)

    def _choose_layout(self, at: int) -> None:
        block, layout = self._block, (None, *Layout)[at]
        if layout is None or (layout is block.layout and block.meanings):
            self._correct(used=layout is not None)
        else:
            self._put(self._guessed(layout, block.area))

    def _choose_meaning(self) -> None:
        block, at, meaning = self._block, self._cursor, _meanings(self._block)[self.meaning.currentIndex()]
        # A meaning that only one column can have moves here from where it was.
        meanings = {at: meaning} | {other: m for other, m in block.meanings.items() if other != at}
        lost = [other for other in repeated(block.layout, meanings) if meanings[other] is meaning]
        self._correct(meanings=dict(sorted((meanings | dict.fromkeys(lost, Meaning.IGNORED)).items())))

    def _choose_date(self) -> None:
        self._date = self._dates[self.date.currentIndex()]
        self.changed.emit()

    def _choose_encoding(self, at: int) -> None:
        self._encoding = ("", *_ENCODINGS.values())[at]
        self.changed.emit()

    def _use_selection(self) -> None:
        """It takes the place of the tables that it overlaps."""
        if area := self.cells.selected_area:
            new = self._guessed(self._block.layout, area)
            kept = [b for b in self._blocks if b.sheet != new.sheet or not _overlap(b.area, area)]
            at = min(self.table.currentIndex(), len(kept))
            self._blocks = [*kept[:at], new, *kept[at:]]
            self._list_tables(at)
            self._turn_to_table()
            self.changed.emit()

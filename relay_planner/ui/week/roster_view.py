"""The Roster tab: drivers by days, with the totals, a search and an order."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QPalette, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QMenu,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from relay_planner.checking.roster_report import RosterReport
from relay_planner.exporting.roster.wording import period_of, roster_headline, roster_verdict, spread_of
from relay_planner.language import marked, tr, tr_count
from relay_planner.planning.manual_edits.tours import Move
from relay_planner.planning.week.draft import Draft
from relay_planner.reporting.summary import has_bound
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.selection import Selection
from relay_planner.ui.theme import current_theme
from relay_planner.ui.week.days_view import DaysView, Trial
from relay_planner.ui.week.roster_cells import Cells, Names
from relay_planner.ui.week.roster_model import SUMS, RosterModel
from relay_planner.view_models.days_rows import DaysRows
from relay_planner.view_models.roster_table import Order, RosterTable

_KEY = marked(
    "Double-click a day to open it.  A city is a night away, a green line the weekly rest, +0:20 overtime."
)


class _Grid(QTableView):
    #: Enter or a double click, on any platform.
    chosen = Signal(QModelIndex)

    def __init__(self, model: RosterModel) -> None:
        super().__init__(cornerButtonEnabled=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(tr("Roster"))
        # Small enough for seven days to fit beside the editors on a laptop.
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.9)
        self.setFont(font)
        self.horizontalHeader().setFont(font)
        self.names = Names(model, self)
        self.setVerticalHeader(self.names)
        self.setModel(model)
        self.setItemDelegate(Cells(model, self))
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.doubleClicked.connect(self.chosen)

    def fit_columns(self) -> None:
        """A week fills the width, as long as a duty's hours fit."""
        advance, columns = self.fontMetrics().horizontalAdvance, self.model().columnCount()
        narrow = [max(map(advance, ["000:00", *tr(heading).split()])) + 8 for heading in SUMS]
        wide = max(advance("00:00–00:00+1") + 3, (self.viewport().width() - sum(narrow)) // 7)
        for column in range(columns):
            self.setColumnWidth(column, narrow[column] if column < len(SUMS) else wide)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_columns()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.chosen.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)


def _tried(draft: Draft, rows: DaysRows, move: Move) -> Trial:
    after = draft.with_duties(rows.lines.moved(move)).without_pins_of({move.giver, move.taker}, draft)
    return Trial.of(after, draft.report.violations, after.report.violations)


class RosterView(QWidget):
    #: The day to open, from 0.
    opened = Signal(int)
    #: The Draft after a move on the chart.
    edited = Signal(object)

    def __init__(self, selection: Selection, exports: Sequence[QAction]) -> None:
        super().__init__()
        self._selection = selection
        self._draft: Draft | None = None
        self.chart = DaysView(tr("Roster"))
        self.as_chart = QPushButton(tr("Chart"))
        self.as_chart.setCheckable(True)
        self.as_chart.setToolTip(tr("Show the tours on a chart, where they can be moved between drivers"))
        self.model = RosterModel(self)
        self.grid = _Grid(self.model)
        self.title, self.totals, self.key = ElidedLabel(), ElidedLabel(), ElidedLabel(tr(_KEY))
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.search = QLineEdit(placeholderText=tr("Search the roster"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search the roster"))
        self.search.setToolTip(tr("Show only the drivers with this id, name, city or trip"))
        self.search.setFixedWidth(self.fontMetrics().horizontalAdvance(self.search.placeholderText()) + 48)
        self.order = QComboBox()
        self.order.setAccessibleName(tr("Order"))
        self.order.setToolTip(tr("The order of the drivers"))
        for order in Order:
            self.order.addItem(tr(order.value))
        self._arrange(exports)

        self.search.textChanged.connect(self._fill)
        self.order.currentIndexChanged.connect(self._reorder)
        self.grid.chosen.connect(self._open)
        self.as_chart.toggled.connect(self._switch)
        self.chart.opened.connect(self._open_from_chart)
        self.chart.edited.connect(self.edited)
        self.grid.horizontalHeader().sectionClicked.connect(self._click_heading)
        self.grid.selectionModel().currentChanged.connect(self._pick)
        selection.changed.connect(self._follow_selection)

    @property
    def _report(self) -> RosterReport | None:
        return self._draft.report if self._draft else None

    def set_roster(self, draft: Draft | None) -> None:
        """Worked out only when it is in front, so that it does not slow edits in the chart."""
        self._draft = draft
        if draft is None:
            self.search.clear()
            self.chart.show_rows(None, None)
            self.model.show(None, [])
        elif self.isVisible():
            self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        if self.model.table is None or self.model.table.report is not self._report:
            self._fill()
        self._follow_selection()

    def _arrange(self, exports: Sequence[QAction]) -> None:
        self.export = export = QPushButton(tr("Export"))
        export.setMenu(menu := QMenu(export))
        menu.addActions(exports)
        top = QHBoxLayout()
        top.setContentsMargins(2, 4, 4, 0)
        for widget in (self.title, self.search, self.order, self.as_chart, export):
            top.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 2)
        layout.setSpacing(3)
        layout.addLayout(top)
        layout.addWidget(self.totals)
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.chart, 1)
        layout.addWidget(self.key)
        self.chart.hide()
        self.setFocusProxy(self.grid)

    @property
    def _order(self) -> Order:
        return list(Order)[self.order.currentIndex()]

    def _fill(self) -> None:
        if (draft := self._draft) is None:
            return
        report, table = draft.report, self.model.table
        table = table if table and table.report is report else RosterTable(report)
        rows = table.rows(self._order, self.search.text())
        bars = self.grid.horizontalScrollBar(), self.grid.verticalScrollBar()
        places, column = [bar.value() for bar in bars], self.grid.currentIndex().column()
        self.model.show(table, rows)
        if self.as_chart.isChecked():
            days = DaysRows(report, rows)
            self.chart.show_rows(days, partial(_tried, draft, days))
        self.grid.names.fit()
        self.grid.fit_columns()
        total = len(report.drivers)
        shown = tr_count("{count:,} driver", "{count:,} drivers", total)
        if len(rows) < total:
            shown = tr_count(
                "{shown:,} of {count:,} driver", "{shown:,} of {count:,} drivers", total, shown=len(rows)
            )
        self.title.setText(f"{period_of(report)} · {shown}")
        proof = [roster_verdict(draft.outcome)[:-1]] if has_bound(draft.outcome) else []
        self.totals.setText(" · ".join([roster_headline(report), *proof, spread_of(report)]))
        palette = self.palette()
        if report.violations or report.uncovered:
            palette.setColor(QPalette.ColorRole.WindowText, current_theme().error)
        self.totals.setPalette(palette)
        self._go_to_driver(column)
        for bar, place in zip(bars, places, strict=True):
            bar.setValue(place)

    def _switch(self, is_chart: bool) -> None:
        for widget in (self.grid, self.key, self.chart):
            widget.setVisible(is_chart == (widget is self.chart))
        self.setFocusProxy(self.chart if is_chart else self.grid)
        self._fill()

    def _open_from_chart(self, day: int) -> None:
        if self._report and day < len(self._report.days):
            self._selection.select(driver=self.chart.selection.driver)
            self.opened.emit(day)

    def _reorder(self) -> None:
        self._fill()
        self.grid.scrollToTop()

    def _click_heading(self, column: int) -> None:
        if column >= len(SUMS):
            self.opened.emit(column - len(SUMS))
            return
        by_work = Order.LEAST_WORK if self._order is Order.MOST_WORK else Order.MOST_WORK
        self.order.setCurrentIndex(list(Order).index(Order.NIGHTS if column else by_work))

    def _open(self, index: QModelIndex) -> None:
        self._selection.select(driver=self.model.rows[index.row()].driver.id)
        if index.column() >= len(SUMS):
            self.opened.emit(index.column() - len(SUMS))

    def _pick(self, index: QModelIndex) -> None:
        self.grid.names.viewport().update()
        if index.isValid() and (driver := self.model.rows[index.row()].driver.id) != self._selection.driver:
            self._selection.select(driver=driver)

    def _follow_selection(self) -> None:
        if self.isVisible():
            self._go_to_driver(self.grid.currentIndex().column())

    def _go_to_driver(self, column: int) -> None:
        for row, one in enumerate(self.model.rows):
            if one.driver.id == self._selection.driver:
                self.grid.setCurrentIndex(self.model.index(row, max(0, column)))

"""The print preview of a day's duty cards and relay sheets, or of the drivers' rosters."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QKeySequence, QPageRanges, QShortcut
from PySide6.QtPrintSupport import QPageSetupDialog, QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtWidgets import QComboBox, QDialog, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from relay_planner.checking.roster_report import RosterReport
from relay_planner.language import tr, tr_as, tr_count
from relay_planner.solver.result import Result
from relay_planner.ui.handouts.duty_cards import duty_cards
from relay_planner.ui.handouts.pages import Booklet, default_layout
from relay_planner.ui.handouts.pdf import write_sheets
from relay_planner.ui.handouts.relay_sheets import relay_sheets
from relay_planner.ui.handouts.roster_sheets import roster_sheets
from relay_planner.ui.handouts.sheet import Sheet
from relay_planner.ui.project_files.dialogs import FileDialogs
from relay_planner.ui.sizing import resize_within_screen
from relay_planner.values.faults import InputError

_SIZE = QSize(860, 700)


def _kinds(plan: Result | RosterReport) -> list[tuple[str, str, Callable[[], list[Sheet]]]]:
    """Each handout's name, the words for all who get one, and what makes it."""
    if isinstance(plan, RosterReport):
        return [(tr("Roster"), tr("All drivers"), partial(roster_sheets, plan))]
    return [
        (tr("Duty cards"), tr("All drivers"), partial(duty_cards, plan)),
        (tr("Relay sheets"), tr("All cities"), partial(relay_sheets, plan)),
    ]


class HandoutPreview(QDialog):
    """Shows, prints or saves the handouts of a plan, for everybody or for one driver or city."""

    def __init__(
        self, plan: Result | RosterReport, settings: QSettings, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Print preview"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._kinds, self._dialogs = _kinds(plan), FileDialogs(self, settings)
        self._title = (plan.roster if isinstance(plan, RosterReport) else plan).problem.name
        self._sheets: list[Sheet] = []
        self._printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        layout = default_layout()
        if self._printer.outputFormat() is QPrinter.OutputFormat.NativeFormat:
            layout.setPageSize(self._printer.pageLayout().pageSize())
        self._printer.setPageLayout(layout)
        # On both sides of the paper, two drivers would share one card.
        self._printer.setDuplex(QPrinter.DuplexMode.DuplexNone)

        self._view = QPrintPreviewWidget(self._printer, self)
        self._view.paintRequested.connect(self._paint_preview)
        self._view.fitToWidth()
        self._kind, self._who = QComboBox(), QComboBox()
        self._kind.setAccessibleName(tr("Handout"))
        self._kind.addItems([name for name, _, _ in self._kinds])
        self._who.setAccessibleName(tr("For whom"))
        self._who.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._who.setMinimumContentsLength(24)
        self._status = QLabel()
        self._outputs = [
            QPushButton(tr_as("preview", "&Save as PDF…")),
            QPushButton(tr_as("preview", "&Print…")),
        ]
        self._arrange()
        self._kind.currentIndexChanged.connect(self._show_kind)
        self._who.activated.connect(self._view.updatePreview)
        self._list_sheets()
        resize_within_screen(self, _SIZE)

    def _arrange(self) -> None:
        smaller, larger, fit = (
            QPushButton(tr_as("preview", "Zoom &out")),
            QPushButton(tr_as("preview", "Zoom &in")),
            QPushButton(tr_as("preview", "&Whole page")),
        )
        setup, close = QPushButton(tr_as("preview", "Pa&ge setup…")), QPushButton(tr("Close"))
        save, print_ = self._outputs
        for button, action in (
            (smaller, lambda: self._view.zoomOut(1.25)),
            (larger, lambda: self._view.zoomIn(1.25)),
            (fit, self._view.fitInView),
            (setup, self._set_up_page),
            (save, self._save),
            (print_, self._print),
            (close, self.reject),
        ):
            button.setAutoDefault(False)
            button.clicked.connect(action)
        QShortcut(QKeySequence.StandardKey.Print, self).activated.connect(print_.click)

        def bar(left: list[QWidget], right: list[QWidget]) -> QHBoxLayout:
            row = QHBoxLayout()
            for widget in (*left, *right):
                row.addWidget(widget)
            row.insertStretch(len(left))
            return row

        column = QVBoxLayout(self)
        column.addLayout(bar([self._kind, self._who], [smaller, larger, fit]))
        column.addWidget(self._view, 1)
        column.addLayout(bar([self._status], [setup, save, print_, close]))

    def _list_sheets(self) -> None:
        _, everybody, make = self._kinds[self._kind.currentIndex()]
        self._sheets = make()
        self._who.clear()
        self._who.addItems([everybody, *(sheet.title for sheet in self._sheets)])
        for button in self._outputs:
            button.setEnabled(bool(self._sheets))

    def _show_kind(self) -> None:
        self._list_sheets()
        self._view.updatePreview()

    def _chosen(self) -> list[Sheet]:
        index = self._who.currentIndex()
        return [self._sheets[index - 1]] if index else self._sheets

    def _name(self) -> str:
        whose = self._who.currentText() if self._who.currentIndex() else self._title
        return " - ".join(filter(None, (self._kind.currentText(), whose)))

    def _paint_preview(self, printer: QPrinter) -> None:
        booklet = Booklet(self._chosen(), printer)
        booklet.paint(booklet.pages)
        pages = tr_count("{count:,} page", "{count:,} pages", len(booklet.pages))
        self._status.setText(pages if booklet.pages else tr("Nothing to hand out"))

    def _set_up_page(self) -> None:
        if QPageSetupDialog(self._printer, self).exec():
            self._view.updatePreview()

    def _save(self) -> None:
        if path := self._dialogs.choose_new(tr("Save as PDF"), self._name(), {".pdf": "PDF"}):
            try:
                write_sheets(self._chosen(), path, self._printer.pageLayout())
            except InputError as error:
                self._dialogs.complain(tr("The PDF was not saved."), error)

    def _print(self) -> None:
        printer = self._printer
        printer.setDocName(self._name())
        if not QPrintDialog(printer, self).exec():
            return
        booklet, ranges = Booklet(self._chosen(), printer), printer.pageRanges()
        pages = [page for n, page in enumerate(booklet.pages, 1) if ranges.isEmpty() or ranges.contains(n)]
        if printer.pageOrder() is QPrinter.PageOrder.LastPageFirst:
            pages.reverse()
        copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
        if not pages:
            self._dialogs.complain(tr("Nothing was printed."), InputError(tr("There are no such pages.")))
        elif not booklet.paint(pages * copies):
            where = printer.outputFileName() or printer.printerName()
            self._dialogs.complain(tr("Printing failed."), InputError(tr("it did not take the pages"), where))
        # The range was for this job alone, and the paper may have changed.
        printer.setPageRanges(QPageRanges())
        self._view.updatePreview()

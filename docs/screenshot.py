"""Follows the tutorial in each language, and remakes its pictures: python -m docs.screenshot [LANGUAGE]..."""

import contextlib
import faulthandler
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QWidget

from docs.camera import HEIGHT, WIDTH, answer, photograph, press, start_qt, wait_until
from relay_planner.language import ENGLISH, PORTUGUESE
from relay_planner.planning.manual_edits.moves import key_of
from relay_planner.samples import SAMPLES
from relay_planner.ui.handouts import HandoutPreview
from relay_planner.ui.importing.dialog import ImportDialog
from relay_planner.ui.manual_edits.chooser import Chooser
from relay_planner.ui.program import Program
from relay_planner.ui.replanning.dialog import ReplanDialog
from relay_planner.ui.solving.crew import CrewDialog
from relay_planner.ui.week.dialogs import WeekDialog

DOCS = Path(__file__).resolve().parent
PAGES = {ENGLISH: DOCS / "tutorial.md", PORTUGUESE: DOCS / "tutorial.pt-BR.md"}
#: A dialog that no step expects would wait for ever.
_MOST_SECONDS = 600


class Tutorial:
    """It presses the keys that the pages name, so it fails if one of them changes."""

    def __init__(self, code: str) -> None:
        self.code = code
        # Not `finish_starting`, which would use the recovery folder of whoever runs this.
        self.program = Program(QSettings(f"{code}.ini", QSettings.Format.IniFormat), code)
        self.window = window = self.program.window
        window.complete()
        window.showNormal()
        window.resize(WIDTH, HEIGHT)
        self.document, self.workspace = window.document, window.workspace

    def follow(self) -> None:
        steps = self.open, self.solve, self.inspect, self.move, self.replan, self.cards, self.week, self.read
        try:
            for step in steps:
                print(self.code, step.__name__, flush=True)
                step()
        finally:
            self.window.shut_down()
            self.window.hide()

    def keep(self, name: str, widget: QWidget | None = None) -> None:
        photograph(widget or self.window, DOCS / "images" / self.code / f"{name}.png")

    def open(self) -> None:
        self.keep("start")
        self.window.start_page.sample_chosen.emit(SAMPLES[0].path)

    def solve(self) -> None:
        press(self.window, "F5")
        self._wait_for(lambda: self.document.result)
        self._best = self.document.result.plan
        # The first driver on the chart who both hands over and rides shows the most in one duty.
        report = self.document.result.report
        riders = {ride.driver for ride in report.rides}
        relays = {relay.giver: relay for relay in report.relays if relay.giver in riders}
        relay = next(relays[driver] for driver in self.workspace.chart.frame.rows.row_of if driver in relays)
        self.workspace.selection.select(relay.leg.trip, relay.giver, relay.leg.index - 1)
        self.keep("solved")

    def inspect(self) -> None:
        self.workspace.panels.setCurrentWidget(self.workspace.connections)
        relay = self.document.result.report.relays[0]
        self.workspace.selection.select(relay.leg.trip, relay.taker, relay.leg.index)
        press(self.window, "F9")
        press(self.window, "Ctrl+7")
        self.keep("relay")
        press(self.window, "F9")
        press(self.window, "Ctrl+5")
        self.workspace.panels.setCurrentWidget(self.workspace.duty)

    def move(self) -> None:
        def choose(dialog: Chooser) -> None:
            self.keep("move", dialog)
            dialog.go.click()

        self.window.manual_edits.editor.pick(self._driver_of("601"), ("601", 0))
        canvas = self.workspace.chart.canvas
        answer(Chooser, lambda: press(canvas, "M"), choose)
        press(canvas, "P")
        wait_until(lambda: self.document.problem.pins, "the pin")
        self.keep("pin")
        self._undo(2)

    def replan(self) -> None:
        def report_sick(dialog: ReplanDialog) -> None:
            dialog.time.setText("09:40")
            dialog.run.click()
            wait_until(lambda: dialog.adopted, "the re-plan")
            self.keep("replan", dialog)
            dialog.apply.click()

        self.workspace.selection.select(driver=self._driver_of("501"))
        answer(ReplanDialog, lambda: press(self.window, "F7"), report_sick)
        self._undo(1)

    def cards(self) -> None:
        self.workspace.selection.select()
        answer(HandoutPreview, lambda: press(self.window, "Ctrl+P"), lambda it: self.keep("print", it))

    def week(self) -> None:
        answer(WeekDialog, lambda: press(self.window, "Ctrl+Shift+W"), lambda dialog: dialog.go.click())
        self._wait_for(lambda: self.document.roster)
        press(self.window, "F9")
        self.keep("week")
        press(self.window, "F9")
        self.window.week.delete.trigger()

    def read(self) -> None:
        def merge(dialog: ImportDialog) -> None:
            wait_until(lambda: dialog.outcome, "the import's preview")
            self.keep("import", dialog)
            dialog.preview.merges.all.click()
            wait_until(lambda: dialog.outcome, "the merged cities")
            dialog.go.click()

        cells = re.findall(r"```csv\n(.*?)```", PAGES[self.code].read_text(encoding="utf-8"), re.DOTALL)
        QApplication.clipboard().setText(cells[0])
        answer(ImportDialog, lambda: press(self.window, "Ctrl+Shift+V"), merge)
        answer(CrewDialog, lambda: press(self.window, "F5"), lambda dialog: dialog.go.click())
        self._wait_for(lambda: self.document.problem.drivers and not self.document.result.report.uncovered)

    def _wait_for(self, outcome: Callable[[], object]) -> None:
        wait_until(lambda: not self.window.jobs.solves, "the solver's end")
        if not outcome():
            raise RuntimeError(self.workspace.progress.toPlainText())

    def _undo(self, steps: int) -> None:
        for _ in range(steps):
            press(self.window, "Ctrl+Z")
        wait_until(lambda: self.document.result.plan == self._best, "the solved plan after Undo")

    def _driver_of(self, trip: str) -> str:
        return next(d.driver for d in self._best.duties if (trip, 0) in map(key_of, d.legs))


if __name__ == "__main__":
    faulthandler.dump_traceback_later(_MOST_SECONDS, exit=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        application = start_qt()
        for chosen in sys.argv[1:] or PAGES:
            Tutorial(chosen).follow()

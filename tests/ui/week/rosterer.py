"""A roster of three days, and a user who works on it."""

import datetime as dt

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from relay_planner.checking.roster import check_roster
from relay_planner.model.roster import Roster
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.result import WeekResult
from relay_planner.storage.project import Project
from relay_planner.ui.week.roster_model import SUMS
from relay_planner.values.records import Driver
from tests.support import plan, problem
from tests.ui.user import SOLVE_MS, User, shown

LEFT = Qt.MouseButton.LeftButton
MONDAY = dt.date(2027, 1, 4)
#: Whoever drives out in the evening sleeps in B, and is rested in time to drive back.
SHUTTLE = problem(["A 1000, B 1300", "B 600, A 900"], ["A", "A", Driver("2", "A", starts_at="B")])
PLANS = (plan("0.0", "", "1.0"), plan("1.0", "0.0"), plan("", "1.0", "0.0"))


def draft(timetable=SHUTTLE, plans=PLANS):
    return Draft.of(WeekResult(check_roster(Roster.of_plans(timetable, MONDAY, plans)), None, 0))


class Rosterer(User):
    @property
    def week(self):
        return self.window.week

    @property
    def plans(self):
        return self.document.roster.report.roster.plans

    @property
    def notice(self):
        return self.workspace.notices.label.text()

    def load_roster(self):
        self.document.load(Project(SHUTTLE, roster=draft()), None)
        QApplication.processEvents()

    def rows(self):
        return shown(self.week.view.grid)

    def open_day(self, day, driver=0):
        grid = self.week.view.grid
        self.click_cell(grid, driver, len(SUMS) + day)
        QTest.mouseDClick(grid.viewport(), LEFT, pos=grid.visualRect(grid.currentIndex()).center())
        QApplication.processEvents()

    def drag(self, minute, giver, taker):
        """Onto the taker's row, or his chip if he is idle."""
        canvas, tray = self.workspace.chart.canvas, self.window.manual_edits.dragging.tray
        surface, frame = canvas.viewport(), canvas.drawing.frame(canvas.port)
        start = QPoint(frame.x(minute), int(frame.middle(frame.rows.row_of[giver])))
        QTest.mousePress(surface, LEFT, pos=start)
        QTest.mouseMove(surface, start + QPoint(15, 0))
        if taker in frame.rows.row_of:
            end = QPoint(start.x(), int(frame.middle(frame.rows.row_of[taker])))
        else:
            box = next(chip.box for chip in tray.chips if chip.text.startswith(taker))
            end = surface.mapFromGlobal(tray.mapToGlobal(box.center().toPoint()))
        QTest.mouseMove(surface, end)
        QTest.mouseRelease(surface, LEFT, pos=end)

    def typing(self, *texts):
        """Answers a dialog. Each text replaces that of a field, and Tab or Enter ends it."""

        def answer(dialog):
            dialog.activateWindow()
            QApplication.processEvents()
            for text in texts:
                self.press("Ctrl+A")
                self.type(text)

        return self.answering(answer)

    def choose(self, menu, action):
        menu.popup(self.window.geometry().center())
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        self.activate()

    def wait_for_roster(self):
        self.qtbot.waitUntil(lambda: not self.week.planning.job.running, timeout=SOLVE_MS)

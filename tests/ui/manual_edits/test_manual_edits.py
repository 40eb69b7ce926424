"""Each edit of the plan, made with the mouse or the keys in the real window, with its cost and its undo."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QSettings, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from relay_planner.planning.manual_edits.moves import duties_of
from relay_planner.rules.violations import Breach, Violation
from relay_planner.solver.result import StoppedBy
from relay_planner.storage.project import Project, read_project, write_project
from relay_planner.ui.manual_edits.chooser import Chooser
from relay_planner.ui.theme import LIGHT
from relay_planner.ui.window import MainWindow
from relay_planner.values.plan import Pin
from tests.support import plan, problem
from tests.ui.charts.plans import big_day, result_of
from tests.ui.user import User, shown

LEFT, KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier
#: Drivers 0 and 1 meet in B and both go home, for 1,800. Drivers 2 of B and 3 of A are idle.
DAY = problem(["A 300, B 400", "B 420, D 470, A 520", "C 300, B 400", "B 430, C 530"], "ACBA")
DUTIES = "0.0 1.0 1.1", "2.0 3.0"
SOLVED = result_of(DAY, plan(*DUTIES), lower_bound=1800, stopped_by=StoppedBy.PROOF, engine="duties")
PROVEN = "Proven the best possible plan"


class Scheduler:
    def __init__(self, user):
        self.user, self.document, self.tool = user, user.document, user.window.manual_edits
        self.canvas = user.workspace.chart.canvas
        self.surface = self.canvas.viewport()

    def load(self, result):
        self.user.load(result.problem, result)
        QApplication.processEvents()
        self.canvas.setFocus()

    @property
    def verdict(self):
        return self.user.workspace.totals.verdict.text()

    def at(self, driver, minute=None):
        """With no minute, his name. With no driver, the first uncovered row."""
        frame = self.canvas.drawing.frame(self.canvas.port)
        row = 0 if driver is None else frame.rows.row_of[driver]
        return QPoint(20 if minute is None else frame.x(minute), int(frame.middle(row)))

    def click(self, point, keys=KEYS.NoModifier):
        QTest.mouseClick(self.surface, LEFT, keys, point)

    def lift(self, point, keys=KEYS.NoModifier):
        QTest.mousePress(self.surface, LEFT, keys, point)
        QTest.mouseMove(self.surface, point + QPoint(15, 0))

    def drop(self, point):
        QTest.mouseMove(self.surface, point)
        QTest.mouseRelease(self.surface, LEFT, pos=point)

    def chip(self, start):
        tray = self.tool.dragging.tray
        box = next(chip.box for chip in tray.chips if chip.text.startswith(start))
        return self.surface.mapFromGlobal(tray.mapToGlobal(box.center().toPoint()))

    def choosing(self, *keys):
        def answer(dialog):
            dialog.activateWindow()
            QApplication.processEvents()
            self.user.press(*keys)

        return self.user.answering(answer)

    def has(self, cost, *duties):
        result = self.document.result
        assert (duties_of(result.plan), result.cost) == (duties_of(plan(*duties)), cost)
        assert self.user.workspace.totals.figures["cost"].value.text() == f"{cost:,.2f}"
        assert self.canvas.drawing.rows.report is result.report and not self.document.out_of_date

    def undoes_to(self, earlier):
        """In one step, which can be made again."""
        later = self.document.result
        for key, result in (("Ctrl+Z", earlier), ("Ctrl+Y", later), ("Ctrl+Z", earlier)):
            self.user.press(key)
            assert self.document.result is result and self.document.problem == result.problem


@pytest.fixture(scope="module")
def window(qapp, tmp_path_factory):
    """One for all, since making it takes longer than any test here."""
    settings = tmp_path_factory.mktemp("manual_edits") / "settings.ini"
    window = MainWindow(QSettings(str(settings), QSettings.Format.IniFormat))
    window.showNormal()
    window.resize(1366, 740)
    yield window
    window.day_solver.abandon()
    window.hide()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def she(qtbot, window):
    user = User(qtbot, window)
    user.activate()
    scheduler = Scheduler(user)
    scheduler.load(SOLVED)
    return scheduler


def pin(driver, text, whole=False):
    return Pin(driver, plan(text).duties[0].legs, whole)


def test_a_run_picked_with_shift_is_dragged_to_an_idle_driver(she):
    she.click(she.at("0", 440))
    she.click(she.at("0", 500), KEYS.ShiftModifier)
    she.lift(she.at("0", 440))
    she.drop(she.chip("2 (idle)  +1,860.00"))
    she.has(3660, "0.0", "2.0 3.0", "1.0 1.1")
    assert she.verdict == "Edited by hand. Within 50.82% of the best possible cost"
    she.undoes_to(SOLVED)


def test_a_leg_is_dragged_to_no_driver_and_back_on_its_lit_row_which_restores_the_proof(she):
    she.lift(she.at("1", 480))
    she.drop(she.chip("No driver"))
    she.has(2280, "0.0 1.0 1.1", "2.0")
    uncovered = she.document.result
    assert uncovered.lower_bound is None

    she.lift(she.at(None, 480))
    picture, right = she.surface.grab().toImage(), she.surface.width() - 3
    lit = {d for d in "01" if picture.pixelColor(right, she.at(d).y()) == LIGHT.good}
    assert lit == {"1"} and she.tool.dragging.options.of("1").outcome.cost == -480
    she.drop(she.at("1", 480))
    she.has(1800, *DUTIES)
    assert she.verdict == PROVEN
    she.undoes_to(uncovered)

    she.lift(she.at("0", 500))
    she.drop(she.at(None, 400))
    she.has(2760, "0.0 1.0", "2.0")
    she.undoes_to(uncovered)


def test_an_illegal_drop_is_made_and_marked_and_listed(she):
    she.lift(she.at("0", 350))
    she.drop(she.at("1", 350))
    message = "Driver 0 is in A, so cannot board trip 1 from B at 07:00."
    assert she.document.result.plan.duties[0].legs == plan("1.0 1.1").duties[0].legs
    assert message in she.canvas.tip_at(QPointF(she.at("0", 440)))
    assert ["Driver “0”", message] in shown(she.user.workspace.problems.list)
    assert she.verdict.startswith("Edited by hand. The plan breaks the rules")
    she.undoes_to(SOLVED)


def test_escape_or_a_drop_on_its_own_row_changes_nothing(she):
    she.lift(she.at("0", 350))
    she.user.press("Del", "Esc")
    assert not she.tool.dragging.tray.isVisible()
    she.drop(she.at("1", 350))
    she.lift(she.at("0", 350))
    she.drop(she.at("0", 450))
    assert she.document.undo_stack.count() == 0


def test_a_duty_dragged_by_its_name_goes_to_any_driver_of_the_list(she):
    she.lift(she.at("0"))
    with she.choosing("A", "Up", "Return"):
        she.drop(she.chip("Another driver"))
    she.has(1800, "", "2.0 3.0", "", "0.0 1.0 1.1")
    assert she.verdict == f"Edited by hand. {PROVEN}"
    she.undoes_to(SOLVED)


def test_a_drag_with_ctrl_or_the_s_key_swaps_the_rest_of_two_duties(she):
    she.lift(she.at("0", 440), KEYS.ControlModifier)
    she.drop(she.at("1", 440))
    she.has(2760, "0.0 3.0", "2.0 1.0 1.1")
    she.undoes_to(SOLVED)
    she.click(she.at("1", 480))
    with she.choosing("Return"):
        she.user.press("S")
    she.has(2760, "0.0 3.0", "2.0 1.0 1.1")


def test_the_chart_scrolls_to_a_row_out_of_sight_during_a_drag(she, qtbot):
    day = big_day(12)
    she.load(day)
    she.lift(she.at("0", 350))
    QTest.mouseMove(she.surface, QPoint(400, she.surface.height() + 200))
    qtbot.waitUntil(lambda: she.at("23").y() < she.surface.height())
    she.drop(she.at("23", 350))
    assert she.document.result.report.crews["0", 0].driver == "23"


def test_the_keyboard_picks_a_run_and_moves_or_uncovers_it(she):
    she.user.press("Down", "Right", "Right", "Shift+Right")
    with she.choosing("Return"):
        she.user.press("M")
    she.has(3660, "0.0", "2.0 3.0", "1.0 1.1")
    moved = she.document.result
    she.user.press("Del")
    she.has(2280, "0.0", "2.0 3.0")
    she.undoes_to(moved)


def test_the_menus_turn_driving_into_riding_and_back(she):
    shared = result_of(DAY, plan(*DUTIES, "", "0.0r"))
    she.load(shared)
    point, menu = she.at("0", 350), she.tool.context_menu
    QTest.mouseClick(she.surface, Qt.MouseButton.RightButton, pos=point)
    QApplication.sendEvent(she.surface, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point))
    assert menu.isVisible() and not she.tool.drive.isEnabled()
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(she.tool.ride).center())
    she.has(3190, "0.0r 1.0 1.1", "2.0 3.0", "", "0.0")
    she.user.activate()
    she.undoes_to(shared)

    she.click(she.at("3", 350))
    bar, plan_menu = she.user.window.menuBar(), she.user.window.commands.plan_menu
    QTest.mouseClick(bar, LEFT, pos=bar.actionGeometry(plan_menu.menuAction()).center())
    for key in (Qt.Key.Key_H, Qt.Key.Key_D):
        QTest.keyClick(QApplication.activePopupWidget(), key)
    assert QApplication.activePopupWidget() is None
    she.has(3190, "0.0r 1.0 1.1", "2.0 3.0", "", "0.0")


def test_pinning_keeps_the_plan_up_to_date_and_proven_and_shows_on_the_chart(she):
    she.click(she.at("1", 480))
    before = she.surface.grab().toImage()
    she.user.press("P")
    assert she.document.problem.pins == (pin("1", "3.0"),)
    assert she.verdict == "Proven the best plan that keeps the pins"
    assert "Pinned" in she.canvas.tip_at(QPointF(she.at("1", 480))) and she.surface.grab().toImage() != before
    she.undoes_to(SOLVED)
    she.user.press("Shift+P")
    assert she.document.problem.pins == (pin("1", "2.0 3.0", True),)
    she.user.press("U")
    assert she.document.problem.pins == (pin("1", "2.0"),)
    she.tool.pin_all.trigger()
    assert set(she.document.problem.pins) == {pin("0", DUTIES[0], True), pin("1", DUTIES[1], True)}
    she.tool.unpin_all.trigger()
    assert (she.document.problem, she.verdict) == (DAY, PROVEN)


def test_a_pin_moves_with_a_dragged_leg_and_takes_its_bound_away_and_the_project_reopens(she, tmp_path):
    pinned = replace(SOLVED, problem=replace(DAY, pins=(pin("1", "3.0"),)))
    she.load(pinned)
    she.lift(she.at("1", 480))
    she.drop(she.chip("2 (idle)"))
    she.has(3660, DUTIES[0], "2.0", "3.0")
    assert (she.document.problem.pins, she.document.result.lower_bound) == ((pin("2", "3.0"),), None)
    project = Project(she.document.problem, she.document.stored)
    write_project(project, tmp_path / "day.json")
    assert read_project(tmp_path / "day.json", print) == project
    she.undoes_to(pinned)


def test_renaming_a_trip_in_its_cell_carries_the_pin_and_the_plan(she, qtbot):
    she.click(she.at("0", 350))
    she.user.press("P", "Ctrl+1")
    she.user.type("X\n")
    qtbot.waitUntil(lambda: she.document.is_checked)
    assert she.document.problem.pins == (pin("0", "X.0"),)
    assert she.document.result.report.legal and she.document.result.report.crews["X", 0].driver == "0"


def test_a_changed_rule_is_marked_on_the_plan_which_stays_out_of_date_until_it_is_edited(she, qtbot):
    she.document.edit("edit rule", replace(DAY, rules=replace(DAY.rules, max_driving=150)))
    qtbot.waitUntil(lambda: she.document.is_checked)
    assert "drives 3:20; the limit is 2:30" in she.canvas.tip_at(QPointF(she.at("1", 480)))
    assert len(shown(she.user.workspace.problems.list)) == 2
    assert she.verdict.startswith("Out of date") and she.document.stored is SOLVED
    she.click(she.at("1", 480))
    she.user.press("Del")
    she.has(2280, DUTIES[0], "2.0")
    assert len(she.document.result.report.violations) == 1
    she.user.press("Ctrl+Z", "Ctrl+Z")
    assert she.document.result is SOLVED and she.verdict == PROVEN


def test_nothing_is_edited_while_the_timetable_has_faults(she):
    she.click(she.at("1", 480))
    she.document.edit("edit", replace(DAY, cities=()))
    she.user.press("Del", "P")
    assert she.document.undo_stack.count() == 1 and she.document.result is SOLVED


def test_a_tool_adds_its_own_violations_to_each_plan_on_screen(she):
    def tomorrow(result):
        late = (t.driver.id for t in result.report.timelines if t.end > 525)
        return [Violation(Breach.MIN_REST, "No rest before Tuesday.", driver) for driver in late]

    she.document.judge_also(tomorrow)
    assert "No rest before Tuesday." in she.canvas.tip_at(QPointF(she.at("1")))
    assert shown(she.user.workspace.problems.list) == [["Driver “1”", "No rest before Tuesday."]]
    she.click(she.at("1", 480))
    she.user.press("Del")
    assert she.document.result.report.legal


def test_solve_keeps_a_pin_and_names_pins_that_contradict_the_rules(she):
    she.lift(she.at("1", 480))
    she.drop(she.chip("2 (idle)"))
    she.user.press("P")
    she.user.solve()
    assert she.document.result.report.crews["3", 0].driver == "2"
    assert she.document.result.report.legal and "keeps the pins" in she.verdict
    kept = she.document.kept
    she.document.edit_by_hand("pin", (pin("2", "0.0"),))
    she.user.solve()
    assert "pin of driver 2" in she.user.workspace.notices.label.text()
    assert (she.user.window.controls.status.text(), she.document.kept.plan) == ("Not solved", kept.plan)


def test_the_list_of_takers_gives_the_reason_alone_and_the_line_below_the_whole_verdict(user):
    user.load(DAY, SOLVED)
    editor = user.window.manual_edits.editor
    editor.pick("0", ("0", 0))
    dialog = Chooser(user.window, editor.options())
    dialog.search.setText("2")
    reason = shown(dialog.list)[0][-1]
    assert reason.startswith("Driver 2 ") and dialog.detail.text() == f"Breaks a rule: {reason}"

"""The chart, driven with the mouse and the keyboard and read back from its pixels."""

from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPalette, QTextDocumentFragment, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar, QToolButton, QToolTip

from relay_planner.checking.report import Activity
from relay_planner.ui.charts.gantt import GanttView
from relay_planner.ui.charts.gantt_chart import relay_lines
from relay_planner.ui.selection import Selection
from relay_planner.ui.theme import DARK, LIGHT
from relay_planner.values.records import Driver
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import Pick, PlanIndex
from tests.support import plan, problem
from tests.ui.charts.plans import DrawnSegment, big_day, held_day, illegal_day, relay_day, result_of, segments

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def selection():
    return Selection()


@pytest.fixture
def view(qtbot, selection):
    view = GanttView(selection)
    qtbot.addWidget(view)
    selection.changed.connect(view.follow_selection)
    view.resize(900, 480)
    with qtbot.waitActive(view):
        view.show()
        view.activateWindow()
    return view


def show(view, result, shown=None):
    view.show_plan(PlanIndex(result), shown or Shown(), afresh=False)
    QApplication.processEvents()
    view.setFocus()


def point(view, driver, minute):
    frame = view.frame
    return QPoint(frame.x(minute), int(frame.middle(0 if driver is None else frame.rows.row_of[driver])))


def picked(selection):
    return selection.trip, selection.driver, selection.leg


def wheel(view, where, notches, modifier=Qt.KeyboardModifier.NoModifier):
    where, turn = QPointF(where), QPoint(0, 120 * notches)
    event = QWheelEvent(
        where, where, QPoint(), turn, Qt.MouseButton.NoButton, modifier, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(view.canvas.viewport(), event)


def press(view, text):
    next(button for button in view.findChildren(QToolButton) if button.text() == text).click()


def test_rows_hold_uncovered_legs_and_then_the_drivers_by_home_and_start(view):
    show(view, relay_day())
    assert segments(view) == [
        DrawnSegment(None, Activity.DRIVE, 1400, 1500, "2", 0),
        DrawnSegment("0", Activity.DRIVE, 300, 400, "0", 0),
        DrawnSegment("0", Activity.WAIT, 400, 405, None, None),
        DrawnSegment("0", Activity.RIDE, 405, 505, "1", 0),
        DrawnSegment("2", Activity.DRIVE, 405, 505, "1", 0),
        DrawnSegment("1", Activity.DRIVE, 410, 500, "0", 1),
    ]


def test_many_uncovered_trips_share_rows_without_overlapping(view):
    show(view, big_day(uncovered=60))
    rows = view.frame.rows.rows
    assert len(rows) == 21  # A trip lasts 200 minutes, and one leaves every 10.
    assert len(segments(view)) == 120
    assert all(a.end <= b.start for row in rows for a, b in pairwise(row.segments))


def test_a_driver_with_no_duty_has_a_row_if_he_sleeps_away(view, selection):
    show(view, result_of(problem(["A 300, B 400"], ["A", Driver("x", "A", starts_at="B"), "A"]), plan("0.0")))
    selection.select(driver="x")
    assert [row.driver_id for row in view.frame.rows.rows] == ["0", "x"]
    assert view.canvas.tip_at(point(view, "x", 350)).endswith("No duty\nOvernight in B")


def test_with_nothing_to_draw_the_view_says_what_to_do(view):
    assert view.message.isVisible() and "Solve" in view.message.text()
    show(view, relay_day())
    assert not view.message.isVisible()
    show(view, result_of(problem([], ["A"]), plan()))
    assert view.message.isVisible() and "no trips" in view.message.text()
    assert segments(view) == []


def test_driving_is_solid_riding_is_hatched_and_waiting_is_thin(view):
    """Told apart by how much of the bar's height is dark, as in grey print."""
    day = problem(["A 300, B 400", "B 500, A 600"], ["A", "B"])
    show(view, result_of(day, plan("0.0 1.0r", "1.0")))
    image = view.canvas.grab().toImage()

    def darkness(minute):
        box = view.frame.bar(0, minute, minute + 8).toRect()
        pixels = [(x, y) for x in range(box.left(), box.right()) for y in range(box.top(), box.bottom())]
        return sum(image.pixelColor(x, y).lightness() < 200 for x, y in pixels) / len(pixels)

    assert darkness(302) == 1
    assert 0.25 < darkness(502) < 0.7
    assert 0 < darkness(440) < 0.2


def test_the_chart_follows_the_dark_theme(view, qapp):
    show(view, relay_day())
    assert view.canvas.grab().toImage().pixelColor(400, 400) == LIGHT.background
    before = qapp.palette()
    qapp.setPalette(QPalette(QColor("#303030"), QColor("#202020")))
    try:
        assert view.canvas.grab().toImage().pixelColor(400, 400) == DARK.background
    finally:
        qapp.setPalette(before)


@pytest.mark.parametrize(
    ("day", "names"),
    [
        (relay_day, "Driving, Riding, Waiting, Relay, Overtime, Overnight, Uncovered"),
        (held_day, "Driving, Waiting, Sign on, off, Hold, Break and meal, Overnight"),
        (illegal_day, "Driving, Overnight, Breaks a rule"),
    ],
)
def test_the_legend_lists_the_marks_of_the_plan(view, day, names):
    show(view, day())
    assert ", ".join(entry.name for entry in view.legend.entries) == names


@pytest.mark.parametrize(
    ("day", "driver", "minute", "words"),
    [
        (relay_day, "0", 350, "Hands the coach to 1 in B"),
        (relay_day, "1", 450, "Takes the coach from 0 Ann in B"),
        (relay_day, "0", 450, "0:25 of this is overtime"),
        (relay_day, "2", 900, "Overnight in A"),
        (relay_day, None, 1450, "No driver can be in D by 23:20."),
        (held_day, "0", 450, "Held 10 min in B for 0"),
        (held_day, "0", 530, "Counts as the break\nCounts as the meal"),
        (illegal_day, "0", 295, "drives 1:40; the limit is 1:00"),
    ],
)
def test_tooltips_explain_what_is_under_the_pointer(view, day, driver, minute, words):
    show(view, day())
    assert words in view.canvas.tip_at(point(view, driver, minute))


def test_markup_in_a_name_stays_text_in_a_tooltip(view):
    show(view, relay_day(name="<b>Ann</b> &amp;"))
    where = point(view, "0", 350)
    event = QHelpEvent(QHelpEvent.Type.ToolTip, where, view.canvas.mapToGlobal(where))
    QApplication.sendEvent(view.canvas.viewport(), event)
    assert "Driver: 0 <b>Ann</b> &amp;" in QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    QToolTip.hideText()


def test_a_click_picks_a_leg_a_driver_or_nothing(view, selection, qtbot):
    show(view, relay_day())
    for where, expected in [
        (point(view, "1", 450), ("0", "1", 1)),
        (QPoint(20, point(view, "2", 0).y()), (None, "2", None)),
        (point(view, None, 1450), ("2", None, 0)),
        (QPoint(400, 400), (None, None, None)),
    ]:
        qtbot.mouseClick(view.canvas.viewport(), LEFT, pos=where)
        assert picked(selection) == expected


def test_a_drag_pans_and_picks_nothing(view, selection, qtbot):
    show(view, big_day())
    surface = view.canvas.viewport()
    qtbot.mousePress(surface, LEFT, pos=QPoint(400, 350))
    for y in (300, 200, 100):
        qtbot.mouseMove(surface, QPoint(400, y), delay=15)
    qtbot.mouseRelease(surface, LEFT, pos=QPoint(400, 100))
    frame = view.frame
    assert frame.top * frame.sizes.row == pytest.approx(250, abs=2)
    assert picked(selection) == (None, None, None)


def test_the_keyboard_walks_rows_and_legs_and_follows_a_coach(view, selection, qtbot):
    show(view, relay_day())
    for key, expected in [
        (Qt.Key.Key_Down, ("2", None, 0)),
        (Qt.Key.Key_Down, (None, "0", None)),
        (Qt.Key.Key_Left, ("1", "0", 0)),
        (Qt.Key.Key_Left, ("0", "0", 0)),
        (Qt.Key.Key_Return, ("0", "1", 1)),
        (Qt.Key.Key_Up, (None, "2", None)),
        (Qt.Key.Key_End, (None, "1", None)),
        (Qt.Key.Key_Escape, (None, None, None)),
    ]:
        qtbot.keyClick(view.canvas, key)
        assert picked(selection) == expected


def test_zoom_keeps_the_minute_under_the_pointer_and_fit_undoes_it(view, qtbot):
    show(view, big_day())
    whole, where = view.frame, QPoint(300, 100)
    wheel(view, where, 4, Qt.KeyboardModifier.ControlModifier)
    assert view.frame.scale > 2 * whole.scale
    assert view.frame.minute_at(300) == pytest.approx(whole.minute_at(300))
    qtbot.keyClick(view.canvas, Qt.Key.Key_0)
    assert view.frame.scale == pytest.approx(whole.scale)
    qtbot.keyClick(view.canvas, Qt.Key.Key_Plus)
    assert view.frame.scale > whole.scale
    for _ in range(3):
        press(view, "−")
    assert view.frame.scale == pytest.approx(whole.scale)


def test_scrolling_stops_at_the_first_and_last_rows_and_leaves_the_clock_alone(view):
    show(view, big_day())

    def clock():
        return view.canvas.grab().toImage().copy(0, 0, 800, view.frame.sizes.axis)

    before = clock()
    wheel(view, QPoint(300, 100), 5)
    assert view.frame.top == 0
    bar = next(b for b in view.findChildren(QScrollBar) if b.isVisible())
    bar.setValue(bar.maximum())
    assert view.frame.visible[-1] == 119
    wheel(view, QPoint(300, 100), 1)
    assert bar.value() < bar.maximum()
    assert clock() == before


def test_compact_rows_show_more_drivers(view):
    show(view, big_day())
    roomy = len(view.frame.visible)
    press(view, "Compact")
    assert len(view.frame.visible) > 1.5 * roomy


def test_a_selection_made_elsewhere_comes_into_view_and_lights_up(view, selection):
    show(view, big_day())
    view.canvas.zoom_by(8, QPointF(point(view, "0", 300)))
    selection.select("50", "110", 1)
    frame = view.frame
    assert frame.rows.row_of["110"] in frame.visible and frame.start < 900 < frame.end
    assert view.canvas.grab().toImage().pixelColor(2, point(view, "110", 0).y()) == LIGHT.accent_fill


def test_only_a_large_plan_keeps_its_far_relay_lines_for_the_selection(view, selection):
    show(view, big_day(trips=20))
    assert len(relay_lines(view.frame, Pick(*picked(selection)))[1]) == 20
    show(view, big_day())
    selection.select(driver="3")
    lit, others = relay_lines(view.frame, Pick(*picked(selection)))
    assert [(relay.giver, relay.taker) for relay in lit] == [("3", "63")]
    assert others == []


def test_a_better_plan_keeps_the_zoom_and_the_home_at_the_top(view):
    show(view, big_day(uncovered=5))
    view.canvas.zoom_by(3)
    view.canvas.scroll_by(down=view.frame.rows.row_of["65"] * view.frame.sizes.row)
    before = view.frame
    show(view, big_day())
    after = view.frame
    assert (after.start, after.end) == pytest.approx((before.start, before.end))
    assert after.top == pytest.approx(after.rows.row_of["60"])


def test_a_filter_hides_other_drivers_and_uncovered_legs(view, selection):
    show(view, relay_day(), Shown(drivers=frozenset({"1"}), trips=frozenset()))
    selection.select("2", None, 0)
    assert {segment.driver for segment in segments(view)} == {"1"}
    assert "Takes the coach from 0 Ann" in view.canvas.tip_at(QPointF(point(view, "1", 450)))
    view.grab()
    show(view, relay_day(), Shown(drivers=frozenset(), trips=frozenset({"2"})))
    assert [segment.trip for segment in segments(view)] == ["2"]
    show(view, relay_day(), Shown(drivers=frozenset(), trips=frozenset()))
    assert "Nothing matches" in view.message.text() and view.message.isVisible()

"""The coaches, the time-distance diagram and the map, with the filter and the pictures that they share."""

from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from relay_planner.ui.charts.canvas import picked
from relay_planner.ui.charts.views import PlanViews
from relay_planner.ui.selection import Selection
from relay_planner.view_models.index import Pick
from tests.support import plan, problem
from tests.ui.charts.plans import big_day, held_day, illegal_day, relay_day, result_of, segments

PAGES = ("coaches", "time_distance", "map")
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def selection():
    return Selection()


@pytest.fixture
def views(qtbot, selection):
    views = PlanViews(selection)
    qtbot.addWidget(views)
    views.resize(860, 420)
    views.show()
    views.set_result(relay_day())
    yield views


def front(views, name):
    views.turn_to(page := getattr(views, name))
    QApplication.processEvents()
    return page


def middle(canvas, *pick):
    return canvas.drawing.locate(canvas.port, Pick(*pick)).center()


def click(canvas, point):
    QTest.mouseClick(canvas.viewport(), LEFT, pos=point.toPoint())


def words_in(path):
    return {e.text.strip() for e in ElementTree.parse(path).iter() if e.tag.endswith("text") and e.text}


@pytest.mark.parametrize("name", PAGES)
def test_a_leg_has_a_tooltip_and_a_click_selects_it(views, selection, name):
    canvas = front(views, name).canvas
    point = middle(canvas, "0", None, 1)
    assert ("B – C" if name == "map" else "Takes the coach from 0 Ann in B") in canvas.spot(point).tip
    before = canvas.grab().toImage()
    click(canvas, point)
    assert picked(selection) == ("0", "1", 1)
    assert canvas.grab().toImage() != before


@pytest.mark.parametrize("name", PAGES)
def test_keys_step_along_the_legs_zoom_fit_and_clear(views, selection, name):
    canvas = front(views, name).canvas
    selection.select("0")
    for key, expected in [(Qt.Key.Key_Right, ("0", "0", 0)), (Qt.Key.Key_Right, ("0", "1", 1))]:
        QTest.keyClick(canvas, key)
        assert picked(selection) == expected
    whole, point = canvas.port.sheet, middle(canvas, "0", None, 1)
    QTest.keyClicks(canvas, "++")
    assert canvas.port.sheet.width() > whole.width()
    assert canvas.port.plot.contains(middle(canvas, "0", None, 1))
    QTest.keyClicks(canvas, "0")
    QApplication.processEvents()  # The scroll bar gives its room back.
    assert middle(canvas, "0", None, 1) == point
    QTest.keyClick(canvas, Qt.Key.Key_Escape)
    assert picked(selection) == Pick()


@pytest.mark.parametrize("name", PAGES)
def test_odd_plans_are_drawn_and_an_empty_view_says_why(views, selection, name):
    page = front(views, name)
    nobody, circle = problem(["A 0, B 5"], ""), problem(["A 0, A 5"], "A")
    for result in (held_day(), illegal_day(), result_of(nobody, plan()), result_of(circle, plan("0.0"))):
        views.set_result(result)
        selection.select("0", "0", 0)
        page.grab()
        assert page.canvas.spot(middle(page.canvas, "0", None, 0))
    views.filter_bar.search.setText("no such thing")
    assert page.message.isVisible() and "filter" in page.message.text() and views.picture() is None
    views.set_result(result_of(problem([], ""), plan()))
    assert "no trips" in page.message.text()
    views.set_result(None)
    assert "No plan yet" in page.message.text() and not views.filter_bar.isVisible()


def test_coaches_scroll_to_a_selection_and_dragging_pans_without_selecting(views, selection):
    views.set_result(big_day())
    canvas = front(views, "coaches").canvas
    selection.select(driver="40")
    start = middle(canvas, "40", None, 0).toPoint()
    assert canvas.port.plot.contains(start)
    end = (QPointF(start) + QPointF(0, 50)).toPoint()
    QTest.mousePress(canvas.viewport(), LEFT, pos=start)
    QTest.mouseMove(canvas.viewport(), end)
    QTest.mouseRelease(canvas.viewport(), LEFT, pos=end)
    assert middle(canvas, "40", None, 0).toPoint() == end and picked(selection) == Pick(driver="40")


def test_a_rider_is_picked_below_the_driver_and_a_city_gives_its_relay(views, selection):
    canvas = front(views, "coaches").canvas
    row = canvas.drawing.locate(canvas.port, Pick("1"))
    click(canvas, QPointF(row.center().x(), row.bottom() - 10))
    assert picked(selection) == ("1", "0", 0)
    canvas = front(views, "map").canvas
    city = canvas.drawing.points(canvas.port)["B"]
    assert "06:50 trip 0: 0 Ann to 1" in canvas.spot(city).tip
    for expected in [("0", "1", 1), Pick(driver="1"), Pick(driver="2")]:
        click(canvas, city)
        assert picked(selection) == expected


def test_the_diagram_follows_a_selection_from_elsewhere_but_not_its_own_click(views, selection):
    page = front(views, "time_distance")
    click(page.canvas, middle(page.canvas, "0", None, 0))
    assert page.canvas.drawing.title == page.subject.currentText() == "Line A – C"
    QTest.keyClick(page.canvas, Qt.Key.Key_Return)
    assert page.canvas.drawing.title == page.subject.currentText() == "Day of driver 0 Ann"
    selection.select(driver="2")
    assert page.canvas.drawing.title == "Day of driver 2"
    selection.select(trip="2")
    assert page.canvas.drawing.title == "Line C – D"
    QTest.keyClick(page.subject, Qt.Key.Key_Up)
    assert page.canvas.drawing.title == "Line A – C"


def test_one_filter_narrows_every_view_says_what_is_hidden_and_clears(views):
    bar = views.filter_bar
    assert bar.search.isVisible() and not bar.summary.isVisible()
    QTest.mouseClick(bar.button, LEFT)
    QTest.keyClicks(bar.home, "B")
    QTest.keyClick(bar.popup, Qt.Key.Key_Escape)
    assert not bar.popup.isVisible() and bar.summary.text() == "1 driver and 1 trip hidden"
    assert {segment.driver for segment in segments(views.drivers)} == {"1", "2"}
    QTest.keyClicks(bar.search, "c")
    assert [crews[0].leg.trip for crews in front(views, "coaches").canvas.drawing.coaches] == ["0"]
    assert front(views, "time_distance").subject.count() == 1
    assert list(front(views, "map").canvas.drawing.layout.roads) == [("B", "C")]
    QTest.mouseClick(bar.clear_button, LEFT)
    assert len(views.map.canvas.drawing.layout.roads) == 3 and not bar.summary.isVisible()


def test_only_the_view_in_front_is_worked_out_and_a_strange_tab_is_left_alone(views):
    assert all(getattr(views, name).canvas.drawing is None for name in PAGES)
    views.setCurrentIndex(views.addTab(QLabel(), "Roster"))
    views.set_result(later := held_day())
    assert not views.filter_bar.isVisible() and views.drivers.frame.rows.report is not later.report
    assert front(views, "drivers").frame.rows.report is later.report and views.filter_bar.isVisible()


@pytest.mark.parametrize("name", PAGES)
def test_each_view_is_written_as_a_png_and_a_pdf(views, name, tmp_path):
    front(views, name)
    _, write = views.picture()
    for suffix in ("png", "pdf"):
        write(relay_day(), tmp_path / f"view.{suffix}")
    assert QImage(str(tmp_path / "view.png")).width() > 1500
    assert (tmp_path / "view.pdf").read_bytes().startswith(b"%PDF")


def test_a_tall_picture_of_the_coaches_has_every_trip(views, tmp_path):
    views.set_result(result := big_day(trips=45))
    front(views, "coaches")
    views.picture()[1](result, tmp_path / "all.svg")
    assert {f"Trip {n}" for n in range(45)} <= words_in(tmp_path / "all.svg")


def test_the_window_exports_the_view_in_front_as_it_is_filtered(user, tmp_path):
    result = relay_day()
    user.load(result.problem, result)
    user.press("Ctrl+Shift+F")
    user.type("ann")
    for keys, kept, hidden in [
        ([], "0 Ann", "Trip 2"),
        (["Ctrl+6"], "Trip 1", "Trip 2"),
        (["Ctrl+8"], "B", "D"),
    ]:
        user.press(*keys)
        with user.answering(path := tmp_path / "view.svg"):
            user.window.commands.export_chart.trigger()
        words = words_in(path)
        assert kept in words and hidden not in words
        assert "Only: matching “ann” · 2 drivers and 1 trip hidden" in words
    user.load(result.problem, result)
    assert user.workspace.views.filter_bar.filter.conditions == []

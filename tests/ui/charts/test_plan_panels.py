"""The totals, the table of connections and the duty panel."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QTextDocumentFragment
from PySide6.QtWidgets import QApplication

from relay_planner.ui.panels.plan_connections import ConnectionsPanel
from relay_planner.ui.panels.plan_duty import DutyPanel
from relay_planner.ui.panels.plan_totals import TotalsPanel
from relay_planner.ui.selection import Selection
from relay_planner.values.plan import DutyLeg, Pin, Role
from tests.ui.charts.plans import big_day, held_day, illegal_day, relay_day


@pytest.fixture
def selection():
    return Selection()


@pytest.fixture
def clipboard(qapp):
    yield qapp.clipboard()
    # Off screen, Qt frees what is left on it after Python has ended, and crashes.
    qapp.clipboard().clear()


@pytest.fixture
def shown(qtbot):
    panels = []  # qtbot holds them only weakly.

    def shown(panel, result):
        panels.append(panel)
        qtbot.addWidget(panel)
        panel.resize(900, 300)
        panel.set_result(result)
        panel.show()
        return panel

    yield shown


def cells(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def click(qtbot, table, row):
    where = table.visualRect(table.model().index(row, 1)).center()
    qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=where)


def test_picking_the_same_again_is_silent(selection):
    heard = []
    selection.changed.connect(lambda: heard.append((selection.trip, selection.driver)))
    for trip, driver in [("1", None), ("1", None), (None, "7")]:
        selection.select(trip, driver)
    assert heard == [("1", None), (None, "7")]


def test_totals_give_the_figures_the_verdict_and_the_cost_terms(shown):
    result = relay_day(lower_bound=3715.0, uncovered_bound=1)
    panel = shown(TotalsPanel(), result)
    assert {name: figure.value.text() for name, figure in panel.figures.items()} == {
        "uncovered": "1",
        "drivers": "3 of 4",
        "home": "1",
        "overnights": "2",
        "overtime": "0:25",
        "relays": "1",
        "rides": "1",
        "cost": "3,716.00",
    }
    assert panel.verdict.text() == "Within 0.03% of the best possible cost"
    assert "drivers 2,700.00 + overtime 45.00 + overnights 960.00" in panel.breakdown.text()
    panel.set_result(result, True)
    assert panel.verdict.text().startswith("Out of date")
    panel.set_result(None, False)
    assert not panel.verdict.text() and not any(figure.isVisible() for figure in panel.figures.values())


def test_connections_list_relays_rides_and_holds_and_flag_the_tight(shown, selection):
    panel = shown(ConnectionsPanel(selection), relay_day())
    ride = ["06:45", "Ride", "1", "B → A", "Driver 0 Ann rides with 2", "Tight: 5 min to board"]
    assert cells(panel.table) == [ride, ["06:50", "Relay", "0", "B", "Driver 0 Ann hands to 1", ""]]
    panel.only_tight.click()
    assert cells(panel.table) == [ride]
    panel.set_result(held_day())
    assert cells(panel.table) == [["06:40", "Hold", "1", "B", "Waits for driver 0", "Tight: 10 min late"]]
    panel.set_result(None)
    assert cells(panel.table) == []


def test_long_names_do_not_push_the_tight_flag_out_of_sight(shown, selection):
    table = shown(ConnectionsPanel(selection), relay_day(name="Ann " * 60)).table
    QApplication.processEvents()
    assert table.horizontalHeader().length() <= table.viewport().width()
    assert (
        table.columnWidth(4) > table.columnWidth(5) > table.fontMetrics().horizontalAdvance("Tight: 10 min")
    )


def test_connections_sort_by_number_and_keep_order_and_selection_for_a_new_plan(shown, selection):
    panel = shown(ConnectionsPanel(selection), big_day(trips=12, uncovered=1))
    panel.table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    selection.select("9", "21", 1)
    panel.set_result(big_day(trips=12))
    assert [row[2] for row in cells(panel.table)] == [str(n) for n in reversed(range(12))]
    assert panel.table.currentIndex().row() == 2


def test_a_click_on_a_relay_selects_its_taker_and_the_line_is_copied_as_text(
    shown, selection, qtbot, clipboard
):
    table = shown(ConnectionsPanel(selection), relay_day(name="<b>")).table
    click(qtbot, table, 1)
    assert (selection.trip, selection.driver, selection.leg) == ("0", "1", 1)
    qtbot.keySequence(table, QKeySequence(QKeySequence.StandardKey.Copy))
    assert clipboard.text() == "06:50\tRelay\t0\tB\tDriver 0 <b> hands to 1\t\n"
    html = clipboard.mimeData().html()
    assert html.count("mso-number-format") == 6 and "&lt;b&gt;" in html


def test_markup_and_formulas_stay_text_in_the_panels(shown, selection):
    name = "=1+1 <b>Ann</b>"
    panel = shown(DutyPanel(selection), relay_day(name=name))
    selection.select(driver="0")
    assert panel.heading.textFormat() == Qt.TextFormat.PlainText
    table = shown(ConnectionsPanel(selection), relay_day(name=name)).table
    for tip in (panel.heading.toolTip(), table.model().index(0, 4).data(Qt.ItemDataRole.ToolTipRole)):
        assert name in QTextDocumentFragment.fromHtml(tip).toPlainText()


def test_the_duty_panel_tells_the_selected_drivers_day(shown, selection):
    panel = shown(DutyPanel(selection), relay_day(name="<b>Ann"))
    selection.select("1", "0", 0)
    rows = cells(panel.table)
    assert [row[1] for row in rows] == ["Sign on", "Drive trip 0", "Wait", "Ride trip 1", "Sign off"]
    assert "Hands the coach to driver 1" in rows[1][3]
    assert panel.table.currentIndex().row() == 3
    assert panel.heading.text().startswith("Driver 0 <b>Ann, home A · work 3:25")
    selection.select(driver="3")
    assert "no duty" in panel.heading.text() and cells(panel.table) == []


def test_the_duty_panel_breaks_the_cost_down_and_names_pins_and_breaks(shown, selection):
    panel = shown(DutyPanel(selection), relay_day())
    selection.select(driver="0")
    assert panel.costs.lines == [
        ("Cost", "956.00"),
        ("Driver for the day", "900.00"),
        ("25 min overtime at 1.80", "45.00"),
        ("1 leg ridden", "10.00"),
        ("1 change mid-trip", "1.00"),
    ]
    panel.set_pins([Pin("0", (DutyLeg("1", 0, Role.RIDE),)), Pin("1", (DutyLeg("0", 1),), whole=True)])
    assert [row[1] for row in cells(panel.table) if row[3].startswith("Pinned.")] == ["Ride trip 1"]
    assert panel.heading.text().endswith("partly pinned")
    selection.select(driver="1")
    assert cells(panel.table)[0][3] == "The whole duty is pinned: Solve keeps it."
    selection.select(trip="0")
    assert not panel.costs.isVisible()
    panel.set_result(held_day())
    selection.select(driver="0")
    meal = next(row for row in cells(panel.table) if row[1] == "Meal")
    assert meal[3] == "60 min, after 3:20 at the wheel. Also counts as the break."


def test_the_duty_panel_gives_a_trips_crews(shown, selection):
    panel = shown(DutyPanel(selection), relay_day())
    selection.select(trip="1")
    assert cells(panel.table) == [["06:45 – 08:25", "Driver 2", "B → A", "Driver 0 Ann rides."]]
    selection.select(trip="new")
    assert panel.heading.text() == "Trip new is not in this plan."


def test_with_nothing_selected_it_lists_uncovered_legs_and_violations(shown, selection):
    panel = shown(DutyPanel(selection), relay_day())
    assert [row[3] for row in cells(panel.table)] == ["No driver can be in D by 23:20."]
    selection.select(driver="1")
    panel.set_result(illegal_day())
    panel.back.click()
    assert "the limit is 1:00" in cells(panel.table)[0][3]


def test_the_list_of_uncovered_legs_stays_while_one_goes_down_it(shown, selection, qtbot):
    table = shown(DutyPanel(selection), big_day(trips=3, uncovered=2)).table
    before = cells(table)
    click(qtbot, table, 0)
    qtbot.keyClick(table, Qt.Key.Key_Down)
    assert (selection.trip, selection.leg) == ("1", 0)
    assert cells(table) == before


def test_a_cost_is_never_cut_in_half(shown):
    label, seen = shown(TotalsPanel(), relay_day()).breakdown, []
    for width in range(900, 0, -10):
        label.resize(width, 20)
        seen.append(label.shown)
    assert (seen[0], seen[-1]) == (label.text(), "") and not any("…" in text for text in seen)
    assert "drivers 2,700 + overnights 960 + other 56" in seen
    label.setText("cost 1,466.40")
    label.resize(label.fontMetrics().horizontalAdvance("cost 1,466.4"), 20)
    assert label.shown == "cost…"

"""The editors, worked as a spreadsheet is."""

import random
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QComboBox, QSpinBox

from relay_planner.values.faults import Place, Table
from relay_planner.values.records import Stop, TravelTime
from tests.support import problem, trip
from tests.ui.user import THERE_AND_BACK, shown

SHIFT = Qt.KeyboardModifier.ShiftModifier
DAY = problem(["A 600, B 700", "B 300, C 350 360, A 400", "A 450, C 500"], "AAB")


def ids(grid):
    return [row[0] for row in shown(grid, 1)[:-1]]


def test_tab_and_enter_fill_rows_and_city_names_complete(typist):
    typist.type(THERE_AND_BACK)
    assert typist.problem.trips == (
        trip(101, "Curitiba 330, Londrina 570"),
        trip(102, "Londrina 600, Curitiba 840"),
    )
    assert [city.name for city in typist.problem.cities] == ["Curitiba", "Londrina"]
    assert typist.problems() == []


def test_escape_drops_what_was_being_typed(user):
    user.load(DAY)
    user.type("oops")
    user.press("Esc")
    assert user.problem == DAY


def test_a_bad_cell_keeps_its_text_and_a_click_on_its_problem_goes_there(user):
    user.load(DAY)
    grid = user.editors.trips.grid
    user.click_cell(grid, 2, 2)
    user.type("<b>noon\n")
    [line] = user.problems()
    assert line.startswith("Trip “2”, stop 1 (A): “<b>noon” is not a time")
    tip = grid.model().index(2, 2).data(Qt.ItemDataRole.ToolTipRole)
    assert "“<b>noon”" in QTextDocumentFragment.fromHtml(tip).toPlainText()

    user.editors.trips.filter.setText("nothing matches")
    user.press("Ctrl+4")
    user.click_cell(user.workspace.problems.list, 0, 1)
    assert grid.hasFocus()
    user.type("7:30\n")
    assert user.problem == DAY
    assert user.problems() == []


def test_a_problem_at_a_stop_on_the_way_leads_to_the_table_of_stops(user):
    user.load(problem(["A 600, B 700", "B 300, C 250 360, A 400"], "A"))
    user.click_cell(user.workspace.problems.list, 0, 0)
    user.type("550\n")
    assert user.problem.trips[1].stops[1] == Stop("C", 350, 360)


def test_a_near_miss_is_a_problem_until_it_is_accepted_as_a_city(typist):
    typist.paste("1\tSanta Maria\t5:00\tBage\t6:00\n")
    typist.click_cell(typist.editors.trips.grid, 1, 0)
    typist.paste("2\tSanta Marta\t7:00\tBage\t8:00\n")
    assert "did you mean “Santa Maria”?" in typist.problems()[0]
    typist.click(typist.workspace.problems.add_cities)
    assert typist.problems() == []
    assert len(typist.problem.cities) == 3


def test_an_estimate_is_marked_and_follows_the_travel_time(user):
    user.load(replace(problem(["A 300, B"], "A"), travel_times=(TravelTime("A", "B", 60),)))
    assert shown(user.editors.trips.grid)[0][4] == "~06:00"
    user.press("Ctrl+3")
    user.click_cell(user.editors.cities.travel_times, 0, 2)
    user.type("2:30\n")
    assert shown(user.editors.trips.grid)[0][4] == "~07:30"


def test_a_range_from_excel_is_one_undo_step_and_loses_its_titles(typist):
    typist.paste(
        "Trip\tFrom\tDeparts\tTo\tArrives\r\n"
        "007\tSão Paulo\t05:30:00\tB\t7:00\r\n8\tB\t9:00\tsao paulo\t11:00\r\n"
    )
    assert shown(typist.editors.trips.grid, 5)[:-1] == [
        ["007", "São Paulo", "05:30", "B", "07:00"],
        ["8", "B", "09:00", "São Paulo", "11:00"],
    ]
    typist.press("Ctrl+Z")
    assert (typist.problem.trips, typist.problem.cities, typist.document.unsaved) == ((), (), False)
    typist.press("Ctrl+Y")
    assert len(typist.problem.trips) == 2


def test_a_copied_range_is_tabbed_text_and_pastes_back_unchanged(user):
    user.load(DAY)
    grid = user.editors.trips.grid
    user.click_cell(grid, 0, 0)
    user.click_cell(grid, 1, 5, SHIFT)
    user.press("Ctrl+C")
    assert QApplication.clipboard().text() == "0\tA\t10:00\tB\t11:40\t\n1\tB\t05:00\tA\t06:40\tC\n"
    user.press("Ctrl+V")
    assert not user.document.unsaved


def test_a_paste_says_what_fell_off_the_edge(user):
    user.load(DAY)
    user.click_cell(user.editors.trips.grid, 0, 8)
    user.paste("mon-wed\t1\t\tno\t\t\t\textra\n")
    assert user.problem.trips[0].days == ("mon", "tue", "wed")
    assert "1 cell beyond the last column" in user.window.statusBar().currentMessage()


def test_ctrl_and_an_arrow_take_the_selection_to_the_edge(user):
    user.load(DAY)
    user.press("Ctrl+A", "Ctrl+Down")
    user.paste("9\tA\n")
    assert ids(user.editors.trips.grid) == ["0", "1", "2", "9"]
    user.press("Ctrl+Shift+Up", "Ctrl+C")
    assert QApplication.clipboard().text() == "0\n1\n2\n9\n"


def test_fill_down_copies_the_top_of_the_selection(user):
    user.load(DAY)
    user.press("Ctrl+2")
    user.click_cell(user.editors.drivers.grid, 1, 1)
    user.press("Shift+Down", "Ctrl+D")
    assert [driver.home for driver in user.problem.drivers] == ["A", "A", "A"]


def test_edits_reach_the_right_record_when_sorted_and_filtered(user):
    user.load(DAY)
    grid = user.editors.trips.grid
    grid.sortByColumn(2, Qt.SortOrder.AscendingOrder)
    assert ids(grid) == ["1", "2", "0"]
    user.press("Ctrl+F")
    user.type("c\n")
    assert ids(grid) == ["1", "2"]
    user.click_cell(grid, 1, 6)
    user.type("Express\n")
    user.click_cell(grid, 0, 0)
    user.press("Ctrl+-")
    assert [(t.id, t.line) for t in user.problem.trips] == [("0", ""), ("2", "Express")]
    assert ids(grid) == ["2"]


def test_rows_are_inserted_duplicated_and_deleted(user):
    user.load(DAY)
    user.press("Ctrl+2")
    grid = user.editors.drivers.grid
    user.click_cell(grid, 2, 0)
    user.press("Ctrl+Shift+D", "Ins")
    assert shown(grid, 2)[2:-1] == [["2", "B"], ["4", ""], ["3", "B"]]
    grid.selectRow(3)
    user.press("Del")
    assert ids(grid) == ["0", "1", "2", "3"]


def test_renaming_a_city_renames_it_everywhere_and_undo_goes_back_there(user):
    user.load(DAY)
    user.press("Ctrl+3")
    user.type("Alegrete\n")
    assert shown(user.editors.trips.grid)[0][1] == shown(user.editors.drivers.grid)[0][1] == "Alegrete"
    assert user.window.commands.undo.text() == "Undo rename city"
    user.press("Ctrl+1", "Ctrl+Z")
    assert user.problem == DAY
    assert user.editors.page is user.editors.cities


def test_one_step_adds_a_return_repeats_or_drivers(user):
    def fill(*numbers):
        def answer(dialog):
            for box, number in zip(dialog.findChildren(QSpinBox), numbers, strict=True):
                box.setValue(number)
            for home in dialog.findChildren(QComboBox):
                home.setCurrentText("b")
            user.qtbot.keyClick(dialog, Qt.Key.Key_Return)

        return answer

    user.load(problem(["A 300, B 400"], "A"))
    user.press("Ctrl+R")
    with user.answering(fill(90, 1), fill(2)):
        user.press("Ctrl+Shift+R")
        user.activate()
        user.press("Ctrl+2", "Ctrl+R")
    assert user.problem.trips[1:] == (trip(1, "B 430, A 530"), trip(2, "B 520, A 620"))
    assert [driver.home for driver in user.problem.drivers] == ["A", "B", "B"]


@pytest.mark.parametrize(
    ("rule", "text", "value"),
    [
        ("regular_minutes", "7:20", 440),
        ("cost_ride", "2,5", 2.5),
        ("max_driving", "9h", 540),
        ("meal_paid", "no", False),
    ],
)
def test_a_rule_is_typed_and_delete_restores_its_default(typist, rule, text, value):
    place = Place(Table.RULES, field=rule)
    typist.editors.reveal(place)
    typist.type(f"{text}\n")
    assert getattr(typist.problem.rules, rule) == value
    typist.press("Up", "Del")
    assert typist.problem.rules == DAY.rules


def test_a_bad_rule_is_listed_under_its_label(typist):
    typist.press("Ctrl+4")
    typist.type("long\n")
    assert typist.problems() == ["Rule “Regular day”: “long” is not a duration; write it like 135 or 2:15"]


def test_the_selection_is_shared_both_ways(user):
    user.load(DAY)
    selection, trips = user.workspace.selection, user.editors.trips
    assert selection.trip is None
    user.click_cell(trips.grid, 2, 1)
    assert selection.trip == "2"
    selection.select("1", "2", 1)
    assert (trips.grid.current_row, user.editors.drivers.grid.current_row) == (1, 2)
    assert ids(trips.stops) == ["B", "C", "A"]
    assert (selection.trip, selection.driver, selection.leg) == ("1", "2", 1)


def test_f6_reaches_the_stops_from_the_keyboard(user):
    user.load(DAY)
    user.press("F6")
    assert user.editors.trips.stops.hasFocus()


@pytest.mark.parametrize("seed", range(2))
def test_undo_restores_the_start_after_random_work(user, seed):
    """pytest-qt also fails this on any exception in a slot."""
    user.load(DAY)
    dice = random.Random(seed)
    keys = "Up Down Left Right Tab Return Shift+Down Shift+Right Del Ins Ctrl+- Ctrl+Shift+D Ctrl+D Ctrl+A F6"
    keys += " Ctrl+C Ctrl+X Ctrl+V Ctrl+Z Ctrl+Y Ctrl+1 Ctrl+1 Ctrl+2 Ctrl+3 Ctrl+4"
    for _ in range(200):
        roll, grid = dice.random(), dice.choice(user.editors.pages[:3]).grid
        if roll < 0.7:
            user.press(dice.choice(keys.split()))
        elif roll < 0.92:
            user.type(dice.choice(["A", "Zed", "530", "B; C", "-1", "no"]) + dice.choice(["\t", "\n", ""]))
        elif roll < 0.96:
            grid.sortByColumn(dice.randrange(-1, 4), dice.choice(list(Qt.SortOrder)))
        else:
            grid.rows.set_filter(dice.choice(["", "a", "zed"]))
        if dice.random() < 0.2:
            QApplication.processEvents()
    assert user.document.undo_stack.count() > 0
    user.document.typing_must_end.emit()
    user.document.undo_stack.setIndex(0)
    assert user.problem == DAY

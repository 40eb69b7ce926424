"""What the views say and draw in each language."""

import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from relay_planner.language import choose_language
from relay_planner.storage.presets import find_preset
from relay_planner.ui.charts.picture import write_picture
from relay_planner.values.plan import Pin
from relay_planner.view_models.gantt_rows import GanttRows
from relay_planner.view_models.gantt_tips import describe_segment
from tests.support import plan, problem
from tests.ui.charts.plans import relay_day, result_of


def split_day():
    """A break in two parts, in B and D, and then a meal that is a break too."""
    day = problem(["A 60, B 160 180, C 200 203, D 300 310, E 400 410, F 450 510, G 600"], "A")
    return result_of(find_preset("brazil", print).apply(day), plan("0.0 0.1 0.2 0.3 0.4 0.5"))


def drawn(result, folder):
    write_picture(result, folder / "chart.svg")
    return [text.text for text in ElementTree.parse(folder / "chart.svg").findall(".//{*}text")]


@pytest.mark.parametrize(
    ("code", "legend", "marks"),
    [
        ("en", ["B1", "Part of a split break", "BM", "Break and meal"], ["B1", "B2", "BM"]),
        ("pt_BR", ["D1", "Fração de descanso", "DR", "Descanso e refeição"], ["D1", "D2", "DR"]),
    ],
)
def test_pauses_are_marked_and_explained_with_the_languages_letters(qapp, tmp_path, code, legend, marks):
    choose_language(code)
    texts = drawn(split_day(), tmp_path)
    assert [text for text in texts if text in legend + marks] == legend + marks


def test_a_part_of_a_break_says_which_it_is():
    rows = GanttRows(split_day())
    tips = {s.start: describe_segment(rows, rows.rows[0], s) for s in rows.rows[0].segments}
    assert "part 1 of 2" in tips[160] and "part 2 of 2" in tips[300] and "break" not in tips[200]


def test_a_picture_explains_its_pins(qapp, tmp_path):
    result = relay_day()
    assert "Pinned" not in drawn(result, tmp_path)
    pins = (Pin("2", result.plan.duties[-1].legs, whole=True),)
    assert "Pinned" in drawn(replace(result, problem=replace(result.problem, pins=pins)), tmp_path)


def test_the_chart_is_in_portuguese(qapp, tmp_path, portuguese):
    texts = set(drawn(relay_day(), tmp_path))
    assert {"Sem motorista", "Viagem 2", "para 1", "de 0", "na base", "Revezamento"} <= texts


def test_each_view_has_its_own_keys(user):
    user.load(relay_day().problem, relay_day())
    for index, key in reversed(list(enumerate(["Ctrl+5", "Ctrl+6", "Ctrl+7", "Ctrl+8"]))):
        user.press(key)
        assert user.workspace.views.currentIndex() == index


def test_views_with_no_plan_import_no_slow_library():
    code = """
import sys
from PySide6.QtWidgets import QApplication
from relay_planner.ui.charts.views import PlanViews
from relay_planner.ui.selection import Selection
app = QApplication([])
views = PlanViews(Selection())
views.show()
app.processEvents()
print(sorted({"pyqtgraph", "numpy", "pandas", "scipy", "openpyxl"} & sys.modules.keys()))
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_the_charts_keys_are_not_translated(portuguese, user):
    user.load(relay_day().problem, relay_day())
    user.press("Ctrl+5", "End")
    assert user.workspace.selection.driver == "1"
    user.press("Home")
    assert user.workspace.selection.trip == "2"

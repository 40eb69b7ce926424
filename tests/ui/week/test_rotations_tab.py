import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from relay_planner.planning.scenarios.scenario import working_week
from relay_planner.storage.project import project_from_json, project_to_json
from tests.planning.test_rotations import LINE
from tests.ui.user import SOLVE_MS, shown
from tests.ui.week.rosterer import LEFT, MONDAY, PLANS


@pytest.fixture
def tool(she):
    she.load(LINE)
    with she.typing("\n"):
        she.press("Ctrl+Shift+T")
    she.qtbot.waitUntil(lambda: not she.window.rotations.job.running, timeout=SOLVE_MS)
    assert she.document.rotations, she.notice
    return she.window.rotations


def hover(she, view, giver, duty, taker):
    """Drags a duty over another row, and waits for the verdict."""
    chart, port, surface = view.canvas.drawing, view.canvas.port, view.canvas.viewport()
    start = chart.bar(port, giver, duty.start, duty.end).center().toPoint()
    end = QPoint(start.x(), int(chart.strip(port, taker).center().y()))
    QTest.mousePress(surface, LEFT, pos=start)
    QTest.mouseMove(surface, end)
    she.qtbot.waitUntil(lambda: "rule" in view.note.text(), timeout=SOLVE_MS)
    return lambda: QTest.mouseRelease(surface, LEFT, pos=end)


def test_from_the_head_count_to_two_rosters_that_are_both_kept(she, tool):
    assert shown(tool.view.table)[0][:6] == ["5", "5", "1", "6", "0", "6"] and tool.hire.text() == "Hire 6"
    tool.hire.trigger()
    assert len(she.problem.drivers) == 6 and not tool.hire.isEnabled() and tool.stale_strip.isHidden()
    for start in ("2027-01-04", "2027-01-11"):
        with she.typing(f"{start}\t", "\n"):
            she.press("Ctrl+Shift+W")
        she.wait_for_roster()
        roster = she.document.roster
        assert roster.report.legal and not roster.report.uncovered and roster.fits(she.problem)
    assert she.problem.date == MONDAY + dt.timedelta(7) and any(d.earlier for d in she.problem.drivers)
    week = working_week(she.problem, she.document.rotations.pattern, she.document.rotations)
    project = replace(she.window.projects.state().project, scenarios=(week,))
    again = project_from_json(project_to_json(project), "", pytest.fail)
    assert (again.roster, again.earlier_rosters) == (project.roster, project.earlier_rosters)
    assert (
        again.roster.outcome.status
        == again.scenarios[0].outcome.status
        == again.rotations.status
        == "optimal"
    )
    assert again.unused.keys == ()
    she.week.reopen(*she.document.earlier_rosters)
    assert (she.document.roster.start, len(she.document.earlier_rosters)) == (MONDAY, 1)
    she.press("Ctrl+Z", "Ctrl+Z")
    assert (she.document.roster.start, she.document.earlier_rosters, she.problem.date) == (MONDAY, (), None)


def test_a_tour_is_dragged_to_another_week_and_an_edit_outdates_the_rotations(she, tool):
    view, before = tool.view.chart, she.document.rotations
    drop = hover(she, view, "A 1", view.rows.own(view.rows.rows[0])[1], "A 3")
    verdict = view.note.text()
    drop()
    after = she.document.rotations
    assert after.rotations != before.rotations and after.report.legal == (verdict == "This breaks no rule.")
    she.press("Ctrl+Z")
    assert she.document.rotations is before
    she.document.edit("", LINE.with_rules({"min_rest": 700}))
    she.qtbot.waitUntil(tool.stale_strip.isVisible)


def test_a_duty_dragged_on_the_rosters_chart_is_checked_on_the_way(she):
    view = she.week.view
    view.as_chart.setChecked(True)
    drop = hover(she, view.chart, "2", view.chart.rows.own(view.chart.rows.rows[2])[0], "1")
    assert view.chart.note.text().startswith("Breaks a rule: Driver") and she.plans == PLANS
    drop()
    assert not she.document.roster.report.legal
    she.press("Ctrl+Z")
    view.as_chart.setChecked(False)
    assert she.plans == PLANS


def test_holidays_and_the_time_zone_are_set_in_a_dialog(she):
    def answer(dialog):
        for box, value in ((dialog.country, "BR"), (dialog.region, "SC"), (dialog.zone, "America/Sao_Paulo")):
            box.setCurrentIndex(box.findData(value))
        QTest.keyClicks(dialog.dates, "soon")
        dialog.accept()
        assert dialog.isVisible() and "soon" in dialog.remark.text()
        dialog.dates.clear()
        dialog.accept()

    with she.answering(answer):
        she.week.calendar.trigger()
    assert (she.problem.holidays.place, she.problem.time_zone) == ("BR-SC", "America/Sao_Paulo")

"""Sizing the crew from the window."""

import pytest

from tests.support import problem
from tests.ui.charts.plans import segments
from tests.ui.importing.importer import tick
from tests.ui.user import SOLVE_MS

NOBODY = problem(["A 300, B 400", "B 450, A 550", "A 310, B 410"], "")


def test_the_offer_fills_in_the_ticked_cities_with_their_plan_as_one_undo_step(user):
    def only_a(dialog):
        tick(dialog.homes, "B  ")
        user.click(dialog.go)

    user.load(NOBODY)
    offer, stale = user.workspace.crew_offer, []
    user.window.day_solver.progressed.connect(lambda: stale.append(user.document.out_of_date))
    with user.qtbot.waitSignal(user.window.day_solver.finished, timeout=SOLVE_MS), user.answering(only_a):
        user.click(offer.button)
    assert [driver.home for driver in user.problem.drivers] == ["A", "A"]
    assert segments(user.workspace.chart) and not user.document.result.report.uncovered
    assert offer.isHidden() and not any(stale)
    user.press("Ctrl+Z")
    assert (user.problem, user.document.result, offer.isVisible()) == (NOBODY, None, True)


@pytest.mark.parametrize("drivers", ["", "A"])
def test_solve_with_no_drivers_and_the_plan_menu_ask_for_at_least_one_city(user, drivers):
    def untick_all(dialog):
        user.click(dialog.homes.none)
        assert not dialog.go.isEnabled()
        dialog.reject()

    user.load(problem(["A 300, B 400"], drivers))
    controls = user.window.controls
    with user.answering(untick_all):
        (controls.size_crew if drivers else controls.solve).trigger()
    assert not user.window.day_solver.running


def test_legs_too_long_for_anyone_stay_uncovered_without_hiding_the_drivers(user):
    user.load(problem(["A 300, B 400", *["A 300, C 1200"] * 30], ""))
    with (
        user.qtbot.waitSignal(user.window.day_solver.finished, timeout=SOLVE_MS),
        user.answering(lambda dialog: user.click(dialog.go)),
    ):
        user.press("F5")
    frame = user.workspace.chart.frame
    assert len(user.document.result.report.uncovered) == 30
    assert {frame.rows.rows[index].driver_id for index in frame.visible} == {None, "1"}


def test_a_long_list_of_head_counts_is_cut_between_cities(user):
    user.workspace.notify(f"Added 80 drivers: {', '.join(['4 in Foz do Iguaçu'] * 20)}.")
    assert user.workspace.notices.label.text().endswith(", 4 in Foz do Iguaçu … More under Progress.")

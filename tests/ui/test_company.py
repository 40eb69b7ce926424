"""A company's tables, its places on the map, and its duties in the views and on paper."""

from dataclasses import replace

import pytest

from relay_planner import ContractTerm, Result, StoppingPlace, Transfer, check
from relay_planner.planning.bases import BaseChoice
from relay_planner.ui.advice import bases
from relay_planner.ui.handouts.duty_cards import duty_cards
from relay_planner.ui.handouts.relay_sheets import relay_sheets
from relay_planner.values.plan import Plan
from relay_planner.values.records import City
from tests.solver.company_days import company_day
from tests.solver.in_process import run
from tests.support import plan, problem, with_trips
from tests.ui.user import shown

DAY = problem(["A 300, B 400"], "A")


def checked(day, duties):
    return Result(problem=day, plan=duties, report=check(day, duties))


def test_a_contract_is_typed_by_its_rules_label_and_renamed_with_its_drivers(user):
    user.load(DAY)
    page = user.editors.drivers
    page.grid.rows.write({(0, 8): "part time"})
    assert "unknown contract “part time”" in user.problems()[0].lower()
    page.contracts.rows.write({(0, 0): "part time", (0, 1): "regular day", (0, 2): "4:00"})
    assert (user.problem.contracts, user.problems()) == (
        (ContractTerm("part time", "regular_minutes", 240),),
        [],
    )
    page.contracts.rows.write({(0, 0): "hourly"})
    assert user.problem.rules_of(user.problem.drivers[0]).regular_minutes == 240
    assert shown(page.contracts)[0] == ["hourly", "Regular day", "240"]


def test_a_mistake_in_a_transfer_leads_to_its_cell(user):
    user.load(replace(DAY, transfers=(Transfer("A", "Nowhere", 5),)))
    user.window.controls.solve.trigger()
    grid = user.editors.cities.transfers
    assert (grid.isVisible(), grid.currentIndex().column()) == (True, 1)


def test_listed_stopping_places_are_offered_and_put_into_the_trips(user):
    cities = City("A", 0, 0), City("B", 0, 1), City("P", 0, 0.5)
    user.load(
        replace(with_trips(DAY, line="L"), cities=cities, stopping_places=(StoppingPlace("L", "P", 10),))
    )
    offer = user.editors.trips.rest_offer
    user.problems()
    assert offer.words.text() == "1 trip does not yet stop at its line's stopping places."
    user.click(offer.button)
    assert [stop.city for stop in user.problem.trips[0].stops] == ["A", "P", "B"]


def test_a_city_is_made_a_base_on_the_map(user):
    user.load(DAY, checked(DAY, plan("0.0")))
    page = user.workspace.views.map
    user.workspace.views.setCurrentWidget(page)
    point = page.canvas.drawing.points(page.canvas.port)["B"]
    page.city_menu(point.toPoint()).actions()[1].trigger()
    assert [city.base for city in user.problem.cities] == [False, True]
    assert "Base" in page.canvas.tip_at(point)
    user.press("Ctrl+Z")
    assert user.problem == DAY


def test_applying_a_found_base_takes_those_above_it_too(user, monkeypatch):
    def best_bases(day, count, *, on_progress, **_):
        result = checked(day, Plan())
        on_progress([BaseChoice(city=city, result=result, more_legs=0, saving=5.0) for city in "BAC"])

    monkeypatch.setattr(bases, "best_bases", best_bases)
    user.load(problem(["A 300, B 400, C 500"], ""))
    user.window.advice.choose_bases.trigger()
    table = user.window.advice.bases.table
    user.qtbot.waitUntil(lambda: len(table.lines) == 3)
    assert shown(table)[1][:2] == ["2. A", "Saves 5.00."]
    table.apply(1)
    assert [city.base for city in user.problem.cities] == [True, True, False]


@pytest.mark.parametrize("seed", range(0, 24, 2))
def test_every_view_and_handout_shows_a_companys_day(user, seed):
    day = company_day(seed)
    result, views = checked(day, run(day)[0].plan), user.workspace.views
    user.load(day, result)
    for duty in result.report.timelines:
        user.workspace.selection.select(driver=duty.driver.id)
        for page in (views.drivers, views.coaches, views.time_distance, views.map):
            views.setCurrentWidget(page)
            page.grab()
    views.setCurrentWidget(views.drivers)
    names = {entry.name for entry in views.drivers.legend.entries}
    assert ("Transfer" in names) == bool(result.report.totals.transfers)
    assert ("Uncovered" in names) == bool(result.report.uncovered)
    user.workspace.panels.setCurrentWidget(user.workspace.connections)
    assert [row[1] for row in shown(user.workspace.connections.table)].count(
        "Transfer"
    ) == result.report.totals.transfers
    on_cards = [
        row.cells[2][0].words for card in duty_cards(result) for table in card.tables for row in table.rows
    ]
    ordered = [
        row.cells[-1][0].words
        for s in relay_sheets(result)
        for t in s.tables
        for row in t.rows
        if row.cells[-1]
    ]
    assert on_cards.count("Transfer") == ordered.count("Transfer") == result.report.totals.transfers

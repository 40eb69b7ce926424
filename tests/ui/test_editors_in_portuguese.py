"""The editors show the language's words and numbers, and read those of either language."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from relay_planner.rules.catalogue import RULES
from relay_planner.ui.editors.rules_model import show_value
from tests.ui.user import shown


@pytest.fixture
def typist(portuguese, start_window):
    user = start_window()
    user.press("Ctrl+N")
    return user


@pytest.mark.parametrize("heading", ["Trip\tFrom\tDeparts\tTo", "viagem\tOrigem\tSAIDA\tDestino"])
def test_a_pasted_heading_is_left_out_in_either_language(typist, heading):
    typist.paste(f"{heading}\n101\tCuritiba\t5h30\tLondrina\n")
    assert [trip.id for trip in typist.problem.trips] == ["101"]
    assert typist.document.undo_stack.undoText() == "colar"


def test_days_numbers_and_ticks_are_shown_as_they_are_read(typist):
    rows = ["seg-qua", "sat sun", "nunca", "todos os dias"]
    typist.paste("".join(f"{n}\tA\t5:00\tB\t6:00\t\t\t\t{days}\n" for n, days in enumerate(rows)))
    assert [trip.days for trip in typist.problem.trips] == [("mon", "tue", "wed"), ("sat", "sun"), (), None]
    assert [row[8] for row in shown(typist.editors.trips.grid)[:4]] == [
        "seg ter qua",
        "sáb dom",
        "nunca",
        "",
    ]

    cities = typist.editors.cities.grid.rows
    cities.write({(0, 1): "-25,429", (0, 2): "-49.271"}, "paste")
    assert shown(typist.editors.cities.grid)[0][:4] == ["A", "-25,429", "-49,271", "sim"]
    tick, role = cities.index(0, 3), Qt.ItemDataRole.CheckStateRole
    assert tick.data(role) is Qt.CheckState.Checked
    cities.setData(tick, Qt.CheckState.Unchecked.value, role)
    assert typist.problem.cities[0] == replace(
        typist.problem.cities[0], lat=-25.429, lon=-49.271, relay=False
    )
    assert (tick.data(), tick.data(role)) == ("não", Qt.CheckState.Unchecked)


def test_every_rule_reads_back_what_it_shows(portuguese):
    cost = RULES["cost_overtime_minute"]
    assert [show_value(cost, value) for value in (1.8, 1.125, 1500.0)] == ["1,8", "1,125", "1500"]
    values = [(cost, 1.125), *((rule, rule.default) for rule in RULES.values())]
    for rule, value in values + [(rule, None) for rule in RULES.values() if rule.optional]:
        assert rule.parse(show_value(rule, value)) == value

"""The checker's verdict, and the words that are made from it, in Portuguese."""

import pytest

from relay_planner import check
from relay_planner.reporting.narrative import Narrator
from relay_planner.reporting.summary import headline
from relay_planner.values.records import Driver
from tests.support import plan, problem

pytestmark = pytest.mark.usefixtures("portuguese")


def test_violations_and_reasons():
    report = check(problem(["A 300, B 400", "C 500, A 600"], "BA"), plan("0.0", "0.0"))
    assert [violation.message for violation in report.violations] == [
        "A viagem 0 que sai de A às 05:00 tem mais de um motorista ao volante: 0, 1.",
        "Motorista 0 está em B e não pode embarcar na viagem 0 que sai de A às 05:00.",
    ]
    assert [item.reason for item in report.uncovered] == [
        "Nenhum motorista consegue estar em C até as 08:20."
    ]
    assert headline(report) == (
        "1 trecho sem motorista · 2 de 2 motoristas · 1 na base · 1 pernoite · 0:00 de hora extra"
        " · custo 2.280,00"
    )


def test_a_drivers_day_keeps_names_as_they_are_typed():
    report = check(problem(["A 300, B 400, C 500"], [Driver("0", "A", "{Ana}"), "B"]), plan("0.0", "0.1"))
    assert [(step.text, *step.notes) for step in Narrator(report).steps(report.timelines[1])] == [
        ("Apresentação em B",),
        ("Dirigir na viagem 0, de B a C", "Assume o ônibus; motorista que sai: 0 {Ana}."),
        ("Encerramento em C", "Pernoite em C, fora da base."),
    ]

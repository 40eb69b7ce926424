from dataclasses import replace

import pytest

from relay_planner.language import ENGLISH, PORTUGUESE, in_language
from relay_planner.planning.scenarios.comparison import compare
from relay_planner.planning.scenarios.names import SAVINGS, sweep_name
from relay_planner.planning.scenarios.savings import savings_study
from relay_planner.planning.scenarios.scenario import Study, free_name, renamed, working_day
from relay_planner.planning.scenarios.solving import with_plan
from relay_planner.planning.scenarios.sweep import parse_values, suggested_values, sweep_study, typed_values
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.storage.scenario_json import scenarios_from_json, scenarios_to_json
from relay_planner.values.plan import Plan
from tests.planning.scenarios.days import MEETING, RELAY, THROUGH, proven


def reopened(study):
    return tuple(scenarios_from_json(scenarios_to_json(study)))


def shown(study):
    comparison = compare(study, study[0].study)
    return comparison.title, [scenario.name for scenario in comparison.scenarios]


def test_the_study_of_savings_made_in_english_is_shown_and_solved_in_portuguese(portuguese):
    with in_language(ENGLISH):
        study = reopened(savings_study(working_day(MEETING, None, proven(MEETING, RELAY))))
    title, names = shown(study)
    assert (title, names[1]) == ("Ganho com revezamento e carona", "Sem caronas")
    neither = compare(study, study[0].study).scenarios[-1]
    for duties in (Plan(), THROUGH):
        study = with_plan(study[:4], replace(neither, result=proven(neither.problem, duties)))[0]
    assert "economizam 958,00 (34,7%)" in compare(study[:4], study[0].study).conclusions[0]


def test_a_sweep_made_in_portuguese_is_shown_in_english_unless_the_user_named_it():
    rule = RULES["cost_overnight"]
    with in_language(PORTUGUESE):
        study = reopened(sweep_study(working_day(MEETING), rule, [0.5, 2], f"{sweep_name(rule)} (2)"))
        assert shown(study) == ("Motoristas × noites na base (2)", ["0,5", "2"])
    assert shown(study) == ("Drivers against nights at home (2)", ["0.5", "2"])
    assert shown(renamed(study, study[0].study, "Sem caronas"))[0] == "Sem caronas"


def test_a_name_is_taken_in_every_language():
    with in_language(PORTUGUESE):
        study = savings_study(working_day(MEETING))
    assert study[0].study != Study(SAVINGS)
    assert free_name(SAVINGS, study) == f"{SAVINGS} (2)"


@pytest.mark.parametrize("written", [ENGLISH, PORTUGUESE])
def test_the_suggested_values_of_every_rule_are_read_back_in_either_language(written):
    for rule in RULES.values():
        values = suggested_values(rule, Rules())
        with in_language(written):
            text = typed_values(values)
            assert parse_values(rule, text) == values
        assert parse_values(rule, text) == values

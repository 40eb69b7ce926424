import re

import pytest

from relay_planner.rules.catalogue import RULES, rule_named
from tests.support import ROOT


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("regular_minutes", "440", 440),
        ("regular_minutes", "440.0", 440),
        ("regular_minutes", "7:20", 440),
        ("regular_minutes", "8h", 480),
        ("max_driving", "", None),
        ("max_driving", "null", None),
        ("weekly_rest", "none", None),
        ("max_weekly_work", "168:00", 10_080),
        ("meal_paid", "Não", False),
        ("meal_paid", "1", True),
        ("cost_overtime_minute", "1,8", 1.8),
        ("cost_overtime_minute", "1.125", 1.125),
        ("road_factor", "1.150", 1.15),
    ],
)
def test_typed_values(name, text, value):
    parsed = RULES[name].parse(text)
    assert (parsed, type(parsed)) == (value, type(value))


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("max_hold", "-1", "must lie between 0 and"),
        ("max_hold", "1.5", "is not a duration"),
        ("max_hold", "", "needs a value"),
        ("min_rest", "none", "needs a value"),
        ("max_hold", "yes", "“yes” is not a duration"),
        ("regular_minutes", "8.00", "can be read two ways"),
        ("cost_driver", "1,200", "can be read two ways"),
        ("cost_driver", "1.200", "can be read two ways"),
        ("cost_driver", "nan", "must lie between"),
        ("speed_kmh", "0", "must lie between"),
        ("meal_paid", "maybe", "is not yes or no"),
    ],
)
def test_a_value_that_does_not_fit_is_refused_with_the_cause(name, text, cause):
    with pytest.raises(ValueError, match=cause):
        RULES[name].parse(text)


def test_a_misspelt_rule_gets_the_closest_name():
    with pytest.raises(ValueError, match="unknown rule “max_hlod”; did you mean “max_hold”"):
        rule_named("max_hlod")


def test_the_docs_list_every_rule_with_its_default():
    page = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| `(\w+)` \| ([^|]+) \|", page, re.MULTILINE)
    assert {name: RULES[name].parse(text) for name, text in listed} == {
        n: r.default for n, r in RULES.items()
    }

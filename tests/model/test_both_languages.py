"""What people type is read in either language, and what is written in one is read back in the other."""

from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from relay_planner.language import ENGLISH, LANGUAGES, PORTUGUESE, in_language
from relay_planner.model.rest_stops import add_rest_stops
from relay_planner.reporting.summary import format_cost
from relay_planner.rules.catalogue import RULES, rule_named
from relay_planner.values.clock import format_duration
from relay_planner.values.dates import format_date, format_leave, format_weekdays, parse_leave, parse_weekdays
from relay_planner.values.faults import fold
from relay_planner.values.records import WEEKDAYS, Leave
from tests.support import problem, trip


@pytest.fixture(params=LANGUAGES)
def either(request):
    with in_language(request.param):
        yield


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("seg-sex", WEEKDAYS[:5]),
        ("De segunda-feira à sexta-feira", WEEKDAYS[:5]),
        ("2ª a 6ª", WEEKDAYS[:5]),
        ("Sáb. e dom.", WEEKDAYS[5:]),
        ("sábados, domingos", WEEKDAYS[5:]),
        ("terça feira; qui", ("tue", "thu")),
        ("sex até seg", ("fri", "sat", "sun", "mon")),
        ("fri to mon", ("fri", "sat", "sun", "mon")),
    ],
)
def test_weekdays(either, text, days):
    assert parse_weekdays(text) == days


@pytest.mark.parametrize("text", ["qu", "feira", "seg a", "7ª", "seg..sex", "seg. a"])
def test_what_is_not_certainly_days_is_refused(either, text):
    with pytest.raises(ValueError, match=text):
        parse_weekdays(text)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("cost_driver", "1.500,00", 1500),
        ("cost_driver", "1,500.25", 1500.25),
        ("cost_driver", "1.000.000", 1_000_000),
        ("cost_driver", "1,5", 1.5),
        ("cost_driver", "0,125", 0.125),
        ("road_factor", "1,150", 1.15),
        ("max_driving", "Sem limite", None),
        ("max_driving", "no limit", None),
        ("meal_paid", "sim", True),
    ],
)
def test_rule_values(either, name, text, value):
    assert RULES[name].parse(text) == value


@pytest.mark.parametrize("text", ["1.500", "1,500", "1.50,0", "1.500.00", "1,5,0"])
def test_a_doubtful_number_is_refused(either, text):
    for name in ("cost_driver", "max_weekly_work"):
        with pytest.raises(ValueError, match=text):
            RULES[name].parse(text)


@pytest.mark.parametrize(
    ("code", "own", "other"), [(ENGLISH, "1.125", "1,125"), (PORTUGUESE, "1,125", "1.125")]
)
def test_three_decimals_need_the_mark_of_the_language(code, own, other):
    with in_language(code):
        assert RULES["cost_driver"].parse(own) == 1.125
        with pytest.raises(ValueError, match=other):
            RULES["cost_driver"].parse(other)


@pytest.mark.parametrize(("writer", "reader"), list(product(LANGUAGES, repeat=2)))
def test_what_is_written_reads_back(writer, reader):
    leave = tuple(Leave(date(2027, month, 4), date(2027, month, 5)) for month in range(1, 13))
    costs = [0, 1.8, 1500, 1234567.89]
    with in_language(writer):
        texts = format_leave(leave), format_weekdays(WEEKDAYS), format_duration(2100)
        amounts = list(map(format_cost, costs))
    with in_language(reader):
        assert parse_leave(texts[0]) == leave
        assert parse_weekdays(texts[1]) == WEEKDAYS
        assert RULES["weekly_rest"].parse(texts[2]) == 2100
        assert list(map(RULES["cost_driver"].parse, amounts)) == costs


def test_portuguese_dates_put_the_day_first(portuguese):
    monday = date(2027, 1, 4)
    assert format_date(monday, year=True) == "seg, 4 jan 2027"
    assert parse_leave("04/01/2027") == (Leave(monday, monday),)
    assert format_leave(parse_leave("de 04/01/2027 até 05/02/2027")) == "4 jan 2027 a 5 fev 2027"


def test_no_two_rules_share_a_label_in_any_language():
    labels = [fold(label) for rule in RULES.values() for label in rule.labels]
    assert len(set(labels)) == len(labels) == len(RULES) * len(LANGUAGES)


@pytest.mark.parametrize("label", ["Longest hold", "retencao maxima"])
def test_a_label_in_place_of_a_key_is_told_its_key(either, label):
    with pytest.raises(ValueError, match="“max_hold”"):
        rule_named(label)


def test_a_rest_stop_named_in_another_language_is_used_again():
    with in_language(PORTUGUESE):
        day = add_rest_stops(problem(["A 300, B 600"], "A", max_continuous_driving=240))
    assert day.cities[-1].name == "Parada de descanso 1/2 A–B"
    later = add_rest_stops(replace(day, trips=(trip(1, "B 700, A 1000"),)))
    assert later.cities == day.cities
    assert later.trips[0].stops[1].city == day.cities[-1].name

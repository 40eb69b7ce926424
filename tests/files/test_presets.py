import json
from dataclasses import replace

import pytest

from relay_planner.checking.checker import check
from relay_planner.language import PORTUGUESE, in_language
from relay_planner.model.presets import nearest_preset
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.violations import Breach
from relay_planner.storage import presets
from relay_planner.storage.presets import all_presets, find_preset, read_preset, save_preset, shipped_presets
from relay_planner.values.faults import InputError
from relay_planner.values.records import Driver, EarlierDuty
from tests.support import plan, problem, with_trips

_MARGINS = {
    "regular_minutes": 480,
    "min_connection": 10,
    "sign_on": 15,
    "sign_off": 10,
    "riding_is_break": False,
    "same_coach_connection": 0,
    "connection_is_work": True,
    "whole_trips": True,
}
#: For Brazil, the EU and the US. `...` is left as it was.
_LAW = {
    "max_overtime": (120, 300, 420),
    "max_driving": (None, 540, 600),
    "max_continuous_driving": (240, 270, None),
    "break_minutes": (30, 45, ...),
    "break_min_part": (5, 15, ...),
    "break_min_last_part": (0, 30, ...),
    "meal_minutes": (60, 45, 0),
    "meal_required_over": (360, 540, ...),
    "meal_paid": (False, True, ...),
    "meal_min_part": (30, 15, ...),
    "short_meal_minutes": (15, 30, 0),
    "short_meal_over": (240, 360, ...),
    "night_from": (1320, 0, 1320),
    "night_until": (300, 240, 300),
    "night_hour": (52.5, 60, 60),
    "max_work_with_night": (None, 600, None),
    "second_is_break": (False, True, False),
    "max_span_two_drivers": (None, 1260, None),
    "min_rest": (660, 660, 480),
    "weekly_rest": (2100, 2700, None),
    "max_weekly_driving": (None, 3360, None),
    "max_weekly_work": (None, 3600, 3600),
    "max_fortnight_driving": (None, 5400, None),
    "max_days_running": (6, None, None),
    "regular_weekly_minutes": (2640, 2400, 2400),
    "weekly_limit_days": (7, 7, 7),
    "weekly_rest_at_home": (True, True, True),
    "max_into_day_off": (0, 0, 0),
    "max_nights_away": (4, 4, 4),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(presets, "own_folder", lambda: tmp_path / "own")
    return tmp_path / "own"


def under(name, day):
    return find_preset(name, pytest.fail).apply(day)


def breaches(report):
    return {violation.rule: violation.message for violation in report.violations}


def test_each_preset_sets_the_values_of_its_law_and_names_its_sources_and_gaps():
    assert [preset.name for preset in shipped_presets()] == ["brazil", "eu", "us"]
    for column, preset in enumerate(shipped_presets()):
        assert preset.rules == _MARGINS | {
            n: row[column] for n, row in _LAW.items() if row[column] is not ...
        }
        assert preset.sources and preset.left_out


@pytest.mark.parametrize(
    ("name", "trip", "message"),
    [
        ("eu", "A 60, B 180 195, C 345 375, D 435", None),
        ("eu", "A 60, B 180 210, C 360 375, D 435", "drives 5:30 without a break; the limit is 4:30"),
        ("brazil", "A 60, B 180 200, C 320 330, D 390", None),
        ("brazil", "A 60, B 180 200, C 320 329, D 389", "drives 5:00 without a break; the limit is 4:00"),
        ("brazil", "A 60, B 180 195, C 315", None),
        ("brazil", "A 60, B 180 195, C 316", "drives 4:01 without a break; the limit is 4:00"),
        ("us", "A 60, B 660", None),
        ("us", "A 60, B 661", "drives 10:01; the limit is 10:00"),
    ],
)
def test_the_boundaries_of_driving(name, trip, message):
    duty = " ".join(f"0.{leg}" for leg in range(trip.count(",")))
    report = check(under(name, problem([trip], "A")), plan(duty))
    assert list(breaches(report).values()) == ([f"Driver 0 {message}."] if message else [])


def test_in_the_eu_a_ride_is_not_a_break():
    day = under("eu", problem(["A 60, B 330 330, C 390 390, D 420"], "AB"))
    assert Breach.MAX_CONTINUOUS_DRIVING in breaches(check(day, plan("0.0 0.1r 0.2", "0.1")))


def test_in_the_eu_the_second_of_two_drivers_takes_his_break_in_the_moving_coach():
    day = with_trips(under("eu", problem(["A 360, B 630 630, C 690 690, D 720"], "AA")), crew=2)
    assert check(day, plan("0.0 0.1s 0.2", "0.0s 0.1 0.2s")).legal


@pytest.mark.parametrize(("departure", "is_legal"), [(675, False), (685, True)])
def test_in_the_eu_a_change_of_coach_is_no_part_of_the_break(departure, is_legal):
    day = under("eu", problem(["A 360, B 630", f"B {departure}, A 720"], "A"))
    assert check(day, plan("0.0 1.0")).legal is is_legal


@pytest.mark.parametrize(
    ("name", "trip", "duties"),
    [
        ("eu", "A 360, B 600 600, C 726", ("0.0 0.1r", "0.1")),
        ("brazil", "A 360, B 460 470, C 570 580, D 590 600, E 690", ("0.0 0.1 0.2 0.3",)),
    ],
    ids=["6 h 31 with no pause", "5 h 55 with pauses of 10 minutes"],
)
def test_a_duty_of_some_hours_needs_the_short_meal(name, trip, duties):
    assert list(breaches(check(under(name, problem([trip], "AB")), plan(*duties)))) == [Breach.SHORT_MEAL]


def test_in_brazil_a_night_from_20_to_7_has_three_hours_of_overtime():
    day = under("brazil", problem(["A 1215, B 1400 1460, C 1650 1680, D 1850"], "A"))
    report = check(day, plan("0.0 0.1 0.2"))
    assert (report.totals.overtime, list(breaches(report))) == (180, [Breach.MAX_OVERTIME])


def test_in_brazil_a_leg_of_241_minutes_stays_uncovered_and_the_reason_says_why():
    (uncovered,) = check(under("brazil", problem(["A 60, B 301"], "A")), plan()).uncovered
    assert uncovered.reason == "It takes 4:01; nobody may drive over 4:00 without a break."


@pytest.mark.parametrize(("rest", "legal"), [(659, False), (660, True)])
def test_in_brazil_the_rest_between_two_duties_is_11_hours(rest, legal):
    ended = 1440 + 360 - 15 - rest
    driver = Driver("0", "A", earlier=(EarlierDuty(1, ended - 200, ended, 100, 200),))
    found = breaches(check(under("brazil", problem(["A 360, B 420"], [driver])), plan("0.0")))
    assert list(found) == ([] if legal else [Breach.MIN_REST])
    assert legal or ("10:59" in found[Breach.MIN_REST] and "11:00" in found[Breach.MIN_REST])


def test_a_preset_leaves_the_other_rules_and_clears_only_its_own_typing_mistakes():
    before = Problem(rules=Rules(max_hold=30), unread={"sign_on": "x", "cost_ride": "y"})
    after = under("EU", before)
    assert (after.rules.max_hold, after.rules.sign_on, after.unread) == (30, 15, {"cost_ride": "y"})


def test_a_saved_preset_is_found_by_title_name_or_file_and_is_preferred_where_it_matches(folder):
    rules = replace(under("brazil", Problem()).rules, cost_driver=700.0, weekly_rest=None)
    assert nearest_preset(all_presets(pytest.fail), rules).name == "brazil"
    saved = save_preset("Viação ../Sul", "Agreement of 2027", rules)
    assert saved.path == folder / "viacao-sul.json"
    assert saved.left_out == shipped_presets()[0].left_out
    for wanted in ("Viação ../Sul", "viacao-sul", str(saved.path)):
        assert under(wanted, Problem()).rules == rules
    assert nearest_preset(all_presets(pytest.fail), rules) == saved
    assert nearest_preset(all_presets(pytest.fail), Rules()) is None


def test_saving_replaces_only_the_preset_of_the_same_title(folder):
    for title, hold in (("A+B", 1), ("A & B", 2), ("a+b", 3)):
        save_preset(title, "", Rules(max_hold=hold))
    assert sorted(preset.rules["max_hold"] for preset in all_presets(pytest.fail)[3:]) == [2, 3]
    for title in ("Brazil", "eu", "?!"):
        with pytest.raises(InputError, match="name"):
            save_preset(title, "", Rules())


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"rules": {"max_hlod": 3}}, "rules: unknown rule “max_hlod”; did you mean “max_hold”"),
        ({"rules": {"sign_on": None}}, "rule sign_on: needs a value"),
        ({"rules": {"sign_on": [1]}}, "rule sign_on: must be a number"),
        ({"rules": {"sign_on": 1}, "sources": "law"}, "sources: must be a list of texts"),
        ({"rules": {}}, "at least one rule"),
        ({"format": "relay-planner/1", "rules": {"sign_on": 1}}, "not a preset"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause_and_does_not_hide_the_others(folder, data, cause):
    folder.mkdir()
    (folder / "bad.json").write_text(json.dumps(data), encoding="utf-8")
    with pytest.raises(InputError, match=f"bad.json: .*{cause}"):
        read_preset(folder / "bad.json", pytest.fail)
    notices = []
    assert len(all_presets(notices.append)) == 3 and cause in notices[0]


def test_every_word_of_a_shipped_preset_is_translated_and_its_rules_are_not():
    with in_language(PORTUGUESE):
        translated = shipped_presets()
    for english, other in zip(shipped_presets(), translated, strict=True):
        assert (english.name, english.rules) == (other.name, other.rules)
        words = ((p.title, p.summary, *p.sources, *p.left_out) for p in (english, other))
        assert all(ours != theirs for ours, theirs in zip(*words, strict=True))


def test_a_title_is_found_in_either_language_unless_the_company_has_taken_it(folder):
    assert find_preset("uniao europeia", pytest.fail).title == "European Union"
    with in_language(PORTUGUESE):
        assert find_preset("European Union", pytest.fail).title == "União Europeia"
        folder.mkdir()
        (folder / "brasil.json").write_text('{"title": "Brasil", "rules": {"sign_on": 5}}')
        assert find_preset("Brasil", pytest.fail).rules == {"sign_on": 5}

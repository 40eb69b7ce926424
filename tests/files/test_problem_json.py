import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relay_planner import InputError, load, save
from relay_planner.model.validation import validate
from relay_planner.storage.problem_json import problem_from_json, problem_to_json
from tests.checking.random_days import legal_day

TEXT = """{
 "format": "relay-planner/1",
 "name": "Weekdays",
 "rules": {"max_hold": 30, "max_driving": 540},
 "cities": [{"name": "Curitiba", "lat": -25.43, "lon": -49.27}, {"name": "Maringá", "relay": false}],
 "travel_times": [{"from": "Curitiba", "to": "Maringá", "minutes": 120}],
 "drivers": [{"id": "007", "home": "Curitiba", "name": "João", "starts_at": "Maringá", "available_from": 0}],
 "trips": [{"id": "101", "line": "North", "vehicle": "NA", "days": ["mon"],
            "stops": [{"city": "Curitiba", "depart": 300}, {"city": "Maringá"}]}]
}"""
PROBLEM = problem_from_json(json.loads(TEXT))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "day.json"


def test_every_key_survives_a_save(path):
    save(PROBLEM, path)
    assert json.loads(path.read_bytes()) == json.loads(TEXT)


def test_random_problems_survive_a_save(path):
    for seed in range(20):
        problem, _ = legal_day(seed)
        save(problem, path)
        assert load(path) == problem


def test_unknown_keys_are_kept_with_a_notice():
    data = json.loads(TEXT.replace('"name": "João"', '"badge": [1, {"a": null}]')) | {"company": "Sul"}
    notices = []
    assert problem_to_json(problem_from_json(data, "day.json", notices.append)) == data
    assert notices == ["day.json: these keys have no effect on the plan: company, badge."]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_that_editors_save(path, caplog, encoding):
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert load(path) == PROBLEM
    assert ("Windows-1252" in caplog.text) == (encoding == "cp1252")


def test_one_stray_byte_does_not_garble_the_other_accents(path):
    path.write_bytes(TEXT.encode().replace("João".encode(), "João".encode("cp1252")))
    assert load(path) == PROBLEM


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"101"', "101"),
        ("300", "300.0"),
        ("300", '"300"'),
        ("540", '"9:00"'),
        ('"format": "relay-planner/1",', ""),
    ],
)
def test_other_spellings_with_one_meaning(path, old, new):
    path.write_text(TEXT.replace(old, new), encoding="utf-8")
    assert load(path) == PROBLEM


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("max_hold", "max_hlod", "rules: unknown rule “max_hlod”; did you mean “max_hold”?"),
        ("540", "-1", "rule max_driving: must lie between 0"),
        ('"rules"', '"rule"', "unknown key “rule”; did you mean “rules”?"),
        (
            '"Maringá"}]}',
            '"Maringá", "arrival": 9}]}',
            "trip “101”, stop 2: unknown key “arrival”; did you mean",
        ),
        ('"home"', '"hmoe"', "driver “007”: “home” is missing; is “hmoe” a misspelling of it?"),
        ("300", '"5:00"', "trip “101”, stop 1, depart: must be whole minutes from midnight"),
        ("300", '"0500"', "not “0500”"),
        ("300", '"5.00"', "not “5.00”"),
        ("300", "300.5", "not “300.5”"),
        ("300", "true", "not true"),
        ("-25.43", "NaN", "city “Curitiba”, lat: must be a number"),
        ('["mon"]', '"mon"', "trip “101”, days: must be a list"),
        ('"home": "Curitiba"', '"home": "Curitba"', "driver “007”: unknown city “Curitba”; did you mean"),
        ("540", '540, "max_hold": 5', "the key “max_hold” stands twice"),
        ("540", "540,", "not valid JSON (no comma may follow the last item)"),
        ("540", "540 // nine hours", "line 4, column 47: not valid JSON (it cannot hold comments)"),
        ("540", "nine", "at “nine},”"),
        ("]\n}", "]", "the file ends too soon"),
        ("João", "\\ud800", "not valid JSON"),
        ("planner/1", "planner/2", "from a newer Relay Planner"),
        ("planner/1", "planner-plan/1", "this is not a problem file"),
        (TEXT, " \n", "the file is empty"),
        (TEXT, "[]", "expected one JSON object"),
        (TEXT, "[" * 100_000, "not valid JSON"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_mistake_names_the_file_the_place_and_the_cause(path, old, new, message):
    path.write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        load(path)
    assert str(refusal.value).startswith(f"{path}: ")
    assert message in str(refusal.value)


def slots(value):
    """Every place in JSON data, as its container and its key."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.just(10**400) | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["id", "city", "x"]), inner),
    max_leaves=3,
)


@settings(derandomize=True, deadline=None, max_examples=400, database=None)
@given(st.integers(0, len(list(slots(json.loads(TEXT)))) - 1), ANY_JSON)
def test_any_value_anywhere_is_refused_or_survives_a_save(index, value):
    data = json.loads(TEXT)
    container, key = list(slots(data))[index]
    container[key] = value
    try:
        problem = problem_from_json(data, "day.json")
        validate(problem, "day.json")
    except InputError as refusal:
        assert str(refusal).startswith("day.json: ")
    else:
        assert problem_from_json(problem_to_json(problem)) == problem

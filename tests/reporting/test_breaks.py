import openpyxl

from relay_planner.checking.checker import check
from relay_planner.exporting.schedule_workbook import write_schedule
from relay_planner.reporting.breaks import rests_of
from relay_planner.solver.result import Result
from relay_planner.storage.presets import find_preset
from relay_planner.ui.handouts.duty_cards import duty_cards
from tests.support import plan, problem


def result_of(day, *duties):
    report = check(day, plan(*duties))
    assert report.legal
    return Result(problem=day, plan=plan(*duties), report=report)


def listed(result):
    rests = rests_of(result.report.timelines[0])
    return [(rest.title, rest.start, rest.end, rest.city, rest.driven) for rest in rests]


def long_day():
    day = problem(["A 60, B 160 180, C 200 203, D 300 310, E 400 410, F 450 510, G 600"], "A")
    return result_of(find_preset("brazil", print).apply(day), "0.0 0.1 0.2 0.3 0.4 0.5")


def test_the_parts_of_a_break_are_listed_only_where_it_needs_them():
    assert listed(long_day()) == [
        ("Break, part 1 of 2", 160, 180, "B", 100),
        ("Break, part 2 of 2", 300, 310, "D", 217),
        ("Meal and break", 450, 510, "F", 130),
    ]


def test_a_ride_that_counts_is_one_rest_with_the_waits_around_it():
    day = problem(
        ["A 0, B 100 105, C 125 130, D 200"], "AB", max_continuous_driving=120, riding_is_break=True
    )
    assert listed(result_of(day, "0.0 0.1r 0.2", "0.1")) == [("Break", 100, 130, "B", 100)]


def test_the_card_opens_with_the_breaks_and_the_meal():
    (card,) = duty_cards(long_day())
    lead = "\n".join(line.words for line in card.lead)
    for words in (
        "Break, part 1 of 2: 02:40–03:00 in B",
        "Meal and break: 07:30–08:30 in F",
        "Unpaid meal 1:00",
    ):
        assert words in lead


def test_the_workbook_lists_them_and_says_that_the_preset_certifies_nothing(tmp_path):
    write_schedule(long_day(), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    rows = [(row[1], row[-1]) for row in book["Breaks"].values if row and row[0] == "0"]
    assert rows == [("Break, part 1 of 2", "B"), ("Break, part 2 of 2", "D"), ("Meal and break", "F")]
    assert any("preset Brazil" in str(row[0]) and "not certified" in row[0] for row in book["Summary"].values)

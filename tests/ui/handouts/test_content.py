from dataclasses import replace

from relay_planner.ui.handouts.duty_cards import duty_cards
from relay_planner.ui.handouts.relay_sheets import relay_sheets
from tests.support import problem
from tests.ui.handouts.days import busy_day, result


def lead(sheet):
    return [text.words for text in sheet.lead]


def rows(sheet, table=0):
    return [
        [" / ".join(text.words for text in cell) for cell in row.cells] for row in sheet.tables[table].rows
    ]


def test_there_is_a_card_for_whoever_works_or_sleeps_away():
    cards = duty_cards(busy_day())
    assert [card.title for card in cards] == [
        "Driver 0 Ana",
        "Driver 1 Bia",
        "Driver 2 Caio",
        "Driver 3 Davi",
    ]
    assert lead(cards[3])[0] == "No duty. Night in C, away from home."


def test_a_card_tells_the_day_from_sign_on_to_the_night():
    card = duty_cards(busy_day())[1]
    assert lead(card)[:3] == ["Sign on at 04:45 in C", "Sign off at 11:40 in C", "Night at home"]
    assert rows(card) == [
        ["04:45", "05:00", "Sign on", "C", ""],
        [
            "05:00",
            "07:40",
            "Drive / Trip 1",
            "C → B / Coach goes on to A",
            "Hands the coach to driver 0 Ana.",
        ],
        ["07:40", "08:50", "Break / 1 h 10", "B", "Change to trip 0."],
        ["08:50", "11:40", "Drive / Trip 0", "B → C", "Takes the coach from driver 0 Ana."],
        ["11:40", "", "Sign off", "C", "Ends at home."],
    ]


def test_a_card_shows_holds_rides_stops_and_a_night_away():
    ana, _, caio, _ = duty_cards(busy_day())
    assert rows(ana)[2][:2] == ["08:00", "11:00"]
    assert "no time to spare" in rows(ana)[2][4] and "leaves 10 min late" in rows(ana)[2][4]
    assert rows(caio)[1][2] == "Ride / Trip 0"
    assert rows(caio)[3][3] == "B → C / via D 11:00"
    assert "Night in C, away from home" in lead(caio)


def test_a_card_says_to_keep_the_coach_over_a_break_and_which_coach_it_is():
    day = problem(["A 0, B 200 240, C 440"], "A", max_continuous_driving=240)
    day = replace(day, trips=(replace(day.trips[0], line="Express", vehicle="4102"),))
    _, first, pause, *_ = rows(duty_cards(result(day, "0.0 0.1"))[0])
    assert first[3].endswith("Line Express / Vehicle 4102")
    assert pause[2:] == ["Break / 40 min", "B", "Stay with this coach."]


def test_a_plan_that_breaks_the_rules_says_so_on_every_handout():
    illegal = result(problem(["A 0, B 100", "A 0, B 100"], "AB"), "0.0", "1.0")
    cards = duty_cards(illegal)
    assert all("breaks the rules" in lead(sheet)[-1] for sheet in (*cards, *relay_sheets(illegal)))
    assert ["cannot board" in " ".join(lead(card)) for card in cards] == [False, True]


def test_a_relay_sheet_follows_each_driver_from_coach_to_coach():
    sheets = {sheet.title: sheet for sheet in relay_sheets(busy_day())}
    assert list(sheets) == ["A", "B", "C"]
    assert lead(sheets["B"]) == ["2 relays · 1 trip starts"]
    held, other, start = rows(sheets["B"])
    assert held == [
        "07:40",
        "08:00 / 10 min late",
        "Trip 1 / C → A",
        "1 Bia / then trip 0, out 08:50",
        "0 Ana / off trip 0, in 08:00",
        "Relay / Hold for 0 Ana.",
    ]
    assert other[5] == "Relay / 2 Caio gets off after riding (then trip 2, out 10:00)."
    assert start[3:5] == ["Starts here", "2 Caio / off trip 0, in 08:00"]


def test_a_relay_sheet_lists_coaches_without_a_driver_and_the_beds_needed():
    sheet = relay_sheets(busy_day())[2]
    assert "1 coach has no driver out." in lead(sheet)
    assert rows(sheet)[-1][1:5] == ["23:20", "Trip 3 / C → A", "Starts here", "No driver"]
    assert rows(sheet, 1) == [["No duty today", "3 Davi", "A"], ["12:00", "2 Caio", "A"]]


def test_a_swap_of_the_wheel_aboard_and_a_tight_change_are_told_apart():
    day = problem(["A 0, B 100, C 200", "C 205, A 300"], "AA")
    _, b, c = relay_sheets(result(day, "0.0 0.1r 1.0", "0.0r 0.1"))
    assert rows(b)[0][3:] == ["0 / stays aboard to ride", "1 / is aboard, riding", "Relay"]
    assert rows(c)[1][5] == "Tight: 0 has 5 min to change."


def test_cards_and_sheets_speak_portuguese(portuguese):
    day = busy_day()
    card = duty_cards(day)[0]
    assert (card.title, lead(card)[0]) == ("Motorista 0 Ana", "Apresentação às 04:45 em A")
    assert rows(card)[1][2] == "Direção / Viagem 0"
    (sheet,) = (sheet for sheet in relay_sheets(day) if sheet.title == "B")
    assert lead(sheet)[0] == "2 revezamentos · 1 viagem começa"
    assert any("Aguardar 0 Ana." in row[-1] for row in rows(sheet))


def test_a_relay_is_tight_on_the_sheet_when_the_checker_says_so():
    """Trip 1 is held 15 minutes at its start, so its taker in B has 20 to change, but 5 by the timetable."""
    day = problem(["A 0, C 115", "C 100, B 200, A 300", "A 95, B 195"], "AA", max_hold=15)
    solved = result(day, "0.0 1.0", "2.0 1.1")
    assert [relay.tight for relay in solved.report.relays] == [True]
    notes = [row[5] for sheet in relay_sheets(solved) if sheet.tables for row in rows(sheet)]
    assert "Relay / Tight: 1 has 20 min to change." in notes

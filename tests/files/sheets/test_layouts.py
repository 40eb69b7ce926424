"""Tables are found wherever they stand, and what is left out or unclear is named by its cell."""

import datetime as dt
from dataclasses import replace

import pytest

from relay_planner import save
from relay_planner.importing.sheets import Area, Layout, Meaning, block_as, open_book, read_book
from relay_planner.values.faults import InputError
from relay_planner.values.records import Driver, TravelTime
from tests import support
from tests.files.sheets.sheet_files import book_of, paste, read_saved, said, trips, workbook

DIRECT = {"1": "Lapa 8:00, Irati 9:30"}
THROUGH = {"1": "Lapa 8:00, Irati 9:30 9:40, Castro 11:00"}
TWO = {"1": "Lapa 8:00, Irati 9:30", "2": "Lapa 10:00, Irati 11:30"}
BOTH_WAYS = {"1": "Lapa 8:00, Irati 9:30", "2": "Irati 10:00, Lapa 11:30"}

# fmt: off
TABLES = [
    ("Hora de Llegada|ORIGEN|destino|Nº viaje|hora de salida\n9:30|Lapa|Irati|1|8:00", DIRECT),
    ("tripId|from_city|to_city|departureTime| arrival_time\n1|Lapa|Irati|8:00|9:30", DIRECT),
    ("Origem|Hora|Destino|Hora\nLapa|8:00|Irati|9:30", DIRECT),
    ("Partida|Chegada|Horário|Duração\nLapa|Irati|8:00|1h30", DIRECT),
    ("De|Para|Saída|Tempo de viagem (min)\nLapa|Irati|8:00|90", DIRECT),
    ("Saída||Chegada|\nCidade|Hora|Cidade|Hora\nLapa|8:00|Irati|9:30", DIRECT),
    ("Origin|Destination||Departs|Arrives\nLapa|Irati||8:00|9:30", DIRECT),
    ("Linha|Sentido|Saída|Chegada\nLapa x Irati|Ida|8:00|9:30\nLapa x Irati|Volta|10:00|11:30", BOTH_WAYS),
    ("Route|Dep|Arr\nJi-Paraná - Irati - PR|8:00|9:30", {"1": "Ji-Paraná 8:00, Irati - PR 9:30"}),
    ("Ruta|Salida\nLapa/PR → Castro/PR via Irati|8:00", {"1": "Lapa/PR 8:00, Irati, Castro/PR"}),
    ("Trip|From|To|Via|Departs\n1|Lapa|Castro|Irati, Piraí|8:00", {"1": "Lapa 8:00, Irati, Piraí, Castro"}),
    ("Trip|From|To|Dep|Arr\n1|Lapa|Irati|8:00|9:30\n1|Irati|Castro|9:40|11:00", THROUGH),
    ("Trip|Leg|From|To|Dep|Arr\n1|2|Irati|Castro|9:40|11:00\n1|1|Lapa|Irati|8:00|9:30", THROUGH),
    ("Trip|Stop|Time\n1|Lapa|8:00\n1|Irati|9:30\n1|Irati|9:40\n1|Castro|11:00", THROUGH),
    ("Trip|Stop|Time\n1|Lapa|8:00\n2|Irati|10:00\n1|Irati|9:30\n2|Lapa|11:30", BOTH_WAYS),
    ("Cidade|Chegada|Saída\nLapa||8:00\nIrati|9:30\nIrati||10:00\nLapa|11:30", BOTH_WAYS),
    ("Trip|City|Arr|Dep\n1\n|Lapa||8:00\n|Irati|9:30\n2\n|Irati||10:00\n|Lapa|11:30", BOTH_WAYS),
    ("Trip|City|Arr|Dep\n7\n|Lapa||8:00\n|Irati|9:30", {"7": DIRECT["1"]}),
    ("Trip|City|Arr|Dep\n1|Lapa||8:00\nTrip|City|Arr|Dep\n|Irati|9:30", DIRECT),
    ("Lapa|Irati (arr.)|Irati (dep.)|Castro\n8:00|9:30|9:40|11:00", THROUGH),
    ("Viagem|Lapa|Irati||Castro\n|Saída|Chegada|Saída|Chegada\n1|8:00|9:30|9:40|11:00", THROUGH),
    ("Trip|Km|Lapa|Irati|Notes\n1|90|8:00|9:30|slow\n2|90|10:00|11:30", TWO),
    ("Lapa|Irati||Irati|Lapa\n8:00|9:30||10:00|11:30", BOTH_WAYS),
    ("Ida\nLapa|Irati\n8:00|9:30\nVolta\nIrati|Lapa\n10:00|11:30", BOTH_WAYS),
    ("Parada|1|2\nLapa|8:00|10:00\nIrati|9:30|11:30", TWO),
    ("Viagem|1|2\nLapa|8:00|10:00\nIrati|9:30|11:30", TWO),
    ("Stop|Km|1|2\nLapa|0|8:00|10:00\nIrati|90|9:30|11:30", TWO),
    ("Stop|Early|Late\nLapa|8:00|10:00\nIrati|9:30|11:30", {"Early": TWO["1"], "Late": TWO["2"]}),
    ("Stop|1\nLapa|8:00\nIrati|9:30\n\nStop|2\nIrati|10:00\nLapa|11:30", BOTH_WAYS),
    ("Lapa|8:00|9:00|9:10\nIrati|9:30|-|-\n\nVolta\nIrati|10:00|-|-\nLapa|11:30|12:00|13:00", BOTH_WAYS),
    ("Stop|1|2\nLapa|8:00|15:00\nIrati|9:00|14:00\nCastro|10:00|13:00",
     {"1": "Lapa 8:00, Irati 9:00, Castro 10:00", "2": "Castro 13:00, Irati 14:00, Lapa 15:00"}),
    ("Cidade|1|\n|Chegada|Saída\nLapa||8:00\nIrati|9:30|9:40\nCastro|11:00", THROUGH),
    ("Trip|From|To|Dep|Arr\n1|Lapa|Irati|8:00|9:30\nX|Lapa|Irati|TBC|TBC\n2|Lapa|Irati|10:00|11:30",
     TWO | {"X": "Lapa, Irati"}),
    ("Empresa:|Sul\nVigência:|01/02/2025\n\nLapa|Irati|Castro\n8:00|9:30|-", DIRECT),
    ("Sul|Verão\nOrigem|Destino|Saída|Chegada\nLapa|Irati|8:00|9:30\nTotal: 1 viagem", DIRECT),
]
UNCLEAR = [
    ("Lapa|Irati|8:00|9:30\nIrati|Lapa|10:00|11:30\nLapa|Castro|12:00|13:30", "cells A1:D3"),
    ("Fahrt|Ort|Ankunft|Abfahrt\n1|Lapa||8:00\n1|Irati|9:30|9:40\n1|Castro|11:00", "cells A1:D4"),
    ("Ort|Ankunft|Abfahrt\nLapa|7:50|8:00\nIrati|9:30|9:40\nCastro|11:00|11:10", "cells A1:C4"),
    ("From|To|Time\nLapa|Irati|1:30", "departures or travel times"),
    ("From|To|Departure|Departure\nLapa|Irati|8:00|9:00", "cell D1: more than one column"),
    ("Route|Departure\nLapa - Irati|8:00\nJi-Paraná-Lapa|9:00", "cell A3: the cities in"),
    ("Trip|From|To|Dep\n1|A|B|8:00\n1|B|C|9:00\n1|C|D|10:00\n1|E|F|11:00", "cell B5: this leg does not"),
    ("From|To|Dep|Days\nLapa|Irati|8:00|school days", "cell D2"),
    ("From|To|Dep\nLapa|#REF!|8:00", "cell B2: the cell holds the error"),
    ("Cidade|Motoristas\nLapa|2,5", "cell B2"),
    ("Driver|Home\n1|Lapa\n1|Irati", "cell A3: the driver “1” is listed twice"),
    ("Distâncias\n|Lapa|Irati\nLapa|0|90\nIrati|90|0", "in minutes?"),
    ("From|To|Duration\nLapa|Irati|1.30", "cell C2"),
    ("Linha|Horários\nLapa - Irati|6:00|8:00\nIrati - Lapa|7:00|9:00", "times has no heading"),
    ("Fruit|Colour\nApple|Red", "no table was recognised"),
]
# fmt: on


@pytest.mark.parametrize(("text", "expected"), TABLES)
def test_a_table_is_read(text, expected):
    assert trips(paste(text)) == expected


@pytest.mark.parametrize(("text", "message"), UNCLEAR)
def test_what_is_unclear_is_a_question(text, message):
    with pytest.raises(InputError) as refusal:
        paste(text).settled()
    assert message in str(refusal.value)


def test_whatever_is_left_out_is_named(tmp_path):
    rows = [["Summer"], ["From", "To", "Departs", "Fare"], ["Lapa", "Irati", "8:00", 12.5], ["* by request"]]
    book = workbook({"Read me": [["Ask Ana"]], "New": rows, "Old": rows, "Fares": [["A", "B"], [10, 20]]})
    book["Old"].sheet_state = "hidden"
    reading = read_saved(book, tmp_path)
    assert len(reading.settled().trips) == 1
    assert {note.where for note in reading.notices if note.text.startswith("left out")} == {
        "sheet “Read me”, cell A1",
        "sheet “New”, cell A1",
        "sheet “New”, cells D2:D4",
        "sheet “New”, cell A4",
        "sheet “Old”, cell A1",
        "sheet “Old”, cells A2:D4",
        "sheet “Fares”, cells A1:B2",
    }


def test_drivers_and_travel_times_stand_beside_and_below_the_trips():
    problem = paste("""
        Origem|Destino|Saída||Matrícula|Motorista|Base|Disponível a partir de
        Lapa|Irati|8:00||007|Ana|LAPA|7h
        Irati|Lapa|12:00||7|Rui|irati

        Origem|Destino|Tempo (h)
        Lapa|Irati|1,5
    """).settled()
    assert problem.drivers == (Driver("007", "Lapa", "Ana", available_from=420), Driver("7", "Irati", "Rui"))
    assert problem.travel_times == (TravelTime("Lapa", "Irati", 90),)
    assert len(problem.trips) == 2


def test_a_head_count_leaves_out_its_total():
    reading = paste("Ciudad|Conductores\nLapa|2\nIrati|1\nTotal|3")
    assert [driver.home for driver in reading.settled().drivers] == ["Lapa", "Lapa", "Irati"]
    assert "cells A4:B4: left out" in said(reading.notices)


def test_a_matrix_of_kilometres_is_not_taken_for_minutes():
    reading = paste("km|Lapa|Irati\nLapa|0|120\nIrati|120|0\n\nmin|Lapa|Irati\nLapa|0|90\nIrati|95|0")
    assert reading.settled().travel_times == (
        TravelTime("Lapa", "Irati", 90),
        TravelTime("Irati", "Lapa", 95),
    )


def test_days_come_from_a_column_a_title_or_the_sheet(tmp_path):
    head, trip = ["De", "Para", "Saída", "Dias"], ["Lapa", "Irati", "8:00"]
    rows = [head, trip, [*trip, "sáb e dom"], [*trip, "Diário"], [*trip, "2ª a 4ª"], ["Domingos"], trip]
    problem = read_saved(workbook({"Segunda a sexta-feira": rows}), tmp_path).settled()
    week = ("mon", "tue", "wed", "thu", "fri")
    assert [trip.days for trip in problem.trips] == [week, ("sat", "sun"), None, week[:3], ("sun",)]


def test_one_date_is_read_of_several():
    text = "Date|From|To|Departs\n01/03/2025|Lapa|Irati|8:00\n02/03/2025|Lapa|Irati|9:00"
    first = paste(text)
    assert trips(first) == {"1": "Lapa 8:00, Irati"}
    assert "cells A3:D3: left out: these trips run on 2025-03-02" in said(first.notices)
    assert trips(paste(text, date=first.dates[1])) == {"1": "Lapa 9:00, Irati"}
    assert "no trips on 2025-03-09" in said(paste(text, date=dt.date(2025, 3, 9)).questions)


def test_spellings_are_one_city_and_a_near_miss_waits_for_the_user():
    text = "From|To|Departs\nCURITIBA|Joinville|8:00\ncuritiba |Joinville|9:00\nCuritiba|Joinvile|10:00"
    reading = paste(text)
    assert [city.name for city in reading.problem.cities] == ["Curitiba", "Joinville", "Joinvile"]
    (suggestion,) = reading.suggestions
    assert suggestion.note.where == "cell B4"
    accepted = paste(text, same_city={suggestion.name: suggestion.like})
    assert [city.name for city in accepted.problem.cities] == ["Curitiba", "Joinville"]


def test_the_open_projects_cities_are_suggested_but_namesakes_in_other_states_are_not():
    text = "From|To|Departs\nCascavel (PR)|SAO JOSE|8:00\nCascavel (CE)|Blumenal|9:00"
    reading = paste(text, known_cities=["São José", "Blumenau"])
    assert [(found.name, found.like) for found in reading.suggestions] == [("Blumenal", "Blumenau")]
    assert reading.problem.trips[0].stops[1].city == "São José"


def test_the_user_can_correct_the_layout_and_the_columns():
    book = book_of("Lapa|Irati|8:00|9:30\nIrati|Lapa|10:00|11:30")
    block = block_as(book, "", Layout.TRIPS, Area(1, 1, 2, 4))
    assert "needs a column for the origin" in said(read_book(book, [block]).questions)
    meanings = dict(enumerate((Meaning.ORIGIN, Meaning.DESTINATION, Meaning.DEPART, Meaning.ARRIVE), 1))
    assert trips(read_book(book, [replace(block, meanings=meanings)])) == BOTH_WAYS


@pytest.mark.parametrize("layout", Layout)
def test_any_layout_can_be_tried_on_any_table(layout):
    for text, _ in TABLES + UNCLEAR:
        book = book_of(text)
        reading = read_book(book, [block_as(book, "", layout)])
        assert reading.notices or reading.questions


def test_trips_that_are_not_recognised_are_a_question_even_where_the_drivers_are(tmp_path):
    trips = [["Viagem", "Saída"], [1, "8:00"], [2, "9:00"], [3, "10:00"]]
    reading = read_saved(workbook({"A": trips, "B": [["Cidade", "Quantidade"], ["Lapa", 2]]}), tmp_path)
    assert "sheet “A”, cells A1:B4: no table was recognised" in said(reading.questions)


def test_ids_under_an_unknown_heading_are_not_a_stop():
    assert trips(paste("Zug|101|102\nNummer|501|502\nLapa|8.05|10.05\nIrati|9.35|11.35")) == {
        "101": "Lapa 8:05, Irati 9:35",
        "102": "Lapa 10:05, Irati 11:35",
    }


def test_days_may_be_marked_in_a_column_each():
    problem = paste("De|Para|Saída|Sex|Sáb|Dom\nLapa|Irati|8:00|x|-\nLapa|Irati|9:00||X|x").settled()
    assert [trip.days for trip in problem.trips] == [("fri",), ("sat", "sun")]


def test_a_time_with_a_footnote_mark_is_kept_as_a_fault():
    problem = paste(
        "Trip|Lapa|Irati|Castro\nA|8:00|9:00*|10:00\nB|8:30a|9:30a|10:30a\nC|9:00|-|11:00"
    ).settled()
    assert [trip.stops[1].unread.get("arrive") for trip in problem.trips] == ["9:00*", "9:30a", None]


def test_the_example_in_our_own_workbook_is_no_trip(tmp_path):
    day = support.problem(["Lapa 300, Irati 400"], [Driver("1", "Lapa")])
    save(day, tmp_path / "own.xlsx")
    assert read_book(open_book(tmp_path / "own.xlsx")).settled().trips == day.trips

"""The kinds of file that companies publish: a small likeness of each, and a real one if present."""

import datetime as dt

from relay_planner.importing.sheets import open_book, read_book
from tests.files.sheets.sheet_files import paste, read_saved, said, trips, workbook
from tests.support import shared


def test_routes_in_one_cell_with_a_head_count_and_a_matrix_of_minutes(tmp_path):
    book = workbook(
        {
            "Viagens": [
                ["Quadro"],
                [],
                ["Viagem", "Linha", "Horário de saída"],
                [0, "Lapa - Piraí", dt.time(8)],
            ],
            "Motoristas": [["Cidade", "Quantidade"], ["PIRAÍ", 2]],
            "Distâncias (min)": [[None, "Lapa", "Piraí"], ["Lapa", 0, 95], ["Piraí", 95, 0]],
        }
    )
    book["Viagens"].merge_cells("A1:C1")
    reading = read_saved(book, tmp_path)
    assert trips(reading) == {"0": "Lapa 8:00, Piraí"}
    assert [driver.home for driver in reading.problem.drivers] == ["Piraí", "Piraí"]
    assert [time.minutes for time in reading.problem.travel_times] == [95]


def test_stops_in_windows_1252_with_the_id_on_the_first_row(tmp_path):
    text = "Viagem;Cidade;Chegada;Saída\r\nT1;Piraí;;23h35\r\n;Lapa;0h06;0h16\r\n;Irati;1h45;\r\n;;;\r\n"
    (tmp_path / "day.csv").write_bytes(text.encode("cp1252"))
    reading = read_book(open_book(tmp_path / "day.csv"))
    assert trips(reading) == {"T1": "Piraí 23:35, Lapa 24:06 24:16, Irati 25:45"}
    assert "Windows-1252" in said(reading.notices)


def test_stops_across_with_a_sheet_for_each_direction(tmp_path):
    out = [["Lapa", "Irati", "Castro"], [dt.time(23), "-", dt.time(0)]]
    book = workbook({"Out": out, "Back": [["Castro", "Lapa"], [dt.time(6), dt.time(7)]]})
    for row in range(3, 1000):
        book["Out"].cell(row, 1).number_format = "h:mm"
    assert trips(read_saved(book, tmp_path)) == {
        "1": "Lapa 23:00, Castro 24:00",
        "2": "Castro 6:00, Lapa 7:00",
    }


def test_stops_down_with_arrival_rows_and_neighbours_in_one_minute():
    reading = paste("""
        Werktags
        LINIE||S1|S1
        NUMMER||10037|10039
        Ost|ab|10.43|
        Mitte|an|10.50|11.50
        Mitte|ab|10.52|11.52
        Markt||10.55|11.55
        West|an|10.55|11.58
    """)
    assert trips(reading) == {
        "10037": "Ost 10:43, Mitte 10:50 10:52, West 10:55",
        "10039": "Mitte 11:52, Markt 11:55, West 11:58",
    }
    assert "cell C7: left out: a stop in the same minute" in said(reading.notices)


def test_decimal_times_side_by_side_with_a_sheet_for_each_date(tmp_path):
    head = [None, "AIR", "MID", "BAY", None, "BAY", "AIR"]
    rows = [[], head, [None, 0, 0.5, 1.15, None, 0.15, 1.25], [None, 23.3, None, 0.4, None, 8.2, 9.05]]
    reading = read_saved(workbook({"24-12-2024": rows, "25-12-2024": rows}), tmp_path)
    assert list(trips(reading).values()) == [
        "AIR 0:00, MID 0:50, BAY 1:15",
        "AIR 23:30, BAY 24:40",
        "BAY 0:15, AIR 1:25",
        "BAY 8:20, AIR 9:05",
    ]
    assert reading.dates == (dt.date(2024, 12, 24), dt.date(2024, 12, 25))


def test_the_real_decimal_times_are_hours_and_minutes():
    path = shared("timetables/sheets/decimal-times.xlsx")
    assert trips(read_book(open_book(path)))["1"] == "STD 0:00, STR 0:50, BETH 1:05, LIV 1:15"

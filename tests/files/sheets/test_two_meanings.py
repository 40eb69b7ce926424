"""A word, mark or date with two meanings takes the one that the rest of the file supports."""

import datetime as dt
import zipfile

import pytest

from relay_planner.importing.sheets import open_book, read_book
from tests.files.sheets.sheet_files import paste, read_saved, said, trips, workbook

ONE_TRIP = [["Origem", "Destino", "Saída", "Chegada"], ["Lapa", "Irati", "06:00", "07:00"]]
WORKING_DAYS = ("mon", "tue", "wed", "thu", "fri")


def cities(reading):
    return [stop.city for stop in reading.settled().trips[0].stops]


@pytest.mark.parametrize(
    "title",
    [
        "Segunda a sexta, exceto feriados",
        "Line 10 - Mon-Fri (except holidays)",
        "Mon-Fri - Line 10 (except on bank holidays)",
        "Dias úteis (exceto feriados nacionais)",
        "Lunes a viernes excepto días festivos",
    ],
)
def test_excepting_holidays_keeps_the_usual_days(title, tmp_path):
    reading = read_saved(workbook({"A": [[title], *ONE_TRIP]}), tmp_path)
    assert reading.settled().trips[0].days == WORKING_DAYS


@pytest.mark.parametrize(
    ("sheets", "days"),
    [
        (["Mar"], None),
        (["Line 10 - Mar"], None),
        (["Mar", "Abr", "Domingos"], None),
        (["Mar", "Lun", "Mié"], ("tue",)),
        (["Martes"], ("tue",)),
    ],
)
def test_mar_is_tuesday_only_among_weekdays(sheets, days, tmp_path):
    reading = read_saved(workbook(dict.fromkeys(sheets, ONE_TRIP)), tmp_path)
    assert reading.settled().trips[0].days == days


@pytest.mark.parametrize(
    ("via", "between"),
    [
        ("Ji-Paraná", ["Ji-Paraná"]),
        ("Ji-Paraná/RO", ["Ji-Paraná/RO"]),
        ("Cacoal-Ji-Paraná", ["Cacoal", "Ji-Paraná"]),
        ("Irati-Lapa", ["Irati", "Lapa"]),
        ("Campinas-São Paulo", ["Campinas", "São Paulo"]),
        ("Posto Beira-Rio", ["Posto Beira-Rio"]),
        ("Itu/SP", ["Itu/SP"]),
        ("Itu-SP", ["Itu-SP"]),
    ],
)
def test_a_hyphen_on_the_way_parts_only_known_places(via, between):
    whole = ["Cuiabá", *between, "Porto Velho"]
    assert cities(paste(f"Origem|Destino|Via|Saída\nCuiabá|Porto Velho|{via}|06:00")) == whole
    assert cities(paste(f"Rota|Saída\nCuiabá - Porto Velho via {via}|06:00")) == whole


def test_the_tables_own_cities_part_a_via():
    reading = paste("Origem|Destino|Via|Saída\nLapa|Irati|Km 9-Km 20|06:00\nKm 9|Km 20||08:00")
    assert cities(reading) == ["Lapa", "Km 9", "Km 20", "Irati"]


@pytest.mark.parametrize(
    ("route", "ends"),
    [
        ("Ubá - MG - Rio de Janeiro - RJ", ["Ubá - MG", "Rio de Janeiro - RJ"]),
        ("ITU/SP/SANTOS/SP", ["ITU/SP", "SANTOS/SP"]),
        ("Rio - SP", ["Rio", "SP"]),
    ],
)
def test_a_short_name_keeps_its_state(route, ends):
    assert cities(paste(f"Rota|Saída\n{route}|06:00")) == ends


@pytest.mark.parametrize(
    ("marks", "relays"),
    [(("x", "-", ""), [True, False, False]), (("sim", "–", ""), [True, False, True])],
)
def test_relay_marks(marks, relays):
    rows = zip(("Lapa", "Irati", "Castro"), marks, strict=True)
    reading = paste("City|Lat|Lon|Relay\n" + "\n".join(f"{city}|-25.5|-50.1|{mark}" for city, mark in rows))
    assert [city.relay for city in reading.settled().cities] == relays
    assert ("no relays" in said(reading.notices)) == ("x" in marks)


@pytest.mark.parametrize(
    ("sheet", "rows"),
    [
        ("Horas de viagem", [["Origem", "Destino", "Tempo (min)"], ["Lapa", "Irati", 135]]),
        ("Horas de viagem", [["Tempo (min)", "Lapa", "Irati"], ["Lapa", 0, 135], ["Irati", 135, 0]]),
        ("Horas de viagem (min)", [["Origem", "Destino", "Tempo"], ["Lapa", "Irati", 135]]),
        ("Horas de viagem", [["Origem", "Destino", "Tempo"], ["Lapa", "Irati", 2.25]]),
        ("Minutos", [["Origem", "Destino", "Tempo (h)"], ["Lapa", "Irati", 2.25]]),
    ],
)
def test_the_nearest_unit_wins(sheet, rows, tmp_path):
    problem = read_saved(workbook({sheet: rows}), tmp_path).settled()
    assert [time.minutes for time in problem.travel_times] == [135]


@pytest.mark.parametrize("order", [(0, 1, 2, 3), (0, 2, 1, 3)])
@pytest.mark.parametrize("day", [4, 5])
def test_one_id_on_two_dates_is_two_trips(order, day):
    def read(head, *rows):
        lines = [f"101|2027-01-0{start + late}|{row}" for start in (4, 5) for late, row in rows]
        text = "\n".join([f"Trip|Date|{head}", *(lines[at] for at in order)])
        return trips(paste(text, date=dt.date(2027, 1, day)))

    legs = "Origin|Destination|Departure|Arrival"
    assert read(legs, (0, "Lapa|Irati|06:00|07:00"), (0, "Irati|Castro|07:10|08:00")) == {
        "101": "Lapa 6:00, Irati 7:00 7:10, Castro 8:00"
    }
    assert read(legs, (0, "Lapa|Irati|22:00|23:50"), (1, "Irati|Castro|00:10|01:00")) == {
        "101": "Lapa 22:00, Irati 23:50 24:10, Castro 25:00"
    }
    assert read("Order|Stop|Time", (0, "1|Lapa|06:00"), (0, "2|Irati|07:00")) == {
        "101": "Lapa 6:00, Irati 7:00"
    }


def test_a_trip_that_passes_its_origin_again_after_midnight_stays_whole():
    legs = ("04|Lapa|Irati|21:00|22:00", "04|Irati|Lapa|22:10|23:50", "05|Lapa|Castro|00:10|01:00")
    text = "\n".join(
        ["Trip|Date|Origin|Destination|Departure|Arrival", *(f"1|2027-01-{leg}" for leg in legs)]
    )
    assert trips(paste(text)) == {"1": "Lapa 21:00, Irati 22:00 22:10, Lapa 23:50 24:10, Castro 25:00"}


def test_one_date_settles_the_order_of_day_and_month_for_the_file(tmp_path):
    def dated(*dates):
        return [["Data", *ONE_TRIP[0]], *([date, *ONE_TRIP[1]] for date in dates)]

    for sheets in (
        {"A": dated("1/12/27", "1/13/27")},
        {"A": dated("1/12/27"), "B": dated("1/13/27")},
        {"01-12-2027": ONE_TRIP, "01-13-2027": ONE_TRIP},
    ):
        assert read_saved(workbook(sheets), tmp_path).dates == (dt.date(2027, 1, 12), dt.date(2027, 1, 13))


def test_a_column_merged_on_every_row_of_an_ods_file_is_one_column(tmp_path):
    def row(texts):
        cells = [f"<t:table-cell><x:p>{text}</x:p></t:table-cell>" for text in texts]
        cells[2] = cells[2].replace(">", ' t:number-columns-spanned="2">', 1) + "<t:covered-table-cell/>"
        return f"<t:table-row>{''.join(cells)}</t:table-row>"

    space = "urn:oasis:names:tc:opendocument:xmlns"
    head = f'<t:table xmlns:t="{space}:table:1.0" xmlns:x="{space}:text:1.0" t:name="A">'
    with zipfile.ZipFile(tmp_path / "day.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "")
        archive.writestr("content.xml", f"{head}{''.join(map(row, ONE_TRIP))}</t:table>")
    book = workbook({"A": [[*texts[:3], None, texts[3]] for texts in ONE_TRIP]})
    for area in ("C1:D1", "C2:D2"):
        book["A"].merge_cells(area)
    for reading in (read_saved(book, tmp_path), read_book(open_book(tmp_path / "day.ods"))):
        assert list(trips(reading).values()) == ["Lapa 6:00, Irati 7:00"]

"""Small spreadsheets through the dialog: awkward cells, and the user's corrections."""

import datetime as dt

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from relay_planner.importing.sheets import Area
from tests.files.feeds.made_feed import calls
from tests.files.sheets.sheet_files import minutes, workbook
from tests.ui.importing.importer import import_cells, import_file

HEAD = ["From", "To", "Departure"]


def departures(user):
    return [trip.stops[0].depart for trip in user.problem.trips]


def saved(book, folder):
    book.save(folder / "day.xlsx")
    return folder / "day.xlsx"


@pytest.mark.parametrize(
    "text",
    [
        "Quadro\n\nViagem;Linha;Saída;Chegada\n1;Lapa - Piraí;23:35;0:50",
        "Viagem;Cidade;Chegada;Saída\nT1;Lapa;;23h35\n;Piraí;0h50;",
        "Lapa;Irati;Piraí\n23:35;-;0:50",
        "NUMMER;;10037\nLapa;ab;23.35\nIrati;an;23.50\nIrati;ab;23.52\nPiraí;an;0.50",
    ],
    ids=["route", "stops", "across", "down"],
)
def test_each_layout_needs_no_correction(user, tmp_path, text):
    (tmp_path / "day.csv").write_text(text, "cp1252")
    import_file(user, tmp_path / "day.csv")
    (trip,) = user.problem.trips
    assert (calls(trip)[0], calls(trip)[-1]) == (("Lapa", None, 1415), ("Piraí", 1490, None))


def test_a_step_back_is_the_next_day_or_a_mistake_whose_note_leads_to_its_cell(user):
    def steps(importer):
        assert importer.notes.startswith("Mistake: cell C5")
        importer.dialog.preview.notes.setCurrentRow(0)
        assert importer.page.cells.selected_area == Area(5, 3, 5, 3)

    import_cells(user, "Trip|City|Time\n1|A|23:56\n1|B|00:02\n2|A|10:00\n2|B|09:55", steps)
    assert calls(user.problem.trips[0]) == [("A", None, 1436), ("B", 1442, None)]
    assert "runs backwards" in user.problems()[0]


def test_long_hours_odd_ids_and_stray_spaces(user, tmp_path):
    starts = {"NA": "61:00:00", "007": "100:15:00", "7": "8:10:00"}
    rows = "".join(f"{id},A, ,{time}\n{id},B, , \n" for id, time in starts.items())
    (tmp_path / "day.csv").write_text("trip,city, arrival_time,departure_time\n" + rows, "utf-8-sig")
    import_file(user, tmp_path / "day.csv")
    assert [trip.id for trip in user.problem.trips] == list(starts)
    assert departures(user) == [3660, 6015, 490]
    assert user.problem.trips[0].stops[1].arrive is None


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
def test_time_cells_of_every_style_round_and_pass_midnight(user, tmp_path, epoch):
    styles, days = ("h:mm", "[h]:mm", "yyyy-mm-dd h:mm"), (0, 23 / 24, 25 / 24, 0.51249999999999996)
    sheets = {name: [HEAD, *(["A", "B", day] for day in days)] for name in ("Time", "Length", "Moment")}
    book = workbook(sheets | {"Text": [HEAD, *(["A", "B", t] for t in ("0:00", "23:00", "25:00", "12:18"))]})
    book.epoch = epoch
    for sheet, style in zip(book, styles, strict=False):
        for cell in sheet["C"]:
            cell.number_format = style
    import_file(user, saved(book, tmp_path))
    assert departures(user) == [0, 1380, 1500, 738] * 4


def test_a_plain_number_holds_up_the_import_until_the_user_says_what_it_is(user):
    def steps(importer):
        assert importer.notes.startswith("To settle: cell C2") and not importer.dialog.go.isEnabled()
        importer.choose(importer.page.numbers, "minutes from midnight")

    import_cells(user, "From|To|Departure\nA|B|530", steps)
    assert departures(user) == [530]


def test_a_plain_number_among_clocks_is_settled_with_a_notice(user):
    notes = import_cells(user, "From|To|Departure\nA|B|7:00\nA|B|8.3\nA|B|9:00")
    assert departures(user) == [420, 510, 540]
    assert "Cell C3: plain numbers" in notes


def test_a_merge_fills_its_own_rows_and_no_more(user, tmp_path):
    book = workbook({"Day": [HEAD, *([None, "B", dt.time(hour)] for hour in range(8, 12))]})
    book["Day"]["A2"] = "A"
    book["Day"].merge_cells("A2:A4")
    assert "Mistake: sheet “Day”, cell A5" in import_file(user, saved(book, tmp_path))
    assert [trip.stops[0].city for trip in user.problem.trips] == ["A", "A", "A", ""]


def test_headings_that_mean_nothing_are_named_by_the_user(user):
    def steps(importer):
        importer.choose(importer.page.read_as, "a row for each trip")
        assert not importer.dialog.go.isEnabled()
        for column, meaning in enumerate(["origin", "destination", "departure", "arrival"]):
            importer.name_column(column, meaning)

    import_cells(user, "Mistä|Mihin|Lähtö|Tulo\nLapa|Irati|8:00|9:30\nIrati|Lapa|10:00|11:30", steps)
    assert (departures(user), minutes(user.problem)) == ([480, 600], 180)


def test_a_meaning_moves_from_the_column_that_had_it(user):
    import_cells(user, "From|To|Departure|Real\nA|B|8:00|8:20", lambda i: i.name_column(3, "departure"))
    assert departures(user) == [500]


def test_a_table_can_be_left_out_and_another_cut_to_the_selected_cells(user, tmp_path):
    def steps(importer):
        page = importer.page
        importer.choose(page.read_as, "left out")
        importer.choose(page.table, "New")
        page.cells.go_to(Area(1, 1, 2, 3))
        importer.click(page.use_selection)

    book = workbook(
        {"Old": [HEAD, ["A", "B", "7:00"]], "New": [HEAD, ["A", "B", "8:00"], ["A", "B", "9:00"]]}
    )
    notes = import_file(user, saved(book, tmp_path), steps)
    assert departures(user) == [480]
    assert "“Old”, cells A1:C2: left out" in notes and "“New”, cells A3:C3: left out" in notes


def test_a_doubt_must_be_confirmed(user, tmp_path):
    def steps(importer):
        assert not importer.dialog.go.isEnabled()
        importer.click(importer.page.confirm)

    book = workbook({"Distances": [[None, "Lapa", "Irati"], ["Lapa", 0, 95], ["Irati", 95, 0]]})
    import_file(user, saved(book, tmp_path), steps)
    assert [time.minutes for time in user.problem.travel_times] == [95]


def test_the_guess_at_the_encoding_can_be_overruled(user, tmp_path):
    (tmp_path / "day.csv").write_text("From;To;Departure\nŁódź;Poznań;8:00", "cp1250")
    import_file(user, tmp_path / "day.csv", lambda i: i.choose(i.page.encoding, "1250"))
    assert [city.name for city in user.problem.cities] == ["Łódź", "Poznań"]


def test_a_near_miss_is_merged_only_while_it_is_ticked(user):
    def steps(importer):
        for spelling in ("Joinville", "Joinvile", "Joinville"):
            importer.merge("Joinvile")
            assert importer.trips[2][1] == spelling

    rows = "Joinville|Curitiba|8:00\nCuritiba|Joinville|9:00\nJoinvile|CURITIBA|10:00"
    import_cells(user, f"From|To|Departure\n{rows}", steps)
    assert [(city.name, round(city.lat)) for city in user.problem.cities] == [
        ("Joinville", -26),
        ("Curitiba", -25),
    ]

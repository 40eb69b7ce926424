"""The readers speak Portuguese, and read the same as in English."""

import datetime as dt

import pytest
from openpyxl import load_workbook

from relay_planner import InputError, load, save
from relay_planner.importing.feed import FeedChoices
from relay_planner.importing.formats import Source, source_of
from relay_planner.importing.sheets import open_book, read_book
from relay_planner.language import ENGLISH, in_language
from tests.files.feeds.made_feed import read, write_feed
from tests.files.sheets.sheet_files import paste, said, trips
from tests.support import ROOT, shared

pytestmark = pytest.mark.usefixtures("portuguese")


@pytest.mark.parametrize(
    ("name", "choices"),
    [
        ("sheets/escala-sul.xlsx", FeedChoices()),
        ("sheets/stops-down.csv", FeedChoices()),
        ("gtfs/spec-sample-feed", FeedChoices(date=dt.date(2007, 6, 5), whole_week=True)),
    ],
)
def test_published_timetables_are_read_alike(name, choices):
    path = shared(f"timetables/{name}")
    with in_language(ENGLISH):
        english = load(path, choices)
    assert load(path, choices) == english and english.trips


def test_notes_name_their_cells_days_and_dates():
    notes = said(
        paste("Sábados\nDe|Para|Saída|Data\nLapa|Irati|8:00|2/1/2027\nLapa|Irati|9:00|9/1/2027").notices
    )
    assert "células A2:D4: tabela lida como uma linha por viagem: “De” como origem" in notes
    assert "estas viagens operam em sáb" in notes
    assert "operam em 9 jan 2027, e só o dia 2 jan 2027 é lido" in notes


@pytest.mark.parametrize(
    ("mark", "time"), [("(minutos)", "530"), ("(horas decimais)", "8,83"), ("(hhmm)", "850")]
)
def test_the_advice_works_when_it_is_followed(mark, time):
    assert f"“{mark}”" in said(paste("De|Para|Saída\nLapa|Irati|530").questions)
    assert trips(paste(f"De|Para|Saída {mark}\nLapa|Irati|{time}")) == {"1": "Lapa 8:50, Irati"}


def test_a_feeds_refusal(tmp_path):
    with pytest.raises(
        InputError, match=r"nenhuma viagem opera em 3 fev 2025 \(segunda-feira\); há viagens de"
    ):
        read(write_feed(tmp_path / "feed"), date=dt.date(2025, 2, 3))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", '{"trips": [] "name": 1}', "linha 1, coluna 14: não é um JSON válido (falta uma vírgula"),
        ("a.json", '{"trips": [{"id": "7", "stops": {}}]}', "viagem “7”, stops: deve ser uma lista"),
        ("a.json", '{"trips": [3]}', "viagem 1: deve ser um objeto, entre { e }, não “3”"),
        ("a.zip", "PK", "o arquivo está danificado, ou não é um zip"),
    ],
)
def test_other_libraries_errors(name, content, message, tmp_path):
    (tmp_path / name).write_text(content, encoding="utf-8")
    with pytest.raises(InputError) as refusal:
        load(tmp_path / name)
    assert message in str(refusal.value)


def test_our_workbook_is_known_by_its_sheets_and_can_be_read_as_anyones(tmp_path):
    problem, path = load(ROOT / "resources" / "samples" / "south-76.json"), tmp_path / "day.xlsx"
    save(problem, path)
    book = load_workbook(path)
    book.custom_doc_props.props.clear()
    book.save(path)
    assert "Viagens" in book.sheetnames and source_of(path) is Source.OWN_WORKBOOK
    # As when it has been saved as .ods.
    again = read_book(open_book(path)).settled()
    assert (again.trips, again.drivers, again.travel_times) == (
        problem.trips,
        problem.drivers,
        problem.travel_times,
    )
    assert set(again.cities) == set(problem.cities)

"""Workbooks in Portuguese, and timetables that pass from one language to the other."""

import json
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from relay_planner import load, save
from relay_planner.importing.formats import Source, source_of
from relay_planner.language import ENGLISH, LANGUAGES, PORTUGUESE, choose_language, in_language, marked, tr
from relay_planner.rules.catalogue import RULES
from relay_planner.storage.timetable_workbook import layout, read_timetable, write_timetable
from relay_planner.storage.timetable_workbook.recognition import has_own_titles, headings_in, is_title, plain
from relay_planner.values.faults import InputError
from tests.files.test_timetable_workbook_round_trip import random_problem
from tests.support import CASES
from tests.ui.handouts.days import busy_day

FOLDER = CASES / "workbooks"
STORED = FOLDER / "format-1-pt.xlsx"
TABLES = layout.SHEETS


@pytest.fixture(scope="module")
def day():
    return load(FOLDER / "format-1-pt.json")


def reread(book, tmp_path, notify=pytest.fail):
    book.save(tmp_path / "edited.xlsx")
    return read_timetable(tmp_path / "edited.xlsx", notify)


def written(case, code, tmp_path):
    with in_language(code):
        save(case, tmp_path / "day.xlsx")
    return load_workbook(tmp_path / "day.xlsx")


@pytest.mark.parametrize("code", LANGUAGES)
@pytest.mark.parametrize("name", ["format-1-pt.xlsx", "format-1-pt-libreoffice.xlsx"])
def test_a_stored_portuguese_workbook_opens_whole(name, code, day):
    """People keep these files for years. Never write them again."""
    choose_language(code)
    assert read_timetable(FOLDER / name, pytest.fail) == day


def test_every_released_portuguese_word_is_still_read(portuguese):
    """If this fails after a rewording, keep the old heading in its column's `aliases_pt`."""
    released = json.loads((FOLDER / "released-words-pt.json").read_text("utf-8"))
    for title, spellings in released["titles"].items():
        assert all(is_title(words, marked(title, "stored")) for words in spellings)
    for table in TABLES:
        known = headings_in(PORTUGUESE, (*table.columns, layout.KEPT))
        for column in (*table.columns, layout.KEPT):
            with in_language(ENGLISH):
                heading = tr(layout.heading_of(column))
            assert all(known.get(plain(words)) is column for words in released["headings"].get(heading, ()))
    assert {name: [RULES[name].label] for name in released["rules"]} == released["rules"]


def test_every_heading_written_in_english_is_a_frozen_one():
    """If this fails after a rewording, put the old words in the column's `aliases`, and the new ones here."""
    released = {
        "trips": "trip, city, arrive, depart, line, vehicle, days, crew, skills needed, other operator, "
        "fare, on holidays, runs between",
        "drivers": "driver, name, home, starts at, available from, available until, days off, leave, "
        "contract, skills",
        "cities": "city, latitude, longitude, relays, base, lodging, overnight price",
        "travel times": "from, to, minutes",
        "transfers": "from, to, minutes, cost",
        "stopping places": "line, place, minutes",
        "contracts": "contract, rule, value",
        "rules": "group, rule, value, unit, default, meaning, key",
    }
    headings = {plain(tr(t.title)): [plain(tr(layout.heading_of(c))) for c in t.columns] for t in TABLES}
    assert {title: ", ".join(words) for title, words in headings.items()} == released


@pytest.mark.parametrize("seed", range(20, 24))
@pytest.mark.parametrize(("writer", "reader"), [(PORTUGUESE, ENGLISH), (ENGLISH, PORTUGUESE)])
def test_any_problem_passes_to_the_other_language(seed, writer, reader, tmp_path):
    case = replace(random_problem(seed), name=("Formato", "Timetable name")[seed % 2])
    with in_language(writer):
        write_timetable(case, tmp_path / "day.xlsx")
    with in_language(reader):
        assert read_timetable(tmp_path / "day.xlsx", lambda notice: None) == case


def test_links_and_lists_follow_the_portuguese_names(day, tmp_path):
    book = written(day, PORTUGUESE, tmp_path)
    links = {cell.hyperlink.location for cell in book["Comece aqui"]["A"] if cell.hyperlink}
    assert links == {f"'{title}'!A1" for title in book.sheetnames[1:]}
    assert set(re.findall(r"'(.*?)'!", book.defined_names["CityNames"].attr_text)) == {"Cidades"}
    assert '"sim,não"' in [check.formula1 for check in book["Cidades"].data_validations.dataValidation]


def test_the_languages_may_be_mixed_and_a_rule_is_known_by_its_label(day, tmp_path):
    book = load_workbook(STORED)
    book["Viagens"]["A2"], book["Viagens"]["C2"], book["Cidades"]["D3"] = "Trip", "Arrive", "yes"
    book["Motoristas"].title = "Drivers"
    book["Regras"].delete_cols(7)
    assert reread(book, tmp_path) == day


@pytest.mark.parametrize(
    ("code", "heading", "title"), [(ENGLISH, "Linha", "Regras"), (PORTUGUESE, "Line", "Rules")]
)
def test_a_users_own_column_or_sheet_in_the_other_language_is_left_out(code, heading, title, day, tmp_path):
    book, notices = written(day, code, tmp_path), []
    book.worksheets[1]["J2"], book.worksheets[1]["J3"] = heading, "mine"
    book.create_sheet(title, 0)["A1"] = "mine"
    assert reread(book, tmp_path, notices.append) == day
    assert [f"J “{heading}”" in notices[0], f"“{title}”: it is not part" in notices[1]] == [True, True]


def test_what_could_be_read_two_ways_does_not_depend_on_who_opens_it(portuguese, tmp_path):
    book = load_workbook(STORED)
    book["Motoristas"]["H3"] = "04/01/2027"
    assert reread(book, tmp_path).drivers[0].unread == {"leave": "04/01/2027"}


def test_a_mistake_is_named_in_portuguese(portuguese, tmp_path):
    book = load_workbook(STORED)
    book["Viagens"]["C2"], book["Cidades"].title = "Chegda", "Cidade"
    with pytest.raises(InputError) as caught:
        reread(book, tmp_path)
    assert list(map(str, caught.value.faults)) == [
        "aba “Viagens”, célula C2: cabeçalho desconhecido “Chegda”; você quis dizer “Chegada (h:mm)”?",
        "aba “Cidade”: aba desconhecida; você quis dizer “Cidades”?",
    ]


def test_a_strangers_sheets_with_the_same_names_go_to_the_general_importer(tmp_path):
    book = load_workbook(STORED)
    del book.custom_doc_props["Relay Planner format"]
    assert has_own_titles(book.sheetnames)
    del book["Comece aqui"], book["Regras"]
    book.create_sheet("Jornadas"), book.create_sheet("Equipes")
    book.save(tmp_path / "theirs.xlsx")
    assert not has_own_titles(book.sheetnames)
    assert source_of(tmp_path / "theirs.xlsx") is Source.SHEETS


def test_a_portuguese_schedule_has_real_numbers_and_is_known_as_a_schedule(tmp_path):
    with in_language(PORTUGUESE):
        result = busy_day()
    book = written(result, PORTUGUESE, tmp_path)
    summary = book["Resumo"]
    (warning, *_) = (cell for cell in summary["A"] if cell.hyperlink)
    assert warning.value == "1 trecho sem motorista: veja a aba Sem motorista."
    assert warning.hyperlink.location == "'Sem motorista'!A1" and "Sem motorista" in book
    (total,) = (cell.offset(column=3) for cell in summary["D"] if cell.value == "Total")
    assert (total.value, total.number_format, total.font.b) == (result.cost, "#,##0.00", True)
    with pytest.raises(InputError, match="this is a schedule workbook"):
        load(tmp_path / "day.xlsx")
    del book.custom_doc_props["Relay Planner format"]
    with pytest.raises(InputError, match="this is a schedule workbook"):
        reread(book, tmp_path)

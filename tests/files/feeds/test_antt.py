"""ANTT's list of departures."""

from datetime import date

import pytest

from relay_planner.importing.antt import is_antt, list_antt, read_antt
from relay_planner.importing.antt import rows as antt_rows
from relay_planner.importing.antt.lines import line_ends
from relay_planner.importing.feed import FeedChoices
from relay_planner.model.validation import validate
from relay_planner.values.faults import InputError
from tests.support import shared

HEADER = (
    "cnpj;razao_social;prefixo;descricao_linha;sentido;horario;"
    "segunda_feira;terca_feira;quarta_feira;quinta_feira;sexta_feira;sabado;domingo;"
    "janeiro;fevereiro;marco;abril;maio;junho;julho;agosto;setembro;outubro;novembro;dezembro"
)
LINE = "CASCAVEL(PR) - RIO DE JANEIRO(RJ)"
JUNE_WEDNESDAY = date(2021, 6, 16)


def row(prefix="01", way="ida", time="08:00", days="x" * 7, months="x" * 12, line=LINE, company=None):
    marks = [mark.strip(".") for mark in days + months]
    return ";".join([company or "11.222/0001-33;VIAÇÃO AZUL", prefix, line, way, time, *marks])


def write(tmp_path, *rows, header=HEADER, encoding="utf-8"):
    path = tmp_path / "horarios.csv"
    path.write_text("\n".join([header, *rows]), encoding=encoding)
    return path


def read(path, **choices):
    notices = []
    problem = read_antt(path, FeedChoices(**{"date": JUNE_WEDNESDAY} | choices), notices.append)
    validate(problem, need_times=False)
    return problem, "\n".join(notices)


def test_ida_and_volta_run_opposite_ways_and_have_no_arrivals(tmp_path):
    problem, notices = read(write(tmp_path, row(), row(way="Volta", time="21:30")))
    assert [[(s.city, s.arrive, s.depart) for s in trip.stops] for trip in problem.trips] == [
        [("Cascavel (PR)", None, 480), ("Rio de Janeiro (RJ)", None, None)],
        [("Rio de Janeiro (RJ)", None, 1290), ("Cascavel (PR)", None, None)],
    ]
    assert [trip.id for trip in problem.trips] == ["01 ida 08:00", "01 volta 21:30"]
    assert "no arrivals" in notices


def test_weekday_and_month_marks_pick_the_trips(tmp_path):
    july = "......x....."
    path = write(tmp_path, row("a", days="..x.x.."), row("b", days="......x"), row("c", months=july))
    assert [(t.line, t.days) for t in read(path)[0].trips] == [("a", ("wed", "fri"))]
    week, _ = read(path, date=date(2021, 6, 26), whole_week=True)
    assert {t.line: t.days for t in week.trips} == {"a": ("wed", "fri"), "b": ("sun",), "c": ("thu", "fri")}
    assert (week.only_on, read(path, date=date(2021, 6, 23))[0].only_on) == (None, date(2021, 6, 23))
    assert {day.month for day in list_antt(path).dates(FeedChoices(routes=("c",)))} == {7}
    assert "no date was chosen" in read(path, date=None)[1]


def test_seat_classes_are_kept_or_merged_on_request(tmp_path):
    path = write(tmp_path, row("00", days="x.x...."), row("31", days="..x...x"), row("41", way="volta"))
    problem, notices = read(path)
    assert len(problem.trips) == 3
    assert "seat classes of one coach: 31 ida 08:00 repeats 00 ida 08:00" in notices
    merged, _ = read(path, merge_duplicates=True)
    assert [(t.line, t.days) for t in merged.trips] == [("00", ("mon", "wed", "sun")), ("41", None)]


def test_a_row_given_twice_gives_two_ids(tmp_path):
    assert [t.id for t in read(write(tmp_path, row(), row()))[0].trips] == [
        "01 ida 08:00",
        "01 ida 08:00 (2)",
    ]


@pytest.mark.parametrize("agency", ["união", "Viacao Uniao", "44555000166", "44.555/0001-66"])
def test_a_company_is_chosen_by_name_or_number_though_accents_are_lost(tmp_path, agency):
    path = write(tmp_path, row(), row(time="09:00", company="44.555/0001-66;VIA\ufffd\ufffdO UNI\ufffdO"))
    assert [trip.id for trip in read(path, agencies=(agency,))[0].trips] == ["01 ida 09:00"]
    with pytest.raises(InputError, match=r"2 companies; .*VIAÇÃO AZUL \(11.222/0001-33\); VIAÇÃO UNI"):
        read(path)


def test_the_newer_files_are_read(tmp_path):
    path = write(tmp_path, row(line='"GO/Goiânia - TO/Palmas"'), encoding="latin-1")
    assert is_antt(path)
    assert [city.name for city in read(path)[0].cities] == ["Goiânia (GO)", "Palmas (TO)"]


def test_a_copy_saved_by_a_spreadsheet_reads_the_same(tmp_path):
    expected, _ = read(write(tmp_path, row(days="..x...x")))
    header = HEADER.replace("razao_social", "Razão Social").replace("terca_feira", "Terça-feira").upper()
    text = f"Horários\n\n{header}\n{row(time='8:00:00', days='..X...X')}\n;;;\n".replace(";", "\t")
    path = tmp_path / "copy.txt"
    path.write_text(text, encoding="utf-16")
    assert is_antt(path)
    assert read(path)[0] == expected


@pytest.mark.parametrize(
    ("description", "ends"),
    [
        ("XIQUE-XIQUE(BA) - SAO MIGUEL D'OESTE(SC)", ("Xique-Xique (BA)", "Sao Miguel d'Oeste (SC)")),
        ("RIO BRANCO (AC)-PUERTO MALDONADO (PER)", ("Rio Branco (AC)", "Puerto Maldonado (PER)")),
        ("FORMOSA(GO) - PLANALTINA (URB)(DF)", ("Formosa (GO)", "Planaltina (Urb) (DF)")),
        ("LAGES(SC) - SANTOS(SP) VIA CURITIBA(PR)", ("Lages (SC)", "Santos (SP)")),
        ("RO/Ji-Paraná - SP/Embu-Guaçu - via Cuiabá", ("Ji-Paraná (RO)", "Embu-Guaçu (SP)")),
        ("LAGES(SC) - CURITIBA(PR) - SANTOS(SP)", None),
        ("LAGES - SANTOS", None),
    ],
)
def test_a_line_names_two_cities(description, ends):
    assert line_ends(description) == ends


def test_each_row_left_out_is_named(tmp_path):
    odd = [
        row(line="CIRCULAR"),
        row(way="ambos"),
        row(time="0.5"),
        row(days="." * 7),
        row(days="?" * 7),
        "1;2",
    ]
    problem, notices = read(write(tmp_path, row(), *odd))
    assert len(problem.trips) == 1
    for case in ("row 3 (“CIRCULAR”)", "row 4 (“ambos”)", "row 5 (“0.5”)", "row 6.", "row 7.", "row 8."):
        assert case in notices


@pytest.mark.parametrize(
    ("header", "rows", "cause"),
    [
        ("cnpj;razao_social;descricao_linha;municipio_origem", [], "open the one named “horários”"),
        (HEADER.replace("domingo", "dom"), [row()], "row 1: the heading “domingo” is missing"),
        (HEADER.replace("junho", "jun"), [row()], "the heading “junho” is missing"),
        (HEADER, [], "lists no departures"),
        (HEADER, [row(time="")], "none of the chosen departures can be read"),
        ("trip,city,depart", [], "not ANTT's list"),
        ("PK\x03\x04\x00", [], "damaged"),
    ],
)
def test_a_wrong_file_is_refused(tmp_path, header, rows, cause):
    with pytest.raises(InputError, match=cause):
        read(write(tmp_path, *rows, header=header))


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_SHEET_BYTES"])
def test_an_oversized_file_is_refused(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(antt_rows, limit, 1)
    with pytest.raises(InputError, match="the most that can be read"):
        read(write(tmp_path, row(), row()))


def test_other_files_are_not_taken_for_it(tmp_path):
    assert not is_antt(write(tmp_path, header="linha;sentido;horario"))
    assert not is_antt(write(tmp_path, header="\x00\x01"))
    assert not is_antt(tmp_path)


def test_progress_can_cancel(tmp_path):
    def cancel(done):
        assert 0 < done < 1
        raise InterruptedError

    with pytest.raises(InterruptedError):
        read_antt(write(tmp_path, *[row()] * 600), FeedChoices(), print, cancel)


def test_the_real_file():
    path = shared("timetables/sheets/antt-horarios.csv")
    assert is_antt(path)
    problem, notices = read(path, agencies=("CATARINENSE",))
    assert len(problem.trips) == 289
    assert "would leave 173 of 289" in notices
    assert len(read(path, agencies=("CATARINENSE",), merge_duplicates=True)[0].trips) == 173

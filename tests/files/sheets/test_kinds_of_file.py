"""Each kind of file is read alike, and a bad one gets one message."""

import io
import zipfile
from pathlib import Path

import pytest

from relay_planner import InputError, load, save
from relay_planner.fileio import limits
from relay_planner.fileio.text_table import TextTable
from relay_planner.importing.formats import Source, open_project, source_of
from relay_planner.importing.sheets import open_book, read_book
from tests.files.sheets.sheet_files import said, trips, workbook
from tests.support import problem

HERE = Path(__file__).parent
ROWS = [["From", "To", "Departs"], ["Lapa", "Irati", "8:00"]]


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def xlsx(more_rows=""):
    stream = io.BytesIO()
    workbook({"Day": ROWS}).save(stream)
    with zipfile.ZipFile(stream) as archive:
        end = b"</sheetData>"
        return zipped({n: archive.read(n).replace(end, more_rows.encode() + end) for n in archive.namelist()})


def ods(repeats=1, manifest=""):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("table", "text"))
    row = f'<table:table-row table:number-rows-repeated="{repeats}">'
    cell = "<table:table-cell><text:p>x</text:p></table:table-cell>"
    content = f"<table:table {spaces}>{row}{cell}</table:table-row></table:table>"
    return zipped({"mimetype": "spreadsheet", "META-INF/manifest.xml": manifest, "content.xml": content})


@pytest.mark.parametrize("name", ["libreoffice.xls", "libreoffice.ods"])
def test_older_and_open_formats_keep_merges_zeros_long_times_dates_and_hidden_sheets(name):
    reading = read_book(open_book(HERE / name))
    assert trips(reading) == {
        "007": "São José 23:00, Lapa 25:00 25:10, Irati 61:00",
        "8": "Irati 0:00, Lapa 12:18",
        "D": "Lapa 0:00, Irati 25:00",
    }
    assert "hidden sheet" in said(reading.notices)
    assert open_book(HERE / name).sheets["Old"][3][1].fault == "the cell holds the error #DIV/0!"


BAD = [
    ("day.csv", lambda: b"", "the file is empty"),
    ("day.csv", lambda: bytes(range(256)) * 4, "is not text"),
    ("day.csv", lambda: b'From,To,Departs\n"Lapa,Irati,8:00\nLapa,Irati,9:00\n', "row 2: a quotation mark"),
    ("day.pdf", lambda: b"%PDF-1.7", "a PDF document"),
    ("day.xls", lambda: b"<html><table>", "a web page"),
    ("day.docx", lambda: zipped({"word/document.xml": ""}), "not an Excel workbook"),
    ("day.xlsx", lambda: xlsx()[:-100], "it is damaged"),
    ("day.xlsx", lambda: xlsx("<row"), "it is damaged"),
    ("day.xls", lambda: (HERE / "libreoffice.xls").read_bytes()[:2000], "it is damaged"),
    ("day.ods", lambda: ods("many"), "it is damaged"),
    ("day.ods", lambda: ods(manifest="<manifest:encryption-data/>"), "locked with a password;"),
    ("day.xlsx", lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "with a password;"),
    ("day.xlsx", lambda: zipped({"xl/workbook.xml": bytes(limits.MAX_SHEET_BYTES + 1)}), "over 100 MB"),
    ("day.xlsx", lambda: xlsx('<row s="1"><c><v>1</v></c></row>' * 200_001), "over 200,000 rows"),
    ("day.xlsx", lambda: xlsx('<row s="1"><c r="XFD3"><v>1</v></c></row>' * 5000), "far to the right"),
    ("day.ods", lambda: ods(1_048_576), "over 200,000 rows"),
]


@pytest.mark.parametrize(("name", "content", "cause"), BAD)
def test_a_bad_file_gets_one_message(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content())
    with pytest.raises(InputError, match=cause) as refusal:
        load(tmp_path / name)
    assert str(refusal.value).startswith(str(tmp_path / name))
    assert len(refusal.value.faults) == 1


def test_a_sheet_formatted_to_its_last_row_and_column_is_read_with_what_stands_far_down(tmp_path):
    def blank(first, last):
        return "".join(f'<row r="{n}"><c r="XFD{n}" s="0"/></row>' for n in range(first, last + 1))

    cells = (f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in ("Irati", "Lapa", "9:00"))
    far = f"<row>{''.join(cells)}</row>"
    (tmp_path / "day.xlsx").write_bytes(xlsx(blank(3, 499_999) + far + blank(500_001, 1_048_576)))
    book = open_book(tmp_path / "day.xlsx")
    assert list(book.sheets["Day"]) == [1, 2, 500_000]
    assert trips(read_book(book)) == {"1": "Lapa 8:00, Irati", "2": "Irati 9:00, Lapa"}


@pytest.mark.parametrize(("limit", "things"), [("MAX_TRIPS", "trips"), ("MAX_ROWS", "rows")])
def test_too_many_trips_or_rows_are_refused(tmp_path, monkeypatch, limit, things):
    monkeypatch.setattr(limits, limit, 5)
    (tmp_path / "day.csv").write_text("From,To,Departs\n" + "Lapa,Irati,8:00\n" * 6)
    with pytest.raises(InputError, match=f"over 5 {things}"):
        load(tmp_path / "day.csv")


def test_progress_rises_to_the_end_and_may_cancel_at_any_point(tmp_path):
    (tmp_path / "day.csv").write_text("From,To,Departs\n" + "Lapa,Irati,8:00\n" * 1200)
    shares = []
    open_project(tmp_path / "day.csv", print, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1 and len(set(shares)) > 5

    def cancel(share):
        raise KeyError(share)

    (tmp_path / "day.xlsx").write_bytes(xlsx())
    for path in (
        tmp_path / "day.csv",
        tmp_path / "day.xlsx",
        HERE / "libreoffice.ods",
        HERE / "libreoffice.xls",
    ):
        with pytest.raises(KeyError):
            open_book(path, lambda share: share and cancel(share))


def test_each_file_goes_to_its_reader(tmp_path):
    day = problem(["A 300, B 400"], "A", max_hold=30)
    save(day, tmp_path / "own.xlsx")
    save(day, tmp_path / "day.json")
    (tmp_path / "day.json").rename(tmp_path / "day.txt")
    (tmp_path / "other.xlsx").write_bytes(xlsx())
    found = [source_of(tmp_path / name) for name in ("own.xlsx", "day.txt", "other.xlsx")]
    assert found == [Source.OWN_WORKBOOK, Source.JSON, Source.SHEETS]
    assert load(tmp_path / "own.xlsx") == load(tmp_path / "day.txt") == day


@pytest.mark.parametrize(
    "raw",
    [
        "a;São, PR\r\n\r\nb;1,5".encode("utf-16-le"),
        "a\tSão, PR\r\rb\t1,5\r".encode("mac_roman"),
        'a, "São, PR"\n , \nb,"1,5"\n\x1a'.encode("cp850"),
    ],
)
def test_text_keeps_its_row_numbers_in_any_encoding(raw):
    assert list(TextTable(raw)) == [(1, ["a", "São, PR"]), (3, ["b", "1,5"])]


def test_a_long_stream_survives_a_late_stray_byte():
    table = TextTable(io.BytesIO(b"sep=,\n" + "São,a;b;c\r\n".encode() * 50_000 + b"Jos\xe9,x"))
    rows = [cells for _, cells in table]
    assert rows == [["São", "a;b;c"]] * 50_000 + [["José", "x"]]
    assert "Windows-1252" in table.notice

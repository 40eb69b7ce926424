"""Inputs that once crashed a reader, or kept it busy for minutes."""

import pytest

from relay_planner import InputError, load
from relay_planner.fileio import limits
from relay_planner.storage.project import read_project, write_project
from tests.files.feeds import test_antt
from tests.files.sheets.sheet_files import paste, trips
from tests.files.sheets.test_kinds_of_file import xlsx, zipped

CELL = "<table:table-cell><text:p>{}</text:p></table:table-cell>"
ROW = "<table:table-row>{}</table:table-row>"
X = CELL.format("x")


def ods(rows, head=""):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("table", "text"))
    content = f"{head}<table:table {spaces}>{rows}</table:table>"
    return zipped({"mimetype": "spreadsheet", "META-INF/manifest.xml": "", "content.xml": content})


def nested(depth):
    return b'{"trips": [], "note": ' + b'{"a": ' * depth + b"1" + b"}" * (depth + 1)


FINDS = {
    "far-row.xlsx": (xlsx('<row r="99999999999"><c><v>1</v></c></row>'), "it is damaged"),
    "far-row.ods": (
        ods(f'<table:table-row table:number-rows-repeated="{10**12}"/>{ROW.format(X)}'),
        "it is damaged",
    ),
    "far-column.ods": (
        ods(ROW.format(f'<table:table-cell table:number-columns-repeated="{10**12}"/>{X}')),
        "it is damaged",
    ),
    "deep.ods": (ods(ROW.format(CELL.format("<text:span>" * 2000 + "</text:span>" * 2000))), "it is damaged"),
    "encoding.ods": (ods("", '<?xml version="1.0" encoding="zz"?>'), "it is damaged"),
    "vias.csv": (b"Route,Departs\nA" + b" via B" * 2000 + b",8:00", "cell A2: the cell holds over 2,000"),
    "dashes.csv": (b"Route,Departs\nA" + b"-" * 60_000 + b"B,8:00", "cell A2: the cell holds over 2,000"),
    "brackets.csv": (b"From,To,Departs\n" + b"(" * 60_000 + b",B,8:00", "cell A2: the cell holds over 2,000"),
    "antt.csv": (
        f"{test_antt.HEADER}\n{test_antt.row(line='A(PR)-' * 10_000)}".encode(),
        "line is not written",
    ),
    "deep.json": (nested(600), "nested too deeply"),
    "version.json": (b'{"format": "relay-planner/' + b"9" * 5000 + b'"}', "from a newer Relay Planner"),
}


@pytest.mark.parametrize("name", FINDS)
def test_it_is_refused_with_its_cause(name, tmp_path):
    content, cause = FINDS[name]
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        load(tmp_path / name)


def test_a_name_that_the_system_refuses(tmp_path):
    with pytest.raises(InputError, match=r"xx\.csv: "):
        load(tmp_path / f"{'x' * 300}.csv")


def test_a_long_remark_in_a_spare_column_does_no_harm():
    reading = paste(f"From|To|Departs|Arrives|Notes\nLapa|Irati|8:00|9:30|{'word ' * 1000}")
    assert trips(reading) == {"1": "Lapa 8:00, Irati 9:30"}


def test_the_deepest_note_that_opens_can_be_saved(tmp_path):
    (path := tmp_path / "day.json").write_bytes(nested(limits.MAX_DEPTH - 2))
    project = read_project(path, print)
    write_project(project, path)
    assert read_project(path, print).problem.extra == project.problem.extra != {}


def test_thousands_of_equal_departures_are_numbered(tmp_path):
    problem, _ = test_antt.read(test_antt.write(tmp_path, *[test_antt.row()] * 3000))
    assert [trip.id for trip in problem.trips] == [
        "01 ida 08:00",
        *(f"01 ida 08:00 ({n})" for n in range(2, 3001)),
    ]

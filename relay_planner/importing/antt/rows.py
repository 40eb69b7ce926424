"""The rows of ANTT's file, found by their headings."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from relay_planner.fileio.disk import read_bytes
from relay_planner.fileio.limits import MAX_ROWS, MAX_SHEET_BYTES, ROWS, require_at_most, size_text
from relay_planner.fileio.progress import Progress
from relay_planner.fileio.text_table import TextTable
from relay_planner.importing.feed.remarks import Remarks
from relay_planner.language import tr
from relay_planner.values.faults import Fault, InputError, fold

DAYS = ("segunda", "terca", "quarta", "quinta", "sexta", "sabado", "domingo")
MONTHS = (
    *("janeiro", "fevereiro", "marco", "abril", "maio", "junho"),
    *("julho", "agosto", "setembro", "outubro", "novembro", "dezembro"),
)
#: All of ANTT's lists of lines have these, so that the wrong one can be named for what it is.
_SIGNS = ("razao_social", "descricao_linha")
_REQUIRED = (*_SIGNS, "sentido", "horario", *DAYS)
_HEADINGS = (*_REQUIRED, "cnpj", "prefixo", *MONTHS)
_MARKS = {
    **dict.fromkeys(("x", "s", "sim", "1", "true", "verdadeiro"), "x"),
    **dict.fromkeys(("", "-", "n", "nao", "n\ufffdo", "0", "false", "falso"), "-"),
}
_HEAD_BYTES = 2**15
_TITLE_ROWS = 20


class Row(NamedTuple):
    number: int
    #: The company's tax number, or its name where the file has none.
    company: str
    company_name: str
    prefix: str
    description: str
    direction: str
    time: str
    #: A letter for each of DAYS and MONTHS: `x` where it runs, `-` where not, `?` for an unknown mark.
    marks: str


def is_antt(path: Path) -> bool:
    """Judged by the headings in the first few kilobytes."""
    try:
        with path.open("rb") as stream:
            head = stream.read(_HEAD_BYTES)
        return _find_header(iter(TextTable(head))) is not None
    except (OSError, InputError):
        return False


def read_rows(path: Path, remarks: Remarks, progress: Progress) -> list[Row]:
    if path.is_file() and path.stat().st_size > MAX_SHEET_BYTES:
        raise InputError(
            tr("it is over {most}, the most that can be read", most=size_text(MAX_SHEET_BYTES)), path
        )
    data = read_bytes(path)
    table = TextTable(data, path)
    lines = iter(table)
    header = _find_header(lines)
    if header is None:
        raise InputError(
            tr("this is not ANTT's list of departures: it has no heading “{heading}”", heading=_SIGNS[1]),
            path,
        )
    top, columns = header
    if "horario" not in columns:
        raise InputError(
            tr("this list of ANTT's has no departure times; open the one named “horários”"), path
        )
    has_months = not columns.keys().isdisjoint(MONTHS)
    if missing := [name for name in (*_REQUIRED, *MONTHS * has_months) if name not in columns]:
        raise InputError(
            [Fault(tr("row {row}", row=top), tr("the heading “{heading}” is missing", heading=missing[0]))],
            path,
        )
    if not has_months:
        remarks.say(tr("it has no columns for months, so every departure was taken to run all year"))
    total, rows = data.count(b"\n") + 1, []
    for number, cells in lines:
        if number % 500 == 0:
            progress(min(1.0, number / total))
        row = {name: cells[index] for name, index in columns.items() if index < len(cells)}
        name = _mended(row.get("razao_social", ""))
        if "horario" not in row or not (company := row.get("cnpj") or name):
            remarks.add(
                tr("rows with no company or too few cells were left out"), tr("row {row}", row=number)
            )
            continue
        marks = "".join(_mark(row.get(unit, "")) if unit in columns else "x" for unit in (*DAYS, *MONTHS))
        description = row.get("descricao_linha", "")
        prefix = row.get("prefixo") or description
        direction, time = row.get("sentido", ""), row["horario"]
        rows.append(Row(number, company, name or company, prefix, description, direction, time, marks))
        require_at_most(len(rows), MAX_ROWS, ROWS, path)
    if not rows:
        raise InputError(tr("it lists no departures"), path)
    if table.guessed:
        remarks.say(
            tr(
                "it is not UTF-8, so it was read as {encoding}; check the accents in names",
                encoding=table.guessed,
            )
        )
    return rows


def _find_header(lines: Iterator[tuple[int, list[str]]]) -> tuple[int, dict[str, int]] | None:
    for number, cells in islice(lines, _TITLE_ROWS):
        columns: dict[str, int] = {}
        for index, cell in enumerate(cells[:100]):
            words = re.findall(r"[a-z0-9\ufffd]+", fold(cell[:60]))
            # A letter that the publisher's encoding lost matches any.
            pattern = "_".join(w for w in words if w not in ("da", "de", "feira")).replace("\ufffd", ".")
            if name := next((name for name in _HEADINGS if re.fullmatch(pattern, name)), None):
                columns.setdefault(name, index)
        if all(sign in columns for sign in _SIGNS):
            return number, columns
    return None


@lru_cache(maxsize=64)
def _mark(text: str) -> str:
    return _MARKS.get(fold(text), "?")


def _mended(name: str) -> str:
    """Two lost letters before a final O are ÇÃO in Portuguese, as in VIAÇÃO, which most companies are."""
    return re.sub("\ufffd\ufffdO\\b", "ÇÃO", " ".join(name.split()))

"""Seeded changes to the structure of valid inputs."""

import copy
import io
import re
import zipfile

# fmt: off
TEXTS = (
    "", " ", "-", "x", "#", '"', "idem", "\u0301", "\u200b", "\ufffd\ufffd", "\n", "²", "٣", "①",
    "\uff11:30", "ß", "0", "-1", "1", "007", "530", "8.3", "8,5", "0.25", "99999", "1e+09", "1e999",
    "nan", "inf", "9" * 5000, "0:00", "8:00", "1:45", "24:00", "9999:59", "8:00-1", "8:00+99", "8:00:30",
    "25:10:00", "8h", "6:00 PM", "1666:00:00", "3 days, 1:00:00", "1h30", "2027-01-04",
    "2027-01-05 08:00", "0001-01-01", "9999-12-31 23:59", "31/02/2027", "01/02/27", "4 jan 2027",
    "00010101", "99991231", "20240103", "2027-01-15 a 2027-01-04", "mon", "seg a sex", "exceto dom",
    "exceto", "ida", "volta", "every 10", "cancelado", "total", "#REF!", "Lapa", "Irati", "a", "b", "t",
    "all", "Lapa - Irati", "Lapa via", "Lapa via Castro", "via via via ", "-->", ",", "Lapa (arr.)",
    "(dep)", "Lapa - Irati (volta)", "LAPA(PR) - LAPA(PR)", "America/Sao_Paulo", "Asia/Tokyo", "../x",
    "America", "Trip", "City", "From", "To", "Via", "Route", "Arrival", "Departure", "Time", "Date",
    "Days", "Order", "Driver", "Drivers", "Home", "Leave", "Days off", "Minutes", "Latitude", "UF",
    "Direction", "Saída (h.mm)",
)
NUMBERS = (
    0, 1, -1, 2, 7, 0.5, -0.25, 530, 1440, 100_000, 2**31, -(2**63), 10**30, 10**400, 1e308,
    float("inf"), float("nan"),
)
# fmt: on


def text(rng, old=""):
    """A hostile text, alone or spliced into the old one."""
    new, at = rng.choice(TEXTS), rng.randint(0, len(old))
    return rng.choice((new, new, old[:at] + new + old[at:], old[:at], f"{old} {new}"))


def table(rng, rows):
    """Rows of texts, with cells, rows and columns changed, lost, repeated or moved."""
    rows = [list(row) or [""] for row in rows]
    for _ in range(rng.choice((1, 1, 2, 3, 6))):
        row, other = rng.choice(rows), rng.choice(rows)
        at = rng.randrange(len(row))
        match rng.randrange(12):
            case 0 if len(rows) > 1:
                rows.remove(row)
            case 1:
                rows.insert(rng.randint(0, len(rows)), list(row))
            case 2:
                rows.insert(rng.randint(0, len(rows)), [text(rng)])
            case 3:
                rows = [cells[:at] + cells[at + 1 :] or [""] for cells in rows]
            case 4:
                head, value = text(rng), text(rng)
                rows = [[*cells[:at], value if n else head, *cells[at:]] for n, cells in enumerate(rows)]
            case 5:
                row[at] = rng.choice(other)
            case 6:
                row[at + 1 :] = []
            case _:
                row[at] = text(rng, row[at])
    return rows


def _slots(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from _slots(value[key])


def tree(rng, data):
    """JSON data, with values changed, lost, repeated or moved. Each key is as likely as any other."""
    data = copy.deepcopy(data)
    for _ in range(rng.choice((1, 1, 2, 3))):
        by_key = {}
        for holder, key in _slots(data):
            by_key.setdefault(key, []).append(holder)
        if not by_key:
            break
        key, other = rng.choices(list(by_key), k=2)
        holder, stranger = rng.choice(by_key[key]), copy.deepcopy(rng.choice(by_key[other])[other])
        match rng.randrange(8), holder[key]:
            case 0, _:
                del holder[key]
            case 1, _:
                holder[key] = rng.choice((None, True, [], {}, [[]], [None], stranger, *NUMBERS[:3], "x"))
            case 2, dict() as inner:
                inner[str(other)] = stranger
            case _, [first, *rest]:
                holder[key] = rng.choice(([copy.deepcopy(first), first, *rest], [*rest, first], rest, []))
            case _, str() as old:
                holder[key] = rng.choice((text(rng, old), copy.deepcopy(rng.choice(by_key[key])[key])))
            case _:
                holder[key] = rng.choice(NUMBERS)
    return data


def damaged(rng, raw):
    at = rng.randint(0, len(raw))
    return rng.choice((raw[:at], raw[:at] + rng.randbytes(1) + raw[at + 1 :], raw[:at] + raw[at + 9 :]))


def packed_xml(rng, raw):
    """A zipped spreadsheet, with values and attributes of its cells changed."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(raw)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            for _ in range(rng.randint(1, 2) if re.search(r"^content|sheet1\.xml$", name) else 0):
                start = re.search(rb"<office:body|<sheetData", content).end()
                found = rng.choice([*re.compile(rb'(?<==")[^"]*|(?<=>)[^<]+').finditer(content, start)])
                value = rng.choice((text(rng, found[0].decode()), str(rng.choice(NUMBERS))))
                content = content[: found.start()] + value.encode() + content[found.end() :]
            new.writestr(name, content)
    return result.getvalue()

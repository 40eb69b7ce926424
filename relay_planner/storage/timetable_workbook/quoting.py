"""Text that a cell cannot hold as it is stands in quotes, as in JSON: `" padded "`, `"two\\nlines"`.

So the reader can tidy what people type, and still give back exactly what was written.
"""

import json
import re
import unicodedata
from typing import Any

from relay_planner.fileio.xlsx_reading import trim

# Spreadsheets drop or change control characters, and treat `_x0041_` as an escape of their own.
_FRAGILE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]|(?<=x[0-9A-Fa-f]{4})_")


def cell_json(data: Any, *, ascii_only: bool = False) -> str:
    return _FRAGILE.sub(lambda found: f"\\u{ord(found[0]):04x}", json.dumps(data, ensure_ascii=ascii_only))


def _tidy(text: str) -> str:
    """Pasted text may look the same as typed text, yet have no-break spaces or separate accents."""
    return unicodedata.normalize("NFC", re.sub("[\u00a0\u202f]", " ", text))


def quote(text: str) -> str:
    if text != _tidy(text):
        return cell_json(text, ascii_only=True)
    plain = text and text == trim(text) and not _FRAGILE.search(text) and unquote(text) == text
    return text if plain else cell_json(text)


def unquote(text: str) -> str:
    """Quotes that were not needed, as in `"Express"`, are part of the text."""
    text = _tidy(text)
    if not (text.startswith('"') and text.endswith('"')):
        return text
    try:
        inner: str = json.loads(text)
    except ValueError:
        return text
    return inner if not inner or "\\" in text or inner != trim(inner) else text

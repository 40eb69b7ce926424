"""JSON as editors save it, and as people like to read it."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from relay_planner.fileio.disk import Notify, read_bytes, write_bytes
from relay_planner.fileio.limits import MAX_DEPTH
from relay_planner.fileio.text_table import mend_strays
from relay_planner.language import marked, tr
from relay_planner.values.faults import Fault, InputError

#: By how the messages of `json` start.
_SYNTAX = {  # untranslated
    "Expecting value": marked("Expecting value at “{text}”"),
    "Expecting property": marked("Expecting property name enclosed in double quotes at “{text}”"),
    "Expecting ','": marked("Expecting ',' delimiter at “{text}”"),
    "Expecting ':'": marked("Expecting ':' delimiter at “{text}”"),
    "Extra data": marked("Extra data at “{text}”"),
    "Unterminated": marked("Unterminated string starting at “{text}”"),
    "Invalid control": marked("Invalid control character at “{text}”"),
    "Invalid \\": marked("Invalid \\escape at “{text}”"),
}
_UNEXPECTED = marked("Unexpected text at “{text}”")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found and found[key] != value:
            raise InputError(tr("the key “{key}” stands twice in one object, with different values", key=key))
        found[key] = value
    return found


def _require_shallow(data: object) -> None:
    """What can only just be read could not be saved again."""
    level = [data]
    for _ in range(MAX_DEPTH):
        inner = (
            item.values() if isinstance(item, dict) else item
            for item in level
            if isinstance(item, dict | list)
        )
        level = [value for values in inner for value in values]
    if level:
        raise RecursionError


def _decode(raw: bytes, path: Path) -> tuple[str, bool]:
    """The text, and whether any of it had to be taken as Windows-1252."""
    encoding = json.detect_encoding(raw)
    try:
        text = raw.decode(encoding, "surrogateescape" if encoding.startswith("utf-8") else "strict")
    except UnicodeDecodeError:
        raise InputError(tr("the file is damaged, or is not text"), path) from None
    return mend_strays(text)


def _syntax_fault(error: json.JSONDecodeError) -> Fault:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after:
        cause = tr("the file ends too soon")
    elif re.match(r",\s*[]}]", before[-1:] + after) or re.match(r",\s*[]}]", after):
        cause = tr("no comma may follow the last item")
    elif after.startswith(("//", "/*", "#")):
        cause = tr("it cannot hold comments")
    else:
        known = next((text for start, text in _SYNTAX.items() if error.msg.startswith(start)), _UNEXPECTED)
        cause = tr(known, text=after.splitlines()[0][:20])
    return Fault(
        tr("line {line}, column {column}", line=error.lineno, column=error.colno),
        tr("not valid JSON ({cause})", cause=cause),
    )


def _cause(error: ValueError | RecursionError) -> str:
    match error:
        case InputError():
            return str(error)
        case RecursionError():
            return tr("its lists and objects are nested too deeply")
        case UnicodeError():
            return tr("a text holds half of a character")
    return tr("a number has too many digits")


def read_json(path: Path, notify: Notify) -> dict[str, Any]:
    text, guessed = _decode(read_bytes(path), path)
    if not text.strip():
        raise InputError(tr("the file is empty"), path)
    if path.suffix.lower() != ".json" and not text.lstrip().startswith("{"):
        raise InputError(tr("cannot read this kind of file; a plan or a project is .json"), path)
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
        _require_shallow(data)
        # An escaped half of a character is valid JSON, but no file or screen can hold it.
        json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise InputError([_syntax_fault(error)], path) from None
    except (ValueError, RecursionError) as error:
        raise InputError(tr("not valid JSON ({cause})", cause=_cause(error)), path) from None
    if not isinstance(data, dict):
        raise InputError(tr("expected one JSON object, in {open} and {close}", open="{", close="}"), path)
    if guessed:
        notify(
            tr("{path}: not UTF-8, so it was read as Windows-1252. Check the accents in names.", path=path)
        )
    return data


def _layout(value: Any, depth: int) -> str:
    indent = " " * (depth + 1)
    if isinstance(value, Mapping) and value:
        lines = [f"{indent}{_layout(key, 0)}: {_layout(item, depth + 1)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{' ' * depth}}}"
    if isinstance(value, list) and value:
        lines = [indent + json.dumps(item, ensure_ascii=False) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{' ' * depth}]"
    return json.dumps(value, ensure_ascii=False)


def write_json(path: Path, data: Mapping[str, Any]) -> None:
    """One line for each trip, driver or duty, so that two versions compare well."""
    write_bytes(path, (_layout(data, 0) + "\n").encode())

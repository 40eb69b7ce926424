"""JSON as editors save it, and as people like to read it."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from relay_planner.files.disk import Notify, read_bytes, write_bytes
from relay_planner.model.faults import Fault, InputError


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found and found[key] != value:
            raise ValueError(f"the key “{key}” stands twice in one object, with different values")
        found[key] = value
    return found


def read_json(path: Path, notify: Notify) -> dict[str, Any]:
    raw = read_bytes(path)
    try:
        text = raw.decode(json.detect_encoding(raw))
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
        notify(f"{path}: not UTF-8, so it was read as Windows-1252. Check the accents in names.")
    if not text.strip():
        raise InputError("the file is empty", path)
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
        # An escaped half of a character is valid JSON, but no file or screen can hold it.
        json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError([Fault(where, f"not valid JSON ({error.msg})")], path) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON ({error})", path) from None
    if not isinstance(data, dict):
        raise InputError("expected one JSON object, in { and }", path)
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

"""Keeps the Portuguese catalogue in step with the source.

python installer/translations.py           lists what is untranslated, unused or wrong
python installer/translations.py update    adds the new texts to the catalogue, and drops the unused ones

A literal that looks like prose but is not for people takes the comment `# untranslated`, on its line or on
the first line of its statement. `# untranslated file` covers a whole file.
"""

import ast
import re
import string
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "resources" / "translations" / "pt_BR.po"

_LOOKUPS = {"tr", "tr_as", "tr_count"}
#: Their arguments are for programs or programmers.
_NOT_FOR_PEOPLE = {
    *("compile", "fullmatch", "match", "search", "sub", "findall", "finditer", "split"),
    *("setStyleSheet", "QKeySequence", "TypeVar", "NewType", "cast", "getattr", "hasattr", "Literal"),
    *("AssertionError", "NotImplementedError", "TypeError", "KeyError"),
}
_PROSE = re.compile(r"[^\W\d_]{2}[,.:;]? | [^\W\d_]{2}|^[A-Z][a-z][a-z-]*[.:…?]?$")
_KEYS = re.compile(r"((Ctrl|Shift|Alt)\+)+\S+")


@dataclass(frozen=True, slots=True, order=True)
class Message:
    context: str
    text: str
    plural: str = ""


@dataclass(slots=True)
class Source:
    """What one file has to say."""

    messages: dict[Message, int]
    faults: list[tuple[int, str]]


def read_source(code: str) -> Source:
    source, lines = Source({}, []), code.splitlines()
    is_exempt = "# untranslated file" in code

    def visit(node: ast.AST, statement: int, runs_later: bool, is_quiet: bool) -> None:
        statement = node.lineno if isinstance(node, ast.stmt) else statement
        children = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return
        if isinstance(node, ast.Call):
            name = getattr(node.func, "id", "") or getattr(node.func, "attr", "")
            if name in _LOOKUPS and not runs_later:
                source.faults.append((node.lineno, f"{name} runs on import; use marked"))
            if name in _LOOKUPS or name == "marked":
                taken = _take(name, node, source)
                children = [child for child in children if child not in taken]
            is_quiet |= name in _NOT_FOR_PEOPLE
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and not is_quiet:
            excused = any("# untranslated" in lines[at - 1] for at in (statement, node.lineno))
            if _PROSE.search(node.value.replace("&", "")) and not (excused or _KEYS.fullmatch(node.value)):
                source.faults.append((node.lineno, f"not marked for translation: {node.value!r}"))
        body = getattr(node, "body", ()) if isinstance(node, ast.FunctionDef | ast.Lambda) else ()
        for child in children:
            is_annotation = child in (getattr(node, "annotation", None), getattr(node, "returns", None))
            is_body = child is body or (isinstance(body, list) and child in body)
            is_export = isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") == "__all__"
            quiet = is_quiet or is_annotation or is_export or isinstance(node, ast.Assert)
            visit(child, statement, runs_later or is_body, quiet)

    visit(ast.parse(code), 1, False, is_exempt)
    return source


def _take(name: str, call: ast.Call, source: Source) -> list[ast.expr]:
    """Notes a call's message, and returns the arguments that held it."""
    arguments = call.args[: 1 if name == "tr" else 2]
    texts = [a.value for a in arguments if isinstance(a, ast.Constant) and isinstance(a.value, str)]
    if len(texts) < len(arguments):
        return []
    if name == "tr_count":
        message = Message("", *texts)
    elif name == "tr_as":
        message = Message(*texts)
    else:
        message = Message("".join(texts[1:]), texts[0])
    source.messages.setdefault(message, call.lineno)
    given = {keyword.arg for keyword in call.keywords} | ({"count"} if name == "tr_count" else set())
    lacking = _fields(message.text + message.plural) - given
    if name != "marked" and None not in given and lacking:
        source.faults.append((call.lineno, f"no value for {sorted(lacking)}"))
    return arguments


def _fields(text: str) -> set[str]:
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def read_sources() -> dict[str, Source]:
    paths = sorted((ROOT / "relay_planner").rglob("*.py"))
    return {p.relative_to(ROOT).as_posix(): read_source(p.read_text(encoding="utf-8")) for p in paths}


def read_catalogue() -> list[polib.POEntry]:
    return list(polib.pofile(str(CATALOGUE), encoding="utf-8"))


def _message(entry: polib.POEntry) -> Message:
    return Message(entry.msgctxt or "", entry.msgid, entry.msgid_plural)


def find_faults(sources: dict[str, Source], catalogue: Iterable[polib.POEntry]) -> Iterator[str]:
    entries = {_message(entry): entry for entry in catalogue}
    for path, source in sources.items():
        yield from (f"{path}:{line}: {fault}" for line, fault in source.faults)
        for message, line in source.messages.items():
            if fault := _judge(message, entries.get(message)):
                yield f"{path}:{line}: {fault}: {message.text!r}"
    used = {message for source in sources.values() for message in source.messages}
    yield from (f"{CATALOGUE.name}: unused: {message.text!r}" for message in entries if message not in used)


def _judge(message: Message, entry: polib.POEntry | None) -> str:
    if entry is None or not entry.translated():
        return "no translation"
    forms = list(entry.msgstr_plural.values()) or [entry.msgstr]
    # A singular may spell its one out.
    wanted, optional = _fields(message.text + message.plural), {"count"} if message.plural else set()
    if any(not wanted - optional <= _fields(form) <= wanted | optional for form in forms):
        return "the translation has other fields"
    if any(bool(re.search(r"&\w", form)) != bool(re.search(r"&\w", message.text)) for form in forms):
        return "only one of the two has a menu key"
    return ""


def update() -> None:
    known = {_message(entry): entry for entry in read_catalogue()}
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.metadata = {
        "Language": "pt_BR",
        "Content-Type": "text/plain; charset=UTF-8",
        "Plural-Forms": "nplurals=2; plural=(n != 1);",
    }
    # Sorted, and with no file names, so that moving code does not change the catalogue.
    for message in sorted({message for source in read_sources().values() for message in source.messages}):
        entry = known.get(message) or polib.POEntry(
            msgctxt=message.context or None,
            msgid=message.text,
            msgid_plural=message.plural,
            msgstr_plural={0: "", 1: ""} if message.plural else {},
        )
        entry.occurrences = []
        catalogue.append(entry)
    catalogue.save(str(CATALOGUE), newline="\n")


if __name__ == "__main__":
    if sys.argv[1:] == ["update"]:
        update()
    faults = list(find_faults(read_sources(), read_catalogue()))
    print("\n".join(faults) or "Everything is translated.")
    sys.exit(bool(faults))

"""The language of everything that people read. The source's texts are the English ones.

Texts are looked up when they are shown, never on import, because the language can change meanwhile.
"""

import locale
import os
import string
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, Self

from relay_planner.resources import resource

ENGLISH, PORTUGUESE = "en", "pt_BR"
#: Each in its own words, so that people can find theirs in any other.
LANGUAGES = {ENGLISH: "English", PORTUGUESE: "Português (Brasil)"}  # untranslated
_DECIMAL_COMMA = str.maketrans(",.", ".,")

_chosen = ENGLISH
_borrowed: ContextVar[str | None] = ContextVar("language", default=None)


def language() -> str:
    return _borrowed.get() or _chosen


def choose_language(code: str) -> None:
    """For the whole process. A program that imports the package gets English."""
    global _chosen
    if code not in LANGUAGES:
        raise KeyError(code)
    _chosen = code


@contextmanager
def in_language(code: str) -> Iterator[None]:
    """For this thread alone, and for a while."""
    token = _borrowed.set(code)
    try:
        yield
    finally:
        _borrowed.reset(token)


def system_language() -> str:
    """The first of the user's languages that the program has, or else English."""
    for name in _system_names():
        for code in LANGUAGES:
            if name[:2].lower() == code[:2]:
                return code
    return ENGLISH


def _system_names() -> list[str]:
    # The order is gettext's. Windows sets none of these, but its users may.
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if names := os.getenv(variable):
            return names.split(":")
    if sys.platform == "win32":
        import ctypes

        return [locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")]
    return [locale.getlocale()[0] or ""]


class _Marked(str):
    context = ""

    def within(self, context: str) -> Self:
        self.context = context
        return self


def marked(text: str, context: str = "") -> str:
    """An English text for a constant, which `tr` translates when it is shown."""
    return _Marked(text).within(context) if context else text


def tr(text: str, /, **values: object) -> str:
    """The text in the current language, with its `{fields}` filled and its numbers in local form."""
    return tr_as(getattr(text, "context", ""), text, **values)


def tr_as(context: str, text: str, /, **values: object) -> str:
    """For an English text that has several translations. The context says which is meant."""
    forms = _catalogue(language()).get((context, text))
    return _fill(forms[0] if forms else str(text), values)


def tr_count(one: str, many: str, count: int, /, **values: object) -> str:
    """The form for `count`, which is also a field. Zero takes the plural in both languages."""
    forms = _catalogue(language()).get(("", one), ())
    return _fill((forms if len(forms) > 1 else (one, many))[count != 1], {"count": count, **values})


def first_few(items: Sequence[str], most: int, separator: str = ", ") -> str:
    """`a, b and 3 more`."""
    names, more = separator.join(items[:most]), len(items) - most
    return tr("{names} and {more:,} more", names=names, more=more) if more > 0 else names


def in_every_language(text: str) -> tuple[str, ...]:
    """A marked text as each language has it, English first, for reading what people type."""
    found = []
    for code in LANGUAGES:
        with in_language(code):
            found.append(tr(text))
    return tuple(dict.fromkeys(found))


def has_decimal_comma() -> bool:
    return language() == PORTUGUESE


def format_number(value: float, spec: str = ",") -> str:
    """As `format`, with the current language's separators: `1,234.5` or `1.234,5`."""
    text = format(value, spec)
    return text.translate(_DECIMAL_COMMA) if has_decimal_comma() else text


class _Filler(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, int | float):
            return format_number(value, format_spec)
        return format(value, format_spec)


def _fill(text: str, values: dict[str, object]) -> str:
    if not values:
        return text
    return _Filler().vformat(text, (), values) if has_decimal_comma() else text.format_map(values)


@cache
def _catalogue(code: str) -> dict[tuple[str, str], tuple[str, ...]]:
    if code == ENGLISH:
        return {}
    import polib

    path = resource("translations", f"{code}.po")
    return {
        (entry.msgctxt or "", entry.msgid): tuple(entry.msgstr_plural.values()) or (entry.msgstr,)
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries()
    }

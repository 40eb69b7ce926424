"""Every text for people is marked and translated, and the check of that can fail."""

import importlib

import polib
import pytest

from relay_planner.language import (
    PORTUGUESE,
    format_number,
    in_every_language,
    in_language,
    marked,
    tr,
    tr_count,
)
from tests.support import ROOT


@pytest.fixture
def tool(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "installer")
    return importlib.import_module("translations")


def test_everything_is_translated(tool):
    assert list(tool.find_faults(tool.read_sources(), tool.read_catalogue())) == []


@pytest.mark.parametrize(
    ("code", "translation", "fault"),
    [
        ("def f(): return 'No such trip'", None, "not marked"),
        ("def f(n): return f'{n} legs'", None, "not marked"),
        ("def f(): return Button('Close')", None, "not marked"),
        ("def f(): return Button('E&xit')", None, "not marked"),
        ("def f(): return tr('Close')", None, "no translation"),
        ("def f(): return tr('Close')", ("Close", ""), "no translation"),
        ("TITLE = tr('Close')", ("Close", "Fechar"), "runs on import"),
        ("def f(title=tr('Close')): pass", ("Close", "Fechar"), "runs on import"),
        ("def f(): return tr('Trip {id}')", ("Trip {id}", "Viagem {id}"), "no value"),
        ("def f(): return tr('Trip {id}', id=1)", ("Trip {id}", "Viagem {nome}"), "other fields"),
        ("def f(): return tr('&Close')", ("&Close", "Fechar"), "menu key"),
        ("def f(): pass", ("Close", "Fechar"), "unused"),
    ],
)
def test_the_check_finds(tool, code, translation, fault):
    catalogue = [polib.POEntry(msgid=translation[0], msgstr=translation[1])] if translation else []
    (found,) = tool.find_faults({"some.py": tool.read_source(code)}, catalogue)
    assert fault in found


def test_numbers_take_the_languages_form_and_users_text_does_not():
    text = marked("{ending} after {seconds:.1f} s.")
    with in_language(PORTUGUESE):
        assert tr(text, ending="1.5, {x}", seconds=2.25) == "1.5, {x} após 2,2 s."
        assert format_number(1234567.5, ",.2f") == "1.234.567,50"
        legs = [tr_count("{count:,} leg", "{count:,} legs", count) for count in (0, 1, 1200)]
        assert legs == ["0 trechos", "1 trecho", "1.200 trechos"]
    assert tr(text, ending="1.5, {x}", seconds=2.25) == "1.5, {x} after 2.2 s."
    assert in_every_language(marked("the plan")) == ("the plan", "a escala")

"""Finds the towns that one name could mean."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from relay_planner.places.gazetteer import LARGE, Town, gazetteer
from relay_planner.places.spelling import LINKING_WORDS, key_of, words_of

#: What timetables call a stop. Some of these are also towns, which then need their state or country.
_STOP_WORDS = frozenset(  # untranslated
    word
    for words in (
        "airport base bus center central centre city coach depot downtown east garage home hub junction",
        "north rest south station stop terminal terminus town university west yard alpha beta gamma delta",
        "aeroporto centro cidade estacao garagem leste matriz norte oeste parada ponto posto rodoviaria",
        "rodoviario sede sul trevo urb aeropuerto ciudad estacion sur bahnhof flughafen hafen hbf zob gare",
    )
    for word in words.split()
)
#: A hyphen counts only beside a space, since so many names hold one.
_SEPARATOR = re.compile(r"[(\[,/;|–—]|\s-|-\s")
_WORD = re.compile(r"[^\s()\[\],./;|–—-]+")
#: No town with its state and country has more words; a longer text is not worth cutting up.
_MOST_WORDS = 16


@dataclass(frozen=True, slots=True)
class Match:
    #: The name without its state and country.
    name: str
    #: The states or countries that it may lie in. Empty where none was written.
    areas: frozenset[str]
    towns: tuple[Town, ...]
    #: Whether only a part of the name was found, as `Berlin` in `Berlin Südkreuz`.
    partial: bool = False


def match(text: str) -> Match:
    readings = list(_with_area(text))
    for name, areas in [(text, frozenset[str]()), *readings]:
        if towns := _towns(name, areas):
            return Match(name, areas, towns)
    # A state that was written still binds: Cascavel (RS) is neither of the two that exist.
    name, areas = readings[-1] if readings else (text, frozenset())
    for part, least in _parts(name):
        if towns := tuple(town for town in _towns(part, areas) if town.population >= least):
            return Match(name, areas, towns, partial=True)
    return Match(name, areas, ())


def _towns(name: str, areas: frozenset[str]) -> tuple[Town, ...]:
    key = key_of(name)
    is_label = (key.isascii() and len(key) < 3) or _STOP_WORDS.issuperset(key.split())
    if is_label and not areas:
        return ()
    towns = [town for town in gazetteer().towns(name) if not areas or town.lies_in(areas)]
    # A small town's other names are mostly former ones, so they come last.
    return tuple([town for town in towns if not town.by_alias or town.population >= LARGE] or towns)


def _with_area(text: str) -> Iterator[tuple[str, frozenset[str]]]:
    """Each way to read the text as a name and where it lies, with the longest name first."""
    words = list(_WORD.finditer(text))
    if len(words) > _MOST_WORDS:
        return
    for cut in reversed(range(1, len(words))):
        if areas := _areas([word[0] for word in words[cut:]]):
            yield text[: words[cut - 1].end()], areas
    # The regulator's way: GO/Goiânia.
    if (found := re.fullmatch(r"\s*(\w\w)\s*[/-]\s*(.+)", text)) and (areas := gazetteer().areas(found[1])):
        yield found[2], areas


def _areas(words: list[str]) -> frozenset[str]:
    """Reads a state, a country, or a state and then its country."""
    named = gazetteer().areas
    areas = set(named(" ".join(words)))
    for cut in range(1, len(words)):
        countries = named(" ".join(words[cut:]))
        areas.update(state for state in named(" ".join(words[:cut])) if state[:2] in countries)
    return frozenset(areas)


def _parts(name: str) -> Iterator[tuple[str, int]]:
    """What may be the town in the name of a stop, each with the least population to believe it of."""
    for piece in _SEPARATOR.split(name)[:2]:
        words = words_of(piece)[:_MOST_WORDS]
        yield piece, 0
        while words and words[-1] in _STOP_WORDS:
            words.pop()
        while words and (words[0] in _STOP_WORDS or words[0] in LINKING_WORDS):
            words.pop(0)
        if words:
            yield " ".join(words), 0
            for cut in reversed(range(1, len(words))):
                # São José do Norte is no part of São José.
                if LINKING_WORDS.isdisjoint(words[cut:]):
                    yield " ".join(words[:cut]), LARGE
            # What follows a real name only qualifies it, as in Reichenbach (b. Ettlingen).
            return

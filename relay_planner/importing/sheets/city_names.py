"""Which spellings are one city, and which only look alike."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from unicodedata import normalize

from rapidfuzz import fuzz, process

from relay_planner.importing.sheets.block import Area
from relay_planner.importing.sheets.notes import Note, Notes
from relay_planner.language import tr
from relay_planner.places.gazetteer import gazetteer
from relay_planner.values.faults import fold

_STATE = re.compile(r"(.{3,}?) ?(?:[-/,] ?([a-z]{2})|\(([a-z]{2})\))")
_ALIKE = 85
# Every pair is compared, so only the rarest names of a huge file are checked.
_MOST_CHECKED = 2000
# Strongest first, so that “Ji-Paraná - Cuiabá” keeps its hyphen.
_ROUTE_MARKS = (r"→|[-=]*>|↔|⇒", r"\s[xX×]\s", r"\s[-–—]\s|[–—]", r"[;|\n]", r"\s(?:to|para|a)\s", "/", ",")
_MOST_HYPHENS = 30

_key = lru_cache(maxsize=8192)(fold)


@dataclass(frozen=True, slots=True)
class Suggestion:
    """To accept it, read again with `same_city={name: like}`."""

    name: str
    like: str
    note: Note


class CityNames:
    """Hands out a key for each city while reading, and its best spelling afterwards."""

    def __init__(self, known: Iterable[str], same_city: Mapping[str, str]) -> None:
        self._known = {_key(name): name for name in known}
        self._same = {_key(name): like for name, like in same_city.items()}
        self._uses: Counter[str] = Counter()
        self._spellings: dict[str, dict[str, tuple[str, Area]]] = {}

    def key(self, text: str, sheet: str, cell: Area) -> str:
        text = normalize("NFC", " ".join(self._same.get(_key(text), text).split()))
        if key := _key(text):
            self._uses[key] += 1
            self._spellings.setdefault(key, {}).setdefault(text, (sheet, cell))
        return key

    def knows(self, text: str) -> bool:
        return _key(text) in self._spellings or _key(text) in self._known

    def names(self, notices: Notes) -> dict[str, str]:
        """By key, in order of appearance."""
        names = {}
        for key, spellings in self._spellings.items():
            names[key] = name = self._known.get(key) or max(spellings, key=_care)
            for text, (sheet, cell) in spellings.items():
                if text != name:
                    notices.add(tr("“{text}” is taken as “{name}”", text=text, name=name), sheet, cell)
        return names

    def suggestions(self, names: Mapping[str, str], trips: Iterable[Iterable[str]]) -> list[Suggestion]:
        """Each rarer name that is like a commoner one, unless one trip calls at both."""
        calls: dict[str, set[int]] = {}
        for number, keys in enumerate(trips):
            for key in keys:
                calls.setdefault(key, set()).add(number)
        own = [key for key, _ in self._uses.most_common() if key not in self._known]
        keys = [*self._known, *own]
        parts = [_without_state(key) for key in keys]
        bare = [name for name, _ in parts]
        found = []
        for at in range(max(len(self._known), len(keys) - _MOST_CHECKED), len(keys)):
            key, (name, state) = keys[at], parts[at]
            for _, _, index in process.extract(name, bare[:at], scorer=fuzz.ratio, score_cutoff=_ALIKE):
                other, (other_name, other_state) = keys[index], parts[index]
                if (
                    (state == other_state or not state or not other_state)
                    and re.findall(r"\d+", name) == re.findall(r"\d+", other_name)
                    and calls.get(key, set()).isdisjoint(calls.get(other, ()))
                ):
                    like = self._known.get(other) or names[other]
                    sheet, cell = next(iter(self._spellings[key].values()))
                    text = tr(
                        "“{name}” is kept as a city of its own; did you mean “{like}”?",
                        name=names[key],
                        like=like,
                    )
                    found.append(Suggestion(names[key], like, Note(text, sheet, (cell,))))
                    break
        return found


def _care(spelling: str) -> tuple[bool, int]:
    """Someone who took the trouble of capitals and accents probably got them right."""
    return not (spelling.isupper() or spelling.islower()), sum(not c.isascii() for c in spelling)


def _without_state(key: str) -> tuple[str, str]:
    found = _STATE.fullmatch(key)
    return (found[1], found[2] or found[3]) if found else (key, "")


def split_route(text: str, knows: Callable[[str], bool] = lambda _: False) -> list[str]:
    """The places in “Curitiba - Joinville - Blumenau”, or the text alone if it has no such marks.

    `knows` tells the file's own cities.
    """
    text, *via = re.split(r"[\s,(]+via\s+", text, maxsplit=1, flags=re.IGNORECASE)
    places = _parted(text, (*_ROUTE_MARKS, "-"))
    on_the_way = split_via(via[0].removesuffix(")"), knows) if via else []
    return [*places[:-1], *on_the_way, *places[-1:]]


def split_via(text: str, knows: Callable[[str], bool]) -> list[str]:
    """One place is enough here, so a bare hyphen parts only places that are known."""
    places = _parted(text, _ROUTE_MARKS)
    if len(places) != 1 or not 0 < places[0].count("-") <= _MOST_HYPHENS:
        return places
    words = places[0].split("-")
    # By a count of words, the fewest known places that they make.
    best: dict[int, list[str]] = {0: []}
    for end in range(1, len(words) + 1):
        names = ((start, "-".join(words[start:end]).strip()) for start in best)
        if ways := [[*best[start], name] for start, name in names if knows(name) or _is_town(name)]:
            best[end] = min(ways, key=len)
    return best.get(len(words), places)


def _is_town(text: str) -> bool:
    """Whether the places table has it, in its state if one is written."""
    name, state = _without_state(_key(text))
    return any(not state or town.lies_in(gazetteer().areas(state)) for town in gazetteer().towns(name))


def _parted(text: str, marks: Iterable[str]) -> list[str]:
    """At the first of the marks that parts it."""
    places = [text]
    for mark in marks:
        if len(places) == 1:
            places = []
            for part in re.finditer(rf"(^|{mark})(.*?)(?={mark}|\Z)", text, re.DOTALL):
                if places and _is_state(part[2].strip(), places[-1].strip()):
                    places[-1] += part[0]
                elif part[2].strip():
                    places.append(part[2])
    return [place.strip() for place in places]


def _is_state(text: str, place: str) -> bool:
    """As in “Cascavel - PR” and “Itu - SP”, but not in “Rio - SP”."""
    return bool(re.fullmatch(r"[A-Z]{2}", text)) and (len(place) > 3 or _is_town(f"{place}/{text}"))

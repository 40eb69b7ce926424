"""One spelling for the many ways to write a name. After a change here, run installer/make_places.py."""

import re

from relay_planner.values.faults import fold

#: Letters that have no accent to take off.
_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_SHORT = {
    "saint": "st",
    "sankt": "st",
    "sainte": "ste",
    "santa": "sta",
    "santo": "sto",
    "fort": "ft",
    "mount": "mt",
    "balneario": "bal",
    "coronel": "cel",
    "doutor": "dr",
    "general": "gen",
    "governador": "gov",
    "marechal": "mal",
    "presidente": "pres",
    "doeste": "oeste",
}
#: People and registers disagree on these: Couto de Magalhães, Couto Magalhães; d'Oeste, do Oeste.
LINKING_WORDS = frozenset({"d", "da", "das", "de", "del", "do", "dos"})


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text).translate(_LETTERS))


def key_of(text: str) -> str:
    """The name without case, accents, punctuation or linking words, and with titles shortened."""
    words = words_of(text)
    kept = (w for n, w in enumerate(words) if w not in LINKING_WORDS or n in (0, len(words) - 1))
    return " ".join(_SHORT.get(word, word) for word in kept)

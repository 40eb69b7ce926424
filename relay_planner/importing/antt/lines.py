"""The two cities in the description of a line."""

import re

from relay_planner.fileio.limits import MAX_TEXT

_NAME = r"((?:(?! - ).)+?)"
_STATE = r"([A-Za-z]{2,3})"
_DASH = r"\s*[-–]\s*"
# A route's variant follows its destination.
_VIA = r"(?:[\s,(-]+via\s.*)?"
_OLDER = re.compile(rf"{_NAME}\s*\({_STATE}\){_DASH}{_NAME}\s*\({_STATE}\){_VIA}", re.IGNORECASE)
_NEWER = re.compile(rf"{_STATE}\s*/\s*{_NAME}{_DASH}{_STATE}\s*/\s*{_NAME}{_VIA}", re.IGNORECASE)
_PARTICLE = re.compile(r"(?<=[ -])(D[aeo]s?|Del|E)(?=[ -])|(?<= )D(?=')")


def line_ends(description: str) -> tuple[str, str] | None:
    """`Cascavel (PR)` and the like, from `CASCAVEL(PR) - SANTOS(SP)` or `PR/Cascavel - SP/Santos`."""
    text = " ".join(description.split())
    if len(text) > MAX_TEXT:
        return None
    if found := _OLDER.fullmatch(text):
        return _city(found[1], found[2]), _city(found[3], found[4])
    if found := _NEWER.fullmatch(text):
        return _city(found[2], found[1]), _city(found[4], found[3])
    return None


def _city(name: str, state: str) -> str:
    if name.isupper() or name.islower():
        # `title` would take a lost letter for the end of a word.
        name = re.sub(r"[\w\ufffd]+", lambda word: word[0].capitalize(), name)
        name = _PARTICLE.sub(lambda word: word[0].lower(), name)
    return f"{name} ({state.upper()})"

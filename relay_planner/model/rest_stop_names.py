"""The names of the rest stops that the program invents, by which they are also told from real places."""

import re
from fractions import Fraction
from functools import cache

from relay_planner.language import in_every_language, marked, tr
from relay_planner.values.records import City

_NAME = marked("Rest stop {share} {road}")


def names_for(origin: str, destination: str, share: Fraction, finest: int) -> list[str]:
    """In the current language, then in each.

    The same in both directions: `Rest stop 1/3 Curitiba–Foz` is a third of the way from Curitiba.
    """
    if destination < origin:
        origin, destination, share = destination, origin, 1 - share
    share = min(max(share, Fraction(1, finest)), 1 - Fraction(1, finest)).limit_denominator(finest)
    # The name is long enough without the states, as in `Curitiba (PR)`.
    road = "–".join(re.sub(r"(?<=\S) \(\w\w\)$", "", city) for city in (origin, destination))
    return [text.format(share=share, road=road) for text in (tr(_NAME), *in_every_language(_NAME))]


@cache
def _pattern() -> re.Pattern[str]:
    return re.compile(
        "|".join(text.format(share=r"\d+/\d+", road=".+–.+") for text in in_every_language(_NAME))
    )


def is_invented(city: City) -> bool:
    """It stands for some place along the road until somebody gives it a real name."""
    return _pattern().fullmatch(city.name) is not None

"""Numbers as people type them, with a decimal point or a decimal comma, and yes or no."""

import re

from relay_planner.language import format_number, has_decimal_comma, marked, tr
from relay_planner.values.faults import fold

_ONE_MARK = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}([., ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_ANSWERS = {
    **dict.fromkeys(("yes", "y", "true", "1", "sim", "s", "verdadeiro"), True),
    **dict.fromkeys(("no", "n", "false", "0", "nao", "falso"), False),
}
NOT_YES_OR_NO = marked("“{text}” is not yes or no")


def format_exact(number: float) -> str:
    """Every digit, and no thousands mark, which could be read back as a decimal one."""
    return format_number(int(number) if number == int(number) else number, "")


def format_yes_no(yes: object) -> str:
    return tr("yes") if yes else tr("no")


def parse_yes_no(text: str) -> bool:
    """Reads either language, or raises ValueError."""
    if (answer := _ANSWERS.get(fold(text))) is None:
        raise ValueError(tr(NOT_YES_OR_NO, text=text))
    return answer


def parse_number(text: str, *, is_small: bool = False) -> float | None:
    """Reads `1.5`, `1,5`, `1,234.5` or `1.234,5`. None if it is no number.

    Raises ValueError for the like of `1.500`, unless the quantity `is_small`: never in the thousands.
    """
    word = fold(text)
    if found := _ONE_MARK.fullmatch(word):
        if not is_small and found[1] != ("," if has_decimal_comma() else "."):
            raise ValueError(
                tr("“{text}” can be read two ways; leave out the thousands mark, or use a point", text=text)
            )
        if not is_small and word.endswith("0"):
            raise ValueError(
                tr("“{text}” can be read two ways; leave out the thousands mark, or the last zero", text=text)
            )
    elif found := _GROUPED.fullmatch(word):
        word = word.replace(found[1], "")
    try:
        return float(word.replace(",", "."))
    except ValueError:
        return None

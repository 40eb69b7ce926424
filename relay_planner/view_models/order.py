"""The order in which people expect names."""

import re

from relay_planner.values.faults import fold


def natural_key(text: str) -> str:
    """Without case or accents, and with `D9` before `D10`."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(12), fold(text))

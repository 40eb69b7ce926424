"""Results go to standard output, and everything else to standard error."""

import os
import re
import sys
from collections.abc import Iterable
from typing import TextIO

#: Names come from files, and a terminal would obey these characters.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def show(lines: Iterable[str]) -> None:
    _write(sys.stdout, "\n".join(lines))


def tell(message: str) -> None:
    _write(sys.stderr, message)


def _write(stream: TextIO, text: str) -> None:
    try:
        print(_CONTROL.sub("?", text), file=stream, flush=True)
    except BrokenPipeError:
        # A reader such as `head` has seen enough, but the files and the exit code are still wanted.
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())

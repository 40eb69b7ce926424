"""Results go to standard output, and everything else to standard error. Neither can end a command."""

import codecs
import errno
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from relay_planner.language import tr

#: Names come from files, and a terminal would obey these characters.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
#: A reader such as `head` has seen enough. Windows reports that as EINVAL.
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)
_ASCII_SIGNS = str.maketrans("−–—·×“”‘’", "----x\"\"''") | str.maketrans({"→": "->", "▸": ">"})
_ERROR_HANDLER = "relay_planner.nearest_ascii"


def show(lines: Iterable[str]) -> None:
    print(_CONTROL.sub("?", "\n".join(lines)), flush=True)


def tell(message: str) -> None:
    print(_CONTROL.sub("?", message), file=sys.stderr, flush=True)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Replaces both streams, so that argparse and the progress bar are guarded too."""
    codecs.register_error(_ERROR_HANDLER, _nearest_ascii)
    before = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = map(_Guarded, before)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = before


class _Guarded:
    """Discards its text once the stream has failed, since the files and the exit code are still wanted."""

    def __init__(self, stream: TextIO | None) -> None:
        # Windows gives none to a program without a console.
        self._stream = stream or io.StringIO()
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a file or a pipe its ANSI code page, which has no minus sign and few alphabets.
            is_chosen = stream.isatty() or os.getenv("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors=_ERROR_HANDLER)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            failed, self._stream = self._stream, io.StringIO()
            # Python would flush an open one again as it exits, and change the exit code to 120.
            with suppress(OSError):
                failed.close()
            if error.errno not in _CLOSED_PIPE:
                from relay_planner.fileio.os_errors import os_cause

                tell(tr("Standard output cannot be written: {cause}", cause=os_cause(error)))
        return len(text)


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    """`-` for a minus sign, `a` for `ã`, and an escape such as `\\u6771` where nothing is alike."""
    assert isinstance(error, UnicodeEncodeError)
    text = unicodedata.normalize("NFKD", error.object[error.start : error.end].translate(_ASCII_SIGNS))
    letters = "".join(c for c in text if not unicodedata.combining(c))
    return letters.encode("ascii", "backslashreplace").decode(), error.end

"""Rows of text from a CSV or tab-separated file, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import IO

from relay_planner.language import tr
from relay_planner.values.faults import Fault, InputError

#: In the order that settles a tie: a comma is the likeliest to be part of a value.
_SEPARATORS = ("\t", ";", "|", ",")

_CHUNK = 2**18
_LONGEST_LINE = 2**20
_SAMPLE_LINES = 200
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" in the Americas and western Europe.
_CODE_PAGES = {"cp1252": "Windows-1252", "cp850": "DOS 850", "mac_roman": "Mac Roman"}  # untranslated
_ACCENTED = "áàâãäçéêèíñóôõöúüß"
_LIKELY = re.compile(f"[{_ACCENTED}ºª°–]|(?<![a-z])[{_ACCENTED[:-1].upper()}]")
_STRAY = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[\s,;]*', re.IGNORECASE)


class TextTable:
    """Iterates once, giving each row's number (from 1) and its trimmed cells. Blank rows are skipped.

    A stream is read as the rows are taken. Raises InputError for what is not text, or has an open quote.
    """

    def __init__(self, data: bytes | IO[bytes], source: object = "", *, encoding: str | None = None) -> None:
        self._stream = io.BytesIO(data) if isinstance(data, bytes) else data
        self._source = source
        head = self._stream.read(_CHUNK)
        self.encoding = encoding or _encoding(head)
        #: The name of the encoding, where it had to be guessed.
        self.guessed = None if encoding else _CODE_PAGES.get(self.encoding)
        lines = self._decoded(head)
        sample = list(islice(lines, _SAMPLE_LINES))
        if _CONTROL.search("".join(sample)):
            raise InputError(tr("the file is damaged, or is not text"), source)
        if sample and (declared := _DECLARED.fullmatch(sample[0])):
            self._separator, sample[0] = declared[1], "\n"
        else:
            self._separator = _separator(sample)
        self._lines = chain(sample, lines)

    @property
    def notice(self) -> str | None:
        """The guess at the encoding, if one was needed. Ask after the last row."""
        return self.guessed and tr(
            "not UTF-8, so it was read as {encoding}; check the accents in names", encoding=self.guessed
        )

    def __iter__(self) -> Iterator[tuple[int, list[str]]]:
        taken: list[str] = []

        def lines() -> Iterator[str]:
            for line in self._lines:
                taken.append(line)
                yield line

        number = 0
        try:
            for row in _rows(lines(), self._separator):
                if len(taken) > 1:
                    # A stray quote swallows the rows after it, where a cell of two lines closes properly.
                    list(_rows(taken, self._separator, strict=True))
                taken.clear()
                number += 1
                cells = [cell.strip() for cell in row]
                if any(cells):
                    yield number, cells
        except csv.Error:
            cause = tr('a quotation mark (") is never closed, or a cell is far too long')
            raise InputError([Fault(tr("row {row}", row=number + 1), cause)], self._source) from None

    def _decoded(self, chunk: bytes) -> Iterator[str]:
        errors = "surrogateescape" if self.encoding == "utf-8" else "replace"
        decoder = codecs.getincrementaldecoder(self.encoding)(errors)
        rest = ""
        while chunk:
            text = rest + self._mended(decoder.decode(chunk))
            # The last line may be cut short, even between its \r and \n.
            *lines, rest = io.StringIO(text, newline="").readlines() or [""]
            if len(rest) > _LONGEST_LINE:
                raise InputError(tr("the file is not a table: it has a line of over 1 MB"), self._source)
            yield from lines
            chunk = self._stream.read(_CHUNK)
        # DOS programs end a file with Ctrl+Z.
        if rest := (rest + self._mended(decoder.decode(b"", final=True))).rstrip("\x1a"):
            yield rest

    def _mended(self, text: str) -> str:
        if text.isascii():
            return text
        text, strays = mend_strays(text)
        if strays:
            self.guessed = _CODE_PAGES["cp1252"]
        return text.replace("\ufeff", "")


def mend_strays(text: str) -> tuple[str, bool]:
    """Takes the bytes that `surrogateescape` has kept as Windows-1252, and says whether there were any.

    Byte by byte, so that one stray byte does not garble every accent of a UTF-8 file.
    """
    text, strays = _STRAY.subn(lambda s: bytes([ord(s[0]) & 0xFF]).decode("cp1252", "replace"), text)
    return text, strays > 0


def _rows(lines: Iterable[str], separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _encoding(head: bytes) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if head.count(0) > len(head) // 3:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(head)
    strays = len(_STRAY.findall(text))
    if 2 * strays <= len(text) - len(text.encode("ascii", "ignore")):
        return "utf-8"
    # General detectors take a few Portuguese names for Baltic or Turkish, so only these pages compete.
    return max(_CODE_PAGES, key=lambda page: len(_LIKELY.findall(head.decode(page, "replace"))))


def _separator(sample: list[str]) -> str:
    """The one that cuts the most lines into the same number of cells."""

    def agreement(separator: str) -> int:
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            widths.update(len(row) for row in _rows(sample, separator) if len(row) > 1)
        # Rows may be ragged, so every line that is cut at all counts too.
        return widths.total() + max(widths.values(), default=0)

    best = max(_SEPARATORS, key=agreement)
    return best if agreement(best) else ","

"""Reading and writing whole files, with errors that name the file and the cause."""

import errno
import hashlib
import os
import secrets
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from relay_planner.fileio.os_errors import os_cause
from relay_planner.language import tr
from relay_planner.values.faults import InputError

#: Told of each assumption made while reading, as a sentence.
Notify = Callable[[str], None]

#: On Windows a virus scanner or a sync program holds a new file for a moment.
_RETRY_SECONDS = (0.05, 0.2)
#: Some network shares answer so when asked to flush a file to the disk.
_UNSUPPORTED = (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS)
#: What each program puts beside a file that it has open.
_MARKS = {"Excel": "~${}", "LibreOffice": ".~lock.{}#"}  # untranslated


class FileInUseError(InputError):
    """Another program may be holding the file, so a later try can succeed."""


def require_possible_name(path: Path) -> None:
    """Raises OSError for a name with a NUL or half a character, where Python would raise ValueError."""
    with suppress(UnicodeEncodeError):
        if 0 not in os.fsencode(path):
            return
    raise OSError(errno.EILSEQ, os.strerror(errno.EILSEQ))


def read_bytes(path: Path) -> bytes:
    try:
        require_possible_name(path)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(tr("no such file"), path) from None
    except PermissionError as error:
        text = tr("cannot be read: {cause}; is it open in another program?", cause=os_cause(error))
        raise FileInUseError(text, path) from None
    except OSError as error:
        raise unreadable(path, error) from None


def unreadable(path: Path, error: OSError) -> InputError:
    return InputError(tr("cannot be read: {cause}", cause=os_cause(error)), path)


def fingerprint(path: Path) -> str | None:
    """Of the content, since sync programs touch files that they do not change. None if it cannot be read."""
    try:
        return hashlib.sha256(read_bytes(path)).hexdigest()
    except InputError:
        return None


def require_writable(path: Path) -> None:
    """Raises InputError if `write_bytes` is bound to fail. Leaves nothing on the disk."""
    try:
        target = _target(path)
        folder = next(parent for parent in target.parents if parent.exists())
        with _draft_in(folder) as draft:
            draft.touch(exist_ok=False)
    except OSError as error:
        raise _unwritable(path, error) from None


def write_bytes(path: Path, data: bytes) -> None:
    """Replaces the file in one step, so that a failure leaves the old one whole."""
    try:
        _replace(_target(path), data)
    except OSError as error:
        raise _unwritable(path, error) from None


def _target(path: Path) -> Path:
    """The file behind any link."""
    require_possible_name(path)
    target = Path(os.path.realpath(path))
    # Replacing a file asks only its folder, so its own protection is tried here.
    with suppress(FileNotFoundError):
        target.open("r+b").close()
    return target


@contextmanager
def _draft_in(folder: Path) -> Iterator[Path]:
    """A name for a temporary file, which is deleted afterwards.

    `tempfile` will not do. Where Windows denies a folder, it takes that for a name in use, and tries two
    thousand million others.
    """
    draft = folder / f".{secrets.token_hex(6)}.tmp"
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def _replace(target: Path, data: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with _draft_in(target.parent) as draft:
        _write_new(draft, data, stat.S_IMODE(target.stat().st_mode) if target.is_file() else None)
        for seconds in _RETRY_SECONDS:
            try:
                draft.replace(target)
                return
            except PermissionError:
                time.sleep(seconds)
        draft.replace(target)


def _write_new(path: Path, data: bytes, mode: int | None) -> None:
    # Created with the mode, a private file stays private even where chmod is refused.
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode or 0o666)) as stream:
        stream.write(data)
        stream.flush()
        try:
            os.fsync(stream.fileno())
        except OSError as error:
            if error.errno not in _UNSUPPORTED:
                raise
    if mode is not None:
        # This restores what the umask took away. Network shares may refuse it.
        with suppress(OSError):
            path.chmod(mode)


def _unwritable(path: Path, error: OSError) -> InputError:
    cause = os_cause(error)
    if not isinstance(error, PermissionError):
        return InputError(tr("cannot be written: {cause}", cause=cause), path)
    for program, mark in _MARKS.items():
        if os.path.lexists(path.parent / mark.format(path.name)):
            text = tr(
                "cannot be written, because it is open in {program}; close it there first", program=program
            )
            return FileInUseError(text, path)
    text = tr("cannot be written: {cause}; is it read-only, or open in another program?", cause=cause)
    return FileInUseError(text, path)


def require_suffix(path: Path, allowed: tuple[str, ...]) -> str:
    if path.suffix.lower() not in allowed:
        raise InputError(
            tr("cannot write this kind of file; end its name in {names}", names=", ".join(allowed)), path
        )
    return path.suffix.lower()

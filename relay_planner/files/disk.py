"""Reading and writing whole files, with errors that name the file and the cause."""

import os
import secrets
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from relay_planner.model.faults import InputError

#: Told of each assumption made while reading, as a sentence.
Notify = Callable[[str], None]


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("no such file", path) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None


def require_writable(path: Path) -> None:
    """Raises InputError if `write_bytes` is bound to fail. Leaves nothing on the disk."""
    try:
        target = _target(path)
        folder = next(parent for parent in target.parents if parent.exists())
        tempfile.TemporaryFile(dir=folder).close()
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
    target = Path(os.path.realpath(path))
    # Replacing a file asks only its folder, so its own protection is tried here.
    with suppress(FileNotFoundError):
        target.open("r+b").close()
    return target


def _replace(target: Path, data: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _unwritable(path: Path, error: OSError) -> InputError:
    hint = "; is it read-only, or open in another program?" if isinstance(error, PermissionError) else ""
    return InputError(f"cannot be written: {error.strerror or error}{hint}", path)

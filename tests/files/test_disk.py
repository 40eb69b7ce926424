import errno
import os
import sys
import tempfile
from types import SimpleNamespace

import pytest

from relay_planner import InputError, load, load_plan, save
from relay_planner.fileio.disk import fingerprint, read_bytes, require_writable, write_bytes
from relay_planner.model.problem import Problem


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "day.json"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot be written: No space left"):
        write_bytes(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


@pytest.mark.skipif(sys.platform == "win32", reason="links and modes are POSIX")
def test_a_save_keeps_the_link_and_the_mode(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.touch(0o600)
    link.symlink_to(real)
    write_bytes(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), real.stat().st_mode & 0o777) == (True, b"new", 0o600)


@pytest.mark.parametrize(
    ("call", "number"), [("chmod", errno.EPERM), ("chmod", errno.ENOTSUP), ("fsync", errno.EINVAL)]
)
def test_a_file_is_saved_over_on_a_share_that_refuses_a_call(tmp_path, monkeypatch, call, number):
    def refuse(*_, **__):
        raise OSError(number, os.strerror(number))

    path = tmp_path / "day.json"
    path.touch(0o600)
    mode = path.stat().st_mode
    monkeypatch.setattr(os, call, refuse)
    write_bytes(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes(), path.stat().st_mode) == ([path], b"new", mode)


def test_a_folder_that_windows_denies_is_tried_once(tmp_path, monkeypatch):
    """There `os.access` calls every folder writable, and so `tempfile` goes on to other names."""
    tries = []

    def deny(name, *_, **__):
        tries.append(name)
        assert len(tries) < 100
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(os, "open", deny)
    monkeypatch.setattr(tempfile, "_os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(tempfile, "TemporaryFile", tempfile.NamedTemporaryFile)
    for attempt in (require_writable, lambda path: write_bytes(path, b"")):
        with pytest.raises(InputError, match="cannot be written: Permission denied"):
            attempt(tmp_path / "day.json")
    assert len(tries) == 2


def test_missing_folders_are_made_by_a_write_but_not_by_a_trial(tmp_path):
    path = tmp_path / "a" / "b" / "day.json"
    require_writable(path)
    assert not list(tmp_path.iterdir())
    write_bytes(path, b"new")
    assert read_bytes(path) == b"new"


@pytest.mark.parametrize("name", ["folder", "file/day.json", "x" * 300], ids=lambda name: name[:13])
def test_a_trial_and_a_write_refuse_the_same_places(tmp_path, name):
    (tmp_path / "folder").mkdir()
    (tmp_path / "file").touch()
    for attempt in (require_writable, lambda path: write_bytes(path, b"")):
        with pytest.raises(InputError, match="cannot be written"):
            attempt(tmp_path / name)


@pytest.mark.parametrize("name", ["a\0.json", "a\0.xlsx", "a\0.csv", "a\0.zip", "a\0/day.json"], ids=repr)
def test_a_name_with_a_nul_is_bad_input(tmp_path, name):
    path = tmp_path / name
    attempts = [load, load_plan, require_writable]
    if path.suffix in (".json", ".xlsx"):
        attempts.append(lambda path: save(Problem(), path))
    for attempt in attempts:
        with pytest.raises(InputError, match="no file name can have"):
            attempt(path)
    assert (fingerprint(path), list(tmp_path.iterdir())) == (None, [])

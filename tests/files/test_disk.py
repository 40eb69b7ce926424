import errno
import os
import sys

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

"""No state of the cache ends a solve. The smallest kernel stands for all, since each is compiled alike."""

import errno

import numba
import numpy as np
import pytest
from numba.core import caching

from relay_planner.solver.kernels import compiling
from relay_planner.solver.kernels.packing import pack


@pytest.fixture
def compile_pack(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def compile_pack(folder=tmp_path):
        compiled = compiling._compile(numba, pack, compiling._signature(numba, pack), folder)
        one_slot = (np.array([0, 1]), np.array([0, 1, 2]), np.array([0, 0]), np.array([1]))
        assert compiled(*one_slot).tolist() == [True, False]
        return sum(compiled.stats.cache_hits.values())

    return compile_pack


@pytest.mark.parametrize(("suffix", "kept"), [("nbi", 0), ("nbc", 200)])
def test_a_damaged_file_is_replaced(compile_pack, tmp_path, suffix, kept):
    assert compile_pack() == 0
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(path.read_bytes()[:kept])
    assert [compile_pack(), compile_pack()] == [0, 1]


def test_a_full_disk_leaves_the_kernel_compiled(compile_pack, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "save", full)
    assert compile_pack() == 0


def test_without_a_writable_folder_nothing_is_cached(compile_pack, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(compiling, "_folder", lambda: tmp_path / "file" / "kernels")
    assert compile_pack(compiling._writable_folder()) == 0
    assert not list(tmp_path.rglob("*.nb?"))

"""Compiles the kernels with numba, once for each user and version, and decides when that is worth it."""

import hashlib
import inspect
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np
from platformdirs import user_cache_path

from relay_planner.solver.arrays import Flags, Floats, Indexes, Ints
from relay_planner.solver.kernels import (
    annealing,
    arithmetic,
    cut_states,
    duty_table,
    labelling,
    packing,
    pdhg,
    records,
    resources,
    rests,
    separation,
    tour_pricing,
)

#: Up to this many legs the backend's simplex is quick enough, and nothing needs compiling.
SMALL_LEGS = 130
#: Small problems run uncompiled for this many seconds: about what loading takes, or a part of compiling.
_PATIENCE_IF_CACHED, _PATIENCE_IF_NOT = 0.3, 4.0
_STALE_SECONDS = 30 * 24 * 3600
_MODULES = (
    *(arithmetic, resources, packing, pdhg, labelling, records, separation, cut_states),
    *(duty_table, rests, tour_pricing, annealing),
)
#: The kernels that a day needs, and those that tours need. Neither waits for the other's.
DAY_KERNELS: tuple[Callable[..., Any], ...] = (labelling.price, separation.separate, packing.pack, pdhg.pdhg)
TOUR_KERNELS: tuple[Callable[..., Any], ...] = (
    *DAY_KERNELS[2:],
    duty_table.list_duties,
    tour_pricing.price_tours,
    rests.total_excess,
    annealing.anneal,
)
_Kernels = tuple[Callable[..., Any], ...]

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")
_compiled: dict[Callable[..., Any], Callable[..., Any]] = {}
_lock = threading.Lock()


@cache
def _folder() -> Path:
    """Named after all that the machine code depends on: numba itself misses a change in a called module."""
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {np.__version__}".encode())
    for module in _MODULES:
        source = Path(inspect.getfile(module))
        digest.update(f"{source} {source.stat().st_mtime_ns}".encode() + source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("relay-planner", appauthor=False)
    return Path(root) / "relay-kernels" / digest.hexdigest()[:16]


def is_cached(kernels: _Kernels = DAY_KERNELS) -> bool:
    return all(kernel in _compiled or (_folder() / f"{kernel.__name__}.done").exists() for kernel in kernels)


def _writable_folder() -> Path | None:
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        # numba's own test of a folder uses `tempfile`, which retries for hours where Windows denies it.
        (_folder() / "used").write_bytes(b".")
        os.utime(_folder())
    except OSError:
        return None
    for other in _folder().parent.iterdir():
        with suppress(OSError):
            if time.time() - other.stat().st_mtime > _STALE_SECONDS:
                shutil.rmtree(other)
    return _folder()


def compile_all(kernels: _Kernels = DAY_KERNELS) -> None:
    """Loads the kernels from the cache, or compiles them into it."""
    with _lock:
        if not (missing := [kernel for kernel in kernels if kernel not in _compiled]):
            return
        import numba

        folder = _writable_folder()
        numba.config.CACHE_DIR = str(folder or "")
        _register_helpers()
        for kernel in missing:
            _compiled[kernel] = _compile(numba, kernel, _signature(numba, kernel), folder)
            if folder:
                with suppress(OSError):
                    (folder / f"{kernel.__name__}.done").touch()


@cache
def _register_helpers() -> None:
    from numba.extending import register_jitable

    inlined = (
        *(labelling.state_of, labelling.store, rests.driving_within, rests.window_excess, annealing.give),
        *(tour_pricing.following, tour_pricing.nights_until, tour_pricing.staying_cost),
    )
    for module in _MODULES:
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and function not in (*DAY_KERNELS, *TOUR_KERNELS):
                # A call would copy all the limits, which takes longer than these functions do.
                is_small = module in (arithmetic, resources, cut_states) or function in inlined
                register_jitable(error_model="numpy", forceinline=is_small)(function)


def _compile(numba: Any, kernel: Callable[..., Any], signature: tuple[Any, ...], folder: Path | None) -> Any:
    """A damaged cache is discarded, and one that cannot be written is done without."""
    for is_kept in (True, True, False) if folder else (False,):
        compiled = None
        try:
            compiled = numba.njit(cache=is_kept, nogil=True, error_model="numpy")(kernel)
            compiled.compile(signature)
        except Exception:
            # Unpickling a damaged file can raise anything. A full disk fails only after compiling.
            if not (folder and is_kept):
                raise
            for path in folder.rglob(f"*.{kernel.__name__}-*"):
                with suppress(OSError):
                    path.unlink()
        if compiled and compiled.signatures:
            compiled.disable_compile()
            break
    return compiled


def _signature(numba: Any, kernel: Callable[..., Any]) -> tuple[Any, ...]:
    """From the annotations of its arguments. Every array has one dimension."""
    kinds = {
        bool: numba.boolean,
        int: numba.int64,
        float: numba.float64,
        Ints: numba.int64[::1],
        Indexes: numba.uint32[::1],
        Floats: numba.float64[::1],
        Flags: numba.boolean[::1],
    }

    def kind(hint: Any) -> Any:
        if hint in kinds:
            return kinds[hint]
        return numba.types.BaseTuple.from_types([kinds[part] for part in hint.__annotations__.values()], hint)

    return tuple(kind(each.annotation) for each in inspect.signature(kernel).parameters.values())


class Kernels:
    """Runs kernels, uncompiled until that has cost more time than it saves. The results are the same."""

    def __init__(self, before_compiling: Callable[[], None], kernels: _Kernels = DAY_KERNELS) -> None:
        self._before_compiling, self._kernels = before_compiling, kernels
        self._patience = _PATIENCE_IF_CACHED if is_cached(kernels) else _PATIENCE_IF_NOT

    def compile(self) -> None:
        if not is_cached(self._kernels):
            self._before_compiling()
        compile_all(self._kernels)

    def run(
        self, kernel: Callable[_Arguments, _Value], *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> _Value:
        if kernel not in _compiled and self._patience <= 0:
            self.compile()
        if kernel in _compiled:
            value: _Value = _compiled[kernel](*args, **kwargs)
            return value
        began = time.monotonic()
        value = kernel(*args, **kwargs)
        self._patience -= time.monotonic() - began
        return value

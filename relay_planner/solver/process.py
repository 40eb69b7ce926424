"""The solver's own process, seen from outside.

HiGHS can ignore a request to stop for tens of seconds, and a process can always be ended. It is a plain
subprocess because `multiprocessing` would run the caller's main module a second time.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from relay_planner.language import language, tr

#: Makes the child import this very copy of the package, even where another is installed.
_START = (  # untranslated
    "import sys; sys.path.insert(0, sys.argv[1]); import relay_planner; del sys.path[0]; "
    "from relay_planner.solver.worker import main; main()"
)
#: A bundle has no interpreter to start, so it starts itself with this argument.
WORKER_FLAG = "--solver-process"
_SINGLE_THREADED = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

#: The job that only compiles the kernels.
WARM_UP = "warm up"  # untranslated
#: Asks a running job to finish with what it has.
STOP = "stop"


@dataclass(frozen=True, slots=True)
class Call:
    """The job of running a function. Its last message is an Answer."""

    function: Callable[..., object]
    arguments: tuple[Any, ...]
    #: With one, on the wall clock, the function is first given a Channel that ends then.
    deadline: float | None = None


@dataclass(frozen=True, slots=True)
class Answer:
    value: object


class Ended:
    """The last message of every process."""


def _command() -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable, WORKER_FLAG]
    return [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2])]


class SolverProcess:
    """Runs one job at a time. It also ends when this process dies, because its input then closes."""

    def __init__(self, job: object) -> None:
        self.messages: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._last_error = b""
        self._process = subprocess.Popen(
            _command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | _SINGLE_THREADED,
            # Ctrl+C is for the supervisor, which turns it into a request to stop.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._threads = [
            threading.Thread(target=run, daemon=True) for run in (self._write, self._read, self._read_errors)
        ]
        for thread in self._threads:
            thread.start()
        self.begin(job)

    def begin(self, job: object) -> None:
        """Only once the last job has sent its last message."""
        self.send((language(), job))

    def send(self, message: object) -> None:
        self._outbox.put(message)

    def close(self) -> str:
        """Ends the process at once. Returns the last line that it printed, which may say why it failed."""
        self._process.kill()
        self._process.wait()
        self._outbox.put(None)
        for thread in self._threads:
            thread.join()
        return self._last_error.decode(errors="replace")

    def failure(self) -> str:
        """Closes a process that has ended by itself, and says why it may have."""
        cause = self.close() or tr("it may have run out of memory, or been ended by another program")
        return tr("The solver stopped unexpectedly: {cause}", cause=cause)

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:
            while (message := self._outbox.get()) is not None:
                pickle.dump(message, stream)
                stream.flush()

    def _read(self) -> None:
        assert self._process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as stream:
            while True:
                self.messages.put(pickle.load(stream))
        self.messages.put(Ended())

    def _read_errors(self) -> None:
        """From a pipe and not a temporary file, so that a solve needs no folder to write in."""
        assert self._process.stderr
        with suppress(OSError), self._process.stderr as stream:
            for line in stream:
                self._last_error = line.strip() or self._last_error


def warm_up() -> SolverProcess:
    """Compiles the solver's kernels in the background, unless they are cached. Close it before exiting."""
    return SolverProcess(WARM_UP)

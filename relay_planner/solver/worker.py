"""The solver's own process, seen from inside."""

import io
import os
import pickle
import queue
import site
import sys
import threading
import time
import traceback
from contextlib import suppress
from dataclasses import replace
from typing import Any, BinaryIO

from relay_planner.language import choose_language
from relay_planner.solver.calls import searched
from relay_planner.solver.channel import Channel, EngineState
from relay_planner.solver.engines import run_engine
from relay_planner.solver.process import STOP, WARM_UP, Answer, Call
from relay_planner.values.faults import InputError

#: The language, what to do, and the line to the supervisor.
_Job = tuple[str, Any, Channel]


def _receive(stream: BinaryIO, jobs: queue.SimpleQueue[_Job], outbox: queue.SimpleQueue[object]) -> None:
    channel = Channel()
    try:
        while True:
            if (order := pickle.load(stream)) == STOP:
                channel.stop.set()
                continue
            language, job = order
            deadline = job[2] if isinstance(job, tuple) else job.deadline if isinstance(job, Call) else None
            channel = Channel(0 if deadline is None else deadline - time.time(), outbox.put)
            jobs.put((language, job, channel))
    except (EOFError, OSError):
        os._exit(0)
    except BaseException:
        _fail()


def _fail() -> None:
    traceback.print_exc()
    sys.stderr.flush()
    os._exit(1)


def _send(stream: BinaryIO, outbox: queue.SimpleQueue[object]) -> None:
    """Sends the newest message, leaving out a plan that the supervisor already has."""
    sent = None
    with suppress(OSError):
        while True:
            message = outbox.get()
            while not outbox.empty():
                message = outbox.get()
            if isinstance(message, EngineState):
                sent, message = message.plan, replace(message, plan=None) if message.plan is sent else message
            pickle.dump(message, stream)
            stream.flush()


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Moves the supervisor's pipes off the standard streams, where libraries would meddle with them."""
    orders, output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # On Windows, a library that looks at standard input as it loads waits for any thread that is reading it.
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    # The solvers print banners.
    os.dup2(2, 1)
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    return orders, output


def main() -> None:
    orders, output = _take_pipes()
    # The installed programs start without `help`, which gurobipy needs to load.
    site.sethelper()
    jobs: queue.SimpleQueue[_Job] = queue.SimpleQueue()
    outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(orders, jobs, outbox), daemon=True).start()
    threading.Thread(target=_send, args=(output, outbox), daemon=True).start()
    while True:
        language, job, channel = jobs.get()
        choose_language(language)
        try:
            if job == WARM_UP:
                from relay_planner.solver.kernels.compiling import TOUR_KERNELS, compile_all

                compile_all()
                compile_all(TOUR_KERNELS)
                os._exit(0)
            if isinstance(job, Call) and job.deadline is not None:
                outbox.put(Answer(searched(job.function, channel, *job.arguments)))
            elif isinstance(job, Call):
                outbox.put(Answer(job.function(*job.arguments)))
            else:
                run_engine(job[0], job[1], channel)
        except InputError as refusal:
            outbox.put(refusal)
        except BaseException:
            _fail()

"""Times a new process until its window is on an X screen: `python -m benchmarks.window_start [PROGRAM]`.

It needs xdotool, and a display with no other window of the program.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

_RUNS = 7
_FIND = ("xdotool", "search", "--onlyvisible", "--name", "Relay Planner")


def _seconds(command: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        own = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), folder)
        started = time.perf_counter()
        with subprocess.Popen(command, env=os.environ | own) as program:
            while subprocess.run(_FIND, capture_output=True).returncode:
                if program.poll() is not None:
                    sys.exit("The program ended before it showed a window.")
                time.sleep(0.01)
            seconds = time.perf_counter() - started
            program.kill()
    return seconds


def main() -> None:
    times = []
    for _ in range(_RUNS):
        times.append(_seconds(sys.argv[1:] or [sys.executable, "-m", "relay_planner"]))
        # The screen must forget the last window.
        time.sleep(1)
    print(f"median {statistics.median(times):.2f} s, worst {max(times):.2f} s")


if __name__ == "__main__":
    main()

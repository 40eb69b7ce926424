"""Sets Relay Planner up in .venv, and runs it. Needs only Python 3.11 or later.

python3 installer/bootstrap.py           opens the window on a sample, or solves it if there is no display
python3 installer/bootstrap.py test      runs the tests in two processes; further arguments go to pytest
python3 installer/bootstrap.py setup     only installs, with the tools that test, lint and package
python3 installer/bootstrap.py bundle    builds the program for Linux, with its own Python, in dist/
python3 installer/bootstrap.py deb       builds that and a Debian package of it
python3 installer/bootstrap.py windows   builds the Windows installer, on Debian
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

# Before anything that an older Python would fail on with a traceback.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Relay Planner needs Python 3.11 or later, and this is " + sys.version.split()[0] + ".")

import system_packages

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = ROOT / "resources" / "samples" / "southern-network.json"
_VENV = ROOT / ".venv"
_PYTHON = _VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
_PINS = ROOT / "installer" / "constraints.txt"
#: Says what was last installed, so that a second run need not ask pip.
_STAMP = _VENV / "relay-planner.stamp"


def has_display() -> bool:
    if os.getenv("QT_QPA_PLATFORM", "").startswith(("offscreen", "minimal")):
        return False
    return sys.platform != "linux" or bool(os.getenv("DISPLAY") or os.getenv("WAYLAND_DISPLAY"))


def _succeeds(*command: str | Path, quiet: bool = False) -> bool:
    try:
        return subprocess.run(command, cwd=ROOT, capture_output=quiet).returncode == 0
    except OSError:
        return False


def _fingerprint() -> str:
    """The checkout's place counts, because the environment points back at it."""
    files = (ROOT / "pyproject.toml").read_bytes() + _PINS.read_bytes()
    return hashlib.sha256(files + os.fsencode(ROOT)).hexdigest()


def _set_up(extras: set[str], window: bool) -> None:
    system_packages.ensure_qt(window)
    stamp = _STAMP.read_text(encoding="utf-8").split() if _STAMP.exists() and _PYTHON.exists() else []
    if stamp[:1] == [_fingerprint()]:
        if extras <= set(stamp):
            return
        extras = extras | set(stamp[1:])
    if not _succeeds(_PYTHON, "-c", "import pip, sys; sys.exit(sys.version_info < (3, 11))", quiet=True):
        system_packages.ensure_venv()
        if not _succeeds(sys.executable, "-m", "venv", "--clear", _VENV):
            sys.exit(f"Could not make a virtual environment in {_VENV}.")
    _install(extras)
    _STAMP.write_text(" ".join([_fingerprint(), *sorted(extras)]), encoding="utf-8")


def _install(extras: set[str]) -> None:
    print(f"Installing Relay Planner in {_VENV}. The first time, this takes a minute or two.", flush=True)
    project = f".[{','.join(sorted(extras))}]" if extras else "."
    # Building Qt or LLVM from source would take hours, so only wheels will do.
    flags = ["--quiet", "--disable-pip-version-check", "--only-binary", ":all:", "--editable", project]
    if _succeeds(_PYTHON, "-m", "pip", "install", *flags, "--constraint", _PINS):
        return
    print("The pinned versions did not install. Trying the newest that fit this machine.", flush=True)
    if not _succeeds(_PYTHON, "-m", "pip", "install", *flags):
        sys.exit("The installation failed; pip's message is above. Is this machine online?")


def _hand_over(*arguments: str) -> int:
    """Runs the environment's Python in place of this one, so that Ctrl+C and signals reach it."""
    os.chdir(ROOT)
    command = [str(_PYTHON), *arguments]
    if sys.platform != "win32":
        os.execv(_PYTHON, command)
    return subprocess.run(command).returncode


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        _set_up({"test"}, window=False)
        # The last -n counts, so `test -n 0` runs in one process.
        return _hand_over("-m", "pytest", "-n", "2", "--dist", "worksteal", *arguments[1:])
    if arguments == ["setup"]:
        _set_up({"test", "lint", "package"}, window=has_display())
        return 0
    if arguments[:1] in (["bundle"], ["deb"], ["windows"]):
        _set_up({"package"}, window=False)
        return _hand_over("installer/package.py", *arguments)
    if arguments:
        print(__doc__)
        return 0 if arguments[0] in ("-h", "--help") else 2
    _set_up(set(), window=has_display())
    if has_display():
        return _hand_over("-m", "relay_planner", str(SAMPLE))
    print("There is no display, so the sample is solved to a workbook and a picture instead.", flush=True)
    output = ROOT / "output" / SAMPLE.stem
    return _hand_over(
        "-m", "relay_planner", "solve", str(SAMPLE), "-o", f"{output}.xlsx", "-o", f"{output}.png"
    )


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

"""Finds what Qt and the builds lack on this Linux machine, and installs it where that is allowed."""

import ctypes
import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

#: The libraries that Qt needs to draw, to open a window, and to print or use Wayland, with their Debian
#: packages. A Debian package can depend only on libraries that are here to look up.
_QT = json.loads((Path(__file__).resolve().parent.parent / "resources" / "qt-libraries.json").read_bytes())
_DRAWING, _WINDOW, _PLUGINS = _QT["drawing"], _QT["window"], _QT["plugins"]
_FONT = "a font"
_FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
#: Debian ships Python without it.
_VENV = "Python's venv module"
#: The programs that the builds run, each with its Debian package.
_TOOLS = {
    "dpkg-shlibdeps": "dpkg-dev",
    "makensis": "nsis",
    "objdump": "binutils",
    "strip": "binutils",
    "x86_64-w64-mingw32-gcc": "gcc-mingw-w64-x86-64-win32",
}
#: Debian's Python runs without it, and PyInstaller copies it.
_LIBPYTHON = f"libpython3.{sys.version_info.minor}.so.1.0"


def ensure_qt(window: bool) -> None:
    if sys.platform == "linux":
        libraries = (_DRAWING | _WINDOW) if window else _DRAWING
        _install([name for name in libraries if not _loads(name)] + ([] if _has_font() else [_FONT]))


def ensure_qt_plugins() -> None:
    _install([name for name in _DRAWING | _WINDOW | _PLUGINS if not _loads(name)])


def ensure_venv() -> None:
    if subprocess.run([sys.executable, "-c", "import ensurepip, venv"], capture_output=True).returncode:
        _install([_VENV])


def ensure_tools(*names: str) -> None:
    _install([name for name in names if not shutil.which(name)])


def ensure_libpython() -> None:
    if sys.base_prefix == "/usr" and not _loads(_LIBPYTHON):
        _install([_LIBPYTHON])


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    return any(any(Path(folder).expanduser().rglob("*.[ot]t[fc]")) for folder in _FONT_FOLDERS)


def _commands(missing: list[str]) -> list[list[str]]:
    """What installs these, or nothing under a package manager that is not known here."""
    if shutil.which("apt-get"):
        python = f"python3.{sys.version_info.minor}"
        others = {_FONT: "fonts-dejavu-core", _VENV: f"{python}-venv", _LIBPYTHON: f"lib{python}"}
        packages = _DRAWING | _WINDOW | _PLUGINS | _TOOLS | others
        install = ["apt-get", "install", "-y", "--no-install-recommends"]
        return [["apt-get", "update"], install + sorted({packages[name] for name in missing})]
    for manager, font in (("dnf", "dejavu-sans-fonts"), ("zypper", "dejavu-fonts")):
        if shutil.which(manager) and not {_VENV, *_TOOLS}.intersection(missing):
            return [[manager, "install", "-y", *(font if n == _FONT else f"{n}()(64bit)" for n in missing)]]
    return []


def _patient(command: list[str]) -> list[str]:
    """A machine that has just started may be busy with its updates, and apt would not wait for that."""
    return ["apt-get", "-o", "DPkg::Lock::Timeout=300", *command[1:]] if command[0] == "apt-get" else command


def _as_root() -> list[str] | None:
    """The words that run a command as root without a password, if any do."""
    if os.geteuid() == 0:
        return []
    if shutil.which("sudo") and not subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode:
        return ["sudo", "-n"]
    return None


def _install(missing: list[str]) -> None:
    """Exits, with the command to run, if it cannot install them."""
    if not missing:
        return
    lack = f"This machine lacks {', '.join(missing)}."
    commands = _commands(missing)
    if not commands:
        sys.exit(f"{lack} Install that with the system's package manager, then run this again.")
    if (root := _as_root()) is not None:
        print(f"{lack} Installing ...", flush=True)
        quietly = [*root, "env", "DEBIAN_FRONTEND=noninteractive"]
        # One unreachable source fails an update, though the packages may be in another.
        codes = [subprocess.run(quietly + _patient(command)).returncode for command in commands]
        if codes[-1] == 0:
            return
    advice = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
    sys.exit(f"{lack} Run this, then try again:\n\n    {advice}\n")

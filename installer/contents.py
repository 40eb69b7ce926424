"""What goes into the built programs, and what stays out, on every system."""

import shutil
import tomllib
from importlib.metadata import Distribution, distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
TEMPLATES = ROOT / "installer" / "templates"
ICON = ROOT / "resources" / "icon" / "relay-planner.svg"
_PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION: str = _PROJECT["version"]

#: pyqtgraph needs the two for OpenGL to load, though nothing is drawn with them.
QT_MODULES = ("QtCore", "QtGui", "QtOpenGL", "QtOpenGLWidgets", "QtPrintSupport", "QtSvg", "QtWidgets")
QT_TRANSLATIONS = ("qtbase_pt_BR.qm",)
#: Modules that the dependencies or Python carry, and that the program never loads.
UNUSED = (
    *("_hashlib", "_sqlite3", "_ssl", "_tkinter", "curses", "distutils", "ensurepip", "idlelib", "lib2to3"),
    *("pydoc_data", "readline", "sqlite3", "ssl", "test", "tkinter", "turtledemo", "venv"),
    *("numba.pycc", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool", "numba.tests"),
    *("pyqtgraph.examples", "pyqtgraph.opengl"),
    *("scipy.cluster", "scipy.datasets", "scipy.fftpack", "scipy.integrate", "scipy.interpolate"),
    *("scipy.io", "scipy.ndimage", "scipy.odr", "scipy.signal", "scipy.stats"),
)


def requirements(with_gurobi: bool) -> list[str]:
    return [line for line in _PROJECT["dependencies"] if with_gurobi or Requirement(line).name != "gurobipy"]


def needed_by(lines: list[str], markers: dict[str, str]) -> list[Requirement]:
    """Those of the requirements that apply to this machine, once it has these markers."""
    found = map(Requirement, lines)
    return [one for one in found if not one.marker or one.marker.evaluate({"extra": "", **markers})]


def dependencies(lines: list[str], site: Path, markers: dict[str, str]) -> dict[str, Distribution | None]:
    """All that the requirements bring in, by name. What `site` lacks is None."""
    installed = {canonicalize_name(found.name): found for found in distributions(path=[str(site)])}
    closure: dict[str, Distribution | None] = {}
    waiting = needed_by(lines, markers)
    while waiting:
        name = canonicalize_name(waiting.pop().name)
        if name not in closure:
            closure[name] = found = installed.get(name)
            waiting += needed_by(found.requires or [], markers) if found else []
    return dict(sorted(closure.items()))


def emptied(folder: Path) -> Path:
    remove(folder)
    folder.mkdir(parents=True)
    return folder


def remove(*paths: Path) -> None:
    for path in paths:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())


def size_of(path: Path) -> int:
    return sum(file.stat().st_size for file in (files_in(path) if path.is_dir() else [path]))

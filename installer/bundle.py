"""Builds the program for Linux with PyInstaller: one folder that needs no Python."""

import platform
import re
import subprocess
import sys
import sysconfig
from importlib.metadata import Distribution, distribution, packages_distributions
from pathlib import Path

import contents
import notices
import system_packages
from contents import BUILD, DIST, ROOT
from packaging.utils import canonicalize_name

#: Qt's plug-ins that are kept. The input contexts are what types accents.
_PLUGINS = re.compile(
    r"platforms/libq(xcb|wayland|offscreen)\.|platforminputcontexts/lib(compose|ibus)|printsupport/"
    r"|platformthemes/libqxdg|(imageformats|iconengines)/libqsvg"
    r"|wayland-decoration-client/|wayland-shell-integration/libxdg"
)


def build(with_gurobi: bool) -> Path:
    system_packages.ensure_tools("objdump", "strip")
    system_packages.ensure_libpython()
    work, folder = contents.emptied(BUILD / "bundle"), DIST / "relay-planner"
    wheels = contents.dependencies(
        contents.requirements(with_gurobi), Path(sysconfig.get_path("purelib")), {}
    )
    spec = work / "relay-planner.spec"
    template = (contents.TEMPLATES / spec.name).read_text(encoding="utf-8")
    spec.write_text(f"SETTINGS = {_settings(set(wheels))!r}\n{template}", encoding="utf-8")
    places = ["--distpath", str(DIST), "--workpath", str(work)]
    subprocess.run([sys.executable, "-m", "PyInstaller", "-y", "--log-level=WARN", *places, spec], check=True)
    _trim(folder / "_internal")
    python = notices.Component(
        f"Python {platform.python_version()}", [Path(sysconfig.get_path("stdlib")) / "LICENSE.txt"]
    )
    # PyInstaller's launcher is in the bundle too.
    carried: list[Distribution] = [*filter(None, wheels.values()), distribution("pyinstaller")]
    notices.write([python, *map(notices.of_wheel, carried)], folder)
    return folder


def _settings(wheels: set[str]) -> dict[str, object]:
    # Whatever else is installed stays out, even if a dependency would use it: it has no notice.
    strangers = [
        module
        for module, owners in packages_distributions().items()
        if module.isidentifier() and not {*wheels, "relay-planner"} & set(map(canonicalize_name, owners))
    ]
    qt = Path(str(distribution("pyside6-essentials").locate_file("PySide6")))
    other_qt = {path.name.partition(".")[0] for path in qt.glob("Qt*.so")} - set(contents.QT_MODULES)
    own = (path.relative_to(ROOT).with_suffix("").parts for path in (ROOT / "relay_planner").rglob("*.py"))
    return {
        "root": str(ROOT),
        # Some are imported only by name, or by unpickling.
        "modules": sorted(".".join(parts) for parts in own if not parts[-1].startswith("__")),
        "excludes": [*contents.UNUSED, *strangers, *(f"PySide6.{name}" for name in other_qt)],
    }


def _trim(folder: Path) -> None:
    qt = folder / "PySide6" / "Qt"
    contents.remove(*(p for p in (qt / "plugins").glob("*/*") if not _PLUGINS.search(p.as_posix())))
    contents.remove(*(p for p in (qt / "translations").iterdir() if p.name not in contents.QT_TRANSLATIONS))
    unused = {path.name: path for path in (qt / "lib").iterdir()}
    used = [*qt.parent.glob("*.so*"), *(qt / "plugins").glob("*/*")]
    while used:
        used += [unused.pop(name) for name in _needs(used.pop()) if name in unused]
    contents.remove(*unused.values())
    contents.remove(*(link for link in folder.iterdir() if not link.exists()))
    contents.remove(*(path for path in (qt / "plugins").iterdir() if not any(path.iterdir())))
    # Only these have much to lose, and stripping breaks libraries that auditwheel has patched.
    heavy = [*folder.glob("libpython*"), *folder.glob("python3*/lib-dynload/*.so")]
    heavy += folder.glob("llvmlite/binding/*.so")
    subprocess.run(["strip", "--strip-unneeded", *heavy], check=True)


def _needs(library: Path) -> list[str]:
    headers = subprocess.run(["objdump", "-p", library], capture_output=True, text=True, check=True).stdout
    return re.findall(r"NEEDED +(\S+)", headers)

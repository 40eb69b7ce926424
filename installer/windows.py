"""Builds the Windows installer on Linux: a Windows Python, Windows wheels, two launchers and NSIS."""

import compileall
import os
import py_compile
import shutil
import struct
import subprocess
import sys
from importlib.metadata import distributions
from pathlib import Path

import contents
import notices
import system_packages
import windows_files
from contents import BUILD, DIST, ICON, ROOT, TEMPLATES, VERSION

_TOOLCHAIN = "x86_64-w64-mingw32"


def build(with_gurobi: bool, quick: bool) -> list[Path]:
    if not shutil.which("micromamba"):
        sys.exit("Install micromamba, which fetches the Windows Python, then run this again.")
    system_packages.ensure_tools("makensis", f"{_TOOLCHAIN}-gcc")
    work = contents.emptied(BUILD / "windows")
    program = work / "program"
    packages = program / "Lib" / "site-packages"
    components = windows_files.add_python(program, work / "conda")
    windows_files.add_wheels(packages, contents.requirements(with_gurobi))
    wheels = sorted(distributions(path=[str(packages)]), key=lambda wheel: wheel.name.lower())
    components += map(notices.of_wheel, wheels)
    components += (
        notices.Component(title, [Path("/usr/share/doc", package, "copyright")])
        for title, package in (("NSIS", "nsis-common"), ("MinGW-w64's runtime", "mingw-w64-common"))
    )
    notices.write(components, program)
    windows_files.trim(program)
    _compile(program / "Lib", keep_source=False)
    own = packages / "relay_planner"
    shutil.copytree(ROOT / "relay_planner", own, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "resources", own / "_resources")
    # numba caches only functions that have a source file.
    _compile(own, keep_source=True)
    _write_icon(work / "relay-planner.ico")
    _add_launchers(program, work)
    if missing := windows_files.missing_libraries(program):
        sys.exit("\n".join(["Windows would not find these libraries:", *missing]))
    return [program, _pack(program, work, quick)]


def _compile(folder: Path, keep_source: bool) -> None:
    # An installer does not keep files' times to the second, so they must not be checked.
    mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
    if not compileall.compile_dir(
        folder, quiet=1, legacy=not keep_source, invalidation_mode=mode, stripdir=str(folder.parent)
    ):
        sys.exit(f"Some of the Python in {folder} did not compile.")
    if not keep_source:
        contents.remove(*folder.rglob("*.py"))


def _write_icon(path: Path) -> None:
    """An ICO file is a list of PNG pictures."""
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    sizes = (16, 24, 32, 48, 64, 256)
    index, pictures = struct.pack("<HHH", 0, 1, len(sizes)), b""
    for size in sizes:
        image = QImage(size, size, QImage.Format.Format_ARGB32)
        image.fill(0)
        with QPainter(image) as painter:
            QSvgRenderer(str(ICON)).render(painter)
        image.save(str(path.with_suffix(".png")))
        picture, offset = path.with_suffix(".png").read_bytes(), 6 + 16 * len(sizes) + len(pictures)
        index += struct.pack("<BBBBHHII", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        pictures += picture
    path.write_bytes(index + pictures)


def _add_launchers(program: Path, work: Path) -> None:
    """Windows takes the name and the icon in its taskbar from the program file, so Python's will not do."""
    script = (TEMPLATES / "launcher.rc").read_text(encoding="utf-8")
    script = script.replace("@VERSION@", VERSION).replace("@NUMBERS@", VERSION.replace(".", ","))
    (work / "launcher.rc").write_text(script, encoding="utf-8")
    shutil.copy(TEMPLATES / "launcher.manifest", work)
    subprocess.run([f"{_TOOLCHAIN}-windres", "launcher.rc", "launcher.o"], cwd=work, check=True)
    sources = [TEMPLATES / "launcher.c", work / "launcher.o", program / f"{windows_files.PYTHON}.dll"]
    for name, kind in (("Relay Planner.exe", "-mwindows"), ("relay-planner.exe", "-mconsole")):
        # Python's own stack size, which numba's deep recursion counts on.
        flags = ["-municode", kind, "-Os", "-s", "-Wall", "-Werror", "-Wl,--stack,4000000"]
        subprocess.run([f"{_TOOLCHAIN}-gcc", *flags, "-o", program / name, *sources], check=True)


def removal_script(program: Path) -> str:
    """Names each thing that was installed, so that a project saved among them is left alone."""
    return "".join(
        f'{"RMDir /r" if path.is_dir() else "Delete"} "$INSTDIR\\{path.name}"\n'
        for path in sorted(program.iterdir())
    )


def _pack(program: Path, work: Path, quick: bool) -> Path:
    installer = DIST / f"relay-planner-{VERSION}-setup.exe"
    (work / "remove.nsh").write_text(removal_script(program), encoding="utf-8")
    settings = {
        "VERSION": VERSION,
        "WORK": work,
        "OUTPUT": installer,
        "KILOBYTES": contents.size_of(program) // 1024,
        "COMPRESSOR": "zlib" if quick else "/SOLID lzma",
    }
    defines = [f"-D{name}={value}" for name, value in settings.items()]
    command = ["makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, str(TEMPLATES / "installer.nsi")]
    subprocess.run(command, env=os.environ | {"LC_ALL": "C.UTF-8"}, check=True)
    return installer

"""Fetches Python and the dependencies for Windows, trims them, and checks that their DLLs are all there."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import contents
import pefile
from notices import Component

#: The same version as here, so that bytecode compiled here runs there.
_VERSION = f"3.{sys.version_info.minor}"
PYTHON = f"python3{sys.version_info.minor}"
#: pip judges requirements by the machine that it runs on, even when it fetches for another.
MARKERS = {
    "sys_platform": "win32",
    "platform_system": "Windows",
    "os_name": "nt",
    "platform_machine": "AMD64",
}
_QT_PLUGINS = ("qwindows.dll", "qsvg.dll", "qsvgicon.dll")
_ONLY_FOR_DEVELOPERS = (
    "tests",
    "__pycache__",
    "*.pyi",
    "*.lib",
    "*.a",
    "*.h",
    "*.c",
    "*.pxd",
    "*.pyx",
    "*.whl",
)
#: What Windows 10 itself has.
_SYSTEM = re.compile(
    r"(api-ms-win-.*|advapi32|authz|bcrypt|bcryptprimitives|comdlg32|crypt32|d3d9|d3d11|d3d12|dwmapi|dwrite"
    r"|dxgi|gdi32|icuuc|imm32|iphlpapi|kernel32|mpr|mscms|msvcrt|netapi32|ntdll|ole32|oleaut32|pdh|powrprof"
    r"|propsys|psapi|rpcrt4|setupapi|shell32|shlwapi|uiautomationcore|user32|userenv|uxtheme|version|winmm"
    r"|ws2_32|wtsapi32)\.dll|winspool\.drv"
)


def add_python(program: Path, prefix: Path) -> list[Component]:
    """Returns the conda packages that it took files from."""
    where = ["--platform", "win-64", "--prefix", str(prefix), "--override-channels", "-c", "conda-forge"]
    subprocess.run(["micromamba", "create", "--quiet", "--yes", *where, f"python={_VERSION}"], check=True)
    unused = shutil.ignore_patterns("site-packages", "*.ico", "*test*.pyd", "xx*.pyd", "_msi.*", "winsound.*")
    for folder in ("Lib", "DLLs"):
        shutil.copytree(prefix / folder, program / folder, ignore=unused)
    _remove_unused(program / "Lib", program / "DLLs")
    offered = {path.name.lower(): path for path in (*prefix.glob("Library/bin/*.dll"), *prefix.glob("*.dll"))}
    # The whole C++ runtime, because wheels count on finding it.
    taken = [
        prefix / "python.exe",
        prefix / "python3.dll",
        *prefix.glob("msvcp140*"),
        *prefix.glob("vcruntime*"),
    ]
    taken += _linked([*taken, *(program / "DLLs").iterdir()], offered)
    for path in taken:
        shutil.copy(path, program)
    # With this file, Python ignores the registry, PYTHONPATH and any other Python on the machine.
    (program / f"{PYTHON}._pth").write_text("Lib\nDLLs\nLib\\site-packages\n", encoding="utf-8")
    names = {path.relative_to(prefix).as_posix() for path in taken}
    records = (json.loads(path.read_bytes()) for path in sorted(prefix.glob("conda-meta/*.json")))
    return [
        Component(
            f"{record['name']} {record['version']}",
            [
                path
                for path in contents.files_in(Path(record["extracted_package_dir"], "info", "licenses"))
                if path.suffix.lower() != ".rtf"
            ],
        )
        for record in records
        if names.intersection(record["files"])
    ]


def add_wheels(packages: Path, requirements: list[str]) -> None:
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"]
    pip += ["--no-deps", "--only-binary", ":all:", "--platform", "win_amd64", "--target", str(packages)]
    pip += ["--upgrade", "--constraint", str(contents.ROOT / "installer" / "constraints.txt")]
    while True:
        wheels = contents.dependencies(requirements, packages, MARKERS)
        if all(wheels.values()):
            return
        subprocess.run(pip + [name for name, wheel in wheels.items() if not wheel], check=True)


def trim(program: Path) -> None:
    packages = program / "Lib" / "site-packages"
    _remove_unused(packages)
    contents.remove(packages / "bin")
    for pattern in _ONLY_FOR_DEVELOPERS:
        contents.remove(*packages.rglob(pattern))
    # Qt's copies of the C++ runtime could mix with the newer one beside Python.
    for pattern in ("msvcp140*.dll", "vc*140*.dll", "concrt140.dll"):
        contents.remove(*packages.glob(f"PySide6/{pattern}"), *packages.glob(f"shiboken6/{pattern}"))
    qt = packages / "PySide6"
    kept = [qt / f"{module}.pyd" for module in contents.QT_MODULES]
    kept += [path for path in qt.glob("plugins/*/*") if path.name in _QT_PLUGINS]
    kept += _linked(kept, {path.name.lower(): path for path in qt.glob("*.dll")})
    kept += [*qt.glob("*.py"), *qt.glob("support/*.py")]
    kept += [qt / "translations" / name for name in contents.QT_TRANSLATIONS]
    contents.remove(*set(contents.files_in(qt)).difference(kept))
    for folder in sorted(packages.rglob("*"), reverse=True):
        if folder.is_dir() and not any(folder.iterdir()):
            folder.rmdir()


def _remove_unused(*folders: Path) -> None:
    for folder in folders:
        for module in contents.UNUSED:
            path = folder.joinpath(*module.split("."))
            contents.remove(path, *path.parent.glob(f"{path.name}.*"))


def _imports(binary: Path) -> list[str]:
    with pefile.PE(str(binary), fast_load=True) as image:
        image.parse_data_directories(
            [pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]], import_dllnames_only=True
        )
        return [entry.dll.decode().lower() for entry in getattr(image, "DIRECTORY_ENTRY_IMPORT", ())]


def _linked(binaries: list[Path], offered: dict[str, Path]) -> list[Path]:
    """Those of the offered libraries that the binaries load, directly or not."""
    found, waiting = [], list(binaries)
    while waiting:
        for name in _imports(waiting.pop()):
            if name in offered and not _SYSTEM.fullmatch(name) and offered[name] not in found:
                found.append(offered[name])
                waiting.append(offered[name])
    return found


def missing_libraries(program: Path) -> list[str]:
    """Each DLL that a binary imports, and that is neither part of Windows nor where it would be sought."""
    packages, missing = program / "Lib" / "site-packages", []
    for binary in contents.files_in(program):
        if binary.suffix.lower() in (".dll", ".exe", ".pyd"):
            folders = [program, binary.parent]
            if binary.is_relative_to(packages):
                # A package adds its own folders to the search as it is imported.
                owner = binary.relative_to(packages).parts[0]
                folders += [packages / owner, packages / f"{owner}.libs"]
                folders += [packages / "shiboken6"] if owner == "PySide6" else []
            near = {path.name.lower() for folder in folders for path in folder.glob("*.*")}
            lacking = (name for name in _imports(binary) if name not in near and not _SYSTEM.fullmatch(name))
            missing += [f"{name}, for {binary.relative_to(program)}" for name in lacking]
    return missing

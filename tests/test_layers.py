"""Imports go one way, as docs/architecture.md says."""

import ast
from collections import defaultdict
from functools import cache
from graphlib import TopologicalSorter

from tests.support import ROOT

PACKAGE = ROOT / "relay_planner"
#: Each part may import only those before it.
LAYERS = (
    *("resources", "language", "samples", "values", "rules", "model", "places", "checking", "solver"),
    *("reporting", "planning", "fileio", "storage", "importing", "exporting", "files", "view_models"),
    *("ui", "api", "cli", "__main__", "__init__"),
)
QT = ("PySide6", "shiboken6", "pyqtgraph", "qtawesome")


@cache
def imports():
    """Each import's file and module, and whether it stands at the top level of the file."""
    found = []
    for path in PACKAGE.rglob("*.py"):
        file, tree = path.relative_to(PACKAGE).as_posix(), ast.parse(path.read_bytes())
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                found += [(file, name.name, node in tree.body) for name in node.names]
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{file} has a relative import"
                modules = [node.module]
                if node.module == "relay_planner":
                    modules = [
                        f"relay_planner.{n.name if n.name in LAYERS else '__init__'}" for n in node.names
                    ]
                elif node.module.startswith("relay_planner."):
                    folder = ROOT / node.module.replace(".", "/")
                    modules = [
                        f"{node.module}.{n.name}" if (folder / f"{n.name}.py").exists() else node.module
                        for n in node.names
                    ]
                found += [(file, module, node in tree.body) for module in modules]
    return found


def layer(file):
    return file.split("/")[0].removesuffix(".py")


def test_no_part_imports_a_later_one():
    upward = {
        (file, module)
        for file, module, _ in imports()
        if module.startswith("relay_planner.")
        and LAYERS.index(module.split(".")[1]) > LAYERS.index(layer(file))
    }
    assert upward == set()


def test_only_the_window_imports_qt():
    assert {layer(file) for file, module, _ in imports() if module.startswith(QT)} == {"ui"}


def test_the_others_load_the_window_only_when_they_use_it():
    at_once = {file for file, module, is_top in imports() if is_top and module.startswith("relay_planner.ui")}
    assert set(map(layer, at_once)) == {"ui"}


def test_the_kernels_and_the_checker_share_no_code():
    used = {module for file, module, _ in imports() if file.startswith("solver/kernels/")}
    own = {module.split(".")[1] for module in used if module.startswith("relay_planner.")}
    assert own == {"solver"}


def test_no_modules_import_each_other_in_a_circle():
    """Imports for type checking count, and so do those inside functions."""
    needs = defaultdict(set)
    for file, module, _ in imports():
        needs["relay_planner." + file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")].add(
            module
        )
    assert list(TopologicalSorter(needs).static_order())

"""Builds an installer in dist/. `bootstrap.py` runs this, after setting up what it needs."""

import argparse
import subprocess
import sys
from pathlib import Path

import bundle
import contents
import debian
import windows


def _build(options: argparse.Namespace) -> list[Path]:
    contents.DIST.mkdir(exist_ok=True)
    if options.target == "windows":
        return windows.build(options.with_gurobi, options.quick)
    if options.target == "bundle":
        return [bundle.build(options.with_gurobi)]
    # Before the bundle, which takes minutes.
    debian.ensure_tools()
    folder = bundle.build(options.with_gurobi)
    return [folder, debian.build(folder, options.quick)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="installer/bootstrap.py")
    parser.add_argument("target", choices=("bundle", "deb", "windows"))
    parser.add_argument("--with-gurobi", action="store_true", help="include gurobipy, which is proprietary")
    parser.add_argument("--quick", action="store_true", help="compress fast, into a larger file")
    options = parser.parse_args()
    if sys.platform != "linux":
        sys.exit("Every installer is built on Linux, the one for Windows too. Debian under WSL will do.")
    try:
        built = _build(options)
    except subprocess.CalledProcessError as failure:
        sys.exit(f"The build stopped, because {Path(failure.cmd[0]).name} failed. Its message is above.")
    for path in built:
        print(f"{path}: {contents.size_of(path) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()

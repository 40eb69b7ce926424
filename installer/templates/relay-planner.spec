# For PyInstaller. bundle.py puts SETTINGS in front of this.
from PyInstaller.utils.hooks import copy_metadata

root = SETTINGS["root"]
analysis = Analysis(
    [f"{root}/relay_planner/__main__.py"],
    pathex=[root],
    hiddenimports=[*SETTINGS["modules"], "tzdata"],
    excludes=SETTINGS["excludes"],
    # The kernels' cache is named after numba's version.
    datas=[(f"{root}/resources", "relay_planner/_resources"), *copy_metadata("numba")],
    # numba caches only functions that have a source file.
    module_collection_mode={"relay_planner.solver.kernels": "py"},
)
# The system's own libraries match its drivers and fonts, and get its security updates.
analysis.exclude_system_libraries()
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="relay-planner", upx=False)
COLLECT(program, analysis.binaries, analysis.datas, name="relay-planner", upx=False)

# For PyInstaller. bundle.py puts SETTINGS in front of this.
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

root = SETTINGS["root"]
# The kernels' cache is named after numba's version.
data = [(f"{root}/resources", "relay_planner/_resources"), *copy_metadata("numba")]
modules = [*SETTINGS["modules"], "tzdata"]
# Each country is imported by its name, and its holidays' names are in translation files.
modules += collect_submodules("holidays")
data += [*collect_data_files("holidays", includes=["locale/**/*.mo"]), *copy_metadata("holidays")]
if "gurobipy" not in SETTINGS["excludes"]:
    # Its compiled modules hide what they import.
    modules += collect_submodules("gurobipy")
    data += collect_data_files("gurobipy", includes=[".libs/*.lic"])
analysis = Analysis(
    [f"{root}/relay_planner/__main__.py"],
    pathex=[root],
    hiddenimports=modules,
    excludes=SETTINGS["excludes"],
    datas=data,
    # numba caches only functions that have a source file.
    module_collection_mode={"relay_planner.solver.kernels": "py"},
)
# The system's own libraries match its drivers and fonts, and get its security updates.
analysis.exclude_system_libraries()
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="relay-planner", upx=False)
COLLECT(program, analysis.binaries, analysis.datas, name="relay-planner", upx=False)

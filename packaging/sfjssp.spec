# PyInstaller's recipe. build_bundle.py runs it, after drawing the icons.
import sys
from pathlib import Path

import pulp
from PyInstaller.utils.hooks import copy_metadata

import sfjssp_gui

sys.path.insert(0, SPECPATH)
from trimming import UNUSED_MODULES, trimmed

root = Path(SPECPATH).parent
package = root / "sfjssp_gui"
icon = str(root / "build" / ("icon.icns" if sys.platform == "darwin" else "icon.ico"))
cbc = Path(pulp.PULP_CBC_CMD.pulp_cbc_path).resolve()
# Commands and child tasks are imported by name, which PyInstaller cannot follow.
modules = [".".join(path.relative_to(root).with_suffix("").parts) for path in package.rglob("[!_]*.py")]

analysis = Analysis(
    [str(root / "packaging" / "bundle_main.py")],
    pathex=[str(root)],
    binaries=[(str(cbc), str(cbc.parent.relative_to(Path(pulp.__file__).resolve().parent.parent)))],
    datas=[
        *((str(root / name), f"sfjssp_gui/shipped/{name}") for name in ("docs", "resources", "sample_shops")),
        (str(package / "files" / "vocabulary.toml"), "sfjssp_gui/files"),
        *copy_metadata("moocore"),  # It looks up its own version on import.
    ],
    hiddenimports=[*modules, "_cffi_backend"],
    # Gurobi's licence does not allow passing it on.
    excludes=["gurobipy", *UNUSED_MODULES],
    # The cache of compiled kernels is named for their source.
    module_collection_mode={"sfjssp_gui.solve.search.kernels": "py"},
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in (("sfjssp", True), ("sfjssp-gui", False))
]
folder = COLLECT(*programs, trimmed([*analysis.binaries, *analysis.datas]), name="sfjssp", upx=False)
if sys.platform == "darwin":
    details = {"CFBundleExecutable": "sfjssp-gui", "LSBackgroundOnly": False, "NSHighResolutionCapable": True}
    BUNDLE(folder, name="SFJSSP.app", icon=icon, version=sfjssp_gui.__version__, info_plist=details)

"""Leaves out of the bundle what the program never loads."""

import re
import subprocess
import sys
from pathlib import Path, PurePath

from PyInstaller.depend.bindepend import get_imports

# A name in the bundle, its source, and its kind.
Entry = tuple[str, str, str]

UNUSED_MODULES = [
    *("PIL", "matplotlib", "mypy", "ortools", "pytest", "readline", "scipy", "setuptools", "sqlite3", "tkinter"),
    *("PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtTest", "pyqtgraph.examples", "pyqtgraph.opengl"),
    *("numba.tests", "numpy.f2py", "pandas.tests", "pydoc_data"),
]
# Qt's translations, networking, drawing by OpenGL, embedded screens, rare pictures, and a theme that needs all of GTK.
_UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?translations/|opengl32sw|tbbpool"
    r"|/plugins/(egldeviceintegrations|generic|networkinformation|tls|xcbglintegrations|wayland-graphics[^/]*)/"
    r"|/plugins/.*q(eglfs|linuxfb|minimal|vkkhr|vnc|gtk3|gif|tga|tiff|wbmp|webp)"
)


def trimmed(entries: list[Entry]) -> list[Entry]:
    kept = [entry for entry in entries if not _UNUSED_FILES.search(PurePath(entry[0]).as_posix())]
    return _without_orphans(kept) if sys.platform == "linux" else kept


def _without_orphans(entries: list[Entry]) -> list[Entry]:
    """A shared library stays only if something that stays is linked to it."""
    binaries = [(PurePath(name), source) for name, source, kind in entries if kind in ("BINARY", "EXTENSION")]
    libraries = {
        path.name: source
        for path, source in binaries
        if path.parent.name in ("", "lib") and path.name.startswith("lib") and not path.name.startswith("libpython")
    }
    waiting = [source for path, source in binaries if path.name not in libraries]
    while waiting:
        waiting += [libraries.pop(name) for name, _ in get_imports(waiting.pop()) if name in libraries]
    return [entry for entry in entries if PurePath(entry[0]).name not in libraries]


def shrink_on_linux(bundle: Path) -> None:
    """Only Windows needs two programs. Stripping every library would break those that were patched for a wheel."""
    (bundle / "sfjssp-gui").unlink()
    (bundle / "sfjssp-gui").symlink_to("sfjssp")
    patterns = ("libpython*", "python3*/lib-dynload/*.so", "llvmlite/binding/*.so")
    subprocess.run(["strip", *(path for each in patterns for path in (bundle / "_internal").glob(each))], check=True)

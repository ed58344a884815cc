import ast
import subprocess
import sys
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import sfjssp_gui

PACKAGE = Path(sfjssp_gui.__file__).parent
MAY_IMPORT = {
    "shop": set(),
    "schedule": {"shop"},
    "solve": {"shop", "schedule"},
    "files": {"shop", "schedule"},
    "printing": {"shop", "schedule", "files"},
    "ui": {"shop", "schedule", "solve", "files", "printing", "resources"},
}
# Of the window's parts, those below the ones that assemble them.
UI_MAY_IMPORT = {
    "widgets": set(),
    "dialogs": {"widgets"},
    "shop": {"widgets", "dialogs", "document"},
    "plan": {"widgets", "dialogs", "document", "front_state", "solver"},
    "actions": {"widgets", "dialogs", "document", "solver"},
}
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


@cache
def imports_in(module):
    """Those inside functions and under TYPE_CHECKING too."""
    names = []
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names += (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            names += (f"{node.module}.{alias.name}" for alias in node.names)
    return names


def modules_of(layer):
    return [module for module in MODULES if f"{module}.".startswith(f"sfjssp_gui.{layer}.")]


def imports_of(layer):
    return [name for module in modules_of(layer) for name in imports_in(module)]


def test_no_modules_import_each_other_in_a_circle():
    def modules_used(module):
        return {name if name in MODULES else name.rpartition(".")[0] for name in imports_in(module)} & MODULES.keys()

    # A circle raises an error that lists it.
    order = TopologicalSorter({module: modules_used(module) for module in MODULES}).static_order()
    assert set(order) == set(MODULES)


@pytest.mark.parametrize("part", UI_MAY_IMPORT)
def test_the_windows_parts_know_only_what_lies_below_them(part):
    used = {name.split(".")[2] for name in imports_of(f"ui.{part}") if name.startswith("sfjssp_gui.ui.")}
    assert used <= UI_MAY_IMPORT[part] | {part}


def test_the_window_has_one_door_to_the_engines():
    doors = {m for m in modules_of("ui") if any(name.startswith("sfjssp_gui.solve.") for name in imports_in(m))}
    assert doors == {"sfjssp_gui.ui.solver"}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_towards_the_shop(layer):
    used = {name.split(".")[1] for name in imports_of(layer) if name.startswith("sfjssp_gui.")}
    assert used <= MAY_IMPORT[layer] | {layer, "__version__"}


@pytest.mark.parametrize("layer", ["shop", "schedule", "solve", "files", "cli"])
def test_only_the_window_and_printing_import_qt(layer):
    assert not [name for name in imports_of(layer) if name.startswith(("PySide6", "pyqtgraph"))]


def test_importing_the_package_loads_no_heavy_library():
    code = (
        "import sys, sfjssp_gui.cli; print([m for m in ('numba', 'PySide6', 'pulp', 'openpyxl') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=PACKAGE.parent, text=True).strip() == "[]"

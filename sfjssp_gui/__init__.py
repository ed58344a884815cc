"""Job shop scheduling that trades makespan against energy and the load on workers.

The names in `__all__` are the public API, as docs/python.md describes it. Every submodule is internal.
"""

from sfjssp_gui.api import ShopFile, load_shop, print_pdf, save_json, save_workbook, solve_shop
from sfjssp_gui.files.atomic import SaveError
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.solve.error import SolveError

__version__ = "1.1.0"
__all__ = [
    "Result",
    "SaveError",
    "Schedule",
    "ShopError",
    "ShopFile",
    "SolveError",
    "load_shop",
    "print_pdf",
    "save_json",
    "save_workbook",
    "solve_shop",
]

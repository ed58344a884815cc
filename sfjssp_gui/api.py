"""The public functions. They import what they need when called, so that importing the package is quick."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sfjssp_gui.schedule.choosing import factors_meant
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result, SolveOptions
from sfjssp_gui.schedule.schedule import Schedule

if TYPE_CHECKING:
    from sfjssp_gui.files.workbook import Opened


class ShopFile:
    """A valid shop, as `load_shop` read it."""

    def __init__(self, opened: Opened) -> None:
        self._opened, self._model = opened, opened.model()

    @property
    def name(self) -> str:
        return self._model.name

    @property
    def notices(self) -> tuple[str, ...]:
        return (*self._opened.file_notices, *self._opened.notices)

    @property
    def saved_result(self) -> Result | None:
        """The workbook's schedules, if it has any that still pass the checker."""
        return self._opened.plan.result if self._opened.plan.result.schedules else None

    def _own(self, result: Result) -> Result:
        if result.schedules and result.schedules[0].model != self._model:
            raise ValueError("This result is for another shop.")
        return result


def load_shop(path: str | PathLike[str]) -> ShopFile:
    """Raises ShopError, which lists every problem with its sheet and cell."""
    from sfjssp_gui.files.workbook import open_shop

    return ShopFile(open_shop(Path(path)))


def solve_shop(
    shop: ShopFile,
    *,
    time_limit: float = 30.0,
    weights: Iterable[Sequence[float]] = (),
    factors: Sequence[float] | str | None = None,
    engine: str = "auto",
    formulation: str = "S4",
    solver: str = "cbc",
    seed: int = 0,
    threads: int | None = None,
) -> Result:
    """As `sfjssp solve`; pins saved in the workbook hold. Raises SolveError, or ValueError for a bad argument."""
    from sfjssp_gui.solve.request import Request
    from sfjssp_gui.solve.solver import solve

    weights = tuple(weights)
    triples: dict[str, Any] = {"weights": weights, "factors": factors_meant(factors, has_weights=bool(weights))}
    options = SolveOptions(
        time_limit=time_limit,
        engine=engine,
        formulation=formulation,
        solver=solver,
        seed=seed,
        threads=threads,
        **triples,
    )
    return solve(shop._model, options, request=Request.following(shop._opened.shop, shop._opened.plan))


def save_workbook(shop: ShopFile, result: Result, path: str | PathLike[str]) -> None:
    """The shop with its results. Raises SaveError, also rather than overwrite something that would be lost."""
    from sfjssp_gui.files.workbook import check_overwrite, save_shop

    opened = shop._opened
    check_overwrite(Path(path), opened.source)
    save_shop(Path(path), opened.shop, Plan(shop._own(result), units=shop._model.units), opened.source)


def save_json(shop: ShopFile, result: Result, path: str | PathLike[str]) -> None:
    """The result file of `sfjssp solve --json`. Raises SaveError."""
    from sfjssp_gui.files.result_file import write_result_file

    write_result_file(Path(path), shop.name, shop._own(result))


def print_pdf(schedule: Schedule, path: str | PathLike[str], *, by: str = "shop", paper: str = "A4") -> None:
    """Shift sheets by "shop", "station" or "worker", on "A4" or "Letter". Needs no display. Raises SaveError."""
    from sfjssp_gui.printing.pdf import write_pdf
    from sfjssp_gui.printing.sheets import Selection, sheets_of

    write_pdf(Path(path), schedule, sheets_of(schedule, Selection(by)), paper)

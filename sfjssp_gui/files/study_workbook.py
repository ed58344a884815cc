"""A study's workbook: every run, and the thesis's summaries as tables and charts. A study resumes from it."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import asdict, fields
from itertools import combinations
from pathlib import Path
from typing import Any

import openpyxl
import pandas as pd
from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.styles import Alignment

from sfjssp_gui.files.atomic import write_atomically
from sfjssp_gui.files.grid import is_blank
from sfjssp_gui.files.sheet_writing import Book, Sheet, put_row, put_table
from sfjssp_gui.files.spreadsheet import read_bytes, read_grids
from sfjssp_gui.schedule.front import non_dominated_within
from sfjssp_gui.schedule.trials import Outcome, Trial
from sfjssp_gui.shop.problems import ShopError

FILTER_TOLERANCE = 0.001
_NAMES = [name.title() for name in ("makespan", "intensity", "energy")]
_VIEWS = {"All three": _NAMES} | {" and ".join(pair): list(pair) for pair in combinations(_NAMES, 2)}
_RUN_HEADINGS = [name.title() for name in (*Trial._fields, *(field.name for field in fields(Outcome)))]
_NOTES = {
    "Plain": "Unless the setting Plain is yes, the formulations here differ less than the thesis's do. "
    "To repeat the thesis's comparison, run the study with --plain.",
    "Tightening": "It gives every operation exactly one link into it, on its station and for its worker. That makes "
    "the thesis's sequence linking constraints (35), (36) and (64) redundant, which are what sets family S apart.",
    "Probing": "With the engine auto, each model is probed before the solver starts. Probing always uses S4, whichever "
    "formulation is being run, so all eight start from the same bound and the same excluded variables.",
    "2M": "M is here a time by which some optimal schedule ends, and no larger. (2) limits a start plus an end, and "
    "each may come close to M. (47) must give way by up to M for the two operations' times, and by another M for the "
    "gap that belongs to the true predecessor. So both use 2M.",
    "Termination": "“optimal” means that the bound meets the checked schedule, and “time limit” that the time ran out "
    "first. Anything else says what ended the run.",
    "Makespan": "For a shop whose Time goal is lateness or lead time, this column holds that goal.",
}


def read_study(path: Path, settings: Mapping[str, str]) -> dict[Trial, Outcome]:
    """The runs done so far. Raises ShopError if the file is no study, or one with other settings or shops."""
    if not path.exists():
        return {}
    grids = {grid.name: grid for grid in read_grids(read_bytes(path), path.name)}
    if "Study settings" not in grids or "Runs" not in grids or grids["Runs"].rows[0] != _RUN_HEADINGS:
        raise ShopError(f"{path.name} exists and is not a study. Give another file name.")
    for name, saved, *_ in grids["Study settings"].rows[1:]:
        if settings.get(name, saved) != saved:
            raise ShopError(
                f"{path.name} holds a study whose “{name}” was {saved}, not {settings[name]}. Give another file name."
            )
    rows: list[list[Any]] = [[None if is_blank(raw) else raw for raw in row] for row in grids["Runs"].rows[1:]]
    return {Trial(shop, formulation, int(number)): Outcome(*outcome) for shop, formulation, number, *outcome in rows}


def summary(outcomes: Mapping[Trial, Outcome]) -> pd.DataFrame:
    """By formulation, for weights 1,1,1."""
    runs = _runs(outcomes)
    runs = runs[runs["Experiment"] == 0]
    # Objectives can be compared only over the shops for which every formulation that found anything has a schedule.
    objectives = runs.pivot(index="Shop", columns="Formulation", values="Objective").dropna(axis=1, how="all").dropna()
    by_formulation = runs.groupby("Formulation")
    table = pd.DataFrame(
        {
            "Shops": by_formulation.size(),
            "Without a schedule": by_formulation.size() - by_formulation["Objective"].count(),
            "Proven optimal": by_formulation["Termination"].agg(lambda told: (told == "optimal").sum()),
            "Mean objective": by_formulation["Objective"].mean(),
            "Mean gap (%)": 100 * by_formulation["Gap"].mean(),
            "Mean objective, shared shops": objectives.mean(),
            "Mean bound": by_formulation["Bound"].mean(),
            "Mean seconds": by_formulation["Seconds"].mean(),
        }
    )
    return table.round(2).rename_axis("Formulation").reset_index()


def write_study(path: Path, settings: Mapping[str, str], outcomes: Mapping[Trial, Outcome]) -> None:
    book, runs = openpyxl.Workbook(), _runs(outcomes)
    book.remove(book.active)
    if (runs["Experiment"] == 0).any():
        _write_summary(book, summary(outcomes))
    if not (weighted := runs[runs["Experiment"] > 0].dropna(subset="Objective")).empty:
        _write_fronts(book, weighted)
    _add_table(book, "Runs", runs)
    put_table(book.create_sheet("Study settings"), 1, ["Setting", "Value"], list(settings.items()))
    _write_notes(book.create_sheet("Notes"))
    content = io.BytesIO()
    book.save(content)
    write_atomically(path, content.getvalue())


def _write_notes(sheet: Sheet) -> None:
    put_table(sheet, 1, ["Subject", "Note"], list(_NOTES.items()))
    sheet.column_dimensions["B"].width = 110
    for row in sheet.iter_rows(min_row=2):
        for cell in row:
            cell.alignment = Alignment(vertical="top", wrap_text=True)


def _runs(outcomes: Mapping[Trial, Outcome]) -> pd.DataFrame:
    rows = [[*trial, *asdict(outcomes[trial]).values()] for trial in sorted(outcomes)]
    return pd.DataFrame(rows, columns=_RUN_HEADINGS).astype(dict.fromkeys(_RUN_HEADINGS[4:], float))


def _add_table(book: Book, name: str, table: pd.DataFrame) -> Sheet:
    sheet = book.create_sheet(name)
    put_table(sheet, 1, list(table.columns), table.astype(object).where(table.notna(), None).to_numpy().tolist())
    return sheet


def _place(sheet: Sheet, chart: Any, title: str, number: int, top: int) -> None:
    chart.title, chart.x_axis.delete, chart.y_axis.delete = title, False, False
    chart.title.overlay = False
    sheet.add_chart(chart, f"{'AG'[number % 2]}{top + 16 * (number // 2)}")


def _write_summary(book: Book, table: pd.DataFrame) -> None:
    sheet, last = _add_table(book, "Summary", table), len(table) + 1
    put_row(
        sheet,
        last + 2,
        ["Means leave out runs with no schedule or no bound. The gap is (objective − bound) ÷ objective."],
    )
    put_row(sheet, last + 3, ["Only a study with --plain repeats the thesis's comparison. The Notes sheet says why."])
    for number, heading in enumerate(table.columns[2:6]):
        chart = BarChart()
        chart.add_data(Reference(sheet, number + 3, 1, number + 3, last), titles_from_data=True)
        chart.set_categories(Reference(sheet, 1, 2, 1, last))
        chart.legend, chart.y_axis.scaling.min = None, 0
        _place(sheet, chart, heading, number, last + 5)


def _write_fronts(book: Book, runs: pd.DataFrame) -> None:
    """Which of each shop's schedules pass the 0.1 % filter, in three objectives and in each pair."""
    points = runs[["Shop", "Formulation", "Experiment", *_NAMES]].reset_index(drop=True)
    groups = points.groupby(["Shop", "Formulation"]).indices
    for view, names in _VIEWS.items():
        kept = [
            rows[i] for rows in groups.values() for i in non_dominated_within(points.loc[rows, names], FILTER_TOLERANCE)
        ]
        points[view] = points.index.isin(kept).astype(int)
    counts = points.groupby(["Shop", "Formulation"])[list(_VIEWS)].sum().reset_index()
    summary_sheet, sheet = _add_table(book, "Front sizes", counts), _add_table(book, "Fronts", points)
    for number, pair in enumerate(combinations(range(3), 2)):
        chart = ScatterChart()
        chart.x_axis.title, chart.y_axis.title = (_NAMES[index] for index in pair)
        for (shop, formulation), rows in groups.items():
            x, y = (Reference(sheet, 4 + index, int(rows[0]) + 2, 4 + index, int(rows[-1]) + 2) for index in pair)
            series = Series(y, x, title=f"{shop} {formulation}")
            series.marker.symbol, series.graphicalProperties.line.noFill = "circle", True
            chart.series.append(series)
        _place(summary_sheet, chart, f"{_NAMES[pair[1]]} against {_NAMES[pair[0]].lower()}", number, len(counts) + 3)

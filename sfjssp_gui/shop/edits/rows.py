"""Edits that reach across sheets: renaming, deleting with what depends on it, and duplicating."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import count
from typing import Any

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.extras import settings_in_use
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, names_in, operation_reference, operator_of
from sfjssp_gui.shop.schema import Column, Names, Table
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import number_text

DEFINED_IN = {Names.JOB: schema.JOBS, Names.STATION: schema.STATIONS, Names.WORKER: schema.WORKERS}
_ALSO_IN = {
    Names.STATION: Names.WORKER_OR_STATION,
    Names.WORKER: Names.WORKER_OR_STATION,
    Names.FAMILY: Names.FAMILY_OR_OPERATION,
}


def _columns(table: Table, kind: Names) -> list[Column]:
    return [c for c in table.columns if (names := c.defines or c.refers_to) and kind in names]


def _reference(key: OperationKey) -> str:
    return f"{key.job}/{number_text(key.step, 6)}"


def _referenced(row: Row, heading: str) -> OperationKey | None:
    return operation_reference(row[heading]) if isinstance(row[heading], str) else None


def _mapped(shop: Shop, table: Table, change: Callable[[Row], Row]) -> Shop:
    return shop.with_rows(table, map(change, shop.rows(table)))


def why_not_rename(shop: Shop, kind: Names, new: str) -> str | None:
    names = ShopNames(shop)
    if new in names.of(_ALSO_IN.get(kind, kind)):
        return f"The name “{new}” is already in use."
    if kind == Names.STATION and set(new) & set(",;"):
        return "A station's name cannot hold a comma or a semicolon, since those separate stations in a list."
    return None


def rename(shop: Shop, kind: Names, old: str, new: str) -> Shop:
    """Of a job, station, worker or family, wherever it is named."""
    if kind == Names.STATION and ShopNames(shop).one_operator_per_station:
        shop = rename(shop, Names.WORKER, operator_of(old), operator_of(new))
    for table in schema.TABLES:
        for column in _columns(table, kind):

            def renamed(row: Row, heading: str = column.heading) -> Row:
                value = row[heading]
                if isinstance(value, tuple) and old in value:
                    return row.with_cell(heading, tuple(new if name == old else name for name in value))
                return row.with_cell(heading, new) if value == old else row

            shop = _mapped(shop, table, renamed)
    if kind == Names.JOB:
        shop = _follow_in_setups(shop, lambda key: key._replace(job=new) if key.job == old else key)
    return shop


def renumber(shop: Shop, old: OperationKey, step: float) -> Shop:
    """Gives an operation another step, also in Times and Set-ups."""
    for table in (schema.OPERATIONS, schema.TIMES):
        shop = _mapped(shop, table, lambda r: r.with_cell("Step", step) if (r["Job"], r["Step"]) == old else r)
    return _follow_in_setups(shop, lambda key: key._replace(step=step) if key == old else key)


def _follow_in_setups(shop: Shop, change: Callable[[OperationKey], OperationKey]) -> Shop:
    return _mapped(shop, schema.SETUPS, lambda row: _with_references(row, change))


def _with_references(row: Row, change: Callable[[OperationKey], OperationKey]) -> Row:
    for heading in ("From", "To"):
        if (key := _referenced(row, heading)) and change(key) != key:
            row = row.with_cell(heading, _reference(change(key)))
    return row


def without_rows(shop: Shop, table: Table, positions: Collection[int]) -> Shop:
    return shop.with_rows(table, (row for position, row in enumerate(shop.rows(table)) if position not in positions))


def without_dependants(shop: Shop, table: Table, positions: Collection[int]) -> tuple[Shop, dict[str, int]]:
    """The shop without these rows and whatever names what they defined; and how many rows that touches, by sheet."""
    before, shop = ShopNames(shop), without_rows(shop, table, positions)
    touched: dict[str, int] = {}
    kind = next((kind for kind, defining in DEFINED_IN.items() if defining is table), None)
    if kind:
        gone = set(before.of(kind)) - set(names_in(shop.rows(table), table.keys[0]))
        for other in schema.TABLES:
            shop = _purged(shop, other, touched, partial(_without_names, columns=_columns(other, kind), gone=gone))
    after = ShopNames(shop)
    operations, families = before.operations.keys() - after.operations, set(before.families) - set(after.families)

    def is_orphan(row: Row) -> bool:
        return any(_referenced(row, end) in operations and row[end] not in families for end in ("From", "To"))

    shop = _purged(shop, schema.TIMES, touched, lambda r: None if (r["Job"], r["Step"]) in operations else r)
    return _purged(shop, schema.SETUPS, touched, lambda row: None if is_orphan(row) else row), touched


def _without_names(row: Row, columns: list[Column], gone: set[str]) -> Row | None:
    for column in columns:
        value = row[column.heading]
        if isinstance(value, tuple) and gone.intersection(value):
            row = row.with_cell(column.heading, tuple(name for name in value if name not in gone) or None)
        elif value in gone:
            return None
    return row


def _purged(shop: Shop, table: Table, touched: dict[str, int], change: Callable[[Row], Row | None]) -> Shop:
    pairs = [(row, change(row)) for row in shop.rows(table)]
    if changed := sum(old is not new for old, new in pairs):
        touched[table.name] = touched.get(table.name, 0) + changed
    return shop.with_rows(table, (new for _, new in pairs if new is not None))


def duplicate_job(shop: Shop, job: str) -> tuple[Shop, str]:
    """With its operations, and their rows in Times and Set-ups. Returns the copy's name too."""
    taken = set(ShopNames(shop).jobs) | set(names_in(shop.rows(schema.OPERATIONS), "Job"))
    name = next(name for number in count(2) if (name := f"{job} ({number})") not in taken)
    for table in (schema.JOBS, schema.OPERATIONS, schema.TIMES):
        copies = [Row({**row.cells, "Job": name}) for row in shop.rows(table) if row["Job"] == job]
        shop = shop.with_rows(table, (*shop.rows(table), *copies))
    setups = shop.rows(schema.SETUPS)
    copied = (_with_references(row, lambda key: key._replace(job=name) if key.job == job else key) for row in setups)
    copies = [Row(copy.cells) for copy, row in zip(copied, setups, strict=True) if copy is not row]
    return shop.with_rows(schema.SETUPS, (*setups, *copies)), name


def undefined_names(shop: Shop, kind: Names) -> list[str]:
    """Those that other sheets use and the sheet for such names lacks."""
    table = DEFINED_IN[kind]
    defined = set(names_in(shop.rows(table), table.keys[0]))
    used = (
        n
        for t in schema.TABLES
        for c in t.columns
        if c.refers_to and kind in c.refers_to and c.heading != "Who"
        for n in names_in(shop.rows(t), c.heading)
    )
    return [name for name in dict.fromkeys(used) if name not in defined]


def with_setting(shop: Shop, name: str, value: Any) -> Shop:
    rows, first = [], True
    for row in shop.rows(schema.SHOP):
        if row["Setting"] != name:
            rows.append(row)
        elif first:
            rows.append(row.with_cell("Value", value))
            first = False
    return shop.with_rows(schema.SHOP, [*rows, *[Row({"Setting": name}).with_cell("Value", value)] * first])


def merged_rows(table: Table, present: Iterable[Row], arriving: Iterable[Row]) -> Iterator[Row]:
    """An arriving row updates the one with the same keys, in the cells that it has; the others go last."""
    waiting: dict[Any, list[Row]] = {}
    for number, row in enumerate(arriving):
        waiting.setdefault(tuple(row[key] for key in table.keys) or number, []).append(row)
    for row in present:
        if updates := waiting.get(tuple(row[key] for key in table.keys)):
            row = Row({**row.cells, **updates.pop(0).cells}, row.line)
        yield row
    yield from (row for rows in waiting.values() for row in rows)


def replaced_rows(table: Table, present: Iterable[Row], arriving: Iterable[Row]) -> Iterator[Row]:
    """An arriving row takes the line of the one with the same keys, and so the planner's own cells beside it."""
    lines = {tuple(row[key] for key in table.keys): row.line for row in present if table.keys}
    return (Row(row.cells, lines.get(tuple(row[key] for key in table.keys))) for row in arriving)


def with_times_scaled(shop: Shop, factor: float) -> Shop:
    """For a change of the time unit."""
    for table in schema.TABLES:

        def scaled(row: Row, table: Table = table) -> Row:
            for column in table.columns:
                if column.kind in schema.TIME_KINDS and isinstance(time := row[column.heading], float):
                    forbids = table is schema.TIMES and time >= schema.FORBIDDING_TIME
                    row = row.with_cell(column.heading, schema.NO if forbids else float(f"{time * factor:.15g}"))
            return row

        shop = _mapped(shop, table, scaled)
    return shop


def new_shop() -> Shop:
    """It is of format 1 until it uses more, so that every version of the program opens it."""
    shop = Shop()
    for setting in settings_in_use(shop):
        shop = with_setting(shop, setting.heading, setting.default)
    return with_setting(shop, "Format", 1)

"""From the shop's rows back to the planner's lines. They keep their form wherever that can say what the shop does."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sfjssp_gui.files.as_typed.context import Context
from sfjssp_gui.files.as_typed.layout import Bundle, Layout, Made
from sfjssp_gui.files.as_typed.unfolding import groups_of, unfold
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop


def folded(shop: Shop, layouts: Iterable[Layout]) -> tuple[Shop, dict[str, list[Row]]]:
    """The shop without the rows that lines of other sheets stand for; and the lines of each sheet that has bundles.

    A line with no cells is one that a bundle needs no more.
    """
    folds = [_Fold(shop, layout) for layout in layouts if layout.bundles]
    for fold in folds:
        for table in {each.table for bundle in fold.layout.bundles for each in bundle.made}:
            if table is not fold.layout.into or not fold.layout.is_main:
                shop = shop.with_rows(table, (row for row in shop.rows(table) if id(row) not in fold.covered))
    return shop, {fold.layout.sheet: fold.lines(shop) for fold in folds}


class _Fold:
    def __init__(self, shop: Shop, layout: Layout) -> None:
        self.layout, self._context = layout, Context(layout, shop)
        tables = {each.table for bundle in layout.bundles for each in bundle.made}
        self._now = {(t, row.line): row for t in tables for row in reversed(shop.rows(t)) if row.cells and row.line}
        plain = [row for row in shop.rows(layout.into) if row.cells and (row.line or 0) >= 0]
        self._company = groups_of(plain, layout) if layout.is_main else {}
        # The rows that the sheet's lines stand for, and the lines that go where each row of its own table stands.
        self.covered: set[int] = set()
        self._lines_of: dict[int, list[Row]] = {}
        self._spare: list[Row] = []
        for bundle in layout.bundles:
            self._fold(bundle)

    def _fold(self, bundle: Bundle) -> None:
        pairs = [(each, self._now.get((each.table, each.row.line or 0))) for each in bundle.made]
        remaining = [(each, row) for each, row in pairs if row]
        own = [(each, row) for each, row in remaining if each.table is self.layout.into]
        in_use = {line for each, _ in own for line in each.lines}
        typed: dict[int | None, Row] = {row.line: row for row in bundle.typed if row.line in in_use}
        patched = dict(typed)
        for each, row in remaining:
            self._patch(patched, each, row)
        self._context.ignored = {each.row.line for each in bundle.made}
        if self._stands_for(list(patched.values()), [(each.table, row) for each, row in remaining]):
            self.covered.update(id(row) for _, row in remaining)
            for each, row in own:
                self._lines_of[id(row)] = [patched.pop(line) for line in each.lines if line in patched]
        else:
            self._spell_out(typed, own)

    def _patch(self, typed: dict[int | None, Row], was: Made, now: Row) -> None:
        """Puts each new value where the old one was typed."""
        lines = [line for line in was.lines if line in typed]
        for heading in (h for h in {**was.row.cells, **now.cells} if was.row[h] != now[h] and lines):
            old, new = was.row[heading], now[heading]
            cells = [(line, h) for line in lines for h, value in typed[line].cells.items() if _holds(value, old)]
            for line, found in [cell for cell in cells if cell[1] == heading] or [c for c in cells if c[1] != "Step"]:
                typed[line] = typed[line].with_cell(found, _swapped(typed[line][found], old, new))
            may_add = self.layout.is_main and any(column.heading == heading for column in self.layout.table.columns)
            if old is None and (may_add or heading in self.layout.positions):
                typed[lines[0]] = typed[lines[0]].with_cell(heading, new)

    def _stands_for(self, typed: list[Row], wanted: Sequence[tuple[Table, Row]]) -> bool:
        """Whether these lines, among the sheet's others, would be read as just these rows."""
        read, expected = Counter[Any](), Counter(_essence(*each) for each in wanted)
        self._context.faults.clear()
        for key, group in groups_of(typed, self.layout).items():
            company = self._company.get(key, [])
            read.update(_essence(each.table, each.row) for each in unfold([*group, *company], self._context))
            expected.update(_essence(self.layout.into, row) for row in company)
        return read == expected and not self._context.faults

    def _spell_out(self, typed: dict[int | None, Row], own: list[tuple[Made, Row]]) -> None:
        """Each row gets a line of its own, here or on its table's sheet. Cells that do no harm there stay."""
        self._context.ignored = ()
        for each, row in own if self.layout.is_main else ():
            line = Row(row.cells, each.lines[0] if each.lines[0] in typed else None)
            for heading, value in typed.pop(each.lines[0], line).cells.items():
                kept = line.with_cell(heading, value)
                if heading in self._context.helper_headings and self._stands_for([kept], [(self.layout.into, row)]):
                    line = kept
            self._lines_of[id(row)] = [line]
        self._spare += (Row({}, line) for line in typed)

    def lines(self, shop: Shop) -> list[Row]:
        if not self.layout.is_main:
            return _in_place([*(line for lines in self._lines_of.values() for line in lines), *self._spare])
        each = [self._lines_of.get(id(row), [row]) for row in shop.rows(self.layout.into) if row.cells]
        lines = [*(line for own in each for line in own), *self._spare]
        order = [own[0].line for own in each if own and own[0].line and own[0].line > 0]
        return _in_place(lines) if order == sorted(order) else lines


def _in_place(lines: list[Row]) -> list[Row]:
    return sorted(lines, key=lambda row: row.line if row.line and row.line > 0 else math.inf)


def _essence(table: Table, row: Row) -> tuple[str, frozenset[tuple[str, Any]]]:
    return table.name, frozenset(row.cells.items())


def _names(value: Any) -> Iterator[str]:
    return (name for name in (value if isinstance(value, tuple) else (value,)) if isinstance(name, str))


def _holds(value: Any, old: Any) -> bool:
    return value == old or (isinstance(value, tuple) and not set(_names(value)).isdisjoint(_names(old)))


def _swapped(value: Any, old: Any, new: Any) -> Any:
    if value == old:
        return new
    renamed = dict(zip(_names(old), _names(new), strict=False))
    return tuple(renamed.get(name, name) for name in value)

"""How each step stands at Start, by the rows of Progress."""

from __future__ import annotations

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.tables import BLANK, Row, Shop


class Progress:
    """For a shop whose cells are readable."""

    def __init__(self, shop: Shop, names: ShopNames) -> None:
        self._quantity = {row["Job"]: row.get("Quantity", 1.0) for row in shop.rows(schema.JOBS)}
        reported = ((OperationKey(row["Job"], row["Step"]), row) for row in shop.rows(schema.PROGRESS))
        self.rows = {key: row for key, row in reported if key in names.operations}
        self.begun_jobs = {key.job for key in self.rows}
        self.finished: set[OperationKey] = set()
        for route in map(names.routes.__getitem__, self.begun_jobs):
            furthest = max(filter(self.rows.__contains__, route))
            finished = [key for key in route if (self.pieces_left(key) <= 0 if key in self.rows else key < furthest)]
            self.finished.update(route if route[-1] in finished else finished)

    def row(self, key: OperationKey) -> Row:
        return self.rows.get(key, BLANK)

    def quantity(self, job: str) -> float:
        return float(self._quantity.get(job, 1.0))

    def pieces_done(self, key: OperationKey) -> float:
        done = self.row(key).get("Done", 0.0)
        return self.quantity(key.job) if done == schema.ALL else float(done)

    def pieces_left(self, key: OperationKey) -> float:
        return self.quantity(key.job) - self.pieces_done(key)

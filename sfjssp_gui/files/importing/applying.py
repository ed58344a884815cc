"""Puts the rows that were read into the shop, and finds those that cannot go in."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, time
from typing import Any, NamedTuple

from sfjssp_gui.files.as_typed.references import Spellings
from sfjssp_gui.files.importing.outcome import Outcome
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import reported_progress, this_hour, with_setting
from sfjssp_gui.shop.edits.merging import Difference, merged, subject_of
from sfjssp_gui.shop.edits.rows import key_of
from sfjssp_gui.shop.names import ShopNames, names_in
from sfjssp_gui.shop.problems import Problem, counted, listed
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.sources import Merge
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.validation.rows import row_problems

Tables = Mapping[Table, Sequence[Row]]
Placer = Callable[[Table, Row, str | None], str]
_TWICE = "This step is listed twice. Progress takes one row for a step, with all the pieces that are done."


class _Bad(NamedTuple):
    table: Table
    rows: list[Row]
    heading: str | None
    cause: str


def applied(shop: Shop, into: Table, tables: Tables, how: Merge, place: Placer) -> Outcome:
    """`tables` has the rows for `into`, and any that the file stands for in other tables."""
    outcome = Outcome(shop)
    tables = _without_finished(shop, {into: (), **tables}, outcome)
    shop = _with_start(shop, tables, outcome)
    found, left_out = list(_bad_in_themselves(tables)), set[Any]()
    while True:
        for bad in found:
            places = " and ".join(place(bad.table, row, bad.heading) for row in bad.rows)
            outcome.bad_rows.append(f"{places}: {bad.cause}")
            left_out.update(subject_of(bad.table, row) for row in bad.rows)
        sound = {t: [row for row in rows if subject_of(t, row) not in left_out] for t, rows in tables.items()}
        merging = _Merging(shop, into, sound, how, left_out)
        problems = [problem for problem in review(merging.shop).problems if not problem.notice]
        # Without a bad row, another may turn out bad too.
        if not (found := list(merging.bad_among(problems))):
            break
    outcome.bad_rows = list(dict.fromkeys(outcome.bad_rows))
    outcome.shop, outcome.differences = merging.shop, merging.differences
    outcome.notes += merging.notes
    outcome.warnings += [*merging.overruled_times(), *_still_to_mend(problems)]
    return outcome


def _without_finished(shop: Shop, tables: Tables, outcome: Outcome) -> Tables:
    """An export may still list a job that has gone to History."""
    finished = Spellings(set(names_in(shop.rows(schema.HISTORY), "Job")) - set(ShopNames(shop).jobs))

    def is_finished(table: Table, row: Row) -> bool:
        return table is not schema.HISTORY and isinstance(row["Job"], str) and bool(finished.meant(row["Job"]))

    if jobs := {row["Job"]: None for table, rows in tables.items() for row in rows if is_finished(table, row)}:
        outcome.warnings.append(
            f"Already finished, and so left out: {listed(jobs, most=20)}. To plan one again, delete its row in History."
        )
    return {table: [row for row in rows if not is_finished(table, row)] for table, rows in tables.items()}


def _with_start(shop: Shop, tables: Tables, outcome: Outcome) -> Shop:
    has_dates = any(
        isinstance(value, date | time) for rows in tables.values() for r in rows for value in r.cells.values()
    )
    if not has_dates or any(row["Setting"] == "Start" and row["Value"] for row in shop.rows(schema.SHOP)):
        return shop
    start = this_hour()
    outcome.warnings.append(f"Dates and shifts need a Start, so it is set to {start:%Y-%m-%d %H:%M} on the Shop sheet.")
    return with_setting(shop, "Start", start)


def _bad_in_themselves(tables: Tables) -> Iterator[_Bad]:
    for problem in row_problems(Shop({table.name: tuple(rows) for table, rows in tables.items()})):
        assert problem.table
        rows = [tables[problem.table][at] for at in (problem.other_row, problem.row) if at is not None]
        yield _Bad(problem.table, rows, problem.heading, problem.cause)
    # Two like rows may be two bookings, which add up.
    first_with: dict[Any, Row] = {}
    for row in tables.get(schema.PROGRESS, ()):
        if (first := first_with.setdefault(key_of(schema.PROGRESS, row), row)) is not row and first == row:
            yield _Bad(schema.PROGRESS, [first, row], "Done", _TWICE)


class _Merging:
    """Only the table that is imported into is the export's whole; rows for others change and add."""

    def __init__(self, shop: Shop, into: Table, tables: Tables, how: Merge, left_out: set[Any]) -> None:
        self.shop, self.notes, self._before = shop, list[str](), ShopNames(shop)
        differences = {}
        for table in sorted(tables, key=schema.TABLES.index):
            rows = list({frozenset(row.cells.items()): row for row in tables[table]}.values())

            def may_be_gone(row: Row, table: Table = table) -> bool:
                return table is into and subject_of(table, row) not in left_out

            merge = self._merge_progress if table is schema.PROGRESS else self._merge
            differences[table] = merge(table, rows, how if table is into else Merge.UPDATE, may_be_gone)
        if into is schema.OPERATIONS and tables.get(schema.JOBS):
            self._match_jobs_to_steps(differences[schema.JOBS])
        self.differences = [differences.pop(into), *differences.values()]

    def _merge(self, table: Table, rows: list[Row], how: Merge, may_be_gone: Callable[[Row], bool]) -> Difference:
        self.shop, difference = merged(self.shop, table, rows, how, may_be_gone)
        return difference

    def _merge_progress(
        self, table: Table, rows: list[Row], how: Merge, may_be_gone: Callable[[Row], bool]
    ) -> Difference:
        names = ShopNames(self.shop)
        if (placed := reported_progress.with_true_stations(rows, self.shop, names)) != rows:
            self.notes.append(reported_progress.ROUTING_STATIONS)
        waiting = reported_progress.jobs_not_begun(placed, names)
        begun = [row for row in placed if row["Job"] not in waiting]
        undone = [row for row in self.shop.rows(table) if row["Job"] in waiting]
        shop = self.shop.with_rows(table, (row for row in self.shop.rows(table) if row["Job"] not in waiting))
        self.shop = reported_progress.cleared_for(shop, begun, names)
        difference = self._merge(table, begun, how, may_be_gone)
        difference.changed += [(row, Row({"Job": row["Job"], "Step": row["Step"]})) for row in undone]
        return difference

    def _match_jobs_to_steps(self, difference: Difference) -> None:
        """For an export that has orders and steps in one. An order goes with its last step, and none goes unlisted."""
        after, jobs = ShopNames(self.shop), self.shop.rows(schema.JOBS)
        difference.gone = [row for row in jobs if row["Job"] in self._before.routes.keys() - after.routes.keys()]
        difference.keeps_gone, listed_jobs = False, {row["Job"] for row in jobs}
        unlisted = [Row({"Job": job}) for job in self._before.jobs if job in after.routes and job not in listed_jobs]
        gone = set(map(id, difference.gone))
        self.shop = self.shop.with_rows(schema.JOBS, [*unlisted, *(row for row in jobs if id(row) not in gone)])

    def bad_among(self, problems: Sequence[Problem]) -> Iterator[_Bad]:
        origins = {key: row for each in self.differences for key, row in each.origins.items()}
        for problem in problems:
            if problem.table and not self._awaits_another_table(problem):
                rows = (self.shop.rows(problem.table)[at] for at in (problem.other_row, problem.row) if at is not None)
                if arrived := [origins[id(row)] for row in rows if id(row) in origins]:
                    yield _Bad(problem.table, arrived, problem.heading, problem.cause)

    def _awaits_another_table(self, problem: Problem) -> bool:
        """Orders and their steps come in two files, and either may come first."""
        place = problem.table, problem.heading
        has_no_routes = place == (schema.JOBS, "Product") and not self.shop.rows(schema.ROUTES)
        return problem.is_verdict or has_no_routes or place == (schema.OPERATIONS, "Job")

    def overruled_times(self) -> Iterator[str]:
        retimed = {
            key_of(each.table, now)
            for each in self.differences
            for was, now in each.changed
            if each.table in (schema.OPERATIONS, schema.ROUTES) and was["Time"] != now["Time"]
        }
        arrived = {key for each in self.differences for key in each.origins}
        own = [row for row in self.shop.rows(schema.TIMES) if isinstance(row["Time"], float) and id(row) not in arrived]
        if steps := {f"{row['Job']}/{row['Step']:g}": None for row in own if (row["Job"], row["Step"]) in retimed}:
            yield f"The Time of {listed(steps)} has changed, but the Times sheet has rows that beat it."


def _still_to_mend(problems: Sequence[Problem]) -> Iterator[str]:
    if problems:
        others = f" There {'are' if problems[2:] else 'is'} {counted(len(problems) - 1, 'more problem')}." * bool(
            problems[1:]
        )
        yield f"The shop cannot be solved yet. {problems[0].cause}{others}"

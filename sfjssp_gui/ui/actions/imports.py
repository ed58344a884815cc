"""Importing a table from another program, and the same tables again each morning."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sfjssp_gui.files.importing import remembering
from sfjssp_gui.files.importing.importer import TABLES, prepare, source_for
from sfjssp_gui.files.importing.outcome import Outcome
from sfjssp_gui.files.table_import import Foreign, read_foreign
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import new_shop, this_hour, with_setting
from sfjssp_gui.shop.problems import ShopError, counted
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.sources import TableSource
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.places import usual_folder
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.import_dialog import ImportDialog, ImportReport
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.background import in_background
from sfjssp_gui.ui.widgets.basic import tooltip

TABLE_FILES = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods)"
FIND, SKIP, FORGET, DETAILS = "Find the file…", "Skip it today", "Stop importing it", "Details…"


class ImportActions(ActionSet):
    def __init__(self, window: QWidget, document: Document, table_in_view: Callable[[], Table]) -> None:
        super().__init__(window, document)
        self._table_in_view = table_in_view
        self.import_action = self.add("&Import table…", self.import_table, "Ctrl+I")
        self.again_action = self.add("Import a&gain", self.import_again, "Ctrl+Shift+I", "import")
        document.shop_changed.connect(self._offer_again)
        self._offer_again()

    def _offer_again(self) -> None:
        sources = remembering.in_order(self.document.shop)
        self.again_action.setVisible(bool(sources))
        files = (f"{source.into} from {Path(source.file).name}" for source in sources)
        self.again_action.setToolTip(tooltip("Import the newest exports as before (Ctrl+Shift+I)", *files))

    def import_table(self, path: Path | None = None) -> None:
        document = self.document
        document.typing_wanted.emit()
        path = path or prompts.ask_file_to_open(self.window, "Import a table", usual_folder(document), TABLE_FILES)
        if path is None:
            return
        shop = document.shop if document.is_open else with_setting(new_shop(), "Start", this_hour())
        in_view = self._table_in_view()
        try:
            foreign = in_background(lambda: read_foreign(path))
            source = source_for(shop, path, foreign, None, in_view if in_view.name in TABLES else schema.OPERATIONS)
            if source.encoding or source.separator:
                foreign = _read(source)
        except ShopError as error:
            prompts.tell(self.window, str(error))
            return
        if outcome := self._ask(shop, source, foreign):
            if not document.is_open:
                document.open_new()
            self._apply(f"Import {path.name}", outcome.shop, {path.name: outcome})

    def import_again(self) -> None:
        """All as one undo step. The planner is asked only where something is not as it was last time."""
        self.document.typing_wanted.emit()
        shop, outcomes = self.document.shop, dict[str, Outcome]()
        for known in remembering.in_order(shop):
            path = remembering.newest_file(known, self.document.path)
            answer, source, foreign = self._find(replace(known, file=str(path)))
            if answer == SKIP:
                continue
            shop = replace(shop, sources=tuple(other for other in shop.sources if other != known))
            if answer == FORGET:
                continue
            outcome = foreign and (_as_before(shop, source, foreign) or self._ask(shop, source, foreign))
            if not outcome:
                return
            shop, outcomes[f"{Path(source.file).name} into {source.into}"] = outcome.shop, outcome
        self._apply("Import again", shop, outcomes)

    def _find(self, source: TableSource) -> tuple[str, TableSource, Foreign | None]:
        """With the planner's answer, if the file cannot be read."""
        try:
            return FIND, source, _read(source)
        except ShopError as error:
            question = f"{source.into} cannot be imported again. {error}"
            answer = prompts.ask(self.window, question, (FIND, SKIP, FORGET, prompts.CANCEL))
        title, folder = f"Find the file for {source.into}", usual_folder(self.document)
        path = prompts.ask_file_to_open(self.window, title, folder, TABLE_FILES) if answer == FIND else None
        return self._find(replace(source, file=str(path))) if path else (answer, source, None)

    def _ask(self, shop: Shop, source: TableSource, foreign: Foreign) -> Outcome | None:
        dialog = ImportDialog(self.window, shop, source, foreign)
        return dialog.outcome if dialog.ask() else None

    def _apply(self, name: str, shop: Shop, outcomes: Mapping[str, Outcome]) -> None:
        self.document.edit(name, shop)
        if not outcomes:
            return
        self.table_wanted.emit(next(iter(outcomes.values())).differences[0].table)
        summary = " ".join(f"{file}: {outcome.summary}" for file, outcome in outcomes.items())
        warnings = [text for outcome in outcomes.values() for text in (*outcome.bad_rows, *outcome.warnings)]
        more = f" Details has {counted(len(warnings) - 1, 'more warning')}." * bool(warnings[1:])
        report = list(outcomes.values())
        self.reported.emit(
            " ".join([summary, *warnings[:1]]) + more,
            [(DETAILS, lambda: ImportReport(self.window, summary, report).ask())],
        )


def _read(source: TableSource) -> Foreign:
    return in_background(lambda: read_foreign(Path(source.file), source.encoding, source.separator))


def _as_before(shop: Shop, source: TableSource, foreign: Foreign) -> Outcome | None:
    """None if the planner should have a look first."""
    with contextlib.suppress(ShopError):
        prepared = in_background(lambda: prepare(shop, source, foreign))
        outcome = prepared.outcome
        if outcome and not (outcome.bad_rows or outcome.removes_most or prepared.lost_columns):
            return outcome
    return None

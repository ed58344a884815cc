"""Importing a table from another program."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.places import usual_folder
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.import_dialog import ImportDialog
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.basic import busy

TABLE_FILES = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods)"


class ImportActions(ActionSet):
    def __init__(self, window: QWidget, document: Document, table_in_view: Callable[[], Table]) -> None:
        super().__init__(window, document)
        self._table_in_view = table_in_view
        self.import_action = self.add("&Import table…", self.import_table, "Ctrl+I")

    def import_table(self, path: Path | None = None) -> None:
        document = self.document
        path = path or prompts.ask_file_to_open(self.window, "Import a table", usual_folder(document), TABLE_FILES)
        if path is None:
            return
        if not document.is_open:
            document.open_new()
        try:
            with busy():
                dialog = ImportDialog(self.window, path, document.shop, self._table_in_view())
        except ShopError as error:
            prompts.tell(self.window, str(error))
            return
        if dialog.ask():
            document.edit(f"Import {path.name}", dialog.imported_shop())
            self.table_wanted.emit(dialog.table)

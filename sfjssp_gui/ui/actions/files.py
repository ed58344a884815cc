"""New, open, save, reload and recover, without ever losing what the planner did."""

from __future__ import annotations

import hashlib
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from sfjssp_gui.files.as_typed.answers import Answer, read_answers
from sfjssp_gui.files.atomic import SaveError, seems_open_elsewhere
from sfjssp_gui.files.workbook import SAVED_SUFFIXES, Source, save_shop
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.places import SAMPLES, note_recent, recent_files, sample_path, suggested_path, usual_folder
from sfjssp_gui.ui.actions.reading import HOW_IT_IS_READ, ask_how_to_read, open_asking, opening_message
from sfjssp_gui.ui.actions.recovery import Recovery
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.generate_dialog import GenerateDialog
from sfjssp_gui.ui.dialogs.prompts import CANCEL
from sfjssp_gui.ui.document import Document, State
from sfjssp_gui.ui.widgets.background import HOLDING_INPUT, Background
from sfjssp_gui.ui.widgets.basic import busy, menu_text

SAVE, DISCARD, SAVE_COPY, OVERWRITE = "Save", "Don't save", "Save a copy…", "Save over it"
RESTORE, DELETE, LATER = "Restore the changes", "Discard the changes", "Ask again next time"
UPGRADE, STOP_AND_SAVE = "Upgrade to Format 2", "Stop and save"
SAVE_ANYWAY, RELOAD = "Save all the same", "Reload, and lose my changes"
SHOP_FILES = "Shops (*.xlsx *.xlsm *.xls *.ods *.fjs *.txt)"
_WATCH_MS = 1500


def _stamp(path: Path | None) -> tuple[int, int] | None:
    try:
        return (path.stat().st_mtime_ns, path.stat().st_size) if path else None
    except OSError:
        return None


def _digest(path: Path | None) -> str | None:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest() if path else None
    except OSError:
        return None


class FileActions(ActionSet):
    saved = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, document)
        key = QKeySequence.StandardKey
        self.new_action = self.add("&New shop", self.new, key.New)
        self.open_action = self.add("&Open…", self.ask_and_open, key.Open, "open")
        self.generate_action = self.add("&Generate a shop…", self.generate)
        self.save_action = self.add("&Save", self.save, key.Save, "save", when=self.is_open)
        self.save_as_action = self.add("Save &as…", self.save_as, "Ctrl+Shift+S", when=self.is_open)
        self.reading_action = self.add("&How it is read…", self.review_reading, when=lambda: bool(document.path))
        self.recent_menu, self.samples_menu = QMenu("Open &recent", window), QMenu("Open a sa&mple", window)
        self.recent_menu.aboutToShow.connect(self._list_recent)
        for name, (title, _) in SAMPLES.items():
            self.samples_menu.addAction(title, partial(self.open_sample, name))
        self.recovery, self._saving = Recovery(document), Background(self)
        self._seen: tuple[int, int] | None = None
        self._accepts_losses = False
        document.opened.connect(self._note_opened)
        # Excel saves by replacing the file, which a file watcher loses track of, as it does of network drives.
        self._watch = QTimer(self, interval=_WATCH_MS)
        self._watch.timeout.connect(self.look_for_changes)
        self._watch.start()

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for path in recent_files():
            self.recent_menu.addAction(menu_text(str(path)), partial(self.open, path))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction("No recent files").setEnabled(False)

    def may_leave(self) -> bool:
        document = self.document
        document.typing_wanted.emit()
        self._saving.wait()
        found = document.front.schedules if document.front.is_live else ()
        if document.undo_stack.isClean() and not found:
            return True
        question = f"Save the changes to {document.name}?"
        if found:
            question = (
                f"The solve is still running, and has found {counted(len(found), 'schedule')}. "
                f"Stop it, and save {document.name} with what it has found?"
            )
        answer = prompts.ask(self.window, question, (STOP_AND_SAVE if found else SAVE, DISCARD, CANCEL))
        if answer in (DISCARD, CANCEL):
            return answer == DISCARD
        self._stop_solving()
        # The planner may have typed on while it was being saved.
        return self.save() and self.may_leave()

    def _stop_solving(self) -> None:
        if self.document.front.is_live:
            loop = QEventLoop()
            self.document.front.live_changed.connect(loop.quit)
            self.document.stop_wanted.emit()
            with busy():
                loop.exec(HOLDING_INPUT)

    def new(self, shop: Shop | None = None) -> None:
        if self.may_leave():
            self.document.open_new(shop)

    def generate(self) -> None:
        dialog = GenerateDialog(self.window)
        if dialog.ask():
            try:
                with busy():
                    shop = dialog.shop()
            except ValueError as error:
                prompts.tell(self.window, str(error))
            else:
                self.new(shop)

    def open_sample(self, name: str) -> None:
        self.open(sample_path(name), as_copy=True)

    def ask_and_open(self) -> None:
        if path := prompts.ask_file_to_open(self.window, "Open a shop", usual_folder(self.document), SHOP_FILES):
            self.open(path)

    def open(self, path: Path, *, as_copy: bool = False) -> None:
        if self.may_leave():
            self._load(path.absolute(), as_copy=as_copy)

    def _load(
        self, path: Path, *, as_copy: bool = False, upgrade: bool = False, answers: tuple[Answer, ...] | None = None
    ) -> None:
        if (opened := open_asking(self.window, path, upgrade=upgrade, answers=answers)) is None:
            return
        name = opened.shop.setting("Name") or path.stem if as_copy else path.stem
        self.document.open(
            State(opened.shop, opened.plan),
            opened.source,
            None if as_copy else path,
            name,
            None if as_copy else opened.review,
        )
        if upgrade or opened.source.account.answers != read_answers(opened.source.grids):
            self.document.undo_stack.resetClean()
        offers = [(UPGRADE, self.upgrade)] * bool(opened.upgrade_offer and not as_copy)
        offers += [(HOW_IT_IS_READ, self.review_reading)] * bool(opened.source.account.remarks and not as_copy)
        self.said.emit(opening_message(opened), offers)

    def review_reading(self) -> None:
        """Reads the workbook again if the planner gives a sheet or a column another meaning."""
        path = self.document.path
        answers = ask_how_to_read(self.window, path, self.document.source.account) if path else None
        if path and answers is not None and self.may_leave():
            self._load(path, answers=answers)

    def upgrade(self) -> None:
        """Reads the workbook again, with what only the newest format knows. The file changes at the next save."""
        if self.may_leave() and self.document.path:
            self._load(self.document.path, upgrade=True)

    def _note_opened(self) -> None:
        self._accepts_losses = False
        self._note_file()

    def _note_file(self) -> None:
        path = self.document.path
        self.document.on_disk, self._seen = _digest(path), _stamp(path)
        if path:
            note_recent(path)

    def save(self) -> bool:
        path = self.document.path
        return self._save_to(path) if path and path.suffix.lower() in SAVED_SUFFIXES else self.save_as()

    def save_as(self, ending: str = "", *, is_warned: bool = False) -> bool:
        path = self.document.path
        kinds = {".xlsm": "Excel workbook with macros"} if path and path.suffix.lower() == ".xlsm" else {}
        kinds[".xlsx"] = "Excel workbook"
        target = prompts.ask_file_to_save(
            self.window, "Save the shop", suggested_path(self.document, ending + next(iter(kinds))), kinds
        )
        return target is not None and self._save_to(target, is_warned=is_warned)

    def _save_to(self, path: Path, *, is_warned: bool = False) -> bool:
        """The planner can work on meanwhile. What is saved is the shop as it was at this moment."""
        self._saving.wait()
        document = self.document
        document.typing_wanted.emit()
        answer = self._ask_before_saving(path, is_warned)
        if answer != OVERWRITE:
            return answer == SAVE_COPY and self.save_as(" copy", is_warned=True)
        document.review_smoothly()
        self.recovery.write()
        work = partial(save_shop, path, document.shop, document.plan, document.source)
        outcome = self._saving.start(work, partial(self._note_saved, path, document.state, document.source))
        with busy(Qt.CursorShape.BusyCursor):
            self._saving.wait()
        return outcome.exception() is None

    def _note_saved(self, path: Path, state: State, source: Source, outcome: Future[None]) -> None:
        document = self.document
        try:
            outcome.result()
        except SaveError as error:
            prompts.tell(self.window, str(error))
            return
        document.path, document.name, self._accepts_losses = path, path.stem, True
        if document.state is state and document.source is source:
            document.undo_stack.setClean()
        else:
            document.undo_stack.resetClean()
        self.said.emit("", [])
        self._note_file()
        self.recovery.write()
        self.saved.emit()

    def _ask_before_saving(self, path: Path, is_warned: bool) -> str:
        document, question = self.document, ""
        lost = [] if self._accepts_losses else document.source.losses(path)
        if path == document.path and _digest(path) not in (None, self.document.on_disk):
            question = (
                f"Another program has changed {path.name} since it was opened here. Saving over it loses those changes."
            )
        elif seems_open_elsewhere(path):
            question = (
                f"{path.name} seems to be open in Excel or LibreOffice. Close it there first, or saving it there will "
                "undo what you save here."
            ) + (f" It has {listed(lost)}, which a save may change or lose." if lost else "")
        elif path == document.path and lost:
            question = (
                f"{path.name} has {listed(lost)}, which a save may change or lose. A copy leaves the original as it is."
            )
        elif lost and not is_warned:
            question = f"{path.name} may not keep {listed(lost)}. The original stays as it is."
            return OVERWRITE if prompts.ask(self.window, question, (SAVE_ANYWAY, CANCEL)) == SAVE_ANYWAY else CANCEL
        return prompts.ask(self.window, question, (SAVE_COPY, OVERWRITE, CANCEL)) if question else OVERWRITE

    def look_for_changes(self) -> None:
        path = None if self._saving.is_running else self.document.path
        if path and (stamp := _stamp(path)) not in (None, self._seen) and (digest := _digest(path)):
            self._seen = stamp
            if digest != self.document.on_disk:
                self.said.emit(f"Another program has changed {path.name}.", [("Reload the file", self.reload)])

    def reload(self) -> None:
        self._saving.wait()
        path, question = self.document.path, "Reloading loses the changes that you have not saved here."
        if path and (
            self.document.undo_stack.isClean() or prompts.ask(self.window, question, (RELOAD, CANCEL)) != CANCEL
        ):
            self._load(path)

    def offer_recovery(self) -> bool:
        """True if something was restored."""
        for folder, work in self.recovery.left_behind():
            question = f"The program did not close normally, and {work.name} has unsaved changes."
            answer = prompts.ask(self.window, question, (RESTORE, DELETE, LATER))
            if answer == RESTORE:
                self.document.open(State(work.shop, work.plan), work.source, work.path, work.name)
                self.document.on_disk = work.on_disk
                self.document.undo_stack.resetClean()
                self.recovery.write()
            if answer != LATER:
                self.recovery.discard(folder)
            if answer == RESTORE:
                return True
        return False

    def close(self) -> None:
        self._watch.stop()
        self.recovery.close()

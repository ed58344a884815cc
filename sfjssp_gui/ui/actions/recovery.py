"""Keeps a copy of unsaved work, and finds the copies that a crash left behind."""

from __future__ import annotations

import logging
import shutil
import threading
import uuid
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths

from sfjssp_gui.files.packed_shop import RowTexts
from sfjssp_gui.files.recovery_file import SOURCE_FILE, WORK_FILE, Recovered, read_work, write_work
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.basic import single_shot

_DELAY_MS = 400
_LOCK_FILE = "lock"

log = logging.getLogger(__name__)


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


def _lock_of(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder / _LOCK_FILE))
    # A lock is stale only once its process has ended, however old it is.
    lock.setStaleLockTime(0)
    return lock


class Recovery(QObject):
    """Each running window holds a lock on a folder of its own."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._folder = document, data_folder() / "recovery" / uuid.uuid4().hex
        self._lock, self._texts = _lock_of(self._folder), RowTexts()
        self._timer = single_shot(self, _DELAY_MS, self.write)
        document.undo_stack.indexChanged.connect(self._write_soon)
        document.undo_stack.cleanChanged.connect(self._write_soon)
        document.opened.connect(self._forget)
        document.opened.connect(self._prepare)

    def _prepare(self) -> None:
        """A large shop's first copy would otherwise hold up the window."""
        threading.Thread(target=self._texts.of, args=(self._document.shop,), daemon=True).start()

    def _write_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        document = self._document
        try:
            if document.undo_stack.isClean():
                (self._folder / WORK_FILE).unlink(missing_ok=True)
                return
            self._folder.mkdir(parents=True, exist_ok=True)
            if self._lock.isLocked() or self._lock.tryLock(0):
                state = document.shop, document.plan, document.source
                write_work(self._folder, Recovered(document.name, document.path, document.on_disk, *state), self._texts)
        except OSError:
            log.exception("The recovery copy cannot be written.")

    def _forget(self) -> None:
        for name in (WORK_FILE, SOURCE_FILE):
            (self._folder / name).unlink(missing_ok=True)

    def close(self) -> None:
        self._timer.stop()
        self._lock.unlock()
        shutil.rmtree(self._folder, ignore_errors=True)

    def left_behind(self) -> Iterator[tuple[Path, Recovered]]:
        """The newest first. Each folder stays until `discard` is called for it."""
        others = (folder for folder in self._folder.parent.glob("*/") if folder != self._folder)
        for folder in sorted(others, key=lambda folder: -folder.stat().st_mtime):
            if (lock := _lock_of(folder)).tryLock(0):
                lock.unlock()
                if not (folder / WORK_FILE).exists():
                    self.discard(folder)
                    continue
                try:
                    yield folder, read_work(folder)
                except (OSError, ValueError, KeyError, TypeError):
                    log.exception("The recovery copy in %s cannot be read.", folder)

    @staticmethod
    def discard(folder: Path) -> None:
        shutil.rmtree(folder, ignore_errors=True)

"""Writes a file in one step: whatever goes wrong, the old one stays whole."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path

# On Windows a virus scanner, the indexer or a syncing program holds a file for a moment after each change.
_RETRY_SECONDS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


class SaveError(OSError):
    """A file could not be written. The message says why, and the old file is unchanged."""


class InUseError(SaveError):
    """Another program holds the file, so another name would do."""


def free_name(path: Path) -> Path:
    return next(other for number in count(2) if not (other := path.with_stem(f"{path.stem} ({number})")).exists())


def check_writable(path: Path) -> None:
    """Finds the obstacles early, so that a long solve is not wasted."""
    _check_place(path)
    # Only trying tells of Windows' access lists, and of the lock that Excel holds on an open file.
    try:
        if path.is_file():
            _patiently(lambda: path.open("r+b").close())
        if path.is_file() or not path.exists():
            (draft := _draft_of(path.resolve())).touch()
            _patiently(draft.unlink)
    except OSError as error:
        raise SaveError(f"{path.name} cannot be saved: {cause_of(error)}") from error


def _check_place(path: Path) -> None:
    folder = path.absolute().parent
    if not folder.is_dir():
        raise SaveError(f"{path.name} cannot be saved: there is no folder {folder}.")
    if path.is_dir():
        raise SaveError(f"{path.name} cannot be saved: that is the name of a folder.")
    if not os.access(folder, os.W_OK):
        raise SaveError(f"{path.name} cannot be saved: the folder is read-only. Save it somewhere else.")
    if path.exists() and not os.access(path, os.W_OK):
        raise SaveError(f"{path.name} cannot be saved: the file is read-only. Save it under another name.")


def seems_open_elsewhere(path: Path) -> bool:
    """Excel and LibreOffice put such a file beside a workbook that they have open. A crash may leave it there."""
    return any(path.with_name(name).exists() for name in (f"~${path.name}", f".~lock.{path.name}#"))


def write_atomically(path: Path, content: bytes) -> None:
    target = path.resolve()
    if target.exists() and not target.is_file() and not target.is_dir():
        path.write_bytes(content)  # A pipe or a device must not be replaced.
        return
    _check_place(target)
    draft = _draft_of(target)
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            with contextlib.suppress(OSError):
                shutil.copymode(target, draft)
        _patiently(lambda: draft.replace(target))
    except OSError as error:
        kind = InUseError if _is_in_use(error) else SaveError
        raise kind(f"{path.name} cannot be saved: {cause_of(error)} The file on disk is unchanged.") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink(missing_ok=True)


def _draft_of(target: Path) -> Path:
    """One name per target, so that a draft left by a crash is taken up by the next save."""
    return target.with_name(f".{target.name[:200]}.saving")


def _patiently(attempt: Callable[[], object]) -> None:
    for seconds in _RETRY_SECONDS:
        with contextlib.suppress(PermissionError):
            attempt()
            return
        time.sleep(seconds)
    attempt()


def _is_in_use(error: OSError) -> bool:
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def cause_of(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, getattr(errno, "EDQUOT", None)):
        return "the disk is full. Free some space, or save somewhere else."
    if error.errno == errno.EROFS:
        return "the folder is read-only. Save somewhere else."
    if _is_in_use(error):
        return "it is open in Excel or another program, or is read-only. Close it there, or save under another name."
    return f"{error.strerror or error}."

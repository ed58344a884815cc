"""A CSV file or any workbook, such as an ERP's export, as grids of cells."""

from __future__ import annotations

import codecs
import csv
import hashlib
import io
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from sfjssp_gui.files.grid import Grid, check_extent
from sfjssp_gui.files.spreadsheet import is_spreadsheet, read_bytes, read_grids
from sfjssp_gui.shop.problems import ShopError

SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Vertical bar"}
ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "utf-16": "Unicode (UTF-16)",
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
}


class Foreign(NamedTuple):
    """`encoding` and `separator` are None for a workbook. `is_guess` means that the file did not tell its encoding."""

    grids: list[Grid]
    digest: str
    encoding: str | None = None
    separator: str | None = None
    is_guess: bool = False


def read_foreign(path: Path, encoding: str | None = None, separator: str | None = None) -> Foreign:
    content = read_bytes(path)
    digest = hashlib.sha256(content).hexdigest()[:20]
    if is_spreadsheet(content):
        return Foreign(read_grids(content, path.name), digest)
    detected, is_guess = (encoding, False) if encoding else _detect_encoding(content)
    text = _decode(content, detected)
    if "\x00" in text:
        raise ShopError(f"{path.name} is neither a workbook nor a text file.")
    first_line, _, rest = text.partition("\n")
    if first_line.strip(' "\r').lower().startswith("sep=") and len(declared := first_line.strip(' "\r')[4:]) == 1:
        text, separator = "\n" + rest, separator or declared
    separator = separator or _detect_separator(text)
    check_extent(path.name, text.count("\n") + 1, 1)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        grid = Grid(path.stem, [list(map(_unwrapped, row)) for row in reader])
    except csv.Error as error:
        raise ShopError(f"{path.name}, line {reader.line_num}: A quotation mark is out of place ({error}).") from error
    return Foreign([grid], digest, detected, separator, is_guess)


def _unwrapped(text: str) -> str:
    """Programs write ="007" to keep Excel from dropping the zeros."""
    return text[2:-1] if text.startswith('="') and text.endswith('"') and len(text) > 2 else text


def _detect_encoding(content: bytes) -> tuple[str, bool]:
    if (
        content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        or content[:400].count(0) > len(content[:400]) / 4
    ):
        return "utf-16", False
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        from charset_normalizer import from_bytes

        decoded = content.decode("utf-8", errors="replace")
        if 2 * decoded.count("\ufffd") < sum(not letter.isascii() for letter in decoded) / 2:
            return "utf-8", True
        # A few accents tell too little, and Western Windows is by far the likeliest source of them.
        high = bytes(byte > 127 for byte in content[:100_000])
        if high.count(b"\1\1") * 2 < high.count(1) / 2:
            return "cp1252", True
        best = from_bytes(content, cp_isolation=list(ENCODINGS)[2:]).best()
        return best.encoding if best and best.encoding in ENCODINGS else "cp1252", True
    return "utf-8", False


def _decode(content: bytes, encoding: str) -> str:
    if encoding == "utf-16" and not content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16-be" if content[:1] == b"\0" else "utf-16-le"
    return content.decode(encoding, errors="replace").removeprefix("\ufeff").rstrip("\x1a")


def _detect_separator(text: str) -> str:
    def evenness(separator: str) -> tuple[int, int]:
        rows = csv.reader(io.StringIO(text[:50_000], newline=None), delimiter=separator, skipinitialspace=True)
        width, count = max(
            Counter(len(row) for row in rows if len(row) > 1).items(), key=lambda pair: pair[1], default=(0, 0)
        )
        return count, width

    return max(SEPARATORS, key=evenness)

"""Cells as the text that spreadsheets copy and paste.

It is not CSV. Excel quotes a cell only if it holds a tab or a line break, and leaves any other cell as it is.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

Block = list[list[str]]
_QUOTED = re.compile(r'"((?:[^"]|"")*+)"(?=[\t\n]|\Z)')
_PLAIN = re.compile(r"[^\t\n]*")
# Why a text between quotation marks would be one cell, the likeliest first.
_REASONS_TO_QUOTE: tuple[Callable[[str], bool], ...] = (
    lambda text: ("\t" in text) != ("\n" in text),
    lambda text: "\n" in text and "\t" not in text,
    lambda text: "\n" in text or "\t" in text,
    lambda text: False,
)


def copied_text(block: Iterable[Iterable[str]]) -> str:
    return "".join("\t".join(map(_copied, row)) + "\n" for row in block)


def pasted_cells(text: str, html: str = "") -> Block:
    """Quotation marks in two cells look like those around one. The copied block's shape tells which they are."""
    text, shape = re.sub(r"\r\n?", "\n", text), _shape_of(html)
    blocks = [_split(text, is_one_cell) for is_one_cell in _REASONS_TO_QUOTE]
    even = [block for block in blocks if len(set(map(len, block))) == 1]
    return next(iter([block for block in even if (len(block), len(block[0])) == shape] or even or blocks))


def _split(text: str, is_one_cell: Callable[[str], bool]) -> Block:
    block: Block = []
    at = 0
    while at < len(text):
        block.append(row := list[str]())
        while not row or text[at - 1 : at] == "\t":
            found = _QUOTED.match(text, at)
            if found and (is_one_cell(found[1]) or found[1].startswith('"')):
                row.append(_pasted(found[1].replace('""', '"')))
            else:
                found = _PLAIN.match(text, at)
                assert found
                row.append(_pasted(found[0]))
            at = found.end() + 1
    return block


def _shape_of(html: str) -> tuple[int, int]:
    """Rows and columns of the table that spreadsheets copy beside the text."""
    rows = re.split(r"(?i)<tr\b", html)[1:]
    cells = re.findall(r"(?i)<t[dh]\b(?:[^>]*?\bcolspan=\"?(\d+))?", rows[0]) if rows else []
    return len(rows), sum(int(span or 1) for span in cells)


def _copied(text: str) -> str:
    """In pasting, Excel takes off a first quotation mark."""
    text = _guarded(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'\A"|[\t\n]', text) else text


def _guarded(text: str) -> str:
    """Excel would take a pasted =A1 for a formula."""
    return f"'{text}" if re.match(r"'*[=@]|'*[+-]\D", text) else text


def _pasted(text: str) -> str:
    return text[1:] if text.startswith("'") and _guarded(text[1:]) == text else text

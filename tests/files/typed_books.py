"""Workbooks typed as one line: "Jobs: Job | Qty ; A | 2 # Operations: …". Cells become what Excel would make them."""

import re
from datetime import date, datetime, time

from sfjssp_gui.files.workbook import open_shop
from tests.files.books import written


def _as_in_excel(text):
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return float(text)
    for pattern, kind in ((r"\d\d:\d\d(:\d\d)?", time), (r"\d{4}-\d\d-\d\d", date), (r"[\d-]{10} [\d:]{5}", datetime)):
        if re.fullmatch(pattern, text):
            return kind.fromisoformat(text)
    return text.removeprefix("'") or None


def sheets_of(text):
    named = (sheet.partition(":") for sheet in text.split(" # "))
    return {
        name.strip(): [[_as_in_excel(cell.strip()) for cell in line.split("|")] for line in lines.split(" ; ")]
        for name, _, lines in named
    }


def opened_from(folder, text):
    return open_shop(written(folder, sheets_of(text)))

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

FONT = next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None)
PLAN = Path(__file__).parents[1] / "fixtures" / "format_1.xlsx"

pytestmark = pytest.mark.skipif(FONT is None, reason="hides the fonts from fontconfig, which Linux has")


def printed_on_a_bare_server(folder):
    (folder / "fonts.conf").write_text("<fontconfig/>")
    bare = {"HOME": folder, "XDG_DATA_HOME": folder, "XDG_DATA_DIRS": folder, "QT_QPA_FONTDIR": folder / "mine"}
    environment = os.environ | bare | {"FONTCONFIG_FILE": folder / "fonts.conf"}
    command = [sys.executable, "-m", "sfjssp_gui", "print", PLAN, "--pdf", folder / "sheets.pdf"]
    return subprocess.run(command, env=environment, capture_output=True, text=True, cwd=PLAN.parents[2])


def test_with_no_font_nothing_is_written(tmp_path):
    done = printed_on_a_bare_server(tmp_path)
    assert (done.returncode, "has no fonts" in done.stderr, (tmp_path / "sheets.pdf").exists()) == (2, True, False)


def test_a_font_that_qt_does_not_know_of_is_found(tmp_path):
    (tmp_path / "mine").mkdir()
    shutil.copy(FONT, tmp_path / "mine")
    assert printed_on_a_bare_server(tmp_path).returncode == 0
    assert "Printed" in PdfReader(tmp_path / "sheets.pdf").pages[0].extract_text()

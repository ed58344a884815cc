import re
from pathlib import Path

import pytest

import sfjssp_gui
from sfjssp_gui.cli import main
from sfjssp_gui.cli.qt_help import DEBIAN_PACKAGES
from sfjssp_gui.files.cells import to_text
from sfjssp_gui.shop import schema

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
TABLES = re.compile(r"(?<=when they differ\. -->\n).*(?=<!-- end of the tables)", re.DOTALL)


def mark(declared):
    return " ²" * declared.is_extra


def reference():
    lines = []
    for table in schema.TABLES:
        is_settings = table is schema.SHOP
        introduction = " Its columns are **Setting** and **Value**." * is_settings
        lines += ["", f"### {table.name}{mark(table)}", "", table.help + introduction, ""]
        lines += [f"| {'Setting' if is_settings else 'Column'} | Meaning | If blank |", "|---|---|---|"]
        for column in schema.SETTINGS.values() if is_settings else table.columns:
            name = f"**{column.heading}**" if column.required else column.heading
            choices = f" One of: {', '.join(column.choices)}." * bool(column.choices)
            lines.append(f"| {name}{mark(column)} | {column.help}{choices} | {to_text(column.default, column)} |")
    return "\n".join([*lines, "", ""])


def test_the_workbook_reference_is_the_schemas():
    page = ROOT / "docs" / "workbook.md"
    text = page.read_text(encoding="utf-8")
    current = TABLES.sub(lambda _: reference(), text)
    if current != text:
        page.write_text(current, encoding="utf-8")
    assert current == text, "docs/workbook.md was out of date, and has been rewritten"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize(
    "command", ["solve", "print", "roll", "import", "promise", "advise", "compare", "generate", "study", "export"]
)
def test_every_flag_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    documented = set(re.findall(r"--[a-z-]+", (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")))
    assert set(re.findall(r"--[a-z-]+", capsys.readouterr().out)) - {"--help", "--output"} <= documented


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in sfjssp_gui.__all__ if f"`{name}" not in text] == []


def test_the_advice_names_the_packages_that_the_build_installs():
    assert sorted(DEBIAN_PACKAGES.split()) == (ROOT / "packaging" / "debian-packages.txt").read_text().split()

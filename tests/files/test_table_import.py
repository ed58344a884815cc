import pytest

from sfjssp_gui.files.table_import import read_foreign
from sfjssp_gui.files.table_reader import read_table
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.schema import OPERATIONS
from sfjssp_gui.shop.tables import Shop


def imported(tmp_path, content):
    (path := tmp_path / "routing.csv").write_bytes(content)
    (grid,) = read_foreign(path).grids
    return [row.cells for row in read_table(grid, OPERATIONS, Shop()).rows]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_usual_encoding_and_separator(tmp_path, encoding, separator):
    lines = [["Routing export"], [], ["Work order", "Seq", "Description", "Work centre", "Run time [h]"]]
    lines.append(["007", "10", "Fräsen", '"M1, M2"', '"1,5"'])
    content = "\r\n".join(map(separator.join, lines)).encode(encoding)
    assert imported(tmp_path, content) == [
        {"Job": "007", "Step": 10, "Name": "Fräsen", "Stations": ("M1", "M2"), "Time": 90}
    ]


def test_cyrillic_and_excels_separator_line(tmp_path):
    content = "sep=;\nJob;Step;Name\nЗаказ один;1;Токарная обработка вала\nЗаказ два;1;Фрезерная обработка\n".encode(
        "cp1251"
    )
    assert imported(tmp_path, content)[0]["Name"] == "Токарная обработка вала"


@pytest.mark.parametrize(
    ("content", "words"), [(b'Job,Step\n"A,1\nB,2\n', "quotation mark"), (b"\x89PNG\r\n\0 picture", "neither")]
)
def test_what_cannot_be_read_is_refused(tmp_path, content, words):
    with pytest.raises(ShopError, match=words):
        imported(tmp_path, content)


def test_only_columns_of_figures_tell_the_decimal_mark(tmp_path):
    (row,) = imported(tmp_path, b"Job;Step;Part;Time\n47.11;10;4711.01;1,250\n")
    assert "could mean 1.250 or 1250" in row["Time"].cause

from datetime import date, datetime

import pytest

from sfjssp_gui.files import spreadsheet
from sfjssp_gui.files.benchmark_formats import read_instance
from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import ShopError
from tests.files.books import HEADINGS, book_of, needs_office, resaved, written
from tests.shops import resolved, sample, shop_of

CLEAN = shop_of(operations="Job | Step | Stations | Time \n A | 1 | M | 90 \n A | 2 | M | 30 \n B | 1 | N | 15")


def untidy():
    rows = [["Routing, week 9"], [], [None, " job ", "STEP", "Mine", "station", "Time (h)"]]
    rows += [
        [None, "A", "1", "x", "M ", "1,5"],
        [None, None, 2, None, None, 0.5],
        [],
        [None, "B", 1, None, "N", "0:15"],
    ]
    book = book_of({"Cover": [["Ours"]], " OPERATIONS": rows, "Setups": [["From", "To", "Time"]]})
    book[" OPERATIONS"].merge_cells("E4:E5")
    book[" OPERATIONS"].merge_cells("A1:F1")
    return book


def test_an_untidy_workbook_reads_as_the_clean_one(tmp_path):
    assert open_shop(written(tmp_path, untidy())).shop == CLEAN


@needs_office
@pytest.mark.parametrize("suffix", ["xls", "ods", "xlsx"])
def test_other_formats_read_alike(tmp_path, suffix):
    jobs = [["Job", "Due", "Quantity"], ["A", date(2027, 3, 2), "=1/0"], ["B", datetime(2027, 3, 2), "=1+1"]]
    paths = [written(tmp_path, untidy()), written(tmp_path, {"Jobs": jobs}, "jobs.xlsx")]
    tidy, dated = map(open_shop, resaved(paths, suffix))
    assert tidy.shop == CLEAN
    assert [row["Due"] for row in dated.shop.rows(schema.JOBS)] == [date(2027, 3, 2), datetime(2027, 3, 2)]
    assert "Jobs!C2: The cell shows the error #DIV/0!." in dated.errors
    assert dated.shop.rows(schema.JOBS)[1]["Quantity"] == 2


def test_problems_name_their_cells(tmp_path):
    rows = [["Title"], HEADINGS, ["A", 1, "M", "=B3*2"], ["A", 2, "M", "#REF!"], ["A", 3, "M", 1], ["A", 3, "M", 2]]
    errors = open_shop(written(tmp_path, {"Operations": rows})).errors
    assert [error.split(": ")[0] for error in errors] == [
        "Operations!D3",
        "Operations!D4",
        "Operations!D6 and Operations!D5",
    ]
    assert "no stored value" in errors[0]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"Operations": [["Job", "Stp"], ["A", 1]]}, "Operations!B1: The column Step is missing. Is it “Stp”?"),
        ({"Operations": [[*HEADINGS, "time"]]}, "Operations!E1: The column Time is also in D1"),
        ({"Operations": [["Job", "Step", "Time (h/gross)"]]}, "unit “h/gross” cannot be converted"),
        ({"Sheet1": [["Wer", "Was"]]}, "no sheet named Operations"),
        ({"Set-ups": [], "Setups": []}, "both stand for Set-ups"),
        ({"Shop": [["Setting", "Value"], ["Format", 3]], "Operations": [["?"]]}, "has format 3"),
    ],
)
def test_a_workbook_that_cannot_be_understood_is_refused(tmp_path, sheets, words):
    with pytest.raises(ShopError) as refusal:
        open_shop(written(tmp_path, sheets))
    assert words in str(refusal.value)


def test_near_misses_get_a_notice(tmp_path):
    sheets = {"Operations": [HEADINGS], "Jobs": [["Job", "Quantiy"], ["A", 2]], "Absenses": [["From", "To"]]}
    notices = " ".join(open_shop(written(tmp_path, sheets)).file_notices)
    assert "Did you mean Quantity?" in notices
    assert "Did you mean to name it Absences?" in notices


@pytest.mark.parametrize("content", [b"", b"Job,Step\n", b"PK\x03\x04 broken", b"\xd0\xcf\x11\xe0 broken"])
def test_what_is_no_workbook_is_refused(tmp_path, content):
    (path := tmp_path / "shop.xlsx").write_bytes(content)
    with pytest.raises(ShopError, match=r"shop\.xlsx is (not a workbook|damaged)"):
        open_shop(path)


def test_limits_are_kept(tmp_path, monkeypatch):
    book = book_of({"Operations": [HEADINGS]})
    book["Operations"]["XFD1048576"] = "stray"
    with pytest.raises(ShopError, match="reaches XFD1048576"):
        open_shop(path := written(tmp_path, book))
    monkeypatch.setattr(spreadsheet, "MOST_BYTES", path.stat().st_size + 1)
    with pytest.raises(ShopError, match="unpacks to more than"):
        open_shop(path)


@pytest.mark.parametrize("name", ["plant", "guitar", "paint", "sewing", "machine"])
def test_samples_are_clean_and_say_that_they_are_invented(name):
    opened = sample(name)
    assert opened.errors + opened.notices + opened.file_notices == []
    assert "invented" in opened.model().name


@pytest.mark.parametrize(
    ("text", "modes"),
    [
        ("2 2 1.5\n2 2 1 5 2 6 1 2 0\n1 1 1 7", [[(0, 0, 5), (1, 1, 6)], [(1, 1, 0)], [(0, 0, 7)]]),
        ("2\t3\r\n2 2 0 5 1 6\r\n1 1 0\r\n1 1 0 7\r\n", [[(0, 0, 5), (1, 1, 6)], [(1, 1, 0)], [(0, 0, 7)]]),
        ("2 2 2\n1 1 2 2 1 5 2 6\n1 1 1 1 2 7", [[(1, 0, 5), (1, 1, 6)], [(0, 1, 7)]]),
    ],
)
def test_benchmark_formats(text, modes):
    model = resolved(read_instance(text.encode(), "x.fjs"))
    assert [[(mode.station, mode.worker, mode.time) for mode in o.modes] for o in model.operations] == modes


def test_benchmark_set_ups_go_from_row_to_column():
    model = resolved(read_instance(b"2 1\n1 1 1 5\n1 1 1 5\n0 3\n4 0", "x.txt"))
    assert [model.setup(*pair, 0, 0).time for pair in ((0, 1), (1, 0), (None, 0))] == [3, 4, 0]


def test_a_broken_benchmark_file_names_its_line():
    with pytest.raises(ShopError, match="line 3: 9 cannot be a machine"):
        read_instance(b"2 2\n1 1 1 5\n1 1 9 5", "x.fjs")


def test_a_title_is_not_taken_for_the_heading(tmp_path):
    opened = open_shop(written(tmp_path, {"Workers": [["Workers"], [], ["Worker"], ["V"]]}))
    assert [row["Worker"] for row in opened.shop.rows(schema.WORKERS)] == ["V"]

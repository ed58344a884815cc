import pytest
from hypothesis import given
from hypothesis import strategies as st

from sfjssp_gui.files.clipboard import copied_text, pasted_cells


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ('"Special" bracket\t"A"\t12" pipe\r\n', [['"Special" bracket', '"A"', '12" pipe']]),
        ('"Two\nlines, 3"" wide"\t5\r\n', [['Two\nlines, 3" wide', "5"]]),
        ('"a\tb"\t5\r\nc\t6\r\n', [["a\tb", "5"], ["c", "6"]]),
        ('"Big\t1\r\nPipe 12"\t2\r\n', [['"Big', "1"], ['Pipe 12"', "2"]]),
        ('"Big\t12"\r\nSmall\t3\r\n', [['"Big', '12"'], ["Small", "3"]]),
        ('"\t""\r\nb\t\r\n', [['"', '""'], ["b", ""]]),
        ("a\n\nb\t", [["a"], [""], ["b", ""]]),
        ("", []),
    ],
)
def test_what_excel_copied_is_pasted_as_it_stood(text, cells):
    assert pasted_cells(text) == cells


@pytest.mark.parametrize(
    ("html", "cells"),
    [("<tr><td>a</td></tr><tr><td>b</td></tr>", [['"Big'], ['12"']]), ("<TR><TD>a<br>b</TD></TR>", [["Big\n12"]])],
)
def test_the_copied_table_settles_what_the_text_leaves_open(html, cells):
    assert pasted_cells('"Big\r\n12"\r\n', html) == cells


@given(st.lists(st.lists(st.text("a\"'=\n ", max_size=4), min_size=2, max_size=2), min_size=1, max_size=3))
def test_our_own_copy_is_pasted_unchanged(block):
    assert pasted_cells(copied_text(block)) == block

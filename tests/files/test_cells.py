from datetime import date, datetime, time, timedelta

import pytest

from sfjssp_gui.files.cells import Habits, parse
from sfjssp_gui.shop.schema import JOBS, OPERATIONS, SHIFTS, STATIONS, TIMES
from sfjssp_gui.shop.tables import Unreadable

NAME, QUANTITY, DUE, TIME = JOBS.column("Job"), JOBS.column("Quantity"), JOBS.column("Due"), TIMES.column("Time")
CLOCK, DAYS, YES_NO = SHIFTS.column("From"), SHIFTS.column("Days"), STATIONS.column("Unattended")
AFTERNOON = datetime(2027, 1, 13, 14, 30)


@pytest.mark.parametrize(
    ("column", "spellings", "value"),
    [
        (NAME, [1001, 1001.0, " 1001\xa0", "\ufeff1001"], "1001"),
        (NAME, ["007"], "007"),
        (NAME, ["Cre\u0300me  brûlée"], "Crème brûlée"),
        (OPERATIONS.column("Stations"), ["A, B", "A;B;", " A ,B, A"], ("A", "B")),
        (QUANTITY, [1.5, "1.5", "1,5", " 1,50 ", "150 %", "15e-1"], 1.5),
        (QUANTITY, ["1.234,5", "1,234.5", "1 234,5", "1'234.5", "1\u202f234,5"], 1234.5),
        (QUANTITY, ["0,125", ".125"], 0.125),
        (
            TIME,
            [90, "1:30", "1:30:00", time(1, 30), timedelta(minutes=90), "90 min", "1 h 30", "1,5h", "PT01H30M00S"],
            90,
        ),
        (TIME, ["no", "NO", "n", False], "no"),
        (TIME, [0, "0"], 0),
        (YES_NO, ["Yes", "y", "TRUE", True, 1, "x", "ja"], True),
        (YES_NO, ["No", "FALSE", False, 0.0], False),
        (STATIONS.column("Type"), ["Semi Automatic", "semi-auto", "SEMIAUTOMATIC"], "semi-automatic"),
        (
            DUE,
            ["2027-01-13 14:30", "2027-01-13T14:30:00", "13/01/2027 14:30", "1/13/27 2:30 PM", "13.1.2027 14.30"],
            AFTERNOON,
        ),
        (
            DUE,
            ["Wed 13 Jan 2027 14:30", "January 13th, 2027 at 2:30pm", AFTERNOON - timedelta(microseconds=9)],
            AFTERNOON,
        ),
        (DUE, ["2027/1/13", "13-Jan-27", "13.01.2027", date(2027, 1, 13)], date(2027, 1, 13)),
        (DUE, ["2027-01-12 24:00"], datetime(2027, 1, 13)),
        (DUE, [480, "480"], 480),
        (CLOCK, ["6:30", "06.30", "6h30", "0630", "6:30 am", time(6, 30), 6.5 / 24, timedelta(hours=6.5)], time(6, 30)),
        (CLOCK, ["24:00", "12 AM", timedelta(1), datetime(1900, 1, 1), "midnight"], time(0)),
        (CLOCK, [22, "22", "10pm"], time(22)),
        (DAYS, ["Mon-Fri", "monday to friday", "Mo – Fr", "weekdays", "Mon, Tue, Wed-Fri"], (0, 1, 2, 3, 4)),
        (CLOCK, [630, "630", 6.3, 6.5, "6,5", "6:30 Uhr", "6 h 30", "0630 hrs"], time(6, 30)),
        (CLOCK, [15.75, "15,75", 15.45, 1545], time(15, 45)),
        (DAYS, ["lun-ven", "du lundi au vendredi", "Montag bis Freitag", "de lunes a viernes", "L-V"], (0, 1, 2, 3, 4)),
        (DAYS, ["Di, Do", "mar. et jeu.", "martes y jueves", "Dienstag und Donnerstag"], (1, 3)),
        (DAYS, ["sam-dim", "Sa+So", "sáb, dom", "Wochenende"], (5, 6)),
        (DUE, ["3. März 2027", "3 mars 2027", "3 de marzo de 2027", "03-Mrz-27", "Mar 3, 2027"], date(2027, 3, 3)),
        (DUE, ["1er août 2027", "dim. 1 aout 2027", "Sonntag, den 1. August 2027", "1-ago-27"], date(2027, 8, 1)),
        (DUE, ["mar 2 feb 2027", "martes, 2 de febrero de 2027", "2 févr. 2027"], date(2027, 2, 2)),
        (DUE, ["13 janvier 2027 à 14h30", "13. Januar 2027, 14:30 Uhr", "13 ene 2027 a las 14:30"], AFTERNOON),
        (TIME, ["1,5 Std.", "1 heure 30", "90 minutos", "5400 Sek", "150 h/100 pcs", "1:30 h", "90:00 min"], 90),
        (TIME, ["120/h", "120 pcs per hour", "2 Stk/min", "30 s each"], 0.5),
        (QUANTITY, ["40 pcs", "40 Stück", "40 uds."], 40),
        (YES_NO, ["oui", "Sí", "WAHR", "verdadero"], True),
        (STATIONS.column("Type"), ["Automatique", "automatisch", "automática"], "automatic"),
        (DAYS, ["Sat-Mon", "Mon; Sat & Sun"], (0, 5, 6)),
    ],
)
def test_spellings_give_the_right_value(column, spellings, value):
    assert [parse(raw, column, Habits()) for raw in spellings] == [value] * len(spellings)


@pytest.mark.parametrize(
    ("column", "raw", "words"),
    [
        (QUANTITY, "1,234", "could mean 1.234 or 1234"),
        (QUANTITY, "nan", "not a number"),
        (QUANTITY, "1e999", "too large"),
        (QUANTITY, 0, "above 0"),
        (QUANTITY, date(2027, 5, 1), "holds a date"),
        (TIME, "3 days", "24 hours or one day's shifts"),
        (TIME, "3 fortnights", "not a number"),
        (TIME, "20 min/lot", "set Batch to all"),
        (TIME, "#N/A", "the error #N/A"),
        (TIMES.column("Speed"), 1.5, "whole number"),
        (NAME, date(2027, 3, 10), "Excel has made it a date"),
        (DUE, "01/02/2027", "could be 1 Feb or 2 Jan"),
        (DUE, "31/02/2027", "not a day of the calendar"),
        (DUE, "13 Jan", "with a year"),
        (DUE, time(14), "has no date"),
        (DUE, "2027-01-13T14:30:00Z", "time zone"),
        (CLOCK, "25:00", "not a clock time"),
        (CLOCK, 7.25, "could be 7:15 or 7:25"),
        (CLOCK, 790, "not a clock time"),
        (DAYS, "Di", "could be Tue or Sun"),
        (DUE, "3 jui 2027", "not a date"),
        (DAYS, "T", "not a list of days"),
        (YES_NO, "maybe", "neither yes nor no"),
    ],
)
def test_what_is_wrong_or_doubtful_is_refused(column, raw, words):
    value = parse(raw, column, Habits())
    assert isinstance(value, Unreadable)
    assert words in value.cause


def test_other_cells_can_settle_a_doubt():
    habits = Habits.seen_in(["2,5", "25/02/2027", "Saw 1.5"])
    assert (parse("1,234", QUANTITY, habits), parse("1.234", QUANTITY, habits)) == (1.234, 1234)
    assert parse("01/02/2027", DUE, habits) == date(2027, 2, 1)
    assert Habits.seen_in(["2,5", "2.5", "25/02/2027", "02/25/2027"]) == Habits()

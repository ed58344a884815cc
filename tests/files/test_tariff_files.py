"""Price and carbon files in their providers' layouts. The values are invented."""

from datetime import datetime

import pytest

from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.rate_units import heading_scale, unit_in
from sfjssp_gui.files.tariff_files import UnansweredError, looks_like_tariff, read_tariff
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.tables import Shop
from tests.shop.test_tariff import problems, tariff_shop

NO_SHOP = Shop()


def grid_of(text):
    return Grid("prices", [[cell.strip() for cell in line.split(";")] for line in text.strip().splitlines()])


def imported(text, shop=NO_SHOP, notices=None, **answers):
    given = {key.replace("_", "-"): answer for key, answer in answers.items()}
    return read_tariff(grid_of(text), shop, [] if notices is None else notices, given)


def slots(text, heading="Price", **answers):
    return [(f"{row['From']:%m-%d %H:%M}-{row['To']:%H:%M}", row[heading]) for row in imported(text, **answers)]


def asked(text, **answers):
    with pytest.raises(UnansweredError) as raised:
        imported(text, **answers)
    return {question.key: question for question in raised.value.questions}


AREAS = """
    Elspot Prices in EUR/MWh;;;
    Data was last updated 31-12-2027;;;
    Date;Hours;SYS;FI
    31-10-2027;01\xa0-\xa002;10;11
    31-10-2027;02\xa0-\xa003;20;21
    31-10-2027;02\xa0-\xa003;30;31
    31-10-2027;03\xa0-\xa004;40;41
"""
AGILE = "2027-05-17T23:00:00Z;00:00;A;Eastern_England;4.851 \n 2027-05-17T23:30:00Z;00:30;A;Eastern_England;-2.646"
CARBON = """
    Datetime (UTC);Actual Carbon Intensity (gCO2/kWh);Forecast Carbon Intensity (gCO₂eq/kWh);Renewable %;Index
    2027-07-19T00:00Z;160;180;40;moderate
    2027-07-19T00:30Z;;170;41;high
"""


def test_a_doubled_hour_takes_its_mean():
    text, notices = "MTU (CET/CEST);Day-ahead Price [EUR/MWh];Currency;BZN|DE-LU\n", []
    for span, price in (("02:00 - {} 02:30", 10), ("02:30 - {} 03:00", 20)) * 2:
        text += f"31.10.2027 {span.format('31.10.2027')};{price + 2 * text.count(chr(10))};EUR;\n"
    assert slots(text, notices=notices) == [("10-31 02:00-02:30", 0.014), ("10-31 02:30-03:00", 0.026)]
    assert "Europe/Berlin" in notices[0]
    assert "go back on Sun 31 Oct" in notices[1]


@pytest.mark.parametrize("skipped", ["", "28.03.2027 02:00;28.03.2027 03:00;-;-\n"])
def test_a_missing_hour_takes_the_value_before_it(skipped):
    text = (
        "Datum von;Datum bis;Belgien [€/MWh] Originalauflösungen;Polen [€/MWh] Originalauflösungen\n"
        f"28.03.2027 01:00;27.03.2027 02:00;1.066,5;-\n{skipped}28.03.2027 03:00;28.03.2027 04:00;-4,25;-"
    )
    assert slots(text, file_zone="CET") == [("03-28 01:00-03:00", 1.0665), ("03-28 03:00-04:00", -0.00425)]


def test_times_in_utc_are_brought_to_the_clock_of_the_area():
    text = """
        MTU (UTC);Area;Sequence;Day-ahead Price (EUR/MWh);Intraday Period (UTC);Intraday Price (EUR/MWh)
        06/05/2027 23:00:00 - 07/05/2027 00:00:00;BZN|EE;Without Sequence;25.5;;
    """
    assert slots(text) == [("05-07 02:00-03:00", 0.0255)]
    assert slots(text, zone="Lisbon") == [("05-07 00:00-01:00", 0.0255)]
    assert slots(text.replace("07/05", "06/06")) == [("06-06 02:00-03:00", 0.0255)]


def test_dates_that_could_be_read_in_two_ways():
    text, notices = "Time (CET);€/MWh\n05/06/2027 23:00;1\n", []
    assert slots(text + "05/07/2027 00:00;1")[1][0] == "05-07 00:00-01:00"
    assert slots(text, notices=notices)[0][0] == "06-05 23:00-00:00"
    assert "taken as Sat 5 Jun" in notices[1]


def test_several_areas_and_an_unstated_zone_are_asked_for():
    questions = asked(AREAS)
    assert (questions["area"].choices, questions["file-zone"].suggestion) == (["SYS", "FI"], "CET")
    assert [value for _, value in slots(AREAS, area="sys", file_zone="CET")] == [0.01, 0.025, 0.04]
    assert slots(AREAS, area="FI", file_zone="CET")[1] == ("10-31 03:00-04:00", 0.026)
    assert list(asked(AREAS, area="Mars", file_zone="Mars")) == ["area", "file-zone"]


def test_an_unstated_unit_is_asked_for():
    assert asked(AGILE)["unit"].suggestion == "pence/kWh"
    assert slots(AGILE, unit="p/kWh") == [("05-18 00:00-00:30", 0.04851), ("05-18 00:30-01:00", -0.02646)]


def test_carbon_in_utc_needs_the_column_and_the_shops_zone():
    assert len(asked(CARBON)["area"].choices) == 2
    assert list(asked(CARBON, area="actual")) == ["zone"]
    assert slots(CARBON, "Carbon", area="actual", zone="Europe/London") == [("07-19 01:00-01:30", 160)]


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (
            "value_inc_vat;valid_from;valid_to;x\n"
            "20;2027-01-05T01:00Z;2027-01-05T02:00Z;a\n"
            "10;2027-01-05T00:00Z;2027-01-05T01:00Z;a",
            {"unit": "cents/kWh", "zone": "UTC"},
        ),
        (
            "Date (GMT+1);Day Ahead Auction\n;Price (EUR/MWh)\n2027-01-05T00:00+01:00;100\n2027-01-05T01:00+01:00;200",
            {},
        ),
        (
            "HourUTC;PriceArea;Price (EUR/MWh)\n"
            "2027-01-04 23:00;DK1;100\n"
            "2027-01-04 23:00;DK2;1\n"
            "2027-01-05 00:00;DK1;200\n"
            "2027-01-05 00:00;DK2;2",
            {"area": "DK1"},
        ),
        (
            "Start date;End date;Germany [€/MWh]\n"
            "Jan 5, 2027 12:00 AM;Jan 5, 2027 1:00 AM;100\n"
            "Jan 5, 2027 1:00 AM;Jan 5, 2027 2:00 AM;200",
            {"file_zone": "CET"},
        ),
        (
            "Datum;Anfang;Ende;Preis in ct/kWh\n05.01.2027;00:00;01:00;10\n05.01.2027;01:00;02:00;20\nMittel;;;15",
            {"file_zone": "Berlin"},
        ),
        (
            "start_timestamp;marketprice;unit\n1799107200000;100;Eur/MWh\n1799110800000;200;Eur/MWh",
            {"zone": "UTC"},
        ),
        (
            "From;To;Price (p/kWh)\n2027-01-05T00:00Z;2027-01-05T01:00Z;10\n2027-01-05T01:00Z;2027-01-05T02:00Z;20",
            {"zone": "London"},
        ),
        (
            "MTU (CET/CEST);Price (EUR/MWh)\n"
            "05/01/2027 00:00:00 (CET) - 05/01/2027 01:00:00 (CET);100\n"
            "05/01/2027 01:00:00 - 05/01/2027 02:00:00;200",
            {},
        ),
    ],
)
def test_other_layouts(text, answers):
    assert slots(text, **answers) == [("01-05 00:00-01:00", 0.1), ("01-05 01:00-02:00", 0.2)]


def test_a_workbook_with_hours_counted_from_1():
    rows = [["Day", "Hour", "€/MWh"], *([datetime(2027, 1, 5).date(), float(h), 10.0 * h] for h in range(1, 25))]
    *_, last = read_tariff(Grid("prices", rows), NO_SHOP, [], {"file-zone": "CET"})
    assert last.cells == {"From": datetime(2027, 1, 5, 23), "To": datetime(2027, 1, 6), "Price": 0.24}


def test_lengths_follow_a_change_of_step_and_leave_gaps_open():
    clocks, notices = ["00:00", "01:00", "02:00", "03:00", "03:15", "03:30", "03:45", "09:00", "09:15"], []
    found = slots("Time (CET);€/MWh\n" + "\n".join(f"2027-01-05 {clock};1" for clock in clocks), notices=notices)
    assert [span[-5:] for span, _ in found] == [*clocks[1:7], "04:00", "09:15", "09:30"]
    assert "no value for 2027-01-05 04:00" in notices[1]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("2027-01-05 01:00;lots", "prices!B4: “lots” is not a number"),
        ("2027-01-35 01:00;5", "prices!A4: “2027-01-35” is not a day"),
        ("2027-01-05 00:00;5", "line 3 and line 4: 2027-01-05 00:00 has two different values"),
        ("2027-03-28 02:00;5", "line 4: The clocks of CET skip 2027-03-28 02:00"),
    ],
)
def test_a_faulty_line_is_named(rows, words):
    with pytest.raises(ShopError, match=words):
        imported(f"Time (CET);€/MWh\n2027-01-04 23:00;1\n2027-01-05 00:00;1\n{rows}")


def test_a_table_with_the_tariffs_own_headings_is_left_to_the_usual_reader():
    assert imported("Days;From;To;Price\nMon-Fri;06:00;22:00;0.3") is None
    assert imported("From;To;Price\n2027-01-05 00:00;2027-01-05 01:00;0.3") is None
    with pytest.raises(ShopError, match="No column holds dates"):
        imported("Job;Quantity\nA;3")


def test_a_price_file_is_told_from_a_list_of_orders():
    assert all(looks_like_tariff(grid_of(text)) for text in (AREAS, AGILE, CARBON))
    assert not looks_like_tariff(grid_of("Job;Due;Price (EUR)\nA;2027-01-05 12:00;30"))


def test_an_import_replaces_only_its_own_column_for_its_own_time():
    shop = tariff_shop("| | | 0.3 \n | 2027-05-17 | 2027-05-18 | 0.2 | 300", "Currency | €")
    rows = imported(AGILE, shop, notices := [], unit="pence/kWh")
    assert [(str(row["From"]), row["Price"], row["Carbon"]) for row in rows[:4]] == [
        ("None", 0.3, None),
        ("2027-05-17", None, 300),
        ("2027-05-17 00:00:00", 0.2, None),
        ("2027-05-18 01:00:00", 0.2, None),
    ]
    shop = shop.with_rows(schema.TARIFF, rows)
    assert all(problem.notice for problem in problems(shop))
    assert imported(AGILE, shop, unit="pence/kWh") == rows
    assert "in GBP, but the shop's Currency is EUR" in notices[-1]


@pytest.mark.parametrize(
    ("text", "heading", "scale"),
    [
        ("Price [EUR/MWh]", "Price", 0.001),
        ("öre/kWh", "Price", 0.01),
        ("price_pence_per_kwh", "Price", 0.01),
        ("$ per kWh", "Price", 1),
        ("kg CO2e/MWh", "Carbon", 1),
        ("kgCO₂/kWh", "Carbon", 1000),
        ("lbs/MWh", "Carbon", 0.453592),
    ],
)
def test_units(text, heading, scale):
    assert unit_in(text)[:2] == (heading, pytest.approx(scale))


def test_the_sheets_own_headings_may_carry_a_unit():
    assert [heading_scale("Price", unit) for unit in ("", "€", "MWh", "ct", "EUR/kWh")] == [1, 1, 0.001, 0.01, 1]
    assert [heading_scale("Carbon", unit) for unit in ("", "gCO2/kWh", "kg", "CO2")] == [1, 1, 1000, 1]
    with pytest.raises(ValueError, match="does not suit"):
        heading_scale("Carbon", "€/MWh")

"""What was merged across an ignored column, and ordinary files that lack a column or a shape."""

import io
import json
import re
import shlex
import zipfile
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest

from robustprice import cli
from robustprice.records import LedgerError, plan_periods, read_ledgers

WEEKS = [date(2025, 3, 3) + timedelta(7 * n) for n in range(30)]
SALES = np.random.default_rng(0).poisson(40, 30).tolist()
OTHER = np.random.default_rng(1).poisson(25, 30).tolist()


def table(header, *patterns):
    """Each pattern once a week."""
    rows = [
        pattern.format(n=n, day=WEEKS[n], q=SALES[n], other=OTHER[n], takings=9.5 * SALES[n])
        for n in range(30)
        for pattern in patterns
    ]
    return "\n".join([header, *rows, ""]).encode()


def read(data, **options):
    (ledger,) = read_ledgers(data, **options)
    assert not ledger.error
    return ledger


MOVES = table("date,zq,wholesale,retail,units", "{day},out,6,9,{q}", "{day},in,6,9,{other}")


def test_each_option_that_a_merge_warning_offers_works(tmp_path, capsys):
    (warning,) = read(MOVES).warnings
    share = sum(SALES) / (sum(SALES) + sum(OTHER))
    assert "'zq'" in warning and f"'out' {share:.0%}, 'in' {1 - share:.0%}" in warning
    (tmp_path / "a.csv").write_bytes(MOVES)
    stocks = []
    for option in re.findall(r"--\w+ \S+", warning):
        cli.main([str(tmp_path / "a.csv"), "--cost", "3", "--json", *shlex.split(option)])
        data = json.loads(capsys.readouterr().out)
        products = data.get("products", [data])
        assert "added up" not in json.dumps(products)
        stocks.append([each["today"]["stock"] for each in products])
    out, back, both = (np.median(each[-13:]) for each in (SALES, OTHER, np.add(SALES, OTHER)))
    assert stocks == [[out, back], [out], [both]]


@pytest.mark.parametrize(
    "patterns",
    [
        ("{day},A{n},6,9,{q}", "{day},B{n},6,9,{other}"),  # invoice numbers
        ("{day},main,6,9,{q}", "{day},staff,6,9,1"),  # too small to matter
        ("{day},{takings},6,9,{q}",),  # made from the units
    ],
)
def test_a_column_that_does_not_matter_gets_no_warning(patterns):
    assert read(table("date,zq,wholesale,retail,units", *patterns)).warnings == ()


def test_accounts_without_dates_are_not_strung_together_unseen():
    data = table("zq,wholesale,retail,units", "north,6,9,{q}", "south,6,9,{other}0")
    assert "strung together across the column 'zq'" in read(data).warnings[0]


def test_a_column_that_explains_the_empty_weeks_is_named():
    rows = [
        f"{day},6,9,{'0,0' if n % 7 == 3 else f'{SALES[n]},{100 + n}'}"
        for n, day in enumerate(WEEKS)
    ]
    data = "\n".join(["date,wholesale,retail,units,left", *rows]).encode()
    assert "--leave-out left=0" in read(data).warnings[0]
    assert read(data, leave_out="left=0").units.min() > 0


def test_money_taken_for_units_is_noticed():
    ledger = read(table("date,wholesale,retail,units", "{day},6,9.5,{takings}"))
    assert "multiple of the retail price" in ledger.warnings[0]


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("price,units", "10,{q}", {"wholesale": 7}),
        ("price,units", "10,{q}", {"wholesale": "70%"}),
        ("price,units,gain", "10,{q},3", {"columns": {"margin": "gain"}}),
        ("price,units,gain", "10,{q},30%", {"columns": {"margin%": "gain"}}),
        ("taken,units", "{q}0,{q}", {"columns": {"revenue": "taken"}, "wholesale": 7}),
        ("wholesale,units", "7,{q}", {"columns": {"retail": "none"}}),
    ],
)
def test_a_file_with_one_price_gets_in(header, row, options):
    data = table(f"date,{header}", f"{{day}},{row}")
    with pytest.raises(LedgerError):
        read_ledgers(data)
    ledger = read(data, **options)
    assert ledger.wholesale == pytest.approx([7] * 30) and ledger.units.tolist() == SALES
    assert plan_periods(ledger, 2).basis == "contract"


def test_periods_that_run_across_are_turned():
    lines = [["item", "measure", *WEEKS], ["Tea", "units", *SALES]]
    lines += [["", "wholesale", *[6] * 30], ["", "retail", *[9] * 30]]
    ledger = read("\n".join(",".join(map(str, line)) for line in lines).encode())
    assert (ledger.product, ledger.units.tolist(), ledger.retail[0]) == ("Tea", SALES, 9)


def test_a_date_given_once_carries_down():
    data = table("date,product,wholesale,retail,units", "{day},Tea,6,9,{q}", ",Jam,4,7,{other}")
    tea, jam = read_ledgers(data)
    assert jam.units.tolist() == OTHER and jam.time == tea.time and jam.notes


def test_a_trailing_minus_is_a_return():
    data = table("date,wholesale,retail,units", "{day},6,9,{q}", "{day},6,9,3-")
    assert (read(data).units + 3).tolist() == SALES


def test_year_and_week_in_four_digits_leave_no_gap():
    weeks = [*range(2440, 2453), *range(2501, 2518)]
    rows = [f"{week},6,9,{units}" for week, units in zip(weeks, SALES)]
    ledger = read("\n".join(["week,wholesale,retail,units", *rows]).encode())
    assert np.diff(ledger.time).tolist() == [1] * 29


def test_rows_sorted_by_price_are_no_deals():
    rows = [f"{4 + n / 2},{7 + n},{units}" for n, units in enumerate(SALES[:14])]
    ledger = read("\n".join(["wholesale,retail,units", *rows]).encode())
    assert not plan_periods(ledger, 2).deals.any()


def test_a_second_byte_that_looks_like_a_bar_splits_no_row():
    assert read("product|wholesale|retail|units\n四季|4|12|80\n".encode("cp950")).product == "四季"


def test_a_huge_cell_is_not_blamed_on_its_quotation_marks():
    with pytest.raises(LedgerError, match="cell of over"):
        read_ledgers(f"wholesale,retail,units,remark\n4,12,80,{'x' * 140_000}\n".encode())


def test_python_callers_are_told_the_keywords():
    with pytest.raises(LedgerError) as caught:
        read_ledgers(b"wholesale,retail,qty,quantity\n4,12,80,70\n")
    assert "columns={'units': 'qty'}" in caught.value.__notes__[0]
    assert "only='zq=out', accept='zq'" in " ".join(repr(plan_periods(read(MOVES), 2)).split())


def ods(rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="Sales">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", content)
    return data.getvalue()


def cell(text, more=""):
    start = f'<table:table-cell office:value-type="string"{more}>'
    return f"{start}<text:p>{text}</text:p></table:table-cell>"


def row(*cells):
    marked = (each if each.startswith("<") else cell(each) for each in cells)
    return f"<table:table-row>{''.join(marked)}</table:table-row>"


HEADER = row("product", "wholesale", "retail", "units")


def test_a_merged_cell_of_an_ods_counts_for_each_row():
    first = row(cell("Tea", ' table:number-rows-spanned="2"'), "4", "12", "80")
    second = row("<table:covered-table-cell/>", "10", "15", "50")
    assert read(ods(HEADER + first + second)).units.tolist() == [80, 50]


def test_a_stray_cell_in_an_ods_is_refused_before_it_is_loaded():
    down = (
        '<table:table-row table:number-rows-repeated="900000"><table:table-cell/></table:table-row>'
    )
    stray = row('<table:table-cell table:number-columns-repeated="900"/>', "x")
    with pytest.raises(LedgerError, match="'Sales' has a stray cell"):
        read_ledgers(ods(HEADER + row("Tea", "4", "12", "80") + down + stray))


def test_a_negative_number_formatted_as_a_date_is_read_or_refused():
    book = openpyxl.Workbook()
    book.active.append(["wholesale", "retail", "units", "remark"])
    book.active.append([4, 12, 80, -1e15])
    book.active["D2"].number_format = "yyyy-mm-dd"
    book.save(data := io.BytesIO())
    with pytest.raises(LedgerError, match="formatted as a date"):
        read_ledgers(data.getvalue())

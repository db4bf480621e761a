"""Ledgers that are easy to misread: gaps, merged products, double counts and dates."""

import csv
import io
import re
import shlex
import zipfile
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pytest

from robustprice import cli, records
from robustprice.records import LedgerError, plan_ledgers, read_ledgers

SALES = [31, 28, 35, 26, 30, 33, 27, 29, 36, 25, 32, 34] * 2
WEEKS = [date(2025, 3, 3) + timedelta(7 * n) for n in range(24)]


def table(header, *patterns, weeks=range(24)):
    """Each pattern once a week."""
    rows = [
        pattern.format(n=n, day=WEEKS[n], q=SALES[n], more=SALES[n] + n, total=2 * SALES[n] + n)
        for n in weeks
        for pattern in patterns
    ]
    return "\n".join([header, *rows, ""]).encode()


def read(data, **options):
    (ledger,) = read_ledgers(data, **options)
    assert not ledger.error
    return ledger


PLAIN = table("date,wholesale,retail,units", "{day},8,12,{q}")
TEA = table("date,product,wholesale,retail,units", "{day},Tea,8,12,{q}")


def with_cake(weeks):
    return TEA + table("", "{day},Cake,8,12,{q}", weeks=weeks)[1:]


def test_a_tidy_file_is_asked_nothing():
    ledger = read(
        table("date,invoice,paid by,wholesale,retail,units", "{day},A{n},Credit,8,12,{q}")
    )
    assert (ledger.units.tolist(), ledger.notes, ledger.warnings) == (SALES, (), ())


def test_periods_in_which_others_sold_are_zeros_from_the_first_sale_on():
    cake = read_ledgers(with_cake([4, 9, 10, 17, 22]))[1]
    assert len(cake.units) == 20 and np.count_nonzero(cake.units) == 5
    assert plan_ledgers([cake], 3)[0].profit == 0


def test_a_busy_product_s_rare_gap_is_unknown():
    assert read_ledgers(with_cake(sorted({*range(24)} - {7})))[1].units.all()


@pytest.mark.parametrize("gaps", [None, "skip"])
def test_a_product_that_stopped_selling_is_named_with_its_last_date(gaps):
    tea, cake = plan_ledgers(read_ledgers(with_cake(range(12)), gaps=gaps), 3)
    assert str(WEEKS[11]) in cake.ledger.warnings[0] and cake.coming == tea.coming
    assert gaps or cake.profit == 0


def test_gaps_that_change_the_plan_are_a_question():
    data = table(
        "date,wholesale,retail,units", "{day},8,12,{q}", weeks=[0, 1, 5, 6, 11, 14, 15, 23]
    )
    with pytest.raises(LedgerError, match=r"16 of the 24 weeks.*--gaps zero.*--gaps skip"):
        records.plan_periods(read(data), 3)
    skip, zero = (records.plan_periods(read(data, gaps=g), 3).profit for g in ("skip", "zero"))
    assert skip > zero == records.plan_periods(read(data), 8).profit == 0


def test_gaps_zero_is_obeyed_or_explained():
    data = b"date,wholesale,retail,units\n2025-01-01,8,12,7\n2025-02-07,8,12,5\n2025-03-22,8,12,9"
    assert len(read(data, gaps="zero").units) == 81
    assert "did nothing" in read(data, gaps="zero", period="row").warnings[0]


def test_a_missing_quarter_is_a_gap():
    rows = "".join(f"202{n // 4}-{3 * (n % 4) + 1:02}-01,8,12,50\n" for n in range(12) if n != 5)
    assert len(read(f"date,wholesale,retail,units\n{rows}".encode(), gaps="zero").units) == 12


def test_one_file_gets_one_kind_of_plan():
    ledgers = read_ledgers(with_cake([23]))
    assert [type(plan) for plan in plan_ledgers(ledgers, 3)] == [records.PeriodPlan] * 2
    assert [type(plan) for plan in plan_ledgers(ledgers, 3, rows="contracts")] == [
        records.Advice
    ] * 2
    with pytest.raises(ValueError, match="the one or the other"):
        plan_ledgers(ledgers, 3, rows="periods", delta=1)


@pytest.mark.parametrize(("middle", "kind"), [(50, records.Advice), (90, records.PeriodPlan)])
def test_dated_rows_are_contracts_only_if_they_fit(middle, kind):
    rows = f"2022-01-10,A,4,12,80\n2023-04-02,A,10,15,{middle}\n2025-02-20,A,16,18,20\n"
    data = f"date,product,wholesale,retail,units\n{rows}2022-06-06,B,4,12,8\n".encode()
    assert [type(plan) for plan in plan_ledgers(read_ledgers(data), 2)] == [kind] * 2


@pytest.mark.parametrize(
    ("header", "names", "role"),
    [("Sorte", ("red", "white"), "product"), ("item,grams", ("Oats,500", "Oats,750"), "variant")],
)
def test_a_column_that_parts_the_prices_is_a_question(header, names, role):
    rows = f"{{day}},{names[0]},8,12,{{q}}", f"{{day}},{names[1]},9,13,{{more}}"
    data = table(f"date,{header},wholesale,retail,units", *rows)
    with pytest.raises(LedgerError) as question:
        read_ledgers(data)
    split, summed = (
        dict([each]) for each in re.findall(r"--column (\w+)=(\w+)", str(question.value))
    )
    assert role in split and read_ledgers(data, columns=split)[0].units.tolist() == SALES
    assert len(read_ledgers(data, columns=summed)) == 1


def test_invoice_numbers_and_a_price_change_in_mid_week_are_no_products():
    rows = "{day},A{n},till 1,8,12,{q}", "{day},B{n},till 1,9,13,{q}"
    assert len(read(table("date,ref,desk,wholesale,retail,units", *rows)).units) == 24


def test_all_of_a_file_s_questions_come_at_once():
    data = b"date;kind;wholesale;retail;units\n" + b"".join(
        b"0%d/01/2025;%s;12;1.250\n" % (n, kind) for n in (1, 2, 3) for kind in (b"a;8", b"b;9")
    )
    with pytest.raises(LedgerError, match=r"--dates dmy.*product=kind.*--decimal point"):
        read_ledgers(data)


def test_codes_that_a_spreadsheet_rounded_are_named():
    rows = "{day},4.00638E+12,8,12,{q}", "{day},4.00638E+12,8,12,{more}"
    assert "rounded" in read_ledgers(table("date,ean,wholesale,retail,units", *rows))[0].error


@pytest.mark.parametrize("column", ["store", "Gebiet"])
def test_a_name_that_is_the_sum_of_the_others_is_a_total(column):
    rows = "{day},chain,8,12,{total}", "{day},east,8,12,{q}", "{day},west,8,12,{more}"
    ledger = read(table(f"date,{column},wholesale,retail,units", *rows))
    assert ledger.units.tolist() == [2 * q + n for n, q in enumerate(SALES)]


def test_two_equal_stores_are_no_total():
    data = table("date,store,wholesale,retail,units", "{day},a,8,12,{q}", "{day},b,8,12,{q}")
    assert read(data).units.sum() == 2 * sum(SALES)


@pytest.mark.parametrize("weeks", [range(24), range(16, 24)])
def test_rows_pasted_twice_count_once(weeks):
    data = PLAIN + table("", "{day},8,12,{q}", weeks=weeks)[1:]
    assert read(data).units.tolist() == SALES and "--repeats keep" in read(data).warnings[0]
    assert read(data, repeats="keep").units[-1] == 2 * SALES[-1]


def test_equal_receipts_side_by_side_are_only_doubted():
    data = table("date,wholesale,retail,units", *["{day},8,12,{q}"] * 2)
    assert read(data).units[0] == 2 * SALES[0] and "--repeats skip" in read(data).warnings[0]
    assert read(data, repeats="skip").units.tolist() == SALES


@pytest.mark.parametrize(
    ("header", "sale", "other", "change"),
    [("kind", "Sale", "Credit note", -4), ("Voided", "N", "Y", -4), ("status", "", "Cancelled", 0)],
)
def test_refunds_are_not_more_sales(header, sale, other, change):
    rows = f"{{day}},{sale},8,12,{{q}}", f"{{day}},{other},8,12,4"
    data = table(f"date,{header},wholesale,retail,units", *rows)
    found = [
        read(data, returns=each).units[0] - SALES[0] for each in (None, "net", "skip", "sales")
    ]
    assert found == [change, -4, 0, 4]


def test_a_date_is_known_by_its_cells():
    data = table("Zeitraum,wholesale,retail,units", "{day},8,12,{q}", weeks=range(23, -1, -1))
    assert read(data).units.tolist() == SALES


def test_a_mistyped_year_is_named():
    assert "Row 3" in read_ledgers(PLAIN.replace(b"2025-03-10", b"2052-03-10"))[0].error


@pytest.mark.parametrize("year", [2020, 2021])
@pytest.mark.parametrize(("header", "form"), [("year,week", "{},{}"), ("week", "{}-W{:02}")])
def test_a_week_53_is_one_week(year, header, form):
    weeks = [(y, w) for y in range(year, year + 3) for w in range(1, 53 + (y == year))]
    rows = "".join(f"{form.format(*week)},8,12,2\n" for week in weeks)
    ledger = read(f"{header},wholesale,retail,units\n{rows}".encode())
    assert ledger.units.tolist() == [2] * 157


def test_partial_ends_are_left_out():
    days = (date(2025, 1, 29) + timedelta(n) for n in range(65))
    data = "date,wholesale,retail,units\n" + "".join(f"{day},8,12,1\n" for day in days)
    assert read(data.encode(), period="month").units.tolist() == [28, 31]
    assert read(data.encode(), period="week").units.tolist() == [7] * 8


def test_a_line_total_is_never_offered_or_taken_as_a_unit_amount():
    data = table("date,wholesale,retail,units,cogs,unit cost", "{day},80,120,{q},{q},1")
    assert read(data).reading.cost_options == ("--column 'cost=unit cost'",)
    assert "line's total" in read_ledgers(data, columns={"cost": "cogs"})[0].error


def test_a_size_is_not_the_units_and_a_doubt_gets_no_suggestion(tmp_path, capsys):
    with pytest.raises(LedgerError, match="units=Shipped"):
        read_ledgers(b"Volume (cl),wholesale,retail,Shipped\n70,4,12,80\n70,10,15,50")
    (tmp_path / "a").write_text("Volume (cl),wholesale,retail\n70,4,12\n70,10,15\n70,16,18")
    assert cli.main([str(tmp_path / "a"), "--cost", "2", "--reconcile"]) == 1
    assert "--demand-error" not in capsys.readouterr().out.partition("Warning")[2]


def test_a_free_sample_is_left_out_and_rows_can_be_counted():
    assert read(PLAIN + b"2025-03-10,8,0,1").units.tolist() == SALES
    data = table("date,wholesale,retail", *["{day},8,12"] * 3)
    with pytest.raises(LedgerError, match="--column units=1"):
        read_ledgers(data)
    assert read(data, columns={"units": "1"}).units.tolist() == [3] * 24


def workbook(change=lambda page: None, rewrite=lambda xml: xml):
    book, plain, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in ("wholesale", "retail", "units"), (4, 12, 80), (10, 15, 50), (16, 18, 20):
        book.active.append(row)
    change(book.active)
    book.save(plain)
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            xml = old.read(name).decode()
            new.writestr(name, rewrite(xml) if "sheet1" in name or "styles" in name else xml)
    return changed.getvalue()


@pytest.mark.parametrize("row", [["#N/A"] * 3, [9, "#REF!", 5], ["#DIV/0!"]])
def test_an_error_cell_is_named(row):
    (ledger,) = read_ledgers(workbook(lambda page: page.append(row)))
    assert re.search(r"Row 5, column '\w+': '#.*' is a spreadsheet's error", ledger.error)


def test_a_far_stray_cell_is_refused_whatever_the_sheet_claims():
    def lie(xml):
        return re.sub(r'<dimension ref="[^"]*"', '<dimension ref="A1:C4"', xml)

    with pytest.raises(LedgerError, match="CZ900000"):
        read_ledgers(workbook(lambda page: page.cell(900_000, 104, "x"), lie))


def test_a_far_stray_cell_in_an_ods_file_is_refused():
    plain, far = io.BytesIO(), io.BytesIO()
    pd.DataFrame({"wholesale": [4], "retail": [12], "units": [8]}).to_excel(plain, engine="odf")
    stray = (
        '<table:table-row table:number-rows-repeated="900000"/><table:table-row><table:table-cell '
        'table:number-columns-repeated="90"/><table:table-cell office:value-type="float" '
        'office:value="1"/></table:table-row></table:table>'
    )
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(far, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</table:table>", stray.encode()))
    with pytest.raises(LedgerError, match="CM900003"):
        read_ledgers(far.getvalue())


@pytest.mark.parametrize("code", ["0_%", '0" %"', '0 "sq ft"', r"0\%", "0.0"])
def test_a_format_s_own_words_do_not_change_a_number(code):
    def formatted(page):
        for cell in page["C"][1:]:
            cell.number_format = code

    rule = '<dxfs><dxf><numFmt numFmtId="164" formatCode="0%"/></dxf></dxfs></styleSheet>'
    data = workbook(formatted, lambda xml: xml.replace("</styleSheet>", rule))
    assert read(data).units.tolist() == [80, 50, 20]


@pytest.mark.parametrize(
    "rewrite", [lambda xml: re.sub(r' r="\w+"', "", xml), lambda xml: xml.replace('"', "'")]
)
def test_hidden_rows_are_found_however_the_xml_is_written(rewrite):
    data = workbook(lambda page: setattr(page.row_dimensions[3], "hidden", True), rewrite)
    assert read(data, hidden="skip").units.tolist() == [80, 20]


@pytest.mark.parametrize("semicolons", [False, True])
def test_names_stay_text_wherever_a_spreadsheet_splits(semicolons):
    names = ["a;=1+1;b", "a,@b", '=x";-2', "a\n+b"]
    columns = {"product": names, "wholesale": [9.5] * 4, "retail": [15] * 4, "units": [5] * 4}
    text = records.as_csv(plan_ledgers(read_ledgers(columns), 2), semicolons)
    cells = re.split("[,\n]" if semicolons else "[;\n]", text)
    assert not [cell for cell in cells if re.match(r'["\s]*[=+@-]', cell)]
    rows = list(csv.DictReader(io.StringIO(text), delimiter=",;"[semicolons]))
    assert [row["product"].replace("'", "") for row in rows] == names
    assert rows[0]["wholesale"] == ("9,49" if semicolons else "9.49")


def test_a_long_report_counts_names_and_groups(tmp_path, capsys):
    rows = [f"{{day}},10{n},Jam no. {n},{n + 4},14,{{q}}" for n in range(4)]
    rows += [f"{{day}},20{n},Tin no. {n},8,14,n/a" for n in range(3)]
    (tmp_path / "a").write_bytes(table("date,sku,description,wholesale,retail,units", *rows))
    assert cli.main(shlex.split(f"{tmp_path / 'a'} --cost 4")) == 2
    text = capsys.readouterr().out
    assert text.startswith("7 products: 3 with a guarantee, 1 with none, 3 that could not be")
    assert re.findall(r"(?m)^Jam no. \d \((\d+)\)", text) == ["103", "102", "101", "100"]
    assert text.count("is not a number") == 1 and "No plan for 3." in text

"""Small invented files in the shapes that businesses export."""

import io
import json
import shlex
import subprocess
import sys
import zipfile
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
import xlwt

import robustprice as rp
from robustprice import cli, plots, records
from robustprice.plots.canvas import Canvas
from robustprice.records import LedgerError, read_ledgers

TRIPLES = (4, 12, 80), (10, 15, 50), (16, 18, 20)
REFERENCE = 9.99, 50, 399.5
COLUMNS = dict(zip(["wholesale", "retail", "units"], map(list, zip(*TRIPLES))))
GRID = [["Product", "Week", "Wholesale", "Retail", "Units"]]
GRID += [["Jam", week, *triple] for week, triple in enumerate(TRIPLES, 1)]


def lines(header, *patterns):
    """Each pattern once for each of the three contracts."""
    rows = [
        pattern.format(n=n, w=w, s=s, q=q, half=q // 2)
        for n, (w, s, q) in enumerate(TRIPLES, 1)
        for pattern in patterns
    ]
    return "\n".join([header, *rows]) + "\n"


PLAIN = lines("Week,Wholesale,Retail,Units", "{n},{w},{s},{q}")
NAMED = lines("Product,Wholesale,Retail,Units", "Jam,{w},{s},{q}")


def xlsx(change=lambda page: None, rows=GRID):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(file)
    return file.getvalue()


@pytest.fixture
def run(tmp_path, capsys):
    def call(data, *options, cost=("--cost", "2")):
        path = tmp_path / "export"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        code = cli.main([str(path), *cost, "--json", *options])
        result = json.loads(capsys.readouterr().out)
        return result | {"exit": code, "said": " ".join(result.get("notes", []))}

    return call


def figures(result):
    return tuple(result[name] for name in ("wholesale", "stock", "profit"))


def ods():
    file = io.BytesIO()
    pd.DataFrame(COLUMNS).to_excel(file, engine="odf", index=False)
    return file.getvalue()


def xls(rows=GRID):
    book, file = xlwt.Workbook(), io.BytesIO()
    page = book.add_sheet("Sales")
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            page.write(i, j, cell)
    book.save(file)
    return file.getvalue()


AS_REFERENCE = {
    "receipts": (
        lines("Date,Wholesale,Retail,Qty", *["2025-0{n}-03 10:15,{w},{s},{half}"] * 2),
        "summed",
    ),
    "stores": (
        lines("Week,Store,Wholesale,Retail,Units", "{n},A,{w},{s},{half}", "{n},B,{w},{s},{half}"),
        "summed",
    ),
    "return": (PLAIN.replace("15,50", "15,53\n2,10,15,-3"), "Returns were netted"),
    "zero week": (PLAIN + "4,0,0,0\n", "row 5"),
    "labelled total": (PLAIN + "Total (3 weeks),30,45,150\n", "row 5"),
    "subtotals": (
        lines("Month,Wholesale,Retail,Units", "M{n},{w},{s},{q}", "M{n} Total,{w},{s},{q}"),
        "rows 3, 5, 7",
    ),
    "Excel's subtotal": (NAMED + "Jam Total,,,150\nGrand Total,,,150\n", "rows 5–6"),
    "a product called Total": (NAMED.replace("Jam", "Total Yoghurt"), ""),
    "units row": (NAMED.replace("Units\n", "Units\n,$,$,-\n"), "row 2"),
    "name case": (NAMED.replace("Jam,10", "JAM ,10"), "Merged as one product"),
    "one currency": (lines("Wholesale (EUR),Retail,Units", "{w},€{s},{q}"), ""),
    "unclear dates that do not matter": (
        lines("Date,Wholesale,Retail,Units", "01/0{n}/2025,{w},{s},{q}"),
        "not used",
    ),
    "merged product": (xlsx(lambda page: page.merge_cells("A2:A4")), ""),
    "ods": (ods(), "ods"),
    "xls": (xls(), "xls"),
}


@pytest.mark.parametrize("kind", AS_REFERENCE)
def test_it_reads_as_the_reference(run, kind):
    data, note = AS_REFERENCE[kind]
    result = run(data)
    assert figures(result) == REFERENCE and note in result["said"]


@pytest.mark.parametrize(
    ("data", "answer"),
    [
        (
            lines("Volume (ml),Wholesale,Retail,Bottles Sold", "750,{w},{s},{q}"),
            "units=Bottles Sold",
        ),
        (lines("MOVE,QTY,PRICE,WHOLESALE", "{q},1,{s},{w}"), "units=MOVE"),
        (lines("Wholesale,Retail Price,Sale Price,Units", "{w},20,{s},{q}"), "retail=Sale Price"),
        (
            lines("x," * 12 + "Bottle Cost,Retail,Units", "x," * 12 + "{w},{s},{q}"),
            "wholesale=Bottle Cost",
        ),
        (lines("Datum,Wholesale,Retail,Units", *["0{n}.03.2025,{w},{s},{half}"] * 2), "date=Datum"),
        (lines("Description,Wholesale,Retail,Units", "remark {n},{w},{s},{q}"), "product=none"),
        (lines("Wholesale,Retail,Retail,Units", "{w},99,{s},{q}"), "retail=#3"),
    ],
    ids=lambda value: value[:18],
)
def test_a_doubtful_column_is_a_question_whose_answer_is_printed(run, data, answer):
    asked = run(data)
    assert asked["exit"] == 2 and f"--column {shlex.quote(answer)}" in asked["error"]
    assert figures(run(data, "--column", answer)) == REFERENCE


def formats(page):
    for row in "234":
        page[f"C{row}"].number_format, page[f"D{row}"].number_format = "[$€-407]0", '"£"0.00'


def hidden_sheet(page):
    page.parent.copy_worksheet(page).sheet_state = "hidden"
    page["C1"] = "Our price"


def with_zero_for_formulas(data):
    source, file = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        for name in source.namelist():
            xml = source.read(name).replace(b"<v />", b"<v>0</v>")
            copy.writestr(name, xml.replace(b"<v></v>", b"<v>0</v>"))
    return file.getvalue()


FORMULA = xlsx(rows=[*GRID, ["Jam", 4, "=C3", 15, 25]])
REFUSED = {
    "a role's name in the data": (
        "Order,Channel,Cost,Unit Price,Sold\nA,Wholesale,4,12,80\n",
        "Row 1 holds 'Order'",
    ),
    "currencies in headers": (
        lines("Wholesale (EUR),Retail (SEK),Units", "{w},{s}0,{q}"),
        "one currency",
    ),
    "currencies in formats": (xlsx(formats), "one currency"),
    "case price": (lines("Wholesale,Retail,Units", "{w}0,{s},{q}"), "looks like a case price"),
    "hidden sheet": (xlsx(hidden_sheet), "wholesale=Our price"),
    "two sheets": (xlsx(lambda page: page.parent.copy_worksheet(page)), "--sheet"),
    "formula": (FORMULA, "Row 5, column 'Wholesale': the formula was never calculated"),
    "formula stored as 0": (
        with_zero_for_formulas(FORMULA),
        "Row 5, column 'Wholesale': the formula",
    ),
    "row of formulas": (xlsx(rows=[*GRID, ["=A2", "=B2", "=C2", "=D2", "=E2"]]), "Row 5"),
    "merged sales": (xlsx(lambda page: page.merge_cells("E2:E3")), "merged"),
    "percent that xls hides": (xls([["wholesale", "retail", "demand %"], [4, 12, 0.8]]), "xlsx"),
    "web page": ("<html><table><tr><td>4</td></tr></table></html>", "web page"),
    "day or month": (
        lines("Date,Wholesale,Retail,Units", *["0{n}/03/2025,{w},{s},{half}"] * 2),
        "--dates dmy",
    ),
    "mistyped date": (PLAIN + "3,16,18,5\nsoon,16,18,5\n", "Row 6, column 'Week'"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_it_is_refused_with_the_cause(run, kind):
    data, cause = REFUSED[kind]
    result = run(data)
    assert result["exit"] == 2 and cause in json.dumps(result, ensure_ascii=False)


@pytest.mark.parametrize(
    ("header", "row"), [("Item Description", "Jam {n}"), ("Product,SKU", "Jam,J-{n}")]
)
def test_products_are_told_apart(run, header, row):
    result = run(lines(f"{header},Wholesale,Retail,Units", row + ",{w},{s},{q}"))
    assert [p["stock"] for p in result["products"]] == [80, 50, 20]
    assert len({p["product"] for p in result["products"]}) == 3


def test_each_product_has_its_own_cost(run):
    data = lines(
        "Product,Unit Cost,Wholesale,Retail,Units", "Jam,2,{w},{s},{q}", "Hamper,120,{w}0,{s}0,{q}"
    )
    jam, hamper = run(data, "--column", "cost=Unit Cost", cost=())["products"]
    assert (figures(jam), figures(hamper)) == (REFERENCE, (159.99, 20, 799.8))
    assert "'cost=Unit Cost'" in run(data)["products"][1]["warnings"][0]
    assert "'cost=Unit Cost'" in run(data, cost=())["error"]
    salvaged = run(data, "--column", "cost=Unit Cost", "--salvage", "50", cost=())["products"]
    assert [p["status"] for p in salvaged] == ["unusable", "plan"]


def test_one_product_s_tolerance_leaves_another_s_plan(run):
    data = NAMED + "Hamper,90,140,50\nHamper,100,150,51\n"
    jam, hamper = run(data, *run(data)["suggested_options"])["products"]
    assert figures(jam) == REFERENCE and hamper["status"] == "plan" and hamper["options_used"]


def test_doubts_about_units_are_warnings(run):
    cases = run(PLAIN.replace("Units", "Quantity (cases of 10)"))
    assert "'Quantity (cases of 10)'" in cases["warnings"][0]
    assert "same at every price" in run(lines("Wholesale,Retail,Qty", "{w},{s},6"))["warnings"][0]
    assert "one currency" in run(lines("Wholesale,Retail,Units", "{w},{s}0,{q}"))["warnings"][0]


def test_hidden_rows_are_named_and_can_be_skipped(run):
    def hide(page):
        page.row_dimensions[5].hidden = True

    data = xlsx(hide, [*GRID, ["Jam", 4, 10, 15, 78]])
    assert "row 5" in run(data)["warnings"][0]
    assert figures(run(data, "--hidden", "skip")) == REFERENCE


def test_the_report_says_what_was_read(run):
    data = lines("周,Lot,批发价,零售价,销量", *["{n},x,{w},{s},{half}"] * 2)
    named = {"wholesale": "批发价", "retail": "零售价", "units": "销量", "date": "周"}
    result = run(data, *(f"--column={role}={name}" for role, name in named.items()))
    read = result["read"]
    assert figures(result) == REFERENCE and (read["columns"], read["ignored"]) == (named, ["Lot"])
    assert (read["rows"], read["periods"], read["products"]) == (6, 3, 1)
    (advice,) = records.plan_ledgers(read_ledgers(data.encode(), columns=named), 2)
    assert "6 rows became 3 periods of 1 product" in repr(advice)


def dated(stamps, units=None, **options):
    size = len(stamps)
    columns = {"date": stamps, "wholesale": [4] * size, "retail": [9] * size}
    (ledger,) = read_ledgers(columns | {"units": units or [10] * size}, **options)
    return ledger


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%y %H:%M",
        "%d.%m.%Y",
        "%d-%b-%y",
        "%A, %B %d, %Y",
        "%Y%m%d",
        "%Y年%m月%d日",
        "%Y-%m-%dT09:00:00Z",
        "%G-W%V",
        "serial",
    ],
)
def test_dates_as_people_write_them(form):
    days = [date(2024, 12, 16) + timedelta(n) for n in (21, 0, 1, 14, 20)]
    stamps = [(d - date(1899, 12, 30)).days if form == "serial" else d.strftime(form) for d in days]
    ledger = dated(stamps, [5, 10, 20, 30, 40], period="week", gaps="zero")
    assert ledger.units.tolist() == [30, 0, 70, 5]


def test_periods_are_chosen_and_prices_weighted():
    stamps = ["01/02/2025", "02/02/2025", "01/03/2025"]
    assert dated(stamps, period="month", dates="dmy").units.tolist() == [20, 10]
    assert dated(stamps, [1, 2, 4], period="month", dates="mdy").units.tolist() == [5, 2]
    assert dated(["2025-01-01"] * 2, period="row").units.tolist() == [10, 10]
    (ledger,) = read_ledgers(b"week,wholesale,retail,units\n1,4,10,3\n1,5,14,1\n1,9,99,-2")
    assert (*ledger.wholesale, *ledger.retail, *ledger.units) == (4.25, 11, 2)


def test_a_gap_is_no_sales_for_a_slow_seller_and_no_data_for_a_fast_one():
    weeks = [1, 2, 4, 5]
    slow, fast = dated(weeks, [1, 3, 2, 1]), dated(weeks, [90, 80, 85, 70])
    assert slow.units.tolist() == [1, 3, 0, 2, 1] and "--gaps skip" in slow.notes[-1]
    assert fast.time == (1, 2, 4, 5) and "--gaps zero" in fast.notes[-1]
    assert len(dated(weeks, [1, 3, 2, 1], gaps="skip").units) == 4


def test_closing_days_are_not_gaps():
    days = [day for n in range(35) if (day := date(2025, 3, 3) + timedelta(n)).weekday() < 6]
    assert dated(days, [1] * 30).units.tolist() == [1] * 30


def test_weeks_of_different_years_stay_apart():
    weeks = [*range(1, 53), *range(1, 11)]
    assert len(dated(weeks).units) == 62
    text = "year,week,wholesale,retail,units\n2025,1,4,9,7\n2024,1,4,9,5\n2024,1,4,9,1"
    assert read_ledgers(text.encode())[0].units.tolist() == [6, 7]


def test_promotions_can_be_left_out(run):
    data = lines("Week,Wholesale,Retail,Units,Deal", "{n},{w},{s},{q},no") + "4,10,12,300,yes\n"
    for option in "Deal", "deal=YES":
        result = run(data, "--leave-out", option)
        assert figures(result) == REFERENCE and "left out" in result["said"]


def test_typed_zeros_count_as_digits(run):
    coarse, fine = (lines("wholesale,retail,demand", "{w},{s},0.{q}" + z) for z in ("", "00"))
    assert "rounding" in run(coarse.replace("0\n", "\n")) and "rounding" not in run(fine)


@pytest.mark.parametrize(
    "source",
    [
        lambda: COLUMNS,
        lambda: {name: np.array(column, "float32") for name, column in COLUMNS.items()},
        lambda: pd.DataFrame(COLUMNS, pd.date_range("2025-03-03", periods=3, name="date")),
        lambda: pl.DataFrame(COLUMNS | {"note": [None, "a", None]}),
        lambda: io.BytesIO(xlsx()),
        lambda: io.StringIO(PLAIN),
    ],
)
def test_frames_and_open_files_in_and_frames_out(source):
    results = records.plan_ledgers(read_ledgers(source()), cost=2)
    for frame in pd.DataFrame, pl.DataFrame:
        assert frame(records.as_rows(results))["profit"].to_list() == [399.5]
    assert all(words in repr(results[0].plan) for words in ("399.5", "per period"))


def test_a_missing_value_or_a_strange_source_is_named():
    frame = pd.DataFrame(COLUMNS | {"retail": pd.array([12, None, 18], "Int64")})
    assert "Row 3, column 'retail': the cell is empty" in read_ledgers(frame)[0].error
    with pytest.raises(LedgerError, match="Give a path"):
        read_ledgers(7)


def test_labels_may_be_numbers():
    history = rp.History([9, 10], [14, 15], [0.4, 0.5], labels=[1, 2])
    assert repr(history) and history._repr_html_()
    assert str(rp.find_conflict(history, rp.Q(0))).startswith("1; 2")


@pytest.mark.filterwarnings("error:Glyph")
def test_a_name_is_never_drawn_as_boxes(run, tmp_path):
    assert run(NAMED.replace("Jam", "无花果酱"), "--plot", str(tmp_path / "plan.png"))["exit"] == 0


def test_small_shares_leave_room_for_the_axis_label():
    (advice,) = records.plan_ledgers(
        read_ledgers(lines("wholesale,retail,demand", "{w},{s},0.00{q}").encode()), 2
    )
    canvas = Canvas(lambda *axes: plots.advice(*axes, advice), 2)
    canvas.render({})
    for ax in (figure.axes[0] for figure in canvas.figures):
        ticks = min(tick.get_window_extent().x0 for tick in ax.get_yticklabels())
        assert ax.yaxis.label.get_window_extent().x1 < ticks


def test_it_is_a_unix_command():
    command = [sys.executable, "-m", "robustprice", "-", "--cost", "2", "--json"]
    done = subprocess.run(command, input=PLAIN, capture_output=True, text=True)
    assert figures(json.loads(done.stdout)) == REFERENCE
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process:
        process.stdout.close()
        process.stdin.write(PLAIN.encode())
        process.stdin.close()
        assert process.stderr.read() == b""


def test_running_out_of_memory_is_a_message(run, monkeypatch):
    monkeypatch.setattr(cli, "read_ledgers", lambda *_, **__: np.empty(2**55))
    result = run(PLAIN)
    assert result["exit"] == 2 and "memory" in result["error"]


def test_a_second_product_far_down_the_file_is_noticed(run):
    rows = ["jam,4,12,80"] * 3000 + ["tea,9,12,5"]
    assert "product=Brand" in run("\n".join(["Brand,Wholesale,Retail,Units", *rows]))["error"]

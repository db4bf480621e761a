import io

import openpyxl
import pytest

from robustprice.records import LedgerError, read_ledgers
from robustprice.records.files import columns, products, reader, workbooks

CLEAN = "product,wholesale,retail,units\nCafé,7.5,13.75,1250\nCafé,10,15,1000\n"
ROWS = [
    ["Product", "Wholesale", "Retail", "Units"],
    ["Café", 7.5, 13.75, 1250],
    ["Café", 10, "15", 1000],
]


def short_id(value):
    """A workbook's bytes hold the time, and every worker must give a test the same name."""
    return "file" if isinstance(value, bytes) else None


def workbook(percent=None, **pages):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in pages.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
        if percent:
            page[percent].number_format = "0.0%"
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        *(
            CLEAN.encode(e)
            for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        *(CLEAN.replace("\n", end).encode() for end in ("\r", "\r\n", "\r\r\n", "\n\n,,,\n")),
        CLEAN.replace(",", "\t").encode("utf-16"),
        ("sep=|\n" + CLEAN.replace(",", "|")).encode(),
        (
            "Sales; by contract, 2024\n\n" + CLEAN + "Total,17.5,28.75,2250\nEnd of report\n"
        ).encode(),
        "Item;Wholesale (€);RETAIL_PRICE;Qty\nCafé;7,50 €;13,75 €;1.250\n"
        "Café;10 €;15 €;1 000".encode("cp1252"),
        "Units Sold,x,Retail Price,WholesalePrice,Product\n"
        '"1,250",a,$13.75,$7.50,Café\n1e3,,15,10, Café'.encode(),
        workbook(Ledger=[["A title"], [], *ROWS], Notes=[["nothing"]]),
    ],
    ids=short_id,
)
def test_every_spelling_reads_like_the_clean_file(data):
    (read,) = read_ledgers(data)
    assert (read.product, read.error) == ("Café", None)
    columns = read.wholesale.tolist(), read.retail.tolist(), read.units.tolist()
    assert columns == ([7.5, 10], [13.75, 15], [1250, 1000])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Чай зелёный байховый", "cp1251"),
        ("緑茶ティーバッグ", "cp932"),
        ("绿茶", "gbk"),
        ("녹차", "cp949"),
        ("Pâté", "cp1252"),
        ("Süßkirsche", "cp1252"),
    ],
)
def test_other_code_pages(name, encoding):
    data = CLEAN.replace("Café", name).encode(encoding)
    assert read_ledgers(data, encoding=encoding)[0].product == name
    (guessed,) = read_ledgers(data)
    assert guessed.units.tolist() == [1250, 1000] and "--encoding" in guessed.notes[0]
    assert guessed.product == name


@pytest.mark.parametrize(
    "data",
    [
        b"wholesale,retail,demand\n1,2,.625",
        b"wholesale,retail,demand\n1,2,62.5 %",
        b"wholesale;retail;Demand (%)\n1;2;62,5",
        b"wholesale,retail,demand_pct\n1,2,62.5",
        workbook("C2", A=[["wholesale", "retail", "demand %"], [1, 2, 0.625]]),
    ],
    ids=short_id,
)
def test_shares_and_percents(data):
    assert read_ledgers(data)[0].demand.tolist() == [0.625]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wholesale;retail;units\n7;13;1.250", "Row 2, column 'units'.*1.25 or 1250.*--decimal"),
        ("wholesale,retail,demand\n7,13,62.5", "Row 2, column 'demand'.*'demand %'"),
        ("wholesale,retail,demand\n7,13,62%\n8,14,0.5", "Row 3.*no % sign"),
        ("wholesale,retail,units\n7,13,5\n\n8,,4", "Row 4, column 'retail'.*empty"),
        ("wholesale,retail,units\nn/a,n/a,n/a", "Row 2, column 'wholesale'.*not a number"),
        ("wholesale,retail,units\n7,nan,5", "not a number"),
        ("wholesale,retail,units\n7,13,(5)", "negative"),
        ("wholesale,retail,units\n$7,€13,5", "one currency"),
        ("wholesale,retail,units\n7,5,13,75,5", "Row 2 has a value in column 4"),
        ("wholesale,retail,units\n7,13,5\n8;14;4", "Row 3"),
        ("wholesale,retail,units,visitors\n7,13,5,4", "more than the visitors"),
        ("product,wholesale,retail,units\n,7,13,5", "Name the product"),
    ],
)
def test_a_bad_row_is_named(text, message):
    with pytest.raises(LedgerError, match=message):
        raise LedgerError(read_ledgers(text.encode())[0].error)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "empty"),
        (b"wholesale,retail,units\n", "no records"),
        (b"cost,retail,units\n1,2,3", "no column for 'wholesale'"),
        (b"wholesale,retail,Retail Price,units\n1,2,3,4", "could both be retail"),
        (b"wholesale,retail,units (000s)\n1,2,3", "suggests a scale"),
        (b'wholesale,retail,units,note\n1,2,3,"open\n4,5,6,x', "Row 2.*quotation"),
        ("wholesale,retail,units,é,é,é\n".encode() + b"1,2,3,\xe9", "damaged character in line 2"),
        (b"PK\x03\x04junk", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0", "have a password"),
        (workbook(A=ROWS, B=ROWS), "--sheet"),
    ],
    ids=short_id,
)
def test_a_bad_file_is_refused(data, message):
    with pytest.raises(LedgerError, match=message):
        read_ledgers(data)


def test_options_settle_what_is_ambiguous():
    data = b"wholesale;retail;units\n7;13;1.250"
    assert [read_ledgers(data, decimal=mark)[0].units[0] for mark in ".,"] == [1.25, 1250]
    assert read_ledgers(workbook(A=ROWS, B=ROWS[:2]), sheet="B")[0].rows == (2,)


def test_skipped_rows_are_reported():
    (read,) = read_ledgers((CLEAN + CLEAN + "Total,,,4500\n").encode())
    assert read.rows == (2, 3, 5, 6) and "rows 4, 7" in read.notes[0]


@pytest.mark.parametrize(
    ("module", "limit"),
    [
        (reader, "MOST_BYTES"),
        (workbooks, "MOST_UNPACKED_BYTES"),
        (columns, "MOST_ROWS"),
        (products, "MOST_PRODUCTS"),
    ],
)
def test_limits(monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 0)
    with pytest.raises(LedgerError, match=r"Split|alone"):
        read_ledgers(workbook(A=ROWS))

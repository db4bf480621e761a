"""A file of transactions, read into one ledger for each product."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from os import PathLike

import numpy as np

from .._arrays import Array, frozen
from .cells import Number, clean, parse
from .headers import PERCENT, find_header, score
from .sheets import MOST_BYTES, Cell, LedgerError, Row, Sheet, read_sheet

MOST_PRODUCTS = 2_000
TOTAL = re.compile(r"(grand |sub-?)?totals?:?|sum|average", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Ledger:
    """One product's rows.

    Attributes
    ----------
    product
        Its name; ``None`` if the file has no product column.
    rows
        The rows' numbers in the file.
    wholesale, retail, demand, units, visitors
        The columns. One of ``demand`` (a share) and ``units`` is ``None``; ``visitors`` may be.
    notes
        What the reader of a plan should know about how the file was read.
    error
        Why the rows cannot be used, if they cannot. The columns are then empty.
    """

    product: str | None
    rows: tuple[int, ...]
    wholesale: Array
    retail: Array
    demand: Array | None = None
    units: Array | None = None
    visitors: Array | None = None
    notes: tuple[str, ...] = ()
    error: str | None = None


def name_rows(rows: Sequence[int], most: int = 4) -> str:
    """For example "row 5", or "rows 2–4, 7, 9, 12 and 30 more"."""
    runs = [[row for _, row in run] for _, run in groupby(enumerate(rows), lambda p: p[1] - p[0])]
    listed = ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs[:most])
    more = f" and {sum(map(len, runs[most:])):,} more" if runs[most:] else ""
    return f"row{'s' * (len(rows) > 1)} {listed}{more}"


def read_ledgers(
    source: str | PathLike[str] | bytes,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> tuple[Ledger, ...]:
    r"""Read CSV, TSV or xlsx, from a path or from bytes.

    A fault in one product's rows goes into that ledger's ``error``. A fault in the whole file
    raises :class:`LedgerError`. ``decimal`` (``"."`` or ``","``), ``encoding`` and ``sheet``
    settle what the file itself leaves open.

    >>> (ledger,) = read_ledgers("Wholesale;Retail Price;Units\n7,50 €;13,75 €;1.250".encode())
    >>> ledger.retail, ledger.units
    (array([13.75]), array([1250.]))
    """
    if decimal not in (None, ".", ","):
        raise LedgerError(f"decimal is {decimal!r}. Give '.' or ','.")
    if not isinstance(source, bytes):
        try:
            with open(source, "rb") as file:
                source = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise LedgerError(
                f"Cannot open {error.filename!r}: {error.strerror}. Check the path."
            ) from None
    table = _Table(read_sheet(source, score, encoding, sheet), decimal)
    if len(table.products) > MOST_PRODUCTS:
        raise LedgerError(f"The file has more than {MOST_PRODUCTS:,} products. Split it.")
    return tuple(table.ledger(product) for product in table.products)


def _text(cell: Cell) -> str:
    return unicodedata.normalize("NFC", clean(cell)) if isinstance(cell, str) else f"{cell:.15g}"


class _Table:
    """A sheet whose header is found and whose rows are sorted by product."""

    def __init__(self, sheet: Sheet, decimal: str | None) -> None:
        self.rows, self.notes = sheet.rows, list(sheet.notes)
        at, self.columns = find_header(sheet.rows)
        self.header = [_text(cell) for cell in sheet.rows[at]]
        self.delimiter = sheet.delimiter
        if {"demand", "units"} <= self.columns.keys():
            unused = self.columns.pop("demand" if "visitors" in self.columns else "units")
            self.notes.append(f"The column {self.header[unused]!r} was not used.")
        self.numeric = [role for role in self.columns if role != "product"]
        self.numbers: dict[int, list[Number]] = {}
        self.products: dict[str | None, list[int]] = defaultdict(list)
        self._sort_rows(at)
        self.marks = self._decimal_marks(decimal)

    def _cell(self, number: int, role: str) -> Cell:
        row, column = self.rows[number - 1], self.columns[role]
        return row[column] if column < len(row) else ""

    def _sort_rows(self, header_at: int) -> None:
        skipped = []
        for number, row in enumerate(self.rows, 1):
            parsed = [parse(self._cell(number, role)) for role in self.numeric]
            if number <= header_at + 1:
                skipped += [number] if all(p.readings for p in parsed) else []
            elif self._is_record(row, parsed):
                self.numbers[number] = parsed
                named = "product" in self.columns
                self.products[_text(self._cell(number, "product")) if named else None].append(
                    number
                )
            elif any(_text(cell) for cell in row):
                skipped.append(number)
        if skipped:
            self.notes.append(
                f"Not read as records (headings, totals, remarks): {name_rows(skipped, 20)}."
            )
        if not self.products:
            raise LedgerError(
                f"There are no records under the header in row {header_at + 1}. Add some."
            )

    def _is_record(self, row: Row, parsed: list[Number]) -> bool:
        texts = [text for cell in row if (text := _text(cell))]
        if not any(p.readings for p in parsed):
            # A lone text with several separators in it is a record that was split wrongly.
            remark = len(texts) == 1 and len(re.findall(r"[,;\t] ?\d", texts[0])) < 2
            return bool(texts) and not (remark or texts[0].startswith("#") or score(row) == 3)
        return not TOTAL.fullmatch(texts[0])

    def _decimal_marks(self, decimal: str | None) -> list[str | None]:
        """For each column: what its own cells show, else the other columns, else the delimiter."""
        shown = [
            {mark for cell in column if len(cell.readings) == 1 for mark in cell.readings}
            for column in zip(*self.numbers.values())
        ]
        anywhere = set().union(*shown) or ({"."} if self.delimiter == "," else set())
        choices = (marks or anywhere for marks in shown)
        return [decimal or (min(marks) if len(marks) == 1 else None) for marks in choices]

    def ledger(self, product: str | None) -> Ledger:
        rows, notes = tuple(self.products[product]), tuple(self.notes)
        try:
            if product == "":
                raise self._fault(rows[0], "product", "is empty. Name the product on every row")
            self._check_rows(rows)
            columns = {role: frozen(self._column(rows, role)) for role in self.numeric}
            if "units" in columns and "visitors" in columns:
                for i in np.flatnonzero(columns["units"] > columns["visitors"]):
                    remedy = (
                        "Correct it or, if a visitor can buy several, delete the visitors column"
                    )
                    raise self._fault(rows[i], "units", f"is more than the visitors. {remedy}")
        except LedgerError as error:
            return Ledger(product, rows, frozen([]), frozen([]), notes=notes, error=str(error))
        return Ledger(product, rows, notes=notes, error=None, **columns)

    def _fault(self, number: int, role: str, problem: str) -> LedgerError:
        text = _text(self._cell(number, role))[:40]
        place = f"Row {number}, column {self.header[self.columns[role]]!r}"
        return LedgerError(f"{place}: {repr(text) if text else 'the cell'} {problem}.")

    def _check_rows(self, rows: Sequence[int]) -> None:
        currency = ""
        width = max(i for i, name in enumerate(self.header, 1) if name)
        for number in rows:
            extra = [text for cell in self.rows[number - 1][width:] if (text := _text(cell))]
            if self.delimiter and extra and (width == len(self.header) or parse(extra[0]).readings):
                raise LedgerError(
                    f"Row {number} has a value in column {width + 1} or later, past the header's "
                    f"last name. Name that column, or quote cells that contain {self.delimiter!r}."
                )
            for role, cell in zip(self.numeric, self.numbers[number]):
                if cell.currency and role not in ("wholesale", "retail"):
                    raise self._fault(number, role, "is money. Give a count or a share")
                if cell.currency and cell.currency != (currency := currency or cell.currency):
                    raise self._fault(
                        number, role, f"is not in {currency.upper()}. Use one currency"
                    )

    def _column(self, rows: Sequence[int], role: str) -> list[float]:
        at = self.numeric.index(role)
        cells = [self.numbers[number][at] for number in rows]
        in_percent = bool(PERCENT.search(self.header[self.columns[role]]))
        mixed = not in_percent and any(cell.percent for cell in cells)
        values = []
        for number, cell in zip(rows, cells):
            value = self._value(number, role, cell, self.marks[at])
            if role == "demand":
                if mixed and not cell.percent and value:
                    raise self._fault(number, role, "has no % sign, though others do. Add it")
                if value > 1 and not (cell.percent or in_percent):
                    remedy = "Name the column 'demand %' for percents, or 'units' for counts"
                    raise self._fault(number, role, f"is above 1, so it is not a share. {remedy}")
                value /= 100 if cell.percent or in_percent else 1
                if value > 1:
                    raise self._fault(number, role, "is above 100%. Correct it")
            elif cell.percent or in_percent:
                raise self._fault(number, role, "is a percentage. Give an amount")
            elif value == 0 and role in ("retail", "visitors"):
                raise self._fault(number, role, "is zero. Correct it or delete the row")
            values.append(value)
        return values

    def _value(self, number: int, role: str, cell: Number, mark: str | None) -> float:
        options = set(cell.readings.values())
        if not options:
            problem = "is not a number" if _text(self._cell(number, role)) else "is empty"
            raise self._fault(number, role, f"{problem}. Enter a number or delete the row")
        if len(options) > 1 and mark is None:
            either = " or ".join(f"{value:g}" for value in sorted(options))
            remedy = "Name the decimal mark: --decimal point, or --decimal comma"
            raise self._fault(number, role, f"could be {either}. {remedy}")
        value = cell.readings[mark] if mark in cell.readings else options.pop()
        if not 0 <= value < 1e15:
            problem = "negative" if value < 0 else "too large"
            raise self._fault(number, role, f"is {problem}. Correct it or delete the row")
        return value

"""From a file's bytes to rows of cells: encodings, delimiters and workbooks."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from itertools import islice
from typing import Any, NamedTuple

MOST_BYTES = 50_000_000
MOST_UNPACKED_BYTES = 250_000_000
MOST_ROWS = 1_000_000
MOST_COLUMNS = 1_000
HEADER_WITHIN = 50  # rows

Cell = str | float
Row = list[Cell]

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = [
    *(f"cp{page}" for page in range(1250, 1259)),
    "cp874",
    "cp932",
    "cp949",
    "cp950",
    "gbk",
]


class LedgerError(ValueError):
    """Input that cannot be used. The message gives the place, the cause and the remedy."""


class Sheet(NamedTuple):
    """``rows[i]`` is row ``i + 1`` in a spreadsheet program."""

    rows: list[Row]
    delimiter: str
    notes: tuple[str, ...]


def read_sheet(
    data: bytes, score: Callable[[Row], int], encoding: str | None, sheet: str | None
) -> Sheet:
    """Read text or a workbook. ``score`` counts the required columns that a row names."""
    if len(data) > MOST_BYTES:
        raise LedgerError(
            f"The file is over the limit of {MOST_BYTES // 10**6} MB. "
            "Split it by product, or keep only the columns that are needed."
        )
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise LedgerError(
            "This is an old or a password-protected workbook. Save it as xlsx or CSV."
        )
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, score, sheet)
    text, notes = _decode(data, encoding)
    return _delimited(text.lstrip("\ufeff").rstrip("\x1a\x00"), score, notes)


def _optional(module: str, purpose: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise LedgerError(
            f"{purpose} needs {module}. Install this package's 'files' extra "
            "(pip install '.[files]' in its folder), or save the file as CSV UTF-8."
        ) from None


def _decode(data: bytes, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), encoding)
    head = data[:400]
    if not encoding and head.count(0) > len(head) / 4:  # UTF-16 without a mark
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8"), ()
    except LookupError:
        raise LedgerError(f"There is no encoding {encoding!r}. Try cp1252 or utf-8.") from None
    except UnicodeError as error:
        if encoding:
            raise LedgerError(
                f"The file is not valid {encoding} ({error}). Save it again."
            ) from None
    text = data.decode("utf-8", "replace")
    if len(text) - len(text.encode("ascii", "ignore")) > 3 * text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise LedgerError(
            f"The file is UTF-8 except for a damaged character in line {line}. "
            "Retype that line, or name the file's encoding with --encoding."
        )
    encoding = _code_page(data)
    note = f"The file is not UTF-8 and was read as {encoding}. If names look wrong, use --encoding."
    return data.decode(encoding), (note,)


def _code_page(data: bytes) -> str:
    """The Windows code page that fits. Digits are the same in all, so only names depend on it."""
    detector = _optional("charset_normalizer", "Reading a Windows code page")
    sample = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), 200))
    matches = detector.from_bytes(sample, cp_isolation=CODE_PAGES, threshold=1)
    # A few accents fit most pages equally well, so the commonest page wins a tie.
    ranked = sorted(matches, key=lambda m: (m.chaos, "cp1252" not in m.could_be_from_charset))
    for match in ranked:
        name = "cp1252" if "cp1252" in match.could_be_from_charset else str(match.encoding)
        try:
            data.decode(name)
        except UnicodeError:
            continue
        return name
    raise LedgerError("The file is not text in a known encoding. Save it as CSV UTF-8 or xlsx.")


def _delimited(text: str, score: Callable[[Row], int], notes: tuple[str, ...]) -> Sheet:
    if not text.strip():
        raise LedgerError("The file is empty. Give a header row and at least one record.")
    text = text.replace("\r\r\n", "\n")

    def rows(source: str, delimiter: str, strict: bool) -> Iterator[Any]:
        lines = io.StringIO(source, newline=None)
        return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)

    def fit(delimiter: str) -> tuple[int, int]:
        top = islice(rows(text[:100_000], delimiter, False), HEADER_WITHIN)
        return max((score(row), len(row)) for row in top)

    declared = re.match(r'"?sep=(.)', text, re.IGNORECASE)
    read: list[Row] = []
    try:
        delimiter = declared[1] if declared else max(",;\t|", key=fit)
        # Space after a closing quote is harmless; an unclosed quote would swallow later rows.
        text = re.sub(f'" +(?=[{re.escape(delimiter)}\r\n]|$)', '"', text)
        _collect(rows(text, delimiter, True), read)
    except csv.Error as error:
        raise LedgerError(
            f"Row {len(read) + 1} cannot be split into cells ({error}). Check its quotation marks."
        ) from None
    return Sheet(read, delimiter, notes)


def _collect(rows: Iterable[Row], into: list[Row]) -> list[Row]:
    for row in rows:
        if len(into) >= MOST_ROWS or len(row) > MOST_COLUMNS:
            raise LedgerError(
                f"Row {len(into) + 1:,} is past the limit of {MOST_ROWS:,} rows and "
                f"{MOST_COLUMNS:,} columns. Split the file, or delete unused rows and columns."
            )
        into.append(row)
    return into


def _cell(cell: Any) -> Cell:
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value)
    return Percent(value) if re.search(r'(?<!["\\])%', cell.number_format) else float(value)


class Percent(float):
    """A workbook's number that is displayed as a percentage: 0.5 stands for 50%."""


def _workbook(data: bytes, score: Callable[[Row], int], wanted: str | None) -> Sheet:
    openpyxl = _optional("openpyxl", "Reading a workbook")

    def rows(page: Any) -> Iterator[Row]:
        page.reset_dimensions()  # some programs write wrong ones
        return ([_cell(cell) for cell in row] for row in page.iter_rows())

    try:
        if (
            sum(f.file_size for f in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > MOST_UNPACKED_BYTES
        ):
            raise LedgerError(
                f"The workbook unpacks to over the limit of {MOST_UNPACKED_BYTES // 10**6} MB. "
                "Save the ledger's sheet alone, as CSV."
            )
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not used
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            pages = {page.title: page for page in book.worksheets}
            fits = {
                title: max(map(score, islice(rows(page), HEADER_WITHIN)), default=0)
                for title, page in pages.items()
            }
            title = _choose_sheet(fits, wanted)
            notes = (f"Only the sheet {title!r} was read.",) if len(pages) > 1 else ()
            return Sheet(_collect(rows(pages[title]), []), "", notes)
    except LedgerError:
        raise
    except Exception as error:  # a damaged archive fails in many ways, none of them documented
        raise LedgerError(
            f"The file is not a readable xlsx workbook ({error}). Save it again as xlsx or CSV."
        ) from None


def _choose_sheet(fits: dict[str, int], wanted: str | None) -> str:
    if wanted is not None:
        if wanted not in fits:
            raise LedgerError(f"There is no sheet {wanted!r}. Choose one of {list(fits)}.")
        return wanted
    best = [title for title, fit in fits.items() if fit == max(fits.values())]
    if len(best) > 1 and fits[best[0]] == 3:
        raise LedgerError(f"The sheets {best} all hold ledgers. Choose one with --sheet.")
    return best[0]

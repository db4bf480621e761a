"""Numbers as people write them: currency signs, percents, and either decimal mark."""

import re
import unicodedata
from datetime import date
from math import isfinite, nan
from typing import NamedTuple

import numpy as np


class Formatted(NamedTuple):
    """A workbook's number whose format shows a percent or a currency: 0.5 stands for 50%."""

    value: float
    sign: str


Cell = str | float | date | Formatted
Row = list[Cell]

UNCALCULATED = "=(a formula with no stored value)"
ERROR = re.compile(r"#(N/A|NV|NAME\?|GETTING_DATA|[A-Z][A-Z/0]+!)|Err:5\d\d")
CODES = (
    "usd|eur|gbp|chf|cad|aud|nzd|jpy|cny|rmb|inr|brl|mxn|zar|sek|nok|dkk|pln|czk|huf|ron|try|"
    "rub|krw|sgd|hkd|kr|fr|zł|kč|ft|lei|rs|руб|円|元"
)
SYMBOL = r"[a-z]{0,2}[$¢-¥฿\u20a0-\u20cf]"
SIGN = rf"(?:{SYMBOL}|(?:{CODES})\.?)"
PARTS = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{SIGN})? ?(?P<minus>-?)"
    rf"(?P<digits>[.,]?\d[\d.,' ]*?)(?P<exponent>e[+-]?\d+)? ?(?P<after>%|{SIGN})?"
)
PLAIN = re.compile(r"\d{1,20}(?:\.(\d{1,2}|\d{4,25}))?", re.ASCII)  # most cells; one reading
# For each decimal mark: plain digits, groups of three, or India's groups of two.
GRAMMARS = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\1\d{{3}})*"
        rf"|[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}})(?:[{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}

# A cell's value with a decimal point and with a decimal comma, NaN where that makes no sense;
# its currency or percent sign; and the digits typed after its last mark.
Number = tuple[float, float, str, int]
NUMBER = np.dtype([("point", float), ("comma", float), ("sign", object), ("decimals", np.int8)])
NO_NUMBER: Number = nan, nan, "", 0


def parse(cell: Cell) -> Number:
    """Read a cell. ``"1,234"`` has two readings and ``"7,5"`` only one."""
    if isinstance(cell, str):
        if plain := PLAIN.fullmatch(cell):
            value = float(cell)
            return (value, nan, "", len(plain[1])) if plain[1] else (value, value, "", 0)
        return _parse_text(cell)
    if isinstance(cell, Formatted):
        value = cell.value * (100 if cell.sign == "%" else 1)
        return value, value, cell.sign, 0
    return NO_NUMBER if isinstance(cell, date) else (cell, cell, "", 0)


def value_of(cell: Cell) -> float:
    """A cell's likeliest value, for a first look at a column; NaN if it is no number."""
    point, comma, *_ = parse(cell)
    return point if point == point else comma


def text_of(cell: Cell) -> str:
    """A cell as text, without invisible characters, outer spaces or Excel's marks for text."""
    if isinstance(cell, Formatted):
        return f"{value_of(cell):.15g}{cell.sign}"
    if not isinstance(cell, str):
        return str(cell) if isinstance(cell, date) else f"{cell:.15g}"
    if not cell.isascii():
        visible = "".join(c for c in cell if c not in "\ufeff\u200b\u200e\u200f\u2060")
        cell = unicodedata.normalize("NFC", visible).replace("\xa0", " ")
    text = cell.replace("\x00", "").strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _parse_text(cell: str) -> Number:
    text = " ".join(unicodedata.normalize("NFKC", text_of(cell)).lower().split()).lstrip("'")
    text = text.replace("−", "-").replace("’", "'")
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1]
    if re.search(r"\d-$", text):  # a trailing minus. "12,-" is a round price, and is left alone.
        text = "-" + text[:-1]
    parts = PARTS.fullmatch(text) if len(text) < 60 else None
    if not parts or re.search("[⁰¹²³⁴-⁹]", cell):
        return NO_NUMBER
    minus = "-" if "-" in parts["sign"] + parts["minus"] else ""
    readings = []
    for mark, grammar in GRAMMARS.items():
        value = nan
        if grammar.fullmatch(parts["digits"]):
            digits = re.sub(rf"[^\d{mark}]", "", parts["digits"]).replace(",", ".")
            value = float(minus + digits + (parts["exponent"] or ""))
        readings.append(value if isfinite(value) else nan)
    sign = "%" if parts["after"] == "%" else parts["before"] or parts["after"] or ""
    last = None if parts["exponent"] else re.search(r"[.,](\d+)$", parts["digits"])
    return readings[0], readings[1], sign.rstrip("."), len(last[1]) if last else 0

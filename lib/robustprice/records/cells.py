"""Numbers as people write them: currency signs, percents, and either decimal mark."""

import re
import unicodedata
from functools import lru_cache
from math import isfinite
from typing import NamedTuple

from .sheets import Cell, Percent

CODES = (
    "usd|eur|gbp|chf|cad|aud|nzd|jpy|cny|rmb|inr|brl|mxn|zar|sek|nok|dkk|pln|czk|huf|ron|try|"
    "rub|krw|sgd|hkd|kr|fr|zł|kč|ft|lei|rs|руб|円|元"
)
SIGN = rf"(?:[a-z]{{0,2}}[$¢-¥฿\u20a0-\u20cf]|(?:{CODES})\.?)"
PARTS = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<before>{SIGN})? ?(?P<minus>-?)"
    rf"(?P<digits>[.,]?\d[\d.,' ]*?)(?P<exponent>e[+-]?\d+)? ?(?P<after>%|{SIGN})?"
)
# For each decimal mark: plain digits, groups of three, or India's groups of two.
GRAMMARS = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\1\d{{3}})*"
        rf"|[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}})(?:[{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}


class Number(NamedTuple):
    """A cell's value under each decimal mark that makes sense of it; none if it is no number."""

    readings: dict[str, float]
    percent: bool = False
    currency: str = ""


def parse(cell: Cell) -> Number:
    """Read a cell. ``"1,234"`` has two readings and ``"7,5"`` only one."""
    if isinstance(cell, str):
        return _parse_text(cell)
    percent = isinstance(cell, Percent)
    return Number(dict.fromkeys(".,", 100 * cell if percent else cell), percent)


def clean(text: str) -> str:
    """Drop invisible characters and outer spaces, and Excel's ways of marking text."""
    if not text.isascii():
        text = "".join(c for c in text if c not in "\ufeff\u200b\u200e\u200f\u2060")
    text = text.replace("\xa0", " ").replace("\x00", "").strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


@lru_cache(maxsize=20_000)
def _parse_text(cell: str) -> Number:
    text = " ".join(unicodedata.normalize("NFKC", clean(cell)).lower().split()).lstrip("'")
    text = text.replace("−", "-").replace("’", "'")
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1]
    parts = PARTS.fullmatch(text) if len(text) < 60 else None
    if not parts or re.search("[⁰¹²³⁴-⁹]", cell):
        return Number({})
    sign = "-" if "-" in parts["sign"] + parts["minus"] else ""
    readings = {}
    for mark, grammar in GRAMMARS.items():
        if grammar.fullmatch(parts["digits"]):
            digits = re.sub(rf"[^\d{mark}]", "", parts["digits"]).replace(",", ".")
            value = float(sign + digits + (parts["exponent"] or ""))
            if isfinite(value):
                readings[mark] = value
    percent = parts["after"] == "%"
    return Number(readings, percent, parts["before"] or ("" if percent else parts["after"] or ""))

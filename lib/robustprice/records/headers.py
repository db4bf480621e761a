"""Which column is which."""

import re
import unicodedata

from .cells import CODES, clean
from .sheets import HEADER_WITHIN, LedgerError, Row

# For each role, names in tiers. A later tier counts only if no earlier one is present.
NAMES = {
    "wholesale": [
        "wholesale, wholesale price, whole sale price, wholesale cost, wholesale unit price, "
        "supplier price, trade price, dealer price, sell in price, ws price",
        "w, purchase price, buy price, buying price, cost price, invoice price",
    ],
    "retail": [
        "retail, retail price, retail unit price, retailer price, shelf price, consumer price, "
        "store price, sell out price",
        "s, selling price, sell price, sale price, sales price",
        "price",
    ],
    "demand": [
        "demand, demand share, demand rate, purchase probability, purchase rate, purchase share, "
        "conversion, conversion rate, buy rate",
        "q, share, probability",
    ],
    "units": [
        "units, units sold, unit sales, sales units, sold units, quantity, quantity sold, qty, "
        "qty sold, sales volume, sales quantity, demand units",
        "sold, volume, purchases, buyers",
    ],
    "visitors": [
        "visitors, visitor count, visits, store visits, customer visits, footfall, traffic, "
        "foot traffic, store traffic, market size",
        "shoppers, customers, customer count",
    ],
    "product": [
        "product",
        "sku, product id, product code, item id, item code, upc",
        "product name, item, item name, article",
    ],
}
ROLES = {
    name.replace(" ", ""): (role, tier)
    for role, tiers in NAMES.items()
    for tier, names in enumerate(tiers)
    for name in names.split(", ")
}
PERCENT = re.compile(r"%|percent|pct", re.IGNORECASE)
UNIT = re.compile(rf"\b(?:{CODES}|in|per unit|per week|per day|per month|percent(?:age)?|pct)\b")
SCALED = re.compile(r"000|thousand|million|\bcents?\b|pence|[(\[]\s*[km]\s*[)\]]", re.IGNORECASE)


def _role(cell: object) -> tuple[str, int] | None:
    text = unicodedata.normalize("NFKC", clean(str(cell)[:200])).lower().replace("_", " ")
    text = re.sub(r"(?<=[a-z])(pct|percent)$", r" \1", UNIT.sub("", text))
    bare = UNIT.sub("", re.sub(r"\(.*?\)|\[.*?\]", "", text))
    return ROLES.get(re.sub(r"[\W_]", "", text)) or ROLES.get(re.sub(r"[\W_]", "", bare))


def score(row: Row) -> int:
    """How many of the three required columns a row names."""
    roles = {found[0] for cell in row if (found := _role(cell))}
    return len(roles & {"wholesale", "retail"}) + bool(roles & {"demand", "units"})


def find_header(rows: list[Row]) -> tuple[int, dict[str, int]]:
    """The header's row index, and the column of each role that it names."""
    top = rows[:HEADER_WITHIN] or [[]]
    at = max(range(len(top)), key=lambda i: (score(top[i]), sum(cell != "" for cell in top[i])))
    header, found = top[at], [_role(cell) for cell in top[at]]
    columns = {}
    for role in NAMES:
        ranked = sorted((f[1], i) for i, f in enumerate(found) if f and f[0] == role)
        if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
            both = " and ".join(repr(header[i]) for _, i in ranked[:2])
            raise LedgerError(f"Row {at + 1}: columns {both} could both be {role}. Rename one.")
        if ranked:
            columns[role] = ranked[0][1]
    missing = [repr(role) for role in ("wholesale", "retail") if role not in columns]
    missing += [] if columns.keys() & {"demand", "units"} else ["'demand' or 'units'"]
    if missing:
        seen = ", ".join(repr(str(cell)[:30]) for cell in header[:12]) or "nothing"
        raise LedgerError(
            f"Row {at + 1} holds {seen}, with no column for {' or for '.join(missing)}. "
            f"Name the columns so, in a header within the first {HEADER_WITHIN} rows."
        )
    for role, column in columns.items():
        if role != "product" and SCALED.search(str(header[column])):
            raise LedgerError(
                f"Row {at + 1}, column {header[column]!r}: the name suggests a scale. "
                f"Give whole units, and prices in one currency unit, and name it {role!r}."
            )
    return at, columns

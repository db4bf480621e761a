"""Which column is which. A sure name decides; a doubtful one becomes a question."""

import re
import shlex
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from robustprice._arrays import Array

from .cells import CODES, Cell, Row, text_of, value_of
from .dates import stamp
from .sheets import HEADER_WITHIN, LedgerError

# For each role, names in tiers. The first tier is sure; a later one counts if no earlier one does.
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
        "item number, item no, product number, article number, stock code, sku id, ean, gtin",
        "item description, product description, article description",
    ],
    "date": [
        "date, sale date, sales date, transaction date, invoice date, order date, datetime, "
        "date time, timestamp, week ending, week end, week starting, week start, week commencing",
        "week, week number, week no, week id, wk, iso week, year week, calendar week",
    ],
    "store": [
        "store, store id, store number, store no, store code, shop, branch, outlet",
        "store name, location",
    ],
    "variant": [],  # a size or a colour, which tells products of one name apart
    "cost": [],  # it has two meanings, so it must be named
    # These imply a price, and must be named too.
    "revenue": [],
    "margin": [],
    "margin%": [],
}
ROLES = {
    name.replace(" ", ""): (role, tier)
    for role, tiers in NAMES.items()
    for tier, names in enumerate(tiers)
    for name in names.split(", ")
}
IMPLYING = "revenue", "margin", "margin%"
NUMERIC = "wholesale", "retail", "demand", "units", "visitors", "cost", *IMPLYING
# Words that make a column a likely one for a role, and words that rule it out.
HINTS = {
    "wholesale": ("wholesale|cost|our price|supplier|trade|purchase|buy", "total|id$|retail"),
    "retail": ("retail|price|rrp|msrp|mrp", "total|compet|rival|cost|wholesale|our |change|index"),
    "units": (
        "sold|move|qty|quantity|units|volume|pieces",
        "price|cost|revenue|value|amount|stock|return|hand|ship|per |date",
    ),
    "product": (
        "product|item|sku|article|brand|description|variant|upc",
        "categor|type|group|class|line|price|cost|sold|count|qty|quantity|weight|size",
    ),
    "date": ("date|week", "updat|weekday|day of|weekend|weekly|per |weeks"),
    "cost": ("cost|cogs", "total"),
    "revenue": ("revenue|turnover|sales$", "unit|qty"),
    "margin": ("margin", "total"),
}
NONE = "none"
MOST_LISTED = 20  # headers in a message
ONE, COUNTED = "1", -1  # the name and the place of the units, where each row is one
SIZE = re.compile(r"\b(ml|cl|oz|g|size)\b", re.IGNORECASE)
PERCENT = re.compile(r"%|percent|pct", re.IGNORECASE)
UNIT = re.compile(rf"\b(?:{CODES}|in|per unit|per week|per day|per month|percent(?:age)?|pct)\b")
SCALED = re.compile(r"000|thousand|million|\bcents?\b|pence|[(\[]\s*[km]\s*[)\]]", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """The header's row number and names, and the column of each role.

    Helpers may join the roles: ``sku`` splits products of one name, ``description`` puts a code
    into words, and ``year`` dates weeks.
    ``suspects`` are columns that might hold a product or a date, where no name says so for sure.
    The cells of the ``dated`` ones are dates.
    """

    number: int
    names: tuple[str, ...]
    columns: Mapping[str, int]
    suspects: Mapping[str, list[int]] = field(default_factory=dict)
    dated: Sequence[int] = ()

    def name(self, role: str) -> str:
        return (
            "one for each row" if self.columns[role] == COUNTED else self.names[self.columns[role]]
        )

    def with_marker(self, name: str) -> "Header":
        """Give this column the job of marking the periods to leave out."""
        place = column_named(self.names, name, "--leave-out")
        return replace(self, columns={**self.columns, "marker": place})

    def likely(self, role: str) -> list[int]:
        """The columns without a role whose names hint at this one."""
        wanted, barred = HINTS[role]
        words = [" ".join(re.split(r"[\W_]+", name.lower())).strip() for name in self.names]
        hinted = (
            i for i, w in enumerate(words) if re.search(wanted, w) and not re.search(barred, w)
        )
        return [i for i in hinted if i not in self.columns.values()]

    def spelling(self, place: int) -> str:
        """What an option must call a column."""
        name = self.names[place]
        return name if name and self.names.count(name) == 1 else f"#{place + 1}"

    def options(self, role: str, columns: Sequence[int]) -> str:
        """The options that would give the role to each of these columns."""
        names = map(self.spelling, columns)
        return " or ".join(f"--column {shlex.quote(f'{role}={name}')}" for name in names)


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _role(cell: Cell) -> tuple[str, int] | None:
    text = unicodedata.normalize("NFKC", text_of(cell)[:200]).lower().replace("_", " ")
    text = re.sub(r"(?<=[a-z])(pct|percent)$", r" \1", UNIT.sub("", text))
    bare = UNIT.sub("", re.sub(r"\(.*?\)|\[.*?\]", "", text))
    return ROLES.get(re.sub(r"[\W_]", "", text)) or ROLES.get(re.sub(r"[\W_]", "", bare))


def score(row: Row, named: Mapping[str, str]) -> int:
    """How many of the three required columns a row names."""
    texts = {folded(text_of(cell)) for cell in row} if named else set()
    roles = {found[0] for cell in row if (found := _role(cell))}
    roles |= {role for role, name in named.items() if folded(name) in texts or name == ONE}
    return len(roles & {"wholesale", "retail"}) + bool(roles & {"demand", "units"})


def header_row(rows: Sequence[Row], named: Mapping[str, str]) -> int:
    """The index of the row that names the columns, or that comes closest."""

    def merit(i: int) -> tuple[bool, int, int]:
        found = score(rows[i], named)
        texts = [cell for cell in rows[i] if text_of(cell)]
        wordy = all(np.isnan(value_of(cell)) for cell in texts)
        return found == 3, len(texts) if wordy or found == 3 else 0, found

    return max(range(min(len(rows), HEADER_WITHIN)), key=merit)


def column_named(names: Sequence[str], name: str, option: str) -> int:
    """By its header, or by its position as ``#3``."""
    found = [i for i, each in enumerate(names) if each == name]
    found = found or [i for i, each in enumerate(names) if folded(each) == folded(name)]
    if not found and re.fullmatch(r"#\d+", name) and 0 < int(name[1:]) <= len(names):
        return int(name[1:]) - 1
    if not found:
        raise LedgerError(f"{option}: there is no column {name!r}. The header holds {_all(names)}.")
    if found[1:]:
        places = " or ".join(f"'#{i + 1}'" for i in found)
        raise LedgerError(f"{option}: several columns are called {name!r}. Write {places}.")
    return found[0]


def find_header(rows: Sequence[Row], named: Mapping[str, str], priced: bool = False) -> Header:
    """Give each role a column, from the first rows of a sheet and the user's ``named`` ones.

    If ``priced``, an option gives the wholesale price.
    """
    for role in named.keys() - NAMES.keys():
        raise LedgerError(f"--column: there is no role {role!r}. Choose from {', '.join(NAMES)}.")
    at = header_row(rows, named)
    names, sample = tuple(map(text_of, rows[at])), _Sample(rows[at + 1 :])

    # 1. The user's columns come first. Every other role takes its best candidate.
    columns = _named_columns(names, named)
    candidates = _candidates(names, named, columns)
    columns |= {role: found[0].place for role, found in candidates.items()}
    if {"demand", "units"} <= columns.keys():
        unused = "demand" if "visitors" in columns else "units"
        del columns[unused]
        candidates.pop(unused, None)
    columns |= _stand_ins(columns, named, priced)
    header = Header(at + 1, names, columns)

    # 2. Ask about whatever is missing or in doubt.
    own = {role: found for role, found in candidates.items() if columns[role] == found[0].place}
    doubts = [_doubt(header, role, found, sample) for role, found in own.items()]
    if questions := [each for each in (_missing(header, sample), *doubts) if each]:
        raise LedgerError(" Also: ".join(f"Row {header.number}{each}" for each in questions))
    for role in columns.keys() & NUMERIC:
        if SCALED.search(header.name(role)):
            raise LedgerError(
                f"Row {at + 1}, column {header.name(role)!r}: the name suggests a scale. "
                f"Give whole units, and prices in one currency unit, and name it {role!r}."
            )

    # 3. Of the columns that are left, some help a role, and some might hold a role unnamed.
    helpers = _helpers(header, candidates.get("product", []), sample)
    return _with_suspects(replace(header, columns=columns | helpers), named, sample)


class _Candidate(NamedTuple):
    """A column whose name suits a role. Tier 0 is the surest."""

    tier: int
    place: int


def _named_columns(names: Sequence[str], named: Mapping[str, str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for role, name in named.items():
        if (role, name) == ("units", ONE) and name not in names:
            columns[role] = COUNTED
        elif name.lower() != NONE or name in names:
            column = column_named(names, name, "--column")
            if column in columns.values():
                raise LedgerError(f"--column gives {name!r} two roles. Give it one.")
            columns[role] = column
    return columns


def _stand_ins(
    columns: Mapping[str, int], named: Mapping[str, str], priced: bool
) -> dict[str, int]:
    """A price that is implied, or unknown, borrows the column that it is made from."""
    found = dict(columns)
    if "revenue" in found:
        found["retail"] = found["revenue"]
    if "retail" in found and (priced or found.keys() & {"margin", "margin%"}):
        found["wholesale"] = found["retail"]
    elif "wholesale" in found and named.get("retail", "").lower() == NONE:
        found.setdefault("retail", found["wholesale"])
    return found


def _candidates(
    names: Sequence[str], named: Mapping[str, str], taken: Mapping[str, int]
) -> dict[str, list[_Candidate]]:
    """For each role that the user left open and some name suits, the columns, best first."""
    settled = set(named)
    if taken.keys() & {"demand", "units"}:
        settled |= {"demand", "units"}
    found: dict[str, list[_Candidate]] = {role: [] for role in NAMES}
    for place, name in enumerate(names):
        if place not in taken.values() and (match := _role(name)):
            role, tier = match
            found[role].append(_Candidate(tier, place))
    return {role: sorted(each) for role, each in found.items() if each and role not in settled}


def _helpers(header: Header, products: list[_Candidate], sample: "_Sample") -> dict[str, int]:
    names, columns = list(enumerate(header.names)), header.columns
    codes = [each.place for each in products[1:] if each.tier in (1, 3)]
    years = [i for i, name in names if folded(name) in ("year", "yr") and "date" in columns]
    words = [i for i, name in names if re.search("desc|name", name.lower())]
    words = [i for i in words if i not in columns.values() and sample.describes(i, columns)]
    helpers = {"sku": codes, "year": years, "description": words}
    return {role: found[0] for role, found in helpers.items() if found}


def _with_suspects(header: Header, named: Mapping[str, str], sample: "_Sample") -> Header:
    dated = [
        i
        for i, name in enumerate(header.names)
        if i not in header.columns.values()
        and (sample.dated(i) or _counts_periods(name, sample.values(i)))
    ]
    suspects = {
        "product": header.likely("product"),
        "date": sorted({*header.likely("date"), *dated}),
    }
    filled = {*header.columns, *named}
    unfilled = {role: found for role, found in suspects.items() if role not in filled}
    return replace(header, suspects=unfilled, dated=dated)


def _counts_periods(name: str, values: Array) -> bool:
    return folded(name) in ("period", "month", "day") and bool((values % 1 == 0).all())


class _Sample:
    """The first rows under the header."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = [row for row in rows if sum(cell != "" for cell in row) > 2]

    def texts(self, column: int) -> list[str]:
        return [text_of(row[column]) if column < len(row) else "" for row in self.rows]

    def values(self, column: int) -> Array:
        return np.array([value_of(row[column] if column < len(row) else "") for row in self.rows])

    def numeric(self, column: int) -> bool:
        return bool(2 * np.isfinite(self.values(column)).sum() > len(self.rows))

    def varies(self, column: int) -> bool:
        return len(set(self.texts(column)) - {""}) > 1

    def mostly_constant(self, column: int) -> bool:
        counts = Counter(self.texts(column)).values()
        return len(self.rows) > 2 and max(counts) >= 0.8 * len(self.rows)

    def dated(self, column: int) -> bool:
        """Whether it holds dates or dated weeks, whatever its header says."""
        texts = [text for text in self.texts(column)[:20] if text]
        return bool(texts) and all(np.isnan(value_of(t)) and any(stamp(t, False)) for t in texts)

    def describes(self, column: int, columns: Mapping[str, int]) -> bool:
        """Whether it gives words for the product's codes."""
        codes = self.texts(columns["product"]) if "product" in columns else []
        coded = 2 * sum(bool(re.fullmatch(r"\S*\d\S*", code)) for code in codes) > len(codes)
        pairs = set(zip(codes, words := self.texts(column)))
        one_each = len(pairs) <= 1.2 * len(set(codes)) and 2 * len(set(words)) > len(set(codes))
        return coded and one_each and not self.numeric(column)

    def same_groups(self, first: int, second: int) -> bool:
        a, b = self.texts(first), self.texts(second)
        return len(set(zip(a, b))) == len(set(a)) == len(set(b))


def _missing(header: Header, sample: _Sample) -> str | None:
    missing = [role for role in ("wholesale", "retail") if role not in header.columns]
    missing += [] if header.columns.keys() & {"demand", "units"} else ["units"]
    if not missing:
        return None
    remedies = []
    for role in missing:
        likely = [i for i in header.likely(role) if sample.numeric(i)]
        if role != "units" and "units" in header.columns:
            units = sample.values(header.columns["units"])
            likely = [i for i in likely if not grows_with(sample.values(i), units)]
        remedies.append(header.options(role, likely) or f"--column {role}=HEADER")
    roles = " or for ".join("'demand' or 'units'" if r == "units" else repr(r) for r in missing)
    counted = f" If each row is one unit, add --column units={ONE}." if "units" in missing else ""
    return (
        f" holds {_all(header.names)}, with no column for {roles}. Add {', and '.join(remedies)}."
        f"{counted}{_ways_to_imply(header, missing)} "
        f"The header must be in the first {HEADER_WITHIN} rows."
    )


def _ways_to_imply(header: Header, missing: Sequence[str]) -> str:
    margins = [
        header.options("margin%" if PERCENT.search(header.names[place]) else "margin", [place])
        for place in header.likely("margin")
    ]
    ways = ""
    if "retail" in missing and (revenue := header.options("revenue", header.likely("revenue"))):
        ways += f" For a retail price from each line's total, add {revenue}."
    elif "retail" in missing and "wholesale" not in missing:
        ways += " If the file has no retail price, add --column retail=none."
    if "wholesale" in missing:
        ways += (
            f" If it has no wholesale price, add {' or '.join([*margins, '--wholesale PRICE'])}, "
            "or a share of retail, such as --wholesale 70%; 100% if its one price is your own."
        )
    return ways


def grows_with(amounts: Array, units: Array, steadier: float = 0.6) -> bool:
    """Whether these are line totals: divided by the units, they would be far steadier."""
    both = (amounts > 0) & (units > 0)
    if both.sum() < 3:
        return False
    total, count = np.log(amounts[both]), np.log(units[both])
    return bool(count.std() > 0.02 and (total - count).std() < steadier * total.std())


def _doubt(header: Header, role: str, ranked: list[_Candidate], sample: _Sample) -> str | None:
    """A question, if another column could as well have the role."""
    likely = header.likely(role) if role in HINTS else []
    (tier, chosen), rivals = ranked[0], [i for t, i in ranked[1:] if t == ranked[0][0]]
    if role in ("product", "date", "store"):
        rivals = [i for i in rivals if role != "store" and not sample.same_groups(chosen, i)]
    else:
        others = [i for i in likely if sample.numeric(i) and sample.varies(i)]
        others = [i for i in others if sample.texts(i) != sample.texts(chosen)]
        if role != "units" and "units" in header.columns:
            units = sample.values(header.columns["units"])
            others = [i for i in others if not grows_with(sample.values(i), units)]
        if (
            role == "units"
            and (SIZE.search(header.name(role)) or not sample.varies(chosen))
            and tier
        ):
            unused = (i for i in range(len(header.names)) if i not in header.columns.values())
            rivals += [i for i in unused if sample.numeric(i) and sample.varies(i)]
        elif tier or sample.mostly_constant(chosen):
            rivals += others
        elif (
            role == "retail" and "wholesale" in header.columns
        ):  # a list price, beside what customers really paid
            listed, wholesale = sample.values(chosen), sample.values(header.columns["wholesale"])
            for i in others:
                paid = sample.values(i)
                if not (paid > listed).any() and (paid > wholesale).mean() > 0.5:
                    rivals.append(i)
    if not rivals:
        return None
    every = list(dict.fromkeys([chosen, *rivals]))
    which = " and ".join(repr(header.names[i]) for i in every)
    both = "all" if every[2:] else "both"
    return f": columns {which} could {both} be {role}. Add {header.options(role, every)}."


def _all(names: Sequence[str]) -> str:
    texts = [repr(name[:40]) for name in names if name]
    more = f" and {len(texts) - MOST_LISTED:,} more" if texts[MOST_LISTED:] else ""
    return ", ".join(texts[:MOST_LISTED]) + more or "nothing"

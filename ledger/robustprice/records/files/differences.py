"""Before the rows of a period are summed: what tells them apart?

It may be another product, which is a question. Or it may show that they are not more sales.
"""

import re
from collections.abc import Iterator

import numpy as np

from robustprice._arrays import Array, Flags, Indices

from .cells import value_of
from .columns import Column, combined
from .table import Table

RETURN = re.compile(
    r"(sales? |customer )?(refund|return|void|revers|cancel)(s|e?d|led|al|lation)?( \w+)?"
    r"|credit (note|memo)|storn\w*|retoure?|gutschrift|avoir|devoluci[oó]n|退货|退款|返品"
)
YES, NO = {"1", "y", "yes", "true", "x"}, {"0", "n", "no", "false", ""}
FEWEST = 3  # periods that make a pattern


def another_product(table: Table, product: Indices, time: Indices) -> list[int]:
    """The ignored columns whose values keep their own wholesale prices, period after period."""
    at = table.records
    price, product = table.values("wholesale")[at], product[at]
    period = combined(product, time[at])
    split = _differ(price, period)
    periods_of = product[np.unique(period, return_index=True)[1]]
    needed = np.maximum(0.3 * np.bincount(periods_of), 2)
    if not (np.bincount(periods_of, split) >= needed).any():
        return []
    found = []
    for place, column in _ignored(table):
        if (np.nan_to_num(column.each(value_of)[at]) % 1).any():  # an amount, and no name
            continue
        part, kind = combined(period, column.labels[at]), combined(product, column.labels[at])
        first = np.unique(part, return_index=True)[1]
        lasting = np.bincount(kind[first])[kind[first]] >= needed[product[first]].clip(max=FEWEST)
        explained = split & (np.bincount(period[first], _differ(price, part) | ~lasting) == 0)
        if (np.bincount(periods_of, explained) >= needed).any():
            found.append(place)
    return found


def totals(table: Table, product: Indices, time: Indices) -> Indices:
    """The rows of a store, or of any other name, that is always the sum of the others."""
    at = table.records
    units, found = np.nan_to_num(table.values(table.sold)[at]), np.zeros(len(at), bool)
    named = [table.columns[role] for role in ("store", "product") if role in table.columns]
    for column in [*named, *(column for _, column in _ignored(table))]:
        if 2 * len(column.distinct) > len(at) or len(column.distinct) < 4:  # one is the blank
            continue
        across = column is table.columns.get("product")
        period, label = combined(time[at], product[at] * (not across)), column.labels[at]
        part = combined(period, label)
        first = np.unique(part, return_index=True)[1]
        own, where = np.bincount(part, units), period[first]
        is_half = np.isclose(2 * own, np.bincount(period, units)[where])
        telling = is_half & (np.bincount(where, own != 0)[where] > 2)
        seen, halves, proofs = (np.bincount(label[first], w) for w in (None, is_half, telling))
        # A name that is there in few periods can match by chance.
        is_total = (halves >= 0.9 * seen) & (proofs >= FEWEST) & (2 * seen > period.max())
        found |= is_total[label]
    return at[found]


def repeats(table: Table, time: Indices) -> tuple[Indices, bool]:
    """The second copies in a run of periods in which every row is there twice.

    They are surely copies if they come as a block, or repeat something like an invoice number.
    """
    at = table.records
    period = same = combined(time[at])
    for column in sorted(table.all_columns, key=lambda each: len(each.distinct)):
        same = combined(same, column.labels[at])
        if np.bincount(period, np.bincount(same)[same] % 2).all():  # each has a row with no twin
            return at[:0], False
    original = np.unique(same, return_index=True)[1][same]
    twice = np.bincount(period, np.bincount(same)[same] != 2) == 0
    second = np.flatnonzero(twice[period] & (original != np.arange(len(at))))
    if not len(second):
        return second, False
    # Receipts can pair up by chance, and then do so elsewhere too. Many varied rows cannot.
    needed = FEWEST if len(second) == len(at) - same.max() - 1 else 4 * FEWEST
    run = (~twice).cumsum()[period[second]]
    undated = (each for each in table.all_columns if each is not table.columns.get("date"))
    kinds = combined(run, *(column.labels[at[second]] for column in undated))
    second = second[np.bincount(run[np.unique(kinds, return_index=True)[1]])[run] >= needed]
    offsets = np.unique(second - original[second])
    numbered = any(len(column.distinct) > same.max() / 2 + 2 for _, column in _ignored(table))
    return at[second], numbered or (len(offsets) <= len(second) / FEWEST and bool(all(offsets > 1)))


def returns(table: Table) -> tuple[Flags, Flags]:
    """For each position, whether a word marks its units as given back; and as cancelled."""
    marked, cancelled = np.zeros((2, len(table)), bool)
    for place, column in _ignored(table):
        name = re.sub(r"^is[ _]?|[ _]?flag$|\?", "", table.header.names[place].lower())
        if not RETURN.search(" ".join([name, *map(str, column.distinct)]).lower()):
            continue  # few columns need a closer look
        words = [text.lower() for text in column.texts]
        if RETURN.fullmatch(name) and {words[i] for i in column.codes[table.records]} <= YES | NO:
            words = [name if word in YES else "" for word in words]
        marked |= np.array([bool(RETURN.fullmatch(word)) for word in words])[column.codes]
        cancelled |= np.array([word.startswith("cancel") for word in words])[column.codes]
    marked &= np.isin(np.arange(len(table)), table.records) & (table.values(table.sold) > 0)
    return marked, marked & cancelled


def _ignored(table: Table) -> Iterator[tuple[int, Column]]:
    places = sorted(set(range(len(table.header.names))) - {*table.header.columns.values()})
    return ((place, table.all_columns[place]) for place in places)


def _differ(price: Array, group: Indices) -> Flags:
    """For each group, whether its prices differ by more than 5%."""
    low, high = np.full(group.max() + 1, np.inf), np.zeros(group.max() + 1)
    priced = price > 0
    np.minimum.at(low, group[priced], price[priced])
    np.maximum.at(high, group[priced], price[priced])
    return np.asarray(high > 1.05 * low)

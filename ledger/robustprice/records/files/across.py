"""A sheet whose periods run across, turned so that each has a row."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain, islice

import numpy as np

from .cells import Cell, Row, text_of, value_of
from .dates import stamp
from .headers import HINTS, score
from .sheets import HEADER_WITHIN, LedgerError, Sheet

FEWEST = 4  # periods in a header
MOST_CELLS = 2_000_000


def turned(sheet: Sheet, named: Mapping[str, str]) -> Sheet:
    """The sheet itself, unless its header is mostly periods."""
    top = list(islice(sheet.rows, HEADER_WITHIN))
    sheet = sheet._replace(rows=chain(top, sheet.rows))
    at = next((i for i, row in enumerate(top) if len(_periods_in(row)) >= FEWEST), None)
    if at is None or any(score(row, named) == 3 for row in top[: at + 1]):
        return sheet
    header, periods = top[at], _periods_in(top[at])
    if any(np.isfinite(value_of(cell)) for cell in header):  # a record with several dates
        return sheet
    keys = [i for i in range(periods[0]) if text_of(header[i]) or i == 0]
    body = list(islice(sheet.rows, at + 1, at + 2 + MOST_CELLS // len(header)))
    if len(body) * len(header) > MOST_CELLS:
        raise LedgerError("The periods run across, in too large a table. Give each its own row.")
    lines = {
        number: row + [""] * (len(header) - len(row))
        for number, row in enumerate(body, at + 2)
        if any(text_of(cell) for cell in row[periods[0] :])
    }

    # A column may say what each line measures. Without one, every line holds units.
    measure = next((i for i in keys if _names_measures([row[i] for row in lines.values()])), None)
    keys = [i for i in keys if i != measure]
    series: dict[tuple[Cell, ...], dict[str, int]] = defaultdict(dict)
    key: tuple[Cell, ...] = ()
    for number, row in lines.items():
        given = tuple(row[i] for i in keys)
        key = given if any(map(text_of, given)) or not key else key  # a name may be given once
        name = "units" if measure is None else text_of(row[measure])
        if name in series[key]:
            raise LedgerError(
                f"The periods run across, and rows {series[key][name]} and {number} both hold "
                f"{name!r} of one product. Tell them apart, or give each period its own row."
            )
        series[key][name] = number

    measures = list(dict.fromkeys(name for each in series.values() for name in each))
    rows: list[Row] = [[*(header[i] for i in keys), "date", *measures]]
    origins = [f"{at + 1}"]
    for key, numbers in series.items():
        for period in periods:
            cells = [lines[numbers[name]][period] if name in numbers else "" for name in measures]
            if any(map(text_of, cells)):
                rows.append([*key, header[period], *cells])
                origins.append(f"{min(numbers.values())}, under {text_of(header[period])!r}")
    note = "The periods run across, and were turned into rows, by which notes count."
    notes = (*sheet.notes, note, *(["Their cells were read as units."] if measure is None else []))
    return Sheet(iter(rows), sheet.delimiter, notes, origins=tuple(origins))


def _periods_in(row: Row) -> list[int]:
    """The cells that name a date or a week. A bare number does not."""
    return [i for i, cell in enumerate(row) if np.isnan(value_of(cell)) and any(stamp(cell, False))]


def _names_measures(cells: Sequence[Cell]) -> bool:
    words = "|".join(["demand", "wholesale", HINTS["units"][0]])
    return any(re.search(rf"\b({words})\b", text_of(cell).lower()) for cell in cells)

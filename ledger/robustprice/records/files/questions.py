"""What a file leaves open about its products and its periods. All of it is asked at once."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from robustprice._arrays import Indices

from .amounts import decimal_question
from .columns import combined
from .dates import stamp
from .differences import another_product
from .sheets import LedgerError
from .table import Table
from .timeline import NEW_YEAR, Timeline, timeline


def settled_timeline(
    table: Table, product: Indices, named: Mapping[str, str], given: Mapping[str, str | None]
) -> tuple[Table, Timeline]:
    """The table, with a date column if its cells show one, and its timeline; or the questions."""
    if "date" not in named:
        table = _with_real_dates(table)
    header, at, questions = table.header, table.records, []

    def ask(role: str, places: list[int], why: str) -> None:
        if places:
            which = " and ".join(repr(header.names[place]) for place in places)
            answers = f"Add {header.options(role, places)}, or --column {role}=none."
            questions.append(f"Row {header.number}: {which} {why}. {answers}")

    def varying(role: str) -> list[int]:
        return [i for i in header.suspects.get(role, ()) if np.ptp(table.all_columns[i].labels[at])]

    # Without a product column, products merge. Without dates, receipts pass for periods.
    ask("product", varying("product"), "may hold the product")
    dates = varying("date") if given["period"] != "row" else []
    shared = [
        i
        for i in dates
        if combined(product[at], table.all_columns[i].labels[at]).max() + 1 < len(at)
    ]
    ask("date", shared, "may hold the date")
    # Dates that no two rows share can only put the rows in order, so they need no question.
    dates = [i for i in dates if i in header.dated]
    if dates and (len(dates) == 1 or not shared):
        table = replace(table, header=replace(header, columns={**header.columns, "date": dates[0]}))

    line = None
    try:
        line = timeline(table, product, given["period"], given["dates"], bool(given["gaps"]))
    except LedgerError as question:
        questions.append(str(question))
    role = "variant" if "product" in table.columns else "product"
    if (line is None or line.summed) and "date" in table.columns and role not in named:
        places = another_product(
            table, product, line.time if line else table.columns["date"].labels
        )
        places = [place for place in places if place not in varying("product")]
        ask(role, places, "tells apart rows of one period that differ in price, as products would")
    if line is None or questions:
        raise LedgerError(" Also: ".join([*questions, *decimal_question(table)]))
    return table, line


def _with_real_dates(table: Table) -> Table:
    """A column of real dates wins over a count that goes up and down as they advance."""
    header, at = table.header, table.records
    if "date" not in header.columns or len(header.dated) != 1:
        return table
    counts = table.columns["date"].each(
        lambda cell: (s := stamp(cell, False)).counted * s.day_first
    )[at]
    days = table.all_columns[header.dated[0]].each(lambda cell: stamp(cell, False)[:2])[at]
    # Dates can have two readings, and the count must contradict both.
    steps = [np.diff(counts[np.lexsort((counts, each))]) for each in days.T]
    if not counts.all() or not all(((each > -NEW_YEAR) & (each < 0)).any() for each in steps):
        return table
    others = {role: place for role, place in header.columns.items() if role != "year"}
    return replace(table, header=replace(header, columns=others | {"date": header.dated[0]}))

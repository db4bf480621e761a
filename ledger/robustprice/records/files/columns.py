"""A sheet's cells, held compactly: most columns repeat a few cells many times."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from robustprice._arrays import Flags, Indices

from .cells import NUMBER, Cell, Row, parse, text_of
from .sheets import LedgerError

MOST_ROWS = 5_000_000
MOST_COLUMNS = 1_000
CHUNK = 200_000  # cells held as text at once


@dataclass(frozen=True, eq=False)
class Column:
    """A column as its ``distinct`` cells, and the ``codes`` that say which one each row has."""

    distinct: list[Cell]
    codes: NDArray[np.int32]

    def cell(self, at: int) -> Cell:
        return self.distinct[int(self.codes[at])]

    def text(self, at: int) -> str:
        return text_of(self.cell(at))

    def each(self, function: Callable[[Cell], Any]) -> NDArray[Any]:
        """The function's value for each row, worked out once for each distinct cell."""
        return np.asarray(np.array([function(cell) for cell in self.distinct])[self.codes])

    @cached_property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.distinct]

    @cached_property
    def labels(self) -> Indices:
        """For each row, a number that equal texts share."""
        index = {text: i for i, text in enumerate(dict.fromkeys(self.texts))}
        return np.asarray(np.array([index[text] for text in self.texts])[self.codes])

    @cached_property
    def numbers(self) -> NDArray[np.void]:
        """Each distinct cell, parsed."""
        return np.fromiter(map(parse, self.distinct), NUMBER, len(self.distinct))

    @cached_property
    def is_number(self) -> Flags:
        """For each row."""
        either = np.isfinite(self.numbers["point"]) | np.isfinite(self.numbers["comma"])
        return np.asarray(either[self.codes])


def combined(*keys: Indices) -> Indices:
    """Number the distinct combinations of these keys, in their order, from 0."""
    group = np.zeros(len(keys[0]), np.intp)
    for key in keys:
        group = np.unique(group * (np.ptp(key) + 1) + key - key.min(), return_inverse=True)[1]
    return group


def collect(rows: Iterator[Row], width: int) -> list[Column]:
    """Every column, and at least ``width`` of them. A short row has empty cells."""
    known: list[dict[Cell, int]] = [{"": 0} for _ in range(width)]
    chunks: list[list[NDArray[np.int32]]] = []
    ends = [0]
    while chunk := list(islice(rows, CHUNK // width + 1)):
        ends.append(ends[-1] + len(chunk))
        widest = max(map(len, chunk))
        if ends[-1] > MOST_ROWS or widest > MOST_COLUMNS:
            raise LedgerError(
                f"The sheet is past the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS:,} "
                "columns. Split the file, or delete unused rows and columns."
            )
        known += [{"": 0} for _ in range(widest - len(known))]
        chunks.append(list(map(_encode, zip_longest(*chunk, fillvalue=""), known)))
    columns = [Column(list(cells), np.zeros(ends[-1], np.int32)) for cells in known]
    for start, end, codes in zip(ends, ends[1:], chunks):
        for column, part in zip(columns, codes):
            column.codes[start:end] = part
    return columns


def _encode(cells: Sequence[Cell], known: dict[Cell, int]) -> NDArray[np.int32]:
    """The code of each cell. New cells join ``known``."""
    for cell in dict.fromkeys(cells):
        known.setdefault(cell, len(known))
    return np.fromiter(map(known.__getitem__, cells), np.int32, len(cells))


def firsts(*keys: Indices) -> Indices:
    """The first row of each combination of the keys."""
    return np.unique(combined(*keys), return_index=True)[1]

"""Random numbers that suit a pencil.

Only ``Random.random`` is used, since Python promises its sequence in every version. A student and
a teacher must get the same numbers from one seed.
"""

from collections.abc import Iterable, Sequence
from math import ceil, floor
from random import Random
from typing import NamedTuple, TypeVar

from robustprice.evidence.history import History

from .problem import Given, numbers

T = TypeVar("T")


class Records(NamedTuple):
    """Three records that fit DI at α = 0 with room to spare, and the levels of their chords."""

    wholesale: tuple[int, ...]
    retail: tuple[int, ...]
    demand: tuple[float, ...]
    levels: tuple[float, ...]

    def given(self, **more: object) -> Given:
        return numbers(wholesale=self.wholesale, retail=self.retail, demand=self.demand, **more)


def one_of(rng: Random, choices: Sequence[T]) -> T:
    return choices[int(rng.random() * len(choices))]


def whole(rng: Random, first: int, last: int) -> int:
    return one_of(rng, range(first, last + 1))


def some_of(rng: Random, choices: Iterable[int], count: int) -> tuple[int, ...]:
    """Different choices, in random order; fewer than ``count`` if they run out."""
    return tuple(sorted(choices, key=lambda _: rng.random())[:count])


def inside(low: float, high: float) -> range:
    """The whole numbers strictly between two limits."""
    return range(floor(low) + 1, ceil(high))


def three_records(rng: Random) -> Records:
    """Whole prices, demands in twentieths, and levels in halves."""
    while True:
        sold = whole(rng, 12, 18), whole(rng, 6, 11), whole(rng, 2, 5)
        first, gaps = whole(rng, 14, 32), (whole(rng, 3, 8), whole(rng, 3, 8))
        retail = first, first + gaps[0], first + sum(gaps)
        levels = [retail[i] - gaps[i] * sold[i + 1] / (sold[i] - sold[i + 1]) for i in (0, 1)]
        if any(level % 0.5 for level in levels) or levels[0] < 8 or levels[1] < levels[0] + 4:
            continue
        limits = levels[0] - 6, *levels, retail[2]
        wholesale = tuple(one_of(rng, inside(*limits[i : i + 2])) for i in range(3))
        return Records(wholesale, retail, tuple(each / 20 for each in sold), tuple(levels))


def menu_of(rng: Random, records: Records, prices: Iterable[int], count: int) -> tuple[int, ...]:
    """Offers at which neither Q nor DI has a jump, so that ties do not matter."""
    jumps = {*records.wholesale, *records.levels, records.retail[-1]}
    return tuple(sorted(some_of(rng, (price for price in prices if price not in jumps), count)))


def history_of(given: Given) -> History:
    return History(given.wholesale, given.retail, given.demand)

"""Bound the coming periods' sales by replaying past ones, rescaled to today's level.

A lower wholesale price does not lower demand. So the periods at an offer, or at the next dearer
prices, speak for that offer.
"""

from dataclasses import dataclass

import numpy as np

from robustprice._arrays import Array, Flags

FEWEST = 3  # periods behind a bound
ENOUGH = 15  # periods behind a bound that mixes prices


@dataclass(frozen=True)
class Outlook:
    """How many periods are promised, the ``risk`` of one bound, and the level's worst ``fall``."""

    horizon: int
    risk: float
    fall: float

    def sales(self, demand: Array, samples: Flags, stocks: Array) -> Array:
        """Sure and expected mean sales, each with a row for a sample and a column for a stock."""
        from scipy.special import stdtrit

        n = samples.sum(axis=1, keepdims=True)
        sold, shares = np.minimum(demand[:, None], stocks), samples / n
        mean = shares @ sold
        variance = (shares @ sold**2 - mean**2).clip(0) * n / (n - 1)
        variance += stocks**2 / (4 * n)  # a few equal periods are not certainty
        by_luck = -stdtrit(n - 1, self.risk) * np.sqrt(variance * (1 / n + 1 / self.horizon))
        by_level = mean - shares @ np.minimum(self.fall * demand[:, None], stocks)
        sure = mean - np.hypot(by_luck, by_level)  # independent, so they add as errors do
        # The stocks rise, and a larger one sells whatever a smaller one is sure to.
        return np.array([np.maximum.accumulate(sure.clip(0), axis=1), mean])


def replayed(wholesale: Array, demand: Array, offers: Array, stocks: Array, by: Outlook) -> Array:
    """Sure and expected sales by offer and stock, from the best sample at or above the offer.

    A sample starts at a past price. It takes that price alone, if it ran for six periods; or
    the nearest 15 periods, or 30, and so on.
    """
    prices, counts = np.unique(wholesale, return_counts=True)
    cheaper = np.append(0, counts.cumsum())
    first = np.searchsorted(prices, offers * (1 - 1e-12))
    starts = np.unique(first[len(wholesale) - cheaper[first] >= FEWEST])
    sizes = ENOUGH * 2 ** np.arange(max(len(wholesale) // ENOUGH, 1).bit_length() + 1)
    last = np.searchsorted(cheaper, cheaper[starts, None] + sizes).clip(max=len(prices)) - 1
    last = np.column_stack([np.where(counts[starts] >= 2 * FEWEST, starts, last[:, 0]), last])
    samples = (wholesale >= prices[starts, None, None]) & (wholesale <= prices[last][..., None])
    sales = by.sales(demand, samples.reshape(-1, len(demand)), stocks)
    sales = sales.reshape(2, *last.shape, len(stocks))
    # An offer that too few periods speak for falls on the row of zeros.
    best = np.stack([sales[0].max(axis=1), sales[1, :, 0]])
    return np.pad(best, ((0, 0), (0, 1), (0, 0)))[:, np.searchsorted(starts, first)]

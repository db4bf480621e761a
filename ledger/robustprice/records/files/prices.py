"""When two prices count as one."""

from typing import Any

import numpy as np

from robustprice._arrays import Array


def same_prices(prices: Array) -> Array:
    """Twelve significant digits, so that a spreadsheet's 1.1 + 2.2 is the same price as 3.3."""
    distinct, index = np.unique(prices, return_inverse=True)
    return np.array([float(f"{price:.12g}") for price in distinct])[index]


def price_levels(price: Array, levels: int) -> Any:
    """Each row's level: about equally many rows in each, and no price split."""
    if levels < 1 or levels != int(levels):
        raise ValueError(f"The number of price levels is {levels}. Give a whole number, such as 4.")
    prices, index, counts = np.unique(price, return_inverse=True, return_counts=True)
    if len(prices) <= levels:
        return index
    middle = (counts.cumsum() - counts / 2) / len(price)
    return np.unique(np.floor(middle * levels), return_inverse=True)[1][index]

"""A deal is not a contract: a short cut sells well because the shop displays it, or buys ahead."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view as windows

from robustprice._arrays import Flags

from .periods import NEAR, Periods


def find_deals(periods: Periods) -> Flags:
    """The periods whose price was a cut of over 5% that lasted three weeks or less.

    The going price of four weeks is the one that three of them did not exceed. A price is a deal
    if it is under the going price of every four weeks that hold it, and a higher price
    came both before it and after it.
    """
    size = min(round(periods.calendar.per_year / 13), len(periods))
    if size < 2:
        return np.zeros(len(periods), bool)
    going = np.sort(windows(periods.wholesale, size))[:, 3 * size // 4]
    lowest = windows(np.pad(going, size - 1, constant_values=np.inf), size).min(axis=1)
    before = np.maximum.accumulate(periods.wholesale)
    after = np.maximum.accumulate(periods.wholesale[::-1])[::-1]
    usual = np.min([lowest, before, after], axis=0)
    return np.asarray(periods.wholesale < (1 - NEAR) * usual * (1 - 1e-9))

"""Settings that follow a reader's own records."""

from dataclasses import replace
from math import floor

import numpy as np
from matplotlib.ticker import MaxNLocator

from robustprice._arrays import Array
from robustprice.evidence.consistency import is_consistent, largest_alpha
from robustprice.evidence.history import History
from robustprice.evidence.models import DI, Model


def fitting_alpha(history: History, alpha: float, model: Model | None = None) -> float:
    """``alpha`` if the records fit it. Otherwise say so, and give the most that they do fit.

    ``model`` is DI by default; its own ``alpha`` is ignored.

    >>> fitting_alpha(History([4, 10, 16], [12, 15, 18], [0.8, 0.38, 0.2]), 0.5)
    These records do not fit α = 0.5. We use 0.39, the most that they allow.
    0.39
    """
    if is_consistent(history, replace(model or DI(0), alpha=alpha)):
        return alpha
    most = floor(100 * largest_alpha(history, model)) / 100
    print(f"These records do not fit α = {alpha:g}. We use {most:g}, the most that they allow.")
    return most


def steps(low: float, high: float, most: int = 15) -> Array:
    """Evenly spaced round numbers from ``low`` to ``high``, for a slider.

    There are at most ``most`` steps between them, and usually more than half as many.

    >>> steps(380, 1620, most=8)
    array([ 400.,  600.,  800., 1000., 1200., 1400., 1600.])
    """
    if not high > low:
        return np.array([float(low)])
    ticks = np.asarray(MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    slack = 1e-9 * (high - low)
    return np.asarray(ticks[(ticks >= low - slack) & (ticks <= high + slack)])

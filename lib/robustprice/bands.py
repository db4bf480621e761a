"""The least and the most demand that a history allows at each retail price."""

from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Values, finite, with_infinities
from .consistency import inconsistent
from .curves import SAME_PRICE, DemandCurve
from .envelope import FITS, fitting_curve, gather, lowest_curve, records_of
from .history import History
from .models import Model
from .transform import along_line, line_level, to_demand

# Lower bounds on X give way by this share, so that rounding between two nearly equal prices
# cannot pose as a steep slope. It admits more curves, and so errs on the safe side.
ROUNDING = 1e-13


class Band(NamedTuple):
    """A lower and an upper limit."""

    low: Values
    high: Values


def demand_band(history: History, model: Model, price: ArrayLike) -> Band:
    """The range of demand at retail ``price`` over all curves that fit, at any price.

    >>> from robustprice import DI
    >>> history = History([7.5, 10, 12.5], [13.75, 15, 16.25], [0.625, 0.5, 0.375])
    >>> [round(q, 4) for q in demand_band(history, DI(0), 15.625)]
    [0.4286, 0.4444]
    """
    known, prices = corridor(history, model), finite("price", price)
    return Band(known.lowest(prices), to_demand(known.least_x(prices), model.alpha))


@dataclass(frozen=True, eq=False)
class Corridor:
    """All that a consistent history implies, knot by knot. It does not depend on the new offer.

    Every X that fits lies under ``lowest``, the curve of lowest demand. In the cell left of a
    knot its level is at most ``caps`` and it lies over that line through ``from_right``; in the
    cell right of a knot its level is at least ``floors`` and it lies over that line through
    ``from_left``. ``caps`` and ``from_right`` have an extra entry for the last, open cell.
    """

    alpha: float
    lowest: DemandCurve
    knots: Array
    caps: Array
    floors: Array
    from_left: Array
    from_right: Array
    scale: float

    @property
    def rho(self) -> float:
        return 1 - self.alpha

    @property
    def same_price(self) -> float:
        return SAME_PRICE * self.scale

    @with_infinities
    def right_line(self, knot: Values) -> tuple[Array, Array, Array]:
        """Price, X and slope of the bound that reaches back from a knot; infinite if void."""
        price, x = self.knots[np.minimum(knot, len(self.knots) - 1)], self.from_right[knot]
        room = np.maximum(self.rho * price - self.caps[knot], 0)
        return price, x, (1 + self.rho * x) / room

    @with_infinities
    def least_x(self, price: Values) -> Values:
        """The least X, which is the most demand."""
        right, x, slope = self.right_line(np.searchsorted(self.knots, price))
        back = np.where(price < right, x + slope * (price - right), x)
        left = np.searchsorted(self.knots, price, side="right") - 1
        on = along_line(self.knots[left], self.from_left[left], self.floors[left], price, self.rho)
        return np.maximum(np.maximum(back, np.where(left >= 0, on, 0)), 0)

    def least_index(self, price: Array, x: Array) -> Array:
        """The least pricing index just left of ``price``, given that X there is at least ``x``."""
        left = np.searchsorted(self.knots, price) - 1
        level = line_level(price, x, self.lowest._slope_behind(price, x), self.rho)
        level = np.maximum(level, np.where(left >= 0, self.floors[left], -inf))
        return np.asarray(level + self.alpha * price)

    def greatest_index(self, price: Array, x: Array) -> Array:
        """The greatest pricing index just right of ``price``, given the same."""
        level = line_level(price, x, self.lowest._slope_ahead(price, x), self.rho)
        level = np.minimum(level, self.caps[np.searchsorted(self.knots, price, side="right")])
        return np.asarray(np.minimum(level + self.alpha * price, price))


def corridor(history: History, model: Model) -> Corridor:
    """Raise ``InconsistentHistory``, or work out what the history implies."""
    evidence = gather(records_of(history, model), model.alpha)
    lowest = fitting_curve(evidence)
    if lowest is None:
        raise inconsistent(history, model)
    rho, knots = 1 - model.alpha, np.array(evidence.knots)
    x_low = np.array(evidence.x_low)
    if (x_low - lowest._at(knots) > ROUNDING * (1 + x_low) / 2).any():
        # The records fit only within tolerance. Grant it in full, or the misfit poses as a slope.
        x_high = [x + 2 * FITS * (1 + x) for x in evidence.x_high]
        lowest = lowest_curve(replace(evidence, x_high=x_high))
        x_low -= 2 * FITS * (1 + x_low)
    x_low = np.minimum(x_low, lowest._at(knots))
    x_low -= ROUNDING * (1 + x_low)

    # X passes over each lower bound and under the lowest curve: one more cap, one more floor.
    caps = line_level(knots, x_low, lowest._slope_ahead(knots, x_low), rho)
    caps = np.minimum.accumulate(np.minimum(caps, evidence.caps)[::-1])[::-1]
    floors = line_level(knots, x_low, lowest._slope_behind(knots, x_low), rho)
    floors = np.maximum.accumulate(np.maximum(floors, evidence.floors))

    s, cap, floor = evidence.knots, caps.tolist(), floors.tolist()
    left, right = np.maximum(x_low, 0).tolist(), np.maximum(x_low, 0).tolist()
    for i in range(1, len(s)):
        left[i] = max(left[i], along_line(s[i - 1], left[i - 1], floor[i - 1], s[i], rho))
    for i in reversed(range(1, len(s))):
        if cap[i] < rho * s[i]:
            right[i - 1] = max(right[i - 1], along_line(s[i], right[i], cap[i], s[i - 1], rho))
    from_right = np.minimum(right, lowest._at(knots) * (1 - ROUNDING) - ROUNDING)
    return Corridor(
        alpha=model.alpha,
        lowest=lowest,
        knots=knots,
        caps=np.array([*cap, inf]),
        floors=floors,
        from_left=np.array(left),
        from_right=np.concatenate([from_right, [0]]),
        scale=float(max(np.abs(history.retail).max(), np.abs(history.wholesale).max())) or 1.0,
    )

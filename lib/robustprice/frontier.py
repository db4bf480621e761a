"""How high the retailer's best price can be, and how low demand can be there.

``target`` is the wholesale price that the retailer responds to. For a best price at or above
``r``, the greatest X leaves the lowest curve at a corner and runs straight to ``r`` at the level
``target - alpha * r``. The frontier is the path of that line's end as ``r`` grows.
"""

import numpy as np

from ._arrays import Array, Values, with_infinities
from .bands import Corridor


@with_infinities
def frontier_x(known: Corridor, target: Values, price: Values) -> Values:
    """The greatest X at ``price`` if that is a best price; ``price`` may be infinite."""
    alpha, curve = known.alpha, known.lowest
    corner = curve._touching(target - alpha * price if alpha else target)
    start, x = curve.prices[corner], curve.x[corner]
    run, margin = price - start, start - target
    rise = np.where(np.isinf(run), 1 / np.float64(alpha), run / (alpha * run + margin))
    bounded = (alpha * run if alpha else 0) + margin > 0
    return np.where(bounded, x + (1 + known.rho * x) * rise, np.inf)


@with_infinities
def crossing(
    known: Corridor, target: Values, corner: Values, line: tuple[Values, Values, Values]
) -> Array:
    """Where the frontier from one corner drops under a line ``(price, X, slope)``.

    This is the larger root of a quadratic, which is linear at ``alpha = 0``.
    """
    price, height, slope = line
    start, x = known.lowest.prices[corner], known.lowest.x[corner]
    gap, margin = np.maximum(x - height - slope * (start - price), 0), start - target
    a, c = slope * known.alpha, gap * margin
    b = gap * known.alpha - slope * margin + 1 + known.rho * x
    root = np.sqrt(np.maximum(b * b + 4 * a * c, 0))
    run = np.where(b >= 0, (b + root) / (2 * a), 2 * c / (root - b))
    return np.asarray(np.where(np.isnan(run), np.inf, start + run))


@with_infinities
def highest_response(known: Corridor, target: Array) -> Array:
    """The supremum of the best prices over all curves that fit."""
    knots, alpha = known.knots, known.alpha
    needed = np.maximum.accumulate(known.least_index(knots, known.from_right[:-1]))
    cell = np.searchsorted(needed, target + known.same_price, side="right") - 1

    # The response is past knots[cell]. A floor, the next knot or the bound from there stops it.
    if alpha:
        by_floor = (target - known.floors[cell]) / alpha
    else:
        by_floor = np.where(target + known.same_price >= known.floors[cell], np.inf, -np.inf)
    by_knot = np.concatenate([knots, [np.inf]])[cell + 1]
    corners = np.arange(len(known.lowest.prices))[:, None]
    crossings = crossing(known, target, corners, known.right_line(cell + 1))
    by_bound = np.where(known.lowest.prices[corners] <= knots[cell], crossings, np.inf).min(axis=0)
    highest = np.maximum(knots[cell], np.minimum(np.minimum(by_floor, by_knot), by_bound))
    return np.asarray(np.maximum(highest, known.lowest._response(target)))

"""The worst case when the retailer may overshoot its best price by ``eta0``.

For a best price ``r`` the demand at risk is that at ``r + eta0``, on the greatest X through the
frontier. That height is piecewise rational in ``r``, and its maximum can lie anywhere, so every
breakpoint is listed and tried. At ``alpha`` 0 and 1 no piece has a peak inside it; in between
one can, and the pieces that might beat the best breakpoint are searched.
"""

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array, with_infinities
from .bands import Corridor
from .frontier import crossing, frontier_x

Rows = NDArray[np.intp]

# Where to look inside a smooth piece. The points beside the ends show which way it leaves them.
PROBES = np.array([0, 1e-4, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1 - 1e-4, 1])
MOST_KNOTS = 6000  # memory grows with their square
ZOOMS = 6  # each narrows a peak's bracket at least fourfold


def worst_overshoot(
    known: Corridor, target: Array, lowest: Array, highest: Array, eta0: float
) -> tuple[Array, Array]:
    """The worst best price between ``lowest`` and ``highest``, and X at ``eta0`` beyond it."""
    if len(known.knots) > MOST_KNOTS:
        raise ValueError(
            f"With eta0 > 0 the limit is {MOST_KNOTS // 3:,} records. Pool them into fewer prices."
        )
    wall = known.lowest.prices[-1]
    price, x = np.minimum(highest, wall), np.full(len(target), np.inf)
    rounding = min(known.same_price, eta0 / 2)  # 1.1 + 0.1 lands on a record at 1.2
    sells = np.flatnonzero((highest + eta0 <= wall + rounding) & (target < wall))
    if not len(sells):
        return price, x
    target = target[sells]
    row, trial = _breakpoints(known, target, lowest[sells], highest[sells], eta0)
    height = _follow(known, target[row], trial, trial + eta0)
    if 0 < known.alpha < 1:
        extra = _smooth_peaks(known, target, row, trial, height, eta0)
        row, trial, height = (np.concatenate(pair) for pair in zip((row, trial, height), extra))
    order = np.lexsort((height, row))
    best = order[np.searchsorted(row[order], np.arange(len(sells)), side="right") - 1]
    price[sells], x[sells] = trial[best], height[best]
    return price, x


@with_infinities
def _follow(known: Corridor, target: Array, start: Array, end: Array) -> Array:
    """X at ``end``, climbing from the frontier as steeply as caps and the lowest curve allow."""
    end = np.minimum(end, known.lowest.prices[-1])
    price, x = start.copy(), frontier_x(known, target, start)
    moving = np.flatnonzero(price < end)
    while len(moving):
        here, height = price[moving], x[moving]
        knot = np.searchsorted(known.knots, here, side="right")
        capped = (1 + known.rho * height) / np.maximum(known.rho * here - known.caps[knot], 0)
        slope = np.minimum(capped, known.lowest._slope_ahead(here, height))
        price[moving] = there = np.minimum(known.knots[knot], end[moving])
        x[moving] = height + slope * (there - here)
        moving = moving[there < end[moving]]
    return np.asarray(x)


def _breakpoints(
    known: Corridor, target: Array, lowest: Array, highest: Array, eta0: float
) -> tuple[Rows, Array]:
    """Every price at which the formula changes, sorted, with the index of its target."""
    knots, curve = known.knots, known.lowest
    # The price or the overshoot passes a knot, or the frontier moves to another corner.
    fixed = np.concatenate([knots, knots - eta0, [-np.inf, np.inf]])
    cuts = np.broadcast_to(fixed, (len(target), len(fixed)))
    if known.alpha:
        cuts = np.hstack([cuts, (target[:, None] - curve._levels[:-1]) / known.alpha])
    cuts = np.sort(np.clip(cuts, lowest[:, None], highest[:, None]), axis=1)
    row, piece = np.nonzero(cuts[:, 1:] > cuts[:, :-1])
    left, right = cuts[row, piece], cuts[row, piece + 1]

    # The climb ahead changes course where the frontier crosses a watershed.
    middle = (left + right) / 2
    knot = np.minimum(np.searchsorted(knots, middle), len(knots) - 1)
    corner = curve._touching(target[row] - known.alpha * middle)
    heights, slopes = _watersheds(known)
    turns = crossing(known, target[row], corner, (knots[knot], heights[:, knot], slopes[:, knot]))
    inside = (turns > left) & (turns < right)

    rows = np.concatenate([np.arange(len(target)), row, row[np.nonzero(inside)[1]]])
    prices = np.concatenate([highest, left, turns[inside]])
    order = np.lexsort((prices, rows))
    return rows[order], prices[order]


@with_infinities
def _watersheds(known: Corridor) -> tuple[Array, Array]:
    """Height at each knot, and slope left of it, of the climbs that part two courses.

    A climb follows the caps until it can head straight for a corner of the lowest curve. It
    changes course when the level of that last stretch passes the level of a cap or of an edge.
    """
    knots, rho = known.knots, known.rho
    levels = np.unique(np.concatenate([known.lowest._levels, known.caps]))
    room = np.maximum(rho * knots - np.minimum(levels[:, None], known.caps[:-1]), 0)
    ceiling = known.lowest._at(knots)
    heights, slopes = np.full_like(room, np.nan), np.full_like(room, np.nan)
    last = int(np.searchsorted(knots, known.lowest.prices[-1]))
    heights[:, last] = ceiling[last]
    for i in range(last, 0, -1):
        slopes[:, i] = (1 + rho * heights[:, i]) / room[:, i]
        back = heights[:, i] - slopes[:, i] * (knots[i] - knots[i - 1])
        heights[:, i - 1] = np.minimum(np.maximum(back, 0), ceiling[i - 1])
    return heights, slopes


def _smooth_peaks(
    known: Corridor, target: Array, row: Rows, price: Array, height: Array, eta0: float
) -> tuple[Rows, Array, Array]:
    """The peaks inside pieces, as further ``(row, price, height)`` candidates."""
    best = np.full(len(target), -np.inf)
    np.maximum.at(best, row, height)
    piece = np.flatnonzero(row[1:] == row[:-1])
    row, left, right = row[piece], price[piece], price[piece + 1]
    # No best price in a piece beats the climb from its left end to its right end's overshoot.
    keep = _follow(known, target[row], left, right + eta0) > best[row]
    row, left, right = row[keep], left[keep], right[keep]
    found: list[tuple[Rows, Array, Array]] = []
    for _ in range(ZOOMS + 1):
        trial = left[:, None] + (right - left)[:, None] * PROBES
        flat = trial.ravel()
        x = _follow(known, target[row].repeat(len(PROBES)), flat, flat + eta0).reshape(trial.shape)
        inner = x[:, 1:-1]
        peaked = (inner >= x[:, :-2]) & (inner >= x[:, 2:])
        piece, at = np.nonzero(peaked & (inner > (1 + 1e-13) * np.minimum(x[:, :-2], x[:, 2:])))
        row, left, right = row[piece], trial[piece, at], trial[piece, at + 2]
        found.append((row, trial[piece, at + 1], x[piece, at + 1]))
        if not len(row):
            break
    rows, prices, heights = (np.concatenate(part) for part in zip(*found))
    return rows, prices, heights

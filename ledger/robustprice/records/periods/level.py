"""The model of periods: log demand is a wandering level, plus the price's effect, plus luck.

The level takes a random step each period. How large a step, and whether the level has lately
dropped, are unknown. Each guess is a *story*, and the stories are weighted by their likelihood.
"""

from dataclasses import dataclass
from math import erfc
from typing import NamedTuple

import numpy as np

from robustprice._arrays import Array

from .periods import Periods

LEAST = 0.1  # of mean demand; a period counts as at least this, so that it has a logarithm
# The variance of a step, over that of a period's luck. Above these, the level chases promotions.
RATIOS = np.geomspace(1e-4, 0.4, 8)
DROPS = range(1, 13)  # how many periods ago the level may have dropped
DROP_CHANCE = 0.005  # of each of those, before the ledger is seen
PIECES = 2  # of the price's effect, each straight in the logarithms
ELASTICITY = 2  # a usual size for their slopes, which a short ledger cannot settle


class Drift(NamedTuple):
    """How the level has moved.

    ``change`` is its move from the first period to today, as a share of its mean.
    ``p_value`` is the chance of so clear a movement in a market that stands still.
    """

    change: float
    p_value: float

    @property
    def found(self) -> bool:
        """Whether the movement is too clear to be chance."""
        return self.p_value < 0.02


@dataclass(frozen=True, eq=False)
class Level:
    """The level in each period, and what it may be in the coming ones. Today's is 1.

    ``usual`` is each period's demand without its luck, at its own level and price. Under each
    story, the logarithm of the coming mean level is Student's, about one of ``centres``.
    """

    path: Array
    usual: Array
    drift: Drift
    persistence: float
    weights: Array
    centres: Array
    spreads: Array

    def coming(self, chance: float) -> float:
        """The coming periods' mean level is under this with the given ``chance``."""
        from scipy.special import stdtr, stdtrit

        freedom = max(len(self.path) - 1, 1)
        ends = self.centres + self.spreads * stdtrit(freedom, chance)
        grid = np.linspace(ends.min(), ends.max(), 200)
        chances = stdtr(freedom, (grid[:, None] - self.centres) / self.spreads) @ self.weights
        return float(np.exp(min(np.interp(chance, chances, grid), 50)))


def fit_level(periods: Periods, coming: range) -> Level:
    """Weigh the stories by these periods, and look ahead to the ``coming`` times."""
    n = len(periods)
    sales = np.log(np.maximum(periods.demand, LEAST * periods.demand.mean() or 1))
    columns = np.column_stack([_price_pieces(periods.wholesale), sales])
    columns -= columns.mean(axis=0)

    # 1. A story is a ratio, and a step that was free to be any size. A gap is several steps.
    weeks = max(52 / periods.calendar.per_year, 1)  # a month holds more steps than a week
    grid = np.meshgrid(weeks * RATIOS, [0, *(ago for ago in DROPS if ago < n)])
    ratio, ago = (each.ravel() for each in grid)
    steps = ratio[:, None] * np.diff(periods.time) + 1e3 * (np.arange(n - 1, 0, -1) == ago[:, None])
    smooth, doubt, volume = smoothed(columns, steps)

    # 2. Least squares on what the level leaves unexplained gives the slopes, and then the luck.
    products = columns.T @ (columns - smooth)
    rough = np.median(np.diff(sales) ** 2) if n > 1 else 0
    prices = products[:, :-1, :-1] + max(rough, 1e-8) / ELASTICITY**2 * np.eye(len(columns.T) - 1)
    products[:, :-1, :-1] = prices
    slopes = np.linalg.solve(prices, products[:, :-1, -1:])[..., 0].clip(max=0)
    net = np.column_stack([-slopes, np.ones(len(ratio))])
    luck = np.maximum(np.einsum("si,sij,sj->s", net, products, net) / max(n - 1, 1), 1e-12)
    paths = np.einsum("sti,si->st", smooth, net)

    # 3. Weigh the stories. A sudden rise is left out: it may not last, and a guarantee can wait.
    fit = -0.5 * ((n - 1) * np.log(luck) + volume + np.linalg.slogdet(prices)[1])
    story = np.arange(len(ago))
    dropped = paths[story, -ago] < paths[story, -ago - 1]
    odds = np.where(ago, np.where(dropped, fit + np.log(DROP_CHANCE), -np.inf), fit)
    weights = np.exp(odds - odds.max()) / np.exp(odds - odds.max()).sum()
    path = weights @ paths

    # 4. The mean of h coming levels has today's doubt, and about h / 3 steps of its own.
    h, wait = len(coming), coming.start - 1 - periods.time[-1]
    spreads = np.sqrt(luck * (doubt + ratio * (wait + (h + 1) * (2 * h + 1) / (6 * h))))
    centres = paths[:, -1] - path[-1] + _season_ahead(periods, path, coming)

    relative, likely = np.exp(path - path[-1]), weights > 1e-6
    clarity = erfc(np.sqrt(odds.max() - odds[0])) / 2  # the likelihood ratio against stillness
    drift = Drift(float((1 - relative[0]) / relative.mean()), clarity)
    persistence = float(path.var() / (path.var() + weights @ luck))
    usual = np.exp(path + columns[:, :-1] @ (weights @ slopes))
    usual *= np.mean(periods.demand / usual)
    stories = weights[likely], centres[likely], spreads[likely]
    return Level(relative, usual, drift, persistence, *stories)


def smoothed(columns: Array, steps: Array) -> tuple[Array, Array, Array]:
    """What a Kalman filter and smoother give, for each row of ``steps`` and each column at once.

    The levels minimise the squared luck plus the squared steps over their variances, which is a
    tridiagonal system. Returns them, the last one's variance, and the log of the product of the
    forecasts' variances. Luck has the variance 1.
    """
    from scipy.linalg.lapack import dpttrf, dpttrs

    ties = np.pad(1 / steps, ((0, 0), (0, 1))).ravel()  # a 0 parts each story from the next
    pivots, factor, _ = dpttrf(1 + ties + np.roll(ties, 1), -ties[:-1])
    levels, _ = dpttrs(pivots, factor, np.tile(columns, (len(steps), 1)))
    pivots = pivots.reshape(len(steps), -1)
    volume = np.log(pivots).sum(axis=1) + np.log(steps).sum(axis=1)
    return levels.reshape(len(steps), *columns.shape), 1 / pivots[:, -1], volume


def _price_pieces(wholesale: Array) -> Array:
    price = np.log(np.maximum(wholesale, 1e-3 * wholesale.max() or 1))
    shares = np.linspace(0, 1, PIECES + 1)
    knots = np.unique(np.quantile(np.unique(price), shares, method="nearest"))
    return np.asarray(price[:, None].clip(knots[:-1], knots[1:]))


def _season_ahead(periods: Periods, path: Array, coming: range) -> float:
    """How the level fell over these same weeks in past years, if there are two or more."""
    time, year = periods.time, periods.calendar.per_year
    backs = year * np.arange(1, (coming.start - time[0]) / year + 0.01)
    if len(backs) < 2:
        return 0
    then = np.interp(np.array(coming)[:, None] - backs, time, path)
    # The smoother starts a fall early, so it is measured from the top of the month before.
    before = np.interp(time[-1] - np.linspace(0, year / 12, 5)[:, None] - backs, time, path)
    return min(float(then.mean() - before.mean(axis=1).max()), 0)

"""What a coming period is likely to sell at an offer. Nothing here is a bound.

Each past period is moved to the offer along a curve of constant elasticity, and is weighted by how
recent it is and how near in price. The constants are rules of thumb.
"""

from dataclasses import dataclass

import numpy as np

from robustprice._arrays import Array

from .periods import Periods

USUAL_ELASTICITY = -1.5
FIRMNESS = 1  # of that usual value: it counts as a hundred changes of price by 10%
STEEPEST = -5
HALF_LIFE = 0.7  # of a period's weight, as a share of the periods that count as recent
SIMILAR = 0.1  # a period whose log price is this far from the offer counts half


@dataclass(frozen=True, eq=False)
class Forecast:
    """A row for each offer: rising demands, and their chances."""

    demands: Array
    chances: Array

    def quantile(self, shares: Array) -> Array:
        """At each offer, the least demand that is not exceeded with this chance."""
        place = (self.chances.cumsum(axis=1) < shares[:, None] - 1e-12).sum(axis=1)
        place = place.clip(max=self.demands.shape[1] - 1)
        return np.asarray(self.demands[np.arange(len(place)), place])

    def sales(self, stocks: Array) -> Array:
        """The expected sales of one stock at each offer."""
        return np.asarray((self.chances * np.minimum(self.demands, stocks[:, None])).sum(axis=1))


def forecast(periods: Periods, offers: Array) -> Forecast:
    log_prices, log_offers = (_log(each, periods) for each in (periods.wholesale, offers))
    slope = elasticity(periods)
    age = np.arange(len(periods))[::-1]
    recency = 0.5 ** (age / (HALF_LIFE * periods.recent))

    # Moving to another offer multiplies every demand alike, so one order serves them all.
    order = np.argsort(periods.demand * np.exp(-slope * (log_prices - log_prices[-1])))
    gaps = log_offers[:, None] - log_prices[order]
    weights = recency[order] / (1 + (gaps / SIMILAR) ** 2)
    demands = periods.demand[order] * np.exp(slope * gaps)
    if periods.unit == "per visitor":
        demands = demands.clip(max=max(periods.demand.max(), 1))
    return Forecast(demands, weights / weights.sum(axis=1, keepdims=True))


def elasticity(periods: Periods) -> float:
    """From the changes between neighbouring periods, which a moving market hardly touches."""
    floor = 0.1 * periods.demand.mean() or 1  # so that a period with no sales has a logarithm
    price_changes = np.diff(_log(periods.wholesale, periods))
    demand_changes = np.diff(np.log(np.maximum(periods.demand, floor)))
    evidence = price_changes @ demand_changes + FIRMNESS * USUAL_ELASTICITY
    return float(np.clip(evidence / (price_changes @ price_changes + FIRMNESS), STEEPEST, 0))


def _log(prices: Array, periods: Periods) -> Array:
    return np.asarray(np.log(np.maximum(prices, 1e-3 * periods.wholesale.max() or 1)))

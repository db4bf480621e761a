"""A guarantee from the demand curve, when a period's demand is its mean times a shock.

Each contract is a record whose mean demand lies in an interval. Expected profit rises with mean
demand, so the curve that is worst for the mean is also worst for the profit.
"""

from dataclasses import dataclass, replace

import numpy as np

from robustprice._arrays import Array, boundary
from robustprice.evidence.consistency import is_consistent
from robustprice.evidence.history import History
from robustprice.evidence.models import CE, Model, Q
from robustprice.response.worst_response import worst_demand

from .periods import Periods
from .replay import Outlook, Sales

MARGIN = 1.5  # the retailer is allowed this multiple of the error that it has shown
WIDEST_SWING = 0.2  # of the median mark-up, on average
COVERS = np.linspace(0, 4, 81)  # stocks, as multiples of mean demand


@dataclass(frozen=True, eq=False)
class Curve:
    """Contracts as records, whose shares ``scale`` turns into the ledger's unit.

    ``model`` has the tolerances that this retailer needs. ``per_mean`` holds the sure and the
    expected sales of each of ``COVERS``, per unit of mean demand.
    """

    history: History
    scale: float
    model: Model
    per_mean: Sales

    def sales(self, model: Model, offers: Array, stocks: Array) -> Sales:
        """Sales by offer and stock."""
        mean = self.scale * worst_demand(self.history, model, offers)[:, None]
        covers = stocks / np.where(mean > 0, mean, np.inf)
        return Sales(*(mean * np.interp(covers, COVERS, each) for each in self.per_mean))


def fit_curve(periods: Periods, alpha: float, by: Outlook) -> Curve | str | None:
    """The curve; or how the retailer breaks the model; or ``None`` if too little is known."""
    from scipy.special import stdtrit

    if odd := _odd_pricing(periods):
        return odd
    mean = periods.means(periods.demand)
    used = np.flatnonzero((periods.sizes > 1) & (mean > 0))
    if not len(used):
        return None
    count, member = periods.sizes[used], periods.contract == used[:, None]
    # Deviations from a sample's own mean are too small, by a known factor.
    deviations = (periods.demand / mean[used, None] - 1) * np.sqrt(count / (count - 1))[:, None]
    own = (member * deviations**2).sum(axis=1) / count

    # No contract is trusted to be steadier than the whole ledger is. Each interval has two ends.
    variance = np.maximum(own, np.average(own, weights=count - 1)) + 1 / (4 * count.sum())
    reach = -stdtrit(count.sum() - len(used), by.risk / (2 * len(used))) * np.sqrt(variance / count)
    if (reach >= 1).all():
        return None
    high, low = mean[used] * (1 + reach), mean[used] * np.maximum(1 - reach, 0)
    scale = 4 * high.max() if periods.unit == "per period" else max(1.0, 1.01 * high.max())
    wholesale, retail = (periods.means(p)[used] for p in (periods.wholesale, periods.retail))
    history = History(wholesale, retail, mean[used] / scale, (low / scale, high / scale))
    if not is_consistent(history, Q(alpha)):
        return "its sales do not fall with its price as one demand curve would"

    lowest, highest = (side[used] for side in periods.price_range())
    model = _tolerances(history, CE(alpha, np.maximum(wholesale - lowest, highest - wholesale)))
    if model is None:
        return "its prices are far from those that would earn it the most on this product"
    shocks = (1 + deviations[member]).clip(0)
    of_all = by.sales(shocks, np.ones((1, len(shocks)), bool), COVERS)
    per_mean = Sales(sure=of_all.sure[0], expected=of_all.expected[0])
    return Curve(history, float(scale), model, per_mean)


def _odd_pricing(periods: Periods) -> str | None:
    """What the prices alone show to be wrong with the model."""
    markup = periods.retail - periods.wholesale
    if np.median(markup) <= 0:
        return "it mostly sells at or below the wholesale price"
    swing = np.abs(markup - periods.means(markup)[periods.contract]).mean()
    if swing > WIDEST_SWING * np.median(markup):
        return "its price swings widely under one wholesale price, as with promotions"
    return None


def _tolerances(history: History, model: Model) -> Model | None:
    """Add the retailer's own error to each contract's spread, and allow it again next time."""

    def widened(error: float) -> Model:
        return replace(model, delta=tuple(np.add(model.delta, error)), epsilon0=error)

    def fits(error: float) -> bool:
        return is_consistent(history, widened(error))

    wholesale, retail = history.wholesale, history.retail
    # An error as large as the usual mark-up, or half the price, would explain any conduct.
    absurd = min(float(np.median(retail - wholesale)), float(np.median(wholesale)) / 2)
    if absurd <= 0 or not fits(absurd):
        return None
    least = 0.0 if fits(0) else boundary(fits, absurd, 0, steps=10)
    # Wide intervals hide errors. They still show as a scatter about the usual pass-through.
    line = np.column_stack([np.ones(len(retail)), retail - retail.mean()])
    scatter = np.abs(wholesale - line @ np.linalg.lstsq(line, wholesale, rcond=None)[0]).max()
    error = MARGIN * max(least, float(scatter))
    return widened(error if error > 1e-9 * absurd else least)

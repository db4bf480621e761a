"""What a stock earns: with a salvage value, a penalty for shortage, and a limit on the stock."""

from dataclasses import dataclass
from math import inf

import numpy as np

from .._arrays import Array, Values, amount, non_negative
from ..evidence.bands import DemandBand
from ..evidence.history import History
from ..evidence.models import Model
from ..response.best_response import most_demand
from ..response.ties import (
    best_stock,
    case_sales,
    endpoint_cases,
    extreme_lotteries,
    tied_sales,
)


@dataclass(frozen=True)
class Economics:
    """The cost of a unit stocked, and the keyword arguments of :func:`solve`."""

    cost: float
    salvage: float = 0
    shortage_penalty: float = 0
    capacity: float = inf

    def __post_init__(self) -> None:
        for name in "cost", "salvage", "shortage_penalty":
            object.__setattr__(self, name, amount(name, getattr(self, name)))
        if self.salvage and self.salvage >= self.cost:
            raise ValueError(
                f"salvage is {self.salvage:g}. Give less than the cost, {self.cost:g}."
            )
        if non_negative("capacity", self.capacity).ndim:
            raise ValueError("capacity must be one number, not a list.")

    def __str__(self) -> str:
        extras = {"salvage": self.salvage, "shortage penalty": self.shortage_penalty}
        parts = [f"{name} {value:g}" for name, value in extras.items() if value]
        if self.capacity < inf:
            parts.append(f"capacity {self.capacity:g}")
        return ", ".join([f"unit cost {self.cost:g}", *parts])

    def profit(self, offer: Values, stock: Values, low: Values, high: Values) -> Values:
        """Expected profit from a tie whose demands run from ``low`` to ``high``, or one demand."""
        sales, demand = tied_sales(stock, low, high), tied_sales(inf, low, high)
        leftover, short = stock - sales, demand - sales
        return (
            offer * sales
            - self.cost * stock
            + self.salvage * leftover
            - self.shortage_penalty * short
        )


def guarantees(
    history: History,
    model: Model,
    band: DemandBand,
    offers: Array,
    economics: Economics,
    stocks: Array | None = None,
) -> tuple[Array, Array, Array]:
    """At each offer: the least profit, the worst demand, and the stock, by default the best."""
    cases = endpoint_cases(history, model, band, offers)
    margin, overage = offers - economics.salvage, economics.cost - economics.salvage
    penalty, chosen = economics.shortage_penalty, stocks is None
    if not penalty:
        if stocks is None:
            stocks = np.minimum(best_stock(cases, margin, overage), economics.capacity)
        # An offer under the salvage value is better off the less it sells.
        if (margin >= 0).all() or not stocks[margin < 0].any():
            return margin * case_sales(cases, stocks) - overage * stocks, cases.low, stocks

    # Profit is concave in demand, so it is least at the worst demand or at the best.
    low, high = cases.low, most_demand(band, offers - model.epsilon0, model.eta0)
    if stocks is None:
        worth = offers + penalty > economics.cost
        balanced = low + penalty * (high - low) / np.where(worth, margin + penalty, 1)
        # Under the salvage value, more demand always hurts, and the stock covers all of it.
        stocks = np.where(worth, np.minimum(np.minimum(balanced, high), economics.capacity), 0)
    profits = np.minimum(*(economics.profit(offers, stocks, side, side) for side in (low, high)))
    for i, (lows, highs) in extreme_lotteries(history, model, band, offers, low, high).items():
        if margin[i] < 0:  # not concave any more, so the bound above must serve
            continue
        if chosen and stocks[i]:
            stocks[i] = _stock_at_a_jump(economics, offers[i], lows, highs)
        profits[i] = economics.profit(offers[i], stocks[i], lows, highs).min()
    return profits, low, stocks


def _stock_at_a_jump(economics: Economics, offer: float, lows: Array, highs: Array) -> float:
    """The least of several concave profits is concave, so zoom in on its peak."""
    least, most = 0.0, min(float(highs.max()), economics.capacity)
    for _ in range(12):
        stocks = np.linspace(least, most, 21)
        best = int(economics.profit(offer, stocks[:, None], lows, highs).min(axis=1).argmax())
        least, most = stocks[max(best - 1, 0)], stocks[min(best + 1, 20)]
    return float(stocks[best])

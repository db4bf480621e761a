"""Simulated weeks that vary, in a market whose expected profits are known."""

from bisect import bisect_left
from dataclasses import dataclass
from datetime import date, timedelta
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from robustprice._arrays import Array, Values, finite, frozen, plain
from robustprice.decisions.policy import checked_menu
from robustprice.study.markets import MARKETS, Market, OraclePlan

from . import Ledger

LUCK = special.ndtri((np.arange(200) + 0.5) / 200)  # equally likely normal values
SLIPS = np.linspace(-1, 1, 5)
DISCOUNT, DISPLAY = 0.1, 1.8  # a promotion's price cut, and its further lift


@dataclass(frozen=True)
class Weeks:
    """A market week by week. Units sold are Poisson, around a mean that a shock multiplies.

    Attributes
    ----------
    market
        The demand curve, which the retailer knows.
    customers
        The market's size.
    noise
        The standard deviation of the shock's logarithm. The shock has mean 1.
    persistence
        The correlation between one week's shock and the next's.
    promotions
        The chance of a week with 10% off the retail price, and a display that adds 80% to demand.
    slip
        The most by which the retailer misses its best price, anew each week.
    """

    market: Market = MARKETS["Uniform"]
    customers: float = 1000
    noise: float = 0
    persistence: float = 0
    promotions: float = 0
    slip: float = 0

    def ledger(self, wholesale: ArrayLike, seed: int = 0) -> Ledger:
        """One simulated week for each wholesale price.

        >>> Weeks(noise=0.3).ledger([10, 10, 16]).retail
        array([15., 15., 18.])
        """
        rng, offers = np.random.default_rng(seed), np.atleast_1d(finite("wholesale", wholesale))
        prices, index = np.unique(offers, return_inverse=True)
        luck, r = rng.standard_normal(len(offers)), self.persistence
        for week in range(1, len(offers)):
            luck[week] = r * luck[week - 1] + np.sqrt(1 - r * r) * luck[week]
        promoted, slips = rng.random(len(offers)) < self.promotions, rng.choice(SLIPS, len(offers))
        retail, mean = self._week(self.market.response(prices)[index], slips, promoted)
        units = rng.poisson(mean * self._shock(luck))
        rows = tuple(range(2, len(offers) + 2))
        return Ledger(None, rows, frozen(offers), frozen(retail.round(2)), units=frozen(units))

    def profit(self, wholesale: float, stock: ArrayLike, cost: float, salvage: float = 0) -> Values:
        """The true expected profit of a week."""
        stocks = finite("stock", stock)
        sales = _sales(*self._rates(self.market.response(wholesale)), stocks)
        return plain((wholesale - salvage) * sales - (cost - salvage) * stocks)

    def oracle(self, cost: float, menu: ArrayLike, salvage: float = 0) -> OraclePlan:
        """The best plan on a menu, in whole units, for a supplier who knows all of this."""
        offers = checked_menu(menu)
        best = OraclePlan(float(offers[0]), 0.0, 0.0)
        mixes = [self._rates(price) for price in self.market.response(offers)]
        # No offer earns more than it would if demand never varied.
        ceilings = (offers - cost) * [rates @ chances for rates, chances in mixes]
        for i in np.argsort(-ceilings):
            if ceilings[i] > best.profit:
                margin, waste, (rates, chances) = offers[i] - salvage, cost - salvage, mixes[i]
                stock = _newsvendor(rates, chances, waste / margin)
                profit = float(margin * _sales(rates, chances, np.array(stock)) - waste * stock)
                best = OraclePlan(float(offers[i]), stock, profit) if profit > best.profit else best
        return best

    def _rates(self, best_price: float) -> tuple[Array, Array]:
        """The Poisson rates that a week can have, and their chances."""
        slips = SLIPS[:, None] if self.slip else np.zeros((1, 1))
        shock = self._shock(LUCK) / self._shock(LUCK).mean() if self.noise else np.ones(1)
        promoted = np.array([False, True])[:, None, None]
        rates = self._week(best_price, slips, promoted)[1] * shock
        chances = np.where(promoted, self.promotions, 1 - self.promotions) * np.ones(rates.shape)
        return rates[chances > 0], chances[chances > 0] / chances.sum()

    def _week(self, best: Values, slips: Array, promoted: Values) -> tuple[Array, Array]:
        """The retail price and the mean demand."""
        retail = (best + self.slip * slips) * (1 - DISCOUNT * promoted)
        return retail, self.customers * self.market.demand(retail) * np.where(promoted, DISPLAY, 1)

    def _shock(self, luck: Array) -> Array:
        return np.exp(self.noise * luck - self.noise**2 / 2)


def _sales(rates: Array, chances: Array, stocks: Array) -> Array:
    z = stocks[..., None]
    short = np.where(z >= 1, special.pdtr(np.maximum(z - 1, 0), rates), 0)
    return np.asarray((rates * short + z * special.pdtrc(z, rates)) @ chances)


def _newsvendor(rates: Array, chances: Array, fractile: float) -> float:
    """The first stock at which one more unit is too unlikely to sell."""

    def enough(stock: int) -> bool:
        return bool(special.pdtrc(stock, rates) @ chances <= fractile)

    return float(bisect_left(range(int(2 * rates.max()) + 30), True, key=enough))


KINDS_OF_WEEKS = MappingProxyType(
    {
        "steady": Weeks(noise=0.03),
        "noisy": Weeks(noise=0.35, slip=0.3),
        "slow-moving": Weeks(customers=12),
        "promoted": Weeks(noise=0.15, promotions=0.2),
        "autocorrelated": Weeks(noise=0.25, persistence=0.6),
    }
)


def simulated_export(seed: int = 0) -> str:
    """A simulated year of three products in two stores, as CSV text.

    The tea is noisy, the coffee has promotions, and the cocoa sells a few boxes a week.
    """
    lines = ["Simulated export: not real sales", "Date,Store,Product,Wholesale,Retail,Units"]
    products: list[tuple[str, str, list[float]]] = [
        ("Tea", "noisy", [10, 7, 13]),
        ("Coffee", "promoted", [9, 12, 10.5]),
        ("Cocoa", "slow-moving", [8, 11]),
    ]
    for number, (name, kind, prices) in enumerate(products):
        offers = np.array(prices)[np.arange(52) * len(prices) // 52]
        ledger = KINDS_OF_WEEKS[kind].ledger(offers, 3 * seed + number)
        assert ledger.units is not None
        for week, (w, s, units) in enumerate(zip(offers, ledger.retail, ledger.units)):
            day, north = date(2025, 1, 6) + timedelta(weeks=week), round(0.6 * units)
            for store, sold in ("North", north), ("South", units - north):
                lines.append(f"{day},{store},{name},{w:.2f},{s:.2f},{sold:.0f}")
    return "\n".join(lines) + "\n"

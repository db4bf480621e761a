"""What a study of the paper's size should find, whatever its seed."""

import numpy as np
from scipy import optimize, stats

from .._arrays import Array, amount
from ..decisions.condition_error import index_range
from .design import DEMANDS
from .markets import MARKETS, Market

PAPER_REPLICATIONS = 50
REHEARSALS = 10_000
TAILS = (0.025, 0.975)


def fallback_rate(market: str, error: str, radius: float) -> float:
    """The exact chance that the five disturbed records are inconsistent under ``DI(0)``.

    The draws move only the wholesale prices, so the chords stay put. A record fits if its own
    wholesale price stays in its :func:`~robustprice.index_range`, and the draws are independent.

    Parameters
    ----------
    market
        A name in ``MARKETS``.
    error
        ``"CE"`` for condition error, or ``"PE"`` for price error.
    radius
        As a share of the range of wholesale prices (CE) or of retail prices (PE); at most 0.25,
        which keeps every best price among the market's valuations.

    Examples
    --------
    >>> round(fallback_rate("Exponential", "PE", 0.1), 4)
    0.1731
    """
    if market not in MARKETS:
        raise ValueError(f"There is no market {market!r}. Choose from {', '.join(MARKETS)}.")
    if error not in ("CE", "PE"):
        raise ValueError(f"The error is 'CE' or 'PE', not {error!r}.")
    if amount("radius", radius) > 0.25:
        raise ValueError("Give a radius from 0 to 0.25: it is a share of the range of prices.")
    if radius == 0:
        return 0.0
    true = MARKETS[market].history(DEMANDS[5])
    centres = true.wholesale if error == "CE" else true.retail
    size = radius * np.ptp(centres)
    chance_of_fit = 1.0
    for centre, *limits in zip(centres, *index_range(true, 0)):
        first, last = centre - size, centre + size
        if error == "CE":
            low, high = np.clip(limits, first, last)
        else:
            low, high = (_price_at_index(MARKETS[market], at, first, last) for at in limits)
        chance_of_fit *= (high - low) / (last - first)
    return float(1 - chance_of_fit)


def _price_at_index(market: Market, index: float, first: float, last: float) -> float:
    """The price from ``first`` to ``last`` whose pricing index is nearest to ``index``."""
    if index <= market.index(first):
        return first
    if index >= market.index(last):
        return last
    return float(optimize.brentq(lambda price: market.index(price) - index, first, last))


def mean_intervals(runs: Array, seed: int) -> Array:
    """95% prediction intervals for the lowest and the highest market mean in a new study.

    ``runs`` has a row of replications for each market. Each rehearsal resamples the row, which
    allows for the long run's own error, and then draws a study of the paper's size from that.
    """
    rng, count = np.random.default_rng(seed), runs.shape[1]
    means = []
    for row in runs:
        resamples = rng.choice(row, (REHEARSALS // 10, count))
        picks = rng.integers(count, size=(len(resamples), 10 * PAPER_REPLICATIONS))
        studies = np.take_along_axis(resamples, picks, axis=1).reshape(REHEARSALS, -1)
        means.append(studies.mean(axis=1))
    return np.quantile([np.min(means, axis=0), np.max(means, axis=0)], TAILS, axis=1).T


def rate_intervals(rates: Array) -> Array:
    """The same for the share of replications that fall back, exactly, from each market's rate."""
    counts = np.arange(PAPER_REPLICATIONS + 1)
    at_most = np.asarray(stats.binom.cdf(counts, PAPER_REPLICATIONS, rates[:, None]))
    lowest, highest = 1 - (1 - at_most).prod(axis=0), at_most.prod(axis=0)
    return np.array([np.searchsorted(end, TAILS) for end in (lowest, highest)]) / PAPER_REPLICATIONS

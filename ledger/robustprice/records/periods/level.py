"""The model of periods: a local-level model of log demand, with an effect of the price.

Log demand is a level, plus the price's effect, plus noise. The level takes a random step each
period, and may also fall steadily. How large a step, and whether the level has lately dropped, are
unknown. Each guess is a *hypothesis*, and the hypotheses are weighted by posterior probability.
"""

from bisect import bisect
from dataclasses import dataclass
from math import erfc
from typing import NamedTuple

import numpy as np

from robustprice._arrays import Array, Indices

from .periods import Periods

LEAST = 0.1  # of mean demand; a period counts as at least this, so that it has a logarithm
# Signal-to-noise ratios: the variance of a step, over that of the noise. Above these, the level
# chases promotions.
RATIOS = np.geomspace(1e-4, 0.4, 8)
DROPS = range(1, 13)  # how many periods ago the level may have dropped
DROP_CHANCE = 0.005  # of each of those, before the ledger is seen
FADING = 0.5  # a usual size for a steady fall in log demand, over a year
FREE_STEP = 1e3  # the variance of the step at a drop, which may be of any size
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

    ``usual`` is each period's demand without its noise, at its own level and price.
    ``confounding`` is the standard error of its log level that comes of mistaking the effect of its
    price, which differs from today's. Under each
    hypothesis, the logarithm of the coming mean level is Student's, about one of ``centres``.
    """

    path: Array
    usual: Array
    confounding: Array
    drift: Drift
    persistence: float
    weights: Array
    centres: Array
    spreads: Array

    def coming(self, chance: float) -> float:
        """The coming periods' mean level is under this with the given ``chance``."""
        from scipy.special import stdtr, stdtrit

        freedom = max(len(self.path) - 1, 1)

        def chance_under(log_level: float) -> float:
            return float(stdtr(freedom, (log_level - self.centres) / self.spreads) @ self.weights)

        # The mixture's quantile lies among those of its parts. Find its step, and interpolate.
        ends = self.centres + self.spreads * stdtrit(freedom, chance)
        grid = np.linspace(ends.min(), ends.max(), 200)
        above = bisect(grid, chance, lo=1, hi=len(grid) - 1, key=chance_under)
        step = grid[above - 1 : above + 1]
        return float(np.exp(min(np.interp(chance, list(map(chance_under, step)), step), 50)))


class Hypotheses(NamedTuple):
    """For each, its signal-to-noise ratio, and how many periods ago the level dropped, or 0."""

    ratio: Array
    drop_ago: Indices


class Smoothed(NamedTuple):
    """What a Kalman filter and smoother give. Variances are in units of the noise's."""

    levels: Array  # by hypothesis, period and column
    last_variance: Array  # of the last level
    log_determinant: Array  # the sum of the logarithms of the forecasts' variances


class Fits(NamedTuple):
    """The fit of each hypothesis."""

    paths: Array  # the log level in each period
    trend: Array
    price_slopes: Array
    slope_covariance: Array
    noise_variance: Array
    last_variance: Array
    log_likelihood: Array


def fit_level(periods: Periods, coming: range) -> Level:
    """Weigh the hypotheses by these periods, and look ahead to the ``coming`` times."""
    log_demand = np.log(np.maximum(periods.demand, LEAST * periods.demand.mean() or 1))
    # In these units, the trend's slope has the same prior as the price's slopes.
    tick = FADING / ELASTICITY / periods.calendar.per_year
    columns = np.column_stack([tick * periods.time, _price_pieces(periods.wholesale), log_demand])
    columns -= columns.mean(axis=0)
    prices = columns[:, 1:-1]
    noise_guess = np.median(np.diff(log_demand) ** 2) if len(periods) > 1 else 0

    # 1. Fit each hypothesis.
    hypotheses = _hypotheses(periods)
    fits = _fit(columns, _step_variances(periods, hypotheses), noise_guess)

    # 2. Average their levels, by posterior probability.
    log_posterior = fits.log_likelihood + _log_prior(hypotheses, fits.paths)
    weights = np.exp(log_posterior - log_posterior.max())
    weights /= weights.sum()
    path = weights @ fits.paths
    relative_path = np.exp(path - path[-1])

    # 3. The mean of h coming levels has the variance of today's, and of about h / 3 more steps.
    h = len(coming)
    wait = coming.start - 1 - periods.time[-1]
    steps_ahead = wait + (h + 1) * (2 * h + 1) / (6 * h)
    spreads = np.sqrt(fits.noise_variance * (fits.last_variance + hypotheses.ratio * steps_ahead))
    trend_ahead = fits.trend * tick * (wait + (h + 1) / 2)
    setback = min(_season_ahead(periods, path, coming), _unproven_rise(periods, path))
    centres = fits.paths[:, -1] - path[-1] + np.minimum(trend_ahead, setback)

    # 4. A likelihood-ratio test against the first hypothesis, a market that stands still.
    drift = Drift(
        change=float((1 - relative_path[0]) / relative_path.mean()),
        p_value=erfc(np.sqrt(log_posterior.max() - log_posterior[0])) / 2,
    )
    usual = np.exp(path + prices @ (weights @ fits.price_slopes))
    credible = weights > 1e-6
    return Level(
        path=relative_path,
        usual=usual * np.mean(periods.demand / usual),
        confounding=_confounding(prices - prices[-1], fits, weights),
        drift=drift,
        persistence=float(path.var() / (path.var() + weights @ fits.noise_variance)),
        weights=weights[credible],
        centres=centres[credible],
        spreads=spreads[credible],
    )


def _confounding(price_gaps: Array, fits: Fits, weights: Array) -> Array:
    """The slopes vary within each hypothesis, and between them."""
    apart = fits.price_slopes - weights @ fits.price_slopes
    covariance = (
        np.einsum("h,hij->ij", weights, fits.slope_covariance) + (weights * apart.T) @ apart
    )
    return np.asarray(np.sqrt(np.einsum("ti,ij,tj->t", price_gaps, covariance, price_gaps).clip(0)))


def _hypotheses(periods: Periods) -> Hypotheses:
    weeks = max(52 / periods.calendar.per_year, 1)  # a month holds more steps than a week
    drops = [0, *(ago for ago in DROPS if ago < len(periods))]
    ratio, drop_ago = np.meshgrid(weeks * RATIOS, drops)
    return Hypotheses(ratio.ravel(), drop_ago.ravel())


def _step_variances(periods: Periods, hypotheses: Hypotheses) -> Array:
    """For each hypothesis, from each period to the next. A gap is several steps."""
    ago = np.arange(len(periods) - 1, 0, -1)
    at_drop = ago == hypotheses.drop_ago[:, None]
    return np.asarray(hypotheses.ratio[:, None] * np.diff(periods.time) + FREE_STEP * at_drop)


def _log_prior(hypotheses: Hypotheses, paths: Array) -> Array:
    """A sudden rise is ruled out: it may not last, and a guarantee can wait."""
    each, ago = np.arange(len(paths)), hypotheses.drop_ago
    fell = paths[each, -ago] < paths[each, -ago - 1]
    return np.select([ago == 0, fell], [0, np.log(DROP_CHANCE)], -np.inf)


def _fit(columns: Array, step_variances: Array, noise_guess: float) -> Fits:
    """Generalised least squares for the price's slopes, on what the level leaves unexplained.

    The centred ``columns`` are the time, the pieces of the log price, and log demand.
    """
    count, pieces = len(columns), columns.shape[1] - 1
    smooth = smoothed(columns, step_variances)
    cross_products = columns.T @ (columns - smooth.levels)

    # A normal prior on the slopes adds a ridge, whose size needs a first guess at the noise.
    cross_products[:, :-1, :-1] += max(noise_guess, 1e-8) / ELASTICITY**2 * np.eye(pieces)
    price_by_price = cross_products[:, :-1, :-1]
    price_by_demand = cross_products[:, :-1, -1:]
    free = np.linalg.solve(price_by_price, price_by_demand)[..., 0]
    # A guarantee counts on no growth, so a rising trend is left to the level's random steps.
    without_trend = np.linalg.solve(price_by_price[:, 1:, 1:], price_by_demand[:, 1:])[..., 0]
    rising = free[:, :1] > 0
    either = np.where(rising, np.pad(without_trend, ((0, 0), (1, 0))), free)
    slopes: Array = either.clip(max=0)

    # This mix of the columns is log demand less the effects of the trend and the price.
    mix = np.column_stack([-slopes, np.ones(len(slopes))])
    sum_of_squares = np.einsum("hi,hij,hj->h", mix, cross_products, mix)
    noise_variance = np.maximum(sum_of_squares / max(count - 1, 1), 1e-12)
    deviance = (
        (count - 1) * np.log(noise_variance)
        + smooth.log_determinant
        + np.linalg.slogdet(price_by_price).logabsdet
    )
    return Fits(
        paths=np.einsum("hti,hi->ht", smooth.levels, mix) + slopes[:, :1] * columns[:, 0],
        trend=slopes[:, 0],
        price_slopes=slopes[:, 1:],
        slope_covariance=noise_variance[:, None, None] * np.linalg.inv(price_by_price)[:, 1:, 1:],
        noise_variance=noise_variance,
        last_variance=smooth.last_variance,
        log_likelihood=-0.5 * deviance,
    )


def smoothed(columns: Array, step_variances: Array) -> Smoothed:
    """Smooth every column under every row of ``step_variances``, at once.

    The levels minimise the squared noise plus the squared steps over their variances, which is a
    tridiagonal system. A precision of 0 parts each hypothesis from the next.
    """
    from scipy.linalg.lapack import dpttrf, dpttrs

    count = len(step_variances)
    precisions = np.pad(1 / step_variances, ((0, 0), (0, 1))).ravel()
    diagonal = 1 + precisions + np.roll(precisions, 1)
    pivots, factor, _ = dpttrf(diagonal, -precisions[:-1])
    levels, _ = dpttrs(pivots, factor, np.tile(columns, (count, 1)))
    pivots = pivots.reshape(count, -1)
    return Smoothed(
        levels=levels.reshape(count, *columns.shape),
        last_variance=1 / pivots[:, -1],
        log_determinant=np.log(pivots).sum(axis=1) + np.log(step_variances).sum(axis=1),
    )


def _price_pieces(wholesale: Array) -> Array:
    price = np.log(np.maximum(wholesale, 1e-3 * wholesale.max() or 1))
    shares = np.linspace(0, 1, PIECES + 1)
    knots = np.unique(np.quantile(np.unique(price), shares, method="nearest"))
    return np.asarray(price[:, None].clip(knots[:-1], knots[1:]))


def _unproven_rise(periods: Periods, path: Array) -> float:
    """A rise is believed only once it has lasted: go back to the lower quartile of the quarter."""
    quarter = periods.time > periods.time[-1] - periods.calendar.per_year / 4
    return min(float(np.quantile(path[quarter], 0.25) - path[-1]), 0)


def _season_ahead(periods: Periods, path: Array, coming: range) -> float:
    """How the level fell over these same weeks in past years."""
    time, year = periods.time, periods.calendar.per_year
    backs = year * np.arange(1, (coming.start - time[0]) / year + 0.05)
    if not len(backs):
        return 0
    then = np.interp(np.array(coming)[:, None] - backs, time, path)
    # The smoother starts a fall early, so it is measured from the top of the month before.
    month_before = time[-1] - np.linspace(0, year / 12, 5)[:, None] - backs
    before = np.interp(month_before, time, path).mean(axis=1).max()
    if month_before[-1, 0] < time[0]:  # one year cannot tell growth from a season, so fear a season
        before = path[-1]
    return min(float(then.mean() - before), 0)

"""Markets of every kind, against a retailer who tries every price."""

import math

import numpy as np
import pytest
from scipy import stats

import robustprice as rp
from robustprice.study import MARKETS, Market

PRICES = np.linspace(0, 40, 200_001)


def two_humps():
    crowds = [stats.Normal(mu=13, sigma=1), stats.Normal(mu=18, sigma=1)]
    return Market(stats.Mixture(crowds, weights=[0.65, 0.35]))


def irregular(seed):
    """A market with one to four crowds, in one of five forms; and every price worth trying."""
    rng = np.random.default_rng(seed)
    count = rng.integers(1, 5)
    means, widths = rng.uniform(8, 25, count), rng.uniform(0.1, 1.5, count)
    crowd = rng.integers(count, size=300)
    sample = rng.normal(means[crowd], widths[crowd]).round(rng.choice([0, 1, 6]))
    corners = np.unique(sample)[:: rng.integers(1, 4)]
    heights = np.array([np.mean(sample >= corner) for corner in corners])
    crowds = [stats.Normal(mu=mean, sigma=width) for mean, width in zip(means, widths)]
    histogram = np.histogram(sample, 25)
    market = [
        lambda: Market(stats.Mixture(crowds, weights=rng.dirichlet(np.ones(count)))),
        lambda: Market.from_sample(sample),
        lambda: Market(stats.rv_histogram(histogram, density=False)),
        lambda: Market.from_demand(lambda s: np.interp(s, corners, heights), 0, corners[-1]),
        lambda: Market.from_demand(lambda s: np.mean(sample >= s[..., None], axis=-1), 0, 40),
    ][seed % 5]()
    return market, np.concatenate([PRICES[:: 10 if seed % 5 == 4 else 1], sample, histogram[1]])


def shortfalls(market, prices, wholesale, retail):
    """How much more the best of the prices would have earned the retailer."""
    demands = market.demand(prices)
    best = np.array([((prices - w) * demands).max() for w in wholesale])
    return best - (retail - wholesale) * market.demand(retail)


@pytest.mark.parametrize("seed", range(40))
def test_no_price_beats_the_response(seed):
    market, prices = irregular(seed)
    offers = np.random.default_rng(seed).uniform(0, 28, 60)
    assert shortfalls(market, prices, offers, market.response(offers)).max() < 1e-9


def test_the_retailer_finds_the_corner_at_the_end_of_a_gap():
    # Two thirds would pay from 10 to 16, and the rest from 21.3 to 22.
    market = Market(stats.rv_histogram(([2, 0, 1], [10, 16, 21.3, 22]), density=False))
    offers = np.linspace(0, 12, 500)
    prices = np.append(np.linspace(10, 16, 2001), 21.3)
    assert shortfalls(market, prices, offers, market.response(offers)).max() < 1e-9


@pytest.mark.parametrize("seed", range(20))
def test_a_demand_is_refused_just_when_no_offer_brings_it(seed):
    market, prices = irregular(seed)
    brought = np.unique(market.true_demand(np.linspace(0, 28, 300)))
    brought = brought[(brought > 1e-3) & (brought < 0.999)]
    for demand in [*brought[:: len(brought) // 6 + 1], *np.linspace(0.1, 0.9, 9)]:
        try:
            record = market.history([demand])
        except ValueError as error:
            assert demand not in brought and "wholesale prices instead" in str(error)
        else:
            assert market.demand(record.retail) == pytest.approx(demand)
            assert shortfalls(market, prices, record.wholesale, record.retail) < 1e-7


def test_two_humps_give_true_records():
    market = two_humps()
    with pytest.raises(ValueError, match="No wholesale price brings"):
        market.history([0.625, 0.5, 0.375])
    first_order = market.index(market.distribution.iccdf(np.array([0.625, 0.5, 0.375])))
    assert market.history(wholesale=first_order).retail.round(2).tolist() == [16.62, 16.67, 12.27]


def test_the_leap_between_two_humps_is_where_their_profits_cross():
    market, low, high = two_humps(), 5.0, 15.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if market.response(middle) < 14.5 else (low, middle)
    before, after = market.response([low, high])
    assert after - before > 3
    profits = [(price - low) * market.demand(price) for price in (before, after)]
    assert profits[0] == pytest.approx(profits[1], rel=1e-11)


def test_one_market_in_every_form():
    offers = np.linspace(3, 17, 15)
    forms = [
        Market(stats.norm(15, 2)),
        Market(stats.Normal(mu=15, sigma=2)),
        Market(2 * stats.Normal() + 15),
        Market.from_demand(stats.norm(15, 2).sf, 0, 30),
        Market.from_demand(lambda s: math.erfc((s - 15) / 8**0.5) / 2, 0, 30),
        Market(stats.Mixture([stats.Normal(mu=15, sigma=2)])),
    ]
    for market in forms:
        assert market.response(offers) == pytest.approx(forms[0].response(offers), rel=1e-8)
        assert market.history([0.3]).wholesale == pytest.approx(forms[0].history([0.3]).wholesale)
        assert market.largest_alpha == 1


def test_a_function_s_records_fit_its_own_shape_exactly():
    market = Market.from_demand(lambda s: np.exp(-s / 4), 0, 60)
    for history in market.history([0.3, 0.2, 0.1]), market.history(wholesale=[1, 3, 7, 9]):
        assert rp.is_consistent(history, rp.DI(1))


def test_the_largest_alpha_against_known_answers():
    assert {market.largest_alpha for market in MARKETS.values()} == {1}
    for tail in 1.25, 2, 3, 10:  # the index of a Pareto tail rises at the rate 1 - 1 / tail
        assert Market(stats.pareto(tail)).largest_alpha == math.floor(1000 - 1000 / tail) / 1000
    for sigma in 0.3, 0.6, 1:
        lognormal = stats.lognorm(sigma, scale=10)
        prices = lognormal.isf(np.geomspace(0.999, 1e-9, 20_000))
        least = (np.diff(Market(lognormal).index(prices)) / np.diff(prices)).min()
        assert least - 1e-3 <= Market(lognormal).largest_alpha <= least
    assert Market.from_demand(lambda s: 1 / s, 1, 9).largest_alpha == 0
    steps = Market.from_demand(lambda s: 1 - s / 10 - 0.01 * (s > 5), 0, 9)
    for market in two_humps(), Market.from_sample([1, 2, 3]), steps, Market(stats.pareto(0.8)):
        assert market.largest_alpha is None


def test_of_tied_prices_the_retailer_takes_the_lowest():
    assert Market.from_sample([0.1, 0.3, 0.5, 0.3]).response([0.2, 0.21]).tolist() == [0.3, 0.5]


def test_markets_against_known_responses():
    uniform, exponential = MARKETS["Uniform"], MARKETS["Exponential"]
    assert uniform.response([-5, 4, 19, 25]) == pytest.approx([10, 12, 19.5, 25])
    assert exponential.response([1, 9]) == pytest.approx([5, 9 + 1 / 0.35])
    assert uniform.oracle(2, [10, 11, 12]) == pytest.approx((11, 0.45, 4.05))
    assert Market(stats.pareto(3)).response(4) == pytest.approx(6)
    normal = Market(stats.norm(15, 2))
    assert normal.index(normal.response(9)) == pytest.approx(9)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: Market(stats.pareto(0.8)).response(4), "no best price"),
        (lambda: Market(stats.norm), "frozen"),
        (lambda: Market(stats.Normal), "frozen"),
        (lambda: Market(stats.poisson(3)), "from_sample"),
        (lambda: Market(stats.Binomial(n=9, p=0.5)), "from_sample"),
        (lambda: Market(stats.norm([1, 2])), "Give one"),
        (lambda: Market(stats.norm(15, -1)), "parameters"),
        (lambda: Market([1, 2]), "from_sample"),
        (lambda: Market.from_demand(lambda s: 900 - s, 0, 20), "divide units"),
        (lambda: Market.from_demand(lambda s: s / 20, 0, 20), "rises"),
        (lambda: Market.from_demand(lambda s: 0.5, 9, 2), "low < high"),
        (lambda: Market.from_sample([3, np.nan]), "finite"),
        (lambda: Market.from_sample([3, 3]), "two different"),
        (lambda: Market.from_sample([1, 2, 3]).history([0.5]), "sells exactly"),
        (lambda: MARKETS["Uniform"].history(), "either"),
        (lambda: MARKETS["Uniform"].history([4, 10]), "wholesale="),
        (lambda: MARKETS["Uniform"].history(wholesale=[25]), "nobody buys"),
        (lambda: MARKETS["Uniform"].history(wholesale=[-5]), "everybody buys"),
    ],
)
def test_bad_input_is_explained(attempt, words):
    with pytest.raises((TypeError, ValueError), match=words):
        attempt()

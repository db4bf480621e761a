"""The likely plan against its rivals, in simulated markets. The benchmark runs this too."""

import numpy as np
from scipy import stats

import robustprice as rp
from robustprice import study

# The rule's constants were set on the paper's markets, and not on these.
FAMILIES = {
    "lognormal": lambda u: stats.lognorm(0.15 + 0.35 * u, scale=14),
    "Weibull": lambda u: stats.weibull_min(1.3 + 4 * u, 4, 12),
    "logistic": lambda u: stats.logistic(15, 1 + 2.5 * u),
    "triangular": lambda u: stats.triang(0.1 + 0.8 * u, 6, 18),
    "power": lambda u: stats.powerlaw(1 + 3 * u, 3, 20),
    "Lomax": lambda u: stats.lomax(3 + 6 * u, 6, 30),
    "Gumbel": lambda u: stats.gumbel_r(12, 1.5 + 2.5 * u),
}
# The demands between which the records lie.
LAYOUTS = {
    "scattered": (0.04, 0.95),
    "cheap": (0.22, 0.95),
    "dear": (0.002, 0.4),
}
MENU, COSTS = np.arange(25, 301) / 10, (0.2, 2)
# What the shop does, and what the plans are told.
SHOPS = {
    "exact": ({}, rp.DI(0)),
    "erring": ({"price_error": 0.5}, rp.PE(0, 0.5, 0.5)),
    "noisy sales": ({"noise": 0.1}, rp.DI(0)),
    "errs twice as much": ({"price_error": 1}, rp.PE(0, 0.5, 0.5)),
    "two humps": ({}, rp.DI(0)),
}


def with_second_hump(main):
    second = stats.norm(1.6 * main.median(), 0.8)
    return study.Market.from_demand(lambda s: 0.7 * main.sf(s) + 0.3 * second.sf(s), 0, 90)


def contest(shop, variants, sizes, **options):
    errors, told = SHOPS[shop]
    wrap = with_second_hump if shop == "two humps" else study.Market
    markets = {
        f"{name} {u:.2f}": wrap(make(u)) for name, make in FAMILIES.items() for u in variants
    }
    demands = {
        f"{size} {name}": study.AtRandom(size, *limits)
        for size in sizes
        for name, limits in LAYOUTS.items()
    }
    rules = {
        "repeat": study.repeat_best,
        **study.REGRESSIONS,
        "safest": told,
        "likely": study.likely(told),
        "likely under Q": study.likely(told.without_wholesale()),
    }
    return study.experiment(markets, demands, COSTS, rules, MENU, **errors, **options)

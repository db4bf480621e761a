"""Seeded random problems, drawn from markets that the paper does not use."""

import numpy as np
from oracle import q_of

import robustprice as rp

EXAMPLE = rp.History([7.5, 10, 12.5], [13.75, 15, 16.25], [0.625, 0.5, 0.375])
MENU = np.linspace(2.5, 17, 50)
KINDS = ("Q", "DI", "CE", "PE", "both", "intervals")


class Truth:
    """A smooth market whose transformed demand is a random convex polynomial."""

    def __init__(self, rng, alpha):
        self.alpha, self.start = alpha, rng.uniform(3, 10)
        self.x = np.polynomial.Polynomial([0, *rng.uniform(0.02, 1, 3) ** 2 * [0.4, 0.05, 0.004]])

    def demand(self, price):
        return q_of(self.x(np.maximum(price - self.start, 0)), self.alpha)

    def index(self, price):
        t = np.maximum(price - self.start, 0)
        return price - (1 + (1 - self.alpha) * self.x(t)) / self.x.deriv()(t)

    def response(self, wholesale):
        prices = self.start + np.linspace(0, 200, 400_001)
        return np.interp(wholesale, self.index(prices), prices)


def random_case(seed, kind=None, honest=True):
    """A history, a model, the true market and some offers. A dishonest history may not fit."""
    rng = np.random.default_rng(seed)
    kind = kind or KINDS[seed % len(KINDS)]
    alpha = rng.choice([0, 0, 1, rng.uniform(), rng.uniform()])
    truth, size = Truth(rng, alpha), rng.integers(1, 7)
    retail = truth.start + rng.uniform(0.5, 14, size)
    delta = rng.uniform(0, 2, size) * (kind in ("CE", "both", "intervals")) * rng.choice([0.2, 1])
    eta = rng.uniform(0, 3, size) * (kind in ("PE", "both", "intervals")) * rng.choice([0.1, 1])
    stretch = 1 if honest else 3
    best = np.maximum(retail + stretch * eta * rng.uniform(-1, 1, size), truth.start)
    wholesale = truth.index(best) + stretch * delta * rng.uniform(-1, 1, size)
    demand, bounds = truth.demand(retail), None
    if not honest:
        demand = np.minimum(demand * rng.uniform(0.97, 1.03, size), 0.999)
    if kind == "intervals":
        error = rng.uniform(0, 1, (2, size)) * rng.choice([0.03, 0.5])
        bounds = demand * (1 - error[0]), np.minimum(demand * (1 + error[1]), 1)
    epsilon0 = rng.choice([0, rng.uniform(0, 1)]) * bool(delta.any())
    eta0 = rng.choice([0, rng.uniform(0, 0.5), rng.uniform(0, 3)]) * bool(eta.any())
    model = rp.Q(alpha) if kind == "Q" else rp.Model(alpha, delta, eta, epsilon0, eta0)
    offers = rng.uniform(wholesale.min() - 2, max(wholesale.max() + 2, retail.max() - 3), 12)
    return rp.History(wholesale, retail, demand, bounds), model, truth, offers

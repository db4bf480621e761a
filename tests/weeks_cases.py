"""Simulated ledgers whose coming periods are known. The tests run a few, and the benchmark many."""

from functools import cache
from typing import NamedTuple

import numpy as np

from robustprice.records import Ledger, plan_periods
from robustprice.study import MARKETS

KINDS = (
    *("still", "wandering", "fading", "seasons", "a step", "a collapse", "rare dips"),
    *("buying ahead", "displayed deals", "slow-moving", "runs of luck", "wandering fast"),
    *("Christmas, one year", "Christmas, two years", "Christmas, three years"),
    *("summer, one year", "summer, two years", "falling steadily", "growing", "an odd last week"),
)
YEARS = {"one year": 52, "two years": 104, "three years": 156}
HORIZON = 13
OFFERS = np.linspace(1, 25, 97)


class Case(NamedTuple):
    ledger: Ledger
    cost: float
    coming: object  # from a wholesale price to the demands of the coming weeks


class Score(NamedTuple):
    """Mean profits of the coming periods. Hindsight is the best single stock at their prices."""

    promised: float
    earned: float
    hindsight: float


@cache
def responses(market):
    retail = MARKETS[market].response(OFFERS)
    return retail, MARKETS[market].demand(retail)


def level(kind, rng, weeks):
    """What multiplies mean demand in the past weeks and the coming ones."""
    t = np.arange(weeks + HORIZON)
    to_go = (weeks - 1 - t) % 52  # weeks until the time of year at which the ledger ends
    match kind.partition(",")[0]:
        case "Christmas":
            return 1 + rng.uniform(0.5, 2) * np.clip(1 - to_go / rng.integers(3, 9), 0, 1)
        case "summer":
            peak = rng.integers(0, 9)
            return 1 + rng.uniform(0.2, 0.4) * np.cos(2 * np.pi * (to_go - peak) / 52)
        case "falling steadily":
            return (1 - rng.uniform(0.18, 0.55)) ** (t / 52)
        case "growing":
            return np.exp(rng.uniform(0.002, 0.008) * t)
        case "an odd last week":
            return np.where(t == weeks - 1, rng.choice([0, 0.1, 0.3, 4]), 1)
        case "wandering":
            return np.exp(rng.normal(0, rng.uniform(0.02, 0.05), len(t)).cumsum())
        case "wandering fast":
            return np.exp(rng.normal(0, rng.uniform(0.05, 0.12), len(t)).cumsum())
        case "fading":
            return np.exp(-rng.uniform(0.004, 0.015) * t)
        case "seasons":
            return 1 + rng.uniform(0.2, 0.4) * np.sin(2 * np.pi * (t / 52 + rng.random()))
        case "a step":
            return np.where(t < rng.integers(weeks // 4, weeks - 6), 1, rng.choice([0.6, 1.5]))
        case "a collapse":
            return np.where(t < weeks - rng.integers(3, 9), 1, rng.uniform(0.2, 0.5))
        case "rare dips":
            return np.where(rng.random(len(t)) < 0.1, 0.15, 1)
    return np.full(len(t), 0.012 if kind == "slow-moving" else 1.0)


def case(kind, seed, weeks=104):
    """Three to five contracts take turns, on one of the paper's markets."""
    rng, market = np.random.default_rng([seed, KINDS.index(kind)]), [*MARKETS][seed % 6]
    retail, share = responses(market)
    weeks = YEARS.get(kind.partition(", ")[2], weeks)
    shares = rng.permutation(
        np.linspace(*rng.uniform([0.2, 0.5], [0.35, 0.75]), rng.integers(3, 6))
    )
    prices = np.interp(-shares, -share, OFFERS).round(2)
    turn = rng.choice([4, 8, 13, -(-weeks // len(prices))])
    if kind == "falling steadily":  # each contract runs once, so a price can pass for the trend
        turn = -(-weeks // len(prices))
    wholesale, boost = prices[np.arange(weeks) // turn % len(prices)], np.ones(weeks + 2)
    if kind in ("buying ahead", "displayed deals"):
        wholesale, deals = (
            np.full(weeks, np.median(prices)),
            np.arange(seed % 6, weeks, 6 + seed % 5),
        )
        wholesale[deals] *= 0.85
        boost[deals] = 2.2
        boost[[*deals + 1, *deals + 2]] = 0.4 if kind == "buying ahead" else 1

    luck = rng.standard_normal(weeks + HORIZON)
    for t in range(1, len(luck)) if kind == "runs of luck" else ():
        luck[t] = 0.6 * luck[t - 1] + 0.8 * luck[t]
    noise = 0.03 if kind == "rare dips" else rng.choice([0.05, 0.15, 0.3])
    crowd = 1000 * level(kind, rng, weeks) * np.exp(noise * luck)
    units = rng.poisson(crowd[:weeks] * boost[:weeks] * np.interp(wholesale, OFFERS, share))
    prices = wholesale, np.interp(wholesale, OFFERS, retail).round(2)

    def coming(offer):
        rates = crowd[weeks:] * np.interp(offer, OFFERS, share)
        return np.random.default_rng([seed, 99]).poisson(rates)

    ledger = Ledger(None, tuple(range(weeks)), *prices, units=units * 1.0)
    return Case(ledger, float(np.median(wholesale)) * rng.choice([0.2, 0.5]), coming)


def score(prices, demand, stocks, promises, cost):
    earned = np.mean(prices * np.minimum(stocks, demand) - cost * stocks)
    best = max(np.mean(prices * np.minimum(z, demand)) - cost * z for z in [0, *demand])
    return Score(float(np.mean(promises)), float(earned), float(best))


def simulated_score(kind, seed, weeks=104, **options):
    ledger, cost, coming = case(kind, seed, weeks)
    plan = plan_periods(ledger, cost, **options)
    return score(plan.wholesale, coming(plan.wholesale), plan.stock, plan.profit, cost)


def summary(scores):
    """The shares that held and that lost money, and the medians of two ratios to hindsight."""
    promised, earned, best = np.array(scores).T
    ratios = (np.median(each[best > 0] / best[best > 0]) for each in (promised, earned))
    return np.mean(earned >= promised), np.mean(earned < 0), *ratios

"""The numbers on the slides of lecture 5."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import robustprice as rp
from robustprice import records
from robustprice.decisions.economics import Economics
from robustprice.problems import lecture_5
from robustprice.problems.problem import numbers
from robustprice.study import Weeks

BOOK = Path(__file__).parents[2] / "book"
WEEKS = 30, 50, 60, 70, 90
PRICES = {"wholesale": (4, 10, 16), "retail": (12, 15, 18)}


def shown(values, *texts):
    """Each value rounds to its text, and the deck has that text."""
    deck = (BOOK / "_slides/lecture-5.md").read_text("utf-8")
    for value, text in zip(values, texts, strict=True):
        assert text in deck
        assert round(value, len(text.partition(".")[2])) == float(text.replace(",", ""))


def answers(problem, **given):
    return [part.truth for part in problem(numbers(**given))]


def test_the_broken_promise():
    market = Weeks(customers=1000, noise=0.3)
    ledger = market.ledger(np.repeat([10, 4, 16], 17), seed=0)
    advice = records.advise(ledger, records.Settings(cost=2))
    plan, units = advice.plan, advice.pooled.scale
    earned = market.profit(plan.wholesale, units * plan.stock, 2)
    found = plan.wholesale, units * plan.stock, units * plan.profit, earned
    shown(found, "9.99", "460", "3,675", "3,277")


def test_replay_and_luck():
    shown(answers(lecture_5.replay, weeks=WEEKS, offer=10, cost=4, salvage=2), "296", "70", "308")
    # A salvage value of 2 comes off both the offer and the cost.
    long_run = answers(lecture_5.luck, weeks=WEEKS, stock=70, offer=8, cost=2, contracts=2)
    shown(long_run, "2.776", "35.22", "141.8")
    spread = np.minimum(WEEKS, 70).std(ddof=1)
    sure = 56 - stats.t.isf(0.025, 4) * spread * np.sqrt(1 / 5 + 1 / 13)
    shown([4 * spread**2, spread, sure, 8 * sure - 140], "1120", "16.73", "31.55", "112.4")


def test_the_coming_weeks():
    week = {"estimate": 500, "doubt": 0.15, "ratio": 0.1, "seen": 300}
    rest = {"old_week": 660, "old_level": 600, "luck": 0.04, "horizon": 5, "factor": 1.75}
    found = answers(lecture_5.coming_weeks, **week, **rest)
    shown(found, "0.2", "451.4", "496.6", "0.797")
    spread = -np.log(found[-1]) / 1.75
    shown([np.log(300 / 500), spread**2, spread], "-0.5108", "0.0168", "0.1296")
    shown([10 * (430 - np.hypot(30, 40)) - 2 * 500], "2800")


@pytest.mark.parametrize(("cost", "stock", "profit"), [(5, "275", "1485"), (2, "385", "2530")])
def test_an_untried_price(cost, stock, profit):
    given = {"boxes": (800, 500, 200), "shocks": (0.6, 1, 1.4), "offer": 12, "cost": cost}
    shown(answers(lecture_5.shocks, **PRICES, **given), "275", stock, profit)


def test_the_board():
    histories = (rp.History(**PRICES, demand=[0.8, middle, 0.2]) for middle in (0.5, 0.45))
    shown([rp.worst_demand(each, rp.DI(0), 12) for each in histories], "0.275", "0.2375")


def test_the_till():
    rows = ["date,store,wholesale,retail,units,promotion"] + [
        f"2026-03-{day:02},{store},9,15,{units},{'yes' if day == 9 else 'no'}"
        for day, both in {2: (4, 7), 9: (20, 25), 23: (9, 10), 30: (6, 4)}.items()
        for store, units in zip(("North", "South"), both)
    ]
    shown(answers(lecture_5.export, cost=3, stock=12, export="\n".join(rows)), "4", "10", "38.25")
    skipped = np.array([11.0, 19, 10])
    shown([Economics(3).profit(9, 12, skipped, skipped).mean()], "63")


def test_the_export():
    tea = records.read_ledgers(BOOK / "data/simulated_export.csv")[0]
    plan = records.plan_periods(tea, 2, salvage=1.5)
    shown([plan.wholesale, plan.stock, plan.profit], "13", "627", "2,390")
    report = " ".join(str(plan).split())
    assert all(words in report for words in ("next 13 weeks", "earned 4,892", "one season"))

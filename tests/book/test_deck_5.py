"""The numbers on the slides of lecture 5, and in their notes."""

import numpy as np
from decks import SLIDES, Deck
from scipy import stats

import robustprice as rp
from robustprice import records
from robustprice.decisions.economics import Economics
from robustprice.problems import lecture_5
from robustprice.problems.problem import numbers
from robustprice.study import Weeks

DECK = Deck.of_lecture(5)
WEEKS = tuple(DECK.read("demand is #, #, #, # or #, with equal chance"))
PRICES = {"wholesale": (4, 10, 16), "retail": (12, 15, 18)}


def answers(problem, **given):
    return [part.truth for part in problem(numbers(**given))]


def test_the_broken_promise():
    market = Weeks(customers=1000, noise=0.3)
    ledger = market.ledger(np.repeat([10, 4, 16], 17), seed=0)
    advice = records.advise(ledger, records.Settings(cost=2))
    plan, units = advice.plan, advice.pooled.scale
    earned = market.profit(plan.wholesale, units * plan.stock, 2)
    found = plan.wholesale, units * plan.stock, units * plan.profit, earned
    DECK.says("offers #, stocks #, and promises **#** a week. It earns **#**", found)


def test_replay_and_luck():
    replay = answers(lecture_5.replay, weeks=WEEKS, offer=10, cost=4, salvage=2)
    DECK.says(r"- 2 \times 60 = #$. … so we stock #. … - 2 \times 70 = #$", replay)
    DECK.says("The chance needed is $2/8 = #$ … fractile** is $1 - #$", (4 - 2) / (10 - 2), 2 / 8)
    # A salvage value of 2 comes off both the offer and the cost.
    long_run = answers(lecture_5.luck, weeks=WEEKS, stock=70, offer=8, cost=2, contracts=2)
    DECK.says(r"So $\kappa = #$. … \sqrt5 = #$. … \times 70 = #$", long_run)
    spread = np.minimum(WEEKS, 70).std(ddof=1)
    sure = 56 - stats.t.isf(0.025, 4) * spread * np.sqrt(1 / 5 + 1 / 13)
    DECK.says(r"\sqrt{#/4} = #$", 4 * spread**2, spread)
    DECK.says("The sure sales are #, and the guarantee is #.", sure, 8 * sure - 140)


def test_the_coming_weeks():
    week = {"estimate": 500, "doubt": 0.15, "ratio": 0.1, "seen": 300}
    rest = {"old_week": 660, "old_level": 600, "luck": 0.04, "horizon": 5, "factor": 1.75}
    found = answers(lecture_5.coming_weeks, **week, **rest)
    DECK.says("0.25/1.25 = #$, … 0.5108} = #$ … 451.4 = #$ … 0.1296) = #$", found)
    spread = -np.log(found[-1]) / 1.75
    DECK.says(r"\log(300/500) = #$", np.log(300 / 500))
    DECK.says(r"0.42 = #$. … -1.75 \times #)", spread**2, spread)
    DECK.says(r"- 2 \times 500 = #$", 10 * (430 - np.hypot(30, 40)) - 2 * 500)


def test_an_untried_price():
    given = PRICES | {"boxes": (800, 500, 200), "shocks": (0.6, 1, 1.4), "offer": 12}
    cheap, dear = (answers(lecture_5.shocks, **given, cost=cost) for cost in (2, 5))
    DECK.says(r"least mean demand is #. … so we stock #. … 2 \times 385 = #$", cheap)
    DECK.says("so the stock is #, and it guarantees #.", dear[1:])


def test_the_board():
    histories = (rp.History(**PRICES, demand=[0.8, middle, 0.2]) for middle in (0.5, 0.45))
    DECK.says("falls from # to … = #$", [rp.worst_demand(each, rp.DI(0), 12) for each in histories])


def test_the_till():
    sold = np.reshape(DECK.read("| North, South | #, # | #, # | #, # | #, # |"), (4, 2))
    rows = ["date,store,wholesale,retail,units,promotion"] + [
        f"2026-03-{day:02},{store},9,15,{units:.0f},{'yes' if day == 9 else 'no'}"
        for day, both in zip((2, 9, 23, 30), sold)
        for store, units in zip(("North", "South"), both)
    ]
    periods, *found = answers(lecture_5.export, cost=3, stock=12, export="\n".join(rows))
    assert periods == len(DECK.read("periods, #, #, # and #,"))
    DECK.says(r"with the mean #. … - 3 \times 12 = #$", found)
    skipped = sold.sum(axis=1)[[0, 2, 3]]
    DECK.says("raise the profit to #.", Economics(3).profit(9, 12, skipped, skipped).mean())


def test_the_export():
    tea = records.read_ledgers(SLIDES.parent / "data/simulated_export.csv")[0]
    plan = records.plan_periods(tea, *DECK.read("export.csv --cost #"), salvage=1.5)
    DECK.says("It is for the mean of the next # weeks.", plan.horizon)
    assert "one season" in " ".join(str(plan).split())

"""The numbers on the slides of lecture 4."""

from pathlib import Path

import numpy as np

import robustprice as rp
from robustprice.decisions.economics import Economics
from robustprice.problems import lecture_4
from robustprice.problems.problem import numbers
from robustprice.study import MARKETS

BOOK = Path(__file__).parents[2] / "book"
TEA, DI = rp.History([4, 10, 16], [12, 15, 18], [0.8, 0.5, 0.2]), rp.DI(0)
STRAIGHT, MENU = MARKETS["Uniform"], np.array([6, 9, 12])


def shown(values, texts):
    """Each value rounds to its word of `texts`, and the deck has that word."""
    deck = (BOOK / "_slides/lecture-4.md").read_text("utf-8").replace("−", "-")
    for value, text in zip(values, texts.split(), strict=True):
        assert text in deck
        assert round(value, len(text.partition(".")[2])) == float(text)


def test_the_best_demand():
    shown([rp.worst_demand(TEA, DI, 14), rp.best_demand(TEA, rp.Q(0), 14)], "0.2 0.4571")
    shown(rp.best_demand(TEA, DI, [6, 9, 12, 14]), "0.8 0.68 0.5 0.425")
    shown([rp.response_range(TEA, DI, offer).low for offer in (9, 14)], "13.41 15.88")


def test_the_certified_share():
    plan = rp.solve(TEA, DI, 2, np.arange(4.5, 16))
    informed = STRAIGHT.oracle(2, plan.menu).profit
    shown([plan.profit, plan.best_possible, informed], "3.75 5.26 4.04")
    shown([100 * plan.certified_share, 100 * plan.profit / informed], "71 93")


def test_the_share_before_and_after_a_trial():
    two = TEA.subset([0, 2])
    for history, row in (two, "1.76 2 2 3.2 5.6 6.5 31"), (TEA, "2.3 3.5 2.75 3.2 4.76 5 70"):
        plan, best = rp.solve(history, DI, 2, MENU), rp.best_demand(history, DI, MENU)
        shown([*plan.profits, *((MENU - 2) * best), 100 * plan.certified_share], row)
    shown(rp.worst_demand(TEA, DI, MENU), "0.575 0.5 0.275")
    shown([rp.solve(two, DI, 2, [10]).profit], "1.6")


def test_the_penalty():
    free = rp.solve(TEA, DI, 2, [14], salvage=1, shortage_penalty=2)
    capped = rp.solve(TEA, DI, 2, [14], salvage=1, shortage_penalty=2, capacity=0.1)
    shown([free.stock, free.profit, capped.profit], "0.23 2.37 0.55")


def test_trials_from_one_record():
    start, menu = TEA.subset([0]), np.arange(2.5, 22)

    def after(offer):
        retail = STRAIGHT.response(offer)
        return rp.solve(start.with_trial(offer, retail, STRAIGHT.demand(retail)), DI, 2, menu)

    opening, best = (
        rp.solve(start, DI, 2, menu),
        max(menu[:-2], key=lambda w: after(w).certified_share),
    )
    shown([100 * opening.certified_share, best, 100 * after(best).certified_share], "15 11.5 62")
    shown([opening.wholesale, after(3.5).wholesale, after(3.5).profit], "3.5 3.5 1.22")


def test_more_stock_for_an_erring_shop():
    model = rp.PE(0, 0.5, 0.5)
    plan = rp.solve(TEA, model, 2, np.arange(2.5, 18, 0.25))
    coming = STRAIGHT.demand(STRAIGHT.response(9.75) + np.linspace(-0.5, 0.5, 101))
    lost = plan.profit - rp.worst_profit(TEA, model, 9.75, 0.54, 2)
    gained = Economics(2).profit(9.75, 0.54, coming, coming).mean() - plan.profit
    shown([plan.wholesale, plan.stock, coming.mean(), lost, gained], "9.75 0.36 0.51 0.35 1.08")


def test_an_exact_shop_has_its_floor_near_its_likely_profit():
    plan = rp.likely_plan(TEA, DI, 2, np.arange(2.5, 18, 0.25), caution=0.1)
    assert 0 <= plan.likely - plan.floor < 0.9 * 0.2  # the figure does not lower its forecast


def test_caution():
    demands = 40, 60, 80, 120, 160
    given = numbers(demands=demands, worst=30, offer=10, cost=3, caution=0.4)
    shown([part.truth for part in lecture_4.caution(given)], "80 440 60 0.25")
    boxes = np.array([30.0, *demands])
    profits = Economics(3).profit(10, boxes[:, None], boxes, boxes)
    shown(profits[1:, 1:].mean(axis=1), "280 380 440 480 440")
    shown(profits[:, 0], "210 180 120 60 -60 -180")

"""The numbers on the slides of lecture 3, and in their notes."""

import numpy as np
from decks import Deck

import robustprice as rp

DECK = Deck.of_lecture(3)
PAID, *SALES = np.array([DECK.read(f"| {i} | # | # | # |") for i in (1, 2, 3)]).T
TEA = rp.History(PAID, *SALES)
ODD = rp.History([4, *DECK.read("had been $(#, 15, 0.5)$"), 16], *SALES)


def test_condition_error():
    demands = [rp.worst_demand(TEA, model, 12) for model in (rp.CE(0, 1), rp.DI(0), rp.Q(0))]
    DECK.says("(17 - 12) = #$. That lies between DI's # and Q's #.", demands)
    most = [rp.demand_band(TEA, model, 17).high for model in (rp.DI(0), rp.CE(0, 1))]
    DECK.says("2.5/7 = #. CE knows only 3/8 = #.", most)
    erring = rp.CE(0, *DECK.read(r"Take $\delta = #$, $\epsilon_0 = #$"))
    DECK.says(r"9.5 \times 0.26 = #$", rp.solve(TEA, erring, 2, [11.5]).profit)
    (last,) = DECK.read("the offer $15 - 0.5 = #$")
    assert rp.worst_demand(TEA, erring, last - 0.01) > rp.worst_demand(TEA, erring, last) == 0
    plan = rp.solve(TEA, erring, 2)
    DECK.says("Offer # and stock #, to guarantee … = #$", plan.wholesale, plan.stock, plan.profit)


def test_the_stress_test():
    doubt = rp.CE(0, 0.5, 0.5)
    daring, careful = rp.solve(TEA, rp.DI(0), 2), rp.solve(TEA, doubt, 2)
    stressed = rp.worst_profit(TEA, doubt, daring.wholesale, daring.stock, 2)
    DECK.says("DI's plan claims #. … may earn only #.", daring.profit, stressed)
    DECK.says("for CE offers #. It claims #,", careful.wholesale, careful.profit)
    DECK.says("9.99 × # -", rp.worst_demand(TEA, doubt, 9.99))


def test_the_odd_record():
    tolerances = DECK.read(r"\delta = 14 - 13 = #$. … 15.75$, and $\eta = #$")
    for model, least in zip((rp.CE, rp.PE), tolerances):
        assert rp.is_consistent(ODD, model(0, least))
        assert not rp.is_consistent(ODD, model(0, least - 0.001))
    critical = [rp.critical_delta(history, 0)[1] for history in (ODD, TEA)]
    DECK.says(r"\delta = 14 - 7 = #$. … critical tolerance is #.", critical)


def test_the_push_that_bites():
    two = rp.History([4, 5], [12, 15], [0.8, 0.5])
    least = rp.demand_band(two, rp.PE(0, 1), [14, 14.5]).low
    DECK.says("demand at 14 is **#**. … least demand is **#**", least)
    DECK.says("chord alone gives # at 14", rp.demand_band(two, rp.Q(0), 14).low)


def test_the_slip():
    eta, eta0 = DECK.read(r"records, with $\eta = #$ and $\eta_0 = #$")
    steady, slipping = rp.PE(0, eta), rp.PE(0, eta, eta0)
    DECK.says("Try $r = #$", rp.response_range(TEA, steady, 9).high)
    DECK.says(r"6.5$, so $1/q \le #$", 1 / rp.worst_demand(TEA, steady, 9))
    worst = rp.worst_demand(TEA, slipping, 9)
    DECK.says(r"\times 5 = #$, so $q_{\min} = #$", 1 / worst, worst)
    DECK.says(r"0.408 - 2 \times 0.5 = #$", rp.worst_profit(TEA, slipping, 9, 0.5, 2))
    (first,) = DECK.read("All from # on.")
    assert rp.worst_demand(TEA, slipping, first - 0.01) > 0
    assert not rp.worst_demand(TEA, slipping, [first, 12, 15]).any()
    paid, slip = DECK.read("last wholesale price # and the slip #:")
    other = rp.History([4, 10, paid], *SALES)
    DECK.says("the trial 15 gives #,", rp.worst_demand(other, rp.PE(0, eta, slip), 9))

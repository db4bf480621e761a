"""Do guarantees hold in the coming weeks? python benchmarks/weeks.py [LEDGER.csv ...]

Simulated ledgers are scored at the plan's own price. Any weekly ledgers named are scored by
rolling origin.
"""

import io
import sys
import tempfile
import time
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np

from robustprice.cli import main
from robustprice.records import plan_periods, read_ledgers
from robustprice.records.periods.likely import plain_stocks
from robustprice.study import KINDS_OF_WEEKS

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from weeks_cases import HORIZON, KINDS, score, simulated_score, summary

SEEDS = range(12_000, 12_400)  # clear of those that the tests use, and that set the constants


def rolling(ledger):
    """From week 52 on, plan at half the median price, and stock each week for its real price.

    Gives the scores of the safest stocks, the likely ones and the plain rule's, for each fold.
    """
    for origin in range(52, len(ledger.rows) - HORIZON + 1, HORIZON):
        past = ledger.subset(np.arange(origin))
        prices, demand = (each[origin:][:HORIZON] for each in (ledger.wholesale, ledger.units))
        cost = np.median(past.wholesale) / 2
        plan = plan_periods(past, cost, menu=prices)
        at = np.searchsorted(plan.menu, prices)
        plain = plain_stocks(plan.periods, prices, plan.settings)
        rules = plan.stocks[at], plan.likely_stocks[at], plain
        yield [score(prices, demand, stocks, plan.profits[at], cost) for stocks in rules]


def beside_the_plain_rule(ledgers):
    """Each ledger's folds. Profit is compared ledger by ledger, and over all of them."""
    earned = [np.array(folds)[:, :, 1] for folds in ledgers]
    totals, every = np.array([each.sum(axis=0) for each in earned]), np.concatenate(earned)
    for i, name in enumerate(["safest", "likely", "plain rule"]):
        by_ledger, pooled = (
            np.mean(totals[:, i] / totals[:, 2]),
            every[:, i].sum() / every[:, 2].sum(),
        )
        lost = np.mean(every[:, i] < 0)
        print(
            f"  {name:12}÷ plain: {by_ledger:.3f} by ledger, {pooled:.3f} pooled; lost {lost:.1%}"
        )


def show(name, scores):
    held, lost, promised, earned = summary(scores)
    print(
        f"{name:24}{len(scores):7}{held:8.1%}{lost:8.1%}{promised:11.2f}{earned:8.2f}", flush=True
    )


def speed(products=250, periods=200):
    lines = ["product,wholesale,retail,units"]
    for product in range(products):
        offers = np.random.default_rng(product).uniform(6, 14, periods // 10).round(2).repeat(10)
        weeks = KINDS_OF_WEEKS["noisy"].ledger(offers, product)
        lines += map(f"P{product},{{}},{{}},{{}}".format, offers, weeks.retail, weeks.units)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ledger.csv")
        path.write_text("\n".join(lines))
        start = time.perf_counter()
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            main([str(path), "--cost", "2"])
        print(f"{products} products of {periods} periods: {time.perf_counter() - start:.1f} s")


def measure(paths):
    speed()
    print(f"{'':24}  plans    held    lost  guarantee  earned  (medians, over hindsight)")
    for path in paths:
        ledgers = [folds for each in read_ledgers(path, gaps="skip") if (folds := [*rolling(each)])]
        show(Path(path).stem, [fold[0] for folds in ledgers for fold in folds])
        beside_the_plain_rule(ledgers)
    every = []
    for kind in KINDS:
        every += [simulated_score(kind, seed) for seed in SEEDS]
        show(kind, every[-len(SEEDS) :])
    show("all simulated", every)


if __name__ == "__main__":
    measure(sys.argv[1:])

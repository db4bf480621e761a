"""Do guarantees hold in the coming weeks? python benchmarks/weeks.py [LEDGER.csv ...]

Simulated ledgers are scored at the plan's own price. Any weekly ledgers named are scored by
rolling origin.
"""

import io
import sys
import tempfile
import time
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from pathlib import Path

import numpy as np

from robustprice.cli import main
from robustprice.records import plan_periods, read_ledgers
from robustprice.study import KINDS_OF_WEEKS

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from weeks_cases import HORIZON, KINDS, score, simulated_score, summary

SEEDS = range(12_000, 12_400)  # clear of those that the tests use, and that set the constants


def rolling(ledger):
    """From week 52 on, plan at half the median price, and stock each week for its real price."""
    for origin in range(52, len(ledger.rows) - HORIZON + 1, HORIZON):
        columns = "rows", "time", "wholesale", "retail", "units"
        past = replace(ledger, **{name: getattr(ledger, name)[:origin] for name in columns})
        prices, demand = (each[origin:][:HORIZON] for each in (ledger.wholesale, ledger.units))
        cost = np.median(past.wholesale) / 2
        plan = plan_periods(past, cost, menu=prices)
        at = np.searchsorted(plan.menu, prices)
        yield score(prices, demand, plan.stocks[at], plan.profits[at], cost)


def show(name, scores):
    held, lost, promised, earned = summary(scores)
    print(
        f"{name:18}{len(scores):7}{held:8.1%}{lost:8.1%}{promised:11.2f}{earned:8.2f}", flush=True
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
    print(f"{'':18}  plans    held    lost  guarantee  earned  (medians, over hindsight)")
    for path in paths:
        show(
            Path(path).stem, [s for each in read_ledgers(path, gaps="skip") for s in rolling(each)]
        )
    every = []
    for kind in KINDS:
        every += [simulated_score(kind, seed) for seed in SEEDS]
        show(kind, every[-len(SEEDS) :])
    show("all simulated", every)


if __name__ == "__main__":
    measure(sys.argv[1:])

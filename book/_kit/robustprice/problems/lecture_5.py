"""Real ledgers: weeks that vary, reading an export, and the coming weeks."""

from datetime import date, timedelta
from random import Random

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from robustprice._arrays import Array
from robustprice.decisions.economics import Economics
from robustprice.evidence.history import History
from robustprice.evidence.models import DI
from robustprice.records import read_ledgers
from robustprice.response.worst_response import worst_demand

from .drawing import inside, one_of, some_of, three_records, whole
from .marking import Part
from .problem import Given, Recipe, numbers

RISK = 0.05
NAIVE = "A good week cannot sell more than the stock, so it does not make up for a poor one."
NOT_BEST = "That is what one stock earns, but another earns more."
FIRST_MONDAY = date(2026, 1, 5)


def student(risk: float, freedom: int) -> float:
    from scipy.special import stdtrit

    return -float(stdtrit(freedom, risk))


def _replay(economics: Economics, offer: float, stocks: ArrayLike, weeks: ArrayLike) -> Array:
    """The mean profit of each stock."""
    demand = np.asarray(weeks, dtype=float)
    return np.asarray(economics.profit(offer, np.reshape(stocks, (-1, 1)), demand, demand).mean(1))


def draw_replay(rng: Random) -> Given | None:
    weeks, cost = some_of(rng, range(20, 200, 10), 8), whole(rng, 4, 8)
    offer, salvage = cost + whole(rng, 2, 8), whole(rng, 1, cost - 1)
    if sum(weeks) % 40:  # a mean in fives
        return None
    return numbers(weeks=weeks, offer=offer, cost=cost, salvage=salvage)


def replay(given: Given) -> tuple[Part, ...]:
    weeks, mean = given.weeks, np.mean(given.weeks)
    profits, no_salvage = (
        _replay(Economics(given.cost, salvage), given.offer, [mean, *weeks], weeks)
        for salvage in (given.salvage, 0)
    )
    best, leftovers = profits[1:].argmax(), "Each box that is left over brings back its salvage."
    return (
        Part(
            "earned",
            profits[0],
            "Each week sells the smaller of its demand and the stock. Average the profits.",
            {NAIVE: (given.offer - given.cost) * mean, leftovers: no_salvage[0]},
        ),
        Part(
            "stock",
            weeks[best],
            "One more box pays while the share of weeks that sell it is over (c − v)/(w − v).",
            {
                "The mean ignores what a box gains if it sells, and loses if not.": mean,
                leftovers: weeks[no_salvage[1:].argmax()],
            },
        ),
        Part(
            "profit",
            profits[1 + best],
            "Replay the weeks with the best stock, and average the profits.",
            {
                NOT_BEST: np.delete(profits, 1 + best),
                leftovers: no_salvage[1 + best],
                "Not all of the stock sells.": (given.offer - given.cost) * weeks[best],
            },
        ),
    )


def draw_luck(rng: Random) -> Given:
    weeks, cost = some_of(rng, range(60, 160, 5), whole(rng, 6, 9)), whole(rng, 2, 4)
    return numbers(
        weeks=weeks,
        stock=sorted(weeks)[-3],
        offer=cost + whole(rng, 5, 12),
        cost=cost,
        contracts=whole(rng, 3, 5),
    )


def luck(given: Given) -> tuple[Part, ...]:
    weeks, count, risk = np.array(given.weeks), len(given.weeks), RISK / given.contracts
    sales, factor = np.minimum(weeks, given.stock), student(risk, count - 1)

    def bound(sample: Array, ddof: int = 1) -> float:
        return float(sample.mean() - factor * sample.std(ddof=ddof) / np.sqrt(count))

    sure, outlay = bound(sales), given.cost * given.stock
    return (
        Part(
            "factor",
            factor,
            "Use scipy.stats.t.isf, with this contract's share of the risk.",
            {
                "The contracts must share the 5% risk.": student(RISK, count - 1),
                "Only the lower side can hurt, so do not halve the risk.": (
                    student(risk / 2, count - 1)
                ),
                "The mean uses up one degree of freedom.": student(risk, count),
                "The spread is estimated, so use Student's t, not the normal.": -ndtri(risk),
            },
        ),
        Part(
            "sure_sales",
            sure,
            "Take the mean of the sales, less the factor times their standard error.",
            {
                "Bound the sales, not the demand: cut each week off at the stock.": bound(weeks),
                "Divide the squares by n − 1. In NumPy that is ddof=1.": bound(sales, ddof=0),
                "The error of a mean is the standard deviation over √n.": (
                    sales.mean() - factor * sales.std(ddof=1)
                ),
            },
        ),
        Part(
            "guarantee",
            given.offer * sure - outlay,
            "You are paid for the sure sales, and you pay for the whole stock.",
            {
                "The boxes that are left over cost you too.": (given.offer - given.cost) * sure,
                "That trusts the ledger's mean, which may have been lucky.": (
                    given.offer * sales.mean() - outlay
                ),
            },
        ),
    )


def draw_shocks(rng: Random) -> Given | None:
    records, size, cell = three_records(rng), one_of(rng, (200, 400, 1000)), whole(rng, 0, 1)
    if not (offers := inside(records.wholesale[cell], records.levels[cell])):
        return None
    offer, (small, large) = one_of(rng, offers), sorted(some_of(rng, (5, 10, 20, 25, 30, 40), 2))
    sign = one_of(rng, (-1, 1))
    percents = 100 + sign * small, 100 + sign * large, 100 - sign * (small + large)
    return numbers(
        wholesale=records.wholesale,
        retail=records.retail,
        boxes=tuple(round(size * share) for share in records.demand),
        shocks=tuple(percent / 100 for percent in sorted(percents)),
        offer=offer,
        cost=whole(rng, 2, max(2, offer - 2)),
    )


def shocks(given: Given) -> tuple[Part, ...]:
    scale, offer = 2 * given.boxes[0], given.offer  # any market size will do
    history = History(given.wholesale, given.retail, np.divide(given.boxes, scale))
    mean = scale * worst_demand(history, DI(0), offer)
    weeks = mean * np.array(given.shocks)
    profits = _replay(Economics(given.cost), offer, weeks, weeks)
    best = profits.argmax()
    return (
        Part(
            "worst_mean",
            mean,
            "The size of the market cancels, so (4.1) works in boxes.",
            {
                "The shop can settle between two records. Use (4.1).": given.boxes,
                "That is the poorest week. Give the mean.": weeks[0],
            },
        ),
        Part(
            "stock",
            weeks[best],
            "On the worst curve there are three kinds of week. Try each one's demand as the stock.",
            {
                "The worst demand is the best stock only if every week is alike.": mean,
                "Stock a box only if its chance of selling is over c/w.": np.delete(weeks, best),
            },
        ),
        Part(
            "guarantee",
            profits[best],
            "Average the profit of the best stock over the three kinds of week.",
            {NAIVE: (offer - given.cost) * mean, NOT_BEST: np.delete(profits, best)},
        ),
    )


def draw_export(rng: Random) -> Given:
    count, offer = whole(rng, 7, 10), whole(rng, 8, 14)
    odd, cut = some_of(rng, range(1, count - 1), 3), whole(rng, 1, 2)
    promoted, empty, price = odd[:cut], odd[cut:], offer + whole(rng, 4, 8)
    rows = ["date,store,wholesale,retail,units,promotion"]
    for week in (week for week in range(count) if week not in empty):
        day = FIRST_MONDAY + timedelta(weeks=week)
        retail, lift, flag = (price - 3, 3, "yes") if week in promoted else (price, 1, "no")
        for store in "North", "South":
            rows.append(f"{day},{store},{offer},{retail},{lift * whole(rng, 2, 12)},{flag}")
    return numbers(cost=whole(rng, 2, 4), stock=whole(rng, 12, 16), export="\n".join(rows))


def export(given: Given) -> tuple[Part, ...]:
    def read(
        gaps: str = "zero", leave_out: str | None = "promotion", period: str | None = None
    ) -> tuple[int, float, float]:
        file = given.export.encode()
        (ledger,) = read_ledgers(file, gaps=gaps, leave_out=leave_out, period=period)
        assert ledger.units is not None
        profit = _replay(Economics(given.cost), ledger.wholesale[0], given.stock, ledger.units)
        return len(ledger.units), float(ledger.units.mean()), float(profit[0])

    readings = {
        "A week without rows sold nothing, and it counts.": read(gaps="skip"),
        "Leave out the weeks of promotion.": read(leave_out=None),
        "Count the weeks without rows, and leave out the promotions.": read("skip", None),
        "A period is a week of both stores together, not a row.": read("skip", period="row"),
    }
    hints = {
        "periods": "List every Monday from the first date to the last, and strike out promotions.",
        "mean": "Add up both stores for each week that counts, and average over those weeks.",
        "profit": "Each week that counts pays for the whole stock, and sells no more than that.",
    }
    return tuple(
        Part(name, truth, hint, {words: wrong[i] for words, wrong in readings.items()})
        for i, ((name, hint), truth) in enumerate(zip(hints.items(), read()))
    )


def draw_coming_weeks(rng: Random) -> Given:
    estimate, old_level = 100 * whole(rng, 3, 6), 100 * whole(rng, 7, 9)
    return numbers(
        estimate=estimate,
        doubt=whole(rng, 3, 8) / 20,
        ratio=one_of(rng, (0.05, 0.1, 0.15)),
        seen=estimate * one_of(rng, (5, 6, 7, 14, 15)) // 10,
        old_week=old_level + 50 * one_of(rng, (-3, -2, -1, 1, 2, 3)),
        old_level=old_level,
        luck=one_of(rng, (0.04, 0.09, 0.16)),
        horizon=one_of(rng, (3, 4, 6, 8, 13)),
        factor=one_of(rng, (1.7, 1.8, 2)),
    )


def coming_weeks(given: Given) -> tuple[Part, ...]:
    # The estimate and the week are each weighted by 1 over their variance.
    weights, both = [1 / (given.doubt + given.ratio), 1], [given.estimate, given.seen]
    doubt, today = 1 / sum(weights), np.exp(np.average(np.log(both), weights=weights))
    steps = np.sum((np.arange(1, given.horizon + 1) / given.horizon) ** 2)

    def fall(doubt: float, steps: float) -> float:
        return float(np.exp(-given.factor * np.sqrt(given.luck * (doubt + given.ratio * steps))))

    return (
        Part(
            "gain",
            doubt,
            "Let the variance grow by one step. Divide it by that of the forecast's error.",
            {
                "The underlying demand takes a step before you see the week.": (
                    given.doubt / (given.doubt + 1)
                ),
                "That is the share that the old estimate keeps.": 1 - doubt,
            },
        ),
        Part(
            "today",
            today,
            "Move the estimate's logarithm by the gain times the surprise. Turn it into boxes.",
            {
                "The filter works in logarithms, not in boxes.": np.average(both, weights=weights),
                "That is the logarithm. Turn it back into boxes.": np.log(today),
            },
        ),
        Part(
            "rescaled",
            given.old_week * today / given.old_level,
            "The old week keeps its noise: its demand over the underlying demand of its day.",
            {
                "Luck is a percentage, so multiply.": given.old_week + today - given.old_level,
                "Use today's new estimate.": given.old_week * given.estimate / given.old_level,
            },
        ),
        Part(
            "fall",
            fall(doubt, steps),
            "Find the variance of the coming mean by (17.4), with P as it is after this week.",
            {
                "This week has changed the variance P.": fall(given.doubt, steps),
                "Today's estimate is uncertain too.": fall(0, steps),
                "A late step moves only the last weeks, so it counts for less.": (
                    fall(doubt, given.horizon)
                ),
                "That is the share that is lost. Give what is left.": 1 - fall(doubt, steps),
            },
        ),
    )


RECIPES = (
    Recipe("Replay the weeks", draw_replay, replay),
    Recipe("Pay for luck", draw_luck, luck),
    Recipe("A new price in weeks that vary", draw_shocks, shocks),
    Recipe("A till's export", draw_export, export),
    Recipe("The coming weeks", draw_coming_weeks, coming_weeks),
)

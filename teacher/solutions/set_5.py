"""Real ledgers."""

from datetime import date, timedelta
from math import ceil

from scipy import stats

from .pencil import best_record, records, worst_demand
from .sheet import average, exp, largest, log, named, sqrt, term, total


def mean_sales(sheet, weeks, stock):
    """Each week, cut off at the stock."""
    sales = [min(float(week), float(stock)) for week in weeks]
    return sheet.step(rf"\hat\mu({stock})", average(sales))


def replay(sheet, weeks, offer, cost, salvage):
    w, c, v, n = sheet.let({"w": offer, "c": cost, "v": salvage, "n": len(weeks)})
    sheet.say(r"""A week earns $w - v$ times its sales, less $c - v$ times the stock. Write
        $\hat\mu(z)$ for the mean sales, with each week cut off at the stock $z$. First stock the
        mean demand.""")
    z = sheet.step("z", average(weeks))
    sheet.step(r"\Pi", (w - v) * mean_sales(sheet, weeks, z) - (c - v) * z, "earned")
    sheet.say("One more box pays if it sells in more than $k$ of the weeks.")
    needed = ceil(sheet.step("k", n * (c - v) / (w - v)))
    busiest = sorted(weeks, reverse=True)
    sheet.table({"rank": range(1, len(weeks) + 1), "demand": busiest})
    sheet.say(f"So stock the demand of rank {needed}, and replay the weeks.")
    z = sheet.step("z^*", busiest[needed - 1], "stock")
    sheet.step(r"\Pi^*", (w - v) * mean_sales(sheet, weeks, z) - (c - v) * z, "profit")


def luck(sheet, weeks, stock, offer, cost, contracts):
    w, c, z, n = sheet.let({"w": offer, "c": cost, "z": stock, "n": len(weeks)})
    sheet.say(f"The {contracts} contracts share the risk, by the Bonferroni correction.")
    risk = sheet.step(r"\beta", term(0.05) / contracts)
    sheet.say(f"""The bound is one-sided, with $n - 1 = {n - 1}$ degrees of freedom. So the factor
        is `stats.t.isf(0.05 / {contracts}, df={n - 1})`.""")
    factor = sheet.step(r"\kappa", stats.t.isf(float(risk), df=len(weeks) - 1), "factor")
    sheet.say("Cut each week off at the stock. Find the mean and the spread of those sales.")
    mean, sales = mean_sales(sheet, weeks, z), [min(week, stock) for week in weeks]
    squares = [float((each - mean) ** 2) for each in sales]
    sheet.table({"demand": weeks, "sales": sales, r"$(\text{sales} - \hat\mu)^2$": squares})
    spread = sheet.step(r"\hat\sigma", sqrt(sheet.step("S", total(squares)) / (n - 1)))
    sure = sheet.step(r"\text{sure sales}", mean - factor * spread / sqrt(n), "sure_sales")
    sheet.say("You are paid for the sure sales, and you pay for the whole stock.")
    sheet.step(r"\Pi", w * sure - c * z, "guarantee")


def shocks(sheet, wholesale, retail, boxes, shocks, offer, cost):
    past = records(sheet, wholesale, retail, boxes)
    w, c = sheet.let({"w": offer, "c": cost})
    sheet.say("Equation (4.1) is linear in the demands, so it works in boxes.")
    mean = worst_demand(sheet, past, w, best_record(sheet, past, w), answer="worst_mean")
    sheet.say("The curve with the least mean stays the worst. On it there are three kinds of week.")
    weeks = [sheet.step(f"D_{i}", shock * mean) for i, shock in enumerate(shocks, 1)]
    sheet.say(r"""Profit is piecewise linear in the stock, with a corner at each. Try all three,
        with $\hat\mu(z)$ for the mean sales from the stock $z$.""")
    row = [
        sheet.step(rf"\Pi_{i}", w * mean_sales(sheet, weeks, z) - c * z)
        for i, z in enumerate(weeks, 1)
    ]
    sheet.step(r"\Pi", largest(*row), "guarantee")
    sheet.step("z", weeks[row.index(max(row))], "stock")


def export(sheet, cost, stock, export):
    rows = [line.split(",") for line in export.splitlines()[1:]]
    first, last = (date.fromisoformat(rows[i][0]) for i in (0, -1))
    w, c, z = sheet.let({"w": int(rows[0][2]), "c": cost, "z": stock})
    sheet.say("""Add the two stores for each Monday. A Monday without rows is a week that sold
        nothing, and a promotion is no week at all.""")
    weeks, columns = [], []
    for monday in (first + timedelta(days) for days in range(0, (last - first).days + 1, 7)):
        found = [row for row in rows if row[0] == str(monday)]
        promoted = any(row[5] == "yes" for row in found)
        if not promoted:
            weeks.append(sum(int(row[4]) for row in found))
        units = " + ".join(row[4] for row in found) or "no rows"
        columns.append((f"{monday:%d %b}", units, "promotion" if promoted else weeks[-1]))
    sheet.table(dict(zip(["Monday", "units", "demand"], zip(*columns))))
    sheet.step("n", len(weeks), "periods")
    sheet.step(r"\text{mean}", average(weeks), "mean")
    sheet.say("Each week that counts pays for the whole stock, and sells no more than that.")
    sheet.step(r"\Pi", w * mean_sales(sheet, weeks, z) - c * z, "profit")
    sheet.say('In `read_ledgers`, that reading is `gaps="zero"` with `leave_out="promotion"`.')


def coming_weeks(sheet, estimate, doubt, ratio, seen, old_week, old_level, luck, horizon, factor):
    doubt, ratio, luck, h, factor, seen = sheet.let(
        {"P": doubt, r"\gamma": ratio, "V": luck, "H": horizon, r"\kappa": factor, "D": seen}
    )
    sheet.say("The variance grows by a step, and the innovation has 1 more for noise. By (17.3),")
    gain = sheet.step("G", (doubt + ratio) / (doubt + ratio + 1), "gain")
    sheet.say("In logarithms, move the estimate by that share of the innovation.")
    before = sheet.step(r"\ell", log(estimate))
    innovation = sheet.step(r"\text{innovation}", log(seen) - before)
    today = sheet.step(r"\text{today}", exp(before + gain * innovation), "today")
    sheet.say("The old week keeps its noise, and takes today's underlying demand.")
    share = named(r"\text{old week}", old_week) / named(r"\text{underlying then}", old_level)
    sheet.step(r"\text{rescaled}", share * today, "rescaled")
    sheet.say("The week has shrunk the variance. The coming weeks add $m$ steps, as in (17.4).")
    doubt = sheet.step(r"P_{\text{new}}", (1 - gain) * (doubt + ratio))
    steps = sheet.step("m", (h + 1) * (2 * h + 1) / (6 * h))
    variance = sheet.step("V_H", (doubt + steps * ratio) * luck)
    sheet.step(r"\text{fall}", exp(-(factor * sqrt(variance))), "fall")


SOLUTIONS = replay, luck, shocks, export, coming_weeks

MARKING = """
Give a mark for each point.

1. The guarantee of problem 2 is for the long-run mean profit. Single weeks are expected to fall
   under it, so three such weeks do not refute it. A promise about three weeks would be lower.
2. The 95% is a share of ledgers, not of weeks: of many ledgers like this one, about 95 in 100
   give a promise that the true mean keeps. This may be one of the other five.
3. A fair test compares the mean of the new weeks with the guarantee, and allows for its standard
   error. With three weeks that error is large. A rolling-origin backtest does this on past weeks.
4. The guarantee assumes that coming weeks are like past ones. Real grounds for alarm are a trend
   or a season, promotions that have stopped, a new rival, or a shop that has changed its price.

A common fault is to read 95% as "19 weeks in 20".
"""

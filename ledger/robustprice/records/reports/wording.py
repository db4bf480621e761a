"""The sentences about a plan. The text, the JSON, the CSV and the form all take them from here."""

from datetime import date, timedelta

import numpy as np

from robustprice._arrays import figure
from robustprice.decisions.policy import LOSS, NOTHING, Plan
from robustprice.decisions.trials import HEURISTIC, Trial

from ..contracts.advice import Advice
from ..contracts.digits import Rounding
from ..periods.check import Check, best_in_hindsight, near
from ..periods.planning import PeriodPlan
from .findings import Outcome, Product

FEW_PERIODS = 20
FLAGS = {
    "input": "the file may have been misread, as the warnings below say",
    "nothing": "no price guarantees a profit",
    "few": "too few periods for more than a cautious guarantee",
    "drift": "the underlying demand has moved, and the plan starts from today's",
    "season": "the price has only ever run in one season, and may sell less in another",
    "rise": "the ledger ends high, and cannot tell growth from a season",
    "odd": "the last period was far from the usual, and was left out",
    "run-down": "the last periods sold far less than was usual",
    "old": "the safest price has not run for over a year",
    "misfit": "the retailer does not price as the model assumes, so only past contracts were used",
    "contradicted": "the ledger's own rows contradict the guarantee",
    "variation": "the guarantee ignores variation between periods",
    "rounding": "rounding of the numbers could cost more than a few percent",
    "cliff": "one tick more on the price loses much of the guarantee",
    "future": "the retailer is allowed past errors but no future one",
}


def periods(count: int, noun: str = "period") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def coming_dates(plan: PeriodPlan) -> tuple[date, date] | None:
    """The first and the last day of the periods that the guarantee is for."""
    first, after = map(plan.periods.calendar.date_of, (plan.coming.start, plan.coming.stop))
    return (first, after - timedelta(1)) if first and after else None


def horizon_text(plan: PeriodPlan) -> str:
    dates = coming_dates(plan)
    when = f" ({dates[0]} to {dates[1]})" if dates else ""
    noun = plan.periods.calendar.noun
    return f"the next {periods(plan.horizon, noun) if plan.horizon > 1 else noun}{when}"


def check_text(check: Check, factor: float = 1, latest: bool = False) -> str:
    """``factor`` turns the check's unit into that of the report."""
    prices = " to ".join(dict.fromkeys(f"{p:.4g}" for p in (check.lowest, check.highest)))
    mean, bad, worst = (
        figure(factor * profit) for profit in (check.profit, check.bad_profit, check.worst_profit)
    )
    start = "In" if check.near else "No period was within 5% of this price. In"
    count = periods(check.periods)
    if check.periods == 1:
        count = "one period"
    elif latest:
        count = f"latest {count}"
    days = " to ".join(dict.fromkeys(filter(None, (check.first_day, check.last_day))))
    when = f" ({days})" if days else ""
    text = f"{start} the {count} at wholesale {prices}{when}, the safest plan would have "
    if check.periods == 1:
        return f"{text}earned {mean}, and {'sold out' if check.sold_out else 'had stock left'}."
    text += f"earned {mean} on average, and sold out in {check.sold_out:.0%} of them."
    if check.periods <= 10:
        return f"{text} The worst period earned {worst}."
    return f"{text} A bad period, one in ten, earned {bad} or less; the worst earned {worst}."


def best_case_text(plan: Plan) -> str:
    best, past = plan.best_case, plan.history.wholesale
    scope = f"Among offers above {past.min():g} and up to {past.max():g}, a"
    scope, more = ("A", "") if plan.market_size_known else (scope, " For all, add --market-size.")
    if best.profit == np.inf:
        return best.caveat + ("" if plan.market_size_known else " Add --market-size.")
    at = f"at {best.wholesale:.6g}" if best.wholesale < np.inf else "at a very high price"
    most = figure(plan.scale * best.profit)
    text = f"{scope} supplier who knew the curve could earn at most {most}, "
    text += f"{at}. This plan is sure of {plan.certified_share:.0%} of that. {best.caveat}"
    return text.strip() + more


def plans_text(outcome: Outcome) -> str:
    today = "repeats the last contract"
    if isinstance(outcome, PeriodPlan):
        recent = periods(outcome.periods.recent, outcome.periods.calendar.noun)
        today = f"keeps the price, and stocks a quantile of the last {recent}"
    return (
        f"Today's practice {today}. The likely plan, at caution {outcome.settings.caution:g}, aims "
        "at the best average. A likely profit is a forecast, and no promise."
    )


def promise_text(plan: PeriodPlan) -> str:
    basis = "repeating a past contract, and needs no demand curve"
    if plan.basis == "curve":
        basis = "the demand curve that past contracts and the retailer's choices allow"
    return (
        f"A guarantee has {100 * plan.confidence:g}% confidence, and is for the mean profit of "
        f"{horizon_text(plan)}. The safest plan's rests on {basis}."
    )


def trial_text(trial: Trial | str) -> str:
    if isinstance(trial, str):
        return trial
    return (
        f"offer {trial.wholesale:.8g} with a stock of {figure(trial.stock)}, which guarantees "
        f"{figure(trial.profit)}. {HEURISTIC} Add its result as a row, even if it sold nothing."
    )


def way_out(product: Product) -> list[str]:
    """What to do about rows that fit no curve."""
    lines = []
    if isinstance(product.outcome, Advice) and product.outcome.of_periods:
        lines.append(
            "These rows are periods that vary. Leave out the tolerance options, and the plan "
            "allows for that by itself."
        )
    if not product.options and product.outcome.ledger and product.outcome.ledger.warnings:
        return [*lines, "No tolerance is suggested while the file is in doubt. See the warning."]
    if product.options:
        return [*lines, f"Suggestion, with a margin: {' '.join(product.options)}"]
    return [*lines, "No tolerance gives a plan that these rows bear out. Check those in conflict."]


def period_notes(plan: PeriodPlan) -> list[str]:
    notes, deals = list(plan.ledger.notes), int(np.count_nonzero(plan.deals))
    if deals:
        notes.append(
            f"Deals were set aside: {periods(deals)} with a cut of over 5% that lasted three "
            "weeks or less. To take them for contracts, add --deals keep."
        )
    if len(plan.used) + deals + (plan.ending.kind == "odd") < len(plan.periods):
        notes.append(f"Only the last {periods(len(plan.used))} were used.")
    return notes


def method_text(plan: PeriodPlan) -> str:
    count = len(plan.used.sizes)
    text = f"{periods(len(plan.used))} in {count} contract{'' if count == 1 else 's'}. "
    assert plan.level is not None
    low, high = (plan.level.coming(chance) for chance in (0.05, 0.95))
    text += (
        f"Nine times in ten, the coming underlying demand is {low:.0%} to {high:.0%} of today's."
    )
    if plan.model is None:
        return f"{text} No demand curve was used."
    delta, epsilon0 = round(np.max(plan.model.delta), 9), round(plan.model.epsilon0, 9)
    return (
        f"{text} The curve was tried under {plan.model.name} with α = {plan.model.alpha:g}, "
        f"δ up to {delta:.3g} and ε₀ = {epsilon0:.3g}."
    )


def assumptions(outcome: Outcome) -> list[str]:
    """What must be true for the guarantee to hold."""
    s = outcome.settings
    costs = (
        f"Each unit stocked costs {s.cost:g}, and unsold units are worth {s.salvage or 'nothing'}."
    )
    if s.shortage_penalty:
        costs += f" Each unit short costs {s.shortage_penalty:g}."
    if s.capacity < np.inf:
        costs += f" At most {s.capacity:g} can be stocked."
    if isinstance(outcome, PeriodPlan):
        basis = "The retailer answers this price as it did before."
        if outcome.basis == "curve":
            basis = (
                f"Mean demand lies on one α-regular curve, with α = {s.alpha:g}. The retailer "
                "prices for its own profit, and errs no more than it has."
            )
        return [
            "The underlying demand moves no faster than it has, and no price cut lowers it.",
            basis,
            costs,
        ]

    def choice(delta: float, eta: float) -> str:
        price = f"within {eta:g} of a best price" if eta else "a best price"
        return f"{price} for {f'a cost within {delta:g} of ' if delta else ''}the wholesale price"

    exact = "Recorded demands are exact"
    if s.confidence:
        exact = f"Sales are independent, and their joint {s.confidence * 100:g}% bounds hold"
    if s.demand_error:
        exact += f" up to a relative error of {s.demand_error * 100:g}%"
    past = f"Each past retail price was {choice(s.delta, s.eta)}."
    return [
        f"One demand curve, α-regular with α = {s.alpha:g}, held for every row and still holds.",
        f"{exact}.",
        "Every period sells its mean: the figure ignores variation between periods.",
        "Past wholesale prices are ignored." if s.model.name == "Q" else past,
        f"The next retail price will be {choice(s.epsilon0, s.eta0)}.",
        costs,
    ]


def warnings(outcome: Outcome) -> dict[str, str]:
    """Each warning in full, under its word in ``FLAGS``."""
    doubts = " ".join(outcome.ledger.warnings) if outcome.ledger else ""
    found = {"input": doubts} if doubts else {}
    if isinstance(outcome, PeriodPlan):
        return found | _period_warnings(outcome)
    if outcome.pooled is None:
        return found
    found, scale = found | _plan_warnings(outcome), outcome.pooled.scale
    rounding = [
        _rounding_text(rounding, scale, name)
        for rounding, name in [(outcome.rounding, "this plan"), (outcome.q_rounding, "Q's plan")]
        if rounding
    ]
    return found | {"rounding": " ".join(rounding)} if rounding else found


def _period_warnings(plan: PeriodPlan) -> dict[str, str]:
    found, used, s = {}, plan.used, plan.settings
    if not plan.profit:
        found["nothing"] = "No price guarantees a profit, so the safest plan stocks nothing."
        contracts = [used.subset(used.contract == i) for i in range(len(used.sizes))]
        best = max(contracts, key=lambda each: best_in_hindsight(each, s)[1])
        price, (stock, profit) = best.wholesale.mean(), best_in_hindsight(best, s)
        if profit:
            found["nothing"] += (
                f" The best past contract, at {price:.4g} with a stock of {figure(stock)}, "
                f"averaged {figure(profit)} {plan.unit}. That is a record, not a guarantee."
            )
    if len(used) < FEW_PERIODS or (used.sizes.max() < 6 and len(used) < 2 * FEW_PERIODS):
        found["few"] = (
            f"Too few periods for a tight guarantee: {len(used)} in all, and at most "
            f"{used.sizes.max()} under one contract. It rises with more; aim for 15 in each."
        )
    if plan.level and plan.drift.found and not 0.9 < (then := plan.level.path[0]) < 1 / 0.9:
        found["drift"] = (
            f"There is drift: at like prices, demand {'fell' if then > 1 else 'rose'} over the "
            f"ledger, to {1 / then:.0%} of where it began. The plan starts from where it is today."
        )
    if plan.profit and _one_season(plan):
        found["season"] = (
            "This price has only ever run in one season, within the same half of the year. If "
            "that is the high season, the guarantee is too high for the rest."
        )
    found |= _time_warnings(plan)
    if plan.misfit:
        found["misfit"] = (
            f"The retailer does not price as the model assumes: {plan.misfit}. "
            "So only past contracts were used, and nothing is claimed for other prices."
        )
    return found


def _time_warnings(plan: PeriodPlan) -> dict[str, str]:
    """What the ledger's end leaves in doubt."""
    found, ending, used = {}, plan.ending, plan.used
    noun, year = used.calendar.noun, used.calendar.per_year
    if ending.kind == "odd":
        found["odd"] = (
            f"The last {noun} sold {ending.share:.0%} of what is usual. It may be incomplete, or a "
            "holiday, so it was left out. If it is the start of a change, the plans are wrong."
        )
    if ending.kind == "run-down":
        found["run-down"] = (
            f"The last {periods(ending.periods, noun)} sold far less than was usual, and the very "
            f"last {ending.share:.0%} of it. The plans start from there, and a further fall would "
            "break the guarantee."
        )
    assert plan.level is not None
    lowest = plan.level.path[used.time > used.time[-1] - year].min()
    if np.ptp(plan.periods.time) + 1 < 1.95 * year and plan.drift.found and lowest < 1 / 1.2:
        found["rise"] = (
            f"Demand stands {1 / lowest - 1:.0%} above its low of the last year, and the ledger is "
            "too short to tell growth from a season. If it is a season, the guarantee may fail, "
            "and the other plans stock too much."
        )
    ran = used.time[near(used, plan.wholesale)]
    if plan.profit and len(ran) and used.time[-1] - ran[-1] > year:
        when = (
            used.calendar.date_of(ran[-1]) or f"{periods(int(used.time[-1] - ran[-1]), noun)} ago"
        )
        found["old"] = f"The safest plan's price last ran over a year ago ({when})."
    return found


def likely_warnings(outcome: Outcome) -> list[str]:
    if isinstance(outcome, Advice):
        return list(outcome.likely.warnings) if outcome.likely else []
    if outcome.plans and outcome.plans.likely.floor < 0:
        return ["The likely plan's guarantee is negative: at worst, it loses money."]
    return []


def _one_season(plan: PeriodPlan) -> bool:
    """Whether a ledger of a year or more has half a year in which the plan's price never ran."""
    used, year = plan.used, plan.periods.calendar.per_year
    when = np.sort(used.time[near(used, plan.wholesale)] % year)
    if np.ptp(plan.periods.time) + 1 < int(year) or not len(when) or year < 4:
        return False
    return bool(np.diff(when, append=when[0] + year).max() > year / 2)


def _plan_warnings(advice: Advice) -> dict[str, str]:
    plan, s, found = advice.plan, advice.settings, {}
    if plan is None:
        return {}
    if not plan.profit:
        found["nothing"] = NOTHING
    if plan.profit < 0:
        found["nothing"] = LOSS
    if advice.contradicted:
        found["contradicted"] = (
            "The ledger's own rows contradict this guarantee: at such a price, the plan would "
            "have earned less. Do not rely on it."
        )
    if advice.of_periods:
        found["variation"] = (
            "This figure ignores variation between periods, so it is likely to be too high. "
            "Leave out the tolerance options, or call plan_periods, for one that allows for it."
        )
    if plan.under_cliff:
        loss = 1 - (plan.next_tick_profit or 0) / plan.profit
        found["cliff"] = f"The price sits just under a cliff: one tick more loses {loss:.1%}."
    if s.model.name != "Q" and (s.delta or s.eta) and not (s.epsilon0 or s.eta0):
        found["future"] = (
            "The retailer is allowed past errors but no future one. "
            "If it may err again, add --epsilon0 or --eta0."
        )
    return found


def _rounding_text(rounding: Rounding, scale: float, name: str) -> str:
    steps = f"prices to {rounding.price:g}"
    steps = f"demand to {rounding.demand:g} and {steps}" if rounding.demand else steps
    safe = rounding.safe
    remedy = "Allowing for it, no price guarantees a profit."
    if safe.profit:
        remedy = (
            f"Allowing for it, the safe figure is {figure(scale * safe.profit)}, at wholesale "
            f"{safe.wholesale:.8g} with a stock of {figure(scale * safe.stock)}."
        )
    if rounding.left is None:
        return f"The rounding of {steps} is enough to explain the conflict. {remedy}"
    left = figure(scale * rounding.left)
    return f"After rounding of {steps}, {name} is sure of only {left}. {remedy}"

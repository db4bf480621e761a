"""The sentences about a plan. The text, the JSON, the CSV and the form all take them from here."""

from datetime import date, timedelta

import numpy as np

from robustprice._arrays import figure
from robustprice.decisions.likely import CAUTION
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
    "drift": "the level of demand has moved, and the plan starts from today's",
    "season": "the price has only ever run in one season, and may sell less in another",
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
    text = f"{start} the {count} at wholesale {prices}, this plan would have "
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


def promise_text(plan: PeriodPlan) -> str:
    basis = "repeating a past contract, and needs no demand curve"
    if plan.basis == "curve":
        basis = "the demand curve that past contracts and the retailer's choices allow"
    return (
        f"The guarantee has {100 * plan.confidence:g}% confidence, and is for the mean profit of "
        f"{horizon_text(plan)}. It rests on {basis}."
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
    if plan.settings.caution != CAUTION:
        notes.append("--caution did nothing: only contracts have a likely plan.")
    if len(plan.used) + deals < len(plan.periods):
        notes.append(f"Only the last {periods(len(plan.used))} were used.")
    return notes


def method_text(plan: PeriodPlan) -> str:
    count = len(plan.used.sizes)
    text = f"{periods(len(plan.used))} in {count} contract{'' if count == 1 else 's'}. "
    assert plan.level is not None
    low, high = (plan.level.coming(chance) for chance in (0.05, 0.95))
    text += f"Nine times in ten, the coming level is {low:.0%} to {high:.0%} of today's."
    if plan.model is None:
        return f"{text} No demand curve was used."
    return (
        f"{text} The curve was tried under {plan.model.name} with α = {plan.model.alpha:g}, "
        f"δ up to {np.max(plan.model.delta):.3g} and ε₀ = {plan.model.epsilon0:.3g}."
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
            "The level of demand moves no faster than it has, and a lower price does not lower it.",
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
        found["nothing"] = NOTHING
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
            f"ledger, to {1 / then:.0%} of where it began. The plan starts from today's level."
        )
    if plan.profit and _one_season(plan):
        found["season"] = (
            "This price has only ever run in one season, within the same half of the year. If "
            "that is the high season, the guarantee is too high for the rest."
        )
    if plan.misfit:
        found["misfit"] = (
            f"The retailer does not price as the model assumes: {plan.misfit}. "
            "So only past contracts were used, and nothing is claimed for other prices."
        )
    return found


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

"""How good is the plan, and which price next: the best case, trials, penalties and caution."""

from functools import partial
from random import Random

import numpy as np

from robustprice.decisions.economics import Economics
from robustprice.decisions.policy import solve
from robustprice.evidence.models import DI, Q
from robustprice.response.best_response import best_demand
from robustprice.response.worst_response import response_range, worst_demand

from .drawing import history_of, inside, menu_of, one_of, some_of, three_records, whole
from .marking import Part
from .problem import Given, Recipe, numbers


def draw_best_case(rng: Random) -> Given | None:
    records = three_records(rng)
    offers = inside(records.levels[1], records.wholesale[2])
    return records.given(offer=one_of(rng, offers)) if offers else None


def best_case(given: Given) -> tuple[Part, ...]:
    history, offer = history_of(given), given.offer
    under_di, under_q = (best_demand(history, model, offer) for model in (DI(0), Q(0)))
    at_records = {
        "The shop will not go as low as that record, which earns it too little.": given.demand[1],
        "That is the worst demand. Look for the lowest response.": given.demand[2],
    }
    return (
        Part(
            "best_di",
            under_di,
            "The shop earns at least A(w), and demand is under the tangent of the last record "
            "with a lower wholesale price. Subtract.",
            {"That is Q's answer. DI knows the wholesale prices.": under_q, **at_records},
        ),
        Part(
            "price",
            response_range(history, DI(0), offer).low,
            "In the best case the shop earns exactly A(w), and sells the best demand.",
            {
                "That record earns the shop too little at this offer.": given.retail[1],
                "That is the highest response.": given.retail[2],
            },
        ),
        Part(
            "best_q",
            under_q,
            "Under Q, the loosest tangent after a record is that of its least index.",
            {"That is DI's answer. Q may not use the wholesale prices.": under_di, **at_records},
        ),
    )


def draw_share(rng: Random) -> Given | None:
    records, cost = three_records(rng), whole(rng, 2, 6)
    menu = menu_of(rng, records, inside(max(cost, records.wholesale[0]), records.retail[2]), 4)
    return records.given(cost=cost, menu=menu) if len(menu) == 4 else None


def share(given: Given) -> tuple[Part, ...]:
    history = history_of(given)
    plan = solve(history, DI(0), given.cost, given.menu)
    ceilings = (plan.menu - given.cost) * best_demand(history, DI(0), plan.menu)
    best = plan.best_case
    same_offer = ceilings[plan.menu == plan.wholesale]
    free = "An informed supplier is free to choose another offer than your plan's."
    return (
        Part(
            "informed_offer",
            best.wholesale,
            "For each offer on the menu, multiply the margin by the best demand.",
            {free: plan.wholesale},
        ),
        Part(
            "best_possible",
            best.profit,
            "Take the largest margin times best demand, over the whole menu.",
            {
                free: same_offer,
                "That is one offer's best case, but another's is higher.": np.sort(ceilings)[:-1],
            },
        ),
        Part(
            "share",
            plan.certified_share,
            "Divide the best guarantee on the menu by the best possible profit.",
            {
                free: plan.profit / same_offer,
                "Use the plan's guarantee, not that of the informed supplier's offer.": (
                    plan.profits[ceilings.argmax()] / best.profit
                ),
            },
        ),
    )


def draw_trial(rng: Random) -> Given | None:
    records, cost = three_records(rng), whole(rng, 2, 6)
    wholesale, retail, demand, (level, _) = records
    low, trial, high = wholesale
    stretches = inside(max(cost, low), level), inside(level, trial), inside(trial, high)
    if not all(stretches):
        return None
    return numbers(
        wholesale=wholesale[::2],
        retail=retail[::2],
        demand=demand[::2],
        cost=cost,
        menu=tuple(one_of(rng, stretch) for stretch in stretches),
        trial_offer=trial,
        trial_retail=retail[1],
        trial_demand=demand[1],
    )


def trial(given: Given) -> tuple[Part, ...]:
    history, margin = history_of(given), given.trial_offer - given.cost
    longer = history.with_trial(given.trial_offer, given.trial_retail, given.trial_demand)
    before, after = (solve(each, DI(0), given.cost, given.menu) for each in (history, longer))
    during = solve(history, DI(0), given.cost, [given.trial_offer]).profit
    return (
        Part(
            "during",
            during,
            "Before the trial you have two records. Stock the worst demand that they allow.",
            {"You must stock before you see the trial's demand.": margin * given.trial_demand},
        ),
        Part(
            "gain",
            after.profit - before.profit,
            "Find the best guarantee on the menu with three records, and with two. Subtract.",
            {
                "That is the new guarantee. Take off the old one.": after.profit,
                "Compare with the best offer on the menu, not with the trial.": (
                    after.profit - during
                ),
            },
        ),
        Part(
            "share",
            after.certified_share,
            "With three records, divide the best guarantee by the best possible profit.",
            {
                "That is the share before the trial.": before.certified_share,
                "The new record lowers the best case too.": after.profit / before.best_possible,
            },
        ),
    )


def draw_penalty(rng: Random) -> Given | None:
    records, cost = three_records(rng), whole(rng, 3, 6)
    offers = menu_of(rng, records, inside(max(cost, records.wholesale[0]), records.wholesale[2]), 1)
    if not offers:
        return None
    sure = records.demand[1 + (offers[0] > records.wholesale[1])]
    return records.given(
        cost=cost,
        offer=offers[0],
        salvage=whole(rng, 2, cost - 1),
        penalty=whole(rng, 2, 8),
        capacity=round(sure - 0.05, 2),
    )


def penalty(given: Given) -> tuple[Part, ...]:
    history, offer, room = history_of(given), given.offer, given.capacity
    plan_for = partial(solve, history, DI(0), given.cost, [offer], shortage_penalty=given.penalty)
    plan, margin = plan_for(salvage=given.salvage), offer - given.cost
    low, high = worst_demand(history, DI(0), offer), best_demand(history, DI(0), offer)
    return (
        Part(
            "stock",
            plan.stock,
            "Write the profit at the worst demand and at the best. Make the two equal.",
            {
                "With a penalty, high demand hurts too, so it pays to stock more.": low,
                "That leaves too much over if demand is low.": high,
                "Each box that is left over brings back the salvage value.": plan_for().stock,
            },
        ),
        Part(
            "guarantee",
            plan.profit,
            "At the best stock, the worst demand and the best give the same profit.",
            {
                "That supposes that demand equals the stock.": margin * plan.stock,
                "That is the guarantee without a penalty.": margin * low,
            },
        ),
        Part(
            "capped",
            plan_for(salvage=given.salvage, capacity=room).profit,
            "The whole stock sells. Which demand then hurts the most?",
            {
                "You also pay for the demand that you turn away.": margin * room,
                "Once you are sure to sell out, the most demand is the worst case.": (
                    margin * room - given.penalty * (low - room)
                ),
            },
        ),
    )


def draw_caution(rng: Random) -> Given | None:
    worst, cost, percent = 10 * whole(rng, 3, 8), whole(rng, 3, 7), 10 * whole(rng, 2, 6)
    demands = tuple(sorted(some_of(rng, range(worst + 10, 5 * worst, 10), 5)))
    offer = cost + whole(rng, 3, 12)
    # In whole numbers, so that a box that only just pays, or only just loses, is seen exactly.
    surplus = [(100 - percent) * offer * selling - 500 * cost for selling in range(5, 0, -1)]
    floors = [offer * worst - cost * stock for stock in demands]
    bought, safe = (sum(each > 0 for each in row) for row in (surplus, floors))
    if 0 in surplus + floors or not 2 <= bought <= safe < 5 or offer * (5 - safe) <= 5 * cost:
        return None
    return numbers(demands=demands, worst=worst, offer=offer, cost=cost, caution=percent / 100)


def caution(given: Given) -> tuple[Part, ...]:
    stocks, economics = np.array([given.worst, *given.demands], dtype=float), Economics(given.cost)
    profits = np.asarray(economics.profit(given.offer, stocks[:, None], stocks, stocks))
    floors, means = profits[:, 0], profits[:, 1:].mean(axis=1)
    best = ((1 - given.caution) * means + given.caution * floors).argmax()
    # The caution at which each stock is as good as the next.
    switches = np.diff(means) / np.diff(means - floors)
    last_safe, margin = np.flatnonzero(floors >= 0)[-1], given.offer - given.cost
    return (
        Part(
            "stock",
            stocks[best],
            "A box sells if demand reaches it. Find that chance for each step between demands.",
            {
                "That is the stock without caution. Weigh the sale by 1 − χ.": (
                    stocks[means.argmax()]
                ),
                "That is the safest stock. Some more boxes are worth their risk.": given.worst,
            },
        ),
        Part(
            "mean_profit",
            means[best],
            "Each demand sells no more than the stock. Average the five profits.",
            {
                "Not all of the stock sells.": margin * stocks[best],
                "Caution chooses the stock, but is no part of the mean profit.": (
                    (1 - given.caution) * means[best] + given.caution * floors[best]
                ),
            },
        ),
        Part(
            "floor",
            floors[best],
            "You are paid for the worst demand, and you pay for the whole stock.",
            {
                "The boxes that are left over cost you too.": floors[0],
                "The worst demand is under all five of the likely ones.": profits[best, 1],
            },
        ),
        Part(
            "least_caution",
            switches[last_safe],
            "Find the first stock whose floor is negative. Its last box must fail the rule.",
            {
                "That is 1 − χ.": 1 - switches[last_safe],
                "That stops at a smaller stock than it need.": switches[:last_safe],
            },
        ),
    )


RECIPES = (
    Recipe("The best that could happen", draw_best_case, best_case),
    Recipe("A share that you can certify", draw_share, share),
    Recipe("What a trial buys", draw_trial, trial),
    Recipe("A penalty for empty shelves", draw_penalty, penalty),
    Recipe("How much caution?", draw_caution, caution),
)

"""What to do: the worst response, ties and the policy."""

from random import Random

import numpy as np

from robustprice.decisions.policy import solve
from robustprice.evidence.models import DI, Q
from robustprice.response.ties import tie_cases
from robustprice.response.worst_response import response_range, worst_demand

from .drawing import history_of, inside, menu_of, one_of, three_records, whole
from .marking import Part
from .problem import Given, Recipe, numbers

REVENUE = "That is revenue. Take off the cost of the stock."


def draw_new_offer(rng: Random) -> Given | None:
    records, cell = three_records(rng), whole(rng, 0, 1)
    offers = inside(records.wholesale[cell], records.levels[cell])
    return records.given(offer=one_of(rng, offers)) if offers else None


def new_offer(given: Given) -> tuple[Part, ...]:
    history, offer = history_of(given), given.offer
    under_di, under_q = (worst_demand(history, model, offer) for model in (DI(0), Q(0)))
    stop = int(np.searchsorted(given.wholesale, offer))
    best_record = max((history.retail - offer) * history.demand)
    too_low = {"A(w) is the most that any record earns the shop. Try them all.": given.demand[stop]}
    return (
        Part(
            "worst_di",
            under_di,
            "Find A(w), and the first record whose wholesale price is above the offer.",
            {
                "Subtract what the stopping record earned the shop in its own day.": (
                    best_record / (given.wholesale[stop] - offer)
                ),
                "That is Q's answer. DI knows the wholesale prices.": under_q,
                **too_low,
            },
        ),
        Part(
            "price",
            response_range(history, DI(0), offer).high,
            "In the worst case the shop earns exactly A(w), and sells the worst demand.",
            {
                "The shop stops short of that record, which earns it too little.": (
                    given.retail[stop]
                ),
                "That is the shop's margin. Add the offer.": best_record / under_di,
            },
        ),
        Part(
            "worst_q",
            under_q,
            "Find the chords' levels. The least index stops the shop; the greatest goes in (4.2).",
            {"That is DI's answer. Q may not use the wholesale prices.": under_di, **too_low},
        ),
    )


def draw_price_list(rng: Random) -> Given | None:
    records, cost = three_records(rng), whole(rng, 2, 6)
    menu = menu_of(rng, records, inside(max(cost, records.wholesale[0]), records.retail[2]), 4)
    return records.given(cost=cost, menu=menu) if len(menu) == 4 else None


def price_list(given: Given) -> tuple[Part, ...]:
    plan, q_plan = (solve(history_of(given), m, given.cost, given.menu) for m in (DI(0), Q(0)))
    others = plan.menu != plan.wholesale
    return (
        Part(
            "offer",
            plan.wholesale,
            "For each offer on the menu, multiply the margin by the worst demand.",
            {"That offer sells the most, but on the least margin.": given.menu[0]},
        ),
        Part(
            "guarantee",
            plan.profit,
            "Stock the worst demand at the best offer. Each box then earns w − c.",
            {
                REVENUE: plan.wholesale * plan.stock,
                "That is one offer's guarantee, but another does better.": plan.profits[others],
            },
        ),
        Part(
            "guarantee_q",
            q_plan.profit,
            "Go through the menu again, with the chords' levels in place of the wholesale prices.",
            {
                "That is DI's guarantee. Q may not use the wholesale prices.": plan.profit,
                "Q may choose another offer than DI does.": q_plan.profits[~others],
                REVENUE: q_plan.wholesale * q_plan.stock,
            },
        ),
    )


def draw_old_price(rng: Random) -> Given:
    records = three_records(rng)
    return records.given(cost=whole(rng, 2, 6), offer=records.wholesale[1])


def old_price(given: Given) -> tuple[Part, ...]:
    history, cost, offer = history_of(given), given.cost, given.offer
    _, low, high = tie_cases(history, DI(0), offer)
    plan, ratio = solve(history, DI(0), cost, [offer]), cost / offer
    return (
        Part(
            "least",
            low,
            "The tie keeps the middle record's profit until it meets the last record's tangent.",
            {
                "That is the cheap end of the tie.": high,
                "The last record earns the shop too little to be in the tie.": given.demand[2],
            },
        ),
        Part(
            "stock",
            plan.stock,
            "Stock until the chance of selling one more box falls to c/w.",
            {
                "The shop picks at random in a tie, so more than the least may sell.": low,
                "The last of those boxes is sure not to sell.": high,
                "The price is uniform, so 1/q is uniform, and q is not.": (
                    high - ratio * (high - low)
                ),
                "The last box should sell with chance c/w, not 1 − c/w.": (
                    1 / (ratio / high + (1 - ratio) / low)
                ),
            },
        ),
        Part(
            "guarantee",
            plan.profit,
            "Take w times the expected sales, less c times the stock. The logarithm is natural.",
            {
                "Not all of the stock sells. Use the expected sales.": (offer - cost) * plan.stock,
                "That is for a shop that always takes the dear end.": (offer - cost) * low,
                REVENUE: plan.profit + cost * plan.stock,
            },
        ),
    )


def draw_one_record(rng: Random) -> Given | None:
    cost = whole(rng, 2, 9)
    wholesale, margin = cost + whole(rng, 1, 4), whole(rng, 5, 16)
    if margin <= 2 * (wholesale - cost):  # the best offer would be the old one
        return None
    return numbers(
        wholesale=wholesale,
        retail=wholesale + margin,
        demand=whole(rng, 6, 16) / 20,
        cost=cost,
        offer=wholesale + whole(rng, 1, 4),
    )


def one_record(given: Given) -> tuple[Part, ...]:
    history, offer = history_of(given), given.offer
    at_1 = "That is the answer at α = 1."
    return (
        Part(
            "price",
            response_range(history, DI(0.5), offer).high,
            "The index starts at the old wholesale price, and rises at rate α or more.",
            {
                at_1: given.retail + offer - given.wholesale,
                "The shop passes on up to 1/α times your rise, not α times.": (
                    given.retail + (offer - given.wholesale) / 2
                ),
            },
        ),
        Part(
            "worst",
            worst_demand(history, DI(0.5), offer),
            "The worst curve follows the record's tangent as far as the highest response.",
            {
                at_1: worst_demand(history, DI(1), offer),
                "At α = 1/2 the tangent falls with the square of the bracket.": (
                    given.demand * (given.retail - given.wholesale)
                )
                / (given.retail + offer - 2 * given.wholesale),
            },
        ),
        Part(
            "best_offer",
            solve(history, DI(0.5), given.cost).wholesale,
            "Write the worst demand for any offer w, and differentiate (w − c) times it.",
            {
                "With α above 0, a higher offer than the old one still sells.": given.wholesale,
                "That maximises revenue. Each box costs you c.": given.retail - 2 * given.wholesale,
            },
        ),
    )


RECIPES = (
    Recipe("A new offer", draw_new_offer, new_offer),
    Recipe("A price list", draw_price_list, price_list),
    Recipe("Last year's price", draw_old_price, old_price),
    Recipe("One record and more shape", draw_one_record, one_record),
)

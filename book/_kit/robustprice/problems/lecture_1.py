"""What the records say: the model, the transform and the bands."""

from random import Random

import numpy as np
from scipy import stats

from robustprice.decisions.condition_error import index_range
from robustprice.evidence.bands import demand_band
from robustprice.evidence.history import History
from robustprice.evidence.models import DI, Q
from robustprice.evidence.transform import pareto_tangent, to_x
from robustprice.response.worst_response import response_region
from robustprice.study.markets import Market

from .drawing import history_of, inside, one_of, three_records, whole
from .marking import Part
from .problem import Given, Recipe, numbers

NOT_DEMAND = "That is X. Turn it back into demand, by q = 1/(1 + X)."


def draw_known_curve(rng: Random) -> Given:
    power, cost = whole(rng, 2, 4), whole(rng, 2, 9)
    top = cost + (power + 1) * whole(rng, 4, 12)
    return numbers(top=top, power=power, cost=cost, offer=top - (power + 1) * whole(rng, 2, 4))


def known_curve(given: Given) -> tuple[Part, ...]:
    top, cost, offer = given.top, given.cost, given.offer
    market = Market(stats.beta(1, given.power, 0, top))
    offers = np.arange(top)  # the draw makes the best offer a whole number
    responses = np.asarray(market.response(offers))
    profits = (offers - cost) * market.demand(responses)
    best = profits.argmax()
    return (
        Part(
            "response",
            responses[offer],
            "Write the pricing index s − F(s)/f(s), and set it equal to the offer.",
            {
                "The halfway rule holds for a straight demand curve only.": (top + offer) / 2,
                "The shop pays your offer for a box, not your cost.": responses[cost],
            },
        ),
        Part(
            "best_offer",
            best,
            "Put the response into the demand, and maximise (w − c) times that.",
            {
                "The halfway rule holds for a straight demand curve only.": (top + cost) / 2,
                "That maximises revenue. Each box costs you c.": responses[0],
            },
        ),
        Part(
            "profit",
            profits[best],
            "Multiply your margin by the demand at the shop's response to the best offer.",
            {
                "Customers pay the shop's price, not yours.": (best - cost) * market.demand(best),
                "That is revenue. Take off the cost.": best * market.demand(responses[best]),
            },
        ),
    )


def draw_untried_price(rng: Random) -> Given | None:
    records = three_records(rng)
    price, level = one_of(rng, inside(*records.retail[:2])), records.levels[1]
    extended_chord_binds = (records.retail[1] - level) * records.demand[1] < (
        (price - level) * records.demand[0]
    )
    return records.given(price=price) if extended_chord_binds else None


def untried_price(given: Given) -> tuple[Part, ...]:
    history, price = history_of(given), given.price
    least, most_q = demand_band(history, Q(0), price)
    most_di = demand_band(history, DI(0), price).high
    return (
        Part(
            "least",
            least,
            "A convex X stays under the chord between the two neighbouring records.",
            {
                "Chords are straight in X, not in demand.": np.interp(
                    price, given.retail, given.demand
                ),
                NOT_DEMAND: to_x(least, 0),
                "Demand cannot fall so fast, since X is convex.": given.demand[1],
            },
        ),
        Part(
            "most_q",
            most_q,
            "Extend the chord of the next cell backwards, in X.",
            {
                "That is a limit, but the next cell's chord gives a tighter one.": given.demand[0],
                "Q does not use the wholesale prices, so it has no tangents.": most_di,
                NOT_DEMAND: to_x(most_q, 0),
            },
        ),
        Part(
            "most_di",
            most_di,
            "At α = 0 a record's tangent is a curve of equal profit for the shop.",
            {
                "Demand lies under both tangents. Take the tighter.": max(
                    _tangents(history, price)[:2]
                ),
                "That is Q's answer. DI has the tangents too.": most_q,
                NOT_DEMAND: to_x(most_di, 0),
            },
        ),
    )


def draw_lost_sale(rng: Random) -> Given:
    wholesale, retail, (first, _, last), _ = three_records(rng)
    return numbers(wholesale=wholesale, retail=retail, demand=(first, None, last))


def lost_sale(given: Given) -> tuple[Part, ...]:
    outer = History(given.wholesale[::2], given.retail[::2], given.demand[::2])
    offer, price = given.wholesale[1], given.retail[1]
    least, most = response_region(outer, DI(0), offer, price)
    return (
        Part(
            "least",
            least,
            "At the middle wholesale price, the shop preferred its price to both of the others.",
            {
                "That is the chord. The middle price must also have been a best one.": (
                    demand_band(outer, Q(0), price).low
                ),
                "The middle price beat both of the others, and you have used only one.": min(
                    (outer.retail - offer) * outer.demand / (price - offer)
                ),
                "That is the most. High X is low demand.": most,
            },
        ),
        Part(
            "most",
            most,
            "Under each of the other two contracts, the shop passed over the middle price.",
            {
                "That uses the sales alone. Use the wholesale prices too.": given.demand[0],
                "Demand lies under both tangents. Take the tighter.": max(_tangents(outer, price)),
                "That is the least. High X is low demand.": least,
            },
        ),
    )


def draw_sales_alone(rng: Random) -> Given:
    first = whole(rng, 15, 40)
    demand = one_of(rng, (0.81, 0.64, 0.49)), one_of(rng, (0.36, 0.25, 0.16, 0.04))
    return numbers(retail=(first, first + whole(rng, 2, 8)), demand=demand)


def sales_alone(given: Given) -> tuple[Part, ...]:
    history = History([0, 0], given.retail, given.demand)  # Q reads no wholesale price
    run = given.retail[1] - given.retail[0]
    slope, slope_at_0 = (np.diff(to_x(history.demand, alpha))[0] / run for alpha in (0.5, 0))
    (_, after), (before, _) = index_range(history, 0.5)
    at_0 = {"That is the answer at α = 0.": index_range(history, 0).high[0]}
    hint = "Set the record's tangent slope, from (2.2), equal to the chord's, and solve for w."
    return (
        Part(
            "slope",
            slope,
            "Transform both demands with ρ = 1/2. Divide the rise in X by the rise in price.",
            {"The transform divides by ρ.": slope / 2, "That is the slope at α = 0.": slope_at_0},
        ),
        Part("most_before", before, hint, {"That belongs to the second record.": after, **at_0}),
        Part(
            "least_after",
            after,
            hint,
            {"Along a straight X the level is constant, but the index rises.": before, **at_0},
        ),
    )


def _tangents(history: History, price: float) -> list[float]:
    records = zip(history.retail, history.demand, history.wholesale)
    return [float(pareto_tangent(price, *record, alpha=0)) for record in records]


RECIPES = (
    Recipe("A curve that bends", draw_known_curve, known_curve),
    Recipe("An untried price", draw_untried_price, untried_price),
    Recipe("A lost sale", draw_lost_sale, lost_sale),
    Recipe("What the sales alone reveal", draw_sales_alone, sales_alone),
)

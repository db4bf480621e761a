"""When people err: condition error, price error, and a market that is not regular."""

from random import Random

import numpy as np

from robustprice.decisions.condition_error import critical_delta, index_range
from robustprice.decisions.policy import worst_profit
from robustprice.evidence.bands import demand_band
from robustprice.evidence.history import History
from robustprice.evidence.models import CE, PE, Q
from robustprice.evidence.transform import pareto_tangent
from robustprice.response.ties import tied_sales
from robustprice.response.worst_response import response_range, worst_demand

from .drawing import history_of, inside, one_of, three_records, whole
from .marking import Part
from .problem import Given, Recipe, numbers


def draw_misjudged_cost(rng: Random) -> Given | None:
    records = three_records(rng)
    (_, middle, last), level = records.wholesale, records.levels[1]
    delta, epsilon0 = one_of(rng, (0.5, 1, 1.5)), one_of(rng, (0.5, 1))
    offers = inside(middle, level - epsilon0)
    if not offers or not level + delta < last < records.retail[2] - delta:
        return None
    cost, offer = whole(rng, 2, 6), one_of(rng, offers)
    return records.given(delta=delta, epsilon0=epsilon0, cost=cost, offer=offer)


def misjudged_cost(given: Given) -> tuple[Part, ...]:
    history, delta, slip, offer = history_of(given), given.delta, given.epsilon0, given.offer
    model, last = CE(0, delta, slip), given.wholesale[2]
    worst, unshifted, lowered = worst_demand(history, model, offer - slip * np.arange(3))
    offers = np.arange(0, given.retail[2], 0.25)  # every drop is at one of these
    return (
        Part(
            "worst",
            worst,
            "Use (4.2) at the target. A record's index lies within δ of its wholesale price.",
            {
                "The next response errs too. Use the target, not the offer.": unshifted,
                "The harmful error makes the shop think your tea dearer.": lowered,
                "The past choices erred too, by up to δ.": (
                    worst_demand(history, CE(0, 0, slip), offer)
                ),
            },
        ),
        Part(
            "guarantee",
            worst_profit(history, model, offer, worst, given.cost),
            "Stock the worst demand. Each box then earns your margin.",
            {
                "You are paid the offer, not the target.": (offer + slip - given.cost) * worst,
                "That is revenue. Take off the cost of the stock.": offer * worst,
            },
        ),
        Part(
            "drop",
            offers[np.argmax(worst_demand(history, model, offers) == 0)],
            "Nothing stops the shop once the target reaches the last record's least index.",
            {
                "That is the drop under DI. Both errors move it.": last,
                "Both errors move the drop, and you have used only one.": [
                    last - delta,
                    last - slip,
                ],
                "Only the least index is sure to stop the shop.": last + delta - slip,
            },
        ),
    )


def draw_odd_record(rng: Random) -> Given | None:
    records = three_records(rng)
    first, _, last = records.wholesale
    odd = inside(records.levels[1], min(last, records.retail[1]))
    return records._replace(wholesale=(first, one_of(rng, odd), last)).given() if odd else None


def odd_record(given: Given) -> tuple[Part, ...]:
    history, offer, price = history_of(given), given.wholesale[1], given.retail[1]
    least, critical = offer - index_range(history, 0).high[1], critical_delta(history, 0)[1]
    nearest = response_range(history, Q(0), offer).low
    return (
        Part(
            "least_delta",
            least,
            "The sales put the middle record's index between the levels of its two chords.",
            {"To fit, the tolerance need only reach the nearer end of the range.": critical},
        ),
        Part(
            "critical_delta",
            critical,
            "A wholesale price is no news once its interval covers every index that Q allows.",
            {
                "To say nothing, the tolerance must reach the farther end of the range.": least,
                "Measure from the wholesale price, not across the range.": critical - least,
            },
        ),
        Part(
            "least_eta",
            nearest - price,
            "A best price must earn the shop as much as the last record would. Find the lowest "
            "price at which the top of Q's band allows that.",
            {
                "At α = 0 an error in cost does not convert to an error in price.": least,
                "A best price can lie between the records, where demand may bulge.": (
                    given.retail[2] - price
                ),
                "That is the best price. Give its distance from the recorded one.": nearest,
            },
        ),
    )


def draw_ruler(rng: Random) -> Given | None:
    records, eta = three_records(rng), whole(rng, 1, 2)
    retail, cheap = records.retail[:2], records.wholesale[0]
    too_cheap = inside(cheap, records.levels[0])  # so that the push's bound is under the chord
    if not too_cheap or retail[1] - retail[0] <= 2 * eta:
        return None
    return numbers(
        wholesale=(cheap, one_of(rng, too_cheap)),
        retail=retail,
        demand=records.demand[:2],
        eta=eta,
        price=retail[1] - eta / 2,
    )


def ruler(given: Given) -> tuple[Part, ...]:
    history, prices = history_of(given), [given.retail[1] - given.eta, given.price]
    least, chord = (demand_band(history, m, prices).low for m in (PE(0, given.eta), Q(0)))
    own, other = (
        pareto_tangent(prices, given.retail[0], given.demand[0], wholesale, alpha=0)
        for wholesale in given.wholesale[::-1]
    )
    under_chord = "That is the chord. The push's bound pulls the hull under it."
    return (
        Part(
            "at_cap",
            least[0],
            "Profit is still rising at the push, so it is no less there than at the first record.",
            {
                under_chord: chord[0],
                "Compare profits at the push's own wholesale price.": other[0],
                "That is X. Turn it back into demand.": 1 / least[0] - 1,
            },
        ),
        Part(
            "at_price",
            least[1],
            "Past the push, the hull runs straight in X to the second record.",
            {
                under_chord: chord[1],
                "The bound holds only at the push. Take the hull from there.": own[1],
                "The hull is straight in X, not in demand.": (least[0] + given.demand[1]) / 2,
            },
        ),
    )


def draw_slip(rng: Random) -> Given | None:
    records, eta, eta0 = three_records(rng), one_of(rng, (0.5, 1)), one_of(rng, (0.25, 0.5, 1))
    (_, middle, last), (_, price, top), (_, sold, fewest), (level, _) = records
    if not (offers := inside(level, middle)):
        return None
    offer, trial = one_of(rng, offers), price + eta
    at_trial = sold * (price - offer) / (trial - offer)
    if (trial - last) * at_trial > (top - last) * fewest - 1e-9:  # the last push bends the hull
        return None
    return records.given(eta=eta, eta0=eta0, cost=whole(rng, 2, 6), offer=offer)


def slip(given: Given) -> tuple[Part, ...]:
    history, offer, price, stock = history_of(given), given.offer, given.retail[1], given.demand[1]
    model, exact_next = PE(0, given.eta, given.eta0), PE(0, given.eta)
    trial = response_range(history, exact_next, offer).high
    worst, margin = worst_demand(history, model, offer), offer - given.cost
    chord = demand_band(history, Q(0), [trial + given.eta0, price + given.eta0]).low
    return (
        Part(
            "trial",
            trial,
            "The candidate push may not pass a stop whose wholesale price is above the offer.",
            {
                "The middle record's best price may have been above the recorded one.": price,
                "That includes the next slip. Give the best price itself.": trial + given.eta0,
            },
        ),
        Part(
            "worst",
            worst,
            "Bound demand at the last candidate by (8.2). Then read the hull η₀ further on.",
            {
                "That is demand at the best price. The shop then slips upward by η₀.": (
                    worst_demand(history, exact_next, offer)
                ),
                "That is the chord. The candidate push's bound pulls the hull under it.": chord[0],
                "The best price itself may lie above the middle record.": chord[1],
            },
        ),
        Part(
            "profit",
            worst_profit(history, model, offer, stock, given.cost),
            "You are paid for the worst demand, and you pay for the whole stock.",
            {
                "The boxes that are left over cost you too.": margin * worst,
                "That is what DI promises. Not all of the stock need sell.": margin * stock,
            },
        ),
    )


def draw_hollow(rng: Random) -> Given | None:
    records = three_records(rng)
    (cheap, dear, _), (most, least, _) = records.retail, records.demand
    price, sold = one_of(rng, inside(cheap, dear)), least + whole(rng, 1, 3) / 20
    leap = records.levels[0]
    if (price - leap) * sold > 0.95 * (cheap - leap) * most or most - least < 0.19:
        return None
    return numbers(
        retail=(cheap, price, dear),
        demand=(most, round(sold, 2), least),
        cost=whole(rng, 2, 4),
        stock=one_of(rng, inside(round(20 * least), round(20 * most))) / 20,
    )


def hollow(given: Given) -> tuple[Part, ...]:
    s, q, stock = np.array(given.retail), np.array(given.demand), given.stock
    tops = History([0, 0], s[::2], q[::2])  # the two prices that are ever best
    leap, bill = index_range(tops, 0).high[0], given.cost * stock
    neighbours = np.diff(s * q) / np.diff(q)
    return (
        Part(
            "leap",
            leap,
            "Find the wholesale price at which the two humps earn the shop the same.",
            {"The middle price is never best. Compare the other two.": neighbours},
        ),
        Part(
            "ironed",
            demand_band(tops, Q(0), s[1]).low,
            "On the ironed curve, every price between the humps ties at the leap.",
            {
                "That is the true demand. Ironing fills the hollow.": q[1],
                "The bridge is straight in X, not in demand.": np.interp(s[1], s[::2], q[::2]),
            },
        ),
        Part(
            "profit",
            leap * np.minimum(stock, q[::2]).mean() - bill,
            "Average the sales at the two best prices, and pay for the whole stock.",
            {
                "That is for a whole interval of best prices. This shop has only two.": (
                    leap * tied_sales(stock, q[2], q[0]) - bill
                ),
                "Cut each demand at the stock before you average.": (
                    leap * min(stock, q[::2].mean()) - bill
                ),
                "That is the worse side of the coin. Average the two.": leap * q[2] - bill,
            },
        ),
    )


RECIPES = (
    Recipe("A misjudged cost", draw_misjudged_cost, misjudged_cost),
    Recipe("How wrong was the shop?", draw_odd_record, odd_record),
    # A title is part of the seed, so rewording one would change every student's numbers.
    Recipe("A cap that bites", draw_ruler, ruler),
    Recipe("A slip of the pen", draw_slip, slip),
    Recipe("A hollow between two humps", draw_hollow, hollow),
)

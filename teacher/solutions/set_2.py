"""What to do."""

from .pencil import best_record, index_ranges, offers_of, profits, records, worst_demand
from .sheet import largest, log


def new_offer(sheet, wholesale, retail, demand, offer):
    past = records(sheet, wholesale, retail, demand)
    (w,) = sheet.let({"w": offer})
    sheet.say("**Under DI.** The shop earns at least what its best record would.")
    earns = best_record(sheet, past, w)
    worst = worst_demand(sheet, past, w, earns, answer="worst_di")
    sheet.say("In that case the shop earns exactly $A(w)$, which gives its price.")
    sheet.step("r", w + earns / worst, "price")
    sheet.say("**Under Q.**")
    worst_demand(sheet, past, w, earns, index_ranges(sheet, past), "worst_q")


def price_list(sheet, wholesale, retail, demand, cost, menu):
    past = records(sheet, wholesale, retail, demand)
    (c,) = sheet.let({"c": cost})
    offers = offers_of(sheet, past, menu)
    sheet.say("**Under DI.** No offer is at a jump, so each stocks its worst demand.")
    row = profits(sheet, menu, c, [worst_demand(sheet, past, *each) for each in offers])
    sheet.step(r"\Pi", largest(*row), "guarantee")
    sheet.step("w^*", menu[row.index(max(row))], "offer")
    sheet.say("**Under Q.**")
    ranges = index_ranges(sheet, past)
    row = profits(sheet, menu, c, [worst_demand(sheet, past, *each, ranges) for each in offers])
    sheet.step(r"\Pi_{\text{Q}}", largest(*row), "guarantee_q")


def old_price(sheet, wholesale, retail, demand, cost, offer):
    past = records(sheet, wholesale, retail, demand)
    w, c = sheet.let({"w": offer, "c": cost})
    sheet.say("The longest tie runs from the middle record to the last record's tangent.")
    most = past.q[1]
    least = worst_demand(sheet, past, w, best_record(sheet, past, w), answer="least")
    sheet.say(r"""Along the tie $1/q$ is uniform, over a range of length $\Delta$. By (6.3), the
        last box sells with the chance $c/w$ when $1/z$ lies that share of the way along it.""")
    length = sheet.step(r"\Delta", 1 / least - 1 / most)
    z = sheet.step("z", 1 / (1 / most + c / w * length), "stock")
    sheet.say("""A single best price would sell the whole stock, so the tie is the worse case. Its
        expected sales are (6.2).""")
    sales = sheet.step("h", 1 / length * (log(z / least) + 1 - z / most))
    sheet.step(r"\Pi", w * sales - c * z, "guarantee")


def one_record(sheet, wholesale, retail, demand, cost, offer):
    (old,), (s,), (q,) = records(sheet, [wholesale], [retail], [demand])
    w, c = sheet.let({"w": offer, "c": cost})
    sheet.say(r"""No later record stops the shop. But its index rises at the rate $\alpha = 1/2$ or
        more, so by (5.2) it adds at most twice your rise.""")
    sheet.step("r", s + 2 * (w - old), "price")
    sheet.say("The worst curve is the record's tangent. Write $m$ for the shop's old margin.")
    m = sheet.step("m", s - old)
    sheet.step(r"q_{\min}", q * (m / (m + w - old)) ** 2, "worst")
    sheet.say(r"The derivative of $(w - c)\,q_{\min}(w)$ vanishes where $m + w - w_1 = 2(w - c)$.")
    best = sheet.step("w^*", m - old + 2 * c, "best_offer")
    sheet.say(
        f"Since {best} is above the old offer {old}, the formula for worst demand holds there."
    )


SOLUTIONS = new_offer, price_list, old_price, one_record

MARKING = """
Give a mark for each point.

1. The claim is right as far as it goes: a plan that stocks the worst demand sells out on every
   curve that fits, and earns its guarantee and no more.
2. An extra box gains w − c if it sells, and loses c if not. On the worst curve it does not sell,
   so the guarantee falls by c for each extra box.
3. It pays on average if its chance of selling is over c/w. The records give no such chance, so
   that takes a belief about the curves, which the manager should state.
4. In problem 3 the model does supply a chance, since a tied shop is assumed to pick uniformly.
   That is why the best stock there is above the least demand.

Either recommendation can earn full marks. A common fault is to call the guarantee a forecast.
"""

"""When people err."""

from .pencil import best_record, level, numbered, records
from .sheet import largest, smallest


def misjudged_cost(sheet, wholesale, retail, demand, delta, epsilon0, cost, offer):
    past = records(sheet, wholesale, retail, demand)
    w, c, d, slip = sheet.let({"w": offer, "c": cost, r"\delta": delta, r"\epsilon_0": epsilon0})
    sheet.say("At worst the shop thinks your tea dearer than it is, and answers the target $t$.")
    target = sheet.step("t", w + slip)
    sheet.say(r"""The last record's index is within $\delta$ of its wholesale price. It also lies
        between the last chord's level and the record's retail price.""")
    least = sheet.step(r"\phi_3^{\min}", largest(past.w[2] - d, level(sheet, past, 1)))
    most = sheet.step(r"\phi_3^{\max}", smallest(past.w[2] + d, past.s[2]))
    sheet.say(f"""The target {target} is above $w_2$ and under {least}, so it is the last record
        that stops the shop. Use (4.2) at the target.""")
    earns = best_record(sheet, past, target)
    worst = (earns - (past.s[2] - most) * past.q[2]) / (most - target)
    worst = sheet.step(r"q_{\min}", worst, "worst")
    sheet.say("Stock that much. You are paid the offer, not the target.")
    sheet.step(r"\Pi", (w - c) * worst, "guarantee")
    sheet.say("Nothing stops the shop once the target reaches the last record's least index.")
    sheet.step(r"w_{\text{drop}}", least - slip, "drop")


def odd_record(sheet, wholesale, retail, demand):
    w, s, q = past = records(sheet, wholesale, retail, demand)
    sheet.say("The sales put the middle index between the levels of the two chords.")
    low, high = level(sheet, past, 0), level(sheet, past, 1)
    sheet.say(f"""But $w_2 = {w[1]}$ is above both. A tolerance fits once it reaches the nearer
        level, and says nothing once it reaches the farther.""")
    sheet.step(r"\delta_{\text{least}}", w[1] - high, "least_delta")
    sheet.step(r"\delta_{\text{critical}}", w[1] - low, "critical_delta")
    sheet.say("For price error, a best price must earn the shop as much as the last record would.")
    earns = sheet.step("A", (s[2] - w[1]) * q[2])
    sheet.say(r"""So $(s - w_2)\,q \ge A$. The top of the band is the first chord, extended, on
        which $(s - \psi_1)\,q = (s_2 - \psi_1)\,q_2$. Subtract to find where the two cross. That
        is the nearest price $r$ that can be best.""")
    crossing = sheet.step("q", ((s[1] - low) * q[1] - earns) / (w[1] - low))
    nearest = sheet.step("r", w[1] + earns / crossing)
    sheet.step(r"\eta", nearest - s[1], "least_eta")


def ruler(sheet, wholesale, retail, demand, eta, price):
    w, s, q = records(sheet, wholesale, retail, demand)
    eta, price = sheet.let({r"\eta": eta, "s": price})
    sheet.say(f"""Each record has a push $\\eta$ below its price, and a stop $\\eta$ above. So the
        pushes are at {s[0] - eta} and {s[1] - eta}, and the stops at {s[0] + eta} and {s[1] + eta}.
        At $w_2$, profit is still rising at the second push, $p$. So it is at least what the first
        record would earn, which is (8.2).""")
    push = sheet.step("p", s[1] - eta)
    at_push = sheet.step("q_p", (s[0] - w[1]) * q[0] / (push - w[1]), "at_cap")
    sheet.say("""In $X$ that bound is under the chord, and the hull goes through it. The first stop
        gives a bound over the chord, which does not matter. From the push to the second record
        $1/q$ is straight, and $s$ lies the share $a$ of the way.""")
    along = sheet.step("a", (price - push) / (s[1] - push))
    sheet.step("q", 1 / ((1 - along) / at_push + along / q[1]), "at_price")


def slip(sheet, wholesale, retail, demand, eta, eta0, cost, offer):
    _, s, q = records(sheet, wholesale, retail, demand)
    w, c, eta, eta0 = sheet.let({"w": offer, "c": cost, r"\eta": eta, r"\eta_0": eta0})
    sheet.say(
        f"The offer is under $w_2 = {wholesale[1]}$, so no candidate can pass that record's stop."
    )
    trial = sheet.step("r", s[1] + eta, "trial")
    sheet.say("By (8.2), the middle record bounds demand there.")
    at_trial = sheet.step("q_r", (s[1] - w) * q[1] / (trial - w))
    sheet.say(r"""From there $1/q$ runs straight to the last record, and the shop slips the share
        $a$ of the way. As the candidate rises, that edge starts higher and gets steeper, so the
        last one is the worst.""")
    along = sheet.step("a", eta0 / (s[2] - trial))
    worst = sheet.step(r"q_{\min}", 1 / ((1 - along) / at_trial + along / q[2]), "worst")
    sheet.say("The colleague pays for the stock $q_2$, and sells only the worst demand.")
    sheet.step(r"\Pi", w * worst - c * q[1], "profit")


def hollow(sheet, retail, demand, cost, stock):
    sheet.table({"step $i$": (1, 2, 3), "$s_i$": retail, "$q_i$": demand})
    s, q = numbered("s", retail), numbered("q", demand)
    c, z = sheet.let({"c": cost, "z": stock})
    sheet.say("""A best price is at the edge of a step. Find the wholesale price at which the first
        and the last earn the shop the same.""")
    w = sheet.step("w", (s[0] * q[0] - s[2] * q[2]) / (q[0] - q[2]), "leap")
    top = sheet.step("P", (s[0] - w) * q[0])
    sheet.step("P_2", (s[1] - w) * q[1])
    sheet.say("""The middle price earns less, so it lies in a hollow, and the shop leaps over it.
        The ironed curve bridges the hollow with the curve of equal profit $P$.""")
    sheet.step(r"q_{\text{ironed}}", top / (s[1] - w), "ironed")
    sheet.say("The low price sells the whole stock, and the high price only $q_3$.")
    sheet.step(r"\Pi", w * (z + q[2]) / 2 - c * z, "profit")


SOLUTIONS = misjudged_cost, odd_record, ruler, slip, hollow

MARKING = """
Give a mark for each point.

1. The forgotten rebate is a condition error: the shop prices well for the wrong cost. δ should be
   at least the rebate, in the units of the wholesale price.
2. Rounding up to a price that ends in 9 is a price error, and η should be at least the largest
   rounding. Both can be allowed at once, with `rp.Model`; at α = 0 neither converts to the other.
3. The least tolerance that fits is only a lower bound on the true error. At that value hardly a
   curve is left to guard against, so the plan is overconfident.
4. The shop will do the same next time, so ε₀ and η₀ should be set as well.

Give credit for noting that both errors are upward, so that the two-sided tolerances are cautious.
"""

"""The pencil recipes at α = 0, which several solutions share."""

from math import inf
from typing import NamedTuple

from .sheet import largest, named


class Records(NamedTuple):
    """Wholesale prices, retail prices and demands. Python counts from 0, and the page from 1."""

    w: list
    s: list
    q: list


def records(sheet, wholesale, retail, demand):
    rows = {"w": wholesale, "s": retail, "q": demand}
    shown = {f"${x}_i$": ["?" if v is None else v for v in row] for x, row in rows.items()}
    sheet.table({"record $i$": range(1, len(retail) + 1), **shown})
    return Records(*(numbered(x, row) for x, row in rows.items()))


def numbered(symbol, values):
    return [v if v is None else named(f"{symbol}_{i}", v) for i, v in enumerate(values, 1)]


def level(sheet, past, i):
    """The wholesale price at which records i and i + 1 earn the shop the same."""
    _, s, q = past
    return sheet.step(rf"\psi_{i + 1}", (s[i] * q[i] - s[i + 1] * q[i + 1]) / (q[i] - q[i + 1]))


def index_ranges(sheet, past):
    """Under Q: the least and the greatest index of each of three records."""
    sheet.say("""Q has no wholesale prices. Each record's index lies between the levels of its
        two chords, and the last record's is at most its retail price.""")
    levels = [level(sheet, past, i) for i in (0, 1)]
    return [-inf, *levels], [*levels, past.s[2]]


def best_record(sheet, past, offer):
    """A(w): the most that a record's retail price would earn the shop."""
    most = largest(*((s - offer) * q for s, q in zip(past.s, past.q)))
    return sheet.step(f"A({offer})", most.written(rf"\max_i\,(s_i - {offer.symbols})\,q_i"))


def worst_demand(sheet, past, offer, earns, ranges=None, answer=None):
    """Equation (4.1), or (4.2) if the indices have ranges. The shop earns at least `earns`."""
    least, greatest = ranges or (past.w, past.w)
    kind, symbol = "least index" if ranges else "wholesale price", rf"q_{{\min}}({offer})"
    for j, (s, q) in enumerate(zip(past.s, past.q)):
        if least[j] > offer:
            rule = f"Its greatest index is {greatest[j]}. By (4.2)" if ranges else "By (4.1)"
            sheet.say(f"""The first {kind} above {offer} is {least[j]}, so record {j + 1} stops
                the shop. {rule},""")
            worst = (earns - (s - greatest[j]) * q) / (greatest[j] - offer)
            return sheet.step(symbol, worst, answer)
    sheet.say(f"No {kind} is above {offer}, so nothing stops the shop.")
    return sheet.step(symbol, 0, answer)


def best_demand(sheet, past, offer, earns, answer=None):
    """Equation (13.1), under DI."""
    w, s, q = past
    i = max(i for i in range(len(s)) if w[i] < offer)
    sheet.say(f"The last wholesale price under {offer} is that of record {i + 1}. By (13.1),")
    best = ((s[i] - w[i]) * q[i] - earns) / (offer - w[i])
    return sheet.step(rf"q_{{\max}}({offer})", best, answer)


def offers_of(sheet, past, menu):
    """Each offer on the menu, with its A(w)."""
    sheet.say("At each offer, the shop earns at least what its best record would.")
    return [(w, best_record(sheet, past, w)) for w in (named("w", each) for each in menu)]


def profits(sheet, menu, cost, demands, side=r"\min"):
    """A table of the margin times the demand. Returns the last row."""
    row = [float((w - cost) * q) for w, q in zip(menu, demands)]
    sums = [f"{w - cost} × {q} = {(w - cost) * q}" for w, q in zip(menu, demands)]
    sheet.table({"offer $w$": menu, rf"$(w - c)\,q_{{{side}}}$": sums})
    return row

"""A chapter's first cell: a reader's records, or what to do if no curve fits them."""

from collections.abc import Callable
from math import ceil, floor, log10

import numpy as np

from robustprice._arrays import boundary
from robustprice.decisions.condition_error import index_range
from robustprice.evidence.bands import band_of
from robustprice.evidence.consistency import (
    InconsistentHistory,
    find_conflict,
    is_consistent,
    largest_alpha,
)
from robustprice.evidence.history import History
from robustprice.evidence.models import DI, Model

ROOM = 1.25  # a suggested tolerance, over the least that fits


def exact_records(
    history: History, *, delta: float = 0, eta: float = 0, demand_error: float = 0
) -> History:
    """The records, if an exact shop could have left them. It prints the largest α that they fit.

    If they fit only with the errors allowed here, or with bounds on demand, it says so, and gives
    exact records close to them, on which a chapter can go on. If they do not fit even then, it
    raises ``InconsistentHistory``, which names values of these arguments that would do.

    >>> _ = exact_records(History([4, 10, 16], [12, 15, 18], [0.8, 0.38, 0.2]))
    These records fit every α up to 0.39.
    """
    own = history.with_demand_error(demand_error) if demand_error else history
    model = Model(0, delta, eta)
    if not is_consistent(own, model):
        raise _conflict(history, delta=delta, eta=eta, demand_error=demand_error)
    exact = History(history.wholesale, history.retail, history.demand, labels=history.labels)
    if not is_consistent(exact, DI(0)):
        exact = _stand_ins(own, model)
    if (
        not is_consistent(history, DI(0))
        or own.demand_bounds
        or delta
        or eta
        or own.ceiling < np.inf
    ):
        records = f"history.with_demand_error({demand_error:g})" if demand_error else "history"
        print(
            "The figures and the solvers by hand need exact records, so this chapter goes on with\n"
            f"these stand-ins, which one of your possible curves explains.\n{exact!r}\n"
            "Its guarantees are theirs, and can be higher than yours. For yours, keep your own\n"
            f"history, and call rp.solve({records}, rp.Model(0, {delta:g}, {eta:g}), cost)."
        )
    print(f"These records fit every α up to {floor(100 * largest_alpha(exact) + 1e-6) / 100:g}.")
    return exact


def _stand_ins(history: History, model: Model) -> History:
    """Put each sale on the lowest curve, and each wholesale price where that curve explains it."""
    curve = band_of(history, model).lowest_curve
    # No shop chooses a price at which the curve is still flat.
    on_curve = history.subset(np.flatnonzero(history.retail >= curve.prices[0]).tolist())
    retail = on_curve.retail
    sales = History(on_curve.wholesale, retail, curve(retail).clip(1e-9, 1 - 1e-9))
    least, most = index_range(sales, 0)
    most = np.minimum(most, retail - 1e-3 * np.abs(retail))  # the shop needs some margin
    wholesale = on_curve.wholesale.clip(least, np.maximum(most, least))
    return History(wholesale, retail, sales.demand, labels=on_curve.labels)


def _conflict(history: History, **allowed: float) -> InconsistentHistory:
    def problem(delta: float, eta: float, demand_error: float) -> tuple[History, Model]:
        widened = history.with_demand_error(demand_error) if demand_error else history
        return widened, Model(0, delta, eta)

    def enough(*names: str) -> str:
        """The least common share of each one's largest sensible value that fits, with room."""
        span = 2 * float(np.ptp([*history.wholesale, *history.retail]))
        largest = {"delta": span, "eta": span, "demand_error": 0.99 / ROOM / 1.1}

        def values(share: float) -> dict[str, float]:
            return {name: max(share * largest[name], allowed[name]) for name in names}

        least = _least(lambda share: is_consistent(*problem(**allowed | values(share))))
        if not least:
            return ""
        found = allowed | {name: _rounded_up(size) for name, size in values(ROOM * least).items()}
        return ", ".join(f"{name}={size:g}" for name, size in found.items() if size)

    found = find_conflict(*problem(**allowed), trials=500)
    assert found is not None
    ways = {
        "if the shop may have misjudged its cost": enough("delta"),
        "if it may have missed its best price": enough("eta"),
        "if the demands were rounded or miscounted": enough("demand_error"),
    }
    if not any(ways.values()):
        ways = {"if both the shop and the demands may be off": enough("delta", "demand_error")}
    lines = [f"No demand curve fits these records. See {found}", "Check them first."]
    lines += [
        f"Or, {reason}, write: history = plots.exact_records(history, {arguments})"
        for reason, arguments in ways.items()
        if arguments
    ]
    return InconsistentHistory("\n".join(lines), found.records)


def _least(fits: Callable[[float], bool]) -> float | None:
    return boundary(fits, 1, 0, steps=25) if fits(1) else None


def _rounded_up(value: float) -> float:
    """To two significant digits."""
    step = 10.0 ** (floor(log10(value)) - 1)
    return ceil(value / step) * step

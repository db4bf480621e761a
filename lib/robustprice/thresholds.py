"""How much retailer error it takes for a wholesale price to stop being evidence."""

from math import inf

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, amount, boundary
from .bands import Band, corridor
from .consistency import is_consistent
from .envelope import FITS
from .frontier import highest_response
from .history import History
from .models import CE, Model, Q
from .policy import checked_menu
from .response import lowest_response
from .ties import JUST_BELOW, case_sales, tie_cases


def index_range(history: History, alpha: float) -> Band:
    r"""The pricing indices :math:`[\underline\phi_i^Q, \overline\phi_i^Q]` that Q allows.

    >>> history = History([7.5, 10, 12.5], [13.75, 15, 16.25], [0.625, 0.5, 0.375])
    >>> index_range(history, alpha=0).low.round(4)
    array([ -inf,  8.75, 11.25])
    """
    known, s = corridor(history, Q(alpha)), history.retail
    x = known.least_x(s)
    low, high = known.least_index(s, x), known.greatest_index(s, x)
    # Three records on a line force their cells straight, and with them the index at each end.
    middles = (known.knots[1:] + known.knots[:-1]) / 2
    least = known.least_x(middles)
    forced = np.array([False, *(known.lowest._at(middles) - least <= FITS * (1 + least)), False])
    cell = np.searchsorted(known.knots, s)
    return Band(np.where(forced[cell + 1], high, low), np.where(forced[cell], low, high))


def critical_delta(history: History, alpha: float) -> Array:
    r""":math:`\delta_i^{\rm crit}`: from this tolerance on, a record adds nothing to Q.

    At the lowest retail price it is usually infinite: Q lets demand be as flat as it likes.

    >>> history = History([7.5, 10, 12.5], [13.75, 15, 16.25], [0.625, 0.5, 0.375])
    >>> critical_delta(history, alpha=0).round(4)
    array([ inf, 1.25, 3.75])
    """
    low, high = index_range(history, alpha)
    return np.asarray(np.maximum(history.wholesale - low, high - history.wholesale))


def critical_eta(history: History, alpha: float) -> Array:
    r""":math:`\eta_i^{\rm crit}`: the farthest that Q lets the best prices be from :math:`s_i`.

    >>> history = History([7.5, 10, 12.5], [13.75, 15, 16.25], [0.625, 0.5, 0.375])
    >>> critical_eta(history, alpha=0).round(3)
    array([2.344, 1.25 ,   inf])
    """
    known, w, s = corridor(history, Q(alpha)), history.wholesale, history.retail
    # The distance is to the nearest tied price, so break ties toward the record.
    nudge = 0 if alpha else JUST_BELOW * known.scale
    lowest, highest = lowest_response(known, w + nudge), highest_response(known, w - nudge)
    return np.asarray(np.maximum(np.maximum(s - lowest, highest - s), 0))


def menu_critical_delta(
    history: History, alpha: float, menu: ArrayLike, epsilon0: float = 0
) -> float:
    r"""The least common :math:`\delta` at which CE sells no more than Q at any menu price.

    Sales are compared to 1e-10. The result is infinite if no tolerance is that large.
    """
    offers = checked_menu(menu)

    def summary(delta: float) -> Array:
        cases = tie_cases(history, CE(alpha, delta, epsilon0), offers)
        return np.array([cases.low, case_sales(cases, cases.point), case_sales(cases, 1)])

    under_q = summary(inf)

    def redundant(delta: float) -> bool:
        fits = is_consistent(history, CE(alpha, delta))
        return fits and bool((summary(delta) <= under_q + 1e-10).all())

    if redundant(0):
        return 0.0
    span = float(np.ptp([*history.retail, *history.wholesale, *offers])) or 1.0
    enough = next((span * 4.0**k for k in range(9) if redundant(span * 4.0**k)), inf)
    return boundary(redundant, enough, 0) if enough < inf else inf


def ce_to_pe(model: Model) -> Model:
    r"""A PE model that allows all that ``model`` does: :math:`\eta = \delta/\alpha`.

    >>> print(ce_to_pe(CE(0.5, delta=0.2, epsilon0=0.1)))
    PE (α = 0.5, η = 0.4, η₀ = 0.2)
    """
    if not model.alpha:
        raise ValueError(
            "At alpha = 0 a small condition error can move the best price any distance. "
            "Assume a positive alpha, or choose eta directly."
        )
    eta = np.add(model.eta, np.divide(model.delta, model.alpha))
    return Model(model.alpha, eta=eta, eta0=model.eta0 + model.epsilon0 / model.alpha)


def pe_to_ce(model: Model, lipschitz: float) -> Model:
    r"""A CE model for a market whose pricing index has slope at most ``lipschitz``.

    It allows every such market that ``model`` does: :math:`\delta = K\eta`.

    >>> from robustprice import PE
    >>> print(pe_to_ce(PE(0, eta=0.25), lipschitz=2))
    CE (α = 0, δ = 0.5)
    """
    if amount("lipschitz", lipschitz) < model.alpha or not lipschitz:
        raise ValueError("The index rises at least at rate alpha. Give a larger, positive slope.")
    delta = np.add(model.delta, np.multiply(model.eta, lipschitz))
    return Model(model.alpha, delta=delta, epsilon0=model.epsilon0 + lipschitz * model.eta0)

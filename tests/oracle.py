"""Slow, independent answers: linear programs and a brute-force retailer.

Nothing here calls the library's solvers.
"""

from functools import cache, partial

import numpy as np
from scipy.optimize import linprog

FAR = 1e8


def x_of(q, alpha):
    with np.errstate(divide="ignore"):
        q = np.asarray(q, float)
        return -np.log(q) if alpha == 1 else (q ** (alpha - 1) - 1) / (1 - alpha)


def q_of(x, alpha):
    return np.exp(-x) if alpha == 1 else (1 + (1 - alpha) * x) ** (-1 / (1 - alpha))


def extreme_x(history, model, at=None, sign=1, pushes=(), stops=()):
    """Maximise sign * X(at) over all curves that fit; None if there is none.

    The unknowns are X at each knot and the slope in each cell. Keeping slopes as unknowns stops
    a push that is close to a knot from slipping through the solver's tolerance.
    """
    rho, size = 1 - model.alpha, len(history)
    pushes, stops = list(pushes), list(stops)
    errors = np.broadcast_to(model.delta, size), np.broadcast_to(model.eta, size)
    for w, s, delta, eta in zip(history.wholesale, history.retail, *errors):
        if np.isfinite(delta + eta):
            pushes.append((s - eta, w + delta))
            stops.append((s + eta, w - delta))
    pushes = [(a, w) for a, w in pushes if a > w]
    if any(b <= w for b, w in stops):
        return None
    at = history.retail[0] if at is None else at
    knots = np.unique([*history.retail, *(k for k, _ in pushes + stops), at])
    n = len(knots)
    unit = np.eye(2 * n + 1)
    x, slope = unit[:n], unit[n:]  # slope[i] is left of knot i
    rows, limits = list(slope[:-1] - slope[1:]), [0.0] * n
    for a, w in pushes:
        i = np.searchsorted(knots, a)
        rows.append((a - w) * slope[i] - rho * x[i])
        limits.append(1)
    for b, w in stops:
        i = np.searchsorted(knots, b)
        rows.append(rho * x[i] - (b - w) * slope[i + 1])
        limits.append(-1)
    bounds = np.array([[0, np.inf]] * (2 * n + 1))
    for s, low, high in zip(history.retail, history.demand_low, history.demand_high):
        i = np.searchsorted(knots, s)
        bounds[i, 0] = max(bounds[i, 0], x_of(high, model.alpha))
        bounds[i, 1] = min(bounds[i, 1], x_of(low, model.alpha))
    if (bounds[:, 0] > bounds[:, 1]).any():
        return None
    links = x[1:] - x[:-1] - np.diff(knots)[:, None] * slope[1:-1]
    problem = {"A_ub": np.array(rows), "b_ub": limits, "bounds": bounds}
    if n > 1:
        problem |= {"A_eq": links, "b_eq": np.zeros(n - 1)}
    options = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    goal = -sign * x[np.searchsorted(knots, at)]
    result = linprog(goal, **problem, options=options)
    if result.status not in (0, 3):  # presolve may take unbounded for infeasible, or give up
        result = linprog(goal, **problem, options=options | {"presolve": False})
    return {0: -sign * (result.fun or 0), 3: np.inf}.get(result.status)


def consistent(history, model):
    return extreme_x(history, model) is not None


def demand_after(history, model, wholesale, response):
    """The least demand if a best price is at or above `response`; None if none can be."""
    push = (response, wholesale + model.epsilon0)
    x = extreme_x(history, model, response + model.eta0, pushes=[push])
    return None if x is None else q_of(x, model.alpha)


def highest_response(history, model, wholesale, steps=32):
    """Step outward to an impossible response, then bisect. FAR stands for no limit."""
    target = wholesale + model.epsilon0

    def feasible(price):
        return extreme_x(history, model, pushes=[(price, target)]) is not None

    yes, no = target, max(target, history.retail.max()) + 1
    while feasible(no):
        if no > FAR:
            return no
        yes, no = no, 4 * no
    for _ in range(steps):
        middle = (yes + no) / 2
        yes, no = (middle, no) if feasible(middle) else (yes, middle)
    return yes


def worst_demand(history, model, wholesale, grid=24, zooms=9):
    """The paper's search: an LP for each trial price, zooming in on every local minimum."""
    target = wholesale + model.epsilon0
    top = highest_response(history, model, wholesale)

    after = cache(partial(demand_after, history, model, wholesale))  # a zoom keeps its two ends

    def demands(prices):
        return np.array([np.inf if q is None else q for q in map(after, prices)])

    near = min(top, 2 * history.retail.max())
    marks = np.concatenate([history.retail, history.retail - model.eta0])
    prices = np.concatenate([np.linspace(target, near, grid), marks, [top - 1e-4, top]])
    prices = np.unique(prices[(prices >= target) & (prices <= top)])
    values = demands(prices)
    best, padded = values.min(), np.r_[np.inf, values, -np.inf]
    for i in np.flatnonzero((values < padded[:-2] - 1e-12) & (values <= padded[2:] + 1e-12)):
        low, high = prices[max(i - 1, 0)], prices[i + 1]
        for _ in range(2 * zooms if best > 0 else 0):
            trial = np.linspace(low, high, 6)
            found = demands(trial)
            k = found.argmin()
            best, low, high = min(best, found[k]), trial[max(k - 1, 0)], trial[min(k + 1, 5)]
    return best


def retailer(curve, wholesale, slack=1e-13):
    """The lowest and highest best price on a curve, by trying prices."""
    corners = curve.prices[curve.prices > wholesale]
    if not len(corners):
        return np.inf, np.inf
    ends = np.r_[wholesale, corners]
    prices = np.unique([np.linspace(a, b, 2001) for a, b in zip(ends, corners)])
    k = ((prices - wholesale) * curve(prices)).argmax()
    close = np.linspace(prices[max(k - 1, 0)], prices[min(k + 1, len(prices) - 1)], 2001)
    prices = np.union1d(prices, close)
    profit = (prices - wholesale) * curve(prices)
    best = prices[profit >= profit.max() * (1 - slack)]
    return best.min(), best.max()

"""What each of the paper's figures draws."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from robustprice.decisions.condition_error import critical_delta
from robustprice.decisions.policy import solve
from robustprice.evidence.consistency import is_consistent
from robustprice.evidence.history import History
from robustprice.evidence.models import DI, Q
from robustprice.study import MARKETS, Market, Study, select
from robustprice.study.design import DEMANDS, PLACEMENTS
from robustprice.study.tables import Table

from . import panels
from .style import COLOURS

__all__ = ["profile"]  # the chapters call it

SHARE = "share of oracle profit"
NO_SCORE = "No score: no curve fits,\nor the oracle earns nothing."


def responses(ax: Axes) -> None:
    history = MARKETS["Uniform"].history([0.875, 0.625, 0.25, 0.125])
    panels.records(ax, history, xlim=(13.2, 18), ylim=(0.2, 0.7))
    panels.responses(ax, history, 11, Q(0.5), DI(0.5))
    ax.set_title("Responses to w = 11 at α = 0.5")


def ties(ax: Axes) -> None:
    history = MARKETS["Uniform"].history([0.875, 0.625, 0.25, 0.125])
    panels.records(ax, history, xlim=(13.2, 18), ylim=(0.2, 0.7))
    panels.bands(ax, history, Q(0), DI(0))
    panels.ties(ax, history, 11, 1.95, Q(0), DI(0))
    ax.set_title("Tied responses to w = 11 at α = 0")


def condition_error(small: Axes, large: Axes) -> None:
    history = MARKETS["Uniform"].history(DEMANDS[3])
    for ax, delta in (small, 0.5), (large, critical_delta(history, 0)[1]):
        panels.index_bands(ax, history, 0, delta)
        ax.set_title(f"δ = {delta:.2f}")


def profiles(
    cases: Mapping[Any, tuple[Market, History]],
    cost: float,
    alpha: float,
    menu: ArrayLike,
    *axes: Axes,
) -> None:
    for ax, (name, (market, history)) in zip(axes, cases.items()):
        profile(ax, market, history, cost, alpha, menu)
        ax.set_title(str(name))


def profile(
    ax: Axes, market: Market, history: History, cost: float, alpha: float, menu: ArrayLike
) -> None:
    """The guarantees of Q and DI at every offer, as shares of the oracle's profit."""
    best = market.oracle(cost, menu)
    models = [model for model in (Q(alpha), DI(alpha)) if is_consistent(history, model)]
    scores = {"Q": "–", "DI": "–"}
    if best.profit and models:
        plans = [solve(history, model, cost, menu) for model in models]
        panels.profit_profile(ax, *plans, scale=1 / best.profit)
        ax.plot(best.wholesale, 1, "*", color=COLOURS["truth"], ms=11, label="oracle")
        scores |= {plan.model.name: f"{plan.profit / best.profit:.2f}" for plan in plans}
        ax.set_ylim(0, 1.1 * max(1, plans[-1].profit / best.profit))
    else:
        _no_score(ax)
    ax.set(title="Scores: Q {Q}, DI {DI}".format(**scores), ylabel=SHARE)
    ax.set_xlabel("wholesale price w")


def placement(study: Study, where: Axes, *axes: Axes) -> None:
    for row, demands in enumerate(PLACEMENTS.values()):
        where.plot(demands, [row] * 3, "o", color=COLOURS["truth"], label="records")
    for demand in select(study.placement, placement="low").oracle_stock:
        where.axvline(demand, color=COLOURS["centre"], lw=1, label="oracle demands")
    where.set(title="Where the records lie", xlabel="demand q", xlim=(0, 1))
    _name_rows(where, list(PLACEMENTS))
    gains(study.placement, *axes, by="placement")


def gains(scores: Table, *axes: Axes, by: str = "records") -> None:
    """For each market and history, a bar from Q's score to DI's."""
    for ax, name in zip(axes, dict.fromkeys(scores.market)):
        rows = select(scores, market=name)
        y = np.arange(len(rows))
        ax.hlines(y, rows.q, rows.di, color=COLOURS["centre"], lw=1)
        ax.plot(rows.q, y, "s", color=COLOURS["Q"], label="Q")
        ax.plot(rows.di, y, "o", color=COLOURS["DI"], label="DI")
        ax.set(title=str(name), xlabel=SHARE, xlim=_limits([scores.q, scores.di], 0.3, 1.03))
        _name_rows(ax, rows[by].tolist())
        if np.isnan(rows.q).all():
            _no_score(ax)


def errors(runs: Table, *axes: Axes) -> None:
    """Mean scores, shaded from the 5th to the 95th percentile. Refusals are left out."""
    error, shown = runs.error[0], []
    lines = [("q", "Q", "s--", "Q"), ("centre", "centre", "^:", "exact-centre")]
    lines.append(("di", error, "o-", f"{error}-aware DI"))
    for ax, name in zip(axes, dict.fromkeys(runs.market)):
        ax.set(title=str(name), xlabel="error radius (% of range)", ylabel=SHARE)
        rows = select(runs, market=name)
        for column, role, marks, label in lines:
            scored, colour = rows[np.isfinite(rows[column])], COLOURS[role]
            radii = np.unique(scored["radius"])
            ratios = [scored[column][scored["radius"] == radius] for radius in radii]
            low, high = ([np.percentile(each, at) for each in ratios] for at in (5, 95))
            ax.fill_between(100 * radii, low, high, color=colour, alpha=0.2, lw=0)
            means = [each.mean() for each in ratios]
            ax.plot(100 * radii, means, marks, color=colour, ms=4, label=label)
            shown += [*low, *high, *means]
        if np.isnan(rows.q).all():
            _no_score(ax)
    for ax in axes:
        ax.set_ylim(_limits(shown, 0.62, 1.01))


def _limits(scores: ArrayLike, low: float, high: float) -> tuple[float, float]:
    """The limits that suit the paper, widened to hold every score."""
    known = np.asarray(scores)[np.isfinite(scores)]
    return (known - 0.01).min(initial=low), (known + 0.01).max(initial=high)


def _name_rows(ax: Axes, names: list[Any]) -> None:
    ax.set_yticks(range(len(names)), list(map(str, names)))
    ax.set_ylim(len(names) - 0.5, -0.5)


def _no_score(ax: Axes) -> None:
    ax.text(0.5, 0.5, NO_SCORE, ha="center", va="center", transform=ax.transAxes)

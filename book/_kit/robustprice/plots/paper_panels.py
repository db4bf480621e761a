"""What each of the paper's figures draws."""

import numpy as np
from matplotlib.axes import Axes

from robustprice.decisions.condition_error import critical_delta
from robustprice.decisions.policy import solve
from robustprice.evidence.models import DI, Q
from robustprice.study import MARKETS, MENU, Study, select
from robustprice.study.design import COST, DEMANDS, PLACEMENTS, RADII

from . import panels
from .style import COLOURS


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


def profiles(*axes: Axes) -> None:
    for ax, (name, market) in zip(axes, MARKETS.items()):
        history, best = market.history(DEMANDS[3]), market.oracle(COST, MENU)
        plans = (solve(history, model, COST, MENU) for model in (Q(0), DI(0)))
        panels.profit_profile(ax, *plans, scale=1 / best.profit)
        ax.plot(best.wholesale, 1, "*", color=COLOURS["truth"], ms=11, label="oracle")
        ax.set(title=name, ylim=(0, 1.1), ylabel="share of oracle profit")


def placement(study: Study, where: Axes, *axes: Axes) -> None:
    for row, demands in enumerate(PLACEMENTS.values()):
        where.plot(demands, [row] * 3, "o", color=COLOURS["truth"], label="records")
    for demand in select(study.placement, placement="low").oracle_stock:
        where.axvline(demand, color=COLOURS["centre"], lw=1, label="oracle demands")
    where.set(title="Where the records lie", xlabel="demand q", xlim=(0, 1))
    for ax, name in zip(axes, MARKETS):
        rows, y = select(study.placement, market=name), np.arange(len(PLACEMENTS))
        ax.hlines(y, rows.q, rows.di, color=COLOURS["centre"], lw=1)
        ax.plot(rows.q, y, "s", color=COLOURS["Q"], label="Q")
        ax.plot(rows.di, y, "o", color=COLOURS["DI"], label="DI")
        ax.set(title=name, xlabel="share of oracle profit", xlim=(0.3, 1.03))
    for ax in where, *axes:
        ax.set_yticks(range(len(PLACEMENTS)), list(PLACEMENTS))
        ax.set_ylim(len(PLACEMENTS) - 0.5, -0.5)


def errors(study: Study, error: str, *axes: Axes) -> None:
    lines = [("q", "Q", "s--", "Q"), ("centre", "centre", "^:", "exact-centre")]
    lines.append(("di", error, "o-", f"{error}-aware DI"))
    percent = np.multiply(RADII, 100)
    for ax, name in zip(axes, MARKETS):
        runs = select(study.errors, error=error, alpha=0, market=name)
        for column, role, marks, label in lines:
            ratios, colour = runs[column].reshape(len(RADII), -1), COLOURS[role]
            low, high = np.percentile(ratios, [5, 95], axis=1)
            ax.fill_between(percent, low, high, color=colour, alpha=0.2, lw=0)
            ax.plot(percent, ratios.mean(axis=1), marks, color=colour, ms=4, label=label)
        ax.set(title=name, xlabel="error radius (% of range)", ylabel="share of oracle profit")
        ax.set_ylim(0.62, 1.01)

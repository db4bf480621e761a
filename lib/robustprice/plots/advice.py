"""The picture of one product's advice: its evidence, and its guarantee or its way out."""

import textwrap
import warnings
from collections.abc import Sequence
from os import PathLike

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from ..consistency import is_consistent
from ..records import Advice
from ..records.report import printable
from . import panels
from .canvas import save

MOST_PRODUCTS = 30


def advice(evidence: Axes, outcome: Axes, result: Advice) -> None:
    """Two panels: the records with their bands or conflict, and the profit or the least errors."""
    evidence.set_title(printable(result.product or "Records")[:36])
    history, pooled, model = result.history, result.pooled, result.settings.model
    if history is None or pooled is None:
        outcome.set_axis_off()
        _write(evidence, textwrap.fill(printable(result.error or ""), 40))
        return
    panels.records(evidence, history)
    evidence.set_ylabel(f"demand {pooled.unit}")
    q = model.without_wholesale()
    if found := result.diagnosis:
        if is_consistent(history, q):
            panels.bands(evidence, history, q)
        panels.conflict(evidence, history, model, found.conflict)
        lines = [f"{name}: {value}" for name, value in found.least_errors().items()]
        reason = textwrap.fill(found.conflict.reason.capitalize(), 40)
        outcome.set_title("No curve fits")
        _write(outcome, "\n".join([reason, "", "Least tolerance that fits, alone:", *lines]))
    elif result.plan and result.q_plan:
        panels.bands(evidence, history, q, model)
        panels.profit_profile(outcome, result.q_plan, result.plan, scale=pooled.scale)
        outcome.yaxis.set_major_formatter(FuncFormatter(lambda value, _: _short(value)))
        outcome.set(title="Guarantee", ylabel=f"profit {pooled.unit}")
    if pooled.scale != 1:  # put the ticks at round numbers of units
        bottom, top = np.multiply(evidence.get_ylim(), pooled.scale)
        ticks = np.array(evidence.yaxis.get_major_locator().tick_values(bottom, top))
        ticks = ticks[(ticks >= bottom) & (ticks <= top)]
        evidence.set_yticks(ticks / pooled.scale, [_short(tick) for tick in ticks])


def _short(value: float) -> str:
    for size, suffix in (1e6, "M"), (1e3, "k"):
        if value >= size:
            return f"{value / size:.3g}{suffix}"
    return f"{value:.3g}"


def _write(ax: Axes, text: str) -> None:
    ax.set_axis_off()
    ax.text(-0.08, 1, text, va="top", transform=ax.transAxes)


def save_advice(path: str | PathLike[str], results: Sequence[Advice]) -> None:
    """One row of panels for each product."""
    if len(results) > MOST_PRODUCTS:
        raise ValueError(f"A picture holds at most {MOST_PRODUCTS} products. Split the file.")

    def draw(*axes: Axes) -> None:
        for evidence, outcome, result in zip(axes[::2], axes[1::2], results):
            advice(evidence, outcome, result)

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        save(path, draw, 2 * len(results), columns=2)

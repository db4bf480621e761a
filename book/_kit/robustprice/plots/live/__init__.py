"""The board: a figure that computes in the page, and whose records can be dragged."""

import json
import os
import re
from functools import cache
from html import escape
from math import floor, log10
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from robustprice._arrays import amount
from robustprice.decisions.policy import solve
from robustprice.evidence.history import History
from robustprice.evidence.models import CE, Model

from .. import panels
from ..canvas import Canvas, caption_html, pictures_html
from ..explorer import FRAMES_FLAG

MODULES = (
    "solver",
    "numbers",
    "state",
    "scene",
    "words",
    "picture",
    "controls",
    "handles",
    "board",
    "hosts",
)
COLUMNS = "wholesale", "retail", "demand"
ALT = "The records with their bands of demand, and the guarantee at each offer."


class Board:
    """What a board shows at this moment. See :func:`board`."""

    state: dict[str, Any]

    @property
    def history(self) -> History:
        """Its records. Sales that were typed in units are divided by ``scale``."""
        wholesale, retail, demand = map(self._column, COLUMNS)
        return History(wholesale, retail, [each / self.scale for each in demand])

    @property
    def scale(self) -> float:
        """A plan's stock and profit, times this, are in the board's units. It is 1 for shares."""
        most = max(self._column("demand"))
        return 1.0 if most < 1 else 10.0 ** (floor(log10(most)) + 2)

    @property
    def model(self) -> Model:
        """Its shape and its tolerances."""
        return CE(*(_number(name, self.state[name]) for name in ("alpha", "delta", "epsilon0")))

    @property
    def cost(self) -> float:
        """Its unit cost."""
        return _number("cost", self.state["cost"])

    def _column(self, name: str) -> list[float]:
        records = enumerate(self.state["records"], 1)
        return [_number(f"{name} of record {i}", record[name]) for i, record in records]


def _number(name: str, cell: float | str) -> float:
    """The board keeps a refused value as text."""
    if isinstance(cell, str):
        raise ValueError(f"The board refused the {name}, {cell!r}. Mend the marked cell there.")
    return cell


def board(
    history: History,
    cost: float = 0,
    *,
    alpha: float = 0,
    delta: float = 0,
    epsilon0: float = 0,
    caption: str = "",
) -> Board:
    """A board that starts from these records and settings.

    Under a kernel it is a widget, whose ``history``, ``model`` and ``cost`` follow what is dragged.
    """
    if history.demand_bounds or history.ceiling < float("inf"):
        raise ValueError(
            "The board takes records with exact demands, and no trial that sold nothing. "
            "Use plots.bands for others."
        )
    rows = zip(*(getattr(history, name).tolist() for name in COLUMNS))
    settings = {"alpha": CE(alpha, 0).alpha, "cost": cost, "delta": delta, "epsilon0": epsilon0}
    state: dict[str, Any] = {name: amount(name, value) for name, value in settings.items()}
    state["records"] = [dict(zip(COLUMNS, row)) for row in rows]
    return OnPage(state, caption) if os.environ.get(FRAMES_FLAG) else _widget()(state=state)


def source(*modules: str) -> str:
    """The modules as one, since neither a widget nor a page on disk can import a file."""
    texts = (Path(__file__).with_name(f"{name}.js").read_text("utf-8") for name in modules)
    return re.sub(r"(?ms)^import .*?;$|^export ", "", "\n".join(texts))


def _style() -> str:
    return Path(__file__).with_name("board.css").read_text("utf-8")


def assets(start: str) -> str:
    """The board's style and script as HTML, with a line of JavaScript that starts it."""
    return f'<style>{_style()}</style><script type="module">{source(*MODULES)}\n{start}</script>'


@cache
def _widget() -> Any:
    import anywidget
    import traitlets

    class LiveBoard(Board, anywidget.AnyWidget):  # type: ignore[misc]
        _esm = source(*MODULES) + "\nexport default { render };"
        _css = _style()
        state = traitlets.Dict().tag(sync=True)

    return LiveBoard


class OnPage(Board):
    """A board as HTML. It holds a still, for wherever its script does not run."""

    def __init__(self, state: dict[str, Any], caption: str) -> None:
        self.state, self.caption = state, caption

    def __repr__(self) -> str:
        return ALT

    def _still(self, demand: Axes, profit: Axes) -> None:
        models = self.model.without_wholesale(), self.model
        panels.records(demand, self.history)
        panels.bands(demand, self.history, *models)
        panels.profit_profile(profit, *(solve(self.history, each, self.cost) for each in models))
        demand.set_title("What demand could be")
        profit.set_title("What each offer guarantees")

    def _repr_html_(self) -> str:
        still = re.sub("</?figure.*?>", "", pictures_html(Canvas(self._still, 2).render({}), ALT))
        state = escape(json.dumps(self.state))
        below = caption_html(self.caption)
        return (
            '<figure class="rp-figure tex2jax_ignore mathjax_ignore" style="margin:0.3em 0">'
            f'<div class="board" data-state="{state}">{still}</div>{below}'
            f"{assets('mountOnPage();')}</figure>"
        )

"""Panels that are drawn again and again, each to its own picture."""

import textwrap
from base64 import b64encode
from collections.abc import Callable, Mapping
from html import escape
from io import BytesIO
from os import PathLike
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from PIL import Image

from ..consistency import InconsistentHistory
from .style import PANEL, add_legend, new_figure, styled

Draw = Callable[..., object]
DPI = 150
SHOWN_DPI = 90


class Canvas:
    """Keeps its axes and ticks between frames, which is most of the cost of a figure."""

    def __init__(self, draw: Draw, panels: int, live: bool = False) -> None:
        self.draw, self.live = draw, live
        with styled():
            self.figures = [new_figure() for _ in range(panels)]
        for figure in self.figures:
            figure.set_dpi(DPI)

    def render(self, values: Mapping[str, Any]) -> list[str]:
        """One data URL for each panel."""
        axes = [figure.axes[0] for figure in self.figures]
        with styled():
            for ax in axes:
                _wipe(ax)
            _draw_or_explain(self.draw, axes, values)
            return [self._encode(figure.canvas) for figure in self.figures]

    def _encode(self, canvas: Any) -> str:
        canvas.draw()
        picture, file = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"), BytesIO()
        if self.live:  # encoding time matters here, and bytes in a page
            picture.save(file, "JPEG", quality=90, subsampling=0)
        else:
            picture.save(file, "WEBP", quality=80, method=2)
        kind = "jpeg" if self.live else "webp"
        return f"data:image/{kind};base64,{b64encode(file.getvalue()).decode()}"


def save(path: str | PathLike[str], draw: Draw, panels: int = 1, columns: int = 3) -> None:
    """Write ``draw``'s panels to one file, in any format that Matplotlib knows."""
    with styled():
        figure = new_figure(panels, columns)
        _draw_or_explain(draw, figure.axes, {})
        figure.savefig(path, dpi=DPI)


def pictures_html(urls: list[str], alt: str) -> str:
    """Panels side by side, or stacked on a narrow screen."""
    width, height = (round(SHOWN_DPI * inches) for inches in PANEL)
    look = f"width:{width}px;max-width:100%;height:auto;background:white"
    images = "".join(
        f'<img src="{url}" width="{width}" height="{height}" style="{look}" '
        f'alt="{escape(alt if i == 0 else f"Panel {i + 1} of the same figure")}">'
        for i, url in enumerate(urls)
    )
    return f'<div class="rp-panels" style="display:flex;flex-wrap:wrap;gap:2px">{images}</div>'


def _wipe(ax: Axes) -> None:
    for artist in [*ax.lines, *ax.collections, *ax.patches, *ax.texts, ax.get_legend()]:
        if artist is not None:
            artist.remove()
    ax.containers.clear()
    ax.set_title("")
    ax.set_axis_on()
    ax.set_prop_cycle(None)
    ax.relim()
    ax.set_autoscale_on(True)


def _draw_or_explain(draw: Draw, axes: list[Axes], values: Mapping[str, Any]) -> None:
    try:
        draw(*axes, **values)
    except InconsistentHistory as error:
        for ax in axes:
            _wipe(ax)
            ax.set_axis_off()
        axes[0].set_title("These records do not fit")
        reason = textwrap.fill(str(error), 46)
        axes[0].text(-0.14, 1.12, reason, va="top", transform=axes[0].transAxes)
    for ax in axes:
        add_legend(ax)

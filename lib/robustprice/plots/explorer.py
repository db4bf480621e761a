"""One declaration: widgets under a live kernel, and frames behind plain sliders in the book."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import product
from math import prod
from numbers import Real
from typing import Any

from .canvas import Canvas, Draw, pictures_html

FRAMES_FLAG = "ROBUSTPRICE_FRAMES"  # the book's build sets this
MOST_FRAMES = 200

SCRIPT = """(root => {
  const {urls, frames} = JSON.parse(root.querySelector("script").textContent);
  const sliders = [...root.querySelectorAll("input")];
  const show = () => {
    let frame = 0;
    for (const slider of sliders) {
      const texts = JSON.parse(slider.dataset.texts);
      frame = frame * texts.length + slider.valueAsNumber;
      slider.nextElementSibling.textContent = texts[slider.value];
      slider.setAttribute("aria-valuetext", texts[slider.value]);
    }
    root.querySelectorAll("img").forEach((img, i) => img.src = urls[frames[frame][i]]);
  };
  root.addEventListener("input", show);
  show();
})(document.currentScript.parentElement);"""


@dataclass(frozen=True)
class Slider:
    """A control of an :func:`explorer`.

    Attributes
    ----------
    values
        Its stops in the rendered book. With one stop, the slider appears only live.
    start
        The first value shown; the first of ``values`` by default.
    live
        Further stops, offered under a live kernel.
    label
        The text beside it; the argument's name by default.
    """

    values: Iterable[Any]
    start: Any = None
    live: Iterable[Any] = ()
    label: str = ""


@dataclass(frozen=True)
class _Control:
    label: str
    stops: Sequence[Any]
    start: int

    @property
    def texts(self) -> list[str]:
        return [f"{stop:g}" if isinstance(stop, float) else str(stop) for stop in self.stops]


@dataclass(frozen=True, repr=False)
class Html:
    """Markup for a notebook, with a plain description for anywhere else."""

    markup: str
    text: str

    def _repr_html_(self) -> str:
        return self.markup

    def __repr__(self) -> str:
        return self.text


def figure(draw: Draw, *, panels: int = 1, alt: str = "A figure") -> Html:
    """A still picture. ``draw`` receives one Matplotlib axes for each panel."""
    return Html(pictures_html(Canvas(draw, panels).render({}), alt), alt)


def explorer(
    draw: Draw, *, panels: int = 1, alt: str = "A figure", **sliders: Slider | Iterable[Any]
) -> Any:
    """A picture with sliders.

    ``draw`` receives one Matplotlib axes for each panel, then the sliders' values by name. Each
    slider is a list of values or a :class:`Slider`. If ``draw`` raises ``InconsistentHistory``,
    the picture shows the reason. Axes are reused, so ``draw`` should set its labels every time.
    """
    live = not os.environ.get(FRAMES_FLAG)
    controls = {name: _control(name, slider, live) for name, slider in sliders.items()}
    return (_widget if live else _frames)(Canvas(draw, panels, live), controls, alt)


def _tidy(value: Any) -> Any:
    """Make 0.30000000000000004 and 0.3 the same stop."""
    return float(f"{value:.12g}") if isinstance(value, float) else value


def _control(name: str, given: Slider | Iterable[Any], live: bool) -> _Control:
    slider = given if isinstance(given, Slider) else Slider(given)
    stops = [_tidy(value) for value in slider.values]
    if not stops:
        raise ValueError(f"The slider {name} has no values. List at least one.")
    start = stops[0] if slider.start is None else _tidy(slider.start)
    if start not in stops:
        raise ValueError(f"The slider {name} starts at {start}. Choose one of its values.")
    if live and (more := [_tidy(value) for value in slider.live]):
        stops = list(dict.fromkeys(more + stops))
        stops = sorted(stops) if all(isinstance(stop, Real) for stop in stops) else stops
    return _Control(slider.label or name, stops, stops.index(start))


def _widget(canvas: Canvas, controls: Mapping[str, _Control], alt: str) -> Any:
    import ipywidgets

    picture = ipywidgets.HTML()
    sliders = {
        name: ipywidgets.SelectionSlider(
            options=list(zip(control.texts, control.stops)),
            index=control.start,
            description=control.label,
            style={"description_width": "11em"},
            layout={"width": "36em", "max_width": "98%"},
        )
        for name, control in controls.items()
    }

    def redraw(_: object = None) -> None:
        values = {name: slider.value for name, slider in sliders.items()}
        picture.value = pictures_html(canvas.render(values), alt)

    for slider in sliders.values():
        slider.observe(redraw, "value")
    redraw()
    return ipywidgets.VBox([*sliders.values(), picture]).add_class("rp-explorer")


def _frames(canvas: Canvas, controls: Mapping[str, _Control], alt: str) -> Html:
    count = prod(len(control.stops) for control in controls.values())
    if count > MOST_FRAMES:
        raise ValueError(
            f"These sliders need {count} frames and the limit is {MOST_FRAMES}. "
            "Move some values to Slider(live=...)."
        )
    urls: dict[str, int] = {}  # a panel that a slider leaves alone is stored once
    frames, first = [], []
    for stops in product(*(enumerate(control.stops) for control in controls.values())):
        panels = canvas.render({name: value for name, (_, value) in zip(controls, stops)})
        frames.append([urls.setdefault(url, len(urls)) for url in panels])
        if all(at == control.start for (at, _), control in zip(stops, controls.values())):
            first = panels
    inputs = "".join(
        f'<label><span>{escape(control.label)}</span><input type="range" min="0" '
        f'max="{len(control.stops) - 1}" value="{control.start}" '
        f'data-texts="{escape(json.dumps(control.texts))}">'
        f"<output>{escape(control.texts[control.start])}</output></label>"
        for control in controls.values()
        if len(control.stops) > 1
    )
    data = json.dumps({"urls": list(urls), "frames": frames})
    return Html(
        f'<div class="rp-explorer">{inputs}{pictures_html(first, alt)}'
        f'<script type="application/json">{data}</script><script>{SCRIPT}</script></div>',
        alt,
    )

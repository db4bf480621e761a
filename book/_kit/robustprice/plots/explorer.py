"""One declaration: widgets under a live kernel, and frames behind plain sliders in the book."""

import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from itertools import product
from math import prod
from numbers import Real
from typing import Any, NamedTuple
from uuid import uuid4

from .canvas import ONE_AT_A_TIME, Canvas, Draw, Picture, pictures_html
from .isolation import isolated

FRAMES_FLAG = "ROBUSTPRICE_FRAMES"  # the book's build sets this
MOST_FRAMES = 1500

SCRIPT = """(root => {
  const {elements, pictures, frames} = JSON.parse(root.querySelector("script").textContent);
  const controls = [...root.querySelectorAll("[data-texts]")];
  const show = () => {
    let frame = 0;
    for (const control of controls) {
      const texts = JSON.parse(control.dataset.texts);
      const input = control.querySelector("[type=range], :checked");
      frame = frame * texts.length + Number(input.value);
      if (input.type != "range") continue;
      control.querySelector("output").textContent = texts[input.value];
      input.setAttribute("aria-valuetext", texts[input.value]);
    }
    root.querySelectorAll(".rp-panels > *").forEach((panel, i) => {
      panel.innerHTML = pictures[frames[frame][i]].map(at => elements[at]).join("");
    });
  };
  root.addEventListener("input", show);
  // After Back the browser restores the controls, and tells nobody.
  addEventListener("pageshow", () => setTimeout(show));
  // A finger that lands on a slider moves it, even if it then scrolls the page.
  let before;
  root.addEventListener("pointerdown", ({target}) => before = target.value);
  root.addEventListener("pointercancel", ({target}) => {
    if (target.type == "range") target.value = before;
    show();
  });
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
        The first value shown; the first of ``values`` by default. A number that is not among them
        becomes one more stop.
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
    def named(self) -> bool:
        """A choice among a few named things is a row of buttons."""
        return len(self.stops) <= 8 and all(isinstance(stop, str | bool) for stop in self.stops)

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


def figure(draw: Draw, *, panels: int = 1, alt: str = "A figure", caption: str = "") -> Html:
    """A still picture. ``draw`` receives one Matplotlib axes for each panel."""
    return Html(pictures_html(Canvas(draw, panels).render({}), alt, caption), alt)


def explorer(
    draw: Draw, *, panels: int = 1, alt: str = "A figure", **sliders: Slider | Iterable[Any]
) -> Any:
    """A picture with sliders.

    ``draw`` receives one Matplotlib axes for each panel, then the sliders' values by name. Each
    slider is a list of values or a :class:`Slider`; a few names give a row of buttons. A text
    given as ``caption`` goes under the picture.

    If ``draw`` raises ``InconsistentHistory``, the picture shows the conflict. Axes are reused, so
    ``draw`` should set its labels every time. It sees the notebook's variables as they are now,
    whatever later cells do to them.
    """
    caption = str(sliders.pop("caption")) if isinstance(sliders.get("caption"), str) else ""
    canvas = Canvas(isolated(draw) if is_live() else draw, panels)
    return explore(
        View(canvas.render, partial(pictures_html, alt=alt, caption=caption), alt), sliders
    )


class View(NamedTuple):
    """What sliders can move: from their values to each panel's elements, and from those to HTML."""

    render: Callable[[Mapping[str, Any]], list[Picture]]
    html: Callable[[list[Picture]], str]
    alt: str


def is_live() -> bool:
    return not os.environ.get(FRAMES_FLAG)


def explore(view: View, sliders: Mapping[str, Slider | Iterable[Any]]) -> Any:
    controls = {name: _control(name, slider, is_live()) for name, slider in sliders.items()}
    return _widget(view, controls) if is_live() else _frames(view, controls)


def _tidy(value: Any) -> Any:
    """Make 0.30000000000000004 and 0.3 the same stop."""
    return float(f"{value:.12g}") if isinstance(value, float) else value


def _control(name: str, given: Slider | Iterable[Any], live: bool) -> _Control:
    slider = given if isinstance(given, Slider) else Slider(given)
    stops = [_tidy(value) for value in slider.values]
    if not stops:
        raise ValueError(f"The slider {name} has no values. List at least one.")
    start = stops[0] if slider.start is None else _tidy(slider.start)
    if start not in stops and all(isinstance(stop, Real) for stop in (start, *stops)):
        stops = sorted([start, *stops])
    if start not in stops:
        raise ValueError(f"The slider {name} starts at {start}. Choose one of its values.")
    if live and (more := [_tidy(value) for value in slider.live]):
        stops = list(dict.fromkeys(more + stops))
        stops = sorted(stops) if all(isinstance(stop, Real) for stop in stops) else stops
    return _Control(slider.label or name, stops, stops.index(start))


def _widget(view: View, controls: Mapping[str, _Control]) -> Any:
    import ipywidgets

    picture = ipywidgets.HTML()
    sliders = {
        name: (ipywidgets.ToggleButtons if control.named else ipywidgets.SelectionSlider)(
            options=list(zip(control.texts, control.stops)),
            index=control.start,
            description=control.label,
            style={"description_width": "11em"}
            | ({"button_width": "auto"} if control.named else {}),
            layout={"width": "auto" if control.named else "36em", "max_width": "98%"},
        )
        for name, control in controls.items()
    }

    def redraw(_: object = None) -> None:
        with ONE_AT_A_TIME:
            values = {name: slider.value for name, slider in sliders.items()}
            picture.value = view.html(view.render(values))

    for slider in sliders.values():
        slider.observe(redraw, "value")
    redraw()
    movable = [slider for slider in sliders.values() if len(slider.options) > 1]
    return ipywidgets.VBox([*movable, picture]).add_class("rp-explorer")


def _frames(view: View, controls: Mapping[str, _Control]) -> Html:
    count = prod(len(control.stops) for control in controls.values())
    if count > MOST_FRAMES:
        raise ValueError(
            f"These sliders need {count} frames and the limit is {MOST_FRAMES}. "
            "Move some values to Slider(live=...)."
        )
    # A line that a slider leaves alone is stored once, and so is a whole panel.
    elements: dict[str, int] = {}
    pictures: dict[tuple[int, ...], int] = {}

    def stored(picture: Picture) -> int:
        parts = tuple(elements.setdefault(element, len(elements)) for element in picture)
        return pictures.setdefault(parts, len(pictures))

    frames, first = [], []
    for stops in product(*(enumerate(control.stops) for control in controls.values())):
        panels = view.render({name: value for name, (_, value) in zip(controls, stops)})
        frames.append([stored(panel) for panel in panels])
        if all(at == control.start for (at, _), control in zip(stops, controls.values())):
            first = panels
    inputs = "".join(_input(control) for control in controls.values() if len(control.stops) > 1)
    store = {"elements": list(elements), "pictures": list(pictures), "frames": frames}
    data = json.dumps(store, separators=(",", ":")).replace("</", "<\\/")
    return Html(
        f'<div class="rp-explorer">{inputs}{view.html(first)}'
        f'<script type="application/json">{data}</script><script>{SCRIPT}</script></div>',
        view.alt,
    )


def _input(control: _Control) -> str:
    label, texts = escape(control.label), f'data-texts="{escape(json.dumps(control.texts))}"'
    if not control.named:
        return (
            f'<label class="rp-slider" {texts}><span>{label}</span><input type="range" min="0" '
            f'max="{len(control.stops) - 1}" value="{control.start}">'
            f"<output>{escape(control.texts[control.start])}</output></label>"
        )
    group = uuid4().hex
    buttons = "".join(
        f'<label><input type="radio" name="{group}" value="{at}"'
        f"{' checked' if at == control.start else ''}>{escape(text)}</label>"
        for at, text in enumerate(control.texts)
    )
    return (
        f'<div class="rp-buttons" role="radiogroup" aria-label="{label}" {texts}>'
        f"<span>{label}</span><div>{buttons}</div></div>"
    )

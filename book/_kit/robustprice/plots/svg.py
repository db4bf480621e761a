"""A Matplotlib renderer that writes short SVG elements, in colours for both themes."""

from collections.abc import Sequence
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path

from .style import COLOURS

DPI = 720  # so that whole numbers are a tenth of a point
TOLERANCE = 2.0  # lines are simplified to this many units, about a third of a pixel
MOST_ELEMENTS = 1500
PAGE, INK = np.array([0.08, 0.095, 0.118]), np.array([0.93, 0.94, 0.95])  # of the dark theme
LETTERS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


class NeedsPixels(Exception):
    """The drawing has something that lines cannot show, or not compactly."""


class LineRenderer(RendererBase):
    """Collects one string for each thing drawn. Equal things give equal strings."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self.width, self.height = width, height
        self.elements: list[str] = []

    def take(self) -> list[str]:
        taken, self.elements = self.elements, []
        return taken

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * DPI / 72

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        if ismath:
            return super().get_text_width_height_descent(s, prop, ismath)
        # Matplotlib remembers sizes for one renderer only, and each figure has its own.
        return _text_size(s, prop.copy())

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        if len(path.vertices):
            # Lines far outside the picture would only cost digits.
            frame = None if rgbFace is not None else (-99, -99, self.width + 99, self.height + 99)
            codes, points = _cleaned(path, transform, frame)
            self._shape(gc, _outline(codes, points * (1, -1) + (0, self.height)), rgbFace)

    def draw_markers(
        self,
        gc: Any,
        marker_path: Any,
        marker_trans: Any,
        path: Any,
        trans: Any,
        rgbFace: Any = None,
    ) -> None:
        places = trans.transform(path.vertices) * (1, -1) + (0, self.height)
        places = places[(np.abs(places) < 1e6).all(axis=1)]
        if len(places) > MOST_ELEMENTS:
            raise NeedsPixels
        codes, points = _cleaned(marker_path, marker_trans, None)
        if np.array_equal(marker_path.vertices, Path.unit_circle().vertices):
            r = round(points[:, 0].max())
            ring = f"m-{r} 0a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0-{2 * r} 0"
            outlines = [f"M{x:.0f} {y:.0f}{ring}" for x, y in places.tolist()]
        else:
            outlines = [_outline(codes, points * (1, -1) + place) for place in places]
        self._shape(gc, "".join(outlines), rgbFace)

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath:
            return super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
        # The reader's font may differ, so the text is held to the width that was laid out.
        width = self.get_text_width_height_descent(s, prop, False)[0]
        look = f'font-size="{self.points_to_pixels(prop.get_size_in_points()):.0f}"'
        if prop.get_weight() in ("bold", 700):
            look += ' font-weight="bold"'
        if prop.get_style() != "normal":
            look += ' font-style="italic"'
        if angle:
            look += f' transform="rotate({-angle:.4g} {x:.0f} {y:.0f})"'
        if len(s) > 5:
            look += f' textLength="{width:.0f}" lengthAdjust="spacingAndGlyphs"'
        colour = _paint("fill", tuple(gc.get_rgb()))
        text = escape(s).replace("$", "&#36;")
        self._add(gc, f'<text x="{x:.0f}" y="{y:.0f}" {look} style="{colour}">{text}</text>')

    def draw_image(self, *_: Any, **__: Any) -> None:
        raise NeedsPixels

    def draw_gouraud_triangles(self, *_: Any, **__: Any) -> None:
        raise NeedsPixels

    def _shape(self, gc: Any, outline: str, face: Sequence[float] | None) -> None:
        if gc.get_hatch():
            raise NeedsPixels
        style = "fill:none;"
        if face is not None:
            alpha = gc.get_alpha() if gc.get_forced_alpha() else (*face, 1)[3]
            style = _paint("fill", (*face[:3], alpha))
        if gc.get_linewidth() and gc.get_rgb()[3]:
            style += _paint("stroke", tuple(gc.get_rgb()))
            style += f"stroke-width:{self.points_to_pixels(gc.get_linewidth()):.0f};"
            if dashes := gc.get_dashes()[1]:
                lengths = (f"{self.points_to_pixels(dash):.0f}" for dash in dashes)
                style += f"stroke-dasharray:{','.join(lengths)};"
            if gc.get_capstyle() == "round":
                style += "stroke-linecap:round;"
        if outline:
            self._add(gc, f'<path d="{outline}" style="{style}"/>')

    def _add(self, gc: GraphicsContextBase, element: str) -> None:
        if gc.get_clip_path()[0] is not None or len(self.elements) > MOST_ELEMENTS:
            raise NeedsPixels
        if (box := gc.get_clip_rectangle()) is not None:
            # A nested picture clips without an id, which copies on one page would have to share.
            x, y, w, h = (round(v) for v in (box.x0, self.height - box.y1, box.width, box.height))
            window = f'x="{x}" y="{y}" width="{w}" height="{h}" viewBox="{x} {y} {w} {h}"'
            element = f"<svg {window}>{element}</svg>"
        self.elements.append(element)


@lru_cache(maxsize=4096)
def _text_size(text: str, font: FontProperties) -> tuple[float, float, float]:
    return RendererBase.get_text_width_height_descent(LineRenderer(0, 0), text, font, False)


def _cleaned(path: Path, transform: Any, frame: Any) -> tuple[Any, Any]:
    straight = path.codes is None or not np.isin(path.codes, (Path.CURVE3, Path.CURVE4)).any()
    copy = Path(path.vertices, path.codes)
    copy.simplify_threshold = TOLERANCE
    simplify = straight and len(copy) > 12
    done: Any = copy.cleaned(
        transform, True, frame if straight else None, simplify=simplify, curves=True
    )
    return done.codes[:-1], done.vertices[:-1]


def _outline(codes: Any, points: Any) -> str:
    parts, last = [], None
    for code, (x, y) in zip(
        codes.tolist(), np.clip(points, -1e7, 1e7).round().astype(int).tolist()
    ):
        letter = LETTERS.get(code)
        parts.append(
            "Z" if letter is None else f"{letter if code != last or letter == 'M' else ' '}{x} {y}"
        )
        last = code
    return "".join(parts)


@lru_cache(maxsize=4096)
def _paint(part: str, rgba: tuple[float, ...]) -> str:
    """In the dark, a colour's share of white becomes the page, and its share of black the ink."""
    rgb = np.array(rgba[:3])
    dark = np.clip(rgb - rgb.min() + rgb.min() * PAGE + (1 - rgb.max()) * INK, 0, 1)
    light = to_hex(tuple(rgb))
    if light.upper() in COLOURS.values():  # these draw thin lines, and must not dim
        dark = np.maximum(dark, rgb)
    opacity = f"{part}-opacity:{rgba[3]:.2g};" if rgba[3] < 1 else ""
    return f"{part}:{light};{part}:light-dark({light},{to_hex(tuple(dark))});{opacity}"

"""Tables for a notebook, with or without sliders, which can be saved as CSV or as LaTeX."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from math import isnan
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from robustprice._csv import csv_text

from .canvas import CAPTION, Picture
from .explorer import Slider, View, explore, is_live
from .isolation import isolated

MISSING = "–"
DEEPEST = 0.45  # the opacity of the strongest shade, under which text can still be read
GAIN, LOSS = "0,114,178", "213,94,0"
LATEX = str.maketrans(
    {mark: f"\\{mark}" for mark in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "*": "{*}", "\n": " ", "\u00a0": "~"}
    | {"α": r"$\alpha$", "δ": r"$\delta$", "ε": r"$\epsilon$", "η": r"$\eta$", "χ": r"$\chi$"}
    | {"₀": "$_0$", "±": r"$\pm$", "−": "$-$", "–": "--", "×": r"$\times$", "÷": r"$\div$"}
)


@dataclass(frozen=True, repr=False)
class Table:
    """See :func:`table`."""

    header: tuple[str, ...]
    rows: tuple[tuple[Any, ...], ...]
    digits: int
    shade: tuple[tuple[float, ...], ...]
    name: str

    def to_csv(self) -> str:
        """Numbers keep all their digits. Text that a spreadsheet would run is marked as text."""

        def plain(cell: Any) -> Any:
            if _is_missing(cell):
                return None
            return cell if isinstance(cell, Real) else str(cell)

        return csv_text([self.header, *(map(plain, row) for row in self.rows)])

    def to_latex(self) -> str:
        r"""A ``tabular``, for a document with ``\usepackage{booktabs}``."""

        def latex(cell: Any) -> str:
            text = self._text(cell)
            return (text.replace("-", "−") if isinstance(cell, Real) else text).translate(LATEX)

        def line(cells: Iterable[Any]) -> str:
            return " & ".join(map(latex, cells)) + r" \\"

        columns = [[row[i] for row in self.rows] for i in range(len(self.header))]
        sides = "".join("r" if all(isinstance(c, Real) for c in each) else "l" for each in columns)
        head = [rf"\begin{{tabular}}{{{sides}}}", r"\toprule", line(self.header), r"\midrule"]
        return "\n".join([*head, *map(line, self.rows), r"\bottomrule", r"\end{tabular}", ""])

    def save(self, path: str | PathLike[str]) -> None:
        """Write a file whose name ends in ``.csv`` or ``.tex``."""
        suffix = Path(path).suffix.lower()
        if suffix not in self._files():
            raise ValueError(f"A table cannot be saved as {str(path)!r}. End it with .csv or .tex.")
        Path(path).write_bytes(self._files()[suffix])

    @property
    def markup(self) -> str:
        """The table as HTML."""
        return f'<div style="overflow-x:auto">{"".join(self._elements())}</div>'

    @property
    def text(self) -> str:
        """The table as plain text."""
        return "\n".join(" | ".join(map(self._text, row)) for row in (self.header, *self.rows))

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return self.markup

    def _text(self, cell: Any) -> str:
        if _is_missing(cell):
            return MISSING
        return f"{cell:z.{self.digits}f}" if isinstance(cell, float) else str(cell)

    def _files(self) -> dict[str, bytes]:
        # Excel needs the byte-order mark.
        return {".csv": self.to_csv().encode("utf-8-sig"), ".tex": self.to_latex().encode()}

    def _elements(self) -> Picture:
        head = "".join(f'<th scope="col">{escape(name)}</th>' for name in self.header)
        elements = [
            '<table class="rp-table tex2jax_ignore mathjax_ignore">',
            f"<thead><tr>{head}</tr></thead><tbody>",
        ]
        for row, shades in zip(self.rows, self.shade):
            cells = (f"<td{_style(s)}>{escape(self._text(c))}</td>" for c, s in zip(row, shades))
            elements.append(f"<tr>{''.join(cells)}</tr>")
        return [*elements, "</tbody></table>", self._links() if self.name else ""]

    def _links(self) -> str:
        links = [
            f'<a download="{escape(self.name)}{suffix}" style="text-decoration:underline" '
            f'href="data:application/octet-stream;base64,{b64encode(content).decode()}">{kind}</a>'
            for kind, (suffix, content) in zip(("CSV", "LaTeX"), self._files().items())
        ]
        return f'<p class="rp-download" style="margin:0.2em 0">Save as {" or ".join(links)}.</p>'


def _is_missing(cell: Any) -> bool:
    return isinstance(cell, float) and isnan(cell)


def _style(shade: float) -> str:
    if not abs(shade) > 0:
        return ""
    opacity = DEEPEST * min(abs(shade), 1)
    return f' style="background:rgba({GAIN if shade > 0 else LOSS},{opacity:.2f})"'


def table(
    header: Any,
    rows: Iterable[Sequence[object]] | None = None,
    digits: int = 3,
    *,
    shade: ArrayLike | None = None,
    name: str = "",
) -> Table:
    """A table for a notebook. ``save("name.csv")`` or ``save("name.tex")`` writes it to a file.

    Parameters
    ----------
    header, rows
        The names of the columns, and the cells. Or give one table of ``robustprice.study`` alone.
    digits
        The decimals with which floats are shown. NaN is shown as a dash.
    shade
        For each row, numbers from -1 (orange) to 1 (blue) that colour its last cells.
    name
        With a file name, such as ``"costs"``, links under the table download it.

    Examples
    --------
    >>> table(["rule", "score"], [["DI", 0.99], ["Q", 0.872]], digits=2)
    rule | score
    DI | 0.99
    Q | 0.87
    """
    if rows is None:
        if not isinstance(header, np.ndarray) or not header.dtype.names:
            raise ValueError("Give a header and rows, or one table from robustprice.study.")
        header, rows = header.dtype.names, header.tolist()
    names, cells = tuple(map(str, header)), tuple(map(tuple, rows))
    shades = np.zeros((len(cells), max(map(len, cells), default=0)))
    if shade is not None:
        given = np.asarray(shade, dtype=float)
        if given.ndim != 2 or len(given) != len(cells) or given.shape[1] > shades.shape[1]:
            raise ValueError(f"Give shade as {len(cells)} rows, none longer than the table's.")
        shades[:, shades.shape[1] - given.shape[1] :] = given
    return Table(names, cells, digits, tuple(map(tuple, shades.tolist())), name)


def table_explorer(
    tabulate: Callable[..., Table], *, caption: str = "", **sliders: Slider | Iterable[Any]
) -> Any:
    """A table with sliders. ``tabulate`` takes their values by name, and gives a :func:`table`.

    The sliders are those of :func:`explorer`.
    """
    tabulate = isolated(tabulate) if is_live() else tabulate

    def render(values: Mapping[str, Any]) -> list[Picture]:
        return [tabulate(**values)._elements()]

    def html(panels: list[Picture]) -> str:
        return (
            f'<div class="rp-panels"><div style="overflow-x:auto">{"".join(panels[0])}</div></div>'
            f'<p class="tex2jax_ignore mathjax_ignore" style="{CAPTION}">{escape(caption)}</p>'
        )

    return explore(View(render, html, caption or "A table"), sliders)

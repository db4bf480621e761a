"""Small HTML tables in which every cell is text."""

from collections.abc import Iterable, Sequence
from html import escape

from .explorer import Html


def table(header: Sequence[object], rows: Iterable[Sequence[object]], digits: int = 3) -> Html:
    """A table for a notebook. Floats are shown with ``digits`` decimals."""

    def text(cell: object) -> str:
        return f"{cell:.{digits}f}" if isinstance(cell, float) else str(cell)

    lines = [[str(name) for name in header], *([text(cell) for cell in row] for row in rows)]
    head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in lines[0])
    body = "".join(
        "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in line) + "</tr>"
        for line in lines[1:]
    )
    return Html(
        '<div style="overflow-x:auto"><table class="rp-table tex2jax_ignore mathjax_ignore">'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>",
        "\n".join(" | ".join(line) for line in lines),
    )

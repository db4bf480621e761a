"""The paper's seven figures, drawn from their captions."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from .canvas import Draw

if TYPE_CHECKING:
    from robustprice.study import Study


class Sketch(NamedTuple):
    """The arguments for :func:`figure` or :func:`save`."""

    draw: Draw
    panels: int
    alt: str


def paper_figure(number: int, study: "Study | None" = None) -> Sketch:
    """The paper's Figure 1 to 7. Figures 5 to 7 need a study."""
    # These need the study, which takes a second to import.
    from .paper_panels import condition_error, errors, placement, profiles, responses, ties

    if number not in range(1, 8) or (number > 4 and study is None):
        raise ValueError("Give a number from 1 to 7 and, from 5 on, the result of run_study().")

    def of_study(draw: Callable[..., None], *args: object) -> Draw:
        return partial(draw, study, *args)

    fading = "In six markets, Q and error-aware DI fall as {} error grows, with DI above Q."
    return [
        Sketch(responses, 1, "DI's region of responses is a small part of Q's, and lies higher."),
        Sketch(ties, 1, "A curve of equal profit crosses DI's band in a shorter span than Q's."),
        Sketch(
            condition_error, 2, "A small tolerance cuts Q's index range; a large one covers it."
        ),
        Sketch(profiles, 6, "In six markets, DI's guarantee is at or above Q's at every price."),
        Sketch(of_study(placement), 7, "DI beats Q for four placements of records in six markets."),
        Sketch(of_study(errors, "CE"), 6, fading.format("condition")),
        Sketch(of_study(errors, "PE"), 6, fading.format("price")),
    ][number - 1]

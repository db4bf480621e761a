"""The three plans that every report sets side by side."""

from typing import NamedTuple


class Proposal(NamedTuple):
    """A price and a stock; a forecast of their profit, and a guarantee; the share of demand served."""

    wholesale: float
    stock: float
    likely: float
    floor: float
    served: float


class ThreePlans(NamedTuple):
    """Today's practice, the plan for the best average, and that with the best guarantee."""

    today: Proposal
    likely: Proposal
    safest: Proposal

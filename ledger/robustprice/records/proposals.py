"""The three plans that every report sets side by side."""

from typing import NamedTuple


class Proposal(NamedTuple):
    """A price and a stock; their likely and guaranteed profit; the share of demand served."""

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

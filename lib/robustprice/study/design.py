"""The paper's design, which is the default of every experiment."""

from types import MappingProxyType

import numpy as np

from .._arrays import frozen
from ..evidence.models import DI, Q


def _eighths(*counts: int) -> tuple[float, ...]:
    return tuple(count / 8 for count in counts)


MENU = frozen(np.linspace(2.5, 17, 50))
COST = 0.2
COSTS = (0.2, 1.0, 2.0, 4.0)
ALPHAS = (0.0, 0.25, 0.5, 0.75, 1.0)
RADII = (0.0, 0.05, 0.1, 0.2)  # of the range of the records' prices
DEMANDS = MappingProxyType(
    {3: _eighths(5, 4, 3), 5: _eighths(6, 5, 4, 3, 2), 7: _eighths(7, 6, 5, 4, 3, 2, 1)}
)
PLACEMENTS = MappingProxyType(
    {
        "low": _eighths(3, 2, 1),
        "centre": _eighths(5, 4, 3),
        "high": _eighths(7, 6, 5),
        "spread": _eighths(7, 4, 1),
    }
)
RULES = MappingProxyType({str(kind(alpha)): kind(alpha) for alpha in ALPHAS for kind in (Q, DI)})

"""How a ledger ends. One odd period may be a part of a day, or a holiday. Two are news."""

from typing import NamedTuple

import numpy as np

from .check import near
from .level import LEAST, Level
from .periods import Periods

LAST = 3  # periods that are judged against those before them
FEWEST = 6  # periods to judge by
ODD, LOW = 3, 2  # standard deviations of the noise
MATERIAL = np.log(1.3)  # a smaller departure is never odd


class Ending(NamedTuple):
    """``kind`` is ``"usual"``, ``"odd"`` or ``"run-down"``.

    It speaks of the last few ``periods``. The very last sold ``share`` of what was usual.
    """

    kind: str = "usual"
    periods: int = 0
    share: float = 1


def ending_of(periods: Periods, level: Level) -> Ending:
    if len(periods) < LAST + FEWEST or not periods.demand.any():
        return Ending()
    # Log demand, as if the price had never changed.
    demand = np.maximum(periods.demand, LEAST * periods.demand.mean())
    heights = np.log(demand * level.path / level.usual)
    before = heights[:-LAST]
    usual = np.median(before[-max(periods.recent, FEWEST) :])
    noise = np.diff(before).std(ddof=1) / np.sqrt(2)
    departures = heights[-LAST:] - usual

    last, previous = departures[-1], departures[-2]
    if abs(last) < max(ODD * noise, MATERIAL):
        return Ending()
    share = float(np.exp(last) * periods.demand[-1] / demand[-1])
    low = departures < -max(LOW * noise, MATERIAL / 2)
    if last < 0 and low[-2]:
        return Ending("run-down", 2 + int(low[0]), share)
    is_alone = np.sign(last) * previous < min(max(LOW * noise, MATERIAL / 2), abs(last) / 2)
    if is_alone and near(periods, periods.wholesale[-1])[-2]:  # a new price may explain it
        return Ending("odd", 1, share)
    return Ending()

"""How long a period is, and when it begins."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from robustprice._arrays import Indices

YEAR = 365.25  # days
EPOCH = date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class Calendar:
    """Periods begin on the ``starts`` of a cycle of ``length`` days, or months if ``monthly``.

    A shop that is open six days a week has six starts in a cycle of seven. Without ``starts``
    the periods have no dates. If nothing is known of them, they are taken to be weeks.
    """

    noun: str = "period"
    length: float = 7
    starts: tuple[int, ...] = ()
    monthly: bool = False

    @property
    def per_year(self) -> float:
        return (12 if self.monthly else YEAR) / self.length * max(len(self.starts), 1)

    def date_of(self, time: int) -> date | None:
        """The first day of a period."""
        if not self.starts:
            return None
        cycles, place = divmod(int(time), len(self.starts))
        count = round(cycles * self.length) + self.starts[place]
        try:
            return date(count // 12, count % 12 + 1, 1) if self.monthly else date.fromordinal(count)
        except ValueError:  # beyond the year 9999
            return None


def calendar_of(days: Indices, period: str | None) -> tuple[Calendar, Indices]:
    """The calendar that these rising dates keep, unless ``period`` names one, and their times."""
    steps, weeks, weekdays = np.diff(days), *divmod(days - 1, 7)  # ordinal 1 is a Monday
    dates = (days - EPOCH).astype("datetime64[D]")
    months = dates.astype("datetime64[M]").astype(np.intp) + 1970 * 12
    if period == "month":
        return Calendar("month", 1, (0,), monthly=True), months
    if period == "week":
        return Calendar("week", 7, (1,)), weeks
    if period is None and len(steps) and steps.min() > 1:
        into_month = (dates - dates.astype("datetime64[M]")).astype(np.intp)
        monthly = steps.min() <= 31 or np.ptp(into_month) <= 3
        if steps.min() >= 28 and (steps % 7).any() and np.diff(months).all() and monthly:
            length = int(np.gcd.reduce(np.diff(months)))
            noun = {1: "month", 3: "quarter", 12: "year"}.get(length, "period")
            return Calendar(noun, length, (int(months[0] % length),), True), months // length
        # A steady beat. In one of a week or two, a date may stray a little, as around a holiday.
        step = int(np.gcd.reduce(steps))
        beat = step if step > 1 else float(np.median(steps))
        if step > 1 or (
            4 < beat < 17 and np.abs(steps / beat - (steps / beat).round()).max() < 0.3
        ):
            time = np.append(0, (steps / beat).round().clip(1).cumsum()).astype(np.intp)
            start = int(days[-1]) - round(time[-1] * beat)
            return Calendar("week" if beat == 7 else "period", beat, (start,)), time
    # A day of the week on which nothing was ever sold is a closing day, unless that may be chance.
    open_days = np.unique(weekdays)
    busy = len(days) >= min(len(open_days) * (np.ptp(weeks) + 1) / 2, 40)
    open_days = open_days if np.ptp(days) >= 21 and busy else np.arange(7)
    time = weeks * len(open_days) + np.searchsorted(open_days, weekdays)
    return Calendar("day", 7, tuple((open_days + 1).tolist())), time

"""Tidy, read-only tables, and their summaries. ``pandas.DataFrame`` takes one as it is."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from math import nan, sqrt
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array

Table: TypeAlias = np.recarray[Any, Any]
Row: TypeAlias = dict[str, Any]

CASE = "market", "records", "replication", "cost"  # every rule has one row for each
BROKEN = 1e-7  # a guarantee is broken if it is missed by this share of the oracle's profit


def from_columns(columns: Mapping[str, NDArray[Any]]) -> Table:
    dtype = np.dtype([(name, column.dtype) for name, column in columns.items()])
    table: Table = np.rec.fromarrays(list(columns.values()), dtype=dtype)
    table.flags.writeable = False
    return table


def from_rows(rows: Iterable[Row]) -> Table:
    listed = list(rows)
    return from_columns({name: np.array([row[name] for row in listed]) for name in listed[0]})


def select(table: Table, **values: object) -> Table:
    """The rows in which the named columns have these values."""
    keep = np.all([table[name] == value for name, value in values.items()], axis=0)
    return table[keep].view(np.recarray)


def summary(
    results: Table,
    by: str | Sequence[str] = (),
    *,
    baseline: Hashable = None,
    measure: str = "earned",
) -> Table:
    """Each rule's mean profit as a share of the oracle's, with its standard error.

    Parameters
    ----------
    results
        From :func:`experiment`.
    by
        Columns to keep apart, such as ``"market"`` or ``["market", "cost"]``.
    baseline
        The name of a rule. Each rule's ``lead`` over it is then added, with the ``lead_error`` of
        a paired difference, from the cases that both planned.
    measure
        ``"earned"``, ``"guarantee"`` or ``"forecast"``.

    Returns
    -------
    numpy.recarray
        The columns of ``by``; ``rule``; the mean ``score`` and its ``error``; and the numbers of
        ``cases``, of those ``refused``, and of guarantees ``broken``. A mean leaves out refusals,
        and cases in which the oracle earns nothing. An error takes the histories as independent
        draws, so unless ``by`` has the market, it includes the spread among markets. With one
        history it is NaN.

    Examples
    --------
    >>> from robustprice import DI, Q, study
    >>> results = study.experiment(costs=[0.2], rules={"Q": Q(0), "DI": DI(0)})
    >>> q, di = study.summary(results, baseline="Q")
    >>> print(di.cases, di.lead.round(2))
    18 0.09
    """
    names = [name for name in ([by] if isinstance(by, str) else by) if name != "rule"]
    for name in set(names) - set(CASE):
        raise ValueError(f"by names {name!r}. Choose from {', '.join(CASE)}.")
    if measure not in ("earned", "guarantee", "forecast"):
        raise ValueError(f"measure is {measure!r}. Give 'earned', 'guarantee' or 'forecast'.")
    if not len(results):
        raise ValueError("The table has no rows. Check the values that were selected.")
    rules = list(dict.fromkeys(results.rule))
    if baseline is not None and baseline not in rules:
        raise ValueError(f"There is no rule {baseline!r}. Choose the baseline from {rules}.")

    shares = results[measure] / np.where(results.oracle > 0, results.oracle, nan)
    broken = results.earned < results.guarantee - BROKEN * results.oracle
    cases = list(zip(*(results[name].tolist() for name in CASE)))
    of_baseline = {cases[i]: shares[i] for i in np.flatnonzero(results.rule == baseline)}
    groups = defaultdict(list)
    for i, key in enumerate(zip(*(results[name].tolist() for name in [*names, "rule"]))):
        groups[key].append(i)

    rows = []
    for key, members in groups.items():
        row = dict(zip([*names, "rule"], key))
        histories = [cases[i][:-1] for i in members]
        row["score"], row["error"] = _mean_and_error(shares[members], histories)
        if baseline is not None:
            leads = shares[members] - [of_baseline.get(cases[i], nan) for i in members]
            row["lead"], row["lead_error"] = _mean_and_error(leads, histories)
        row["cases"] = len(members)
        row["refused"] = results.refused[members].sum()
        row["broken"] = broken[members].sum()
        rows.append(row)
    return from_rows(rows)


def _mean_and_error(values: Array, histories: Sequence[Hashable]) -> tuple[float, float]:
    """One history serves every cost, so the standard error is clustered by history."""
    known = np.flatnonzero(~np.isnan(values))
    if not len(known):
        return nan, nan
    mean = float(values[known].mean())
    residuals: dict[Hashable, float] = defaultdict(float)
    for i in known.tolist():
        residuals[histories[i]] += values[i] - mean
    count, squares = len(residuals), sum(each**2 for each in residuals.values())
    return mean, sqrt(squares * count / (count - 1)) / len(known) if count > 1 else nan

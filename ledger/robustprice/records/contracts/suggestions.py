"""Tolerances that would give a plan to rows that fit no curve."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil, floor, inf, log10
from typing import Any

import numpy as np

from robustprice.evidence.consistency import is_consistent

from ..files.ledger import LONG, Ledger
from ..settings import Settings
from .advice import Advice, advise, pool_each, solve_pooled, widened
from .diagnosis import least_demand_error, least_retailer_error
from .digits import demand_step
from .pooling import Pooled

MARGIN = 1.5  # a suggested tolerance is this multiple of the least one
LEVELS = (4, 3, 2, 6)


def suggest(ledgers: Sequence[Ledger], settings: Settings) -> Settings | None:
    """Settings under which every readable ledger has a plan; ``None`` if none are found.

    Each tolerance is half as large again as the least that fits. The first settings that
    guarantee every product a profit are returned, not those with the highest guarantee.
    Fitting is not evidence: see whether :func:`advise` finds the plan ``contradicted``.
    """
    usable = [ledger for ledger in ledgers if pool_each([ledger], settings)]
    best, most = None, -1
    for candidate, pools in _candidates(usable, settings) if usable else ():
        histories = [widened(pooled, candidate) for pooled in pools]
        if all(is_consistent(history, candidate.model) for history in histories):
            earning = sum(solve_pooled(p, candidate.model, candidate).profit > 0 for p in pools)
            if earning > most:
                best, most = candidate, earning
            if earning == len(usable):
                break
    return best


def changed_options(old: Settings, new: Settings) -> list[str]:
    """The arguments that turn one command into the other."""
    changes: dict[str, Any] = {k: v for k, v in vars(new).items() if v != getattr(old, k)}
    return [part for k, v in changes.items() for part in (f"--{k.replace('_', '-')}", f"{v:.12g}")]


def believable_settings(ledger: Ledger, advice: Advice) -> Settings | None:
    """Tolerances that give a plan which the rows bear out, and which allow the next error too.

    If the file may have been misread, a tolerance would only hide that, so there are none.
    """
    if not advice.diagnosis or ledger.warnings:
        return None
    base, pooled = advice.settings, advice.pooled
    if advice.rounding and pooled:  # the least error that fits can be far less than the rounding
        share = demand_step(ledger) / 2 / (pooled.scale * pooled.history.demand.min())
        if base.demand_error < share < 0.99:
            base = replace(base, demand_error=_round_up(share))
    prices = [*ledger.wholesale, *ledger.retail]
    cheapest, without_profit = min(price for price in prices if price > 0), None
    for candidate, _ in _candidates([ledger], base):
        if candidate.delta > base.delta:
            if candidate.delta >= cheapest:
                continue
            candidate = replace(candidate, epsilon0=max(candidate.epsilon0, candidate.delta))
        trial = advise(ledger, candidate)
        if trial.plan and not trial.contradicted:
            if trial.plan.profit:
                return candidate
            without_profit = without_profit or candidate
    return without_profit


def _candidates(
    ledgers: Sequence[Ledger], settings: Settings
) -> Iterator[tuple[Settings, list[Pooled]]]:
    """Settings to try, in order: for each way of pooling, the ways to share out the blame."""
    longest = max(len(pooled.history) for pooled in pool_each(ledgers, settings))
    coarser = [replace(settings, pool=levels) for levels in LEVELS if levels < longest]
    pool_first = longest > LONG and settings.pool is None
    for base in [*coarser, settings] if pool_first else [settings, *coarser]:
        pools = pool_each(ledgers, base)
        for error in _demand_errors(pools, base) if pools else ():
            yield _with_retailer_error(pools, _with_demand_error(base, error)), pools


def _demand_errors(pools: list[Pooled], base: Settings) -> list[float]:
    """The error that lets the demands fit a curve, then the one that excuses the retailer too."""
    for_shape, for_all = (
        max(least_demand_error(pooled.history, model) for pooled in pools)
        for model in (base.model.without_wholesale(), base.model)
    )
    # Demands that barely fit would need a huge retailer error, so then the two share the blame.
    if for_shape > base.demand_error and for_all < inf:
        for_shape = max(for_shape, for_all / 2)
    return [error for error in (for_shape, for_all) if error < inf]


def _with_demand_error(base: Settings, least: float) -> Settings:
    """Add a margin, but go no further than halfway to 100%."""
    if least <= base.demand_error:
        return base
    roomy = min(_round_up(max(MARGIN * least, 0.001)), round((1 + least) / 2, 9))
    return replace(base, demand_error=min(roomy, 1 - 1e-9))


def _with_retailer_error(pools: list[Pooled], base: Settings) -> Settings:
    """Blame the retailer for what the demand error leaves, with a margin."""
    histories = [widened(pooled, base) for pooled in pools]
    least = max(least_retailer_error(history, base.model, "delta") for history in histories)
    if not 0 < least < inf:
        return base
    slight = 0.001 * max(float(np.median(history.retail)) for history in histories)
    return replace(base, delta=_round_up(max(MARGIN * least, slight)))


def _round_up(value: float) -> float:
    """To two significant digits."""
    digits = 1 - floor(log10(value))
    return round(ceil(value * 10.0**digits) / 10.0**digits, digits)

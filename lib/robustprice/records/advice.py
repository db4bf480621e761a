"""From a ledger and some settings to a plan, or to settings that would give one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, inf, log10
from typing import Any

import numpy as np

from .._arrays import amount
from ..consistency import is_consistent
from ..history import History
from ..models import Model
from ..policy import Plan, checked_menu, solve
from .diagnosis import Diagnosis, diagnose, least_demand_error, least_retailer_error
from .ledger import Ledger
from .pooling import Pooled, pool
from .sheets import LedgerError

MARGIN = 1.5  # a suggested tolerance is this multiple of the least one
LONG = 12  # records; beyond this, pooling is suggested first
LEVELS = (4, 3, 2, 6)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The command line's options, under the same names. ``menu`` lists the prices."""

    cost: float
    alpha: float = 0
    delta: float = 0
    eta: float = 0
    epsilon0: float = 0
    eta0: float = 0
    demand_error: float = 0
    confidence: float | None = None
    pool: int | None = None
    menu: tuple[float, ...] | None = None
    tick: float = 0.01

    def __post_init__(self) -> None:
        _ = self.model, amount("cost", self.cost), self.menu is None or checked_menu(self.menu)
        for name, fine, remedy in [
            ("demand error", 0 <= self.demand_error < 1, "a share below 1: 0.1 is 10%"),
            (
                "confidence",
                self.confidence is None or 0 < self.confidence < 1,
                "a share, like 0.95",
            ),
            ("pool", self.pool is None or self.pool >= 1, "a number of price levels, like 4"),
            ("tick", 0 < self.tick < inf, "a positive price step, like 0.01"),
        ]:
            if not fine:
                raise ValueError(
                    f"{name} is {getattr(self, name.replace(' ', '_'))}. Give {remedy}."
                )

    @property
    def model(self) -> Model:
        """The model that these settings describe."""
        return Model(self.alpha, self.delta, self.eta, self.epsilon0, self.eta0)


@dataclass(frozen=True, eq=False)
class Advice:
    """The outcome for one product: a ``plan``, a ``diagnosis`` or an ``error``.

    ``history`` is ``pooled.history`` with the demand error applied. ``plan`` and ``q_plan`` are
    in its shares; multiply their stock and profit by ``pooled.scale`` for the ledger's units.
    """

    product: str | None
    settings: Settings
    pooled: Pooled | None = None
    history: History | None = None
    plan: Plan | None = None
    q_plan: Plan | None = None
    diagnosis: Diagnosis | None = None
    error: str | None = None

    @property
    def status(self) -> str:
        """``"plan"``, ``"inconsistent"`` or ``"unusable"``."""
        return "plan" if self.plan else "inconsistent" if self.diagnosis else "unusable"


def advise(ledger: Ledger, settings: Settings) -> Advice:
    """Pool one product's rows, then plan or diagnose. Faults in the data are returned."""
    model = settings.model
    try:
        pooled = pool(ledger, settings.pool, settings.confidence)
        history = _widened(pooled, settings)
        advice = Advice(ledger.product, settings, pooled, history)
        if not is_consistent(history, model):
            return replace(advice, diagnosis=diagnose(pooled.history, model, settings.demand_error))
        plan, q_plan = (_solve(history, m, settings) for m in (model, model.without_wholesale()))
        return replace(advice, plan=plan, q_plan=q_plan)
    except ValueError as error:
        return Advice(ledger.product, settings, error=str(error))


def suggest(ledgers: Sequence[Ledger], settings: Settings) -> Settings | None:
    """Settings under which every readable ledger has a plan; ``None`` if none are found.

    Each tolerance is half as large again as the least that fits. The first settings that
    guarantee every product a profit are returned, not those with the highest guarantee.
    """
    usable = [ledger for ledger in ledgers if _pooled([ledger], settings)]
    best, most = None, -1
    for candidate, pools in _candidates(usable, settings) if usable else ():
        histories = [_widened(pooled, candidate) for pooled in pools]
        if all(is_consistent(history, candidate.model) for history in histories):
            earning = sum(_solve(h, candidate.model, candidate).profit > 0 for h in histories)
            if earning > most:
                best, most = candidate, earning
            if earning == len(usable):
                break
    return best


def changed_options(old: Settings, new: Settings) -> list[str]:
    """The arguments that turn one command into the other."""
    changes: dict[str, Any] = {k: v for k, v in vars(new).items() if v != getattr(old, k)}
    return [part for k, v in changes.items() for part in (f"--{k.replace('_', '-')}", f"{v:.12g}")]


def _widened(pooled: Pooled, settings: Settings) -> History:
    error = settings.demand_error
    return pooled.history.with_demand_error(error) if error else pooled.history


def _solve(history: History, model: Model, settings: Settings) -> Plan:
    return solve(history, model, settings.cost, settings.menu, settings.tick)


def _pooled(ledgers: Sequence[Ledger], settings: Settings) -> list[Pooled]:
    try:
        return [pool(ledger, settings.pool, settings.confidence) for ledger in ledgers]
    except LedgerError:
        return []


def _candidates(
    ledgers: Sequence[Ledger], settings: Settings
) -> Iterator[tuple[Settings, list[Pooled]]]:
    longest = max(len(pooled.history) for pooled in _pooled(ledgers, settings))
    coarser = [replace(settings, pool=levels) for levels in LEVELS if levels < longest]
    pool_first = longest > LONG and settings.pool is None
    for base in [*coarser, settings] if pool_first else [settings, *coarser]:
        pools = _pooled(ledgers, base)
        if not pools:
            continue
        for_shape, for_all = (
            max(least_demand_error(pooled.history, model) for pooled in pools)
            for model in (base.model.without_wholesale(), base.model)
        )
        # If the demands alone fit, blame the retailer first. Otherwise share the blame, because
        # demands that barely fit would need a huge retailer error.
        shared = for_shape > base.demand_error and for_all < inf
        for error in (max(for_shape, for_all / 2) if shared else for_shape), for_all:
            if error == inf:
                continue
            loose = base
            if error > base.demand_error:
                roomy = min(_round_up(max(MARGIN * error, 0.001)), round((1 + error) / 2, 9))
                loose = replace(base, demand_error=min(roomy, 1 - 1e-9))
            histories = [_widened(pooled, loose) for pooled in pools]
            delta = max(least_retailer_error(h, loose.model, "delta") for h in histories)
            if 0 < delta < inf:
                slight = 0.001 * max(float(np.median(h.retail)) for h in histories)
                loose = replace(loose, delta=_round_up(max(MARGIN * delta, slight)))
            yield loose, pools


def _round_up(value: float) -> float:
    """To two significant digits."""
    digits = 1 - floor(log10(value))
    return round(ceil(value * 10.0**digits) / 10.0**digits, digits)

"""Advice as text, as JSON and as a spreadsheet."""

import csv
import io
import textwrap
from collections.abc import Iterable
from math import inf
from typing import Any

from ..policy import NOTHING, Plan
from .advice import Advice
from .diagnosis import CAUTION

WIDTH = 88


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def assumptions(advice: Advice) -> list[str]:
    """What must be true for the guarantee to hold."""
    s = advice.settings

    def choice(delta: float, eta: float) -> str:
        price = f"within {eta:g} of a best price" if eta else "a best price"
        return f"{price} for {f'a cost within {delta:g} of ' if delta else ''}the wholesale price"

    exact = "Recorded demands are exact"
    if s.confidence:
        exact = f"Sales are independent, and their joint {s.confidence * 100:g}% bounds hold"
    if s.demand_error:
        exact += f" up to a relative error of {s.demand_error * 100:g}%"
    past = f"Each past retail price was {choice(s.delta, s.eta)}."
    return [
        f"One demand curve, α-regular with α = {s.alpha:g}, held for every row and still holds.",
        f"{exact}.",
        "Past wholesale prices are ignored." if s.model.name == "Q" else past,
        f"The next retail price will be {choice(s.epsilon0, s.eta0)}.",
        f"Each unit stocked costs {s.cost:g}, and unsold units are worth nothing.",
    ]


def _warnings(advice: Advice) -> list[str]:
    plan, s = advice.plan, advice.settings
    assert plan is not None
    warnings = [] if plan.profit else [NOTHING]
    if plan.under_cliff:
        loss = 1 - (plan.next_tick_profit or 0) / plan.profit
        warnings.append(f"The price sits just under a cliff: one tick more loses {loss:.1%}.")
    if s.model.name != "Q" and (s.delta or s.eta) and not (s.epsilon0 or s.eta0):
        warnings.append(
            "The retailer is allowed past errors but no future one. "
            "If it may err again, add --epsilon0 or --eta0."
        )
    return warnings


def _figures(plan: Plan, scale: float) -> dict[str, Any]:
    after = plan.next_tick_profit
    return {
        "model": plan.model.name,
        "wholesale": plan.wholesale,
        "stock": scale * plan.stock,
        "profit": scale * plan.profit,
        "next_tick_profit": None if after is None else scale * after,
        "under_cliff": plan.under_cliff,
    }


def as_dict(advice: Advice) -> dict[str, Any]:
    """Plain data, ready for ``json.dumps``. Stock and profit are in the ledger's units."""
    result: dict[str, Any] = {"product": advice.product, "status": advice.status}
    pooled, found = advice.pooled, advice.diagnosis
    if pooled is None:
        return result | {"error": advice.error}
    if advice.plan and advice.q_plan:
        result |= _figures(advice.plan, pooled.scale)
        result |= {"unit": pooled.unit, "q": _figures(advice.q_plan, pooled.scale)}
        result |= {"assumptions": assumptions(advice), "warnings": _warnings(advice)}
    if found:
        least = {name: getattr(found, name) for name in ("demand_error", "delta", "eta")}
        result["conflict"] = {
            "rows": [list(pooled.rows[i]) for i in found.conflict.records],
            "reason": found.conflict.reason,
            "smallest": found.conflict.smallest,
        }
        result["least"] = {name: value if value < inf else None for name, value in least.items()}
        result["warnings"] = [CAUTION]
    return result | {"records": len(pooled.history), "notes": list(pooled.notes)}


def _wrap(text: str, first: str = "") -> str:
    hanging = " " * len(first)
    return textwrap.fill(
        printable(text),
        WIDTH,
        initial_indent=first,
        subsequent_indent=hanging,
        break_on_hyphens=False,
    )


def _plan_table(data: dict[str, Any]) -> list[str]:
    def amount(value: float) -> str:
        return f"{value:,.0f}" if value >= 10_000 else f"{value:.4g}"

    plans = data, data["q"]
    rows = {
        "": [plan["model"] for plan in plans],
        "wholesale price": [f"{p['wholesale']:.8g}" if p["profit"] else "none" for p in plans],
        f"stock {data['unit']}": [amount(plan["stock"]) for plan in plans],
        f"guaranteed profit {data['unit']}": [amount(plan["profit"]) for plan in plans],
    }
    if data["next_tick_profit"] is not None and data["profit"]:
        rows["  at one tick higher"] = [amount(plan["next_tick_profit"]) for plan in plans]
    return [f"{name:<30}{ours:>12}{q:>12}" for name, (ours, q) in rows.items()]


def as_text(advice: Advice) -> str:
    """A report for a terminal."""
    data = as_dict(advice)
    lines = [] if advice.product is None else [f"== {printable(advice.product) or '(no name)'} =="]
    if advice.error:
        return "\n".join([*lines, printable(advice.error)])
    if advice.diagnosis:
        lines.append(f"No demand curve fits these records under {advice.settings.model}.")
        lines += [_wrap(line) for line in repr(advice.diagnosis).splitlines()]
    else:
        lines += _plan_table(data)
        lines.append(f"{data['model']} uses the past wholesale prices; Q ignores them.")
        lines += [_wrap(warning, "Warning: ") for warning in data["warnings"]]
        lines += ["The guarantee assumes:", *(_wrap(a, "  - ") for a in data["assumptions"])]
    return "\n".join([*lines, *(_wrap(note, "Note: ") for note in data["notes"])])


def as_csv(advices: Iterable[Advice]) -> str:
    """One row for each product. Text that a spreadsheet would run is marked as text."""

    def inert(cell: object) -> object:
        risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if risky else cell

    names = ["product", "status", "model", "wholesale", "stock", "profit", "unit"]
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow([*names, "q_wholesale", "q_stock", "q_profit", "remarks"])
    for advice in advices:
        data = as_dict(advice)
        problem = advice.error or (advice.diagnosis and str(advice.diagnosis.conflict))
        remarks = [problem] if problem else data["warnings"] + data["assumptions"]
        row = [*map(data.get, names), *(data.get("q", {}).get(name) for name in names[3:6])]
        writer.writerow(map(inert, [*row, " ".join(remarks + data.get("notes", []))]))
    return file.getvalue()

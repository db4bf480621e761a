"""What Python's callers see: a result prints as its report, with keywords for the flags."""

import re
from importlib import import_module
from types import ModuleType

# A flag that takes a value, with that value if the message gives one.
FLAG = re.compile(r"--([a-z][a-z0-9-]*)(?: ('[^']*'|\S*=[^\s,.]+|[\d.]*\d%?|[a-z]+))?")
WORDS = {"zero", "skip", "keep", "net", "sales", "read", "dmy", "mdy", "day", "week", "month"}
WORDS |= {"row", "contracts", "periods"}


class Reported:
    """The reports read the results, so a result looks up its report only when it is printed."""

    def __repr__(self) -> str:
        return str(_text().for_terminal(self._blocks()))

    def _repr_html_(self) -> str:
        return str(_text().for_page(self._blocks()))

    def _blocks(self) -> list[object]:
        blocks = list(_text().blocks_of(self))
        keywords = in_python(" ".join(_text().for_terminal(blocks).split()))
        return [*blocks, _text().wrap(keywords)] if keywords else blocks


def _text() -> ModuleType:
    return import_module(".reports.text", __package__)


def in_python(message: str) -> str:
    """A sentence that spells the message's flags as keyword arguments; empty if it has none."""
    keywords = dict.fromkeys(_keyword(*flag) for flag in FLAG.findall(message))
    return f"In Python: {', '.join(keywords)}." if keywords else ""


def _keyword(flag: str, value: str) -> str:
    name, text = flag.replace("-", "_"), value.strip("'")
    if name == "column":
        role, _, header = text.partition("=")
        return f"columns={{{role!r}: {header!r}}}" if header else "columns=..."
    if re.fullmatch(r"[\d.]+", value):
        return f"{name}={value}"
    is_prose = value.isalpha() and value not in WORDS and name != "accept"
    return f"{name}=..." if is_prose or not value else f"{name}={text!r}"

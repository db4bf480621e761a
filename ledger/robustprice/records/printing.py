"""A result prints as its report."""

from importlib import import_module


class Reported:
    """The reports read the results, so a result looks up its report only when it is printed."""

    def __repr__(self) -> str:
        return str(import_module(".reports.text", __package__).as_text(self))

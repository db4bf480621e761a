"""A copy of a drawing function that later notebook cells cannot change.

A function finds its global variables in one dictionary, the notebook's. We take a snapshot of that
dictionary, and rebuild the function to read the snapshot. Whatever it reads there is copied in
turn, since that may be another of the notebook's functions, or a list that a later cell changes.
"""

import inspect
import sys
from collections.abc import Iterator
from functools import lru_cache, partial
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any

import numpy as np

CachedFunction = type(lru_cache(print))


def isolated(function: Any) -> Any:
    """The function with its own copy of the globals that it reads, at any depth of calls."""
    namespaces = vars(sys.modules["__main__"]), _globals_of(function)
    # Only a notebook's globals come and go. An imported module's are left alone.
    notebooks = [namespace for namespace in namespaces if not namespace.get("__spec__")]
    return _Snapshot(notebooks).of(function)


def _globals_of(function: Any) -> dict[str, Any]:
    while isinstance(function, partial):
        function = function.func
    return getattr(inspect.unwrap(function), "__globals__", {})


def _global_names(code: CodeType) -> Iterator[str]:
    """The names that the code may look up, in the functions that it defines too."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


class _Snapshot:
    """Copies of a notebook's values as they are now. Each value is copied once."""

    def __init__(self, notebooks: list[dict[str, Any]]) -> None:
        self.namespaces = {id(notebook): dict(notebook) for notebook in notebooks}
        self.copies: dict[int, Any] = {}

    def of(self, value: Any) -> Any:
        if id(value) not in self.copies:
            self.copies[id(value)] = value  # what a value that contains itself will find
            self.copies[id(value)] = self._copy(value)
        return self.copies[id(value)]

    def _is_notebook_function(self, value: Any) -> bool:
        return isinstance(value, FunctionType) and id(value.__globals__) in self.namespaces

    def _copy(self, value: Any) -> Any:
        # Data. An empty container is there to be filled, as a log or a cache, and stays shared.
        if isinstance(value, np.ndarray) or type(value).__name__ in ("DataFrame", "Series"):
            return value.copy()
        if type(value) in (list, tuple, set) and value:
            return type(value)(map(self.of, value))
        if type(value) is dict and value:
            return {self.of(key): self.of(item) for key, item in value.items()}

        # The notebook's functions, and whatever can hold one.
        if self._is_notebook_function(value):
            return self._function(value)
        if isinstance(value, partial):
            keywords = {name: self.of(item) for name, item in value.keywords.items()}
            return partial(self.of(value.func), *self.of(value.args), **keywords)
        if isinstance(value, MethodType):
            return MethodType(self.of(value.__func__), self.of(value.__self__))
        if type(value) is CachedFunction and self._is_notebook_function(value.__wrapped__):
            return lru_cache(**value.cache_parameters())(self.of(value.__wrapped__))
        if type(value) is type:
            return self._class(value)
        return self._instance(value)

    def _function(self, old: FunctionType) -> FunctionType:
        namespace = self.namespaces[id(old.__globals__)]
        closure = tuple(map(self._cell, old.__closure__ or ()))
        new = FunctionType(old.__code__, namespace, old.__name__, None, closure)
        self.copies[id(old)] = new  # before its globals, since it may call itself
        new.__defaults__ = self.of(old.__defaults__)
        new.__kwdefaults__ = self.of(old.__kwdefaults__)
        for name in old.__globals__.keys() & _global_names(old.__code__):
            namespace[name] = self.of(old.__globals__[name])
        return new

    def _cell(self, cell: CellType) -> CellType:
        """No later cell can reach an enclosed variable, but an enclosed function reads globals."""
        is_empty = cell == CellType()
        if is_empty or not self._is_notebook_function(cell.cell_contents):
            return cell
        return CellType(self.of(cell.cell_contents))

    def _class(self, kind: type) -> type:
        """A class of the notebook's gets a subclass, whose methods read the snapshot."""
        methods = {
            name: self.of(member)
            for name, member in vars(kind).items()
            if self._is_notebook_function(member)
        }
        return type(kind.__name__, (kind,), methods) if methods else kind

    def _instance(self, value: Any) -> Any:
        """A plain object of such a class becomes one of the subclass. Any other stays shared."""
        kind: Any = type(value)
        is_plain = kind.__new__ is object.__new__ and type(kind) is type
        if not is_plain or not hasattr(value, "__dict__") or self.of(kind) is kind:
            return value
        twin = object.__new__(self.of(kind))
        vars(twin).update({name: self.of(item) for name, item in vars(value).items()})
        return twin

"""A copy of a drawing function that later notebook cells cannot change."""

import copy
import sys
from collections.abc import Iterator
from functools import lru_cache, partial
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any

import numpy as np


def isolated(function: Any) -> Any:
    """The function with its own copy of the globals that it reads, at any depth of calls."""
    inner = function
    while not isinstance(inner, FunctionType) and (wrapped := _wrapped(inner)):
        inner = wrapped
    spaces = vars(sys.modules["__main__"]), getattr(inner, "__globals__", {})
    # Only a notebook's globals come and go. An imported module's are left alone.
    return _Copier([space for space in spaces if not space.get("__spec__")]).copy(function)


def _wrapped(function: Any) -> Any:
    return next(
        filter(None, (getattr(function, a, None) for a in ("func", "__func__", "__wrapped__"))),
        None,
    )


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


class _Copier:
    def __init__(self, spaces: list[dict[str, Any]]) -> None:
        self.spaces = {id(space): dict(space) for space in spaces}
        self.copies: dict[int, Any] = {}

    def copy(self, value: Any) -> Any:
        if id(value) not in self.copies:
            self.copies[id(value)] = value  # what a cycle finds
            self.copies[id(value)] = self._new(value)
        return self.copies[id(value)]

    def _new(self, value: Any) -> Any:
        if isinstance(value, FunctionType):
            return self._function(value) if id(value.__globals__) in self.spaces else value
        if isinstance(value, partial):
            keywords = {name: self.copy(each) for name, each in value.keywords.items()}
            return partial(self.copy(value.func), *map(self.copy, value.args), **keywords)
        if isinstance(value, MethodType):
            return MethodType(self.copy(value.__func__), self.copy(value.__self__))
        if isinstance(value, np.ndarray):
            return value.copy()
        # An empty container is there to be filled, as a log or a cache, and stays shared.
        if type(value) in (list, tuple, set) and value:
            return type(value)(map(self.copy, value))
        if type(value) is dict and value:
            return {self.copy(key): self.copy(each) for key, each in value.items()}
        if type(value).__name__ == "_lru_cache_wrapper":
            inner = self.copy(value.__wrapped__)
            return (
                value
                if inner is value.__wrapped__
                else lru_cache(**value.cache_parameters())(inner)
            )
        if type(value).__name__ in ("DataFrame", "Series"):
            return copy.deepcopy(value)
        return self._object(value)

    def _function(self, old: FunctionType) -> FunctionType:
        space, cells = self.spaces[id(old.__globals__)], list(old.__closure__ or ())
        for i, cell in enumerate(cells):
            if cell != CellType() and isinstance(cell.cell_contents, FunctionType):
                cells[i] = CellType(self.copy(cell.cell_contents))
        new = FunctionType(old.__code__, space, old.__name__, None, tuple(cells))
        self.copies[id(old)] = new
        new.__defaults__, new.__kwdefaults__ = map(
            self.copy, (old.__defaults__, old.__kwdefaults__)
        )
        for name in old.__globals__.keys() & _names(old.__code__):
            space[name] = self.copy(old.__globals__[name])
        return new

    def _object(self, value: Any) -> Any:
        """A notebook's class gets a subclass with copied methods, and its objects join it."""
        kind = value if isinstance(value, type) else type(value)
        methods = {
            name: method
            for name, method in vars(kind).items()
            if isinstance(method, FunctionType) and id(method.__globals__) in self.spaces
        }
        if not methods or type(kind) is not type or not hasattr(value, "__dict__"):
            return value
        if value is kind:
            return type(kind.__name__, (kind,), {n: self.copy(m) for n, m in methods.items()})
        twin = copy.copy(value)
        object.__setattr__(twin, "__class__", self.copy(kind))
        vars(twin).update({name: self.copy(each) for name, each in vars(value).items()})
        return twin

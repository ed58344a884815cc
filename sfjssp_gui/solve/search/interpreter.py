"""Runs a kernel as plain Python: some hundred times slower, but without waiting for the compiler."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from types import FunctionType, SimpleNamespace
from typing import Any

from numba.core.dispatcher import Dispatcher

from sfjssp_gui.solve.search.kernels.records import Array


class _Records:
    """Numpy takes a microsecond to reach a record's field. So each record that is used becomes a plain object."""

    def __init__(self, array: Array) -> None:
        self._array, self._names = array, array.dtype.names or ()
        self._used: dict[Any, Any] = {}

    def __len__(self) -> int:
        return len(self._array)

    def __iter__(self) -> Iterator[Any]:
        return iter(self[:])

    def __getitem__(self, index: Any) -> Any:
        try:
            return self._used[index]
        except (KeyError, TypeError):
            if isinstance(index, slice):
                return [self[each] for each in range(len(self))[index]]
            if isinstance(index, int) and index < 0:
                return self[index + len(self)]
            self._used[index] = record = SimpleNamespace(**dict(zip(self._names, self._array.item(index), strict=True)))
            return record

    def __setitem__(self, index: int, record: SimpleNamespace) -> None:
        vars(self[index]).update(vars(record))

    def store(self) -> None:
        for index, record in self._used.items():
            self._array[index] = tuple(vars(record).values())


@contextmanager
def lent(*arguments: Any) -> Iterator[list[Any]]:
    """Arrays, and tuples of them, as interpreted kernels take them. The arrays are up to date on leaving."""
    tables: list[_Records] = []

    def lend(argument: Any) -> Any:
        if isinstance(argument, tuple):
            return type(argument)(*map(lend, argument))
        if not argument.dtype.names:
            return argument.data
        tables.append(_Records(argument))
        return tables[-1]

    yield [lend(argument) for argument in arguments]
    for table in tables:
        table.store()


@cache
def interpreted(kernel: Any) -> Callable[..., Any]:
    """The kernel's own function, which calls other kernels' functions in their stead."""
    source = kernel.py_func
    names = {**source.__globals__, "as_int": int, "by_reference": lambda arrays: arrays}
    for name in source.__code__.co_names:
        if isinstance(names.get(name), Dispatcher):
            names[name] = interpreted(names[name])
    return FunctionType(source.__code__, names, argdefs=source.__defaults__)

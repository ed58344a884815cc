"""Lets kernels pass a named tuple of arrays by its address.

Numba passes seven words for each array in it, at every call. That doubles the time to compile, and slows calls.
"""

from __future__ import annotations

from typing import Any

from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


class _Reference(types.Type):
    def __init__(self, arrays: Any) -> None:
        self.arrays = arrays
        super().__init__(f"Reference({arrays.instance_class.__module__}.{arrays.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.arrays


class _Address(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.arrays).get_value_type().as_pointer())


class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.arrays[reference.arrays.fields.index(name)] if name in reference.arrays.fields else None


def _load_field(context: Any, builder: Any, reference: _Reference, address: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, address, 0, reference.arrays.fields.index(name)))


def _take_address(typing_context: Any, arrays: Any) -> Any:
    return _Reference(arrays)(arrays), lambda _, builder, __, values: cgutils.alloca_once_value(builder, values[0])


register_model(_Reference)(_Address)
infer_getattr(_Fields)
lower_getattr_generic(_Reference)(_load_field)

# For an entry to call on its arguments. What it gives reads like the tuple, and lasts until the entry returns.
by_reference: Any = intrinsic(_take_address)

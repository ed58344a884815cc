"""How kernels are compiled, and where the machine code is kept."""

from __future__ import annotations

import contextlib
import hashlib
import os
import platform
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite.binding import get_host_cpu_name  # type: ignore[import-untyped]
from numba.core import caching
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

# In a kernel, int() leaves an integer's type as it is, and mixing signed with unsigned ones gives floats.
as_int: Any = np.int64


def _cache_folder() -> Path:
    """Named for all that the machine code depends on, and for nothing else, such as where the program is."""
    digest = hashlib.sha256(f"{sys.version} {numba.__version__} {platform.machine()} {get_host_cpu_name()}".encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    root = Path(os.environ.get("SFJSSP_CACHE") or user_cache_path("sfjssp", appauthor=False))
    return root / f"kernels-{digest.hexdigest()[:12]}"


CACHE_FOLDER = _cache_folder()
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
# The versions of numba with whose private methods `_UnfinishedCode` has been tested. Others compile more slowly.
_KNOWN_INSIDE = {(0, 68)}


class _Locator(caching.UserProvidedCacheLocator):
    """Numba's own would miss a change in a kernel's callees, and give each program of a bundle a cache of its own."""

    def __init__(self, function: Callable[..., Any], source: str) -> None:
        self._py_file, self._folder = source, Path(source).parent.name

    def get_cache_path(self) -> str:
        return str(CACHE_FOLDER)

    def get_source_stamp(self) -> str:
        return CACHE_FOLDER.name

    def get_disambiguator(self) -> str:
        return self._folder

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> _Locator:
        locator = cls(function, source)
        locator.ensure_cache_path()
        return locator


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):
    _impl_class = _Storage


def entry(function: Function) -> Function:
    """A kernel that Python calls."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    with contextlib.suppress(OSError):  # No folder can be written, so each start compiles.
        dispatcher._cache = _Cache(function)
    return dispatcher


class _UnfinishedCode(JITCodeLibrary):
    """Numba would optimise a kernel and make machine code of it, only to do both again in each of its callers."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        whole, self._final_module = self._final_module, self._final_module.clone()  # type: ignore[has-type]
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"
        super()._finalize_final_module()
        self._final_module = whole


class _ForCallers(Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *rest: Any) -> None:
        library = _UnfinishedCode(target_context.codegen(), "kernel")
        library.enable_object_caching()
        super().__init__(typing_context, target_context, library, *rest)


def _for_callers(function: Function, *, forceinline: bool) -> Function:
    pipeline = _ForCallers if numba.version_info.short in _KNOWN_INSIDE else Compiler
    compiled = numba.njit(pipeline_class=pipeline, no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)
    dispatcher = compiled(function)
    # Numba would compile it anew for each constant that it is called with.
    template_for = dispatcher.get_call_template
    dispatcher.get_call_template = lambda types, named: template_for(tuple(map(numba.types.unliteral, types)), named)
    return dispatcher


def kernel(function: Function) -> Function:
    """A kernel that other kernels call."""
    return _for_callers(function, forceinline=False)


def inlined(function: Function) -> Function:
    """A kernel so short that a call would cost more than its work."""
    return _for_callers(function, forceinline=True)

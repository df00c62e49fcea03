"""The decorators that turn Python functions into compiled kernels."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from solver.native.cache import KernelCache
from solver.native.linking import EntryCompiler, KernelCompiler

F = TypeVar("F", bound=Callable[..., Any])

CHECK_MEMORY = os.environ.get("SKYMEND_CHECK_MEMORY") == "1"
"""Whether a bad index or a null row raises an error and does not corrupt memory. It is for debugging."""

_FLAGS = {"_nrt": False, "error_model": "numpy"}


def kernel(function: F) -> F:
    """Marks a function that other kernels call. It cannot allocate Python objects or arrays."""
    return cast(F, register_jitable(pipeline_class=KernelCompiler, no_cfunc_wrapper=True, **_FLAGS)(function))


def entry(function: F) -> F:
    """Marks a kernel that Python calls. It releases the GIL, and is cached with all that it calls."""
    dispatcher = numba.njit(pipeline_class=EntryCompiler, nogil=True, no_cfunc_wrapper=True, **_FLAGS)(
        function
    )
    dispatcher._cache = KernelCache(function, "checked" if CHECK_MEMORY else "")
    return cast(F, dispatcher)


@contextmanager
def watching_compiler(on_compile: Callable[[], None]) -> Iterator[None]:
    """Calls back before each function that is compiled, so never when the cache has them all."""

    class Watcher(event.Listener):
        def on_start(self, _: object) -> None:
            on_compile()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Watcher()):
        yield

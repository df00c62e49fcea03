"""How kernels are compiled, and where the machine code is kept."""

import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])

CHECK_MEMORY = os.environ.get("SKYMEND_CHECK_MEMORY") == "1"
"""For work on the kernels: a bad index or a null row raises, rather than corrupting memory."""

_FLAGS = {"_nrt": False, "error_model": "numpy"}
_KERNEL_SOURCES = ("native/*.py", "oscillation/**/*.py", "columns/*.py", "demand.py", "model/*.py")


def kernel(function: F) -> F:
    """A function that other kernels call. It cannot allocate Python objects or arrays."""
    return cast(F, register_jitable(**_FLAGS)(function))


def entry(function: F) -> F:
    """A kernel that Python calls. It releases the GIL, and is cached with all that it calls."""
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_folder())
    try:
        return cast(F, numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, **_FLAGS)(function))
    finally:
        numba.config.CACHE_DIR = usual


@cache
def _cache_folder() -> Path:
    """Named after every source of a kernel or its constants, since Numba watches only an entry's file."""
    digest = hashlib.sha256(f"{numba.__version__} {CHECK_MEMORY}".encode())
    for pattern in _KERNEL_SOURCES:
        for path in sorted(Path(__file__).parents[1].glob(pattern)):
            digest.update(path.read_bytes())
    root = os.environ.get("SKYMEND_CACHE_DIR") or user_cache_path("skymend")
    return Path(root) / digest.hexdigest()[:16]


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

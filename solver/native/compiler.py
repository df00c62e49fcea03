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
_SHARED_SOURCES = ("native/*.py", "passenger_terms.py", "model/clock.py", "model/flights.py")
_KERNEL_MARKS = (b"@kernel", b"@entry", b"(Row)")


def kernel(function: F) -> F:
    """A function that other kernels call. It cannot allocate Python objects or arrays."""
    return cast(F, register_jitable(**_FLAGS)(function))


def entry(function: F) -> F:
    """A kernel that Python calls. It releases the GIL, and is cached with all that it calls."""
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_folder(function.__module__.split(".")[1]))
    try:
        return cast(F, numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, **_FLAGS)(function))
    finally:
        numba.config.CACHE_DIR = usual


@cache
def _cache_folder(package: str) -> Path:
    """Named after a package's kernels and their constants, since Numba watches only an entry's file."""
    solver = Path(__file__).parents[1]
    shared = [path.read_bytes() for pattern in _SHARED_SOURCES for path in sorted(solver.glob(pattern))]
    sources = [path.read_bytes() for path in sorted(solver.glob(f"{package}/**/*.py"))]
    kernels = [source for source in sources if any(mark in source for mark in _KERNEL_MARKS)]
    digest = hashlib.sha256(b"".join([f"{numba.__version__} {CHECK_MEMORY}".encode(), *shared, *kernels]))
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

"""Keeps the machine code of the kernels on disk, so that an installation compiles them once.

Numba's own cache watches only the file of the function that Python calls, so it runs old code
after a change to anything that this function imports. It also fails on a damaged file. Here a file
is named after all of those sources, and begins with a checksum.
"""

import hashlib
import logging
import os
import pickle
import re
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from platformdirs import user_cache_path

logger = logging.getLogger(__name__)

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_IMPORT = re.compile(r"^from ([\w.]+) import (\([^)]*\)|.*)|^import ([\w.]+)", re.MULTILINE)
"""Matches the imports at the top level of a module. A kernel can use no others."""


class KernelCache(NullCache):
    """The stored machine code of one function. ``variant`` names any option that changes the code."""

    def __init__(self, function: Callable[..., Any], variant: str) -> None:
        self._function, self._variant = function, variant
        # The sources are read now, because an upgrade may replace them before the function is first called.
        self._sources = source_digest(function.__module__)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Numba's own cache first loads its whole library of functions, which no finished kernel needs.
        name = self._file_name(sig, target_context.codegen())
        for folder in _folders():
            if (payload := _read(folder / name)) is not None:
                return CompileResult._rebuild(target_context, *pickle.loads(payload))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # Such code holds addresses that only this process can use.
            return
        name, payload = self._file_name(sig, cres.codegen), dumps(cres._reduce())
        if not any(_write(folder / name, payload) for folder in _folders()):
            _warn_unwritable(_folders()[0])

    def _file_name(self, sig: Any, codegen: Any) -> str:
        function = self._function
        tools = numba.__version__, sys.implementation.cache_tag, codegen.magic_tuple()
        key = self._sources, function.__module__, str(sig), self._variant, tools
        return f"{function.__name__}-{hashlib.sha256(repr(key).encode()).hexdigest()[:24]}.kernel"


@cache
def source_digest(module: str) -> str:
    """Returns a digest of the module's source, and of all that it imports from its package at any depth.

    An imported number is compiled in as it is. Its value and its module count, but not what that imports.
    """
    parts, waiting = {}, [module]
    while waiting:
        name = waiting.pop()
        if name not in parts and _text(name):
            numbers, others = _imports(name)
            parts[name] = hashlib.sha256(_text(name)).hexdigest(), numbers
            waiting += others
    return hashlib.sha256(repr(sorted(parts.items())).encode()).hexdigest()


@cache
def _text(module: str) -> bytes:
    """Returns the source of a loaded module, or nothing for a name that is no such module."""
    path = getattr(sys.modules.get(module), "__file__", None)
    return Path(path).read_bytes() if path else b""


@cache
def _imports(module: str) -> tuple[list[tuple[float, str]], list[str]]:
    """Returns the numbers that a module imports, with digests of their files, and its other imports."""
    numbers, others, package = [], [], module.partition(".")[0]
    for parent, members, whole in _IMPORT.findall(_text(module).decode()):
        if (parent or whole).partition(".")[0] != package:
            continue
        others += [whole] if whole else []
        for member in re.findall(r"\w+", members):
            value = getattr(sys.modules.get(parent), member, None)
            if isinstance(value, int | float):
                numbers.append((value, hashlib.sha256(_text(parent)).hexdigest()))
            else:
                others += [parent, f"{parent}.{member}"]
    return numbers, others


def _folders() -> tuple[Path, Path]:
    """Returns the cache folder, and the folder that is used when that one cannot be written."""
    chosen = os.environ.get("SKYMEND_CACHE_DIR") or user_cache_path("skymend")
    return Path(chosen), Path(__file__).parent / "__pycache__"


def _read(path: Path) -> bytes | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    if hashlib.sha256(payload).digest() == checksum:
        return payload
    logger.warning("The cache file %s is damaged, so its code is compiled again.", path)
    return None


def _write(path: Path, payload: bytes) -> bool:
    """Writes the file whole or not at all, since other processes may be reading it."""
    partial = path.with_suffix(f".{uuid.uuid4().hex}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(hashlib.sha256(payload).digest() + payload)
        partial.replace(path)
    except OSError:
        with suppress(OSError):
            partial.unlink()
        return False
    return True


@cache
def _warn_unwritable(folder: Path) -> None:
    logger.warning(
        "The cache folder %s cannot be written, so the solver is compiled at every start. "
        "Set SKYMEND_CACHE_DIR to a folder that can be written.",
        folder,
    )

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
_IMPORT = re.compile(rb"^from ([\w.]+) import (\([^)]*\)|.*)|^import ([\w.]+)", re.MULTILINE)
"""Matches the imports at the top level of a module. A kernel can use no others."""


class KernelCache(NullCache):
    """The stored machine code of one function. ``variant`` names any option that changes the code."""

    def __init__(self, function: Callable[..., Any], variant: str) -> None:
        self._function, self._variant = function, variant
        # The sources are read now, because an upgrade may replace them before the function is first called.
        self._sources = source_digest(function.__module__)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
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
    """A digest of the module's source, and of each module of its package that it imports, at any depth."""
    digests, waiting = {}, [module]
    while waiting:
        name = waiting.pop()
        if name not in digests and (source := _source(name)) is not None:
            digests[name], imported = source
            waiting += imported
    return hashlib.sha256(repr(sorted(digests.items())).encode()).hexdigest()


@cache
def _source(module: str) -> tuple[str, list[str]] | None:
    """The digest of a loaded module's file, and the names that it imports from its own package."""
    path = getattr(sys.modules.get(module), "__file__", None)
    if path is None:
        return None
    text, names = Path(path).read_bytes(), []
    for parent, members, whole in _IMPORT.findall(text):
        names += [parent or whole, *(parent + b"." + member for member in re.findall(rb"\w+", members))]
    package = module.partition(".")[0]
    own = [name for name in map(bytes.decode, names) if name.partition(".")[0] == package]
    return hashlib.sha256(text).hexdigest(), own


def _folders() -> tuple[Path, Path]:
    """The cache folder, and the folder that is used when that one cannot be written."""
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

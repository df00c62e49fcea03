"""Compiles an entry and all the kernels that it calls as one program.

Left to itself, Numba optimises each function together with everything below it, and makes machine code of
the result. A kernel deep in the search is then optimised dozens of times. Here a kernel stays LLVM code,
and only an entry is linked, optimised and turned into machine code.
"""

from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _NoEngine:
    """Stands for the engine that runs machine code, of which a kernel has none."""

    def set_env(self, name: str, environment: Any) -> None:
        pass


class _KernelLibrary(JITCodeLibrary):
    """The unoptimised LLVM code of one kernel, with a list of the libraries that it calls."""

    codegen = _NoEngine()

    def add_llvm_module(self, ll_module: Any) -> None:
        self._final_module.link_in(ll_module)

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _EntryLibrary(JITCodeLibrary):
    """The code of an entry, with its own copy of every kernel that it calls at any depth."""

    _linking_libraries: list[Any]

    def finalize(self) -> None:
        own = {function.name for function in self.get_defined_functions()}
        kernels: dict[_KernelLibrary, None] = {}
        waiting, self._linking_libraries = list(self._linking_libraries), []
        while waiting:
            library = waiting.pop()
            if not isinstance(library, _KernelLibrary):
                self._linking_libraries.append(library)
            elif library not in kernels:
                kernels[library] = None
                self._final_module.link_in(library._final_module, preserve=True)
                waiting += library._linking_libraries
        for function in self.get_defined_functions():
            if function.name not in own:
                function.linkage = llvm.Linkage.internal
        super().finalize()


class _LibraryCompiler(Compiler):
    """Numba's usual compiler, writing into a library of the given class."""

    library_class: type[JITCodeLibrary]

    def compile_extra(self, func: Any) -> Any:
        self.state.library = self.library_class(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(func)


class KernelCompiler(_LibraryCompiler):
    """Compiles a kernel to LLVM code only."""

    library_class = _KernelLibrary


class EntryCompiler(_LibraryCompiler):
    """Compiles an entry, with all its kernels, to machine code."""

    library_class = _EntryLibrary

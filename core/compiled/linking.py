"""Compiling a function only as far as its callers need.

numba optimises every function together with all that it calls, and makes machine code of it, only to do both
again in each caller. For a function that Python never calls that is wasted, and it was most of the first run's wait.
This uses private parts of numba.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_WRAPPER = "_ZN7cpython"  # How the name starts of the function that unpacks a kernel's arguments from Python.


class _KernelLibrary(JITCodeLibrary):
    def add_ir_module(self, module: Any) -> None:
        """Optimising a wrapper takes a tenth of the time to compile, and saves at most a microsecond a call."""
        for function in module.functions:
            if function.name.startswith(_WRAPPER):
                function.attributes.add("noinline")
                function.attributes.add("optnone")
        super().add_ir_module(module)

    def _optimize_functions(self, module: Any) -> None:
        """numba would also set up its passes for each function that is merely declared."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class _LinkOnlyLibrary(_KernelLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    @property
    def codegen(self) -> "_LinkOnlyLibrary":
        return self

    def set_env(self, name: str, environment: object) -> None:
        """numba asks the code generator to store this beside the machine code, and there is none."""


class KernelCompiler(Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *rest: Any) -> None:
        library = _KernelLibrary(target_context.codegen(), "kernel")
        library.enable_object_caching()
        super().__init__(typing_context, target_context, library, *rest)


class LinkOnlyCompiler(Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *rest: Any) -> None:
        library = _LinkOnlyLibrary(target_context.codegen(), "inner")
        super().__init__(typing_context, target_context, library, *rest)

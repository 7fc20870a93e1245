"""Calling one kernel from another by its address.

numba copies a callee into each caller, and optimises it there again. For the large evaluators that would take minutes.
This uses private parts of numba.
"""

from functools import cache
from typing import Any, get_args, get_type_hints

from numba import types
from numba.extending import intrinsic

from core.compiled.jit import numba_type, signature_of
from core.compiled.loading import load


def _result_type(kernel: Any) -> Any:
    return types.BaseTuple.from_types([numba_type(hint) for hint in get_args(get_type_hints(kernel.py_func)["return"])])


@cache
def address_of(kernel: Any) -> int:
    """Where a kernel's machine code is, in this process."""
    load(kernel)
    compiled = kernel.overloads[signature_of(kernel.py_func)]
    if compiled.signature.return_type != _result_type(kernel):
        raise TypeError(f"{kernel.__name__} returns {compiled.signature.return_type}, against its annotation")
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def by_address(kernel: Any) -> Any:
    """A function for compiled code, of a kernel's address and a tuple of its arguments. The kernel returns a tuple."""
    parameters, result = signature_of(kernel.py_func), _result_type(kernel)

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        address, packed = values
        kind = context.call_conv.get_function_type(result, parameters)
        function = builder.inttoptr(address, kind.as_pointer())
        arguments = [builder.extract_value(packed, place) for place in range(len(parameters))]
        status, value = context.call_conv.call_function(builder, function, result, parameters, arguments)
        with builder.if_then(status.is_error, likely=False):
            context.call_conv.return_status_propagate(builder, status)
        return value

    @intrinsic
    def call(_: Any, address: Any, arguments: Any) -> Any:
        return result(types.int64, types.BaseTuple.from_types(parameters)), emit

    return call

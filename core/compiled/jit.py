"""The decorators of compiled code. All but `generic` take the function's one signature from its annotations.

Compiled code allocates nothing: callers pass in a workspace. That lets numba drop reference
counting, which would otherwise cost more than the work in the small functions.
"""

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, TypeVar, cast, get_origin, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from core.compiled.linking import KernelCompiler, LinkOnlyCompiler
from core.compiled.loading import load

Function = TypeVar("Function", bound=Callable[..., Any])
KERNELS: list[Any] = []

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER_OPTIONS = {**_OPTIONS, "no_cpython_wrapper": True, "pipeline_class": LinkOnlyCompiler}
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}


def array_of(dtype: Any, dimensions: int = 1) -> Any:
    return types.Array(numba.from_dtype(np.dtype(dtype)), dimensions, "C")


def record(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


Flags = Annotated[NDArray[Any], array_of(np.uint8)]
Ints = Annotated[NDArray[Any], array_of(np.int32)]
Longs = Annotated[NDArray[Any], array_of(np.int64)]
Floats = Annotated[NDArray[Any], array_of(np.float64)]
Matrix = Annotated[NDArray[Any], array_of(np.float64, 2)]


def numba_type(hint: Any) -> Any:
    if get_origin(hint) is Annotated:
        return hint.__metadata__[0]
    if hint in _SCALARS:
        return _SCALARS[hint]
    return types.BaseTuple.from_types(signature_of(hint), hint)


@cache
def signature_of(annotated: Any) -> tuple[Any, ...]:
    hints = get_type_hints(annotated, include_extras=True)
    return tuple(numba_type(hint) for name, hint in hints.items() if name != "return")


def _with_one_signature(dispatcher: Any) -> Any:
    # Left alone, numba compiles a callee again for each constant argument and each width of integer.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda _, keywords: template(signature_of(dispatcher.py_func), keywords)
    return dispatcher


def _dispatcher(function: Callable[..., Any], **options: Any) -> Any:
    """Kernels cannot run as plain Python, so NUMBA_DISABLE_JIT, which people set for their own code, does not apply."""
    theirs, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, False
    try:
        return numba.njit(**options)(function)
    finally:
        numba.config.DISABLE_JIT = theirs


def _loaded_when_called(dispatcher: Any) -> Any:
    """numba asks for this when no loaded code fits a call exactly. An int will do for a float, as in Python."""

    def load_and_call_again(*arguments: Any) -> Any:
        load(dispatcher)
        given = tuple(map(dispatcher.typeof_pyval, arguments))
        if not dispatcher.typingctx.resolve_overload(dispatcher.py_func, dispatcher.nopython_signatures, given, {}):
            raise TypeError(f"{dispatcher.__name__} takes {signature_of(dispatcher.py_func)}, and not {given}")
        return dispatcher.overloads[signature_of(dispatcher.py_func)].entry_point

    dispatcher._compile_for_args = load_and_call_again
    return dispatcher


def kernel(function: Function) -> Function:
    """A function that Python calls. It is compiled when first needed, and releases the interpreter's lock."""
    KERNELS.append(
        dispatcher := _with_one_signature(_dispatcher(function, nogil=True, pipeline_class=KernelCompiler, **_OPTIONS))
    )
    return cast(Function, _loaded_when_called(dispatcher))


def inner(function: Function) -> Function:
    """A function that only compiled code may call."""
    return cast(Function, _with_one_signature(_dispatcher(function, **_INNER_OPTIONS)))


def inline(function: Function) -> Function:
    """An inner function that is copied into its callers, since passing it tuples of arrays would be slow."""
    return cast(Function, _with_one_signature(generic(function)))


def generic(function: Function) -> Function:
    """An inline function that takes its types from each call, so that it serves several kinds of record."""
    return cast(Function, _dispatcher(function, forceinline=True, **_INNER_OPTIONS))


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest set bit."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(types.int64), emit


@intrinsic
def raised(_: Any, flag: Any) -> Any:
    """Whether another thread has set `flag[0]`. The load is atomic, so no loop can hoist it."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return builder.trunc(builder.load_atomic(data, "monotonic", 1), context.get_value_type(types.boolean))

    return types.boolean(flag), emit


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start bringing `array[index]` into the processor's cache."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        byte_pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte_pointer, word, word, word])
        address = builder.bitcast(builder.gep(data, [arguments[1]]), byte_pointer)
        for_reading, keep_close, holds_data = word(0), word(3), word(1)
        function = builder.module.declare_intrinsic("llvm.prefetch", fnty=kind)
        builder.call(function, [address, for_reading, keep_close, holds_data])

    return types.void(array, types.int64), emit

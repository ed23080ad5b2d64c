"""A vector of 32 integers that kernels can hold in registers and compute with.

Numba's own vectoriser gains nothing on loops of a few dozen elements. A vector has the operators
`+`, `-`, `*`, `&`, `|`, `<` and `>=`, whose right side may also be a number. Its lanes have 32 bits
and wrap around. A comparison gives lanes of all ones or all zeros, so that `&` can select with it.
"""

import operator
from collections.abc import Callable
from typing import Any, cast

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model
from numpy.typing import NDArray

Vector = NDArray[Any]
"""To the type checker, a vector is an array."""
Int32Array = NDArray[np.int32]

WIDTH = 32
"""The lanes in a vector. An array needs as many spare elements after the last one that is used."""

_LANE = ir.IntType(32)
_LANES = ir.VectorType(_LANE, WIDTH)


class _VectorType(types.Type):  # type: ignore[misc]
    pass


class _InRegisters(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, _LANES)


register_model(_VectorType)(_InRegisters)
_VECTOR = _VectorType("vector")


def _as_vector(builder: Any, value: Any) -> Any:
    if value.type == _LANES:
        return value
    first = builder.insert_element(_LANES(None), builder.trunc(value, _LANE), _LANE(0))
    return builder.shuffle_vector(first, first, _LANES(None))


def _lanewise(emit: Callable[[Any, Any, Any], Any]) -> Any:
    """Make a function of a vector and of another vector or a number."""

    def typed(typing: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return emit(builder, arguments[0], _as_vector(builder, arguments[1]))

        return _VECTOR(_VECTOR, right if right == _VECTOR else types.int64), generate

    return intrinsic(typed)


def _define(operation: Any, emit: Callable[[Any, Any, Any], Any]) -> None:
    function = _lanewise(emit)

    def choose(left: Any, right: Any) -> Any:
        return (lambda left, right: function(left, right)) if left == _VECTOR else None

    overload(operation, jit_options={"forceinline": True, "_nrt": False}, strict=False)(choose)


def _comparing(symbol: str) -> Callable[[Any, Any, Any], Any]:
    return lambda builder, *sides: builder.sext(builder.icmp_signed(symbol, *sides), _LANES)


def _choosing(symbol: str) -> Callable[[Any, Any, Any], Any]:
    return lambda builder, *sides: builder.select(builder.icmp_signed(symbol, *sides), *sides)


_define(operator.add, ir.IRBuilder.add)
_define(operator.sub, ir.IRBuilder.sub)
_define(operator.mul, ir.IRBuilder.mul)
_define(operator.and_, ir.IRBuilder.and_)
_define(operator.or_, ir.IRBuilder.or_)
_define(operator.lt, _comparing("<"))
_define(operator.ge, _comparing(">="))

at_least = cast(Callable[[Vector, Vector | int], Vector], _lanewise(_choosing(">")))
at_most = cast(Callable[[Vector, Vector | int], Vector], _lanewise(_choosing("<")))


def _holds_lanes(array: Any) -> bool:
    return bool(array.dtype == types.int32 and array.layout == "C")


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(builder.gep(array.data, [arguments[1]]), _LANES.as_pointer())


def _load(typing: Any, array: Any, offset: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return (_VECTOR(array, types.int64), generate) if _holds_lanes(array) else None


def _store(typing: Any, array: Any, offset: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)

    return (types.none(array, types.int64, _VECTOR), generate) if _holds_lanes(array) else None


def _counting_from(typing: Any, first: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.add(_as_vector(builder, arguments[0]), _LANES([*range(WIDTH)]))

    return _VECTOR(types.int64), generate


def _filled_with(typing: Any, number: Any) -> Any:
    return _VECTOR(types.int64), lambda _, builder, __, given: _as_vector(builder, given[0])


def _running_sums(typing: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums = arguments[0]
        for power in range(WIDTH.bit_length() - 1):
            shifted = _LANES([WIDTH + lane - 2**power for lane in range(WIDTH)])
            sums = builder.add(sums, builder.shuffle_vector(_LANES(None), sums, shifted))
        return sums

    return _VECTOR(_VECTOR), generate


def _least(typing: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind, name = ir.FunctionType(_LANE, [_LANES]), f"llvm.vector.reduce.smin.v{WIDTH}i32"
        reduce = cgutils.get_or_insert_function(builder.module, kind, name)
        return builder.sext(builder.call(reduce, arguments), ir.IntType(64))

    return types.int64(_VECTOR), generate


def _sign_bits(typing: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        flags = builder.icmp_signed("<", arguments[0], _LANES(None))
        return builder.zext(builder.bitcast(flags, ir.IntType(WIDTH)), ir.IntType(64))

    return types.int64(_VECTOR), generate


load = cast(Callable[[Int32Array, int], Vector], intrinsic(_load))
"""`load(array, offset)` reads the lanes from an offset into the flattened array."""
store = cast(Callable[[Int32Array, int, Vector], None], intrinsic(_store))
counting_from = cast(Callable[[int], Vector], intrinsic(_counting_from))
filled_with = cast(Callable[[int], Vector], intrinsic(_filled_with))
running_sums = cast(Callable[[Vector], Vector], intrinsic(_running_sums))
least = cast(Callable[[Vector], int], intrinsic(_least))
sign_bits = cast(Callable[[Vector], int], intrinsic(_sign_bits))
"""A number whose bit `k` is set if lane `k` is negative, as it is where a comparison holds."""

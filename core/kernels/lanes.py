"""A SIMD value for numba kernels: one float32 or uint32 for each of `LANES` frames.

Arithmetic on it becomes vector instructions, whatever the length of the loop around it, and it lives in
registers. LLVM splits it into as many vectors as the processor needs: AVX2 and NEON have room for only eight
such values, so an inner loop should keep no more at once. In memory it is one row of a C-ordered
(rows, LANES) array. Plain numbers in an expression are spread over all lanes.
"""

import operator
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike, NDArray

from core.kernels.compiler import compiled

LANES = 16
"""The same on every processor, so that seeded results are too."""
_FEATURES = cpu_target.target_context.codegen().magic_tuple()[2]
_SETS = {"+avx512f": "AVX-512", "+avx2": "AVX2", "+neon": "NEON"}
INSTRUCTION_SET = next((name for flag, name in _SETS.items() if flag in _FEATURES), "generic")
WIDE = INSTRUCTION_SET == "AVX-512"
"""Whether the registers hold 32 such values, and not just eight."""
Lanes = Any
"""What annotations call the value; it exists only inside compiled code."""
Rows = NDArray[Any]
"""A (rows, LANES) array from `lane_rows`."""

# Kernels allocate nothing, so they go without reference counting (`_nrt`), which outweighs small loops.
_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True}
kernel = compiled(**_OPTIONS)
"""Compiles a function that Python calls."""
step: Callable[[Callable[..., Any]], Any] = njit(
    nogil=True, error_model="numpy", no_cpython_wrapper=True, forceinline=True, **_OPTIONS
)  # type: ignore[call-overload]
"""Compiles a function that only kernels call; it is inlined into them, and cached with them."""
template: Callable[[Callable[..., Any]], Any] = njit(inline="always", **_OPTIONS)
"""A step that numba copies into its caller before compiling, so that it can take a step as an argument."""


def lane_rows(rows: int, dtype: DTypeLike = np.float32) -> Rows:
    """A zeroed (rows, LANES) array of 32-bit values whose rows start on cache lines."""
    flat = np.zeros((rows + 1) * LANES, dtype)
    start = -flat.ctypes.data % (4 * LANES) // 4
    return flat[start : start + rows * LANES].reshape(rows, LANES)


class _Lanes(types.Type):
    """numba's type for a SIMD vector.

    Parameters
    ----------
    element : the type of each lane.
    """

    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"Lanes({element})")


_FLOATS, _WORDS = _Lanes(types.float32), _Lanes(types.uint32)
_VECTORS = {_FLOATS: ir.VectorType(ir.FloatType(), LANES), _WORDS: ir.VectorType(ir.IntType(32), LANES)}


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    """How numba holds such a vector.

    Parameters
    ----------
    manager, kind : numba's manager of data models, and the vector's type.
    """

    def __init__(self, manager: Any, kind: _Lanes) -> None:
        super().__init__(manager, kind, _VECTORS[kind])


def _spread(context: Any, builder: Any, value: Any, given: Any, kind: _Lanes) -> Any:
    if isinstance(given, _Lanes):
        return value
    empty = ir.Constant(_VECTORS[kind], None)
    first = builder.insert_element(
        empty, context.cast(builder, value, given, kind.element), ir.IntType(32)(0)
    )
    return builder.shuffle_vector(first, empty, ir.Constant(_VECTORS[_WORDS], None))


def _define(operations: tuple[Any, ...], kind: _Lanes, instruction: str) -> None:
    flags = ("contract",) if kind == _FLOATS else ()  # a product and a sum may fuse

    def typer(left: Any, right: Any) -> _Lanes | None:
        fits = all(side == kind or isinstance(side, types.Number) for side in (left, right))
        return kind if fits and kind in (left, right) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        sides = (_spread(context, builder, *side, kind) for side in zip(values, signature.args, strict=True))
        return getattr(builder, instruction)(*sides, flags=flags)

    for operation in operations:
        type_callable(operation)(lambda context: typer)
        for sides in ((kind, kind), (kind, types.Number), (types.Number, kind)):
            lower_builtin(operation, *sides)(lower)


_define((operator.add, operator.iadd), _FLOATS, "fadd")
_define((operator.sub, operator.isub), _FLOATS, "fsub")
_define((operator.mul, operator.imul), _FLOATS, "fmul")
_define((operator.truediv,), _FLOATS, "fdiv")
_define((operator.add, operator.iadd), _WORDS, "add")
_define((operator.mul,), _WORDS, "mul")
_define((operator.sub,), _WORDS, "sub")
_define((operator.and_,), _WORDS, "and_")
_define((operator.or_, operator.ior), _WORDS, "or_")
_define((operator.xor, operator.ixor), _WORDS, "xor")
_define((operator.lshift,), _WORDS, "shl")
_define((operator.rshift,), _WORDS, "lshr")


def _kind_of(array: Any) -> _Lanes:
    if array.ndim != 2 or array.layout != "C":
        raise TypeError(f"Lanes are rows of a C-ordered matrix, not of {array}.")
    return {types.float32: _FLOATS, types.uint32: _WORDS}[array.dtype]


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    rows = builder.bitcast(data, _VECTORS[_kind_of(signature.args[0])].as_pointer())
    return builder.gep(rows, [values[1]], inbounds=True)


@intrinsic
def _load(typing: Any, array: Any, row: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return _kind_of(array)(array, types.intp), lower


@intrinsic
def _store(typing: Any, array: Any, row: Any, value: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        vector = _spread(context, builder, values[2], signature.args[2], _kind_of(array))
        builder.store(vector, _address(context, builder, signature, values), align=4)

    return types.void(array, types.intp, value), lower


@intrinsic
def _look_up(typing: Any, table: Any, start: Any, places: Any, row: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pair, word = ir.IntType(64), ir.IntType(32)
        data = context.make_array(table)(context, builder, values[0]).data
        data = builder.gep(builder.bitcast(data, pair.as_pointer()), [values[1]])
        offsets = builder.load(
            _address(context, builder, signature.replace(args=[places]), values[2:]), align=4
        )
        pairs = ir.Constant(ir.VectorType(pair, LANES), None)
        for lane in map(word, range(LANES)):
            entry = builder.gep(data, [builder.zext(builder.extract_element(offsets, lane), pair)])
            pairs = builder.insert_element(pairs, builder.load(entry, align=4), lane)
        both = builder.bitcast(pairs, ir.VectorType(ir.FloatType(), 2 * LANES))
        masks = (ir.Constant(_VECTORS[_WORDS], list(range(part, 2 * LANES, 2))) for part in (0, 1))
        parts = [builder.shuffle_vector(both, both, mask) for mask in masks]
        return context.make_tuple(builder, signature.return_type, parts)

    return types.UniTuple(_FLOATS, 2)(table, types.intp, places, types.intp), lower


@intrinsic
def _if_less(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    kind = _WORDS if _WORDS in (then, otherwise) else _FLOATS

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = zip(values, signature.args, (_FLOATS, _FLOATS, kind, kind), strict=True)
        a, b, yes, no = (_spread(context, builder, *part) for part in parts)
        return builder.select(builder.fcmp_ordered("<", a, b), yes, no)

    return kind(left, right, then, otherwise), lower


def _maximum(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", second, first), first, second)


@intrinsic
def _larger(typing: Any, first: Any, second: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _maximum(builder, values[0], _spread(context, builder, values[1], signature.args[1], _FLOATS))

    return _FLOATS(_FLOATS, second), lower


@intrinsic
def _sum_or_larger(typing: Any, take_larger: Any, *terms: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = cgutils.unpack_tuple(builder, values[1])
        total = reduce(partial(builder.fadd, flags=("contract",)), parts)
        return builder.select(values[0], reduce(partial(_maximum, builder), parts), total)

    return _FLOATS(types.boolean, types.StarArgTuple.from_types(terms)), lower


def _unary(source: _Lanes, target: Any, build: Callable[[Any, Any, Any], Any]) -> Any:
    def unary(typing: Any, value: Any) -> Any:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            vector = _spread(context, builder, values[0], signature.args[0], source)
            return build(builder, vector, context.get_value_type(target))

        return target(value), lower

    return intrinsic(unary)


def _call(name: str, builder: Any, value: Any, result: Any) -> Any:
    kind = ir.FunctionType(result, [value.type])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [value])


load: Any = _load
"""load(array, row)"""
store: Any = _store
"""store(array, row, value)"""
look_up: Any = _look_up
"""look_up(table, start, places, row): both columns of a float32 (n, 2) table, at start + places[row]"""
if_less: Any = _if_less
"""if_less(left, right, then, otherwise), lane by lane"""
larger: Any = _larger
"""larger(lanes, other), lane by lane"""
sum_or_larger: Any = _sum_or_larger
"""sum_or_larger(take_larger, *terms): the largest of the terms, or else their sum"""
floats = _unary(_FLOATS, _FLOATS, lambda builder, value, vector: value)
words = _unary(_WORDS, _WORDS, lambda builder, value, vector: value)
to_float = _unary(_WORDS, _FLOATS, ir.IRBuilder.sitofp)
truncate = _unary(_FLOATS, _WORDS, ir.IRBuilder.fptosi)
bits_of = _unary(_FLOATS, _WORDS, ir.IRBuilder.bitcast)
from_bits = _unary(_WORDS, _FLOATS, ir.IRBuilder.bitcast)
square_root = _unary(_FLOATS, _FLOATS, partial(_call, f"llvm.sqrt.v{LANES}f32"))
count_ones = _unary(_WORDS, _WORDS, partial(_call, f"llvm.ctpop.v{LANES}i32"))
add_lanes = _unary(_WORDS, types.int32, partial(_call, f"llvm.vector.reduce.add.v{LANES}i32"))
lane_numbers = _unary(
    _FLOATS, _FLOATS, lambda builder, first, vector: builder.fadd(first, vector(list(range(LANES))))
)
"""lane_numbers(first): first, first + 1, and so on. Like `truncate`, `to_float` takes words as signed."""

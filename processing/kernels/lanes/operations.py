"""Choosing between lanes, and moving them from and to arrays, which are contiguous and taken as flat.

Each function's body is what it does for a plain number. The code after it does the same in each lane.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from llvmlite import ir
from numba import types
from numba.core.errors import TypingError

from processing.kernels.compiled import for_plain_numbers
from processing.kernels.lanes.vectors import (
    FLAGS,
    FLOATS,
    INT32,
    INTEGERS,
    ONE,
    WIDTH,
    Array,
    Call,
    Floats,
    Lanes,
    define,
    lanes_for,
    vector_type,
)

Number = TypeVar("Number", bound=float)

_plain = for_plain_numbers(unless=Lanes)
_INDEX = ir.IntType(64)
_LARGEST_WHOLE = 2.0**30
_AT_LANES = [(types.Array, Lanes), (types.Array, Lanes, types.Integer)]


def lane_numbers(first: int, stop: int) -> int:
    """`first` and the numbers after it, one a lane. Spare lanes repeat the last before `stop`."""
    return first


def _lane_numbers(call: Call) -> Any:
    builder, integers = call.builder, vector_type(INTEGERS)
    numbers = builder.add(call.vector(0, INTEGERS), integers(list(range(WIDTH))))
    last = builder.sub(call.vector(1, INTEGERS), integers([1] * WIDTH))
    return builder.select(call.compared("<", numbers, last), numbers, last)


def each(value: Number) -> Number:
    """One value in every lane, for a variable or field that is to hold lanes."""
    return value


@_plain
def where(condition: bool, chosen: Number, otherwise: Number) -> Number:
    return chosen if condition else otherwise


def _where(call: Call) -> Any:
    return call.builder.select(call.bits(0), call.vector(1, call.result), call.vector(2, call.result))


@_plain
def negated(condition: bool) -> bool:
    return not condition


@_plain
def any_lane(condition: bool) -> bool:
    return condition


def _any_lane(call: Call) -> Any:
    bits = call.builder.bitcast(call.bits(0), ir.IntType(WIDTH))
    return call.builder.icmp_unsigned("!=", bits, bits.type(0))


@_plain
def whole(value: float) -> int:
    """Rounds towards zero. NaN and huge values give 0, so that a missing pixel has a safe index.

    Choosing 0 by `value > 0` would not do: after a clamp at 0, LLVM drops that test as a repeat.
    """
    return int(value) if abs(value) < _LARGEST_WHOLE else 0


def _whole(call: Call) -> Any:
    value, floats = call.vector(0, FLOATS), vector_type(FLOATS)
    fits = call.compared("<", call.intrinsic("fabs", value), floats([_LARGEST_WHOLE] * WIDTH))
    return call.builder.fptosi(call.builder.select(fits, value, floats(None)), vector_type(INTEGERS))


@_plain
def gather(array: Array, at: int, offset: int = 0) -> Any:
    """The value at `at + offset`. The offset is a plain number, and costs nothing."""
    return array.flat[at + offset]


def _gather(call: Call) -> Any:
    kind = call.kinds[0].dtype
    values = (call.context.unpack_value(call.builder, kind, address) for address in _addresses(call))
    values = (call.context.cast(call.builder, value, kind, call.result.element) for value in values)
    widened = [call.builder.sext(value, INT32) if call.result == FLAGS else value for value in values]
    return call.assembled(widened, call.result)


@_plain
def gather_two(array: Array, at: int, offset: int = 0) -> tuple[float, float]:
    """Neighbours in a 32-bit array cost no more to gather than one value does."""
    return array.flat[at + offset], array.flat[at + offset + 1]


def _gather_two(call: Call) -> Sequence[Any]:
    pairs = _runs(call, 2)
    low, high = (_joined(call, [pairs[lane] for lane in lanes]) for lanes in ((0, 1, 4, 5), (2, 3, 6, 7)))
    return [_within_halves(call, low, high, (part, part + 2, part + 8, part + 10)) for part in range(2)]


@_plain
def gather_four(array: Array, at: int, offset: int = 0) -> tuple[Any, Any, Any, Any]:
    first = at + offset
    return array.flat[first], array.flat[first + 1], array.flat[first + 2], array.flat[first + 3]


def _gather_four(call: Call) -> Sequence[Any]:
    """The usual transposition of four by four, in both halves of the vectors at once."""
    runs = _runs(call, 4)
    a, b, c, d = (_joined(call, [runs[lane], runs[lane + 4]]) for lane in range(4))
    mixed = [
        (_within_halves(call, a, b, order), _within_halves(call, c, d, order))
        for order in ((0, 8, 1, 9), (2, 10, 3, 11))
    ]
    return [_within_halves(call, *pair, order) for pair in mixed for order in ((0, 1, 8, 9), (2, 3, 10, 11))]


@_plain
def scatter(array: Floats, at: int, value: float) -> None:
    array.flat[at] = value


def _scatter(call: Call) -> Any:
    _require_float32(call)
    vector = call.vector(2, FLOATS)
    for lane, address in enumerate(_addresses(call, has_offset=False)):
        call.builder.store(call.builder.extract_element(vector, INT32(lane)), address)
    return call.context.get_dummy_value()


def load(rows: Floats, row: int) -> float:
    """From float32 scratch space of [row, lane]."""
    return float(rows[row, 0])


def store(rows: Floats, row: int, value: float) -> None:
    rows[row] = value


def _store(call: Call) -> Any:
    call.builder.store(call.vector(2, FLOATS), _row_address(call), align=4)
    return call.context.get_dummy_value()


def _start(call: Call) -> Any:
    if call.kinds[0].layout != "C":
        raise TypingError("lanes need a contiguous array")
    return call.context.make_array(call.kinds[0])(call.context, call.builder, call.values[0]).data


def _require_float32(call: Call) -> None:
    if call.kinds[0].dtype != types.float32:
        raise TypingError(f"lanes need a float32 array here, not {call.kinds[0]}")


def _index(call: Call, argument: int) -> Any:
    return call.context.cast(call.builder, call.values[argument], call.kinds[argument], types.int64)


def _row_address(call: Call) -> Any:
    _require_float32(call)
    address = call.builder.gep(_start(call), [call.builder.mul(_index(call, 1), _INDEX(WIDTH))])
    return call.builder.bitcast(address, vector_type(FLOATS).as_pointer())


def _addresses(call: Call, has_offset: bool = True) -> list[Any]:
    if call.kinds[1] != INTEGERS:
        raise TypingError(f"an index must be whole, not {call.kinds[1]}")
    builder, start = call.builder, _start(call)
    if has_offset and len(call.values) == 3:
        start = builder.gep(start, [_index(call, 2)])
    places = (builder.extract_element(call.values[1], INT32(lane)) for lane in range(WIDTH))
    return [builder.gep(start, [builder.zext(place, _INDEX)]) for place in places]


def _runs(call: Call, length: int) -> list[Any]:
    if call.kinds[0].dtype != types.int32:
        _require_float32(call)
    pointer = ir.VectorType(vector_type(lanes_for(call.kinds[0].dtype)).element, length).as_pointer()
    return [
        call.builder.load(call.builder.bitcast(address, pointer), align=4) for address in _addresses(call)
    ]


def _joined(call: Call, parts: Sequence[Any]) -> Any:
    while len(parts) > 1:
        order = range(2 * parts[0].type.count)
        parts = [call.shuffled(*pair, order) for pair in zip(parts[::2], parts[1::2], strict=True)]
    return parts[0]


def _within_halves(call: Call, first: Any, second: Any, order: Sequence[int]) -> Any:
    return call.shuffled(first, second, [*order, *(place + 4 for place in order)])


def _define_run(function: Any, length: int, emit: Callable[[Call], Sequence[Any]]) -> None:
    def result(array: Any, *_: Any) -> Any:
        return types.UniTuple(lanes_for(array.dtype), length)

    define(
        function,
        _AT_LANES,
        result,
        lambda call: call.context.make_tuple(call.builder, call.result, emit(call)),
    )


_ANY = types.Type
define(lane_numbers, [(types.Integer, types.Integer)], lambda *_: INTEGERS, _lane_numbers)
define(each, [(_ANY,)], lanes_for, lambda call: call.vector(0, call.result))
define(where, [(Lanes, _ANY, _ANY)], lambda _, *values: lanes_for(*values), _where)
define(negated, ONE, lambda _: FLAGS, lambda call: call.flags(call.builder.not_(call.bits(0))))
define(any_lane, ONE, lambda _: types.boolean, _any_lane)
define(whole, ONE, lambda _: INTEGERS, _whole)
define(gather, _AT_LANES, lambda array, *_: lanes_for(array.dtype), _gather)
_define_run(gather_two, 2, _gather_two)
_define_run(gather_four, 4, _gather_four)
define(scatter, [(types.Array, Lanes, _ANY)], lambda *_: types.none, _scatter)
define(
    load,
    [(types.Array, types.Integer)],
    lambda *_: FLOATS,
    lambda call: call.builder.load(_row_address(call), align=4),
)
define(store, [(types.Array, types.Integer, _ANY)], lambda *_: types.none, _store)

"""Teaches Numba lanes and their arithmetic, as LLVM vectors, which LLVM fits to any processor."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

Array = NDArray[Any]
Floats = NDArray[np.floating[Any]]

WIDTH = 8


class Lanes(types.Type):
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"Lanes({element})")


FLOATS, INTEGERS, FLAGS = Lanes(types.float32), Lanes(types.int32), Lanes(types.boolean)
INT32 = ir.IntType(32)
# A flag is kept as 32 equal bits, which is how processors hold the result of a comparison.
_ELEMENTS = {FLOATS: ir.FloatType(), INTEGERS: INT32, FLAGS: INT32}


def vector_type(lanes: Lanes) -> ir.VectorType:
    return ir.VectorType(_ELEMENTS[lanes], WIDTH)


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Lanes) -> None:
        super().__init__(manager, lanes, vector_type(lanes))  # type: ignore[no-untyped-call]


def lanes_for(*kinds: Any) -> Lanes:
    """The lanes that can hold all these numbers or lanes."""
    elements = [kind.element if isinstance(kind, Lanes) else kind for kind in kinds]
    if any(isinstance(element, types.Float) for element in elements):
        return FLOATS
    return FLAGS if all(isinstance(element, types.Boolean) for element in elements) else INTEGERS


class Call:
    """One call of a function of lanes, for which code is being written."""

    def __init__(self, context: Any, builder: ir.IRBuilder, signature: Any, values: Sequence[Any]) -> None:
        self.context, self.builder, self.values = context, builder, values
        self.kinds, self.result = signature.args, signature.return_type

    def vector(self, argument: int, lanes: Lanes) -> Any:
        """An argument as such lanes. A plain number goes into each."""
        value, kind, builder = self.values[argument], self.kinds[argument], self.builder
        if not isinstance(kind, Lanes):
            value = self.context.cast(builder, value, kind, lanes.element)
            value = builder.sext(value, INT32) if lanes == FLAGS else value
            return self.shuffled(self.assembled([value], lanes), None, [0] * WIDTH)
        if kind == lanes:
            return value
        value = builder.neg(value) if kind == FLAGS else value
        return builder.sitofp(value, vector_type(FLOATS)) if lanes == FLOATS else value

    def bits(self, argument: int) -> Any:
        """An argument's flags, as LLVM's own."""
        return self.builder.icmp_signed("<", self.vector(argument, FLAGS), vector_type(FLAGS)(None))

    def flags(self, bits: Any) -> Any:
        return self.builder.sext(bits, vector_type(FLAGS))

    def assembled(self, values: Sequence[Any], lanes: Lanes) -> Any:
        vector = vector_type(lanes)(None)
        for lane, value in enumerate(values):
            vector = self.builder.insert_element(vector, value, INT32(lane))
        return vector

    def shuffled(self, first: Any, second: Any, order: Sequence[int]) -> Any:
        chosen = ir.VectorType(INT32, len(order))(list(order))
        return self.builder.shuffle_vector(first, first if second is None else second, chosen)

    def intrinsic(self, name: str, vector: Any) -> Any:
        kind = ir.FunctionType(vector.type, [vector.type])
        function = cgutils.get_or_insert_function(self.builder.module, kind, f"llvm.{name}.v{WIDTH}f32")
        return self.builder.call(function, [vector])

    def compared(self, relation: str, first: Any, second: Any) -> Any:
        if first.type != vector_type(FLOATS):
            return self.builder.icmp_signed(relation, first, second)
        compare = self.builder.fcmp_unordered if relation == "!=" else self.builder.fcmp_ordered
        return compare(relation, first, second)


def define(
    function: Any,
    patterns: Sequence[tuple[Any, ...]],
    result: Callable[..., Any],
    emit: Callable[[Call], Any],
) -> None:
    """Let kernels call a function with arguments of the types in any of the patterns."""

    def typer(first: Any = None, second: Any = None, third: Any = None) -> Any:
        kinds = [kind for kind in (first, second, third) if kind is not None]
        fits = any(len(one) == len(kinds) and all(map(isinstance, kinds, one)) for one in patterns)
        return result(*kinds) if fits else None

    for count in {len(pattern) for pattern in patterns}:
        type_callable(function)(partial(_taking, count, typer))
    for pattern in patterns:
        lower_builtin(function, *pattern)(lambda *parts: emit(Call(*parts)))


def _taking(count: int, typer: Callable[..., Any], _context: Any) -> Callable[..., Any]:
    """Numba reads the number of arguments from the signature."""
    return (lambda a: typer(a), lambda a, b: typer(a, b), lambda a, b, c: typer(a, b, c))[count - 1]


ONE = [(Lanes,)]
TWO = [
    (Lanes, Lanes),
    *(pair for plain in (types.Number, types.Boolean) for pair in ((Lanes, plain), (plain, Lanes))),
]


def _define_arithmetic(names: str, of_floats: str | None, of_integers: str | None) -> None:
    def result(*kinds: Any) -> Lanes:
        return lanes_for(*kinds) if of_integers else FLOATS

    def emit(call: Call) -> Any:
        instruction = getattr(call.builder, str(of_floats if call.result == FLOATS else of_integers))
        return instruction(call.vector(0, call.result), call.vector(1, call.result))

    for name in names.split():
        define(getattr(operator, name), TWO, result, emit)


def _define_comparison(function: Any, relation: str) -> None:
    def emit(call: Call) -> Any:
        lanes = lanes_for(*call.kinds)
        return call.flags(call.compared(relation, call.vector(0, lanes), call.vector(1, lanes)))

    define(function, TWO, lambda *_: FLAGS, emit)


def _define_extreme(function: Any, relation: str) -> None:
    """As in Python, a NaN is kept if it comes first, and dropped if it comes second."""

    def emit(call: Call) -> Any:
        first, second = call.vector(0, call.result), call.vector(1, call.result)
        return call.builder.select(call.compared(relation, second, first), second, first)

    define(function, TWO, lanes_for, emit)


def _power(call: Call) -> Any:
    """LLVM turns a constant power into products."""
    floats = vector_type(FLOATS)
    kind = ir.FunctionType(floats, [floats, INT32])
    function = cgutils.get_or_insert_function(call.builder.module, kind, f"llvm.powi.v{WIDTH}f32.i32")
    power = call.context.cast(call.builder, call.values[1], call.kinds[1], types.int32)
    return call.builder.call(function, [call.vector(0, FLOATS), power])


def _hypotenuse(call: Call) -> Any:
    squares = (call.builder.fmul(side, side) for side in (call.vector(0, FLOATS), call.vector(1, FLOATS)))
    return call.intrinsic("sqrt", call.builder.fadd(*squares))


def _define_on_floats(function: Any, emit: Callable[[Call, Any], Any], result: Lanes = FLOATS) -> None:
    define(function, ONE, lambda _: result, lambda call: emit(call, call.vector(0, FLOATS)))


_define_arithmetic("add iadd", "fadd", "add")
_define_arithmetic("sub isub", "fsub", "sub")
_define_arithmetic("mul imul", "fmul", "mul")
_define_arithmetic("truediv itruediv", "fdiv", None)
_define_arithmetic("and_ iand", None, "and_")
_define_arithmetic("or_ ior", None, "or_")
for _name, _relation in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}.items():
    _define_comparison(getattr(operator, _name), _relation)
_define_extreme(min, "<")
_define_extreme(max, ">")
define(operator.pow, [(Lanes, types.Integer)], lambda *_: FLOATS, _power)
define(math.hypot, TWO, lambda *_: FLOATS, _hypotenuse)
_define_on_floats(operator.neg, lambda call, vector: call.builder.fneg(vector))
_define_on_floats(abs, lambda call, vector: call.intrinsic("fabs", vector))
_define_on_floats(math.sqrt, lambda call, vector: call.intrinsic("sqrt", vector))
_define_on_floats(math.isnan, lambda call, vector: call.flags(call.compared("!=", vector, vector)), FLAGS)

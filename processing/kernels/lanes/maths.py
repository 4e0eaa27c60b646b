"""`math`'s exp, log, cos and acos for lanes, in plain arithmetic. NaN gives NaN.

The C library takes one value at a time. These are good to a few parts in ten million.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

from processing.kernels.lanes.vectors import FLOATS, INTEGERS, ONE, WIDTH, Call, define, vector_type

_LARGEST_POWER = 80.0
_BITS_OF_ROOT_HALF, _EXPONENT_BIAS, _MANTISSA_BITS = 0x3F3504F3, 127, 23
# Series, from the lowest power up. The last is formula 4.4.46 of Abramowitz and Stegun (1964).
_EXP = [1 / math.factorial(n) for n in range(7)]
_LOG = [2 / n for n in (1, 3, 5, 7)]
_SINE = [(-1) ** n / math.factorial(2 * n + 1) for n in range(6)]
_ARCCOSINE = (
    1.5707963050, -0.2145988016, 0.0889789874, -0.0501743046,
    0.0308918810, -0.0170881256, 0.0066700901, -0.0012624911,
)  # fmt: skip


def _floats(value: float) -> Any:
    return vector_type(FLOATS)([float(value)] * WIDTH)


def _integers(value: int) -> Any:
    return vector_type(INTEGERS)([value] * WIDTH)


def _series(call: Call, terms: Sequence[float], x: Any) -> Any:
    total = _floats(terms[-1])
    for term in terms[-2::-1]:
        total = call.builder.fadd(call.builder.fmul(total, x), _floats(term))
    return total


def _exp(call: Call, power: Any) -> Any:
    """The power is limited to 80 either way."""
    builder = call.builder
    for relation, limit in ((">", _floats(_LARGEST_POWER)), ("<", _floats(-_LARGEST_POWER))):
        power = builder.select(call.compared(relation, power, limit), limit, power)
    doublings = call.intrinsic("rint", builder.fmul(power, _floats(1 / math.log(2))))
    rest = builder.fsub(power, builder.fmul(doublings, _floats(math.log(2))))
    # A NaN must not be made whole: LLVM leaves the result undefined.
    doublings = builder.select(call.compared("==", doublings, doublings), doublings, _floats(0))
    exponent = builder.add(builder.fptosi(doublings, vector_type(INTEGERS)), _integers(_EXPONENT_BIAS))
    scale = builder.bitcast(builder.shl(exponent, _integers(_MANTISSA_BITS)), vector_type(FLOATS))
    return builder.fmul(scale, _series(call, _EXP, rest))


def _log(call: Call, value: Any) -> Any:
    """Zero and infinity give -88 and 89."""
    builder, one = call.builder, _floats(1)
    bits = builder.bitcast(value, vector_type(INTEGERS))
    doublings = builder.ashr(builder.sub(bits, _integers(_BITS_OF_ROOT_HALF)), _integers(_MANTISSA_BITS))
    mantissa = builder.sub(bits, builder.shl(doublings, _integers(_MANTISSA_BITS)))
    mantissa = builder.bitcast(mantissa, vector_type(FLOATS))
    z = builder.fdiv(builder.fsub(mantissa, one), builder.fadd(mantissa, one))
    of_doublings = builder.fmul(builder.sitofp(doublings, vector_type(FLOATS)), _floats(math.log(2)))
    logarithm = builder.fadd(of_doublings, builder.fmul(z, _series(call, _LOG, builder.fmul(z, z))))
    return builder.select(call.compared(">=", value, _floats(0)), logarithm, _floats(math.nan))


def _cos(call: Call, angle: Any) -> Any:
    """For angles up to pi either way."""
    x = call.builder.fsub(_floats(math.pi / 2), call.intrinsic("fabs", angle))
    return call.builder.fmul(x, _series(call, _SINE, call.builder.fmul(x, x)))


def _acos(call: Call, cosine: Any) -> Any:
    builder, size = call.builder, call.intrinsic("fabs", cosine)
    angle = builder.fmul(
        call.intrinsic("sqrt", builder.fsub(_floats(1), size)), _series(call, _ARCCOSINE, size)
    )
    return builder.select(
        call.compared("<", cosine, _floats(0)), builder.fsub(_floats(math.pi), angle), angle
    )


def _define(function: Any, emit: Callable[[Call, Any], Any]) -> None:
    define(function, ONE, lambda _: FLOATS, lambda call: emit(call, call.vector(0, FLOATS)))


_define(math.exp, _exp)
_define(math.log, _log)
_define(math.cos, _cos)
_define(math.acos, _acos)

"""Exponential and logarithm in plain float32 arithmetic, so that loops over them become vector code.

The C library's versions are called one value at a time. These are good to a few parts in a million.
"""

import numpy as np

from processing.compiled import bare_kernel

_LOG_2, _INVERSE_LOG_2 = np.float32(np.log(2)), np.float32(1 / np.log(2))
_LARGEST_POWER = np.float32(80)
_EXP_TERMS = tuple(map(np.float32, (1 / 120, 1 / 24, 1 / 6, 1 / 2, 1)))
_LOG_TERMS = tuple(map(np.float32, (2 / 7, 2 / 5, 2 / 3, 2)))
_BITS_OF_ROOT_HALF, _EXPONENT_BIAS, _MANTISSA_BITS = 0x3F3504F3, 127, 23
ZERO, ONE = np.float32(0), np.float32(1)


@bare_kernel
def exp32(power: np.float32) -> np.float32:
    """The power is limited to 80 either way."""
    power = min(max(power, -_LARGEST_POWER), _LARGEST_POWER)
    doublings = np.rint(power * _INVERSE_LOG_2)
    rest, (a, b, c, d, e) = power - doublings * _LOG_2, _EXP_TERMS
    scale = np.int32((np.int32(doublings) + _EXPONENT_BIAS) << _MANTISSA_BITS).view(np.float32)
    return np.float32(scale * (ONE + rest * (e + rest * (d + rest * (c + rest * (b + rest * a))))))


@bare_kernel
def log32(value: np.float32) -> np.float32:
    """For positive, finite values."""
    bits = np.float32(value).view(np.int32)
    doublings = np.int32(np.int32(bits - _BITS_OF_ROOT_HALF) >> _MANTISSA_BITS)
    mantissa = np.int32(bits - (doublings << _MANTISSA_BITS)).view(np.float32)
    z, (a, b, c, d) = (mantissa - ONE) / (mantissa + ONE), _LOG_TERMS
    squared = z * z
    return np.float32(np.float32(doublings) * _LOG_2 + z * (d + squared * (c + squared * (b + squared * a))))

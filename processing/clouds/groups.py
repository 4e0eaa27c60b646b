"""Sorts pixels into groups that share their angles, and so their cuts from the cloud tables."""

from typing import NamedTuple

import numpy as np

from processing.core.arrays import Floats, Integers

_MAX_SHARED = 1024
_RANK_BITS = 23  # those of a float32's mantissa


class Groups(NamedTuple):
    order: Integers  # group by group, each from its coldest pixel
    firsts: Integers  # where each group starts in that order, and where the last ends
    shared: Integers  # [group, quantity]


def grouped(shared: Integers, window_k: Floats) -> Groups:
    """`shared` is [quantity, pixel], of four whole numbers below 1024.

    Lanes of like temperature need like amounts of work, so few of them wait.
    """
    group = np.asarray(np.ravel_multi_index(tuple(shared), (_MAX_SHARED,) * len(shared)))
    # Positive floats sort as their bits do. Dropping the lowest would blur the limits between kinds of drop.
    bits = np.clip(window_k, 128, 511, dtype=np.float32).view(np.int32) - np.float32(128).view(np.int32)
    order = np.argsort(group.astype(np.uint64) << (_RANK_BITS + 1) | bits.astype(np.uint64))
    in_order, is_first = group.take(order), np.ones(len(order), np.bool_)
    np.not_equal(in_order[1:], in_order[:-1], out=is_first[1:])
    firsts = np.flatnonzero(is_first)
    return Groups(order, np.append(firsts, len(order)), np.ascontiguousarray(shared[:, order[firsts]].T))

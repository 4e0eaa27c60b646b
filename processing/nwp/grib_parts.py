"""Splits a GRIB 2 message that holds several fields, as NCEP packs its two winds.

ecCodes does this only behind a switch for the whole process, which would change every other reader.
"""

import os
from typing import BinaryIO

_INDICATOR_BYTES, _END = 16, b"7777"
_BITMAP, _DATA = 6, 7
_HAS_BITMAP, _EARLIER_BITMAP = 0, 254

Sections = tuple[tuple[int, int], ...]  # the offset in the file and the length of each


def later_fields(file: BinaryIO, offset: int, length: int) -> list[Sections]:
    """The sections of each field after the first. A field repeats only those that differ from the last."""
    fields, sections, bitmap = [], {0: (offset, _INDICATOR_BYTES)}, None
    start, end = offset + _INDICATOR_BYTES, offset + length - len(_END)
    while start < end:
        head = os.pread(file.fileno(), 6, start)
        size = int.from_bytes(head[:4])
        if len(head) < 6 or not 5 <= size <= end - start:
            raise ValueError(f"the section at byte {start} has a wrong length")
        number = head[4]
        sections[number] = start, size
        if number == _BITMAP and head[5] == _HAS_BITMAP:
            bitmap = start, size
        elif number == _BITMAP and head[5] == _EARLIER_BITMAP and bitmap:
            sections[number] = bitmap
        elif number == _DATA:
            fields.append(tuple(sections[key] for key in sorted(sections)))
        start += size
    return fields[1:]


def as_message(file: BinaryIO, sections: Sections) -> bytes:
    content = b"".join(os.pread(file.fileno(), size, start) for start, size in sections) + _END
    return content[:8] + len(content).to_bytes(8) + content[_INDICATOR_BYTES:]

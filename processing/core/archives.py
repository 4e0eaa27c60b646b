"""The container of stored ancillary data: named arrays and a versioned JSON header, in NumPy's npz."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from processing.core.arrays import Array

_FAST_COMPRESSION = 1


class ArchiveError(ValueError):
    """Stored bytes are damaged, or of a format version that this code does not know."""


def write_archive(version: int, header: Mapping[str, Any], arrays: Mapping[str, Array]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=_FAST_COMPRESSION) as archive:
        with archive.open("header.json", "w") as member:
            member.write(json.dumps({"version": version, **header}).encode())
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, array, allow_pickle=False)
    return content.getvalue()


def read_archive(content: bytes, version: int) -> tuple[dict[str, Any], dict[str, Array]]:
    try:
        with np.load(io.BytesIO(content)) as archive:
            members = dict(archive)
        header = json.loads(members.pop("header.json"))
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError) as error:
        raise ArchiveError(f"it is damaged ({error})") from error
    if (found := header.pop("version", None)) != version:
        raise ArchiveError(f"its format version is {found}, not {version}")
    return header, members

"""The FAA's NASR subscription: its zip, whole or by subject, and the tables in it."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from pathlib import Path, PurePosixPath

from processing.errors import InputError
from processing.navigation.place_tables import FaaTable, is_faa_table, parse_faa_table
from processing.navigation.route_tables import RouteTable, is_route_table, parse_route_table
from processing.textfiles import decode_text, read_head, read_text

CYCLE = timedelta(days=28)
MAX_TABLE_BYTES = 64 * 2**20
"""Of each file in the zip, once unpacked."""

_A_CYCLE_START = datetime(2026, 5, 14, 9, 1, tzinfo=UTC)
_TABLES = ("NAV_BASE", "FIX_BASE", "APT_BASE", "AWY_BASE", "AWY_SEG_ALT", "DP_BASE", "DP_RTE", "STAR_RTE")
# The complete subscription holds the CSV zip inside it.
_INNER_ZIP = "_CSV.ZIP"
_ZIP_MAGIC = b"PK\x03\x04"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)


def cycle_at(time: datetime) -> date:
    """The first day of the cycle in force."""
    return (time - (time - _A_CYCLE_START) % CYCLE).date()


def is_nasr(path: Path) -> bool:
    if not _is_zip(path):
        head = read_head(path)
        return is_faa_table(head) or is_route_table(head)
    try:
        with zipfile.ZipFile(path) as archive:
            return bool(_tables_in(archive) or _inner_zips(archive))
    except _DAMAGE:  # claimed by its name, so that the error says that it is damaged
        return path.name.upper().endswith(_INNER_ZIP)


def read_nasr(path: Path) -> list[FaaTable | RouteTable]:
    """The tables of a zip, or the one of a CSV file."""
    if _is_zip(path):
        return read_nasr_zip(path, str(path))
    return [_parse(read_text(path), str(path))]


def read_nasr_zip(file: Path | io.BytesIO, name: str) -> list[FaaTable | RouteTable]:
    try:
        with zipfile.ZipFile(file) as archive:
            contents = list(_contents(archive, name))
            if not contents and (inner := _inner_zips(archive)):
                with zipfile.ZipFile(io.BytesIO(_unpack(archive, inner[0], name))) as nested:
                    contents = list(_contents(nested, name))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{name}: the zip is damaged or cut short ({error}); download it again") from error
    if not contents:
        raise InputError(f"{name}: holds none of the FAA's tables of navaids, fixes, airports or routes")
    return [_parse(decode_text(data, member), member) for member, data in contents]


def _parse(text: str, name: str) -> FaaTable | RouteTable:
    return parse_faa_table(text, name) if is_faa_table(text) else parse_route_table(text, name)


def _is_zip(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(_ZIP_MAGIC)) == _ZIP_MAGIC
    except OSError:
        return False


def _tables_in(archive: zipfile.ZipFile) -> dict[str, str]:
    by_file = {PurePosixPath(member).name.upper(): member for member in archive.namelist()}
    tables = {table: by_file[f"{table}.CSV"] for table in _TABLES if f"{table}.CSV" in by_file}
    if "AWY_SEG_ALT" in tables:  # the same airways, and it shows their gaps
        tables.pop("AWY_BASE", None)
    return tables


def _inner_zips(archive: zipfile.ZipFile) -> list[str]:
    return [member for member in archive.namelist() if member.upper().endswith(_INNER_ZIP)]


def _contents(archive: zipfile.ZipFile, name: str) -> Iterator[tuple[str, bytes]]:
    for table, member in _tables_in(archive).items():
        yield f"{name}: {table}.csv", _unpack(archive, member, name)


def _unpack(archive: zipfile.ZipFile, member: str, name: str) -> bytes:
    with archive.open(member) as file:
        data = file.read(MAX_TABLE_BYTES + 1)
    if len(data) > MAX_TABLE_BYTES:
        raise InputError(f"{name}: {member} is larger than the limit of {MAX_TABLE_BYTES // 2**20} MB")
    return data

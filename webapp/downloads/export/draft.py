"""An unfinished export: a folder beside its destination, which knows its request and the pieces it holds."""

import fcntl
import json
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from processing.core.whole_files import require_writable
from processing.errors import InputError
from webapp.downloads.export import formats
from webapp.downloads.export.installation import marks
from webapp.downloads.export.request import ExportRequest, Piece
from webapp.downloads.export.values import Values, has_data

DRAFT_SUFFIX = ".partial"
# The record holds one of these for each piece.
_OWED, _EMPTY, _HAS_DATA = b"\0", b"\1", b"\2"
_REQUEST, _NEW_REQUEST = "rimecast-export.json", "rimecast-export.new"


def is_finished(out: Path, request: ExportRequest) -> bool:
    """Whether `out` is this export already. Anything else of that name is refused."""
    if not (out.exists() or out.is_symlink()):
        require_writable(out)
        return False
    if (found := formats.request_in(out) if out.is_dir() or out.is_file() else None) is None:
        raise InputError(f"{out}: it exists, and is no finished export. Move it, or choose another name.")
    if difference := _difference(json.loads(found), json.loads(request.to_json())):
        raise InputError(f"{out}: it is another export, with {difference}. Move it, or choose another name.")
    return True


def _difference(then: dict[str, Any], now: dict[str, Any]) -> str:
    changed = (name for name in now if then.get(name) != now[name])
    return "; ".join(f"{name} {json.dumps(then.get(name))}, not {json.dumps(now[name])}" for name in changed)


class Draft:
    def __init__(self, out: Path, request: ExportRequest, folder: Path) -> None:
        self._out, self._request, self._folder = out, request, folder
        self._zarr, self._record = folder / "unfinished.zarr", folder / "pieces"
        self._is_netcdf = out.suffix.lower() != ".zarr"
        if not (self._record.exists() and self._zarr.exists()):
            self._record.unlink(missing_ok=True)
            formats.create_zarr(self._zarr, request, self._is_netcdf)
            self._record.touch()
        os.truncate(self._record, request.piece_count)
        self._pieces = formats.ZarrPieces(self._zarr)

    @classmethod
    @contextmanager
    def opened(cls, out: Path, request: ExportRequest) -> Iterator["Draft"]:
        """Begun now, or taken up where an earlier run stopped."""
        folder = out.with_name(out.name + DRAFT_SUFFIX)
        if folder.exists() and not folder.is_dir():
            raise _not_ours(folder)
        folder.mkdir(exist_ok=True)
        lock = os.open(folder, os.O_RDONLY)
        try:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{out}: another export is writing it now.") from None
            _claim(folder, request)
            yield cls(out, request, folder)
        finally:
            os.close(lock)

    @property
    def done_count(self) -> int:
        return self._request.piece_count - self._record.read_bytes().count(_OWED)

    @property
    def has_data(self) -> bool:
        return _HAS_DATA in self._record.read_bytes()

    def owed(self) -> Iterator[Piece]:
        marks = enumerate(self._record.read_bytes())
        return (self._request.piece(number) for number, mark in marks if mark == _OWED[0])

    def keep(self, piece: Piece, values: Values) -> None:
        """Threads may keep different pieces at once."""
        self._pieces.write(piece, values)
        with self._record.open("r+b") as record:
            record.seek(piece.number)
            record.write(_HAS_DATA if has_data(values) else _EMPTY)

    def finish(self, progress: Callable[[], None] = lambda: None) -> None:
        if self.done_count < self._request.piece_count:
            raise RuntimeError("an export cannot be finished while pieces are owed")
        if self._is_netcdf:
            result = self._folder / "unfinished-copy"
            formats.copy_as_netcdf(self._zarr, result, self._request, progress)
        else:
            formats.finish_zarr(result := self._zarr)
        # It may have appeared while the work went on.
        if not is_finished(self._out, self._request):
            result.rename(self._out)
        self._record.unlink()
        shutil.rmtree(self._zarr, ignore_errors=True)
        shutil.rmtree(self._folder)


def _claim(folder: Path, request: ExportRequest) -> None:
    wanted = json.loads(request.to_json()) | marks()
    if not {path.name for path in folder.iterdir()} - {_NEW_REQUEST}:
        (folder / _NEW_REQUEST).write_text(json.dumps(wanted))
        formats.sync(folder / _NEW_REQUEST)
        (folder / _NEW_REQUEST).rename(folder / _REQUEST)
    try:
        begun = dict(json.loads((folder / _REQUEST).read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        raise _not_ours(folder) from None
    if difference := _difference(begun, wanted):
        raise InputError(
            f"{folder}: it holds an unfinished export with {difference}. "
            "Repeat that command to finish it, delete the folder, or choose another name."
        )


def _not_ours(folder: Path) -> InputError:
    return InputError(f"{folder}: it is in the way, and is no export of Rimecast's. Choose another name.")

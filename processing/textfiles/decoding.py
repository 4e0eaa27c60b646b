"""Bytes to text: gzip, byte-order marks, UTF-16, Windows code pages and line ends."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from contextlib import suppress
from pathlib import Path

from processing.errors import InputError

MAX_TEXT_BYTES = 256 * 2**20
"""The largest text file, once unpacked. A year of US pilot reports is about 150 MB."""

HEAD_BYTES = 64 * 2**10

_GZIP_MAGIC = b"\x1f\x8b"
_WORKBOOK_MAGICS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BINARY_MAGICS = (b"\x89HDF", b"\x89PNG", b"CDF\x01", b"CDF\x02", b"CDF\x05", b"GRIB", b"%PDF")
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SNIFF_BYTES = 4096
_MAX_CONTROL_SHARE = 0.05
_CONTROL = re.compile(r"[\x00\x02\x04-\x08\x0e-\x19]")
_DECLARED_ENCODING = re.compile(rb"\s{0,9}<\?xml[^>]{0,40}encoding=.([\w-]{1,20})")
# Python also has codecs that are no code page, and that a file must not be able to choose.
_CODE_PAGE = re.compile(rb"(?:iso|windows|cp|gb|big5|euc|shift|koi8|latin|mac)[\w-]*", re.IGNORECASE)
# The fence that comes along when text is copied from a chat or a README.
_CODE_FENCE = re.compile(r"^```\w{0,10} *$", re.MULTILINE)
_ESCAPED_BYTES_AS_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}


class TextTooLargeError(InputError):
    """The text, once unpacked, is beyond the limit."""


def read_text(path: Path, limit_bytes: int = MAX_TEXT_BYTES) -> str:
    """The text of a file, gzipped or not, with `\\n` line ends."""
    return decode_text(read_bytes(path, limit_bytes), str(path), limit_bytes)


def read_bytes(path: Path, limit_bytes: int = MAX_TEXT_BYTES) -> bytes:
    """A file's bytes. It may be a pipe, whose size shows only in reading it."""
    try:
        if path.stat().st_size > limit_bytes:
            raise _too_large(str(path), limit_bytes)
        with path.open("rb") as file:
            return _read_at_most(file, str(path), limit_bytes)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from error


def read_head(path: Path) -> str:
    """The start of a file's text, to recognise it by; empty if it is binary or unreadable."""
    try:
        with path.open("rb") as file:
            head = file.read(HEAD_BYTES)
        if head.startswith(_GZIP_MAGIC):
            head = zlib.decompressobj(wbits=31).decompress(head, HEAD_BYTES)
        return _to_text(head, str(path))
    except (OSError, zlib.error, InputError):
        return ""


def decode_text(data: bytes, name: str, limit_bytes: int = MAX_TEXT_BYTES) -> str:
    """The text in `data`, gzipped or not. `name` stands for it in messages."""
    if len(data) > limit_bytes:
        raise _too_large(name, limit_bytes)
    if data.startswith(_GZIP_MAGIC):
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
                data = _read_at_most(file, name, limit_bytes)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"{name}: the gzip data is damaged or cut short ({error})") from error
    return _to_text(data, name)


def _read_at_most(file: io.BufferedIOBase, name: str, limit_bytes: int) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(2**20):
        content.write(chunk)
        if content.tell() > limit_bytes:
            raise _too_large(name, limit_bytes)
    return content.getvalue()


def _too_large(name: str, limit_bytes: int) -> TextTooLargeError:
    return TextTooLargeError(f"{name}: larger than the limit of {limit_bytes / 2**20:g} MB of text; split it")


def _to_text(data: bytes, name: str) -> str:
    if data.startswith(_WORKBOOK_MAGICS):
        raise InputError(f"{name}: a workbook or zip archive, not text; unpack it or save it as CSV")
    if data.startswith(_BINARY_MAGICS):
        raise InputError(f"{name}: not a text file")
    encoding = _wide_encoding(data)
    text = data.decode(encoding, "replace") if encoding else _narrow_text(data)
    start = text[:_SNIFF_BYTES]
    if len(_CONTROL.findall(start)) > max(2, _MAX_CONTROL_SHARE * len(start)):
        raise InputError(f"{name}: not a text file")
    # Marks also turn up mid-file, where files were joined. WMO bulletins end lines with CR CR LF.
    for debris in ("\ufeff", "\x00", "\x1a"):
        text = text.replace(debris, "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", _CODE_FENCE.sub("", text) if "```" in text else text)


def _narrow_text(data: bytes) -> str:
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    if (declared := _DECLARED_ENCODING.match(data)) and _CODE_PAGE.fullmatch(declared[1]):
        with suppress(LookupError, UnicodeDecodeError):
            return data.decode(declared[1].decode())
    # Every field that we read is ASCII, so a wrong code page can spoil only a remark's accents.
    return data.decode("utf-8", "surrogateescape").translate(_ESCAPED_BYTES_AS_WINDOWS_1252)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:_SNIFF_BYTES]
    even_zeros, odd_zeros = start[0::2].count(0), start[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(start) / 3 and min(even_zeros, odd_zeros) < len(start) / 20:
        return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
    return None

"""Files that a service writes record by record, where one bad record must not cost the rest.

Each reader takes a list, `skipped`, and adds to it the cause for each record that it leaves out. With None in
its place, a bad record is refused.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from processing.errors import InputError
from processing.textfiles.documents import parse_xml

_MAX_LINES_IN_A_ROW = 20
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[0-9a-fA-F]{1,6});)")
_BARE_LESS_THAN = re.compile(r"<(?![/!?]|[A-Za-z_][\w:.-]*(?:\s[^<>]*)?/?>)")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def skip(error: InputError, skipped: list[str] | None) -> None:
    if skipped is None:
        raise error
    skipped.append(str(error))


def describe_skipped(skipped: Sequence[str]) -> str:
    if len(skipped) == 1:
        return f"1 bad record left out ({skipped[0]})"
    return f"{len(skipped)} bad records left out (the first: {skipped[0]})"


def parse_xml_records(text: str, name: str, tag: str, skipped: list[str] | None) -> Element:
    """An XML document's root. If only its `tag` records are ill-formed, they are mended or left out.

    What surrounds the records must be sound, so a file that is cut short is still refused.
    """
    try:
        return parse_xml(text, name)
    except InputError as error:
        opening, closing = f"<{tag}>", f"</{tag}>"
        start, end = text.find(opening), text.rfind(closing) + len(closing)
        if skipped is None or not 0 <= start < end - len(closing):
            raise
        try:
            root = parse_xml(text[:start] + text[end:], name)
        except InputError:
            raise error from None
    for number, record in enumerate(text[start:end].split(opening)[1:], start=1):
        mended = _BARE_LESS_THAN.sub("&lt;", _BARE_AMPERSAND.sub("&amp;", _NOT_IN_XML.sub(" ", record)))
        try:
            root.append(parse_xml(opening + mended, f"{name}: record {number}"))
        except InputError as error:
            skip(error, skipped)
    return root


def line_rows(lines: Sequence[str], separator: str, width: int) -> Iterator[tuple[int, list[str]]]:
    """Each row with the index of its line, where a quote may be only a character.

    Services do not quote, but their users save the files again. Quotes count where the row then fits.
    """
    index = 0
    while index < len(lines):
        cells, count = _row_from(lines[index : index + _MAX_LINES_IN_A_ROW], separator, width)
        yield index, [cell.strip() for cell in cells]
        index += count


def _row_from(lines: Sequence[str], separator: str, width: int) -> tuple[list[str], int]:
    """The first row's cells, and how many lines it takes."""
    plain = lines[0].split(separator)
    if '"' not in lines[0]:
        return plain, 1
    reader = csv.reader(
        (f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True
    )
    try:
        quoted = next(reader)
    except csv.Error:
        return plain, 1
    if reader.line_num == 1:
        return plain if len(plain) == width != len(quoted) else quoted, 1
    # Two stray quotes would swallow the whole rows between them.
    swallows_row = len(plain) == width == lines[1].count(separator) + 1
    return (quoted, reader.line_num) if len(quoted) == width and not swallows_row else (plain, 1)

"""Numbers as spreadsheets spell them."""

import math
import re
import unicodedata
from collections.abc import Iterable

_MISSING_WORDS = frozenset(
    {"", "-", "--", "?", "m", "na", "n/a", "nan", "nat", "none", "null", "missing", "unkn", "unknown"}
    | {"#n/a", "#value!", "#div/0!", "#ref!", "#num!", "#name?", "#null!", "<na>"}
)
_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[,. '])\d{3}((?P=mark)\d{3})*(?P<rest>[.,]\d*)?", re.ASCII)
_WITH_FRACTION = re.compile(r"[+-]?[\d,. ]*(?P<mark>[,.])\d+([eE][+-]?\d+)?", re.ASCII)
_LONGEST_NUMBER = 40


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or one of the usual words for no value."""
    return cell.strip().lower() in _MISSING_WORDS


def parse_number(cell: str, decimal_mark: str = ".") -> float:
    """A cell's number, or NaN if it is missing. Raises ValueError for anything else."""
    if is_missing(cell):
        return math.nan
    text = _ascii(cell)
    grouped = _GROUPED.fullmatch(text)
    if grouped and grouped["mark"] != decimal_mark:
        text = text.replace(grouped["mark"], "")
    text = text.replace(",", ".") if decimal_mark == "," else text
    if not _PLAIN.fullmatch(text) or not math.isfinite(number := float(text)):
        raise ValueError(f"{cell[:_LONGEST_NUMBER]!r} is not a number")
    return number


def find_decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that shows it. `1,234` does not: it could be a thousand."""
    for cell in cells:
        if len(cell) <= _LONGEST_NUMBER and (number := _WITH_FRACTION.fullmatch(text := _ascii(cell))):
            grouped = _GROUPED.fullmatch(text)
            if (not grouped or grouped["rest"]) and text.count(number["mark"]) == 1:
                return number["mark"]
    return None


def _ascii(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace("\u2013", "-").strip()

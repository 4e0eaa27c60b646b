"""Numbers as spreadsheets spell them."""

import math
import re
import string
import unicodedata
from collections.abc import Iterable, Mapping

Units = Mapping[str, int]
"""What may follow a column's numbers, in lower case, with the sign that each gives."""

LATITUDE: Units = {"°": 1, "n": 1, "°n": 1, "s": -1, "°s": -1}
LONGITUDE: Units = {"°": 1, "e": 1, "°e": 1, "w": -1, "°w": -1}
FEET: Units = {"ft": 1, "feet": 1}
METRES: Units = {"m": 1}
CELSIUS: Units = {"c": 1, "°c": 1}

_MISSING_WORDS = frozenset(
    {"", "-", "--", "?", "m", "na", "n/a", "nan", "nat", "none", "null", "missing", "unkn", "unknown"}
    | {"#n/a", "#value!", "#div/0!", "#ref!", "#num!", "#name?", "#null!", "<na>"}
)
_PLAIN = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[,. '])\d{3}((?P=mark)\d{3})*(?P<rest>[.,]\d*)?", re.ASCII)
_WITH_FRACTION = re.compile(r"[+-]?[\d,. ]*(?P<mark>[,.])\d+([eE][+-]?\d+)?", re.ASCII)
_UNIT_CHARACTERS = string.ascii_letters + "° "
_ACCOUNTANTS_NEGATIVE = re.compile(r"\((\d[\d,. ]*)\)|(\d[\d,. ]*)-", re.ASCII)
_LONGEST_NUMBER = 40


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or one of the usual words for no value."""
    return cell.strip().lower() in _MISSING_WORDS


def parse_number(cell: str, decimal_mark: str = ".", units: Units | None = None) -> float:
    """A cell's number, or NaN if it is missing. Raises ValueError for anything else."""
    if is_missing(cell):
        return math.nan
    text, sign = _ascii(cell), 1
    unit = text[len(text.rstrip(_UNIT_CHARACTERS)) :]
    if units and (meaning := units.get(unit.lower().replace(" ", ""))):
        text, sign = text.removesuffix(unit), meaning
    if sign < 0 and text.startswith("-"):
        raise ValueError(f"{cell[:_LONGEST_NUMBER]!r} has both a sign and a hemisphere")
    grouped = _GROUPED.fullmatch(text)
    if grouped and grouped["mark"] != decimal_mark:
        text = text.replace(grouped["mark"], "")
    text = text.replace(",", ".") if decimal_mark == "," else text
    if not _PLAIN.fullmatch(text) or not math.isfinite(number := float(text)):
        raise ValueError(f"{cell[:_LONGEST_NUMBER]!r} is not a number")
    return sign * number


def find_decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that shows it. `1,234` does not: it could be a thousand."""
    for cell in cells:
        text = _ascii(cell).rstrip(_UNIT_CHARACTERS) if len(cell) <= _LONGEST_NUMBER else ""
        if number := _WITH_FRACTION.fullmatch(text):
            grouped = _GROUPED.fullmatch(text)
            if (not grouped or grouped["rest"]) and text.count(number["mark"]) == 1:
                return number["mark"]
    return None


def _ascii(cell: str) -> str:
    text = unicodedata.normalize("NFKC", cell).replace("\u2212", "-").replace("\u2013", "-").strip()
    negative = _ACCOUNTANTS_NEGATIVE.fullmatch(text)
    return f"-{negative[1] or negative[2]}" if negative else text

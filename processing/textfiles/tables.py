"""Delimited tables: any usual separator, with titles above the header and empty rows within."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from itertools import chain, islice, zip_longest
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from processing.errors import InputError
from processing.textfiles.decoding import HEAD_BYTES, read_text
from processing.textfiles.feeds import line_rows, skip
from processing.textfiles.numbers import Units, find_decimal_mark, is_missing, parse_number
from processing.textfiles.times import find_day_first, parse_time

Required = Sequence[str | tuple[str, ...]]
"""Columns that a table must have; a tuple lists the names that one column may go by."""

MAX_TITLE_LINES = 100
MAX_COLUMNS = 1000
MAX_LINES = 1_000_000

SEPARATORS = ",;\t|"
_ROWS_TO_SNIFF = 500
_ROWS_BESIDE_DATA = 2  # units and totals
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
_FOOTER_WORDS = frozenset({"total", "totals", "sum", "grandtotal"})


class TooManyRowsError(InputError):
    """The table has more rows than the caller allows."""


def column_key(name: str) -> str:
    """A column's name without case, spaces or punctuation: `Raw Text` and `raw_text` are one column."""
    return _NOT_ALPHANUMERIC.sub("", unicodedata.normalize("NFKC", name).casefold())


@dataclass(frozen=True)
class Table:
    """Cells as trimmed text. Short rows are not padded, or a wide header would multiply a file's size.

    A method that takes several names reads the first of them that the table has, and gives missing
    values throughout if it has none.
    """

    name: str
    header: list[str]
    rows: list[list[str]]
    line_numbers: list[int]
    separator: str
    is_feed: bool = False
    """Whether a service wrote it. A number or time that cannot be read is then missing, if most can be."""

    def __len__(self) -> int:
        return len(self.rows)

    def indices(self, *names: str) -> list[int]:
        """Where the columns with these names are, repeats included."""
        return [
            index for name in map(column_key, names) for index, key in enumerate(self._keys) if key == name
        ]

    def has(self, *names: str) -> bool:
        return bool(self.indices(*names))

    def texts(self, *names: str) -> list[str]:
        indices = self.indices(*names)
        return self.column(indices[0]) if indices else [""] * len(self)

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def numbers(
        self, *names: str, units: Units | None = None, within: tuple[float, float] | None = None
    ) -> NDArray[np.float64]:
        """A column of numbers, NaN where missing. One that is not `within` its range is refused."""
        values = np.empty(len(self))
        errors = []
        for row, cell in enumerate(self.texts(*names)):
            try:
                values[row] = parse_number(cell, self.decimal_mark, units)
            except ValueError as error:
                values[row] = np.nan
                errors.append(self._tolerated(row, f"{names[0]}: {error}"))
            if within and (values[row] < within[0] or values[row] > within[1]):
                raise self.error(
                    row, f"{names[0]} is {values[row]:g}, outside {within[0]:g} to {within[1]:g}"
                )
        self._refuse_if_most(errors)
        return values

    def times(self, *names: str, near: date | None = None) -> list[datetime | None]:
        """A column of UTC times, None where missing. `near` settles dates like 01/02/2024."""
        cells = self.texts(*names)
        day_first = find_day_first(cells, near)
        parsed: dict[str, datetime | None] = {}
        errors = []
        for row, cell in enumerate(cells):
            if cell not in parsed:
                try:
                    parsed[cell] = None if is_missing(cell) else parse_time(cell, day_first)
                except ValueError as error:
                    errors.append(self._tolerated(row, f"{names[0]}: {error}"))
        self._refuse_if_most(errors)
        return [parsed.get(cell) for cell in cells]

    def only(self, rows: Sequence[int]) -> "Table":
        return replace(
            self, rows=[self.rows[row] for row in rows], line_numbers=[self.line_numbers[row] for row in rows]
        )

    def error(self, row: int, cause: str) -> InputError:
        """An error to raise about one row."""
        return InputError(f"{self.name}: line {self.line_numbers[row]}: {cause}")

    def _tolerated(self, row: int, cause: str) -> InputError:
        if not self.is_feed:
            raise self.error(row, cause)
        return self.error(row, cause)

    def _refuse_if_most(self, errors: list[InputError]) -> None:
        if 2 * len(errors) > len(self):
            raise errors[0]

    @cached_property
    def decimal_mark(self) -> str:
        shown = find_decimal_mark(chain.from_iterable(self.rows[:_ROWS_TO_SNIFF]))
        # Spreadsheets separate with semicolons where the comma is the decimal mark.
        return shown or ("," if self.separator == ";" else ".")

    @cached_property
    def _keys(self) -> list[str]:
        return [column_key(name) for name in self.header]


def read_table(path: Path, required: Required) -> Table:
    text = read_text(path)
    if text.count("\n") > MAX_LINES:
        raise TooManyRowsError(f"{path}: more than the limit of {MAX_LINES:,} lines; split the table")
    return parse_table(text, str(path), required)


def has_columns(text: str, required: Required) -> bool:
    """Whether `text`, or the start of it, is a table with these columns."""
    return not _best_header(text, required).missing


def parse_table(
    text: str,
    name: str,
    required: Required,
    max_rows: int | None = None,
    *,
    is_feed: bool = False,
    skipped: list[str] | None = None,
) -> Table:
    """The table under the first line that names all the `required` columns.

    In a feed's table a quote may be only a character. With `skipped`, a bad row is noted there and left out.
    """
    found = _best_header(text, required)
    if found.missing:
        cause = f"no column named {', '.join(found.missing)}" if text.strip() else "the file is empty"
        raise InputError(f"{name}: {cause}")
    width = len(found.cells)
    if width > MAX_COLUMNS:
        raise InputError(f"{name}: more than the limit of {MAX_COLUMNS} columns")
    table = Table(name, found.cells, [], [], found.separator, is_feed)
    for line_number, cells in _feed_rows(text, found) if is_feed else _rows(text, name, found):
        if any(cells[width:]):
            advice = f"put quotes round text that holds {found.separator!r}"
            skip(InputError(f"{name}: line {line_number} has more cells than the header; {advice}"), skipped)
            continue
        if any(cells) and cells != found.cells:
            table.rows.append(cells[:width])
            table.line_numbers.append(line_number)
        if max_rows is not None and len(table) > max_rows + _ROWS_BESIDE_DATA:
            break
    if len(table) > 1 and _is_units_row(table.rows[0], table.rows[1]):
        del table.rows[0], table.line_numbers[0]
    if table.rows and column_key(next(filter(None, table.rows[-1]))) in _FOOTER_WORDS:
        del table.rows[-1], table.line_numbers[-1]
    if max_rows is not None and len(table) > max_rows:
        raise TooManyRowsError(f"{name}: more than the limit of {max_rows} rows")
    return table


def split_line(line: str, separator: str) -> list[str]:
    """One line's cells; none if it is not CSV."""
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []


@dataclass(frozen=True)
class _Header:
    line_index: int
    separator: str
    cells: list[str]
    missing: list[str]


def _best_header(text: str, required: Required) -> _Header:
    """The first line that lacks the fewest required columns, split by the separator that gives most cells."""
    choices = [(names,) if isinstance(names, str) else names for names in required]
    wanted = [(names[0], {column_key(name) for name in names}) for names in choices]
    best = _Header(0, ",", [], [name for name, _ in wanted])
    for line_index, line in enumerate(text[:HEAD_BYTES].split("\n")[:MAX_TITLE_LINES]):
        for separator in sorted(SEPARATORS, key=line.count, reverse=True):
            cells = split_line(line, separator)
            keys = {column_key(cell) for cell in cells}
            missing = [name for name, spellings in wanted if not spellings & keys]
            if len(missing) < len(best.missing):
                best = _Header(line_index, separator, [cell.strip() for cell in cells], missing)
            if separator not in line:
                break  # nor are the rest, which would give the same one cell
        if not best.missing:
            break
    return best


def _rows(text: str, name: str, header: _Header) -> Iterator[tuple[int, list[str]]]:
    skipped = header.line_index + 1
    lines = islice(io.StringIO(text), skipped, None)
    # A quote that never closes would swallow the rest of the file, so a last line is added to show it.
    end = "\x00end"
    reader = csv.reader(chain(lines, [end]), delimiter=header.separator, skipinitialspace=True)
    line_number = skipped + 1
    try:
        for cells in reader:
            if cells == [end]:
                return
            if cells and cells[-1].endswith(end):
                raise InputError(f"{name}: line {line_number}: a quote is never closed")
            yield line_number, [cell.strip() for cell in cells]
            line_number = skipped + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}: line {line_number}: {error}") from error


def _feed_rows(text: str, header: _Header) -> Iterator[tuple[int, list[str]]]:
    above = header.line_index + 1
    for index, cells in line_rows(text.split("\n")[above:], header.separator, len(header.cells)):
        yield above + index + 1, cells


def _is_units_row(row: list[str], next_row: list[str]) -> bool:
    """Words or dashes alone, where the next row has numbers."""
    if any(_is_number(cell) or re.search(r"\d{3}", cell) for cell in row):
        return False
    return set(row) <= {"", "-", "m"} or any(
        not is_missing(cell) and _is_number(below) for cell, below in zip_longest(row, next_row, fillvalue="")
    )


def _is_number(cell: str) -> bool:
    return re.fullmatch(r"[-+\u2212]?[.,]?\d[\d., ]*([eE][-+]?\d+)?", cell) is not None

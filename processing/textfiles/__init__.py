"""Text files as people really save them: the one place that decodes them, and writes CSV safely."""

from processing.textfiles.decoding import MAX_TEXT_BYTES, decode_text, read_bytes, read_head, read_text
from processing.textfiles.documents import is_json, is_xml, parse_json, parse_xml
from processing.textfiles.spreadsheet import csv_lines, safe_cell
from processing.textfiles.tables import Table, column_key, has_columns, parse_table, read_table
from processing.textfiles.times import format_time, parse_time

__all__ = [
    "MAX_TEXT_BYTES",
    "Table",
    "column_key",
    "csv_lines",
    "decode_text",
    "format_time",
    "has_columns",
    "is_json",
    "is_xml",
    "parse_json",
    "parse_table",
    "parse_time",
    "parse_xml",
    "read_bytes",
    "read_head",
    "read_table",
    "read_text",
    "safe_cell",
]

